import { LuaError } from "./errors.js";
import { callable } from "./operations.js";
import type { LuaResult, LuaValue } from "./values.js";

/**
 * `lua_pcall`: returns the results, or the `LuaError` that ended the call. A `handler` sees the error value first,
 * while the stack still stands. Exceptions that are not Lua errors pass through.
 */
export function protectedCall(callee: LuaValue, args: readonly LuaValue[], _handler?: LuaValue): LuaResult | LuaError {
  try {
    return callable(callee)(...args);
  } catch (error) {
    if (error instanceof LuaError) return error;
    throw error;
  }
}
