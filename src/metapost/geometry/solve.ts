/** `mp:solve_path`: Hobby's algorithm on knots that Lua describes. */
import { DEGREE, largest, truncate } from "../numbers/arithmetic.js";
import { mp } from "../state.js";
import { Knot, type Path } from "./path.js";
import { Draft, EXPLICIT, OPEN, type Side, SideKind } from "./splines.js";

/** Gives a knot's numeric field, such as `x_coord` or `left_tension`. */
export type KnotSpecification = (field: string) => number | undefined;

class InvalidKnot extends Error {}

function check(condition: boolean, problem: string): asserts condition {
  if (!condition) throw new InvalidKnot(problem);
}

const isSetting = (value: number | undefined): value is number => value !== undefined && Math.abs(value) <= 4096;
const isCoordinate = (value: number | undefined): value is number => value !== undefined && Math.abs(value) < largest();

/** Gives the side's curl, if it has one. */
function readSide(draft: Draft, index: number, field: KnotSpecification, name: "left" | "right"): Side | undefined {
  const [curl, tension, x, y] = ["curl", "tension", "x", "y"].map((setting) => field(`${name}_${setting}`));
  const isLeft = name === "left";
  check(curl === undefined || isSetting(curl), `failed to set ${name} curl`);
  check(
    [curl, tension, x].filter((value) => value !== undefined).length < 2,
    `${isLeft ? "Left" : "Right"} side already set`,
  );
  if (tension !== undefined) {
    check(isSetting(tension) && Math.abs(tension) >= 0.75, `Failed to set ${name} tension`);
    (isLeft ? draft.tensionsBefore : draft.tensionsAfter)[index] = truncate(tension);
  } else if (x !== undefined) {
    check(isCoordinate(x) && isCoordinate(y), `Failed to set ${name} control`);
    draft.knots[index][isLeft ? "setLeft" : "setRight"](truncate(x), truncate(y));
    (isLeft ? draft.before : draft.after)[index] = EXPLICIT;
  }
  return curl === undefined ? undefined : { kind: SideKind.Curl, value: truncate(curl) };
}

function readKnot(draft: Draft, field: KnotSpecification): void {
  const [x, y, dx, dy] = ["x_coord", "y_coord", "direction_x", "direction_y"].map(field);
  check(x !== undefined, "Missing X coordinate");
  check(y !== undefined, "Missing y coordinate");
  check(isCoordinate(x) && isCoordinate(y), "knot creation failure");
  const { knots, before, after } = draft;
  const index = knots.push(new Knot(truncate(x), truncate(y), 0, 0, 0, 0)) - 1;
  before[index] = after[index] = OPEN;
  const leftCurl = readSide(draft, index, field, "left");
  let departure = readSide(draft, index, field, "right");
  if (dx !== undefined) {
    check(isSetting(dx) && isSetting(dy), "failed to set direction");
    departure = { kind: SideKind.Given, value: truncate(Math.atan2(dy, dx) * (180 / Math.PI) * DEGREE) };
  }
  after[index] = departure ?? after[index];
  before[index] = leftCurl ?? (before[index] === OPEN && index > 0 ? (departure ?? OPEN) : before[index]);
}

/** A side beside a decided one is decided too, as in a path expression. */
function completeSides({ knots, before, after }: Draft): void {
  knots.forEach((knot, i) => {
    const next = (i + 1) % knots.length;
    if (after[i] === EXPLICIT && before[next] !== EXPLICIT) knots[next].setLeft(knots[next].x, knots[next].y);
    if (after[i] !== EXPLICIT && before[next] === EXPLICIT) knot.setRight(knot.x, knot.y);
    if (next > 0 && (after[i] === EXPLICIT || before[next] === EXPLICIT)) after[i] = before[next] = EXPLICIT;
    if (after[i] === OPEN && before[i] !== EXPLICIT) after[i] = before[i];
    if (before[i] === OPEN && after[i] !== EXPLICIT) before[i] = after[i];
  });
}

export function solvePath(knots: KnotSpecification[], isCyclic: boolean): Path | string {
  const draft = new Draft();
  try {
    for (const knot of knots) readKnot(draft, knot);
  } catch (error) {
    if (error instanceof InvalidKnot) return error.message;
    throw error;
  }
  completeSides(draft);
  const hadOverflowed = mp.hasOverflowed;
  mp.hasOverflowed = false;
  const path = draft.solve(isCyclic);
  const hasFailed = mp.hasOverflowed;
  mp.hasOverflowed = hadOverflowed;
  return hasFailed ? "Failed to solve the path" : path;
}
