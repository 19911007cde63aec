/** Paths: cubic Bézier segments between knots. A knot does not change once its path is complete. */
import { between, divide, EPSILON, FRACTION_ONE, multiply, remainder } from "../numbers/arithmetic.js";
import type { Point } from "../numbers/functions.js";
import { Type } from "../values.js";

export class Knot {
  constructor(
    public x: number,
    public y: number,
    public leftX: number,
    public leftY: number,
    public rightX: number,
    public rightY: number,
  ) {}

  clone(): Knot {
    return new Knot(this.x, this.y, this.leftX, this.leftY, this.rightX, this.rightY);
  }

  mirror(): Knot {
    return new Knot(this.x, this.y, this.rightX, this.rightY, this.leftX, this.leftY);
  }

  setLeft(x: number, y: number): void {
    this.leftX = x;
    this.leftY = y;
  }

  setRight(x: number, y: number): void {
    this.rightX = x;
    this.rightY = y;
  }
}

export const corner = ({ x, y }: Point): Knot => new Knot(x, y, x, y, x, y);

export class Path {
  readonly type = Type.Path;

  constructor(
    readonly knots: readonly Knot[],
    readonly isCyclic: boolean,
  ) {}

  /** The number of segments. */
  get length(): number {
    return this.knots.length - (this.isCyclic ? 0 : 1);
  }

  /** Counts on round a cycle. */
  at(index: number): Knot {
    return this.knots[index < this.knots.length ? index : index % this.knots.length];
  }

  reversed(): Path {
    const last = this.length;
    return new Path(
      this.knots.map((_, i) => this.at(last - i).mirror()),
      this.isCyclic,
    );
  }
}

/** The three Bernstein coefficients of a quadratic. */
export type Quadratic = readonly [number, number, number];

/** A third of a segment's derivative, in x and in y. */
export const slopesX = (from: Knot, to: Knot): Quadratic => [
  from.rightX - from.x,
  to.leftX - from.rightX,
  to.x - to.leftX,
];
export const slopesY = (from: Knot, to: Knot): Quadratic => [
  from.rightY - from.y,
  to.leftY - from.rightY,
  to.y - to.leftY,
];

export const magnitudeOf = (curve: Quadratic): number =>
  Math.max(Math.abs(curve[0]), Math.abs(curve[1]), Math.abs(curve[2]));
export const magnify = (curve: Quadratic, factor: number): Quadratic => [
  curve[0] * factor,
  curve[1] * factor,
  curve[2] * factor,
];

export function evaluate(curve: Quadratic, time: number): number {
  return between(time, between(time, curve[0], curve[1]), between(time, curve[1], curve[2]));
}

export const partBefore = (curve: Quadratic, time: number): Quadratic => [
  curve[0],
  between(time, curve[0], curve[1]),
  evaluate(curve, time),
];
export const partAfter = (curve: Quadratic, time: number): Quadratic => [
  evaluate(curve, time),
  between(time, curve[1], curve[2]),
  curve[2],
];

/** Gives the knot at `time`, a fraction, and shortens the control arms of both ends to suit it. */
export function split(from: Knot, to: Knot, time: number): Knot {
  const middleX = between(time, from.rightX, to.leftX);
  const middleY = between(time, from.rightY, to.leftY);
  from.setRight(between(time, from.x, from.rightX), between(time, from.y, from.rightY));
  to.setLeft(between(time, to.leftX, to.x), between(time, to.leftY, to.y));
  const leftX = between(time, from.rightX, middleX);
  const leftY = between(time, from.rightY, middleY);
  const rightX = between(time, middleX, to.leftX);
  const rightY = between(time, middleY, to.leftY);
  return new Knot(between(time, leftX, rightX), between(time, leftY, rightY), leftX, leftY, rightX, rightY);
}

function knotWithin(path: Path, time: number): Knot {
  const index = Math.floor(time);
  if (index === time) return path.at(index);
  return split(path.at(index).clone(), path.at(index + 1).clone(), (time - index) * FRACTION_ONE);
}

/** The point at any time, with its control points. An end of a path is its own outer control point. */
export function knotAt(path: Path, time: number): Knot {
  const { length } = path;
  if (path.isCyclic) {
    if (time < 0) return knotWithin(path, length + (-remainder(-time - EPSILON, length) - EPSILON));
    return knotWithin(path, time > length ? remainder(time, length) : time);
  }
  if (time > 0 && time < length) return knotWithin(path, time);
  const end = path.at(time > 0 ? length : 0).clone();
  if (time <= 0 || length === 0) end.setLeft(end.x, end.y);
  if (time >= length || length === 0) end.setRight(end.x, end.y);
  return end;
}

export function subpath(path: Path, from: number, to: number): Path {
  if (from > to) return subpath(path, to, from).reversed();
  const { length } = path;
  const shift = Math.floor(from / length) * length;
  const bring = (time: number): number => (path.isCyclic ? time - shift : Math.min(Math.max(time, 0), length));
  const start = bring(from);
  const end = bring(to);
  if (start === end) return new Path([knotWithin(path, start)], false);
  const first = Math.floor(start);
  const count = Math.ceil(end) - first;
  const knots = Array.from({ length: count + 1 }, (_, i) => path.at(first + i).clone());
  const head = start - first;
  let tail = end - Math.ceil(end);
  if (head > 0) {
    knots[0] = split(knots[0], knots[1], head * FRACTION_ONE);
    if (count === 1) tail = divide(tail, 1 - head);
  }
  if (tail < 0) knots[count] = split(knots[count - 1], knots[count], (tail + 1) * FRACTION_ONE);
  return new Path(knots, false);
}

/** In the order of a transform's parts: x, y, xx, xy, yx, yy. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [0, 0, 1, 0, 0, 1];
export const linearPart = (matrix: Matrix): Matrix => [0, 0, matrix[2], matrix[3], matrix[4], matrix[5]];

export const mapX = (matrix: Matrix, x: number, y: number): number =>
  multiply(x, matrix[2]) + multiply(y, matrix[3]) + matrix[0];
export const mapY = (matrix: Matrix, x: number, y: number): number =>
  multiply(x, matrix[4]) + multiply(y, matrix[5]) + matrix[1];

export function mapKnot(knot: Knot, matrix: Matrix, mapsLeft: boolean, mapsRight: boolean): Knot {
  const { x, y, leftX, leftY, rightX, rightY } = knot;
  const image = new Knot(mapX(matrix, x, y), mapY(matrix, x, y), leftX, leftY, rightX, rightY);
  if (mapsLeft) image.setLeft(mapX(matrix, leftX, leftY), mapY(matrix, leftX, leftY));
  if (mapsRight) image.setRight(mapX(matrix, rightX, rightY), mapY(matrix, rightX, rightY));
  return image;
}

/** The unused control points at the ends stay where they are, as mplib shows them. */
export function mapPath({ knots, isCyclic, length }: Path, matrix: Matrix): Path {
  return new Path(
    knots.map((knot, i) => mapKnot(knot, matrix, isCyclic || i > 0, i < length)),
    isCyclic,
  );
}
