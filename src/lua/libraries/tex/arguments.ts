/** How the `tex` library reads its arguments. Most count from the end, so that a metamethod's table may come first. */

import { Int, REGISTER_COUNT, values } from "../../../core/parameters.js";
import type { Scaled } from "../../../core/scaled.js";
import {
  integerOrZero,
  isNumber,
  type LuaFunction,
  LuaTable,
  type LuaValue,
  NONE,
  numberOrZero,
  registerMetatable,
  runtimeError,
} from "../../runtime/api.js";
import { parseDimension } from "../dimensions.js";

export const toWord = (value: LuaValue): number => integerOrZero(value) | 0;

export const toRounded = (value: LuaValue): Scaled => Math.floor(numberOrZero(value) + 0.5) | 0;

/** `undefined` for what is neither a number nor a string. */
export function toDimension(value: LuaValue): Scaled | undefined {
  if (typeof value === "string") return parseDimension(value);
  return isNumber(value) ? toRounded(value) : undefined;
}

export function isRegisterNumber(number: number): boolean {
  return number >= 0 && number < REGISTER_COUNT;
}

export function checkRegisterNumber(number: number, caller: string): number {
  if (isRegisterNumber(number)) return number;
  throw runtimeError(`incorrect index specification for tex.${caller}()`);
}

/** Whether a setter of registers that takes `count` arguments assigns globally. */
export function assignsGlobally(args: readonly LuaValue[], count: number): boolean {
  return (args.length > count && args[0] === "global") || values[Int.GlobalDefs] > 0;
}

/** An empty table whose fields are read and written by functions. */
export function virtualTable(name: string, get: LuaValue, set: LuaValue): LuaTable {
  return new LuaTable().setMetatable(registerMetatable(`tex.${name}`, { __index: get, __newindex: set }));
}

/** Makes a function for Lua of one that returns nothing. */
export function procedure(action: (...args: LuaValue[]) => unknown): LuaFunction {
  return (...args) => {
    action(...args);
    return NONE;
  };
}
