/** Hobby's choice of control points ("Smooth, easy to compute interpolating splines", 1986). */
import {
  compareProducts,
  divide,
  EPSILON,
  FRACTION_HALF,
  FRACTION_ONE,
  fractionOf,
  smallest,
  timesFraction,
  truncate,
} from "../numbers/arithmetic.js";
import { angleOf, directionOf, hypotenuse, type Point, reduceAngle } from "../numbers/functions.js";
import { mp } from "../state.js";
import { type Knot, Path } from "./path.js";

export const enum SideKind {
  Explicit,
  Given,
  Curl,
  Open,
}

/** What is known of the curve on one side of a knot. `value` is the given angle or the curl. */
export interface Side {
  readonly kind: SideKind;
  readonly value: number;
}

export const EXPLICIT: Side = { kind: SideKind.Explicit, value: 0 };
export const OPEN: Side = { kind: SideKind.Open, value: 0 };
export const CURL_ONE: Side = { kind: SideKind.Curl, value: 1 };

/** A segment to be chosen. A negative tension means "at least". */
interface Chord {
  readonly from: Knot;
  readonly to: Knot;
  readonly dx: number;
  readonly dy: number;
  readonly startTension: number;
  readonly endTension: number;
}

const ONE = FRACTION_ONE;
const THREE = 3 * FRACTION_ONE;
const FOUR = 4 * FRACTION_ONE;

/** The length of a control arm, relative to the chord, from the angles at its own end and at the other. */
function velocity(own: Point, other: Point, tension: number): number {
  const rootTwo = mp.isScaled ? 379625062 * EPSILON : Math.SQRT2 * ONE;
  const ownWeight = mp.isScaled ? 497706707 * EPSILON : 3 * FRACTION_HALF * (Math.sqrt(5) - 1);
  const otherWeight = mp.isScaled ? 307599661 * EPSILON : 3 * FRACTION_HALF * (3 - Math.sqrt(5));
  const sines = timesFraction(own.y - truncate(other.y / 16), other.y - truncate(own.y / 16));
  const numerator = divide(2 * ONE + timesFraction(timesFraction(sines, own.x - other.x), rootTwo), Math.abs(tension));
  const denominator = THREE + timesFraction(own.x, ownWeight) + timesFraction(other.x, otherWeight);
  const speed = numerator / 4 >= denominator ? FOUR : fractionOf(numerator, denominator);
  if (tension > 0 || own.y * other.y < 0) return speed;
  // "At least" keeps the curve inside the triangle of its chord and tangents.
  const sine = timesFraction(Math.abs(own.y), other.x) + timesFraction(Math.abs(other.y), own.x);
  const margin = timesFraction(sine, ONE + 1);
  const isOutside = sine > 0 && compareProducts(Math.abs(other.y), ONE, speed, margin) < 0;
  return isOutside ? fractionOf(Math.abs(other.y), margin) : speed;
}

/** `start` and `end` are the directions in which the curve leaves and meets its chord, relative to it. */
function placeControls({ from, to, dx, dy, startTension, endTension }: Chord, start: Point, end: Point): void {
  const startSpeed = velocity(start, end, startTension);
  const endSpeed = velocity(end, start, endTension);
  from.setRight(
    from.x + timesFraction(timesFraction(dx, start.x) - timesFraction(dy, start.y), startSpeed),
    from.y + timesFraction(timesFraction(dy, start.x) + timesFraction(dx, start.y), startSpeed),
  );
  to.setLeft(
    to.x - timesFraction(timesFraction(dx, end.x) + timesFraction(dy, end.y), endSpeed),
    to.y - timesFraction(timesFraction(dy, end.x) - timesFraction(dx, end.y), endSpeed),
  );
}

function straightArm(delta: number, tension: number): number {
  if (Math.abs(tension) !== 1) return timesFraction(delta, fractionOf(1, 3 * Math.abs(tension)));
  return truncate((delta + (delta >= 0 ? smallest() : -smallest())) / 3);
}

function placeStraightControls({ from, to, dx, dy, startTension, endTension }: Chord): void {
  from.setRight(from.x + straightArm(dx, startTension), from.y + straightArm(dy, startTension));
  to.setLeft(to.x - straightArm(dx, endTension), to.y - straightArm(dy, endTension));
}

function squaredRatio(smaller: number, larger: number): number {
  const ratio = fractionOf(smaller, larger);
  return timesFraction(ratio, ratio);
}

/** How the angle at a curled end follows from the angle at the other end of its segment. */
function curlRatio(curl: number, ownTension: number, otherTension: number): number {
  if (Math.abs(ownTension) === 1 && Math.abs(otherTension) === 1) return fractionOf(2 * curl + 1, curl + 2);
  const own = fractionOf(1, Math.abs(ownTension));
  const other = fractionOf(1, Math.abs(otherTension));
  const isTighter = own <= other;
  const ratio = isTighter ? squaredRatio(own, other) : squaredRatio(other, own);
  const weight = isTighter ? timesFraction(curl, ratio) : curl;
  const slack = truncate((isTighter ? other : timesFraction(other, ratio)) / ONE);
  const thrice = isTighter ? 3 : truncate(mp.isScaled ? ratio / 1365 : ratio / (1365 * EPSILON));
  const denominator = timesFraction(weight, own) + thrice - slack;
  const numerator = timesFraction(weight, THREE - own) + slack;
  return numerator >= 4 * denominator ? FOUR : fractionOf(numerator, denominator);
}

