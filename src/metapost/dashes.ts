/** Dash patterns, which are made of pictures by projecting their strokes on the x axis. */
import { complain } from "./errors.js";
import type { Matrix, Path } from "./geometry/path.js";
import { compareProducts, multiply, remainder } from "./numbers/arithmetic.js";
import type { Picture, Shape } from "./picture.js";

interface Dash {
  readonly start: number;
  readonly stop: number;
}

export interface DashPattern {
  readonly dashes: readonly Dash[];
  readonly period: number;
}

/** PostScript's form of a pattern: lengths that are on and off in turn, and where in them a line starts. */
export interface DashArray {
  readonly lengths: number[];
  readonly offset: number;
}

const RETRACING = "every path in p should be monotone\nin x and there must be no overlapping.  This failed";

function refuse(demand: string): undefined {
  complain(
    "Picture is too complicated to use as a dash pattern",
    `When you say \`dashed p', ${demand}\nso I'll just make it a solid line instead.`,
  );
  return undefined;
}

function phaseOf({ dashes, period }: DashPattern): number {
  const phase = period === 0 ? 0 : 0 - remainder(dashes[0].start, period);
  return phase < 0 ? phase + period : phase;
}

export function dashArray(pattern: DashPattern, scale: number): DashArray {
  const { dashes, period } = pattern;
  const lengths = dashes.flatMap(({ start, stop }, i) => [
    stop - start,
    (dashes[i + 1]?.start ?? dashes[0].start + period) - stop,
  ]);
  return { lengths: lengths.map((length) => multiply(length, scale)), offset: multiply(phaseOf(pattern), scale) };
}

const isMonotone = (...values: number[]): boolean =>
  values.every((value, i) => i === 0 || values[i - 1] <= value) ||
  values.every((value, i) => i === 0 || values[i - 1] >= value);

function retraces(path: Path): boolean {
  if (path.isCyclic && path.length > 1) return true;
  return path.knots.slice(1).some(({ leftX, x: end }, i) => {
    const { x: start, rightX } = path.knots[i];
    const wiggles = compareProducts(leftX - rightX, leftX - rightX, rightX - start, end - leftX) > 0;
    return (wiggles && !isMonotone(start, rightX, leftX, end)) || !isMonotone(path.knots[0].x, start, end);
  });
}

/** The parts of a dash that are left when it is itself dashed. */
function subdivide(dash: Dash, inner: Shape["dash"]): Dash[] {
  const pattern = inner?.picture.dashes;
  if (!inner || !pattern) return [dash];
  const period = multiply(inner.scale, pattern.period);
  if (period <= 0) return [dash];
  const parts: Dash[] = [];
  const origin =
    dash.start - (multiply(inner.scale, pattern.dashes[0].start) + multiply(inner.scale, phaseOf(pattern)));
  for (let shift = origin; ; shift += period)
    for (const piece of pattern.dashes) {
      const start = multiply(inner.scale, piece.start) + shift;
      const stop = multiply(inner.scale, piece.stop) + shift;
      if (start > dash.stop) return parts;
      if (stop >= dash.start) parts.push({ start: Math.max(start, dash.start), stop: Math.min(stop, dash.stop) });
    }
}

export function dashPatternOf(picture: Picture): DashPattern | undefined {
  const strokes: (Dash & { shape: Shape })[] = [];
  const first = picture.at(0) as Shape;
  for (const shape of picture.items) {
    if (shape.kind !== "outline")
      return refuse("picture p should not contain any\ntext, filled regions, or clipping paths.  This time it did");
    if ([0, 1, 2, 3].some((i) => (shape.color.components[i] ?? 0) !== (first.color.components[i] ?? 0)))
      return refuse("everything in picture p should\nbe the same color.  I can't handle your color changes");
    const ends = [shape.path.at(0).x, shape.path.at(shape.path.length).x];
    const stroke = { start: Math.min(...ends), stop: Math.max(...ends), shape };
    const position = strokes.findLastIndex(({ start }) => start < stroke.stop);
    if (retraces(shape.path) || (position >= 0 && strokes[position].stop > stroke.start)) return refuse(RETRACING);
    strokes.splice(position + 1, 0, stroke);
  }
  const dashes = strokes.flatMap((stroke) => subdivide(stroke, stroke.shape.dash));
  if (dashes.length === 0) return undefined;
  const last = dashes[dashes.length - 1];
  const width = last.stop - dashes[0].start;
  const height = Math.abs(first.path.knots[0].y);
  if (height > width || dashes.length === 1) return { dashes, period: Math.max(height, width) };
  // The last dash runs on into the first of the next period.
  return { dashes: [...dashes.slice(1, -1), { start: last.start, stop: dashes[0].stop + width }], period: width };
}

export function mapDashes({ dashes, period }: DashPattern, [x, y, xx, xy, yx, yy]: Matrix): DashPattern | undefined {
  if (xy !== 0 || yx !== 0 || y !== 0 || Math.abs(xx) !== Math.abs(yy)) return undefined;
  const ordered = xx < 0 ? dashes.map(({ start, stop }) => ({ start: stop, stop: start })).reverse() : dashes;
  return {
    dashes: ordered.map(({ start, stop }) => ({ start: multiply(start, xx) + x, stop: multiply(stop, xx) + x })),
    period: multiply(period, Math.abs(yy)),
  };
}
