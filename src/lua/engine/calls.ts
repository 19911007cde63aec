/** Calling Lua from TeX. An error in Lua becomes an error of TeX's, after which the document goes on. */
import type { ByteString } from "../../core/bytes.js";
import { finishError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { Int, values } from "../../core/parameters.js";
import { print } from "../../core/print.js";
import { rejectDamagedLists } from "../libraries/node/lent-lists.js";
import { all, asString, LuaError, LuaTable, type LuaValue, lua, protectedCall } from "../runtime/api.js";
import { loadChunk, traceback } from "../runtime/index.js";

/** What the `status` library tells about calls. */
export const callRecord = {
  lastError: undefined as ByteString | undefined,
  direct: 0,
  late: 0,
  functions: 0,
  callbacks: 0,
  /** Calls of the functions that `open_read_file` returned. */
  saved: 0,
  /** How many calls from TeX are running. */
  depth: 0,
};

/** Reports a Lua error the way `\directlua` does. */
export function reportLuaError(error: LuaValue): void {
  const message = typeof error === "string" ? error : undefined;
  const newLineChar = values[Int.NewLineChar];
  callRecord.lastError = message ?? callRecord.lastError;
  values[Int.NewLineChar] = 10;
  if (hooks.showLuaErrorHook === undefined) {
    print(message ?? "");
    finishError("The lua interpreter ran into a problem, so the", "remainder of this lua chunk will be ignored.");
  } else {
    if (hooks.showLuaErrorHook) hooks.showLuaErrorHook();
    finishError();
  }
  values[Int.NewLineChar] = newLineChar;
}

/** Packages use `debug` as the name of a flag of their own, and errors then have no traceback. */
function withTraceback(error: LuaValue): LuaValue {
  const message = asString(error);
  const library = lua.globals.getString("debug");
  const isAvailable = library instanceof LuaTable && typeof library.get("traceback") === "function";
  return message !== undefined && isAvailable ? traceback(message, 1) : error;
}

/** Returns the results, or `undefined` after an error. */
export function callFromTeX(callee: LuaValue, args: LuaValue[]): readonly LuaValue[] | undefined {
  callRecord.depth++;
  const results = protectedCall(callee, args, withTraceback);
  if (--callRecord.depth === 0) rejectDamagedLists();
  if (!(results instanceof LuaError)) return all(results);
  reportLuaError(results.value);
  return undefined;
}

/** Runs source text. */
export function runChunk(code: ByteString, chunkName: ByteString, counter: "direct" | "late" = "late"): void {
  if (code === "") return;
  const chunk = loadChunk(code, chunkName);
  if (typeof chunk === "string") reportLuaError(chunk);
  else {
    callRecord[counter]++;
    callFromTeX(chunk, []);
  }
}
