/** Arc lengths, by Simpson's rule on a segment that is halved until the estimate is good. */
import {
  checkedSum,
  EPSILON,
  FRACTION_ONE,
  half,
  halfDown,
  largest,
  overflow,
  smallest,
} from "../numbers/arithmetic.js";
import { hypotenuse } from "../numbers/functions.js";
import { mp } from "../state.js";
import { type Knot, type Path, type Quadratic, slopesX, slopesY } from "./path.js";

const TOLERANCE = 1 / 4096;

/** Both halves of a quadratic. */
function bisect(curve: Quadratic): [Quadratic, Quadratic] {
  const early = half(curve[0] + curve[1]);
  const late = half(curve[1] + curve[2]);
  const middle = half(early + late);
  return [
    [curve[0], early, middle],
    [middle, late, curve[2]],
  ];
}

/** Twice the speed in the middle. */
const middleSpeed = (x: Quadratic, y: Quadratic): number =>
  hypotenuse(half(x[0] + x[2]) + x[1], half(y[0] + y[2]) + y[1]);

const haveOneSign = (first: number, second: number, third: number): boolean =>
  (first >= 0 && second >= 0 && third >= 0) || (first <= 0 && second <= 0 && third <= 0);

/** Whether the direction stays in one quadrant, upright or diagonal. */
function isSimple(x: Quadratic, y: Quadratic): boolean {
  if (haveOneSign(x[0], x[1], x[2]) && haveOneSign(y[0], y[1], y[2])) return true;
  return haveOneSign(x[0] - y[0], x[1] - y[1], x[2] - y[2]) && haveOneSign(x[0] + y[0], x[1] + y[1], x[2] + y[2]);
}

/** When the cubic that rises from 0 by these three steps reaches `goal`. */
function timeOfRise(rise: Quadratic, goal: number): number {
  if (goal <= 0) return 0;
  if (goal >= rise[0] + rise[1] + rise[2]) return 1;
  let steps = rise;
  let rest = goal;
  while (Math.max(...steps) > largest() / 3) {
    steps = [halfDown(steps[0]), half(steps[1]), halfDown(steps[2])];
    rest = halfDown(rest);
  }
  let time = smallest();
  while (time < 1) {
    const { 0: early, 1: late } = bisect(steps);
    const excess = rest - early[0] - early[1] - early[2];
    const isEarly = excess < -rest;
    steps = isEarly ? early : late;
    rest += isEarly ? rest : excess;
    time = time + time + (isEarly ? 0 : smallest());
  }
  return time - 1;
}

function giveUp(goal: number): number {
  overflow();
  return goal === largest() ? goal : -2;
}

/**
 * Gives the length, or, if that reaches `goal`, the time at which it does less two. The speeds are a third of the
 * true ones at the ends, and two thirds in the middle.
 */
function measure(x: Quadratic, y: Quadratic, speeds: Quadratic, goal: number, tolerance: number): number {
  const { 0: earlyX, 1: lateX } = bisect(x);
  const { 0: earlyY, 1: lateY } = bisect(y);
  const { 0: start, 1: middle, 2: end } = speeds;
  const earlySpeed = middleSpeed(earlyX, earlyY);
  const lateSpeed = middleSpeed(lateX, lateY);
  const center = halfDown(middle + 2 * EPSILON);
  const earlyArc = earlySpeed + half(halfDown(start + center) - earlySpeed);
  const lateArc = lateSpeed + half(halfDown(end + center) - lateSpeed);
  if (!(lateArc < largest() - earlyArc)) return giveUp(goal);
  const arc = lateArc + earlyArc;
  if (isSimple(x, y) && Math.abs(arc - halfDown(start + end) - middle) <= tolerance) {
    if (arc < goal) return arc;
    const inner = half(center);
    const outer = halfDown(goal <= earlyArc ? start : end);
    if (goal <= earlyArc) return halfDown(timeOfRise([outer, earlyArc - outer - inner, inner], goal)) - 1 - 1;
    return halfDown(timeOfRise([inner, arc - earlyArc - inner - outer, outer], goal - earlyArc)) - 1.5;
  }
  // Each half is measured at twice its size, against a doubled goal that may not fit in a number.
  const reserve = Math.max(0, goal - (largest() - goal));
  const doubledGoal = reserve > 0 ? largest() : goal + goal;
  const looser = tolerance + halfDown(tolerance);
  const early = measure(earlyX, earlyY, [start, earlySpeed, halfDown(middle)], doubledGoal, looser);
  if (early < 0) return -halfDown(2 - early);
  const late = measure(
    lateX,
    lateY,
    [halfDown(middle), lateSpeed, end],
    doubledGoal + Math.min(0, reserve - early),
    looser,
  );
  return late < 0 ? -halfDown(-late) - 0.5 : early + half(late - early);
}

function measureSegment(from: Knot, to: Knot, goal: number): number {
  const x = slopesX(from, to);
  const y = slopesY(from, to);
  const speeds = x.map((slope, i) => hypotenuse(slope, y[i]));
  if (Math.max(...speeds) >= 4 * FRACTION_ONE) return giveUp(goal);
  return measure(x, y, [speeds[0], middleSpeed(x, y), speeds[2]], goal, TOLERANCE);
}

export function arcLength(path: Path): number {
  let total = 0;
  for (let i = 0; i < path.length; i++)
    total = checkedSum(measureSegment(path.knots[i], path.at(i + 1), largest()), total);
  return total;
}

export function arcTime(path: Path, length: number): number {
  if (length < 0) return path.isCyclic ? 0 - arcTime(path.reversed(), -length) : 0;
  const goal = length === largest() ? length - EPSILON : length;
  let time = 0;
  let rest = goal;
  for (let i = 0; rest > 0 && (path.isCyclic || i < path.length); i++) {
    const arc = measureSegment(path.at(i), path.at(i + 1), rest);
    if (arc < 0) return time + arc + 2;
    time++;
    rest -= arc;
    if (i + 1 !== path.length || !path.isCyclic || rest <= 0) continue;
    // After one lap, the other whole laps need no measuring.
    const lap = goal - rest;
    const laps = mp.isScaled ? Math.floor(rest / lap) : rest / lap;
    rest -= laps * lap;
    time *= laps + (mp.isScaled ? 1 : smallest());
    if (!(time <= largest())) return overflow();
  }
  return time;
}
