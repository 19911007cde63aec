// @kernel
/** Groups restore character codes from a stack of their own, as in LuaTeX. */
import { groups } from "../groups.js";

/** A table whose entries are local to groups. */
export interface ScopedTable<Value = number> {
  get(key: number): Value;
  set(key: number, value: Value): void;
  afterRestore?(key: number): void;
}

interface SavedCode {
  readonly depth: number;
  readonly table: ScopedTable<unknown>;
  readonly key: number;
  readonly value: unknown;
  isOverridden: boolean;
}

const saved: SavedCode[] = [];
/** The group depth of the last entry, or 0. */
const latest = { depth: 0 };

export function assignScoped<Value>(table: ScopedTable<Value>, key: number, value: Value, isGlobal: boolean): void {
  if (!isGlobal && groups.depth > 0) {
    saved.push({ depth: groups.depth, table, key, value: table.get(key), isOverridden: false });
    latest.depth = groups.depth;
  } else for (const entry of saved) if (entry.key === key && entry.table === table) entry.isOverridden = true;
  table.set(key, value);
}

/** For a table that is replaced whole. */
export function forgetSavedCodes(table: ScopedTable<unknown>): void {
  for (const entry of saved) if (entry.table === table) entry.isOverridden = true;
}

export function restoreCodes(depth: number): void {
  while (latest.depth >= depth) restoreLatest();
}

function restoreLatest(): void {
  const { table, key, value, isOverridden } = saved.pop() as SavedCode;
  latest.depth = saved.at(-1)?.depth ?? 0;
  if (isOverridden) return;
  table.set(key, value);
  table.afterRestore?.(key);
}
