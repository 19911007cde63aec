/** The first step to an envelope: cuts a cycle wherever another vertex of a polygonal pen becomes the outermost. */
import {
  compareProducts,
  crossingPoint,
  EPSILON,
  FRACTION_ONE,
  fractionOf,
  half,
  magnification,
  returnPoint,
  timesFraction,
} from "../numbers/arithmetic.js";
import { dot, type Point } from "../numbers/functions.js";
import {
  evaluate,
  type Knot,
  magnify,
  magnitudeOf,
  partAfter,
  partBefore,
  type Quadratic,
  slopesX,
  slopesY,
  split,
} from "./path.js";
import { type Pen, turnSign, vectorBetween } from "./pen.js";

/** A knot of the cycle, with the number of vertices by which the pen's offset moves counterclockwise there. */
export interface Station {
  readonly knot: Knot;
  steps: number;
  /** An end of the open path that the cycle runs along and back. */
  isCap: boolean;
}

/** A segment's derivative. */
interface Hodograph {
  readonly x: Quadratic;
  readonly y: Quadratic;
}

const earlier = ({ x, y }: Hodograph, time: number): Hodograph => ({ x: partBefore(x, time), y: partBefore(y, time) });
const later = ({ x, y }: Hodograph, time: number): Hodograph => ({ x: partAfter(x, time), y: partAfter(y, time) });
const velocityAt = ({ x, y }: Hodograph, time: number): Point => ({ x: evaluate(x, time), y: evaluate(y, time) });

function firstDirection({ x, y }: Hodograph, order: number[]): Point {
  const k = order.find((index) => x[index] !== 0 || y[index] !== 0) as number;
  return { x: x[k], y: y[k] };
}

/** Positive for as long as the direction has not passed that of `edge`. */
function leadOver({ x, y }: Hodograph, edge: Point): Quadratic {
  const isFlat = Math.abs(edge.x) >= Math.abs(edge.y);
  const slope = isFlat ? fractionOf(edge.y, edge.x) : fractionOf(edge.x, edge.y);
  const sign = (isFlat ? edge.x : edge.y) < 0 ? -1 : 1;
  const lead = (k: number): number =>
    sign * (isFlat ? timesFraction(x[k], slope) - y[k] : x[k] - timesFraction(y[k], slope));
  return [Math.max(0, lead(0)), lead(1), lead(2)];
}

/** How many vertices on from `vertex` the offset for `direction` lies. */
function stepsTo(pen: Pen, vertex: number, direction: Point, isCounterclockwise: boolean): number {
  const limit = pen.knots.length;
  let steps = 0;
  if (!isCounterclockwise) {
    while (steps > -limit && turnSign(pen.edge(vertex + steps - 1), direction) < 0) steps--;
    return steps;
  }
  for (let side = 1; side > 0 && steps <= limit; ) {
    side = turnSign(pen.edge(vertex + steps), direction);
    if (side >= 0) steps++;
  }
  return steps;
}

/** 1 if the short way from the segment's first direction to its last is counterclockwise, otherwise -1. */
function senseOfTurn(start: Point, end: Point, chord: Point): number {
  const sense = turnSign(start, end) || Math.sign(turnSign(start, chord) + turnSign(chord, end));
  return sense || ((start.x || start.y) > 0 ? 1 : -1);
}

function turnsTheLongWay({ x, y }: Hodograph, sense: number): boolean {
  const cross = (firstX: number, firstY: number, secondX: number, secondY: number): number =>
    half(timesFraction(firstX, secondY)) - half(timesFraction(secondX, firstY));
  const sum = { x: x[0] + x[2], y: y[0] + y[2] };
  const outer = cross(x[0], y[0], x[2], y[2]) || sense * EPSILON;
  const time = crossingPoint(Math.abs(outer), cross(x[1], y[1], sum.x, sum.y), -Math.abs(outer));
  const oriented: Hodograph = outer > 0 ? { x, y } : { x: [x[2], x[1], x[0]], y: [y[2], y[1], y[0]] };
  return dot(sum.x, sum.y, velocityAt(oriented, time)) < 0;
}

/** The pieces of one segment. The last station is the segment's end. */
class Cutter {
  readonly stations: Station[];

  constructor(
    private readonly pen: Pen,
    from: Station,
    to: Station,
  ) {
    this.stations = [from, to];
  }

  private following(station: Station): Station {
    return this.stations[this.stations.indexOf(station) + 1];
  }

  private cut(from: Station, time: number, steps: number): Station {
    const station = { knot: split(from.knot, this.following(from).knot, time), steps, isCap: false };
    this.stations.splice(this.stations.indexOf(from) + 1, 0, station);
    return station;
  }

