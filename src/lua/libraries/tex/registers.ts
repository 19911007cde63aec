/** Registers, by their number or by the name of a control sequence that stands for one. */

import type { ByteString } from "../../../core/bytes.js";
import { type GlueSpec, glueSpec } from "../../../core/glue.js";
import { glueOf, NodeType, newGlueSpecNode, nodeType } from "../../../core/nodes/index.js";
import { GLUE_WORDS, glueAt, Slot, values } from "../../../core/parameters.js";
import { assignParameter } from "../../../tex/assign/parameters.js";
import { slotDepths } from "../../../tex/assign/save-stack.js";
import { assignAttribute, assignGlue, assignList } from "../../../tex/assign/slots.js";
import { catcodeTable, MAX_CATCODE_TABLE } from "../../../tex/codes/catcodes.js";
import { Cmd } from "../../../tex/commands.js";
import { commandOf, findControlSequence, modifierOf } from "../../../tex/tokens/control-sequences.js";
import { builder, storeBuilt } from "../../../tex/tokens/memory.js";
import { listToString } from "../../../tex/tokens/text.js";
import {
  checkInteger,
  type Hash,
  isNumber,
  type LuaFunction,
  type LuaResult,
  type LuaValue,
  NONE,
  runtimeError,
} from "../../runtime/api.js";
import { toOrder } from "../node/handles.js";
import { checkNode, wrapNode } from "../node/userdata.js";
import { addTokensOfText, storeText } from "../token/text.js";
import { assignsGlobally, checkRegisterNumber, isRegisterNumber, toDimension, toRounded, toWord } from "./arguments.js";

interface Bank {
  readonly name: string;
  readonly cmd: Cmd;
  readonly firstSlot: number;
  readonly words: number;
}

const bankOf = (name: string, cmd: Cmd, firstSlot: number, words = 1): Bank => ({ name, cmd, firstSlot, words });

const COUNTS = bankOf("count", Cmd.AssignInt, Slot.Counts);
const ATTRIBUTES = bankOf("attribute", Cmd.AssignAttr, Slot.Attributes);
const DIMENS = bankOf("dimen", Cmd.AssignDimen, Slot.Dimens);
const SKIPS = bankOf("skip", Cmd.AssignGlue, Slot.Skips, GLUE_WORDS);
const MU_SKIPS = bankOf("muskip", Cmd.AssignMuGlue, Slot.MuSkips, GLUE_WORDS);
const TOKENS = bankOf("toks", Cmd.AssignToks, Slot.TokenRegisters);

/** It is out of range where the key names no register. */
function registerNumber(bank: Bank, key: LuaValue): number {
  if (isNumber(key)) return checkInteger(key, 1);
  if (typeof key !== "string") throw runtimeError("argument must be a string or a number");
  const cs = findControlSequence(key);
  return commandOf[cs] === bank.cmd ? (modifierOf[cs] - bank.firstSlot) / bank.words : -1;
}

/** The slot of a register, or of a parameter of the same kind. */
function slotOf(bank: Bank, key: LuaValue, verb: string, name = bank.name): number {
  if (typeof key === "string") {
    const cs = findControlSequence(key);
    if (commandOf[cs] === bank.cmd) return modifierOf[cs];
    throw runtimeError(`incorrect ${name} name`);
  }
  if (!isNumber(key)) throw runtimeError(`argument of '${verb}${name}' must be a string or a number`);
  const register = checkInteger(key, 1);
  if (!isRegisterNumber(register)) throw runtimeError(`incorrect ${name} index`);
  return bank.firstSlot + register * bank.words;
}

function tester(bank: Bank): LuaFunction {
  return (...args) => {
    const register = registerNumber(bank, args.at(-1));
    return isRegisterNumber(register) && register;
  };
}

