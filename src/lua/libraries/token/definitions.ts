/** Giving control sequences a meaning, and reading macros. `\globaldefs` has no say here. */
import type { ByteString } from "../../../core/bytes.js";
import { Int, values } from "../../../core/parameters.js";
import { defineMeaning } from "../../../tex/assign/slots.js";
import { isCatcodeTable } from "../../../tex/codes/catcodes.js";
import { Cmd } from "../../../tex/commands.js";
import {
  commandOf,
  controlSequence,
  Frozen,
  findControlSequence,
  modifierOf,
} from "../../../tex/tokens/control-sequences.js";
import {
  addToken,
  bodyStart,
  builder,
  listEnd,
  listStart,
  macroLayout,
  memory,
  storeBuilt,
} from "../../../tex/tokens/memory.js";
import { Rendering, takeText, writeTokens } from "../../../tex/tokens/text.js";
import { Token } from "../../../tex/tokens/token.js";
import {
  asString,
  type Hash,
  integerOrZero,
  isNumber,
  isTruthy,
  type LuaResult,
  type LuaValue,
  NONE,
} from "../../runtime/api.js";
import { addTokensOfText } from "./text.js";

/** Unlike `controlSequence`, it makes no new name. */
export const knownControlSequence = (name: ByteString): number => findControlSequence(name) || Frozen.Undefined;

function showMacro(name: LuaValue, firstToken: (macro: number) => number): LuaResult {
  const cs = typeof name === "string" ? knownControlSequence(name) : Frozen.Undefined;
  if (commandOf[cs] < Cmd.Call) return NONE;
  writeTokens(memory, firstToken(modifierOf[cs]), listEnd(modifierOf[cs]), Rendering.WithoutPar);
  return takeText();
}

function define(name: LuaValue, cmd: Cmd, modifier: number, isGlobal: boolean): LuaResult {
  const spelling = asString(name);
  if (spelling !== undefined) defineMeaning(controlSequence(spelling), cmd, modifier, isGlobal);
  return NONE;
}

function setMacro(table: number, name: LuaValue, body: LuaValue, scope: LuaValue): LuaResult {
  // The body may mention the name that is being defined.
  if (typeof name === "string") controlSequence(name);
  const start = builder.top;
  addToken(Token.EndMatch);
  addTokensOfText(asString(body) ?? "", isCatcodeTable(table) ? table : values[Int.CatcodeTable], true);
  return define(name, Cmd.Call, storeBuilt(start, macroLayout(1, false)), scope === "global");
}

export const definitionFunctions: Hash = {
  get_meaning: (name) => showMacro(name, listStart),
  get_macro: (name) => showMacro(name, bodyStart),
  is_defined(name, asksForName) {
    const cs = typeof name === "string" && name !== "" ? knownControlSequence(name) : Frozen.Undefined;
    return isTruthy(asksForName) ? cs !== Frozen.Undefined : commandOf[cs] !== Cmd.Undefined;
  },
  set_macro: (tableOrName, second, third, fourth) =>
    isNumber(tableOrName)
      ? setMacro(integerOrZero(tableOrName), second, third, fourth)
      : setMacro(values[Int.CatcodeTable], tableOrName, second, third),
  set_char(name, value, scope) {
    const code = integerOrZero(value) | 0;
    return value === undefined || code < 0 ? NONE : define(name, Cmd.CharGiven, code, scope === "global");
  },
  set_lua(name, slot, ...options) {
    const cmd = options.includes("protected") ? Cmd.LuaCall : Cmd.LuaExpandableCall;
    return slot === undefined ? NONE : define(name, cmd, integerOrZero(slot) | 0, options.includes("global"));
  },
};
