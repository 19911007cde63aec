import {
  argumentError,
  checkInteger,
  checkLongInteger,
  checkNumber,
  checkPresent,
  optionalNumber,
} from "../arguments.js";
import { add, floatPower, negate } from "../arithmetic.js";
import { lessThan } from "../comparison.js";
import { runtimeError } from "../errors.js";
import { toInteger } from "../numbers.js";
import { registerLibrary } from "../state.js";
import type { Hash } from "../table.js";
import {
  exactInteger,
  float,
  integer,
  isInteger,
  isNumber,
  type LuaFunction,
  type LuaInteger,
  type LuaResult,
  type LuaValue,
  NONE,
} from "../values.js";

const LARGEST_INTEGER = 2n ** 63n - 1n;

/** The C library's `random`, so that a seed gives the same numbers as in LuaTeX on Linux. */
class RandomNumbers {
  private readonly ring = new Int32Array(31);
  private rear = 0;
  /** Whether a program has had any of them. */
  isUsed = false;

  constructor(seed: number) {
    this.ring[0] = seed || 1;
    for (let i = 1; i < 31; i++) {
      const word = (16807 * this.ring[i - 1]) % 2147483647;
      this.ring[i] = word < 0 ? word + 2147483647 : word;
    }
    // The library drops 310 numbers, and Lua one more.
    for (let i = 0; i <= 310; i++) this.next();
  }

  /** From 0 up to 1. */
  next(): number {
    const front = (this.rear + 3) % 31;
    this.ring[front] += this.ring[this.rear];
    this.rear = (this.rear + 1) % 31;
    return (this.ring[front] >>> 1) / 2 ** 31;
  }
}

export const random: { numbers: RandomNumbers | undefined } = { numbers: undefined };

function randomNumber(...bounds: LuaValue[]): LuaValue {
  random.numbers ??= new RandomNumbers(Date.now());
  random.numbers.isUsed = true;
  const fraction = random.numbers.next();
  if (bounds.length === 0) return float(fraction);
  if (bounds.length > 2) throw runtimeError("wrong number of arguments");
  const low = bounds.length === 2 ? checkLongInteger(bounds[0], 1) : 1;
  const high = checkLongInteger(bounds[bounds.length - 1], bounds.length);
  if (low > high) throw argumentError(bounds.length, "interval is empty");
  const span = typeof low === "number" && typeof high === "number" ? high - low : BigInt(high) - BigInt(low);
  if (span > LARGEST_INTEGER) throw argumentError(bounds.length, "interval too large");
  return add(exactInteger(Math.floor(fraction * (Number(span) + 1))), low);
}

function randomseed(seed: LuaValue): LuaResult {
  random.numbers = new RandomNumbers(checkNumber(seed, 1) | 0);
  return NONE;
}

function rounded(value: LuaValue, round: (value: number) => number): LuaValue {
  if (isInteger(value)) return value;
  const whole = round(checkNumber(value, 1));
  return exactInteger(whole) ?? float(whole);
}

function floor(value: LuaValue): LuaValue {
  return typeof value === "number" ? Math.floor(value) : rounded(value, Math.floor);
}

function ceil(value: LuaValue): LuaValue {
  return typeof value === "number" ? Math.ceil(value) + 0 : rounded(value, Math.ceil);
}

function abs(value: LuaValue): LuaValue {
  if (typeof value === "number") return Math.abs(value);
  if (typeof value === "bigint") return value < 0n ? negate(value) : value;
  return float(Math.abs(checkNumber(value, 1)));
}

function fmod(left: LuaValue, right: LuaValue): LuaValue {
  if (!isInteger(left) || !isInteger(right)) return float(checkNumber(left, 1) % checkNumber(right, 2));
  if (right === 0) throw argumentError(2, "zero");
  if (typeof left === "number" && typeof right === "number") return (left % right) + 0;
  return integer(BigInt(left as LuaInteger) % BigInt(right as LuaInteger));
}

