import { blame, byMetamethod } from "./arithmetic.js";
import { type LuaError, operationError } from "./errors.js";
import { powerOfTwo, toInteger, toNumber } from "./numbers.js";
import { integer, type LuaValue } from "./values.js";

const WORD = 2 ** 32;

function bitwiseError(left: LuaValue, right: LuaValue): LuaError {
  const isLeftNumber = toNumber(left) !== undefined;
  if (!isLeftNumber || toNumber(right) === undefined)
    return blame("perform bitwise operation on", left, right, isLeftNumber);
  return operationError((name) => `number${name} has no integer representation`, toInteger(left) === undefined ? 0 : 1);
}

function general(event: string, left: LuaValue, right: LuaValue, operate: (x: bigint, y: bigint) => bigint): LuaValue {
  const x = toInteger(left);
  const y = toInteger(right);
  if (x === undefined || y === undefined) return byMetamethod(event, left, right, bitwiseError);
  return integer(operate(BigInt(x), BigInt(y)));
}

const isUnboxed = Number.isInteger as (value: LuaValue) => value is number;

/** The bits of a safe integer above its low 32. */
function high(value: number): number {
  return Math.floor(value / WORD);
}

/** Two safe integers can combine to -2^53, which is not safe. */
function joined(highBits: number, lowBits: number): LuaValue {
  const value = highBits * WORD + (lowBits >>> 0);
  return value === -(2 ** 53) ? BigInt(value) : value;
}

export function bitAnd(left: LuaValue, right: LuaValue): LuaValue {
  if (!isUnboxed(left) || !isUnboxed(right)) return general("__band", left, right, (x, y) => x & y);
  return right >>> 0 === right ? (left & right) >>> 0 : joined(high(left) & high(right), left & right);
}

export function bitOr(left: LuaValue, right: LuaValue): LuaValue {
  if (!isUnboxed(left) || !isUnboxed(right)) return general("__bor", left, right, (x, y) => x | y);
  return (left | 0) === left && (right | 0) === right ? left | right : joined(high(left) | high(right), left | right);
}

export function bitXor(left: LuaValue, right: LuaValue): LuaValue {
  if (!isUnboxed(left) || !isUnboxed(right)) return general("__bxor", left, right, (x, y) => x ^ y);
  return (left | 0) === left && (right | 0) === right ? left ^ right : joined(high(left) ^ high(right), left ^ right);
}

export function bitNot(value: LuaValue): LuaValue {
  return isUnboxed(value) ? joined(~high(value), ~value) : general("__bnot", value, value, (x) => ~x);
}

function shifted(value: bigint, places: bigint): bigint {
  return places <= -64n || places >= 64n ? 0n : BigInt.asUintN(64, value) << places;
}

export function shiftLeft(left: LuaValue, right: LuaValue): LuaValue {
  if (isUnboxed(left) && isUnboxed(right) && right >= 0) {
    const result = left * powerOfTwo(right);
    if (Number.isSafeInteger(result)) return result;
  }
  return general("__shl", left, right, shifted);
}

export function shiftRight(left: LuaValue, right: LuaValue): LuaValue {
  if (isUnboxed(left) && isUnboxed(right) && left >= 0 && right >= 0) {
    return left < WORD && right < 32 ? left >>> right : Math.floor(left / powerOfTwo(right));
  }
  return general("__shr", left, right, (value, places) => shifted(value, -places));
}
