/** The direction primitives, and the stack of text directions that a new paragraph has to reopen. */
import { reportError } from "../../core/errors.js";
import {
  DIRECTION_NAMES,
  Direction,
  DirKind,
  insertAfter,
  LocalParKind,
  type NodeId,
  NodeType,
  nodeType,
  prev,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { newDir } from "../../stages/linebreak/index.js";
import { assignWord } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { closeGroup, groups } from "../groups.js";
import { appendNode, inHorizontalMode, nest } from "../nest.js";
import { definePrimitives, Level, onAssign, onRead } from "../primitives.js";
import {
  backInput,
  getXToken,
  intValue,
  scanInt,
  scanKeyword,
  scanOptionalEquals,
  valueOfLevel,
} from "../scanning/index.js";
import { newLocalPar } from "./local-par.js";

/** An entry of the stack. Entries never change, so holding one saves the whole stack. */
export interface TextDirection {
  readonly direction: Direction;
  /** The depth of the group that set it. */
  readonly depth: number;
  readonly outer: TextDirection | undefined;
}

const text = { top: { direction: Direction.TLT, depth: 0, outer: undefined } as TextDirection | undefined };

/** Starts a stack of its own for a box or formula whose group is about to open. Returns what `leaveTextDirection` needs. */
export function enterTextDirection(direction: Direction): TextDirection | undefined {
  const saved = text.top;
  text.top = { direction, depth: groups.depth, outer: undefined };
  return saved;
}

export function leaveTextDirection(saved: TextDirection | undefined): void {
  text.top = saved;
}

/** Forgets a direction that the innermost group has set. */
export function dropGroupDirection(): void {
  if (text.top?.depth === groups.depth) text.top = text.top.outer;
}

const dirNode = (direction: Direction, kind: DirKind): NodeId => newDir(direction, kind, groups.depth + 1);

/** Puts the open directions after `anchor`, outermost first. The paragraph's own needs no node. */
export function reopenTextDirections(anchor: NodeId): void {
  for (let entry = text.top; entry !== undefined; entry = entry.outer) {
    if (entry.outer !== undefined || entry.direction !== values[Int.ParDirection]) {
      insertAfter(anchor, dirNode(entry.direction, DirKind.Begin));
    }
  }
}

/** Closes a simple or semi-simple group, and marks the end of its direction and local settings in the list. */
export function closeDirectedGroup(): void {
  const hadLocalSettings = values[Int.NoLocalWhatsits] !== 0;
  const hadDirection = values[Int.NoLocalDirs] !== 0;
  const direction = values[Int.TextDirection];
  dropGroupDirection();
  closeGroup();
  if (hadDirection && inHorizontalMode()) appendNode(dirNode(direction, DirKind.Cancel));
  if (hadLocalSettings && inHorizontalMode()) appendNode(newLocalPar(LocalParKind.HorizontalPar));
}

/** What \fixupboxesmode does at the end of an \hbox. */
export function closeBoxDirections(): void {
  dropGroupDirection();
  if (values[Int.NoLocalDirs] !== 0) appendNode(dirNode(values[Int.TextDirection], DirKind.Cancel));
}

/** \linedir differs from \textdir in that it ends the old direction before a preceding space. */
export function setTextDirection(direction: Direction, goesBeforeSpace: boolean): void {
  if (inHorizontalMode()) {
    if (values[Int.NoLocalDirs] > 0) {
      const cancel = dirNode(values[Int.TextDirection], DirKind.Cancel);
      const { tail } = nest.list;
      if (goesBeforeSpace && nodeType[tail] === NodeType.Glue) insertAfter(prev[tail], cancel);
      else appendNode(cancel);
    }
    appendNode(dirNode(direction, DirKind.Begin));
  }
  dropGroupDirection();
  text.top = { direction, depth: groups.depth, outer: text.top };
  assignWord(Int.TextDirection, direction);
  assignWord(Int.NoLocalDirs, values[Int.NoLocalDirs] + 1);
}

/** A direction's name, or a direction parameter. */
export function scanDirection(): Direction {
  if (getXToken() === Cmd.AssignDir) return values[current.chr];
  backInput();
  const direction = DIRECTION_NAMES.findIndex((name) => scanKeyword(name.toLowerCase()));
  if (direction < 0) reportError("Bad direction");
  if (getXToken() !== Cmd.Space) backInput();
  return Math.max(direction, Direction.TLT);
}

const SLOTS = {
  page: Int.PageDirection,
  body: Int.BodyDirection,
  par: Int.ParDirection,
  text: Int.TextDirection,
  math: Int.MathDirection,
  line: Int.LineDirection,
};
const namesEndingIn = (suffix: string) => (): Record<string, number> =>
  Object.fromEntries(Object.entries(SLOTS).map(([name, slot]) => [name + suffix, slot]));

definePrimitives("luatex", Cmd.AssignDir, namesEndingIn("dir"));
definePrimitives("luatex", Cmd.AssignDirection, namesEndingIn("direction"));

/** Directions are always set locally, even after \global. */
function assignDirection(slot: Int, direction: Direction): void {
  if (slot === Int.TextDirection || slot === Int.LineDirection) setTextDirection(direction, slot === Int.LineDirection);
  else assignWord(slot, direction);
}

onAssign(Cmd.AssignDir, (slot) => assignDirection(slot, scanDirection()));
onAssign(Cmd.AssignDirection, (slot) => {
  scanOptionalEquals();
  const number = scanInt();
  assignDirection(slot, number >= Direction.TLT && number <= Direction.RTT ? number : Direction.TLT);
});

const directionAt = (slot: Int): Direction => values[slot === Int.LineDirection ? Int.TextDirection : slot];

onRead(Cmd.AssignDir, (slot) => valueOfLevel(Level.Direction, directionAt(slot)));
onRead(Cmd.AssignDirection, (slot) => intValue(directionAt(slot)));
