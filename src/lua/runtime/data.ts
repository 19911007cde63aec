/**
 * Tables of plain data are stored as JSON, which V8 reads far faster than code. A list is an array and a record an
 * object. An array that starts with null is special: `[null, n]` is a whole float, `[null, null, i]` a table whose
 * text is entry i of the chunk's data, and `[null, array, record or null, keys, values]` any other table, part by part.
 * The values have an array of their own because V8 reads an object faster after a neighbour of the same shape.
 */
import type { Constant } from "./compiler/syntax.js";
import { Entries } from "./entries.js";
import { type Hash, LuaTable, NO_ARRAY } from "./table.js";
import { type LuaValue, WholeFloat } from "./values.js";

type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function readData(data: readonly Constant[], position: number): LuaTable {
  return convert(data, JSON.parse(data[position] as string)) as LuaTable;
}

/** Converts in place, so the tables keep the arrays and objects that the JSON parser made. */
function convert(data: readonly Constant[], json: Json): LuaValue {
  if (json === null) return undefined;
  if (!Array.isArray(json)) return new LuaTable(NO_ARRAY, convertRecord(data, json as Record<string, Json>));
  if (json.length === 0 || json[0] !== null) return new LuaTable(convertList(data, json));
  const list = json[1];
  if (typeof list === "number") return new WholeFloat(list);
  const record = json[2];
  if (list === null) return LuaTable.lazy((table) => Object.assign(table, readData(data, record as number)));
  const hash = record === null ? undefined : convertRecord(data, record as Record<string, Json>);
  const table = new LuaTable(convertList(data, list as Json[]), hash);
  table.$border = 0;
  const keys = json[3] as LuaValue[];
  if (keys.length === 0) return table;
  const values = convertList(data, json[4] as Json[]);
  const items = new Array<LuaValue>(2 * keys.length);
  for (let i = 0; i < keys.length; i++) {
    items[2 * i] = keys[i];
    items[2 * i + 1] = values[i];
  }
  table.$others = new Entries(items);
  return table;
}

function convertList(data: readonly Constant[], list: Json[]): LuaValue[] {
  const values = list as LuaValue[];
  for (let i = 0; i < list.length; i++) if (typeof list[i] === "object") values[i] = convert(data, list[i]);
  return list.length === 0 ? NO_ARRAY : values;
}

function convertRecord(data: readonly Constant[], record: Record<string, Json>): Hash {
  const hash = record as Hash;
  for (const key in record) {
    const value = record[key];
    if (typeof value === "object") hash[key] = convert(data, value);
  }
  return hash;
}

/** Adds a constructor's `[key] = value` fields, which alternate in `entries`. Its positional fields win over them. */
export function withEntries(table: LuaTable, entries: LuaValue[]): LuaTable {
  const positional = table.$array.length;
  for (let i = 0; i < entries.length; i += 2) {
    const key = entries[i];
    if (typeof key !== "number" || key > positional || key < 1 || (key | 0) !== key) table.set(key, entries[i + 1]);
  }
  if (table.$others !== undefined) table.$others.constructed = entries.length >> 1;
  return table;
}
