/** The `token` library. */

import { fatalError, warn } from "../../../core/errors.js";
import { catcodeOf } from "../../../tex/codes/catcodes.js";
import { Catcode, Cmd } from "../../../tex/commands.js";
import { current } from "../../../tex/current.js";
import { expand } from "../../../tex/expansion/expand.js";
import { ListOrigin, pushBuilt } from "../../../tex/input/stack.js";
import { activeCharacter, Frozen } from "../../../tex/tokens/control-sequences.js";
import { addToken, builder } from "../../../tex/tokens/memory.js";
import { CHARACTER_MASK, characterToken, csToken } from "../../../tex/tokens/token.js";
import {
  integerOrZero,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  registerLibrary,
  Userdata,
} from "../../runtime/api.js";
import { definitionFunctions, knownControlSequence } from "./definitions.js";
import { COMMAND_NAMES, modifierOfMode } from "./numbering.js";
import { scannerFunctions } from "./scanners.js";
import { checkToken, LuaToken, registerTokenMetatable, TOKEN_FIELDS } from "./userdata.js";

const UNUSABLE_CATCODES = [Catcode.Escape, Catcode.Ignored, Catcode.Comment, Catcode.Invalid];

function newToken(mode: number, cmd: Cmd): LuaToken {
  // Only a control sequence can keep a macro alive.
  if (cmd < 0 || cmd >= Cmd.Call) return new LuaToken(csToken(Frozen.Undefined));
  return new LuaToken(characterToken(cmd, modifierOfMode(cmd, mode) & CHARACTER_MASK));
}

function create(subject: LuaValue, givenCatcode: LuaValue): LuaValue {
  if (typeof subject === "string" && subject !== "") return new LuaToken(csToken(knownControlSequence(subject)));
  if (!isNumber(subject)) return undefined;
  const code = integerOrZero(subject) & CHARACTER_MASK;
  const catcode = optionalInteger(givenCatcode, 2, catcodeOf(code));
  if (catcode === Catcode.Active) return new LuaToken(csToken(activeCharacter(code)));
  if (!UNUSABLE_CATCODES.includes(catcode)) return newToken(code, catcode);
  warn("token lib", `not a good token, catcode ${catcode} can not be returned, so 12 will be used`);
  return newToken(code, Cmd.Other);
}

function addTokenToPut(value: LuaValue, isInTable: boolean): void {
  if (value instanceof LuaToken) addToken(value.token);
  else {
    const complaint = (value instanceof Userdata ? 3 : 1) + (isInTable ? 0 : 3);
    fatalError("token lib", `lua <token> expected in put_next (${complaint})`);
  }
}

function putNext(...items: LuaValue[]): LuaResult {
  const start = builder.top;
  const list = items[0];
  if (list instanceof LuaTable) {
    if (items.length > 1) fatalError("token lib", "only one table permitted in put_next");
    for (let i = 1; list.getInteger(i) !== undefined; i++) addTokenToPut(list.getInteger(i), true);
  } else for (const item of items) addTokenToPut(item, false);
  if (builder.top > start) pushBuilt(start, ListOrigin.Argument);
  return NONE;
}

export function openTokenLibrary(): void {
  registerTokenMetatable();
  const library = registerLibrary("token", {
    ...scannerFunctions(),
    ...definitionFunctions,
    create,
    new: (mode, cmd) => newToken(integerOrZero(mode), integerOrZero(cmd)),
    type: (value) => (value instanceof LuaToken ? "token" : undefined),
    is_token: (value) => value instanceof LuaToken,
    biggest_char: () => 0x10ffff,
    put_next: putNext,
    commands() {
      const names = new LuaTable(COMMAND_NAMES.slice(1));
      names.setInteger(0, COMMAND_NAMES[0]);
      return names;
    },
    command_id(name) {
      const cmd = COMMAND_NAMES.indexOf(name as string);
      return cmd < 0 ? undefined : cmd;
    },
    expand() {
      expand(current.cmd);
      return NONE;
    },
  });
  for (const [name, field] of TOKEN_FIELDS) library.setString(`get_${name}`, (token) => field(checkToken(token)));
}
