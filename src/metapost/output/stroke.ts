/** What the output formats share: an elliptical pen as a line width and a map, straight segments, and the date. */
import type { Knot, Path } from "../geometry/path.js";
import type { Pen } from "../geometry/pen.js";
import { EPSILON, roundToInteger } from "../numbers/arithmetic.js";
import { mp } from "../state.js";

const BEND_TOLERANCE = 131 * EPSILON;

/** How much more a pen's other dimension counts when the path hardly extends along one axis. */
export const ASPECT_BOUND = 10 * EPSILON;

export function penSize({ matrix }: Pen): { wide: number; high: number } {
  const [, , xx, xy, yx, yy] = matrix;
  if (xy === 0 && yx === 0) return { wide: Math.abs(xx), high: Math.abs(yy) };
  return { wide: Math.sqrt(xx * xx + xy * xy), high: Math.sqrt(yx * yx + yy * yy) };
}

export function spread(values: number[]): number {
  return (
    values.reduce((most, value) => Math.max(most, value)) - values.reduce((least, value) => Math.min(least, value))
  );
}

/** The line width, and the pen's map divided by it: x, y, xx, xy, yx, yy. */
export function strokeGeometry({ knots }: Path, pen: Pen): { width: number; matrix: number[] } {
  const { wide, high } = penSize(pen);
  const isNarrow = spread([0, ...knots.flatMap((knot) => [knot.x, knot.leftX, knot.rightX])]) <= wide;
  const isFlat = spread([0, ...knots.flatMap((knot) => [knot.y, knot.leftY, knot.rightY])]) <= high;
  const width = high / (isNarrow ? ASPECT_BOUND : 1) >= wide / (isFlat ? ASPECT_BOUND : 1) ? high : wide;
  return { width, matrix: perWidth(pen, width) };
}

export function perWidth({ matrix }: Pen, width: number): number[] {
  return matrix.map((entry, i) => (i < 2 ? entry : width !== 0 ? entry / width : i === 2 || i === 5 ? 1 : entry));
}

export function isStraight(from: Knot, to: Knot): boolean {
  if (from.rightX === from.x && from.rightY === from.y && to.leftX === to.x && to.leftY === to.y) return true;
  const isEven = (start: number, first: number, second: number, end: number): boolean =>
    Math.abs(first - start - (second - first)) <= BEND_TOLERANCE &&
    Math.abs(end - second - (second - first)) <= BEND_TOLERANCE;
  return isEven(from.x, from.rightX, to.leftX, to.x) && isEven(from.y, from.rightY, to.leftY, to.y);
}

export function creationDate(): string {
  const { year, month, day, time } = mp.internals;
  const minutes = roundToInteger(time.value);
  const digits = (value: number): string => `${Math.abs(roundToInteger(value)) % 100}`.padStart(2, "0");
  return `${roundToInteger(year.value)}.${digits(month.value)}.${digits(day.value)}:${digits(Math.trunc(minutes / 60))}${digits(minutes % 60)}`;
}
