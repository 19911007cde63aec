import { asLuaError, type LuaError } from "./errors.js";
import { callable } from "./operations.js";
import { lua } from "./state.js";
import type { LuaResult, LuaValue } from "./values.js";

/**
 * `lua_pcall`: returns the results, or the `LuaError` that ended the call. A `handler` sees the error value first,
 * while the stack still stands. Exceptions that are not Lua errors pass through.
 */
function $protectedCall(callee: LuaValue, args: readonly LuaValue[], handler?: LuaValue): LuaResult | LuaError {
  const { protection, tailDepth } = lua;
  lua.protection = { handler, callee, argumentCount: args.length };
  try {
    return callable(callee)(...args);
  } catch (error) {
    return asLuaError(error);
  } finally {
    lua.protection = protection;
    lua.tailDepth = tailDepth;
  }
}
export const protectedCall = $protectedCall;
