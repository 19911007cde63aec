/** `rotated`, `scaled` and their kin. Either the transform or a pair or transform that it applies to may be unknown. */
import { complain, replace } from "../errors.js";
import { IDENTITY, type Matrix, mapPath, Path } from "../geometry/path.js";
import { convexPen, mapPen, Pen } from "../geometry/pen.js";
import {
  addForm,
  Cell,
  copyNumeric,
  enlist,
  finishForm,
  makeProtoDependent,
  type Numeric,
  negate,
  scale,
  settle,
} from "../linear.js";
import { multiply } from "../numbers/arithmetic.js";
import { mapPicture, Picture } from "../picture.js";
import { isNumeric, isPair, release, Tuple, Type, type Value } from "../values.js";
import type { BinaryFunction } from "./binary.js";
import { unitVector } from "./unary.js";

/** Gives the six parts as copies, or nothing if the argument's type is wrong. */
type Recipe = (argument: Value) => Numeric[] | undefined;

const ofNumeric =
  (build: (factor: Numeric) => Numeric[]): Recipe =>
  (argument) =>
    isNumeric(argument) ? build(argument) : undefined;
const ofPair =
  (build: (x: Numeric, y: Numeric) => Numeric[]): Recipe =>
  (argument) =>
    isPair(argument) ? build(argument.parts[0], argument.parts[1]) : undefined;

const RECIPES: Record<string, Recipe> = {
  rotated(degrees: Value): Numeric[] | undefined {
    if (typeof degrees !== "number") return undefined;
    const { x, y } = unitVector(degrees);
    return [0, 0, x, 0 - y, y, x];
  },
  slanted: ofNumeric((slant) => [0, 0, 1, copyNumeric(slant), 0, 1]),
  scaled: ofNumeric((factor) => [0, 0, copyNumeric(factor), 0, 0, copyNumeric(factor)]),
  xscaled: ofNumeric((factor) => [0, 0, copyNumeric(factor), 0, 0, 1]),
  yscaled: ofNumeric((factor) => [0, 0, 1, 0, 0, copyNumeric(factor)]),
  shifted: ofPair((x, y) => [copyNumeric(x), copyNumeric(y), 1, 0, 0, 1]),
  zscaled: ofPair((x, y) => [0, 0, copyNumeric(x), negate(copyNumeric(y)), copyNumeric(y), copyNumeric(x)]),
  transformed: (argument) =>
    argument instanceof Tuple && argument.type === Type.Transform ? argument.parts.map(copyNumeric) : undefined,
};

function makeTransform(recipe: Recipe, argument: Value): Tuple {
  const parts = recipe(argument);
  if (!parts)
    complain(
      "Improper transformation argument",
      `The expression shown above has the wrong type,
so I can't transform anything using it.
Proceed, and I'll omit the transformation.`,
      argument,
    );
  release(argument);
  return new Tuple(Type.Transform, parts ?? [...IDENTITY]);
}

function knownMatrix(transform: Tuple): Matrix {
  if (transform.isKnown) return transform.parts as Matrix;
  return replace(
    transform,
    IDENTITY,
    "Transform components aren't all known",
    `I'm unable to apply a partially specified transformation
except to a fully known pair or transform.
Proceed, and I'll omit the transformation.`,
  );
}

/** own · ownFactor + other · otherFactor + shift, where only the coordinates may be unknown. */
function combineCoordinates(
  own: Numeric,
  ownFactor: number,
  other: Numeric,
  otherFactor: number,
  shift: number,
): Numeric {
  if (typeof own === "number" && typeof other === "number")
    return shift + multiply(own, ownFactor) + multiply(other, otherFactor);
  let sum = ownFactor === 1 ? copyNumeric(own) : scale(copyNumeric(own), ownFactor);
  let constant = shift;
  if (typeof other === "number") constant += multiply(other, otherFactor);
  else if (otherFactor !== 0) {
    if (typeof sum === "number") sum = enlist(new Cell(Type.ProtoDependent, [], sum));
    makeProtoDependent(sum);
    addForm(sum, other, otherFactor);
  }
  if (typeof sum === "number") return sum + constant;
  sum.constant += constant;
  return finishForm(sum);
}

/** The same sum, where only the transform's parts may be unknown. */
function combineFactors(own: number, ownFactor: Numeric, other: number, otherFactor: Numeric, shift: Numeric): Numeric {
  const sum = enlist(new Cell(Type.ProtoDependent, [], 0));
  const addProduct = (weight: number, part: Numeric): void => {
    if (typeof part === "number") sum.constant += multiply(part, weight);
    else if (weight !== 0) addForm(sum, part, weight);
  };
  addProduct(own, ownFactor);
  addProduct(other, otherFactor);
  addProduct(1, shift);
  return finishForm(sum);
}

/** For each part of a pair or transform: the part in the other row of its column. */
const PARTNERS = [1, 0, 4, 5, 2, 3];

function mapTuple(tuple: Tuple, transform: Tuple): Tuple {
  const hasUnknownMap = tuple.isKnown && !transform.isKnown;
  const map = hasUnknownMap ? transform.parts : knownMatrix(transform);
  const combine = (hasUnknownMap ? combineFactors : combineCoordinates) as (...operands: Numeric[]) => Numeric;
  const parts = tuple.parts.slice();
  for (let i = parts.length - 1; i >= 0; i--) {
    const isX = i === 0 || i === 2 || i === 3;
    const own = settle(tuple.parts[i]);
    const other = settle(tuple.parts[PARTNERS[i]]);
    parts[i] = combine(own, map[isX ? 2 : 5], other, map[isX ? 3 : 4], i < 2 ? map[i] : 0);
  }
  release(hasUnknownMap ? transform : tuple);
  return new Tuple(tuple.type, parts);
}

function transformBy(recipe: Recipe): BinaryFunction {
  return (left, right) => {
    if (left instanceof Tuple)
      return left.type === Type.Pair || left.type === Type.Transform
        ? mapTuple(left, makeTransform(recipe, right))
        : undefined;
    if (!(left instanceof Path || left instanceof Pen || left instanceof Picture)) return undefined;
    const matrix = knownMatrix(makeTransform(recipe, right));
    if (left instanceof Path) return mapPath(left, matrix);
    if (left instanceof Picture) return mapPicture(left, matrix);
    return left.isElliptical ? mapPen(left, matrix) : convexPen(mapPen(left, matrix).knots);
  };
}

export function transformFunctions(): Record<string, BinaryFunction> {
  return Object.fromEntries(Object.entries(RECIPES).map(([name, recipe]) => [name, transformBy(recipe)]));
}
