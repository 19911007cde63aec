/** The lists under construction, innermost last (tex.web, part 16). */
import { capacityExceeded } from "../core/errors.js";
import { CONTRIBUTIONS_HEAD, freeNode, type NodeId, NULL, newTempHead, next, prev } from "../core/nodes/index.js";
import { IGNORE_DEPTH, type Scaled } from "../core/scaled.js";
import { line } from "./input/stack.js";
import { limits } from "./limits.js";

/** An inner mode is the negative of its outer mode. */
export const enum Mode {
  Math = -3,
  RestrictedHorizontal = -2,
  InternalVertical = -1,
  /** While a `\write` is expanded. */
  None = 0,
  Vertical = 1,
  Horizontal = 2,
  DisplayMath = 3,
}

export class ListState {
  mode: Mode = Mode.Vertical;
  head: NodeId = CONTRIBUTIONS_HEAD;
  tail: NodeId = CONTRIBUTIONS_HEAD;
  /** Where the mode was entered; negative in an output routine. */
  line = 0;
  prevGraf = 0;
  prevDepth: Scaled = IGNORE_DEPTH;
  spaceFactor = 1000;
  /** A fraction that waits for its denominator. */
  incompleteNoad: NodeId = NULL;
  /** The last `\left` or `\middle`. */
  delimiter: NodeId = NULL;
  /** The directions that a display interrupted. */
  directions: NodeId = NULL;
  isMathDirectionReversed = false;
  mathStyle = -1;
}

const outermost = new ListState();

/** `levels[depth]` is `list`. Entries beyond it are kept for reuse, so hold no `ListState` across `popNest`. */
export const nest = { list: outermost, depth: 0, levels: [outermost] };

export function pushNest(mode: Mode): ListState {
  if (nest.depth === limits.nest_size) capacityExceeded("semantic nest size", limits.nest_size);
  const outer = nest.list;
  if (++nest.depth === nest.levels.length) nest.levels.push(new ListState());
  const list = nest.levels[nest.depth];
  list.mode = mode;
  list.head = list.tail = newTempHead();
  list.line = line.number;
  list.prevGraf = 0;
  list.prevDepth = outer.prevDepth;
  list.spaceFactor = outer.spaceFactor;
  list.incompleteNoad = outer.incompleteNoad;
  list.delimiter = list.directions = NULL;
  list.isMathDirectionReversed = false;
  list.mathStyle = -1;
  nest.list = list;
  return list;
}

/** Frees the list's head, but not its nodes. */
export function popNest(): void {
  freeNode(nest.list.head);
  nest.list = nest.levels[--nest.depth];
}

export function appendNode(node: NodeId): void {
  const { list } = nest;
  next[list.tail] = node;
  prev[node] = list.tail;
  list.tail = node;
}

export const inVerticalMode = (): boolean => Math.abs(nest.list.mode) === Mode.Vertical;
export const inHorizontalMode = (): boolean => Math.abs(nest.list.mode) === Mode.Horizontal;
export const inMathMode = (): boolean => Math.abs(nest.list.mode) === Mode.DisplayMath;

const MODE_NAMES = [
  "math",
  "restricted horizontal",
  "internal vertical",
  "no",
  "vertical",
  "horizontal",
  "display math",
];

export function describeMode(mode: Mode): string {
  return `${MODE_NAMES[mode - Mode.Math] ?? "unknown"} mode`;
}
