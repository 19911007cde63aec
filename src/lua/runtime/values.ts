/**
 * Lua's values. nil is `undefined`; booleans and byte strings are JavaScript's own.
 * An integer is a whole `number` while it is safe (below 2^53) and a `bigint` past that, never -0.
 * A float is a `number` when it is fractional, infinite or NaN, and a `WholeFloat` otherwise.
 */
import type { LuaTable } from "./table.js";

export type LuaInteger = number | bigint;
export type LuaNumber = LuaInteger | WholeFloat;
export type LuaValue = undefined | boolean | string | LuaNumber | LuaTable | LuaFunction | Userdata | LuaThread;

/** One value, or an array of any number of them. The receiver never changes the array. */
export type LuaResult = LuaValue | readonly LuaValue[];
export type LuaFunction = (...args: LuaValue[]) => LuaResult;

/** The result of a function that returns nothing, which Lua can tell from nil. */
export const NONE: readonly LuaValue[] = [];

export class WholeFloat {
  declare readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

// Once the field has held something else, V8 stores a small number in it, and no longer in a box of its own.
new WholeFloat(undefined as unknown as number);

/**
 * The base of every host object. It has no fields, so a subclass costs only what it declares.
 * For a few names, compiled code first tries a method such as `$id`, which V8 inlines. `undefined` passes the key on.
 */
export abstract class Userdata {
  /** Usually a getter that returns the one metatable of the class. */
  abstract readonly metatable: LuaTable | undefined;

  /** A fast path that is tried before `__index`. `null` passes the key on to the metatable. */
  getField(_key: LuaValue): LuaValue | null {
    return null;
  }

  /** A fast path that is tried before `__newindex`. `false` passes the key on to the metatable. */
  setField(_key: LuaValue, _value: LuaValue): boolean {
    return false;
  }
}

export abstract class LuaThread {
  abstract status: "suspended" | "running" | "normal" | "dead";
}

export const isMultiple = Array.isArray as (result: unknown) => result is readonly LuaValue[];

export function first(result: LuaResult): LuaValue {
  return isMultiple(result) ? result[0] : result;
}

export function all(result: LuaResult): readonly LuaValue[] {
  return isMultiple(result) ? result : [result];
}

export function isTruthy(value: LuaValue): boolean {
  return value !== undefined && value !== false;
}

/** The Lua float with this value. */
export function float(value: number): number | WholeFloat {
  return Number.isInteger(value) ? new WholeFloat(value) : value;
}

/** The Lua integer with this value, wrapped to 64 bits. */
export function integer(value: bigint): LuaInteger {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -9007199254740991n && wrapped <= 9007199254740991n ? Number(wrapped) : wrapped;
}

export function isNumber(value: LuaValue): value is LuaNumber {
  return typeof value === "number" || value instanceof WholeFloat || typeof value === "bigint";
}

export function isInteger(value: LuaValue): boolean {
  return Number.isInteger(value) || typeof value === "bigint";
}

export function numberValue(value: LuaNumber): number {
  if (typeof value === "number") return value;
  return typeof value === "bigint" ? Number(value) : value.value;
}

/** The integer that equals a double, if there is one. */
export function exactInteger(value: number): LuaInteger | undefined {
  if (Number.isSafeInteger(value)) return value + 0;
  return Number.isInteger(value) && value >= -(2 ** 63) && value < 2 ** 63 ? BigInt(value) : undefined;
}

export type TypeName = "nil" | "boolean" | "number" | "string" | "table" | "function" | "userdata" | "thread";

export function typeName(value: LuaValue): TypeName {
  if (typeof value === "string") return "string";
  if (typeof value === "object") {
    if ((value as LuaTable).$hash !== undefined) return "table";
    if (value instanceof WholeFloat) return "number";
    return value instanceof Userdata ? "userdata" : "thread";
  }
  if (value === undefined) return "nil";
  if (typeof value === "function") return "function";
  return typeof value === "boolean" ? "boolean" : "number";
}
