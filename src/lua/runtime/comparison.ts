/** Equality, order and concatenation. */

import { asString } from "./arguments.js";
import { binaryMetamethod, blame, byMetamethod } from "./arithmetic.js";
import { type LuaError, operationError } from "./errors.js";
import { noteGrowth } from "./memory.js";
import { callMetamethod, describeType } from "./operations.js";
import { LuaTable } from "./table.js";
import {
  first,
  isNumber,
  isTruthy,
  type LuaNumber,
  type LuaResult,
  type LuaValue,
  Userdata,
  WholeFloat,
} from "./values.js";

const truth = (result: LuaResult): boolean => isTruthy(first(result));
const falsity = (result: LuaResult): boolean => !truth(result);

/** JavaScript compares a `bigint` with a `number` exactly. */
function comparable(value: LuaNumber): number | bigint {
  return typeof value === "object" ? value.value : value;
}

function numbersEqual(left: LuaValue, right: LuaValue): boolean {
  return (
    isNumber(left) && isNumber(right) && comparable(left) <= comparable(right) && comparable(left) >= comparable(right)
  );
}

export function rawEquals(left: LuaValue, right: LuaValue): boolean {
  return left === right || numbersEqual(left, right);
}

export function equals(left: LuaValue, right: LuaValue): boolean {
  return left === right || ((typeof left === "object" || typeof right === "object") && objectsEqual(left, right));
}

/** For values that are not identical, one of which is an object. */
export function objectsEqual(left: LuaValue, right: LuaValue): boolean {
  if (!(left instanceof LuaTable ? right instanceof LuaTable : left instanceof Userdata && right instanceof Userdata)) {
    return (left instanceof WholeFloat || right instanceof WholeFloat) && numbersEqual(left, right);
  }
  const handler = (left as LuaTable).metatable?.$hash.__eq ?? (right as LuaTable).metatable?.$hash.__eq;
  return handler !== undefined && callMetamethod(handler, left, right, truth);
}

function orderError(left: LuaValue, right: LuaValue): LuaError {
  const [one, other] = [describeType(left), describeType(right)];
  return operationError(() => `attempt to compare ${one === other ? `two ${one} values` : `${one} with ${other}`}`);
}

export function lessThan(left: LuaValue, right: LuaValue): boolean {
  if (typeof left === "string" && typeof right === "string") return left < right;
  if (isNumber(left) && isNumber(right)) return comparable(left) < comparable(right);
  const handler = binaryMetamethod("__lt", left, right);
  if (handler === undefined) throw orderError(left, right);
  return callMetamethod(handler, left, right, truth);
}

export function lessOrEqual(left: LuaValue, right: LuaValue): boolean {
  if (typeof left === "string" && typeof right === "string") return left <= right;
  if (isNumber(left) && isNumber(right)) return comparable(left) <= comparable(right);
  const handler = binaryMetamethod("__le", left, right);
  if (handler !== undefined) return callMetamethod(handler, left, right, truth);
  const reversed = binaryMetamethod("__lt", right, left);
  if (reversed === undefined) throw orderError(left, right);
  return callMetamethod(reversed, right, left, falsity);
}

export function concat(left: LuaValue, right: LuaValue): LuaValue {
  noteGrowth();
  return typeof left === "string" && typeof right === "string" ? left + right : concatAny(left, right);
}

function concatAny(left: LuaValue, right: LuaValue): LuaValue {
  const head = asString(left);
  const tail = asString(right);
  return head !== undefined && tail !== undefined ? head + tail : byMetamethod("__concat", left, right, concatError);
}

function concatError(left: LuaValue, right: LuaValue): LuaError {
  return blame("concatenate", left, right, asString(left) !== undefined);
}
