/** Tokens as Lua sees them. A control sequence's fields follow its meaning of the moment. */

import type { ByteString } from "../../../core/bytes.js";
import { fatalError } from "../../../core/errors.js";
import { Cmd } from "../../../tex/commands.js";
import {
  ACTIVE_PREFIX,
  commandOf,
  Frozen,
  isActive,
  modifierOf,
  nameOf,
} from "../../../tex/tokens/control-sequences.js";
import { isProtectedMacro } from "../../../tex/tokens/memory.js";
import { CHARACTER_MASK, COMMAND_SHIFT, characterToken, Token } from "../../../tex/tokens/token.js";
import { type LuaTable, type LuaValue, registerMetatable, typeName, Userdata } from "../../runtime/api.js";
import { COMMAND_NAMES, indexOfModifier, modeOfModifier } from "./numbering.js";

const tokens = { metatable: undefined as LuaTable | undefined };

const commandOfToken = (token: number): Cmd =>
  token >= Token.FirstCs ? commandOf[token - Token.FirstCs] : token >> COMMAND_SHIFT;

const modifierOfToken = (token: number): number =>
  token >= Token.FirstCs ? modifierOf[token - Token.FirstCs] : token & CHARACTER_MASK;

const modeOfToken = (token: number): number => modeOfModifier(commandOfToken(token), modifierOfToken(token));

const numberOfToken = (token: number): number =>
  token >= Token.FirstCs ? token : characterToken(commandOfToken(token), modeOfToken(token));

export function nameOfToken(token: number): ByteString | undefined {
  if (token < Token.FirstCs) return undefined;
  const cs = token - Token.FirstCs;
  if (cs === Frozen.Empty) return "\\csname\\endcsname";
  if (cs === Frozen.Undefined) return "";
  return isActive(cs) ? nameOf(cs).slice(ACTIVE_PREFIX.length) : nameOf(cs);
}

export const TOKEN_FIELDS = new Map<LuaValue, (token: number) => LuaValue>([
  ["command", commandOfToken],
  ["cmdname", (token) => COMMAND_NAMES[commandOfToken(token)]],
  ["mode", modeOfToken],
  ["index", (token) => indexOfModifier(commandOfToken(token), modifierOfToken(token))],
  ["csname", nameOfToken],
  ["tok", numberOfToken],
  ["id", numberOfToken],
  ["active", (token) => token >= Token.FirstCs && isActive(token - Token.FirstCs)],
  ["expandable", (token) => commandOfToken(token) > Cmd.LastUnexpandable],
  ["protected", (token) => commandOfToken(token) >= Cmd.Call && isProtectedMacro(modifierOfToken(token))],
]);

export class LuaToken extends Userdata {
  declare readonly token: number;

  constructor(token: number) {
    super();
    this.token = token;
  }

  get metatable(): LuaTable | undefined {
    return tokens.metatable;
  }

  override getField(key: LuaValue): LuaValue | null {
    const field = TOKEN_FIELDS.get(key);
    return field === undefined ? null : field(this.token);
  }
}

export function checkToken(value: LuaValue): number {
  if (value instanceof LuaToken) return value.token;
  return fatalError("token lib", `lua <token> expected, not an object with type ${typeName(value)}`);
}

export function registerTokenMetatable(): void {
  tokens.metatable = registerMetatable("luatex.token", {
    __index: (token, key) => TOKEN_FIELDS.get(key)?.(checkToken(token)),
    __eq: (left, right) => checkToken(left) === checkToken(right),
    __tostring(token) {
      const number = numberOfToken(checkToken(token));
      return `<lua token ${number}: ${number}>`;
    },
  });
}
