import { fromText } from "../../../core/bytes.js";
import { examined, isReadableFile } from "../../../files/index.js";
import { asString, checkString, checkTable, optionalString } from "../arguments.js";
import { Cell, inspectClosure } from "../closures.js";
import { runtimeError } from "../errors.js";
import { loadFile } from "../load.js";
import { call, index, setIndex } from "../operations.js";
import { stackLevels } from "../stack.js";
import { lua, registerLibrary } from "../state.js";
import { LuaTable } from "../table.js";
import { all, first, isTruthy, type LuaResult, type LuaValue, NONE } from "../values.js";

const SHARED = "/usr/local/share/lua/5.3";
const NATIVE = "/usr/local/lib/lua/5.3";
const NO_NATIVE_MODULES = "Quoin cannot load native Lua modules";

function configuredPath(variable: string, standard: string): string {
  const path = process.env[`${variable}_5_3`] ?? process.env[variable];
  return path === undefined ? standard : fromText(path).split(";;").join(`;${standard};`);
}

function searchPath(
  name: string,
  path: string,
  separator: string,
  replacement: string,
): { found?: string; tried: string } {
  const file = separator === "" ? name : name.split(separator).join(replacement);
  let tried = "";
  for (const template of path.split(";").filter(Boolean)) {
    const candidate = template.split("?").join(file);
    if (isReadableFile(examined(candidate))) return { found: candidate, tried };
    tried += `\n\tno file '${candidate}'`;
  }
  return { tried };
}

function searchpath(name: LuaValue, path: LuaValue, separator: LuaValue, replacement: LuaValue): LuaResult {
  const [from, to] = [optionalString(separator, 3, "."), optionalString(replacement, 4, "/")];
  const { found, tried } = searchPath(checkString(name, 1), checkString(path, 2), from, to);
  return found ?? [undefined, tried];
}

function searchFiles(library: LuaTable, field: "path" | "cpath", name: string): LuaResult {
  const path = asString(index(library, field));
  if (path === undefined) throw runtimeError(`'package.${field}' must be a string`);
  const { found, tried } = searchPath(name, path, ".", "/");
  if (found === undefined) return tried;
  const loader = field === "path" ? loadFile(found) : NO_NATIVE_MODULES;
  if (typeof loader === "string")
    throw runtimeError(`error loading module '${name}' from file '${found}':\n\t${loader}`);
  return [loader, found];
}

function findLoader(library: LuaTable, name: string): readonly LuaValue[] {
  const searchers = index(library, "searchers");
  if (!(searchers instanceof LuaTable)) throw runtimeError("'package.searchers' must be a table");
  let tried = "";
  for (let i = 1; searchers.getInteger(i) !== undefined; i++) {
    const answer = all(call(searchers.getInteger(i), name));
    if (typeof answer[0] === "function") return answer;
    tried += asString(answer[0]) ?? "";
  }
  throw runtimeError(`module '${name}' not found:${tried}`);
}

function requireModule(library: LuaTable, name: string): LuaValue {
  const known = index(lua.loaded, name);
  if (isTruthy(known)) return known;
  const [loader, origin] = findLoader(library, name);
  const module = first(call(loader, name, origin)) ?? index(lua.loaded, name) ?? true;
  setIndex(lua.loaded, name, module);
  return module;
}

/** `luaL_findtable`. */
function globalTable(name: string): LuaTable {
  let table = lua.globals;
  for (const part of name.split(".")) {
    const inner = table.getString(part) ?? new LuaTable();
    if (!(inner instanceof LuaTable)) throw runtimeError(`name conflict for module '${name}'`);
    setIndex(table, part, inner);
    table = inner;
  }
  return table;
}

/** Lua 5.1's `module`. */
function declareModule(moduleName: LuaValue, ...options: LuaValue[]): LuaValue {
  const name = checkString(moduleName, 1);
  const known = index(lua.loaded, name);
  const module = known instanceof LuaTable ? known : globalTable(name);
  setIndex(lua.loaded, name, module);
  if (index(module, "_NAME") === undefined) {
    module.assign({ _M: module, _NAME: name, _PACKAGE: name.slice(0, name.lastIndexOf(".") + 1) });
  }
  const main = stackLevels(2)[1]?.unit?.main;
  if (main === undefined) throw runtimeError("'module' not called from a Lua function");
  const environment = inspectClosure(main)?.upvalues[0];
  if (environment instanceof Cell) environment.value = module;
  for (const option of options) if (typeof option === "function") option(module);
  return module;
}

function seeall(module: LuaValue): LuaResult {
  const table = checkTable(module, 1);
  table.setMetatable((table.metatable ?? new LuaTable()).assign({ __index: lua.globals }));
  return NONE;
}

export function openPackage(): void {
  const templates = [SHARED, NATIVE, "."].map((folder) => `${folder}/?.lua;${folder}/?/init.lua`);
  const searchers: LuaTable = new LuaTable([
    (name) => index(lua.preload, name) ?? `\n\tno field package.preload['${checkString(name, 1)}']`,
    (name) => searchFiles(library, "path", checkString(name, 1)),
    (name) => searchFiles(library, "cpath", checkString(name, 1)),
    (name) => {
      const [root, ...rest] = checkString(name, 1).split(".");
      return rest.length === 0 ? NONE : searchFiles(library, "cpath", root);
    },
  ]);
  const library = registerLibrary("package", {
    config: "/\n;\n?\n!\n-\n",
    cpath: configuredPath("LUA_CPATH", `${NATIVE}/?.so;${NATIVE}/loadall.so;./?.so`),
    path: configuredPath("LUA_PATH", templates.join(";")),
    loaded: lua.loaded,
    preload: lua.preload,
    loadlib: () => [undefined, NO_NATIVE_MODULES, "absent"],
    searchers,
    searchpath,
    seeall,
  });
  lua.globals.setString("module", declareModule);
  lua.globals.setString("require", (name) => requireModule(library, checkString(name, 1)));
}