  /** Cuts a piece whose offset starts at `vertex` and moves in the sense `rise`, by `net` steps in the end. */
  private sweep(start: Station, firstVertex: number, hodograph: Hodograph, rise: number, net: number): void {
    const { pen } = this;
    const end = this.following(start);
    let from = start;
    let rest = hodograph;
    let owed = net;
    // A cubic turns less than twice round; the limit ends the search on a pen without area.
    for (let vertex = firstVertex; Math.abs(vertex - firstVertex) <= 2 * pen.knots.length; vertex += rise) {
      const lead = leadOver(rest, vectorBetween(pen.at(vertex), pen.at(vertex + rise)));
      const time = Math.min(FRACTION_ONE, crossingPoint(...lead));
      if (time === FRACTION_ONE && owed <= 0) return;
      from = this.cut(from, time, rise);
      rest = later(rest, time);
      if (owed > 0) {
        owed--;
        continue;
      }
      const back = Math.min(FRACTION_ONE, returnPoint(time, lead[1], lead[2]));
      if (back === FRACTION_ONE && this.following(from) !== end) this.following(from).steps -= rise;
      else {
        this.cut(from, back, -rise);
        rest = earlier(rest, back);
      }
    }
  }

  cutAll(vertex: number, hodograph: Hodograph, net: number): void {
    const [from] = this.stations;
    const behind = vectorBetween(this.pen.at(vertex), this.pen.at(vertex - 1));
    const lead = leadOver(hodograph, behind);
    const crossing = crossingPoint(...lead);
    const movesBack = (): boolean =>
      crossing <= FRACTION_ONE && lead[2] >= 0 && dot(-behind.x, -behind.y, velocityAt(hodograph, crossing)) >= 0;
    if (net >= 0 && !movesBack()) return this.sweep(from, vertex, hodograph, 1, net);
    const time = Math.min(FRACTION_ONE, crossing);
    const falling = this.cut(from, time, -1);
    const rest = later(hodograph, time);
    this.sweep(from, vertex, earlier(hodograph, time), 1, 0);
    if (net < 0) return this.sweep(falling, vertex - 1, rest, -1, -1 - net);
    const back = Math.min(FRACTION_ONE, returnPoint(time, lead[1], lead[2]));
    this.sweep(this.cut(falling, back, 1), vertex, later(rest, back), 1, net);
    this.sweep(falling, vertex - 1, earlier(rest, back), -1, 0);
  }
}

function goesNowhere({ x, y, rightX, rightY }: Knot, to: Knot): boolean {
  return x === rightX && y === rightY && x === to.leftX && y === to.leftY && x === to.x && y === to.y;
}

/** Appends the pieces of a segment, merging those without length into their predecessors. */
function appendPieces(cycle: Station[], [from, ...inner]: Station[]): void {
  let last = from;
  cycle.push(from);
  for (const station of inner.slice(0, -1)) {
    if (!goesNowhere(last.knot, station.knot)) cycle.push((last = station));
    else {
      last.steps += station.steps;
      last.knot.setRight(station.knot.rightX, station.knot.rightY);
    }
  }
}

/** Gives the cut cycle, and the pen's vertex on its first segment. */
export function assignOffsets(stations: Station[], pen: Pen): { cycle: Station[]; firstVertex: number } {
  const size = pen.knots.length;
  const cycle: Station[] = [];
  let incoming = vectorBetween(pen.at(-1), pen.at(1));
  if (incoming.x === 0 && incoming.y === 0) incoming = { x: pen.edge(0).y, y: -pen.edge(0).x };
  let outset: Point = { x: 0, y: 0 };
  let vertex = 0;
  stations.forEach((from, i) => {
    const to = stations[(i + 1) % stations.length];
    const x = slopesX(from.knot, to.knot);
    const y = slopesY(from.knot, to.knot);
    const magnitude = Math.max(magnitudeOf(x), magnitudeOf(y));
    const cutter = new Cutter(pen, from, to);
    if (magnitude > 0) {
      const factor = magnification(magnitude);
      const hodograph = { x: magnify(x, factor), y: magnify(y, factor) };
      const start = firstDirection(hodograph, [0, 1, 2]);
      if (i === 0) outset = start;
      from.steps = stepsTo(pen, vertex, start, turnSign(incoming, start) >= 0);
      vertex += from.steps;
      incoming = firstDirection(hodograph, [2, 1, 0]);
      const sense = senseOfTurn(start, incoming, vectorBetween(from.knot, to.knot));
      const net = stepsTo(pen, vertex, incoming, sense > 0) - (turnsTheLongWay(hodograph, sense) ? sense * size : 0);
      cutter.cutAll(vertex, hodograph, net);
      vertex += net;
    }
    appendPieces(cycle, cutter.stations);
  });
  const [first] = cycle;
  const firstVertex = first.steps;
  const backward = (((vertex - firstVertex) % size) + size) % size;
  const turnsLeft = compareProducts(outset.y, incoming.x, outset.x, incoming.y) >= 0;
  first.steps =
    cycle.length === 1 || (backward > 0 && turnsLeft) ? size - (cycle.length === 1 ? 0 : backward) : 0 - backward;
  return { cycle, firstVertex };
}
