/** Operators with one operand. */
import type { ByteString } from "../../core/bytes.js";
import { describeValue } from "../display.js";
import { checkOverflow, complain } from "../errors.js";
import { findFont, fontSize } from "../fonts.js";
import { arcLength } from "../geometry/arc.js";
import { type Box, pathBox, penBox } from "../geometry/bounds.js";
import { turningNumber } from "../geometry/direction.js";
import { Path } from "../geometry/path.js";
import { convexPen, outlineOf, Pen } from "../geometry/pen.js";
import { negate } from "../linear.js";
import {
  DEGREE,
  formatNumber,
  remainder,
  roundFraction,
  roundToInteger,
  toUnits,
  UNITS,
} from "../numbers/arithmetic.js";
import {
  angleOf,
  directionOf,
  exponential,
  hypotenuse,
  logarithm,
  type Point,
  squareRoot,
} from "../numbers/functions.js";
import { componentsOf, Picture, pictureBox } from "../picture.js";
import { trace } from "../printing.js";
import { mp } from "../state.js";
import { closeReader, readLineFrom } from "../statements/files.js";
import { promotePair } from "../syntax/paths.js";
import {
  copy,
  isKnownPair,
  isLive,
  isNumeric,
  isPair,
  isVector,
  pair,
  release,
  resolve,
  Tuple,
  Type,
  typeName,
  typeOf,
  Unknown,
  type Value,
} from "../values.js";

/** Uses up its operand, unless it gives `undefined` because the type does not suit it. */
export type UnaryFunction = (operand: Value) => Value | undefined;

export interface Unary {
  readonly name: ByteString;
  readonly unary: UnaryFunction;
}

export function describeOperand(value: Value): string {
  if (typeOf(value) > Type.Known) return "(unknown numeric)";
  return `(${isLive(value) && value.type !== Type.Transform ? "unknown " : ""}${typeName(value)})`;
}

export function applyUnary(operator: Unary, operand: Value): Value {
  if (mp.internals.tracingcommands.value > 2) trace(`{${operator.name}(${describeValue(operand, 0)})}`);
  const result = operator.unary(operand);
  if (result === undefined)
    complain(
      `Not implemented: ${operator.name}${describeOperand(operand)}`,
      `I'm afraid I don't know how to apply that operation to that
particular type. Continue, and I'll simply return the
argument (shown above) as the result of the operation.`,
      operand,
    );
  if (mp.hasOverflowed) checkOverflow();
  return resolve(result ?? operand);
}

const onNumber =
  (action: (operand: number) => Value): UnaryFunction =>
  (operand) =>
    typeof operand === "number" ? action(operand) : undefined;
const onString =
  (action: (operand: ByteString) => Value): UnaryFunction =>
  (operand) =>
    typeof operand === "string" ? action(operand) : undefined;

function onPath(action: (operand: Path) => Value): UnaryFunction {
  return (operand) => {
    const path = promotePair(operand);
    return path instanceof Path ? action(path) : undefined;
  };
}

export function predicate(holds: (operand: Value) => boolean): UnaryFunction {
  return (operand) => {
    const result = holds(operand);
    release(operand);
    return result;
  };
}

export function hasType(type: Type): UnaryFunction {
  if (type === Type.Known) return predicate(isNumeric);
  return predicate((operand) => (operand instanceof Unknown ? operand.wanted : typeOf(operand)) === type);
}

const isKnown = (value: Value): boolean => !isLive(value) && !(value instanceof Unknown);

export function minus(operand: Value): Value | undefined {
  if (!isVector(operand)) return undefined;
  if (typeof operand === "number") return 0 - operand;
  const twin = copy(operand) as typeof operand;
  const result = twin instanceof Tuple ? new Tuple(twin.type, twin.parts.map(negate)) : negate(twin);
  release(operand);
  return result;
}

/** The cosine and sine of an angle in degrees. */
export function unitVector(degrees: number): Point {
  const { x, y } = directionOf(remainder(degrees, 360) * DEGREE);
  return { x: roundFraction(x), y: roundFraction(y) };
}

