/** Each operator is a small fast path, which V8 inlines, before one general routine. */
import { type LuaError, operandError, operationError } from "./errors.js";
import { toNumber } from "./numbers.js";
import { callMetamethod, describeType, getMetamethod } from "./operations.js";
import { first, float, integer, isInteger, type LuaInteger, type LuaValue, numberValue, WholeFloat } from "./values.js";

interface Operator {
  readonly event: string;
  /** Missing for the operators that always give floats. */
  readonly onIntegers?: (left: bigint, right: bigint) => bigint;
  /** Exact for safe integers whenever its result is safe. */
  readonly onFloats: (left: number, right: number) => number;
}

function floatModulo(left: number, right: number): number {
  const rest = left % right;
  return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest;
}

function integerModulo(left: bigint, right: bigint): bigint {
  if (right === 0n) throw operationError(() => "attempt to perform 'n%0'");
  const rest = left % right;
  return rest !== 0n && rest < 0n !== right < 0n ? rest + right : rest;
}

function integerQuotient(left: bigint, right: bigint): bigint {
  if (right === 0n) throw operationError(() => "attempt to divide by zero");
  return (left - integerModulo(left, right)) / right;
}

/** C's `pow`, which V8's is an ulp away from for some powers of ten. */
export function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  if (base === 10 && (exponent | 0) === exponent) return Number(`1e${exponent}`);
  return base ** exponent;
}

const SUM: Operator = { event: "__add", onIntegers: (x, y) => x + y, onFloats: (x, y) => x + y };
const DIFFERENCE: Operator = { event: "__sub", onIntegers: (x, y) => x - y, onFloats: (x, y) => x - y };
const PRODUCT: Operator = { event: "__mul", onIntegers: (x, y) => x * y, onFloats: (x, y) => x * y };
const NEGATION: Operator = { event: "__unm", onIntegers: (x) => -x, onFloats: (x) => -x };
const REMAINDER: Operator = { event: "__mod", onIntegers: integerModulo, onFloats: floatModulo };
const FLOOR: Operator = { event: "__idiv", onIntegers: integerQuotient, onFloats: (x, y) => Math.floor(x / y) };
const QUOTIENT: Operator = { event: "__div", onFloats: (x, y) => x / y };
const POWER: Operator = { event: "__pow", onFloats: floatPower };

function general(operator: Operator, left: LuaValue, right: LuaValue): LuaValue {
  const x = toNumber(left);
  const y = toNumber(right);
  if (x === undefined || y === undefined) return byMetamethod(operator.event, left, right, arithmeticError);
  const result = operator.onFloats(numberValue(x), numberValue(y));
  if (operator.onIntegers === undefined || !isInteger(left) || !isInteger(right)) return float(result);
  if (typeof x === "number" && typeof y === "number" && Number.isSafeInteger(result)) return result + 0;
  return integer(operator.onIntegers(BigInt(x as LuaInteger), BigInt(y as LuaInteger)));
}

export function binaryMetamethod(event: string, left: LuaValue, right: LuaValue): LuaValue {
  return getMetamethod(left, event) ?? getMetamethod(right, event);
}

export function byMetamethod(
  event: string,
  left: LuaValue,
  right: LuaValue,
  failure: (left: LuaValue, right: LuaValue) => LuaError,
): LuaValue {
  const handler = binaryMetamethod(event, left, right);
  if (handler === undefined) throw failure(left, right);
  return callMetamethod(handler, left, right, first);
}

/** Blames the left operand unless it is fine. */
export function blame(action: string, left: LuaValue, right: LuaValue, isLeftFine: boolean): LuaError {
  return operandError(action, describeType(isLeftFine ? right : left), isLeftFine ? 1 : 0);
}

function arithmeticError(left: LuaValue, right: LuaValue): LuaError {
  return blame("perform arithmetic on", left, right, toNumber(left) !== undefined);
}

/** The double in a number that is not a large integer, and NaN for everything else. */
function unboxed(value: LuaValue): number {
  if (typeof value === "number") return value;
  return value instanceof WholeFloat ? value.value : Number.NaN;
}

/** Finishes an operation whose `result` in doubles is known. */
function settle(operator: Operator, result: number, left: LuaValue, right: LuaValue): LuaValue {
  if (!Number.isInteger(result)) return Number.isNaN(result) ? general(operator, left, right) : result;
  if (!Number.isInteger(left) || !Number.isInteger(right)) return new WholeFloat(result);
  return Number.isSafeInteger(result) ? result + 0 : general(operator, left, right);
}

/** Whether the result of two unboxed operands stands as it is: a fraction, or a safe integer made of integers. */
function isPlain(result: number, left: number, right: number): boolean {
  if (Math.floor(result) !== result) return true;
  return Math.floor(left) === left && Math.floor(right) === right && Math.abs(result) <= Number.MAX_SAFE_INTEGER;
}

export function add(left: LuaValue, right: LuaValue): LuaValue {
  if (typeof left === "number" && typeof right === "number" && isPlain(left + right, left, right)) return left + right;
  return settle(SUM, unboxed(left) + unboxed(right), left, right);
}

export function subtract(left: LuaValue, right: LuaValue): LuaValue {
  if (typeof left === "number" && typeof right === "number" && isPlain(left - right, left, right)) return left - right;
  return settle(DIFFERENCE, unboxed(left) - unboxed(right), left, right);
}

export function multiply(left: LuaValue, right: LuaValue): LuaValue {
  if (typeof left === "number" && typeof right === "number" && isPlain(left * right, left, right))
    return left * right + 0;
  return settle(PRODUCT, unboxed(left) * unboxed(right), left, right);
}

export function divide(left: LuaValue, right: LuaValue): LuaValue {
  const result = unboxed(left) / unboxed(right);
  return Number.isNaN(result) ? general(QUOTIENT, left, right) : float(result);
}

export function modulo(left: LuaValue, right: LuaValue): LuaValue {
  if (typeof left === "number" && typeof right === "number" && (right | 0) === right && right > 0 && left >= 0) {
    if ((left | 0) === left) return ((left | 0) % (right | 0)) | 0;
    // Exact for a safe integer, and much faster than the remainder of doubles.
    if (Number.isInteger(left)) return left - Math.floor(left / right) * right;
  }
  return general(REMAINDER, left, right);
}

export function floorDivide(left: LuaValue, right: LuaValue): LuaValue {
  const result = Math.floor(unboxed(left) / unboxed(right));
  return right === 0 ? general(FLOOR, left, right) : settle(FLOOR, result, left, right);
}

export function power(left: LuaValue, right: LuaValue): LuaValue {
  if (typeof left === "number" && typeof right === "number") return float(floatPower(left, right));
  return general(POWER, left, right);
}

export function negate(value: LuaValue): LuaValue {
  return typeof value === "number" ? 0 - value : general(NEGATION, value, value);
}
