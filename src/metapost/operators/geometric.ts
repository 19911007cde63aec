/** The binary operators on paths, pens and strings. */
import type { ByteString } from "../../core/bytes.js";
import { findFont, newText } from "../fonts.js";
import { arcTime } from "../geometry/arc.js";
import { pathBox } from "../geometry/bounds.js";
import { directionTime } from "../geometry/direction.js";
import { envelope } from "../geometry/envelope.js";
import { intersectionTimes } from "../geometry/intersection.js";
import { corner, type Knot, knotAt, Path, subpath } from "../geometry/path.js";
import { outlineOf, Pen, penOffset } from "../geometry/pen.js";
import { roundToInteger } from "../numbers/arithmetic.js";
import { glyphPicture } from "../outlines.js";
import { currentLineStyle, Picture } from "../picture.js";
import { promotePair } from "../syntax/paths.js";
import { isKnownPair, isPair, pair, type Value } from "../values.js";
import { type BinaryFunction, reportUnsuitable } from "./binary.js";

const isPathlike = (value: Value): boolean => value instanceof Path || isPair(value);

function atTime(action: (path: Path, time: number) => Value): BinaryFunction {
  return (left, right) =>
    typeof left === "number" && isPathlike(right) ? action(promotePair(right) as Path, left) : undefined;
}

function withPair(action: (path: Path, first: number, second: number) => Value): BinaryFunction {
  return (left, right) =>
    isKnownPair(left) && isPathlike(right)
      ? action(promotePair(right) as Path, left.parts[0], left.parts[1])
      : undefined;
}

const atKnot = (read: (knot: Knot) => Value): BinaryFunction => atTime((path, time) => read(knotAt(path, time)));

function withPen(action: (pen: Pen, path: Path) => Value): BinaryFunction {
  return (left, right) => (left instanceof Pen && right instanceof Path ? action(left, right) : undefined);
}

function substring(text: ByteString, from: number, to: number): ByteString {
  return from <= to ? text.substring(from, to) : [...text.substring(to, from)].reverse().join("");
}

function boundingPath(pen: Pen, path: Path): Path {
  const { x, y } = pathBox(envelope(path, new Pen(outlineOf(pen).knots), currentLineStyle()));
  const corners = [
    { x: x.min, y: y.min },
    { x: x.max, y: y.min },
    { x: x.max, y: y.max },
    { x: x.min, y: y.max },
  ];
  return new Path(corners.map(corner), true);
}

export const OF_FUNCTIONS: Record<string, BinaryFunction> = {
  substring: (left, right) =>
    isKnownPair(left) && typeof right === "string"
      ? substring(right, roundToInteger(left.parts[0]), roundToInteger(left.parts[1]))
      : undefined,
  subpath: withPair(subpath),
  directiontime: withPair((path, x, y) => directionTime(path, { x, y })),
  point: atKnot((knot) => pair(knot.x, knot.y)),
  precontrol: atKnot((knot) => pair(knot.leftX, knot.leftY)),
  postcontrol: atKnot((knot) => pair(knot.rightX, knot.rightY)),
  arctime: atTime(arcTime),
  penoffset(left: Value, right: Value): Value | undefined {
    if (!isKnownPair(left) || !(right instanceof Pen)) return undefined;
    const { x, y } = penOffset(right, { x: left.parts[0], y: left.parts[1] });
    return pair(x, y);
  },
  envelope: withPen((pen, path) => {
    if (!pen.isElliptical) return envelope(path, pen, currentLineStyle());
    reportUnsuitable("envelope(elliptical pen)of(path)", path, path);
    return path;
  }),
  boundingpath: withPen(boundingPath),
  glyph: (left, right) =>
    (typeof left === "string" || typeof left === "number") && typeof right === "string"
      ? glyphPicture(findFont(right), left)
      : undefined,
};

export function intersect(left: Value, right: Value): Value | undefined {
  if (!isPathlike(left) || !isPathlike(right)) return undefined;
  return pair(...intersectionTimes(promotePair(left) as Path, promotePair(right) as Path));
}

export function inFont(left: Value, right: Value): Value | undefined {
  return typeof left === "string" && typeof right === "string"
    ? new Picture([newText(left, findFont(right))])
    : undefined;
}
