/** Interrupting a paragraph for a display, and resuming it (tex.web §1145, §1200, §1206). */
import { reportError } from "../../core/errors.js";
import {
  Direction,
  freeList,
  LocalParKind,
  type NodeId,
  NodeType,
  NULL,
  newPenalty,
  next,
  nodeType,
  PenaltyKind,
} from "../../core/nodes/index.js";
import { Dim, Int, Skip, Toks, values } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled } from "../../core/scaled.js";
import { hangsMirrored, lineIndent, lineWidth } from "../../stages/linebreak/index.js";
import { MathStyle } from "../../stages/math/styles.js";
import { performAssignments } from "../assign/prefixed.js";
import { assignWord } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { Group, type GroupHandler } from "../groups.js";
import { backError, backInput, ListOrigin } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { appendList } from "../lists/editing.js";
import { appendNode, Mode, nest, popNest, pushNest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { breakParagraph, currentParameters, newLocalPar } from "../paragraphs/index.js";
import { getXToken } from "../scanning/index.js";
import { preDisplaySize } from "./display-context.js";
import { appendDisplaySkip } from "./display-layout.js";
import { beginMathList, closeMathGroup, takeCurrentList } from "./lists.js";

/** The modifiers of `Cmd.MathShiftCs`. */
export const enum Shift {
  StartDisplay,
  StopDisplay,
  StartInline,
  StopInline,
}

/** A display counts as three lines of its paragraph, and stands on the middle one. */
const DISPLAY_LINES = 3;
const DISPLAY_GROUP: GroupHandler = { describe: () => "$$" };

/** Ends the paragraph so far, and returns `\predisplaysize`. */
function interruptParagraph(): Scaled {
  const { head, tail } = nest.list;
  const isEmpty = head === tail || (next[head] === tail && nodeType[tail] === NodeType.LocalPar);
  if (!isEmpty) return preDisplaySize(breakParagraph(true, Group.MathShift));
  freeList(takeCurrentList());
  popNest();
  return -MAX_DIMEN;
}

export function beginDisplay(): void {
  const size = interruptParagraph();
  const line = nest.list.prevGraf + DISPLAY_LINES - 1;
  const shape = currentParameters(nest.list.prevGraf);
  const directions = [values[Int.ParDirection], values[Int.MathDirection]];
  const isAgainstText = directions.includes(Direction.TLT) && directions.includes(Direction.TRT);
  beginMathList(Group.MathShift, DISPLAY_GROUP, MathStyle.Display);
  nest.list.mode = Mode.DisplayMath;
  assignWord(Int.Fam, -1);
  assignWord(Dim.PreDisplaySize, size);
  assignWord(Dim.DisplayWidth, lineWidth(shape, line));
  assignWord(Dim.DisplayIndent, lineIndent(shape, line));
  // LuaTeX mirrors by negating the parameter itself, so the rest of the paragraph hangs on the other side.
  if (hangsMirrored(shape, line)) values[Dim.HangIndent] = -values[Dim.HangIndent];
  assignWord(Int.PreDisplayDirection, isAgainstText ? -1 : 0);
  pushTokenParameter(Toks.EveryDisplay, ListOrigin.EveryDisplay);
  if (nest.depth === 1) buildPage("before_display");
}

export function resumeAfterDisplay(): void {
  closeMathGroup();
  nest.list.prevGraf += DISPLAY_LINES;
  pushNest(Mode.Horizontal).spaceFactor = 1000;
  appendNode(newLocalPar(LocalParKind.Penalty));
  if (getXToken() !== Cmd.Space) backInput();
  if (nest.depth === 1) buildPage("after_display");
}

/** Checks that the current token ends a display: it is the first `$` of two, or `\Ustopdisplaymath`. */
export function expectDisplayEnd(): void {
  while (current.cmd === Cmd.ParEnd && values[Int.SuppressMathParError] !== 0) getXToken();
  if (current.cmd !== Cmd.MathShift) {
    if (current.chr === Shift.StopDisplay) return;
    reportError("Display math should end with \\Ustopdisplaymath", "I shall assume that you typed that.");
  } else if (getXToken() !== Cmd.MathShift) {
    backError(
      "Display math should end with $$",
      "The `$' that I just saw supposedly matches a previous `$$'.",
      "So I shall assume that you typed `$$' both times.",
    );
  }
}

/** For an `\halign` that opens a display: returns whether the display held anything else, which is thrown away. */
export function discardFormula(): boolean {
  const { list } = nest;
  const hadContents = list.head !== list.tail || list.incompleteNoad !== NULL;
  freeList(takeCurrentList());
  freeList(list.incompleteNoad);
  list.incompleteNoad = NULL;
  return hadContents;
}

/** Ends a display that is an alignment, whose own list has been popped. `prevDepth` is that of its last row. */
export function finishDisplayAlignment(rows: NodeId, prevDepth: Scaled): void {
  performAssignments();
  expectDisplayEnd();
  popNest();
  appendNode(newPenalty(values[Int.PreDisplayPenalty], PenaltyKind.BeforeDisplay));
  appendDisplaySkip(Skip.AboveDisplaySkip);
  appendList(rows);
  appendNode(newPenalty(values[Int.PostDisplayPenalty], PenaltyKind.AfterDisplay));
  appendDisplaySkip(Skip.BelowDisplaySkip);
  nest.list.prevDepth = prevDepth;
  resumeAfterDisplay();
}
