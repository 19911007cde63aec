import { type Hash, LuaTable } from "./table.js";
import type { LuaResult, LuaValue, TypeName } from "./values.js";

/** A protected call in progress. */
export interface Protection {
  readonly handler: LuaValue;
  /** What `pcall` was asked to call, which names a library function in its argument errors. */
  readonly callee: LuaValue;
  readonly argumentCount: number;
}

export class LuaState {
  globals = new LuaTable();
  registry = new LuaTable();
  /** `package.loaded`. */
  loaded = new LuaTable();
  /** `package.preload`. */
  preload = new LuaTable();
  stringMetatable: LuaTable | undefined = undefined;
  /** The metatables that `debug.setmetatable` gave to the other types. */
  typeMetatables: Partial<Record<TypeName, LuaTable>> = {};
  protection: Protection | undefined = undefined;
  /** Set while a coroutine performs an operation: takes over the call of a metamethod, which may yield. */
  deferral: ((handler: LuaValue, args: LuaValue[], shape: (result: LuaResult) => LuaValue) => LuaValue) | undefined =
    undefined;
  /** How many tail calls are on JavaScript's stack as plain calls. */
  tailDepth = 0;
  /** Objects with a `__gc`, in the order in which they got it. */
  finalizable = new Set<LuaTable>();
  /** Tables whose metatable had a `__mode` when they got it. */
  weakTables = new Set<LuaTable>();
  /** The code of the chunks that are no files. */
  pieces = new Set<string>();
  /** Where `print` writes. */
  write: (bytes: string) => void = () => {};
  /** Reads a Lua file for `loadfile`, `dofile` and `require`; no path means standard input. Throws as `node:fs` does. */
  readFile: ((path: string | undefined) => string) | undefined = undefined;
}

/** The one Lua state of this thread. `openState` resets it. */
export const lua = new LuaState();

/**
 * V8 keeps an object with many keys as a dictionary, which optimised code must search at every access. But it gives a
 * prototype that is in use fixed fields, whose functions it can even inline.
 */
export function withFixedFields(table: LuaTable): LuaTable {
  const heir: Hash = Object.create(table.$hash);
  // Listing an object's keys counts as using its prototypes.
  for (const _ in heir) break;
  return table;
}

/** Makes a table a global and a loaded module. */
export function registerLibrary(name: string, members: Hash | LuaTable): LuaTable {
  const library = members instanceof LuaTable ? members : new LuaTable(undefined, members);
  if (library.$rare === undefined) withFixedFields(library);
  lua.globals.setString(name, library);
  lua.loaded.setString(name, library);
  return library;
}

/** Like `registerLibrary`, but `fill` runs only when the table is first used. */
export function registerLazyLibrary(name: string, fill: (library: LuaTable) => void): LuaTable {
  return registerLibrary(
    name,
    LuaTable.lazy((library) => {
      fill(library);
      withFixedFields(library);
    }),
  );
}

/** Makes the metatable of a userdata class, and keeps it in the registry as `luaL_newmetatable` does. */
export function registerMetatable(name: string, members: Hash): LuaTable {
  const metatable = new LuaTable(undefined, members);
  metatable.setString("__name", name);
  lua.registry.setString(name, metatable);
  return metatable;
}