/** One equation after elimination: angle + coupling · next angle = constant + wrap · first angle. */
interface Row {
  readonly coupling: number;
  readonly constant: number;
  readonly wrap: number;
}

const pull = (tension: number): number =>
  Math.abs(tension) === 1 ? FRACTION_HALF : fractionOf(1, 3 * Math.abs(tension) - 1);

function reach(length: number, tension: number): number {
  return Math.abs(tension) === 1 ? 2 * length : timesFraction(length, THREE - fractionOf(1, Math.abs(tension)));
}

/** The chords between two breakpoints, or those of a whole smooth cycle. */
class Run {
  private readonly lengths: number[];
  /** The turn of the polygon at the start of each chord. */
  private readonly turns = [0];
  private readonly rows: Row[] = [];

  constructor(
    private readonly chords: Chord[],
    private readonly start: Side,
    private readonly end: Side,
  ) {
    const count = chords.length;
    this.lengths = chords.map(({ dx, dy }) => hypotenuse(dx, dy));
    for (let k = 1; k < count; k++) this.turns.push(this.turnAt(k));
    this.turns.push(start === OPEN ? this.turnAt(count) : 0);
    this.turns.push(this.turns[1]);
  }

  private turnAt(k: number): number {
    const { chords, lengths } = this;
    const cosine = fractionOf(chords[k - 1].dx, lengths[k - 1]);
    const sine = fractionOf(chords[k - 1].dy, lengths[k - 1]);
    const { dx, dy } = chords[k % chords.length];
    return angleOf(
      timesFraction(dx, cosine) + timesFraction(dy, sine),
      timesFraction(dy, cosine) - timesFraction(dx, sine),
    );
  }

  private firstRow(): Row {
    const { start } = this;
    const { dx, dy, startTension, endTension } = this.chords[0];
    if (start === OPEN) return { coupling: 0, constant: 0, wrap: ONE };
    if (start.kind === SideKind.Given)
      return { coupling: 0, constant: reduceAngle(start.value - angleOf(dx, dy)), wrap: 0 };
    const coupling = curlRatio(start.value, startTension, endTension);
    return { coupling, constant: 0 - timesFraction(this.turns[1], coupling), wrap: 0 };
  }

  /** Makes the mock curvatures agree at the start of chord `k`. */
  private matchingRow(k: number): Row {
    const { chords, lengths, turns } = this;
    const incoming = chords[k - 1];
    const outgoing = chords[k % chords.length];
    const previous = this.rows[k - 1];
    const backPull = pull(incoming.startTension);
    const pivot = ONE - timesFraction(previous.coupling, backPull);
    let behind = timesFraction(reach(lengths[k % chords.length], incoming.startTension), pivot);
    let ahead = reach(lengths[k - 1], outgoing.endTension);
    const left = Math.abs(incoming.endTension);
    const right = Math.abs(outgoing.startTension);
    if (left < right) behind = timesFraction(behind, squaredRatio(left, right));
    else if (left > right) ahead = timesFraction(ahead, squaredRatio(right, left));
    const share = fractionOf(ahead, behind + ahead);
    const coupling = timesFraction(share, pull(outgoing.endTension));
    const fromAhead = 0 - timesFraction(turns[k + 1], coupling);
    if (k === 1 && this.start.kind === SideKind.Curl)
      return { coupling, constant: fromAhead - timesFraction(turns[1], ONE - share), wrap: 0 };
    const rest = fractionOf(ONE - share, pivot);
    const carried = timesFraction(rest, backPull);
    const constant = fromAhead - timesFraction(turns[k], rest) - timesFraction(previous.constant, carried);
    return { coupling, constant, wrap: 0 - timesFraction(previous.wrap, carried) };
  }

  private cyclicAngle(): number {
    const count = this.chords.length;
    const rows = [...this.rows.slice(1).reverse(), this.matchingRow(count)];
    let constant = 0;
    let wrap = ONE;
    for (const row of rows) {
      constant = row.constant - timesFraction(constant, row.coupling);
      wrap = row.wrap - timesFraction(wrap, row.coupling);
    }
    return fractionOf(constant, ONE - wrap);
  }

  private lastAngle(): number {
    const { end } = this;
    if (end === OPEN) return this.cyclicAngle();
    const { dx, dy, startTension, endTension } = this.chords[this.chords.length - 1];
    if (end.kind === SideKind.Given) return reduceAngle(end.value - angleOf(dx, dy));
    const { constant, coupling } = this.rows[this.chords.length - 1];
    const ratio = curlRatio(end.value, endTension, startTension);
    return 0 - fractionOf(timesFraction(constant, ratio), ONE - timesFraction(ratio, coupling));
  }

