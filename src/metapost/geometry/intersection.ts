/** Where two paths meet, by halving a segment of each for as long as their bounding boxes overlap. */
import { EPSILON, toUnits, truncate, UNITS } from "../numbers/arithmetic.js";
import { bisect } from "./arc.js";
import { type Knot, type Path, type Quadratic, slopesX, slopesY } from "./path.js";

const LEVELS = 19;
const PATIENCE = 5000;

/** One coordinate of a piece of a segment, relative to its start. Each halving doubles the scale. */
class Piece {
  readonly min: number;
  readonly max: number;
  readonly total: number;
  private parts: [Piece, Piece] | undefined = undefined;

  constructor(private readonly steps: Quadratic) {
    const second = steps[0] + steps[1];
    this.total = second + steps[2];
    this.min = toUnits(Math.min(0, steps[0], second, this.total));
    this.max = toUnits(Math.max(0, steps[0], second, this.total));
  }

  get halves(): [Piece, Piece] {
    if (!this.parts) {
      const [early, late] = bisect(this.steps);
      this.parts = [new Piece(early), new Piece(late)];
    }
    return this.parts;
  }
}

interface Segment {
  readonly start: Knot;
  readonly x: Piece;
  readonly y: Piece;
}

function overlap(first: Piece, second: Piece, offset: number, tolerance: number): boolean {
  const units = toUnits(offset);
  return units - tolerance <= second.max - first.min && units + tolerance >= second.min - first.max;
}

/** Times are binary fractions behind a leading 1. */
class Search {
  patience = PATIENCE;
  deepest = 0;
  firstTime = 1;
  secondTime = 1;

  /** `slack` allows for the rounding error of each halving. */
  constructor(private readonly slack: number) {}

  /** Tells whether the search is over: with a meeting, or with the best guess once patience has run out. */
  visit(
    first: Segment,
    second: Segment,
    dx: number,
    dy: number,
    tolerance: number,
    time: number,
    otherTime: number,
  ): boolean {
    if (!overlap(first.x, second.x, dx, tolerance) || !overlap(first.y, second.y, dy, tolerance))
      return this.patience-- <= 0;
    const level = 31 - Math.clz32(time);
    if (level > this.deepest) {
      this.deepest = level;
      this.firstTime = time;
      this.secondTime = otherTime;
      if (level === LEVELS) return true;
    }
    const growth = this.slack * (level + 1);
    const base = 2 * (tolerance - this.slack * level + this.slack);
    const [firstX, firstY, secondX, secondY] = [first.x.halves, first.y.halves, second.x.halves, second.y.halves];
    for (let i = 0; i < 2; i++)
      for (let j = 0; j < 2; j++) {
        const isOver = this.visit(
          { start: first.start, x: firstX[i], y: firstY[i] },
          { start: second.start, x: secondX[j], y: secondY[j] },
          2 * dx + i * firstX[0].total - j * secondX[0].total,
          2 * dy + i * firstY[0].total - j * secondY[0].total,
          base + (i + j) * growth,
          2 * time + i,
          2 * otherTime + j,
        );
        if (isOver) return true;
      }
    return false;
  }

  times(): number[] {
    const times = [this.firstTime, this.secondTime].map((time) => truncate((time * EPSILON) / 4));
    if (this.deepest === LEVELS) return times.map((time) => ((toUnits(time) + 1) >> 1) / UNITS - 1);
    const shortfall = 2 ** Math.max(0, 18 - this.deepest);
    return times.map((time) => time * shortfall - 1);
  }
}

/** A single point counts as a segment that goes nowhere. */
function segmentsOf(path: Path): Segment[] {
  if (path.length === 0) return [{ start: path.knots[0], x: new Piece([0, 0, 0]), y: new Piece([0, 0, 0]) }];
  return path.knots.slice(0, path.length).map((start, i) => {
    const end = path.at(i + 1);
    return { start, x: new Piece(slopesX(start, end)), y: new Piece(slopesY(start, end)) };
  });
}

export function intersectionTimes(firstPath: Path, secondPath: Path): [number, number] {
  const firsts = segmentsOf(firstPath);
  const seconds = segmentsOf(secondPath);
  for (const slack of [0, 3])
    for (let i = 0; i < firsts.length; i++)
      for (let j = 0; j < seconds.length; j++) {
        const first = firsts[i];
        const second = seconds[j];
        const search = new Search(slack);
        if (!search.visit(first, second, first.start.x - second.start.x, first.start.y - second.start.y, 0, 1, 1))
          continue;
        const [time, otherTime] = search.times();
        return [i + time, j + otherTime];
      }
  return [-1, -1];
}
