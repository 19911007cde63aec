/** Starting and ending the Lua state, and loading code into it. Libraries use api.ts. */
// Tables and the state import each other, and the state must be asked for first.
import "./state.js";
import { saveCompiledCode } from "./chunks.js";
import { finalize } from "./collector.js";
import { openBase } from "./library/base.js";
import { openCoroutine } from "./library/coroutine.js";
import { openDebug } from "./library/debug.js";
import { openMath } from "./library/math.js";
import { openPackage } from "./library/package.js";
import { openString } from "./library/string.js";
import { openTable } from "./library/table.js";
import { openUtf8 } from "./library/utf8.js";
import { LuaState, lua, withFixedFields } from "./state.js";

export { dumpFunction, loadChunk, loadFile } from "./load.js";
export { traceback } from "./traceback.js";
export { saveCompiledCode };

/** Resets `lua` and opens the standard library, except `io` and `os`. */
export function openState(): LuaState {
  Object.assign(lua, new LuaState());
  lua.registry.assign({ _LOADED: lua.loaded, _PRELOAD: lua.preload }).setInteger(2, lua.globals);
  for (const open of [openBase, openPackage, openCoroutine, openTable, openString, openMath, openUtf8, openDebug])
    open();
  withFixedFields(lua.globals);
  return lua;
}

/** Runs the `__gc` metamethods, the latest first, and saves newly compiled code. */
export function closeState(): void {
  const remaining = [...lua.finalizable];
  lua.finalizable.clear();
  finalize(remaining);
  saveCompiledCode();
}
