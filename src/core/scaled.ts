// @kernel
/**
 * TeX's arithmetic (tex.web, part 7). A length is a whole number of scaled points, 2^16 to the point.
 * Results are 32-bit integers and never -0; `| 0` is used only where truncation or C's wrap-around is the rule.
 */
import type { Real } from "./kernel.js";
export type Scaled = number;

export const UNITY = 0x10000;
export const MAX_DIMEN = 0x3fffffff;
export const MAX_INTEGER = 0x7fffffff;
export const INFINITE_BADNESS = 10000;
export const INFINITE_PENALTY = 10000;
export const EJECT_PENALTY = -10000;
/** A rule's dimension that runs to the edge of its box. */
export const RUNNING = -0x40000000;
/** The `\prevdepth` that suppresses interline glue. */
export const IGNORE_DEPTH = -65536000;

/** Half, with odd numbers rounded up (§100). */
export function half(value: number): number {
  return (value >> 1) + (value & 1);
}

/** Rounds halves away from zero and saturates, as web2c's `round` does. */
export function round(value: Real): number {
  if (value > MAX_INTEGER) return MAX_INTEGER;
  if (value < -MAX_INTEGER) return -MAX_INTEGER;
  return (value >= 0 ? value + 0.5 : value - 0.5) | 0;
}

export function clamp(value: Real, lowest: Real, highest: Real): Real {
  return value < lowest ? lowest : value > highest ? highest : value;
}

// Up to here, the quotient of two whole numbers is never rounded up to the next whole number.
const EXACT_QUOTIENT_LIMIT = 2 ** 52;

function roundedQuotient(value: Real, numerator: Real, divisor: Real): Real {
  return Number((2n * BigInt(value) * BigInt(numerator) + BigInt(divisor)) / (2n * BigInt(divisor)));
}

/** `value * numerator / denominator` truncated, without loss (§107). The result may exceed 32 bits. */
export function scaleTruncated(value: Real, numerator: Real, denominator: Real): Real {
  const product = value * numerator;
  if (Math.abs(product) > EXACT_QUOTIENT_LIMIT)
    return Number((BigInt(value) * BigInt(numerator)) / BigInt(denominator));
  const quotient = Math.trunc(product / denominator);
  return Math.abs(quotient) <= MAX_INTEGER ? quotient | 0 : quotient;
}

/** `value * numerator / denominator` with halves rounded away from zero, without loss. It may exceed 32 bits. */
export function scaleRounded(value: Real, numerator: Real, denominator: Real): Real {
  const product = Math.abs(value * numerator);
  const divisor = Math.abs(denominator);
  let quotient = Math.floor(product / divisor);
  if (product > EXACT_QUOTIENT_LIMIT) quotient = roundedQuotient(Math.abs(value), Math.abs(numerator), divisor);
  else if (2 * (product - quotient * divisor) >= divisor) quotient++;
  if ((value < 0 !== numerator < 0) !== denominator < 0) quotient = -quotient;
  return Math.abs(quotient) <= MAX_INTEGER ? quotient | 0 : quotient;
}

/** About 100 times the cube of `excess / flexibility`, exactly as TeX approximates it (§108). */
export function badness(excess: Scaled, flexibility: Scaled): number {
  if (excess === 0) return 0;
  if (flexibility <= 0) return INFINITE_BADNESS;
  let ratio = excess;
  if (excess <= 7230584) ratio = (Math.imul(excess, 297) / flexibility) | 0;
  else if (flexibility >= 1663497) ratio = (excess / ((flexibility / 297) | 0)) | 0;
  return ratio > 1290 ? INFINITE_BADNESS : (Math.imul(Math.imul(ratio, ratio), ratio) + 0x20000) >> 18;
}

/** The scaled value nearest to the decimal fraction with these digits (§102). */
export function fractionFromDigits(digits: ArrayLike<number>, count: number): Scaled {
  let doubled = 0;
  for (let i = count - 1; i >= 0; i--) doubled = ((doubled + digits[i] * 2 * UNITY) / 10) | 0;
  return (doubled + 1) >> 1;
}

/** The fewest decimals that read back as the same value (§103), as a number with a 1 before them. */
export function markedDecimals(value: Scaled): number {
  let decimals = 1;
  let rest = 10 * (Math.abs(value) & 0xffff) + 5;
  let tolerance = 10;
  do {
    if (tolerance > UNITY) rest += 0x8000 - 50000;
    decimals = 10 * decimals + (rest >> 16);
    rest = 10 * (rest & 0xffff);
    tolerance *= 10;
  } while (rest > tolerance);
  return decimals;
}

/** Without a unit. */
export function formatScaled(value: Scaled): string {
  return `${value < 0 ? "-" : ""}${Math.abs(value) >>> 16}.${String(markedDecimals(value)).slice(1)}`;
}