function modf(value: LuaValue): LuaResult {
  if (isInteger(value)) return [value, float(0)];
  const number = checkNumber(value, 1);
  const whole = Math.trunc(number);
  return [exactInteger(whole) ?? float(whole), float(number === whole ? 0 : number - whole)];
}

function isLess(left: LuaValue, right: LuaValue): boolean {
  return typeof left === "number" && typeof right === "number" ? left < right : lessThan(left, right);
}

function min(...values: LuaValue[]): LuaValue {
  checkPresent(values.length, 1);
  let least = values[0];
  for (let i = 1; i < values.length; i++) if (isLess(values[i], least)) least = values[i];
  return least;
}

function max(...values: LuaValue[]): LuaValue {
  checkPresent(values.length, 1);
  let greatest = values[0];
  for (let i = 1; i < values.length; i++) if (isLess(greatest, values[i])) greatest = values[i];
  return greatest;
}

function log(value: LuaValue, base: LuaValue): LuaValue {
  const number = checkNumber(value, 1);
  if (base === undefined) return float(Math.log(number));
  const radix = checkNumber(base, 2);
  return float(
    radix === 2 ? Math.log2(number) : radix === 10 ? Math.log10(number) : Math.log(number) / Math.log(radix),
  );
}

/** In two steps, since the power alone may overflow. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const half = Math.trunc(exponent / 2);
  return value === 0 ? value : value * 2 ** half * 2 ** (exponent - half);
}

/** C's `frexp`: a fraction from 0.5 up to 1, and its exponent. */
export function splitFloat(value: number): [fraction: number, exponent: number] {
  if (value === 0 || !Number.isFinite(value)) return [value, 0];
  let exponent = Math.floor(Math.log2(Math.abs(value))) + 1;
  const size = Math.abs(timesPowerOfTwo(value, -exponent));
  if (size < 0.5) exponent--;
  else if (size >= 1) exponent++;
  return [timesPowerOfTwo(value, -exponent), exponent];
}

function onFloats(compute: (value: number) => number): LuaFunction {
  return (value) => float(compute(checkNumber(value, 1)));
}

function atan(y: LuaValue, x: LuaValue): LuaValue {
  return float(Math.atan2(checkNumber(y, 1), optionalNumber(x, 2, 1)));
}

function unsigned(value: LuaValue, position: number): bigint {
  return BigInt.asUintN(64, BigInt(checkLongInteger(value, position)));
}

export function openMath(): void {
  random.numbers = undefined;
  const members: Hash = {
    ...{ abs, atan, atan2: atan, ceil, floor, fmod, log, max, min, modf, random: randomNumber, randomseed },
    deg: onFloats((angle) => angle * (180 / Math.PI)),
    rad: onFloats((angle) => angle * (Math.PI / 180)),
    frexp: (value) => splitFloat(checkNumber(value, 1)).map((part, i) => (i === 0 ? float(part) : part)),
    ldexp: (value, exponent) => float(timesPowerOfTwo(checkNumber(value, 1), checkInteger(exponent, 2))),
    pow: (base, exponent) => float(floatPower(checkNumber(base, 1), checkNumber(exponent, 2))),
    sqrt: (value) => float(Math.sqrt(checkNumber(value, 1))),
    tointeger(...args: LuaValue[]): LuaValue {
      checkPresent(args.length, 1);
      return toInteger(args[0]);
    },
    type(...args: LuaValue[]): LuaValue {
      checkPresent(args.length, 1);
      return isInteger(args[0]) ? "integer" : isNumber(args[0]) ? "float" : undefined;
    },
    ult: (left, right) => unsigned(left, 1) < unsigned(right, 2),
    huge: Number.POSITIVE_INFINITY,
    pi: Math.PI,
    maxinteger: LARGEST_INTEGER,
    mininteger: -LARGEST_INTEGER - 1n,
  };
  const library = registerLibrary("math", members);
  for (const name of ["acos", "asin", "cos", "cosh", "exp", "log10", "sin", "sinh", "tan", "tanh"] as const) {
    library.setString(name, onFloats(Math[name]));
  }
}
