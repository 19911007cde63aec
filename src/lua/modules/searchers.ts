/** How `require` finds modules through `kpse`, and what it says about those that Quoin leaves out. */
import { readByteString } from "../../core/scratch-file.js";
import { findFile, recordInput } from "../../files/index.js";
import {
  all,
  call,
  checkString,
  checkTable,
  first,
  type LuaResult,
  type LuaValue,
  lua,
  runtimeError,
} from "../runtime/api.js";
import { host } from "./host.js";
import { flushFiles } from "./io/files.js";
import { permittedPath } from "./system-errors.js";

const LEFT_OUT = /^(?:ffi|mime|ltn12|mbox|socket|(?:mime|socket)\..*)$/;

function findModule(name: string, format: "lua" | "clua"): string | undefined {
  return findFile(name.replaceAll(".", "/"), format) ?? (name.includes(".") ? findFile(name, format) : undefined);
}

function readLuaFile(name: string | undefined): string {
  flushFiles();
  const source = readByteString(name === undefined ? 0 : permittedPath(name, false));
  if (name !== undefined) recordInput(name);
  return source;
}

export function installSearchers(): void {
  lua.readFile = readLuaFile;
  const loadFile = lua.globals.getString("loadfile");
  const searchers = checkTable(checkTable(lua.loaded.getString("package"), 1).getString("searchers"), 1);
  const [standardLua, standardNative] = [searchers.get(2), searchers.get(3)];

  function searchTexTrees(name: string): LuaValue {
    const path = findModule(name, "lua");
    if (path === undefined) return `\n\t[kpse lua searcher] file not found: '${name}'`;
    const [chunk, problem] = all(call(loadFile, path));
    if (chunk === undefined) throw runtimeError(`error loading module ${name} from file ${path}:\n\t${problem}`);
    return chunk;
  }

  searchers.set(2, (given): LuaResult => {
    const name = checkString(given, 1);
    const found = host.isSearchReady ? searchTexTrees(name) : first(call(standardLua, name));
    if (typeof found !== "string" || !LEFT_OUT.test(name)) return found;
    return `${found}\n\tQuoin leaves out ${name === "ffi" ? "ffi" : "LuaSocket"}`;
  });
  searchers.set(3, (given): LuaResult => {
    const name = checkString(given, 1);
    if (!host.isSearchReady) return call(standardNative, name);
    const path = findModule(name, "clua");
    if (path === undefined) return `\n\t[kpse C searcher] file not found: '${name}'`;
    throw runtimeError(`error loading module '${name}' from file '${path}':\n\tQuoin leaves out native modules`);
  });
}
