/** Operators with two operands: how they are applied, arithmetic and comparisons. */
import type { ByteString } from "../../core/bytes.js";
import { describeValue } from "../display.js";
import { checkOverflow, complain } from "../errors.js";
import { add, copyNumeric, type Numeric, scale, settle, shrink, subtract } from "../linear.js";
import { formatNumber, fractionOf } from "../numbers/arithmetic.js";
import { trace } from "../printing.js";
import { mp } from "../state.js";
import {
  copy,
  hasIndependentPart,
  isKnownTuple,
  isLive,
  isNumeric,
  isVector,
  release,
  resolve,
  Tuple,
  Type,
  typeName,
  Unknown,
  type Value,
} from "../values.js";
import { takePart } from "./parts.js";
import { describeOperand, minus, type Unary } from "./unary.js";

/** Uses up its operands, unless it gives `undefined` because their types do not suit it. Neither is independent. */
export type BinaryFunction = (left: Value, right: Value) => Value | undefined;

export interface Binary {
  readonly name: ByteString;
  readonly binary: BinaryFunction;
  /** Whether it is written before both operands, with `of` between them. */
  readonly isPrefix?: boolean;
}

export function reportUnsuitable(operation: string, ...operands: Value[]): void {
  complain(
    `Not implemented: ${operation}`,
    `I'm afraid I don't know how to apply that operation to that
combination of types. Continue, and I'll return the second
argument (see above) as the result of the operation.`,
    ...operands,
  );
}

function operate({ name, binary, isPrefix }: Binary, left: Value, right: Value): Value {
  const result = binary(left, right);
  if (result !== undefined) return result;
  const first = describeOperand(left);
  const second = describeOperand(right);
  reportUnsuitable(isPrefix ? `${name}${first}of${second}` : `${first}${name}${second}`, left, right);
  release(left);
  return right;
}

export function applyBinary(operator: Binary, left: Value, right: Value): Value {
  if (isLive(left) || isLive(right) || left instanceof Unknown || mp.internals.tracingcommands.value > 2)
    return applyToUnknowns(operator, left, right);
  const result = operate(operator, left, right);
  if (mp.hasOverflowed) checkOverflow();
  return result;
}

function applyToUnknowns(operator: Binary, first: Value, second: Value): Value {
  const left = resolve(first);
  const right = resolve(second);
  if (mp.internals.tracingcommands.value > 2)
    trace(`{(${describeValue(left, 0)})${operator.name}(${describeValue(right, 0)})}`);
  // The operation works on dependent copies, which inherit the independence afterwards.
  const keepsLeft = hasIndependentPart(left);
  const keepsRight = hasIndependentPart(right);
  const result = operate(operator, keepsLeft ? copy(left) : left, keepsRight ? copy(right) : right);
  if (mp.hasOverflowed) checkOverflow();
  if (keepsLeft) release(left);
  if (keepsRight) release(right);
  return resolve(result);
}

function mapParts(vector: Numeric | Tuple, change: (part: Numeric) => Numeric): Value {
  return vector instanceof Tuple
    ? new Tuple(
        vector.type,
        vector.parts.map((part) => change(settle(part))),
      )
    : change(vector);
}

function partwise(combine: (left: Numeric, right: Numeric) => Numeric): BinaryFunction {
  return (left, right) => {
    if (isNumeric(left) && isNumeric(right)) return combine(left, right);
    if (!(left instanceof Tuple && right instanceof Tuple) || left.type !== right.type || !isVector(left))
      return undefined;
    return new Tuple(
      left.type,
      left.parts.map((part, i) => combine(settle(part), settle(right.parts[i]))),
    );
  };
}

function times(left: Value, right: Value): Value | undefined {
  if (!isVector(left) || !isVector(right)) return undefined;
  if (typeof left === "number")
    return right instanceof Tuple ? mapParts(right, (part) => scale(part, left)) : scale(right, left);
  if (typeof right === "number") return times(right, left);
  const tuple = left instanceof Tuple ? left : right;
  const factor = left instanceof Tuple ? right : left;
  if (!isKnownTuple(tuple) || !isNumeric(factor)) return undefined;
  const product = mapParts(tuple, (part) => scale(copyNumeric(factor), part as number));
  release(factor);
  return product;
}

/** A proper fraction such as `1/3` keeps more digits as a factor than it has as a number. */
export function multiplyByRatio(numerator: number, denominator: number, vector: Numeric | Tuple): Value {
  if (mp.internals.tracingcommands.value > 2)
    trace(`{(${formatNumber(numerator)}/${formatNumber(denominator)})*(${describeValue(vector, 0)})}`);
  const fraction = fractionOf(numerator, denominator);
  const operand = hasIndependentPart(vector) ? (copy(vector) as Numeric | Tuple) : vector;
  const product = mapParts(operand, (part) => scale(part, fraction, true));
  if (operand !== vector) release(vector);
  return product;
}

export function over(left: Value, right: Value): Value | undefined {
  if (typeof right !== "number" || !isVector(left)) return undefined;
  if (right !== 0) return mapParts(left, (part) => shrink(part, right));
  complain(
    "Division by zero",
    "You're trying to divide the quantity shown above the error\nmessage by zero. I'm going to divide it by one instead.",
    left,
  );
  return left;
}

export const PLUS: Binary & Unary = {
  name: "+",
  binary: partwise(add),
  unary: (operand) => (isVector(operand) ? operand : undefined),
};
export const MINUS: Binary & Unary = { name: "-", binary: partwise(subtract), unary: minus };
export const TIMES: Binary = { name: "*", binary: times };

/** The first difference between two tuples that is not known to be zero. */
function tupleDifference(left: Tuple, right: Tuple): Value {
  const differences = new Tuple(
    left.type,
    left.parts.map((part, i) => subtract(settle(part), settle(right.parts[i]))),
  );
  return takePart(
    differences,
    Math.max(
      0,
      differences.parts.findIndex((part) => part !== 0),
    ),
  );
}

/** A value with the sign of `left` − `right`, which may be unknown. */
function difference(left: Value, right: Value): Value | undefined {
  if (isNumeric(left) && isNumeric(right)) return subtract(left, right);
  if (typeName(left) !== typeName(right)) return undefined;
  if (typeof left !== "object") return left === right ? 0 : left < (right as typeof left) ? -1 : 1;
  if (left instanceof Tuple) return tupleDifference(left, right as Tuple);
  if (left instanceof Unknown && left.wanted <= Type.String) return left === right ? 0 : right;
  return undefined;
}

export function comparison(holds: (sign: number) => boolean): BinaryFunction {
  return (left, right) => {
    if (typeof left === "number" && typeof right === "number") return holds(left - right);
    const sign = difference(left, right);
    mp.hasOverflowed = false;
    if (sign === undefined) return undefined;
    if (typeof sign === "number") return holds(sign);
    const message = "Unknown relation will be considered false";
    if (sign instanceof Unknown) complain(message, "The quantities shown above have not been equated.", left, right);
    else
      complain(
        message,
        "Oh dear. I can't decide if the expression above is positive,\nnegative, or zero. So this comparison test won't be `true'.",
        sign,
      );
    release(sign);
    return false;
  };
}
