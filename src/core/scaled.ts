/**
 * TeX's arithmetic (tex.web, part 7). A length is a whole number of scaled points, 2^16 to the point.
 * Results are 32-bit integers and never -0; `| 0` is used only where truncation or C's wrap-around is the rule.
 */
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
  return (value & 1 ? (value + 1) / 2 : value / 2) | 0;
}

/** Rounds halves away from zero and saturates, as web2c's `round` does. */
export function round(value: number): number {
  if (value > MAX_INTEGER) return MAX_INTEGER;
  if (value < -MAX_INTEGER) return -MAX_INTEGER;
  return (value >= 0 ? value + 0.5 : value - 0.5) | 0;
}

export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

/** `value * numerator / denominator` truncated, without loss (§107). The result may exceed 32 bits. */
export function scaleTruncated(value: number, numerator: number, denominator: number): number {
  const product = value * numerator;
  if (Math.abs(product) > Number.MAX_SAFE_INTEGER) {
    return Number((BigInt(value) * BigInt(numerator)) / BigInt(denominator));
  }
  const quotient = (product - (product % denominator)) / denominator;
  return Math.abs(quotient) <= MAX_INTEGER ? quotient | 0 : quotient;
}

/** `value * numerator / denominator` with halves rounded away from zero, without loss. It may exceed 32 bits. */
export function scaleRounded(value: number, numerator: number, denominator: number): number {
  const product = Math.abs(value * numerator);
  const divisor = Math.abs(denominator);
  let quotient: number;
  if (product > Number.MAX_SAFE_INTEGER) {
    const exact = BigInt(Math.abs(value)) * BigInt(Math.abs(numerator));
    quotient = Number((2n * exact + BigInt(divisor)) / (2n * BigInt(divisor)));
  } else {
    const remainder = product % divisor;
    quotient = (product - remainder) / divisor + (2 * remainder >= divisor ? 1 : 0);
  }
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

/** The shortest decimal that reads back as the same value (§103), without a unit. */
export function formatScaled(value: Scaled): string {
  const magnitude = Math.abs(value);
  let text = `${value < 0 ? "-" : ""}${magnitude >>> 16}.`;
  let rest = 10 * (magnitude & 0xffff) + 5;
  let tolerance = 10;
  do {
    if (tolerance > UNITY) rest += 0x8000 - 50000;
    text += rest >> 16;
    rest = 10 * (rest & 0xffff);
    tolerance *= 10;
  } while (rest > tolerance);
  return text;
}
