/** Copies of Lua's tables, which are most of a heap. Code that knows their shape is several times faster than a walk. */
import { LuaTable, NO_ARRAY } from "../../lua/runtime/table.js";
import type { LuaValue } from "../../lua/runtime/values.js";

const LONG_LIST = 256;
const FIELDS = "$array,$border,$hash,$open,$others,$rare,metatable";

/** Writing costs less than comparing, for which V8 looks at what both values point to. */
function copyFields(from: LuaTable, to: LuaTable): void {
  to.$array = from.$array;
  to.$border = from.$border;
  to.$hash = from.$hash;
  to.$open = from.$open;
  to.$others = from.$others;
  to.$rare = from.$rare;
  to.metatable = from.metatable;
}

/** Lua cannot tell a hole from nil. */
function restoreItems(array: LuaValue[], saved: readonly LuaValue[]): void {
  const { length } = saved;
  if (array.length > length) array.length = length;
  for (let i = 0; i < length; i++) array[i] = saved[i];
}

/** Long arrays hold most items, and are of fewer kinds. V8 writes them fast only from a place that sees no others. */
function restoreLongList(array: LuaValue[], saved: readonly LuaValue[]): void {
  if (array.length < saved.length) return restoreItems(array, saved);
  array.length = saved.length;
  for (let i = 0; i < saved.length; i++) array[i] = saved[i];
}

export class TableCopies {
  /** Each original, then its copy. */
  private readonly tables: LuaTable[] = [];
  private readonly arrays: LuaValue[][] = [];

  constructor() {
    if (`${Object.keys(new LuaTable())}` !== FIELDS) throw new Error("a table has fields that a checkpoint lacks");
  }

  addTable(table: LuaTable): void {
    const copy = new LuaTable();
    copyFields(table, copy);
    this.tables.push(table, copy);
  }

  addArray(array: LuaValue[]): void {
    if (array !== NO_ARRAY) this.arrays.push(array, array.slice());
  }

  restore(): void {
    const { tables, arrays } = this;
    for (let i = 0; i < tables.length; i += 2) copyFields(tables[i + 1], tables[i]);
    for (let i = 0; i < arrays.length; i += 2) {
      const saved = arrays[i + 1];
      if (saved.length >= LONG_LIST) restoreLongList(arrays[i], saved);
      else restoreItems(arrays[i], saved);
    }
  }
}