function degreesOf(x: number, y: number): number {
  const degrees = angleOf(x, y) / DEGREE;
  return mp.isScaled ? (Math.sign(degrees) * toUnits(Math.abs(degrees)) + 0) / UNITS : degrees;
}

function lengthOf(operand: Value): number | undefined {
  if (typeof operand === "number") return Math.abs(operand);
  if (typeof operand === "string" || operand instanceof Path) return operand.length;
  if (operand instanceof Picture) return componentsOf(operand).length;
  return isKnownPair(operand) ? hypotenuse(operand.parts[0], operand.parts[1]) : undefined;
}

function parseDigits(text: ByteString, base: number): number {
  const digits = Array.from(text, (digit) => Number.parseInt(digit, base));
  const value = digits.reduce((sum, digit) => (sum < 32768 / base ? sum * base + (digit || 0) : 32767), 0);
  if (digits.some(Number.isNaN)) {
    const range = base === 8 ? "in the range 0..7" : "hex digits";
    complain("String contains illegal digits", `I zeroed out characters that weren't ${range}.`, text);
  }
  if (value > 4095 && mp.internals.warningcheck.value > 0)
    complain(
      `Number too large (${value})`,
      "I have trouble with numbers greater than 4095; watch out.\n(Set warningcheck:=0 to suppress this message.)",
    );
  return value;
}

function boxOf(operand: Value): Box | undefined {
  if (operand instanceof Picture) return pictureBox(operand);
  return operand instanceof Path ? pathBox(operand) : operand instanceof Pen ? penBox(operand) : undefined;
}

function cornerAt(across: "min" | "max", up: "min" | "max"): UnaryFunction {
  return (operand) => {
    const box = boxOf(operand);
    return box && (box.x.min > box.x.max ? pair(0, 0) : pair(box.x[across], box.y[up]));
  };
}

export const characterCode = (value: number): number => roundToInteger(value) & 0xff;

export const UNARY_FUNCTIONS: Record<string, UnaryFunction> = {
  not: (operand) => (typeof operand === "boolean" ? !operand : undefined),
  known: predicate(isKnown),
  unknown: predicate((operand) => !isKnown(operand)),
  sqrt: onNumber(squareRoot),
  mexp: onNumber(exponential),
  mlog: onNumber(logarithm),
  sind: onNumber((degrees) => unitVector(degrees).y),
  cosd: onNumber((degrees) => unitVector(degrees).x),
  floor: onNumber(Math.floor),
  uniformdeviate: onNumber((bound) => mp.random.uniform(bound)),
  odd: onNumber((value) => roundToInteger(value) % 2 !== 0),
  charexists: onNumber((code) => mp.shippedCodes.has(characterCode(code))),
  char: onNumber((code) => String.fromCharCode(characterCode(code))),
  decimal: onNumber(formatNumber),
  angle: (operand) => (isKnownPair(operand) ? degreesOf(operand.parts[0], operand.parts[1]) : undefined),
  length: lengthOf,
  ASCII: onString((text) => (text === "" ? -1 : text.charCodeAt(0))),
  oct: onString((text) => parseDigits(text, 8)),
  hex: onString((text) => parseDigits(text, 16)),
  fontsize: onString((name) => fontSize(findFont(name))),
  readfrom: onString((name) => readLineFrom(name)),
  closefrom: onString((name) => closeReader(name)),
  turningnumber(operand: Value): Value | undefined {
    if (!isPair(operand)) return operand instanceof Path ? turningNumber(operand) : undefined;
    release(operand);
    return 0;
  },
  arclength: onPath(arcLength),
  reverse: onPath((path) => path.reversed()),
  makepen: onPath((path) => convexPen(path.knots)),
  makepath: (operand) => (operand instanceof Pen ? outlineOf(operand) : undefined),
  llcorner: cornerAt("min", "min"),
  lrcorner: cornerAt("max", "min"),
  ulcorner: cornerAt("min", "max"),
  urcorner: cornerAt("max", "max"),
};
