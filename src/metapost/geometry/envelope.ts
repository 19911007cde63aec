/** The outline of what a polygonal pen covers on the right of a path. */
import {
  EPSILON,
  FRACTION_HALF,
  fractionOf,
  half,
  magnification,
  multiply,
  timesFraction,
} from "../numbers/arithmetic.js";
import { dot, normalize, type Point } from "../numbers/functions.js";
import { mp } from "../state.js";
import { assignOffsets, type Station } from "./offsets.js";
import { corner, type Knot, Path } from "./path.js";
import { convexPen, type Pen, vectorBetween } from "./pen.js";

/** The first three are the values of `linejoin`. */
const enum Join {
  Miter,
  Round,
  Bevel,
  Square,
}

export interface LineStyle {
  readonly join: number;
  readonly cap: number;
  readonly miterLimit: number;
}

const CAP_JOINS = [Join.Bevel, Join.Round, Join.Square];

/** An open path becomes the cycle that runs along it and back. */
function stationsOf(path: Path): Station[] {
  const { length, isCyclic } = path;
  const knots = path.knots.map((knot) => knot.clone());
  if (!isCyclic) {
    const first = knots[0];
    const last = knots[length];
    first.setLeft(first.rightX, first.rightY);
    last.setRight(last.leftX, last.leftY);
    if (length === 0) knots[0] = corner(first);
    for (let i = length - 1; i > 0; i--) knots.push(knots[i].mirror());
  }
  return knots.map((knot, i) => ({ knot, steps: 0, isCap: !isCyclic && (i === 0 || i === length) }));
}

const isZero = ({ x, y }: Point): boolean => x === 0 && y === 0;
const shifted = (point: Point, offset: Point): Point => ({ x: point.x + offset.x, y: point.y + offset.y });

function moved(start: Point, distance: number, direction: Point): Point {
  return { x: start.x + timesFraction(distance, direction.x), y: start.y + timesFraction(distance, direction.y) };
}

/** A corner of the outline: where the incoming side ends and the outgoing one starts, with their directions. */
interface Gap {
  readonly from: Point;
  readonly to: Point;
  readonly incoming: Point;
  readonly outgoing: Point;
}

function miterPoints({ from, to, incoming, outgoing }: Gap, limit: number): Point[] {
  const reach = timesFraction(limit, half(dot(incoming.x, incoming.y, outgoing)) + FRACTION_HALF);
  if (reach < 1 && multiply(limit, reach) < 1) return [];
  const normal = { x: outgoing.y, y: -outgoing.x };
  const determinant = dot(incoming.x, incoming.y, normal);
  if (Math.abs(determinant) < (mp.isScaled ? 26844 * EPSILON : 0.4096)) return [];
  return [moved(from, fractionOf(dot(to.x - from.x, to.y - from.y, normal), determinant), incoming)];
}

/** `vertices` are those of the pen from the old offset to the new one. */
function squarePoints({ from, to, incoming, outgoing }: Gap, vertices: Point[]): Point[] {
  const chord = vectorBetween(vertices[0], vertices[vertices.length - 1]);
  if (isZero(chord)) return [];
  const factor = magnification(Math.max(Math.abs(chord.x), Math.abs(chord.y)));
  const normal = { x: chord.y * factor, y: -chord.x * factor };
  const height = Math.max(
    0,
    ...vertices.slice(1, -1).map(({ x, y }) => dot(x - vertices[0].x, y - vertices[0].y, normal)),
  );
  if ([incoming, outgoing].some(({ x, y }) => dot(x, y, normal) === 0)) return [];
  const extend = (start: Point, direction: Point): Point =>
    moved(start, fractionOf(height, dot(direction.x, direction.y, normal)), direction);
  return [extend(from, incoming), extend(to, outgoing)];
}

class Outliner {
  private readonly cycle: Station[];
  private readonly firstVertex: number;

  constructor(
    path: Path,
    private readonly pen: Pen,
    private readonly style: LineStyle,
  ) {
    ({ cycle: this.cycle, firstVertex: this.firstVertex } = assignOffsets(stationsOf(path), pen));
  }

  private knot(index: number): Knot {
    return this.cycle[index % this.cycle.length].knot;
  }

  private directions(index: number): [Point, Point] | undefined {
    const previous = this.knot(index - 1);
    const knot = this.knot(index);
    const next = this.knot(index + 1);
    const behind = [{ x: knot.leftX, y: knot.leftY }, { x: previous.rightX, y: previous.rightY }, previous];
    const ahead = [{ x: knot.rightX, y: knot.rightY }, { x: next.leftX, y: next.leftY }, next];
    const arriving = behind.map((point) => vectorBetween(point, knot)).find((vector) => !isZero(vector));
    const leaving = ahead.map((point) => vectorBetween(knot, point)).find((vector) => !isZero(vector));
    const incoming = arriving && normalize(arriving.x, arriving.y);
    return incoming && [incoming, (leaving && normalize(leaving.x, leaving.y)) ?? { x: 0, y: 0 }];
  }

  /** The points that follow a knot's old offset, up to its new one. */
  private joinPoints(index: number, vertex: number): Point[] {
    const { pen, style } = this;
    const { knot, steps, isCap } = this.cycle[index % this.cycle.length];
    if (steps === 0) return [];
    const vertices = Array.from({ length: Math.abs(steps) + 1 }, (_, i) => pen.at(vertex + Math.sign(steps) * i));
    const points = vertices.map((offset) => shifted(knot, offset));
    const join = steps < 0 ? Join.Bevel : isCap ? CAP_JOINS[style.cap] : style.join;
    if (join === Join.Round) return points.slice(1);
    const to = points[points.length - 1];
    const directions = join === Join.Bevel ? undefined : this.directions(index);
    if (!directions) return [to];
    const gap = { from: points[0], to, incoming: directions[0], outgoing: directions[1] };
    return [...(join === Join.Miter ? miterPoints(gap, style.miterLimit) : squarePoints(gap, vertices)), to];
  }

  outline(): Path {
    const { cycle, pen } = this;
    let vertex = this.firstVertex;
    const corners = cycle.map((_, i) => {
      const { knot, steps } = cycle[(i + 1) % cycle.length];
      const before = pen.at(vertex);
      const knots = [shifted(knot, before), ...this.joinPoints(i + 1, vertex)].map(corner);
      vertex += steps;
      const after = pen.at(i + 1 === cycle.length ? this.firstVertex : vertex);
      knots[0].setLeft(knot.leftX + before.x, knot.leftY + before.y);
      knots[knots.length - 1].setRight(knot.rightX + after.x, knot.rightY + after.y);
      return knots;
    });
    return new Path([corners.slice(-1), corners.slice(0, -1)].flat(2), true);
  }
}

export function envelope(path: Path, pen: Pen, style: LineStyle): Path {
  // A picture that was flattened leaves its pens with coinciding vertices.
  const isDegenerate = pen.knots.some((_, i) => isZero(pen.edge(i)));
  const polygon = isDegenerate ? convexPen(pen.knots) : pen;
  if (polygon.isElliptical)
    return new Path(
      stationsOf(path).map(({ knot }) => knot),
      true,
    );
  return new Outliner(path, polygon, style).outline();
}
