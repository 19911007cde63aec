/** When a path heads in a given direction, and how often it turns round. */
import { reportError } from "../errors.js";
import {
  between,
  compareProducts,
  crossingPoint,
  DEGREE,
  FRACTION_ONE,
  fractionOf,
  magnification,
  returnPoint,
  roundFraction,
  truncate,
} from "../numbers/arithmetic.js";
import { angleOf, dot, type Point, reduceAngle } from "../numbers/functions.js";
import { evaluate, type Knot, magnify, magnitudeOf, type Path, type Quadratic, slopesX, slopesY } from "./path.js";

const HALF_TURN = 180 * DEGREE;

/** The case in which `across` touches zero at most once, or is zero throughout. */
function tangentTime(along: Quadratic, across: Quadratic): number | undefined {
  if (across[0] * across[1] < 0) {
    const time = fractionOf(across[0], across[0] - across[1]);
    return evaluate(along, time) >= 0 ? time : undefined;
  }
  if (across[2] !== 0) return undefined;
  if (across[0] !== 0) return along[2] >= 0 ? FRACTION_ONE : undefined;
  const time = crossingPoint(-along[0], -along[1], -along[2]);
  if (time <= FRACTION_ONE) return time;
  return compareProducts(along[0], along[2], along[1], along[1]) <= 0
    ? fractionOf(along[0], along[0] - along[1])
    : undefined;
}

/** The first time, as a fraction, at which the speed `across` is zero and the speed `along` is not negative. */
function alignedTime(along: Quadratic, across: Quadratic): number | undefined {
  if (Math.max(...along) < 0) return undefined;
  if (compareProducts(across[0], across[2], across[1], across[1]) === 0) return tangentTime(along, across);
  const [start, middle, end] = across[0] < 0 || (across[0] === 0 && across[1] > 0) ? magnify(across, -1) : across;
  const first = crossingPoint(start, middle, end);
  if (first > FRACTION_ONE) return undefined;
  const speed = evaluate(along, first);
  if (speed >= 0) return first;
  const second = returnPoint(first, middle, end);
  if (second > FRACTION_ONE || evaluate([speed, between(first, along[1], along[2]), along[2]], second) < 0)
    return undefined;
  return between(second, first, FRACTION_ONE);
}

function sweepsThroughZero(incoming: number, outgoing: number): boolean {
  if (outgoing >= 0 && incoming <= 0 && incoming >= outgoing - HALF_TURN) return true;
  return outgoing <= 0 && incoming >= 0 && incoming <= outgoing + HALF_TURN;
}

export function directionTime(path: Path, direction: Point): number {
  const size = Math.max(Math.abs(direction.x), Math.abs(direction.y));
  if (size === 0) return 0;
  const forward = { x: fractionOf(direction.x, size), y: fractionOf(direction.y, size) };
  const leftward = { x: 0 - forward.y, y: forward.x };
  let incoming = 0;
  // A cycle's first corner is looked at last.
  for (let i = 0; i < path.length + Number(path.isCyclic); i++) {
    const [x, y] = [slopesX, slopesY].map((slopes) => slopes(path.at(i), path.at(i + 1)));
    const magnitude = Math.max(magnitudeOf(x), magnitudeOf(y));
    if (magnitude === 0) return i;
    const factor = magnification(magnitude);
    const [along, across] = [forward, leftward].map((axis): Quadratic => {
      const project = (k: number): number => dot(x[k] * factor, y[k] * factor, axis);
      return [project(0), project(1), project(2)];
    });
    if (across[0] === 0 && along[0] >= 0) return i;
    if (i > 0 && sweepsThroughZero(incoming, angleOf(along[0], across[0]))) return i;
    if (i === path.length) break;
    if (along[2] !== 0 || across[2] !== 0) incoming = angleOf(along[2], across[2]);
    const time = alignedTime(along, across);
    if (time !== undefined) return i + roundFraction(time);
  }
  return -1;
}

/** The angle of the first of the vectors from `origin` that is not zero, turned round if `sign` is negative. */
function headingFrom(origin: Point, sign: number, ...coordinates: number[]): number {
  for (let i = 0; i < coordinates.length; i += 2)
    if (coordinates[i] !== origin.x || coordinates[i + 1] !== origin.y)
      return angleOf(sign * (coordinates[i] - origin.x) + 0, sign * (coordinates[i + 1] - origin.y) + 0);
  return 0;
}

const departure = (from: Knot, to: Knot): number =>
  headingFrom(from, 1, from.rightX, from.rightY, to.leftX, to.leftY, to.x, to.y);
const arrival = (from: Knot, to: Knot): number =>
  headingFrom(to, -1, to.leftX, to.leftY, from.rightX, from.rightY, from.x, from.y);

/** How many degrees a segment turns through. A cusp has no answer. */
function turnWithin(from: Knot, to: Knot): number | undefined {
  const x = slopesX(from, to);
  const y = slopesY(from, to);
  const cross = (first: number, second: number): number => x[first] * y[second] - x[second] * y[first];
  const early = cross(0, 1);
  const overall = cross(0, 2);
  const late = cross(1, 2);
  const change = arrival(from, to) / DEGREE - departure(from, to) / DEGREE;
  const shortest = Math.abs(change) > 180 ? change - Math.sign(change) * 360 : change;
  if (early === 0 && late === 0) return overall === 0 ? 0 : change;
  const agrees = (curvature: number): boolean => Math.sign(overall) === Math.sign(curvature);
  if (early === 0 || late === 0) return agrees(early) || agrees(late) ? shortest : change;
  if (early * late < 0 || agrees(early) || overall * overall > 4 * early * late) return shortest;
  if (overall * overall === 4 * early * late) return undefined;
  return Math.abs(change) >= 180 ? change : change + (change <= 0 ? 360 : -360);
}

export function turningNumber(path: Path): number {
  if (!path.isCyclic) return 0;
  if (path.length === 1) return 1;
  let total = 0;
  for (let i = 0; i < path.length; i++) {
    const from = path.at(i);
    const to = path.at(i + 1);
    const next = path.at(i + 2);
    const degrees = turnWithin(from, to);
    if (degrees === undefined) {
      reportError("Strange path");
      return 0;
    }
    total += truncate(degrees) * DEGREE + reduceAngle(departure(to, next) - arrival(from, to));
  }
  return Math.round(total / (2 * HALF_TURN)) + 0;
}
