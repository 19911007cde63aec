/** Reading the fields of font tables. LuaTeX reads them raw, and takes a value of the wrong type as absent. */
import { integerOrZero, isNumber, LuaTable, type LuaValue, numberOrZero } from "../../runtime/api.js";

export const FONT_TYPES = ["unknown", "virtual", "real"];
export const FONT_FORMATS = ["unknown", "type1", "type3", "truetype", "opentype"];
export const ORIENTATIONS = ["unknown", "horizontal", "vertical"];
export const EMBEDDINGS = ["unknown", "no", "subset", "full"];
/** From parameter 1. */
export const PARAMETER_NAMES = ["slant", "space", "space_stretch", "space_shrink", "x_height", "quad", "extra_space"];
/** By `MathKernCorner`. */
export const MATH_KERN_CORNERS = ["top_right", "top_left", "bottom_right", "bottom_left"];

export function rounded(value: LuaValue): number {
  return Math.floor((typeof value === "number" ? value : numberOrZero(value)) + 0.5) | 0;
}

export function numberOr(value: LuaValue, fallback = 0): number {
  return value !== undefined && isNumber(value) ? rounded(value) : fallback;
}

export const numberField = (table: LuaTable, key: string, fallback = 0): number =>
  numberOr(table.getString(key), fallback);

export const asTable = (value: LuaValue): LuaTable | undefined => (value instanceof LuaTable ? value : undefined);

export function stringField(table: LuaTable, key: string): string | null {
  const value = table.getString(key);
  return typeof value === "string" ? value : null;
}

export function tableField(table: LuaTable, key: string): LuaTable | undefined {
  return asTable(table.getString(key));
}

/** One of `names`, or its number. */
export function choiceField(table: LuaTable, key: string, names: readonly string[], fallback = 0): number {
  const value = table.getString(key);
  if (isNumber(value)) return integerOrZero(value);
  return typeof value === "string" && names.includes(value) ? names.indexOf(value) : fallback;
}

/** The tables at 1, 2, … up to the first other value. */
export function leadingTables(list: LuaTable): LuaTable[] {
  const tables: LuaTable[] = [];
  for (let item = list.getInteger(1); item instanceof LuaTable; item = list.getInteger(tables.length + 1))
    tables.push(item);
  return tables;
}

export function record(fields: Record<string, LuaValue>): LuaTable {
  return new LuaTable().assign(fields);
}
