/** Entering and leaving math mode (tex.web §1138, §1194), and equation numbers. */
import { reportError } from "../../core/errors.js";
import { DirKind, MathEdge, MathKind, type NodeId, NodeType, NULL, newNode, setGlue } from "../../core/nodes/index.js";
import { Dim, glueAt, Int, isZeroGlueAt, Skip, Toks, values } from "../../core/parameters.js";
import { newDir } from "../../stages/linebreak/index.js";
import { MathStyle } from "../../stages/math/styles.js";
import { hpack } from "../../stages/packing/index.js";
import { assignWord } from "../assign/slots.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { Group, type GroupHandler, groups, innermostHandler } from "../groups.js";
import { getToken } from "../input/next-token.js";
import { backInput, ListOrigin } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { appendList } from "../lists/editing.js";
import { describeCommand } from "../meaning.js";
import { appendNode, Mode, nest } from "../nest.js";
import { beginParagraph } from "../paragraphs/index.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { beginYouCant, closeWrongGroup, insertDollarSign, isPrivileged } from "../recovery.js";
import { appendDisplay } from "./display-layout.js";
import { beginDisplay, expectDisplayEnd, resumeAfterDisplay, Shift } from "./displays.js";
import { beginMathList, closeMathGroup, finishMathList } from "./lists.js";
import { typesetFormula } from "./typeset.js";

/** Values of `\mathsurroundmode`: on which sides `\mathsurroundskip` replaces `\mathsurround`. */
const enum SurroundMode {
  IfNotZero,
  Before,
  After,
  Both,
  KernOnly,
  Nothing,
  BothAgain,
}

definePrimitives("luatex", Cmd.MathShiftCs, {
  Ustartmath: Shift.StartInline,
  Ustopmath: Shift.StopInline,
  Ustartdisplaymath: Shift.StartDisplay,
  Ustopdisplaymath: Shift.StopDisplay,
});
definePrimitives("tex", Cmd.EqNo, { eqno: 0, leqno: 1 });

const INLINE_GROUP: GroupHandler = { describe: () => "$" };
const EQNO_GROUP: GroupHandler = { describe: () => describeCommand(Cmd.EqNo, 0) };
const LEQNO_GROUP: GroupHandler = { describe: () => describeCommand(Cmd.EqNo, 1) };

function beginInline(handler: GroupHandler): void {
  beginMathList(Group.MathShift, handler, MathStyle.Text);
  assignWord(Int.Fam, -1);
  pushTokenParameter(Toks.EveryMath, ListOrigin.EveryMath);
}

onExecute([Cmd.MathCharNum, Cmd.MathGiven, Cmd.XMathGiven], Modes.Vertical, () => {
  backInput();
  beginParagraph(true);
});

onExecute(Cmd.MathShift, Modes.Horizontal, () => {
  if (getToken() === Cmd.MathShift && nest.list.mode === Mode.Horizontal) {
    beginDisplay();
    return;
  }
  backInput();
  beginInline(INLINE_GROUP);
});

onExecute(Cmd.MathShiftCs, Modes.Horizontal, (shift) => {
  if (shift === Shift.StartDisplay && nest.list.mode === Mode.Horizontal) beginDisplay();
  else if (shift === Shift.StartInline) beginInline(INLINE_GROUP);
  else beginYouCant();
});

onExecute(Cmd.EqNo, Modes.Math, (isLeft) => {
  if (!isPrivileged()) return;
  if (groups.kind !== Group.MathShift) closeWrongGroup();
  else beginInline(isLeft ? LEQNO_GROUP : EQNO_GROUP);
});

function newMathEdge(kind: MathKind): NodeId {
  const edge = newNode(NodeType.Math, kind);
  const mode = values[Int.MathSurroundMode];
  const usesSkip =
    mode === SurroundMode.IfNotZero
      ? !isZeroGlueAt(Skip.MathSurroundSkip)
      : mode === SurroundMode.Both || mode === SurroundMode.BothAgain || mode === SurroundMode.Before + kind;
  const usesKern = mode <= SurroundMode.IfNotZero || mode === SurroundMode.KernOnly || mode > SurroundMode.BothAgain;
  if (usesSkip) setGlue(edge, glueAt(Skip.MathSurroundSkip));
  else if (usesKern) MathEdge.surround[edge] = values[Dim.MathSurround];
  return edge;
}

function finishInline(mlist: NodeId): void {
  if (current.cmd === Cmd.MathShiftCs && current.chr !== Shift.StopInline) {
    reportError("Inline math should end with \\Ustopmath", "I shall assume that you typed that.");
  }
  const { list } = nest;
  const changesDirection = list.isMathDirectionReversed;
  appendNode(newMathEdge(MathKind.Begin));
  if (changesDirection) appendNode(newDir(values[Int.MathDirection], DirKind.Begin, groups.depth + 1));
  appendList(typesetFormula(mlist, MathStyle.Text, list.mode > 0));
  if (changesDirection) appendNode(newDir(values[Int.MathDirection], DirKind.Cancel, groups.depth + 1));
  list.isMathDirectionReversed = false;
  appendNode(newMathEdge(MathKind.End));
  list.spaceFactor = 1000;
  closeMathGroup();
}

function finishDisplay(mlist: NodeId, number: NodeId, isLeqno: boolean): void {
  appendDisplay(typesetFormula(mlist, MathStyle.Display, false), number, isLeqno);
  resumeAfterDisplay();
}

function endFormula(): void {
  const handler = innermostHandler();
  const isDisplay = nest.list.mode === Mode.DisplayMath;
  const mlist = finishMathList();
  const isOpener = current.chr === Shift.StartDisplay || current.chr === Shift.StartInline;
  if (current.cmd === Cmd.MathShiftCs && isOpener) beginYouCant();
  if (handler === INLINE_GROUP) {
    finishInline(mlist);
    return;
  }
  expectDisplayEnd();
  if (isDisplay) {
    finishDisplay(mlist, NULL, false);
    return;
  }
  const number = hpack(typesetFormula(mlist, MathStyle.Text, false));
  closeMathGroup();
  finishDisplay(finishMathList(), number, handler === LEQNO_GROUP);
}

onExecute([Cmd.MathShift, Cmd.MathShiftCs], Modes.Math, () => {
  if (groups.kind === Group.MathShift) endFormula();
  else closeWrongGroup();
});

const MATH_ONLY = [
  Cmd.SupMark,
  Cmd.SubMark,
  Cmd.SuperSubScript,
  Cmd.NoSuperSubScript,
  Cmd.MathComp,
  Cmd.DelimNum,
  Cmd.LeftRight,
  Cmd.Above,
  Cmd.Radical,
  Cmd.MathStyle,
  Cmd.MathChoice,
  Cmd.VCenter,
  Cmd.NonScript,
  Cmd.MKern,
  Cmd.LimitSwitch,
  Cmd.MSkip,
  Cmd.MathAccent,
];
const NEVER_IN_MATH = [Cmd.EndV, Cmd.Stop, Cmd.VSkip, Cmd.UnVBox, Cmd.VAlign, Cmd.HRule, Cmd.NoHRule];

onExecute(MATH_ONLY, Modes.NonMath, insertDollarSign);
onExecute(NEVER_IN_MATH, Modes.Math, insertDollarSign);
onExecute(Cmd.ParEnd, Modes.Math, () => {
  if (values[Int.SuppressMathParError] === 0) insertDollarSign();
});