  solve(): void {
    const { chords, rows, turns } = this;
    rows.push(this.firstRow());
    for (let k = 1; k < chords.length; k++) rows.push(this.matchingRow(k));
    const last = this.lastAngle();
    for (let k = chords.length - 1, following = last; k >= 0; k--) {
      const angle = rows[k].constant + timesFraction(last, rows[k].wrap) - timesFraction(following, rows[k].coupling);
      placeControls(chords[k], directionOf(angle), directionOf(0 - turns[k + 1] - following));
      following = angle;
    }
  }
}

function chooseControls(chords: Chord[], start: Side, end: Side): void {
  if (chords.length > 1 || start.kind !== end.kind || start === OPEN) return new Run(chords, start, end).solve();
  const chord = chords[0];
  if (start.kind === SideKind.Curl) return placeStraightControls(chord);
  const slope = angleOf(chord.dx, chord.dy);
  const arrival = directionOf(end.value - slope);
  placeControls(chord, directionOf(start.value - slope), { x: arrival.x, y: 0 - arrival.y });
}

/** An open side continues the control arm on the knot's other side. */
function alongArm(dx: number, dy: number): Side {
  return dx === 0 && dy === 0 ? CURL_ONE : { kind: SideKind.Given, value: angleOf(dx, dy) };
}

/** A path whose control points are still to be chosen. Knots with an undecided side are its own copies. */
export class Draft {
  readonly knots: Knot[] = [];
  readonly before: Side[] = [];
  readonly after: Side[] = [];
  /** Sparse: the tension is 1 unless it is here. */
  readonly tensionsBefore: number[] = [];
  readonly tensionsAfter: number[] = [];

  /** Adds a path with open ends. A cycle is cut at its first knot. */
  append(path: Path): void {
    const { length } = path;
    for (let i = 0; i <= length; i++) {
      this.knots.push(i === 0 || i === length ? path.at(i).clone() : path.knots[i]);
      this.before.push(i === 0 ? OPEN : EXPLICIT);
      this.after.push(i === length ? OPEN : EXPLICIT);
    }
  }

  /** Makes one knot, at `end`, of two that touch. */
  merge(end: number, start: number): void {
    const { knots, before, after, tensionsBefore, tensionsAfter } = this;
    knots[end].setRight(knots[start].rightX, knots[start].rightY);
    after[end] = after[start];
    if (start < end) tensionsAfter[end] = tensionsAfter[start];
    for (const column of [knots, before, after, tensionsBefore, tensionsAfter] as unknown[][]) {
      column.splice(start, 1);
      // A cycle starts at the merged knot.
      if (start === 0) column.unshift(column.splice(end - 1, 1)[0]);
    }
  }

  private joinEqualKnots(segments: number): void {
    const { knots, before, after } = this;
    for (let i = 0; i < segments; i++) {
      const next = (i + 1) % knots.length;
      const { x, y } = knots[i];
      if (after[i] === EXPLICIT || x !== knots[next].x || y !== knots[next].y) continue;
      after[i] = EXPLICIT;
      if (before[i] === OPEN) before[i] = CURL_ONE;
      before[next] = EXPLICIT;
      if (after[next] === OPEN) after[next] = CURL_ONE;
      knots[i].setRight(x, y);
      knots[next].setLeft(x, y);
    }
  }

  private chordAt(index: number): Chord {
    const next = (index + 1) % this.knots.length;
    const from = this.knots[index];
    const to = this.knots[next];
    const startTension = this.tensionsAfter[index] ?? 1;
    return { from, to, dx: to.x - from.x, dy: to.y - from.y, startTension, endTension: this.tensionsBefore[next] ?? 1 };
  }

  private closeEnds(): void {
    const { knots, before, after } = this;
    const last = knots.length - 1;
    if (after[0] === OPEN) after[0] = CURL_ONE;
    if (before[last] === OPEN) before[last] = CURL_ONE;
    before[0] = after[last] = EXPLICIT;
    knots[0].setLeft(knots[0].x, knots[0].y);
    knots[last].setRight(knots[last].x, knots[last].y);
  }

  solve(isCyclic: boolean): Path {
    const { knots, before, after } = this;
    const count = knots.length;
    if (!isCyclic) this.closeEnds();
    this.joinEqualKnots(isCyclic ? count : count - 1);
    const isSmooth = (index: number): boolean => before[index] === OPEN && after[index] === OPEN;
    if (knots.every((_, index) => isSmooth(index)))
      chooseControls(
        knots.map((_, index) => this.chordAt(index)),
        OPEN,
        OPEN,
      );
    for (let i = 0; i < count; i++) {
      if (after[i] === EXPLICIT || isSmooth(i)) continue;
      const chords = [this.chordAt(i)];
      let end = (i + 1) % count;
      for (; isSmooth(end); end = (end + 1) % count) chords.push(this.chordAt(end));
      const from = knots[i];
      const to = knots[end];
      chooseControls(
        chords,
        after[i] === OPEN ? alongArm(from.x - from.leftX, from.y - from.leftY) : after[i],
        before[end] === OPEN ? alongArm(to.rightX - to.x, to.rightY - to.y) : before[end],
      );
    }
    return new Path(knots, isCyclic);
  }
}
