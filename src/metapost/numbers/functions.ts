/** Roots, logarithms and trigonometry. The scaled system has METAFONT's algorithms, for their exact roundings. */
import { scaledLogarithm, stepLogarithm } from "../../core/random.js";
import { reportError } from "../errors.js";
import { mp } from "../state.js";
import {
  DEGREE,
  FRACTION_ONE,
  formatNumber,
  fractionOf,
  halfDown,
  overflow,
  timesFraction,
  truncate,
  UNITS,
} from "./arithmetic.js";
import { arcTangent, cosineAndSine, naturalExponential, naturalLogarithm } from "./precise.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const ZEROING = "I'm zeroing this one. Proceed, with fingers crossed.";
const NO_NEGATIVE_ROOTS = "Since I don't take square roots of negative numbers,";
const DEGREE_UNITS = DEGREE * UNITS;
const FRACTION_UNITS = FRACTION_ONE * UNITS;
/** The arc tangents of 2^-k, in the units of an angle. */
const STEP_ANGLES = Array.from({ length: 27 }, (_, k) =>
  Math.round((Math.atan(2 ** -k) * 180 * DEGREE_UNITS) / Math.PI),
);

function replaceByZero(subject: string, reason: string): number {
  reportError(`${subject} has been replaced by 0`, `${reason}\n${ZEROING}`);
  return 0;
}

export function squareRoot(value: number): number {
  if (value < 0) return replaceByZero(`Square root of ${formatNumber(value)}`, NO_NEGATIVE_ROOTS);
  return mp.isScaled ? Math.round(Math.sqrt(value) * UNITS) / UNITS : Math.sqrt(value) + 0;
}

/** Moler and Morrison's iteration for the root of long² ± short². */
function pythagoras(long: number, short: number, sign: number): number {
  for (let root = long, rest = short; ; ) {
    const ratio = fractionOf(rest, root);
    const square = timesFraction(ratio, ratio);
    if (square === 0) return root;
    const step = fractionOf(square, 4 * FRACTION_ONE + sign * square);
    root += sign * timesFraction(root + root, step);
    rest = timesFraction(rest, step);
  }
}

export function hypotenuse(x: number, y: number): number {
  if (!mp.isScaled) return Math.sqrt(x * x + y * y);
  const long = Math.max(Math.abs(x), Math.abs(y));
  const short = Math.min(Math.abs(x), Math.abs(y));
  if (short === 0) return long;
  if (long < 2 * FRACTION_ONE) return pythagoras(long, short, 1);
  const quarter = pythagoras(truncate(long / 4), truncate(short / 4), 1);
  return quarter < 2 * FRACTION_ONE ? 4 * quarter : overflow();
}

export function otherLeg(first: number, second: number): number {
  const long = Math.abs(first);
  const short = Math.abs(second);
  if (long < short) {
    const operands = (mp.isScaled ? [long, short] : [first, second]).map(formatNumber);
    return replaceByZero(`Pythagorean subtraction ${operands.join("+-+")}`, NO_NEGATIVE_ROOTS);
  }
  if (!mp.isScaled || long === short) return Math.sqrt(long * long - short * short);
  return long < 4 * FRACTION_ONE ? pythagoras(long, short, -1) : 2 * pythagoras(halfDown(long), halfDown(short), -1);
}

/** 256 times the natural logarithm. */
export function logarithm(value: number): number {
  if (value <= 0)
    return replaceByZero(`Logarithm of ${formatNumber(value)}`, "Since I don't take logs of non-positive numbers,");
  return mp.isScaled ? (scaledLogarithm(value * UNITS) + 0) / UNITS : naturalLogarithm(value) * 256;
}

/** The inverse of `logarithm`. */
export function exponential(value: number): number {
  if (!mp.isScaled) return Number.isFinite(Math.exp(value / 256)) ? naturalExponential(value / 256) : overflow();
  const units = value * UNITS;
  if (units > 174436200) return overflow();
  if (units < -197694359) return 0;
  const hasSpareBits = units <= 127919879;
  let power = units <= 0 ? 1 << 20 : 0x7fffffff;
  let excess = (units <= 0 ? 0 : hasSpareBits ? 1023359037 : 8 * 174436200) - 8 * units;
  for (let k = 1; excess > 0; k++) {
    const step = stepLogarithm(k);
    for (; excess >= step; excess -= step) power -= 1 + Math.trunc((power - 2 ** (k - 1)) / 2 ** k);
  }
  return (hasSpareBits ? Math.trunc((power + 8) / 16) : power) / UNITS;
}

