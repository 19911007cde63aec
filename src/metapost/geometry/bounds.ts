import {
  between,
  crossingPoint,
  FRACTION_ONE,
  largest,
  magnification,
  returnPoint,
  timesFraction,
} from "../numbers/arithmetic.js";
import { dot, normalize, type Point } from "../numbers/functions.js";
import { evaluate, type Knot, magnify, magnitudeOf, type Path, type Quadratic } from "./path.js";
import { type Pen, penExtent, penOffset } from "./pen.js";

/** Empty when `min` exceeds `max`. */
export class Range {
  constructor(
    public min = largest(),
    public max = -largest(),
  ) {}

  include(low: number, high = low): void {
    if (low < this.min) this.min = low;
    if (high > this.max) this.max = high;
  }

  /** `start` is inside already. */
  includeCubic(start: number, first: number, second: number, end: number): void {
    this.include(end);
    if (Math.min(first, second) >= this.min && Math.max(first, second) <= this.max) return;
    const steps: Quadratic = [first - start, second - first, end - second];
    const sign = (steps[0] || steps[1] || steps[2]) < 0 ? -1 : 1;
    const slopes = magnify(steps, sign * magnification(magnitudeOf(steps)));
    const at = (time: number): number =>
      evaluate([between(time, start, first), between(time, first, second), between(time, second, end)], time);
    const peak = crossingPoint(slopes[0], slopes[1], slopes[2]);
    if (peak >= FRACTION_ONE) return;
    this.include(at(peak));
    const trough = returnPoint(peak, slopes[1], slopes[2]);
    if (trough < FRACTION_ONE) this.include(at(between(peak, trough, FRACTION_ONE)));
  }
}

export class Box {
  constructor(
    readonly x = new Range(),
    readonly y = new Range(),
  ) {}

  clone(): Box {
    return new Box(new Range(this.x.min, this.x.max), new Range(this.y.min, this.y.max));
  }

  includePoint({ x, y }: Point): void {
    this.x.include(x);
    this.y.include(y);
  }

  include({ x, y }: Box): void {
    this.x.include(x.min, x.max);
    this.y.include(y.min, y.max);
  }

  widen({ x, y }: Box): Box {
    return new Box(
      new Range(this.x.min + x.min, this.x.max + x.max),
      new Range(this.y.min + y.min, this.y.max + y.max),
    );
  }

  intersect(other: Box): Box {
    const common = (first: Range, second: Range): Range =>
      new Range(Math.max(first.min, second.min), Math.min(first.max, second.max));
    return new Box(common(this.x, other.x), common(this.y, other.y));
  }
}

export function pathBox(path: Path): Box {
  const box = new Box();
  box.includePoint(path.knots[0]);
  for (let i = 0; i < path.length; i++) {
    const from = path.knots[i];
    const to = path.at(i + 1);
    box.x.includeCubic(from.x, from.rightX, to.leftX, to.x);
    box.y.includeCubic(from.y, from.rightY, to.leftY, to.y);
  }
  return box;
}

const penBoxes = new WeakMap<Pen, Box>();

/** Not to be changed: most strokes share their pen, and so its box. */
export function penBox(pen: Pen): Box {
  let box = penBoxes.get(pen);
  if (box) return box;
  penBoxes.set(pen, (box = new Box()));
  for (const point of pen.isElliptical ? penExtent(pen) : pen.knots) box.includePoint(point);
  return box;
}

/** Like MetaPost, this takes the direction of a square cap from the end's whole chord. */
export function includeSquareCap(box: Box, end: Knot, neighbour: Knot, pen: Pen): void {
  const outward = normalize(end.x - neighbour.x, end.y - neighbour.y);
  if (!outward) return;
  const tip = penOffset(pen, { x: 0 - outward.y, y: outward.x });
  for (const direction of [outward, { x: 0 - outward.x, y: 0 - outward.y }]) {
    const side = penOffset(pen, direction);
    const distance = dot(tip.x - side.x, tip.y - side.y, direction);
    box.x.include(end.x + side.x + timesFraction(distance, direction.x));
    box.y.include(end.y + side.y + timesFraction(distance, direction.y));
  }
}
