/** Where two paths meet, by halving a segment of each for as long as their bounding boxes overlap. */
import { EPSILON, half, toUnits, truncate, UNITS } from "../numbers/arithmetic.js";
import type { Knot, Path } from "./path.js";

const LEVELS = 19;
const PATIENCE = 5000;

/** One coordinate of a piece of a segment: its three steps, and their sum and range. Halving doubles the scale. */
const enum Field {
  First,
  Second,
  Third,
  Total,
  Min,
  Max,
  Size,
}

/** A piece is its x fields and then its y fields. Each level holds both halves of both segments. */
const PIECE = 2 * Field.Size;
const LEVEL = 4 * PIECE;
const pieces = new Float64Array((LEVELS + 1) * LEVEL);

/** Times are binary fractions behind a leading 1. `slack` allows for the rounding error of each halving. */
const search = { patience: 0, slack: 0, deepest: 0, firstTime: 1, secondTime: 1 };

function store(at: number, first: number, second: number, third: number): void {
  const total = first + second + third;
  pieces[at + Field.First] = first;
  pieces[at + Field.Second] = second;
  pieces[at + Field.Third] = third;
  pieces[at + Field.Total] = total;
  pieces[at + Field.Min] = toUnits(Math.min(0, first, first + second, total));
  pieces[at + Field.Max] = toUnits(Math.max(0, first, first + second, total));
}

function storeSegment(at: number, from: Knot, to: Knot): void {
  store(at, from.rightX - from.x, to.leftX - from.rightX, to.x - to.leftX);
  store(at + Field.Size, from.rightY - from.y, to.leftY - from.rightY, to.y - to.leftY);
}

function storeHalves(at: number, whole: number): void {
  for (let axis = 0; axis < PIECE; axis += Field.Size) {
    const first = pieces[whole + axis + Field.First];
    const third = pieces[whole + axis + Field.Third];
    const early = half(first + pieces[whole + axis + Field.Second]);
    const late = half(third + pieces[whole + axis + Field.Second]);
    const middle = half(early + late);
    store(at + axis, first, early, middle);
    store(at + PIECE + axis, middle, late, third);
  }
}

function overlap(first: number, second: number, offset: number, tolerance: number): boolean {
  const units = toUnits(offset);
  if (units - tolerance > pieces[second + Field.Max] - pieces[first + Field.Min]) return false;
  return units + tolerance >= pieces[second + Field.Min] - pieces[first + Field.Max];
}

/** Tells whether the search is over: with a meeting, or with the best guess once patience has run out. */
function visit(
  first: number,
  second: number,
  dx: number,
  dy: number,
  tolerance: number,
  time: number,
  otherTime: number,
): boolean {
  if (!overlap(first, second, dx, tolerance) || !overlap(first + Field.Size, second + Field.Size, dy, tolerance))
    return search.patience-- <= 0;
  const level = 31 - Math.clz32(time);
  if (level > search.deepest) {
    search.deepest = level;
    search.firstTime = time;
    search.secondTime = otherTime;
    if (level === LEVELS) return true;
  }
  const firsts = (level + 1) * LEVEL;
  const seconds = firsts + 2 * PIECE;
  storeHalves(firsts, first);
  storeHalves(seconds, second);
  for (let quarter = 0; quarter < 4; quarter++) {
    const i = quarter >> 1;
    const j = quarter & 1;
    const isOver = visit(
      firsts + i * PIECE,
      seconds + j * PIECE,
      2 * dx + i * pieces[firsts + Field.Total] - j * pieces[seconds + Field.Total],
      2 * dy + i * pieces[firsts + Field.Size + Field.Total] - j * pieces[seconds + Field.Size + Field.Total],
      2 * tolerance + search.slack * (2 - 2 * level + (i + j) * (level + 1)),
      2 * time + i,
      2 * otherTime + j,
    );
    if (isOver) return true;
  }
  return false;
}

function timeFound(bits: number): number {
  const time = truncate((bits * EPSILON) / 4);
  if (search.deepest === LEVELS) return ((toUnits(time) + 1) >> 1) / UNITS - 1;
  return time * 2 ** (18 - search.deepest) - 1;
}

/** A single point counts as a segment that goes nowhere. */
function loadSegment(at: number, path: Path, index: number): Knot {
  if (path.length === 0) pieces.fill(0, at, at + PIECE);
  else storeSegment(at, path.knots[index], path.at(index + 1));
  return path.knots[index];
}

function segmentsMeet(first: Knot, second: Knot): boolean {
  search.patience = PATIENCE;
  search.deepest = 0;
  return visit(0, PIECE, first.x - second.x, first.y - second.y, 0, 1, 1);
}

export function intersectionTimes(first: Path, second: Path): [number, number] {
  for (search.slack = 0; search.slack <= 3; search.slack += 3)
    for (let i = 0; i < Math.max(1, first.length); i++) {
      const start = loadSegment(0, first, i);
      for (let j = 0; j < Math.max(1, second.length); j++)
        if (segmentsMeet(start, loadSegment(PIECE, second, j)))
          return [i + timeFound(search.firstTime), j + timeFound(search.secondTime)];
    }
  return [-1, -1];
}