/** The angle of a vector in the first octant, by pseudo-division. */
function octantAngle(long: number, short: number): number {
  let x = long * UNITS;
  let y = short * UNITS;
  for (; x >= 2 * FRACTION_UNITS; x >>>= 1) y >>>= 1;
  if (y === 0) return 0;
  for (; x < FRACTION_UNITS; x *= 2) y *= 2;
  let angle = 0;
  for (let k = 1; k <= 26; k++) {
    y *= 2;
    if (y <= x) continue;
    const growth = k <= 15 ? y >> (2 * k) : 0;
    angle += STEP_ANGLES[k];
    y -= x;
    x += growth;
  }
  return angle / UNITS;
}

export function angleOf(x: number, y: number): number {
  if (x === 0 && y === 0) {
    reportError("angle(0,0) is taken as zero", `The \`angle' between two identical points is undefined.\n${ZEROING}`);
    return 0;
  }
  if (!mp.isScaled) return arcTangent(y, x) * (180 / Math.PI) * DEGREE + 0;
  const width = Math.abs(x);
  const height = Math.abs(y);
  const acute = width < height ? 90 * DEGREE - octantAngle(height, width) : octantAngle(width, height);
  const upper = x < 0 ? 180 * DEGREE - acute : acute;
  return y < 0 ? 0 - upper : upper;
}

export function reduceAngle(angle: number): number {
  return Math.abs(angle) > 180 * DEGREE ? angle - Math.sign(angle) * 360 * DEGREE : angle;
}

function doubleDirection(degrees: number): Point {
  if (degrees === 90 || degrees === -270) return { x: 0, y: FRACTION_ONE };
  if (degrees === -90 || degrees === 270) return { x: 0, y: -FRACTION_ONE };
  if (Math.abs(degrees) === 180) return { x: -FRACTION_ONE, y: 0 };
  const { 0: cosine, 1: sine } = cosineAndSine((degrees * Math.PI) / 180);
  return { x: cosine * FRACTION_ONE, y: sine * FRACTION_ONE };
}

/** The cosine and the sine, as fractions. */
export function directionOf(angle: number): Point {
  if (!mp.isScaled) return doubleDirection(angle / DEGREE);
  const eighth = 45 * DEGREE_UNITS;
  const turn = (((angle * UNITS) % (8 * eighth)) + 8 * eighth) % (8 * eighth);
  const octant = Math.floor(turn / eighth);
  let rest = octant % 2 === 1 ? turn % eighth : eighth - (turn % eighth);
  let long = FRACTION_UNITS;
  let short = FRACTION_UNITS;
  for (let k = 1; rest > 0 && k <= 26; k++) {
    if (rest < STEP_ANGLES[k]) continue;
    const growth = (short / (1 << k)) | 0;
    rest -= STEP_ANGLES[k];
    short -= long >> k;
    long += growth;
  }
  short = Math.max(short, 0);
  const isSteep = (octant + 1) & 2;
  const x = ((isSteep ? short : long) * (octant >= 2 && octant <= 5 ? -1 : 1)) / UNITS;
  const y = ((isSteep ? long : short) * (octant >= 4 ? -1 : 1)) / UNITS;
  const length = hypotenuse(x, y);
  return { x: fractionOf(x, length), y: fractionOf(y, length) };
}

/** The vector of length one fraction, or `undefined` for the zero vector. */
export function normalize(x: number, y: number): Point | undefined {
  const length = hypotenuse(x, y);
  return length > 0 ? { x: fractionOf(x, length), y: fractionOf(y, length) } : undefined;
}

/** The scalar product with a vector of fractions. */
export function dot(x: number, y: number, fractions: Point): number {
  return timesFraction(x, fractions.x) + timesFraction(y, fractions.y);
}
