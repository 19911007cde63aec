import {
  compareProducts,
  EPSILON,
  FRACTION_HALF,
  FRACTION_ONE,
  half,
  magnification,
  timesFraction,
} from "../numbers/arithmetic.js";
import { dot, normalize, type Point, squareRoot } from "../numbers/functions.js";
import { Type } from "../values.js";
import { corner, Knot, type Matrix, mapKnot, Path } from "./path.js";

/**
 * A convex polygon, counterclockwise. One knot alone is an ellipse: the image of the unit-diameter circle under the map
 * that takes (0,0) to the knot, (1,0) to its left control point and (0,1) to its right one.
 */
export class Pen {
  readonly type = Type.Pen;

  constructor(readonly knots: readonly Knot[]) {}

  get isElliptical(): boolean {
    return this.knots.length === 1;
  }

  /** Counts round the polygon in either direction. */
  at(index: number): Knot {
    return this.knots.at(index % this.knots.length) as Knot;
  }

  /** The side from vertex `index` to the next. */
  edge(index: number): Point {
    return { x: this.at(index + 1).x - this.at(index).x, y: this.at(index + 1).y - this.at(index).y };
  }

  /** The map of an ellipse. */
  get matrix(): Matrix {
    const { x, y, leftX, leftY, rightX, rightY } = this.knots[0];
    return [x, y, leftX - x, rightX - x, leftY - y, rightY - y];
  }
}

export const circularPen = (diameter: number): Pen => new Pen([new Knot(0, 0, diameter, 0, 0, diameter)]);

/** Positive if `second` points to the left of `first`. */
export const turnSign = (first: Point, second: Point): number => compareProducts(first.x, second.y, first.y, second.x);

export const vectorBetween = (from: Point, to: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });

/** One side of a convex hull, without its last vertex. */
function chain(sorted: Knot[]): Knot[] {
  const kept: Knot[] = [];
  for (const knot of sorted) {
    for (let top = kept.length - 1; top > 0; top--) {
      if (turnSign(vectorBetween(kept[top - 1], kept[top]), vectorBetween(kept[top], knot)) > 0) break;
      kept.pop();
    }
    kept.push(knot);
  }
  return kept.slice(0, -1);
}

/** Starts at the lowest of the leftmost points. */
export function convexPen(knots: readonly Knot[]): Pen {
  const sorted = knots
    .toSorted((first, second) => first.x - second.x || first.y - second.y)
    .filter((knot, i, all) => i === 0 || knot.x !== all[i - 1].x || knot.y !== all[i - 1].y);
  return new Pen(sorted.length === 1 ? [corner(sorted[0])] : [...chain(sorted), ...chain(sorted.toReversed())]);
}

/** A polygon may need `convexPen` afterwards. */
export function mapPen({ knots, isElliptical }: Pen, matrix: Matrix): Pen {
  return new Pen(knots.map((knot) => mapKnot(knot, matrix, isElliptical, isElliptical)));
}

/** The cosine of `eighths` of a turn, given its values at 0° and 45°. */
function eighthCosine(eighths: number, straight: number, diagonal: number): number {
  return [straight, diagonal, 0, -diagonal, -straight, -diagonal, 0, diagonal][eighths % 8];
}

export function outlineOf(pen: Pen): Path {
  if (!pen.isElliptical) return new Path(pen.knots.map(corner), true);
  const { 0: centerX, 1: centerY, 2: xx, 3: xy, 4: yx, 5: yy } = pen.matrix;
  const radius = (eighths: number): number => eighthCosine(eighths, FRACTION_HALF, 94906266 * EPSILON);
  const arm = (eighths: number): number => eighthCosine(eighths, 35596755 * EPSILON, 25170707 * EPSILON);
  const knots = Array.from({ length: 8 }, (_, k) => {
    const position = { x: radius(k), y: radius(k + 6) };
    const tangent = { x: 0 - arm(k + 6), y: arm(k) };
    const x = centerX + dot(xx, xy, position);
    const y = centerY + dot(yx, yy, position);
    const dx = dot(xx, xy, tangent);
    const dy = dot(yx, yy, tangent);
    return new Knot(x, y, x - dx, y - dy, x + dx, y + dy);
  });
  return new Path(knots, true);
}

function ellipseOffset(pen: Pen, direction: Point): Point {
  const { 0: x, 1: y, 2: xx, 3: xy, 4: yx, 5: yy } = pen.matrix;
  const factor = magnification(Math.max(Math.abs(direction.x), Math.abs(direction.y)));
  const large = { x: direction.x * factor, y: direction.y * factor };
  const normal = normalize(dot(0 - yx, xx, large), 0 - dot(yy, 0 - xy, large));
  if (!normal) return { x, y };
  const onCircle = { x: half(normal.x), y: half(normal.y) };
  return { x: x + dot(xx, xy, onCircle), y: y + dot(yx, yy, onCircle) };
}

/** The point of the pen furthest to the right of a direction. */
export function penOffset(pen: Pen, direction: Point): Point {
  if (pen.isElliptical) return ellipseOffset(pen, direction);
  let index = 0;
  while (index < pen.knots.length && turnSign(pen.edge(index), direction) < 0) index++;
  do index++;
  while (index < 2 * pen.knots.length && turnSign(pen.edge(index), direction) > 0);
  return pen.at(index);
}

export function penExtent(pen: Pen): [Point, Point] {
  const { x, y } = pen.knots[0];
  const right = ellipseOffset(pen, { x: 0, y: FRACTION_ONE }).x;
  const top = ellipseOffset(pen, { x: -FRACTION_ONE, y: 0 }).y;
  return [
    { x: 2 * x - right, y: 2 * y - top },
    { x: right, y: top },
  ];
}

/** The factor by which a map changes lengths on average: the root of its determinant. */
export function meanScale(matrix: Matrix): number {
  const largest = Math.max(...matrix.slice(2).map(Math.abs));
  let factor = 1;
  while (factor < 64 && largest * factor < FRACTION_ONE) factor *= 2;
  const { 2: xx, 3: xy, 4: yx, 5: yy } = matrix.map((entry) => entry * factor);
  return squareRoot(Math.abs(timesFraction(xx, yy) - timesFraction(xy, yx))) * (64 / factor);
}
