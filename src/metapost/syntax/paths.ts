/** Path expressions: knots with directions, tensions and control points between them. */
import { checkOverflow, complain, replace, reportMissing } from "../errors.js";
import { Knot, Path } from "../geometry/path.js";
import { CURL_ONE, Draft, EXPLICIT, OPEN, type Side, SideKind } from "../geometry/splines.js";
import { angleOf, type Point } from "../numbers/functions.js";
import { printPathDiagnostic } from "../picture-display.js";
import { mp } from "../state.js";
import { isNumeric, isPair, resolve, type Value } from "../values.js";
import { advance } from "./expansion.js";
import { nextExpression, scanExpression, scanTertiary } from "./expressions.js";
import { backUp, isAt } from "./input.js";
import { scanPrimary } from "./primaries.js";
import { Command } from "./tokens.js";

const USING_ZERO = `The value I found (see above) was no good;
so I'll try to keep going by using zero instead.
(Chapter 27 of The METAFONTbook explains that
you might want to type \`I ???' now.)`;

function knownCoordinate(value: Value, axis: string): number {
  if (typeof value === "number") return value;
  const help = `I need a \`known' ${axis} value for this part of the path.\n${USING_ZERO}`;
  return replace(value, 0, `Undefined ${axis} coordinate has been replaced by 0`, help);
}

function knownPoint(value: Value): Point {
  if (isPair(value))
    return { x: knownCoordinate(resolve(value.parts[0]), "x"), y: knownCoordinate(resolve(value.parts[1]), "y") };
  const help = `I need x and y numbers for this part of the path.\n${USING_ZERO}`;
  return replace(value, { x: 0, y: 0 }, "Undefined coordinates have been replaced by (0,0)", help);
}

function pointPath(value: Value): Path {
  const { x, y } = knownPoint(value);
  return new Path([new Knot(x, y, 0, 0, 0, 0)], false);
}

/** A pair as a path of one knot. Other values stay as they are. */
export const promotePair = (value: Value): Value => (isPair(value) ? pointPath(value) : value);

function scanCurl(): Side {
  const curl = nextExpression();
  if (typeof curl === "number" && curl >= 0) return curl === 1 ? CURL_ONE : { kind: SideKind.Curl, value: curl };
  return replace(curl, CURL_ONE, "Improper curl has been replaced by 1", "A curl must be a known, nonnegative number.");
}

function scanVector(): Point {
  const first = scanExpression();
  if (!isNumeric(first)) return knownPoint(first);
  const x = knownCoordinate(first, "x");
  if (!isAt(Command.Comma))
    reportMissing(",", "I've got the x coordinate of a path direction;\nwill look for the y coordinate next.");
  return { x, y: knownCoordinate(nextExpression(), "y") };
}

/** A direction in braces, if there is one. */
function scanDirection(): Side {
  if (!isAt(Command.LeftBrace)) return OPEN;
  advance();
  let side = OPEN;
  if (isAt(Command.Curl)) side = scanCurl();
  else {
    const { x, y } = scanVector();
    if (x !== 0 || y !== 0) side = { kind: SideKind.Given, value: angleOf(x, y) };
  }
  if (!isAt(Command.RightBrace))
    reportMissing(
      "}",
      `I've scanned a direction spec for part of a path,
so a right brace should have come next.
I shall pretend that one was there.`,
    );
  advance();
  return side;
}

/** "At least" makes a tension negative. */
function scanTension(): number {
  advance();
  const sign = isAt(Command.AtLeast) ? -1 : 1;
  if (sign < 0) advance();
  const tension = scanPrimary();
  if (typeof tension === "number" && tension >= 0.75) return sign * tension;
  const help = "The expression above should have been a number >=3/4.";
  return replace(tension, sign, "Improper tension has been set to 1", help);
}

function scanControl(): Point {
  advance();
  return knownPoint(scanPrimary());
}

interface Join {
  touches: boolean;
  tensions?: [number, number];
  controls?: [Point, Point];
}

function scanOneOrTwo<Item>(scan: () => Item): [Item, Item] {
  const first = scan();
  const second = isAt(Command.And) ? scan() : first;
  if (!isAt(Command.PathJoin)) reportMissing("..", "A path join command should end with two dots.");
  return [first, second];
}

/** Ends at the last token of the join. */
function scanJoin(): Join {
  if (isAt(Command.Ampersand)) return { touches: true };
  advance();
  if (isAt(Command.Tension)) return { touches: false, tensions: scanOneOrTwo(scanTension) };
  if (isAt(Command.Controls)) return { touches: false, controls: scanOneOrTwo(scanControl) };
  backUp();
  return { touches: false };
}

function checkTouching(end: Knot, start: Knot): boolean {
  if (end.x === start.x && end.y === start.y) return true;
  complain(
    "Paths don't touch; `&' will be changed to `..'",
    `When you join paths \`p&q', the ending point of p
must be exactly equal to the starting point of q.
So I'm going to pretend that you said \`p..q' instead.`,
  );
  return false;
}

/** Joins the knot `end` of a draft to `start`, where the direction `arrival` was written. */
function connect(draft: Draft, end: number, start: number, join: Join, arrival: Side): void {
  const { knots, before, after } = draft;
  if (after[start] === OPEN && !join.controls) after[start] = arrival;
  if (join.touches && end !== start && checkTouching(knots[end], knots[start])) {
    if (before[end] === OPEN && after[end] === OPEN) before[end] = CURL_ONE;
    if (after[start] === OPEN) after[start] = CURL_ONE;
    draft.merge(end, start);
  } else if (join.controls) {
    const [first, second] = join.controls;
    knots[end].setRight(first.x, first.y);
    knots[start].setLeft(second.x, second.y);
    after[end] = before[start] = EXPLICIT;
  } else {
    if (after[end] === OPEN && before[end] !== EXPLICIT) after[end] = before[end];
    if (arrival !== OPEN) before[start] = arrival;
    if (join.tensions) [draft.tensionsAfter[end], draft.tensionsBefore[start]] = join.tensions;
  }
}

const asPath = (value: Value): Path => (value instanceof Path ? value : pointPath(value));

export function scanPath(first: Value): Path {
  const draft = new Draft();
  draft.append(asPath(first));
  let isCyclic = false;
  while (!isCyclic && mp.command >= Command.LeftBrace && mp.command <= Command.Ampersand) {
    const end = draft.knots.length - 1;
    const departure = scanDirection();
    if (departure !== OPEN) {
      draft.after[end] = departure;
      if (draft.before[end] === OPEN) draft.before[end] = departure;
    }
    if (!isAt(Command.PathJoin) && !isAt(Command.Ampersand)) break;
    const join = scanJoin();
    advance();
    const arrival = scanDirection();
    isCyclic = isAt(Command.Cycle);
    if (isCyclic) advance();
    else draft.append(asPath(scanTertiary()));
    connect(draft, end, isCyclic ? 0 : end + 1, join, arrival);
  }
  checkOverflow();
  const path = draft.solve(isCyclic);
  if (mp.internals.tracingchoices.value > 0) printPathDiagnostic(path, ", after choices");
  if (mp.hasOverflowed) {
    complain(
      "Some number got too big",
      "The path that I just computed is out of range.\nSo it will probably look funny. Proceed, for a laugh.",
    );
    mp.hasOverflowed = false;
  }
  return path;
}