function wordFunctions(bank: Bank): Hash {
  const set = (...args: LuaValue[]): LuaResult => {
    const given = args.at(-1);
    const value = bank === DIMENS ? toDimension(given) : isNumber(given) ? toWord(given) : undefined;
    if (value === undefined) throw runtimeError(`unsupported ${bank.name} value type`);
    const slot = slotOf(bank, args.at(-2), "set");
    if (bank === ATTRIBUTES) assignAttribute(slot - Slot.Attributes, value, assignsGlobally(args, 2));
    else assignParameter(slot, value, assignsGlobally(args, 2));
    return NONE;
  };
  return {
    [`is${bank.name}`]: tester(bank),
    [`get${bank.name}`]: (keyOrTable, key) => values[slotOf(bank, key ?? keyOrTable, "get")],
    [`set${bank.name}`]: set,
  };
}

export function glueResults({ width, stretch, shrink, stretchOrder, shrinkOrder }: GlueSpec): LuaResult {
  return [width, stretch, shrink, stretchOrder, shrinkOrder];
}

function checkGlueSpec(value: LuaValue): GlueSpec {
  const node = checkNode(value);
  if (nodeType[node] !== NodeType.GlueSpec) throw runtimeError("glue_spec expected");
  return glueOf(node);
}

/** `skip` deals in glue_spec nodes, and `glue` in five numbers. */
function glueFunctions(bank: Bank, glueName: string): Hash {
  const assign = (key: LuaValue, glue: GlueSpec, isGlobal: boolean): LuaResult => {
    const slot = slotOf(bank, key, "set");
    // From Lua, LuaTeX never sets a parameter globally, and a register locally only if it has a local value already.
    assignGlue(slot, glue, slot >= bank.firstSlot && (isGlobal || slotDepths[slot] === 0));
    return NONE;
  };
  return {
    [`is${bank.name}`]: tester(bank),
    [`is${glueName}`]: tester(bank),
    [`get${bank.name}`]: (...args) => wrapNode(newGlueSpecNode(glueAt(slotOf(bank, args.at(-1), "get")))),
    [`set${bank.name}`]: (...args) => assign(args.at(-2), checkGlueSpec(args.at(-1)), assignsGlobally(args, 2)),
    [`get${glueName}`](...args) {
      const wantsAll = args.length < 2 || typeof args.at(-1) !== "boolean" || args.pop();
      const glue = glueAt(slotOf(bank, args.at(-1), "get", bank === SKIPS ? glueName : bank.name));
      return wantsAll ? glueResults(glue) : glue.width;
    },
    [`set${glueName}`](...args) {
      const [key, width, stretch, shrink, stretchOrder, shrinkOrder] = args.slice(args[0] === "global" ? 1 : 0);
      const amounts = [toRounded(width), toRounded(stretch), toRounded(shrink)] as const;
      return assign(key, glueSpec(...amounts, toOrder(stretchOrder), toOrder(shrinkOrder)), assignsGlobally(args, 1));
    },
  };
}

export function tokenRegisterSlot(key: LuaValue, caller: string): number {
  return Slot.TokenRegisters + checkRegisterNumber(registerNumber(TOKENS, key), caller);
}

function setTokens(args: LuaValue[], count: number, store: (source: ByteString) => number): LuaResult {
  const source = args.at(-1);
  if (typeof source !== "string") throw runtimeError("unsupported value type");
  assignList(tokenRegisterSlot(args.at(-count), "settoks"), store(source), assignsGlobally(args, count));
  return NONE;
}

function storeScanned(source: ByteString, table: number): number {
  const start = builder.top;
  addTokensOfText(source, catcodeTable(table & MAX_CATCODE_TABLE).id, false);
  return storeBuilt(start);
}

export function registerFunctions(): Hash {
  return {
    ...wordFunctions(COUNTS),
    ...wordFunctions(ATTRIBUTES),
    ...wordFunctions(DIMENS),
    ...glueFunctions(SKIPS, "glue"),
    ...glueFunctions(MU_SKIPS, "muglue"),
    istoks: tester(TOKENS),
    gettoks: (...args) => listToString(values[tokenRegisterSlot(args.at(-1), "gettoks")]),
    settoks: (...args) => setTokens(args, 2, storeText),
    scantoks: (...args) =>
      setTokens(args, 3, (source) => storeScanned(source, checkInteger(args.at(-2), args.length - 1))),
  };
}
