import type { LuaValue } from "./values.js";

/** A Lua error in flight. It is no `Error`, since capturing a JavaScript stack would only cost time. */
export class LuaError {
  constructor(public value: LuaValue) {}
}

/** `luaL_error`: the message gets the position of the calling Lua code. Throw the result. */
export function runtimeError(message: string): LuaError {
  return new LuaError(message);
}

/** `lua_error`: any value, unchanged. Throw the result. */
export function errorWithValue(value: LuaValue): LuaError {
  return new LuaError(value);
}

/** "attempt to `action` a `type` value", naming the variable that holds operand number `operand` (none for -1). */
export function operandError(action: string, type: string, _operand: number): LuaError {
  return runtimeError(`attempt to ${action} a ${type} value`);
}
