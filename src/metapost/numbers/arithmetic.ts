/**
 * Both number systems hold a quantity as a double in the same unit, so they add and compare alike. In the scaled
 * system every value is a multiple of 2^-16, and only the operations here round. A "fraction" is 4096 times its value
 * and an angle 16 times its degrees, which gives them METAFONT's 28 and 20 binary places.
 */
import { formatGeneral } from "../../core/float-format.js";
import { formatScaled } from "../../core/scaled.js";
import { mp } from "../state.js";

export const UNITS = 65536;
export const EPSILON = 1 / UNITS;
export const FRACTION_ONE = 4096;
export const FRACTION_HALF = 2048;
export const DEGREE = 16;
const LARGEST_SCALED = 0x7fffffff / UNITS;
const DOUBLE_DIGITS = 15;
const LARGEST_DOUBLE = Number.MAX_VALUE / 2;

export const largest = (): number => (mp.isScaled ? LARGEST_SCALED : LARGEST_DOUBLE);
export const smallest = (): number => (mp.isScaled ? EPSILON : Number.EPSILON);
export const warningLimit = (): number =>
  mp.isScaled ? 4096 : mp.options.numberSystem === "double" ? 2 ** 52 : Number.POSITIVE_INFINITY;

export function overflow(sign = 1): number {
  mp.hasOverflowed = true;
  return sign < 0 ? -largest() : largest();
}

/** Rounds half away from zero. A tie may be the double's own rounding, which the exact low bits reveal. */
function roundProduct(first: number, second: number, factor: number): number {
  const exact = first * second * factor;
  const raised = Math.abs(exact) + 0.5;
  if (raised >= 0x80000000) return overflow(exact);
  let units = raised | 0;
  if (units === raised && Math.imul(Math.abs(first) * UNITS, Math.abs(second) * UNITS) & 0x4000) units--;
  return (exact < 0 ? 0 - units : units) / UNITS;
}

function roundQuotient(dividend: number, divisor: number, factor: number): number {
  const exact = (factor * dividend) / divisor;
  const raised = Math.abs(exact) + 0.5;
  if (!(raised < 0x80000000)) return overflow(exact);
  let units = raised | 0;
  if (units === raised && Math.imul(-Math.abs(divisor) * UNITS, 2 * units - 1) & 0x800) units--;
  return (exact < 0 ? 0 - units : units) / UNITS;
}

export function multiply(first: number, second: number): number {
  return mp.isScaled ? roundProduct(first, second, UNITS) : first * second;
}

export function divide(dividend: number, divisor: number): number {
  return mp.isScaled ? roundQuotient(dividend, divisor, UNITS) : dividend / divisor;
}

export function timesFraction(value: number, fraction: number): number {
  return mp.isScaled ? roundProduct(value, fraction, UNITS / FRACTION_ONE) : (value * fraction) / FRACTION_ONE;
}

export function fractionOf(dividend: number, divisor: number): number {
  return mp.isScaled ? roundQuotient(dividend, divisor, UNITS * FRACTION_ONE) : (dividend / divisor) * FRACTION_ONE;
}

export function checkedSum(first: number, second: number): number {
  const sum = first + second;
  return Math.abs(sum) > largest() ? overflow(sum) : sum;
}

/** Drops what the number system cannot hold, towards zero. */
export function truncate(value: number): number {
  return mp.isScaled ? (Math.trunc(value * UNITS) + 0) / UNITS : value;
}

export const half = (value: number): number => truncate(value / 2);

export function halfDown(value: number): number {
  return mp.isScaled ? Math.floor(value * (UNITS / 2)) / UNITS : value / 2;
}

/** The nearest multiple of 2^-16, counted in those units. */
export const toUnits = (value: number): number => Math.floor(value * UNITS + 0.5);

export function roundFraction(fraction: number): number {
  return mp.isScaled ? toUnits(fraction / FRACTION_ONE) / UNITS : fraction / FRACTION_ONE;
}

export const roundToInteger = (value: number): number => Math.floor(value + 0.5);

export function remainder(dividend: number, divisor: number): number {
  return mp.isScaled ? (dividend % divisor) + 0 : ((dividend / divisor) % 1) * divisor;
}

/** The point `fraction` of the way from `start` to `end`. */
export function between(fraction: number, start: number, end: number): number {
  return start - timesFraction(start - end, fraction);
}

/** The sign of the determinant ab − cd, which is exact in the scaled system. */
export function compareProducts(left: number, leftFactor: number, right: number, rightFactor: number): number {
  const first = left * leftFactor;
  const second = right * rightFactor;
  if (first !== second) return first > second ? 1 : -1;
  if (!mp.isScaled) return 0;
  return Math.sign((Math.imul(left * UNITS, leftFactor * UNITS) - Math.imul(right * UNITS, rightFactor * UNITS)) | 0);
}

/** The power of two that lifts `magnitude` to half a fraction or more, so that later products keep their digits. */
export function magnification(magnitude: number): number {
  let factor = 1;
  while (magnitude > 0 && magnitude * factor < FRACTION_HALF) factor *= 2;
  return factor;
}

/** The first time, as a fraction, at which a Bernstein quadratic turns negative: above one if it never does. */
export function crossingPoint(start: number, middle: number, end: number): number {
  const never = FRACTION_ONE + (mp.isScaled ? EPSILON : 1);
  if (start < 0) return 0;
  if (end >= 0 && middle >= 0) return end > 0 || (start === 0 && middle === 0) ? never : FRACTION_ONE;
  if (start === 0 && middle <= 0) return 0;
  const digit = smallest();
  const bias = mp.isScaled ? 0 : 1e-12;
  let time = digit;
  let height = start;
  let firstDrop = start - middle;
  let secondDrop = middle - end;
  do {
    const drop = half(firstDrop + secondDrop) + bias;
    const fall = firstDrop + drop - height;
    if (firstDrop - height > height || fall > height) {
      secondDrop = drop;
      height += height;
      time += time;
    } else {
      height -= fall;
      if (drop <= height && drop + secondDrop <= height) return never;
      firstDrop = drop;
      time = time + time + digit;
    }
  } while (time < FRACTION_ONE);
  return time - FRACTION_ONE;
}

/** Where a quadratic that turned negative at `time` turns positive again, as a fraction of what remains. */
export function returnPoint(time: number, middle: number, end: number): number {
  return crossingPoint(0, -Math.min(0, between(time, middle, end)), -end);
}

/** The decimal system computes in doubles, and shows only the digits that those get right. */
function formatDecimal(value: number): string {
  const digits = Math.min(Math.round(mp.internals.numberprecision.value), DOUBLE_DIGITS);
  return `${Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits))}`.toUpperCase();
}

export function formatNumber(value: number): string {
  if (mp.options.numberSystem === "decimal") return formatDecimal(value);
  if (Number.isInteger(value) && Math.abs(value) < 1e15)
    return Object.is(value, -0) && !mp.isScaled ? "-0" : `${value}`;
  if (mp.isScaled) return formatScaled(value * UNITS);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "-nan" : value > 0 ? "inf" : "-inf";
  return `${value < 0 ? "-" : ""}${formatGeneral(Math.abs(value), 17, false)}`;
}
