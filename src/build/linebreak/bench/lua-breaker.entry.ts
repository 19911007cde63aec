/** A user's breaker in Lua: a file that returns a function. */
import { writeSync } from "node:fs";
import { fromText, toBuffer, toText } from "../../../core/bytes.js";
import { openModules } from "../../../lua/modules/index.js";
import {
  all,
  asString,
  first,
  float,
  LuaError,
  type LuaFunction,
  LuaTable,
  type LuaValue,
  lua,
  NONE,
  protectedCall,
  toInteger,
  tostring,
} from "../../../lua/runtime/api.js";
import { loadFile, openState } from "../../../lua/runtime/index.js";
import type { Breaker } from "./protocol.js";

function toLua(value: unknown): LuaValue {
  if (typeof value === "number") return Number.isInteger(value) ? value + 0 : float(value);
  if (typeof value !== "object" || value === null) return value as LuaValue;
  const table = new LuaTable();
  if (Array.isArray(value)) for (const element of value) table.push(toLua(element));
  else for (const [key, field] of Object.entries(value)) table.setString(key, toLua(field));
  return table;
}

function callLua(callee: LuaFunction, args: LuaValue[]): LuaValue {
  const result = protectedCall(callee, args);
  if (result instanceof LuaError) throw new Error(toText(asString(result.value) ?? "an error that is no string"));
  return first(all(result));
}

function indexesOf(list: LuaValue): unknown {
  if (!(list instanceof LuaTable)) return undefined;
  return Array.from({ length: list.length() }, (_, i) => toInteger(list.getInteger(i + 1)));
}

export function loadLuaBreaker(path: string): Breaker {
  openState();
  openModules({ isScript: true });
  // Standard output is for the results.
  lua.globals.setString("print", (...values: LuaValue[]) => {
    writeSync(2, toBuffer(`${values.map((value) => tostring(value)).join("\t")}\n`));
    return NONE;
  });
  const chunk = loadFile(fromText(path));
  if (typeof chunk === "string") throw new Error(toText(chunk));
  const breaker = callLua(chunk, []);
  if (typeof breaker !== "function") throw new Error("the file does not return a function");
  return {
    base: 1,
    convert: toLua,
    run: (items, parameters) => callLua(breaker, [items as LuaValue, parameters as LuaValue]),
    indexesOf: (result) => indexesOf(result as LuaValue),
  };
}
