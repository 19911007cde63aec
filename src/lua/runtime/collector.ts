/**
 * `collectgarbage()` for weak tables and `__gc`. Only V8 knows what its stack refers to, so for the length of one
 * collection the weak references become V8's own. At all other times they are ordinary strong ones.
 */

import { loadPackage } from "../../core/load-on-demand.js";
import { checkpointHooks } from "../../core/rewinding.js";
import { Entries } from "./entries.js";
import { errorWithValue, LuaError } from "./errors.js";
import { getMetamethod } from "./operations.js";
import { protectedCall } from "./protect.js";
import { stackLevels, type Unit } from "./stack.js";
import { lua } from "./state.js";
import { LuaTable } from "./table.js";
import { type LuaValue, WholeFloat } from "./values.js";

type Collectable = LuaValue & object;
type Held = LuaValue | WeakRef<Collectable>;

/** The set keeps its tables alive, so it must not grow for ever. */
const MOST_WEAK_TABLES = 10000;

export function noteWeakTable(table: LuaTable): void {
  if (lua.weakTables.size < MOST_WEAK_TABLES) lua.weakTables.add(table);
}

function isCollectable(value: LuaValue): value is Collectable {
  return typeof value === "function" || (typeof value === "object" && !(value instanceof WholeFloat));
}

const weaken = (value: Held): Held => (isCollectable(value as LuaValue) ? new WeakRef(value as Collectable) : value);
const strengthen = (held: Held): LuaValue => (held instanceof WeakRef ? held.deref() : held);

/** Replaces the values of a table in place, so that a traversal can go on afterwards. */
function replaceValues(table: LuaTable, replace: (value: Held) => Held): void {
  const replaceIn = (list: Held[], start: number, step: number): void => {
    for (let i = start; i < list.length; i += step) list[i] = replace(list[i]);
  };
  replaceIn(table.$array, 0, 1);
  replaceIn(table.$others?.items ?? [], 1, 2);
  for (const [key, value] of Object.entries(table.$hash)) table.$hash[key] = replace(value) as LuaValue;
}

/** Returns what each key's value was, in a map that keeps the value only for as long as the key. */
function weakenKeys(table: LuaTable): WeakMap<Collectable, LuaValue> {
  // In a build's engine, the bare name stands for a Map, which a checkpoint can list.
  const values = new globalThis.WeakMap<Collectable, LuaValue>();
  if (table.$others === undefined) return values;
  const { items } = table.$others;
  for (let i = 0; i < items.length; i += 2) {
    const key = items[i];
    if (!isCollectable(key)) continue;
    values.set(key, items[i + 1]);
    items[i] = weaken(key) as LuaValue;
    items[i + 1] = undefined;
  }
  table.$others = Object.assign(new Entries(items), { constructed: 0, isArranged: true });
  return values;
}

function strengthenKeys(table: LuaTable, values: WeakMap<Collectable, LuaValue>): void {
  const items: Held[] = table.$others?.items ?? [];
  for (let i = 0; i < items.length; i += 2) {
    const held = items[i];
    if (!(held instanceof WeakRef)) continue;
    const key = held.deref();
    items[i] = key ?? new LuaTable();
    items[i + 1] = key && values.get(key);
  }
}

/** Returns what takes the weak tables back. */
function releaseWeakTables(): () => void {
  const detached = new globalThis.WeakMap<LuaTable, WeakMap<Collectable, LuaValue>>();
  const references = [...lua.weakTables].map((table) => {
    const mode = getMetamethod(table, "__mode");
    if (typeof mode === "string" && mode.includes("v")) replaceValues(table, weaken);
    if (typeof mode === "string" && mode.includes("k")) detached.set(table, weakenKeys(table));
    return new WeakRef(table);
  });
  lua.weakTables.clear();
  return () => {
    for (const table of references.flatMap((reference) => reference.deref() ?? [])) {
      const values = detached.get(table);
      if (values !== undefined) strengthenKeys(table, values);
      replaceValues(table, strengthen);
      lua.weakTables.add(table);
    }
  };
}

/** V8 gives no dead object back, so a finalizer gets a twin with the same contents, which nothing can tell apart. */
function releaseFinalizable(): { original: Held; twin: LuaTable }[] {
  const watched = [...lua.finalizable].map((table) => ({
    original: lua.weakTables.has(table) ? table : weaken(table),
    twin: Object.assign(new LuaTable(), table),
  }));
  lua.finalizable.clear();
  return watched;
}

function runV8Collector(): void {
  const { setFlagsFromString } = loadPackage<typeof import("node:v8")>("node:v8");
  const { createContext, runInContext } = loadPackage<typeof import("node:vm")>("node:vm");
  setFlagsFromString("--expose-gc");
  const context = createContext({}, { microtaskMode: "afterEvaluate" });
  setFlagsFromString("--no-expose-gc");
  // A WeakRef holds its target until the microtasks have run, and such a context runs its own after each script.
  runInContext("", context);
  runInContext("gc()", context);
}

/** Runs the `__gc` metamethods, the latest first, and returns the first error. */
export function finalize(tables: LuaTable[]): LuaError | undefined {
  const outcomes = tables.reverse().map((table) => {
    const finalizer = getMetamethod(table, "__gc");
    return typeof finalizer === "function" && protectedCall(finalizer, [table]);
  });
  return outcomes.find((outcome) => outcome instanceof LuaError);
}

const isFile = ({ chunkName }: Unit): boolean => chunkName[0] === "@";
const mentionsCollection = (code: string): boolean => /__mode|__gc/.test(code);

/**
 * Libraries call `collectgarbage` to save memory, which V8 sees to, and a collection takes tens of milliseconds. So it
 * is made only for a file that speaks of weak tables or finalizers. The pieces of Lua in a document count as one file.
 */
function isAwaited(): boolean {
  if (lua.weakTables.size + lua.finalizable.size === 0) return false;
  const caller = stackLevels(3).find((level) => level.unit !== undefined)?.unit;
  if (caller === undefined) return false;
  if (isFile(caller)) return mentionsCollection(caller.code);
  return [...lua.pieces].some(mentionsCollection);
}

export function collect(): void {
  if (!isAwaited()) return;
  checkpointHooks.release();
  const watched = releaseFinalizable();
  const restoreWeakTables = releaseWeakTables();
  runV8Collector();
  restoreWeakTables();
  const dead: LuaTable[] = [];
  for (const { original, twin } of watched) {
    const survivor = strengthen(original);
    if (survivor instanceof LuaTable) lua.finalizable.add(survivor);
    else dead.push(twin);
  }
  const error = finalize(dead);
  if (error === undefined) return;
  throw errorWithValue(`error in __gc metamethod (${typeof error.value === "string" ? error.value : "no message"})`);
}
