/** \par, \indent and their kin, and the commands that start or end a paragraph by being in the wrong mode. */
import { beginError, finishErrorWithValue, reportError } from "../../core/errors.js";
import { MathKernel, Noad, type NodeId, NodeType, newNode } from "../../core/nodes/index.js";
import { Cmd, Modifier } from "../commands.js";
import { Group } from "../groups.js";
import { backInput, input } from "../input/stack.js";
import { appendNode, inHorizontalMode, type ListState, Mode, nest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { definePrimitives, Modes, onAssign, onExecute, onRead } from "../primitives.js";
import { closeWrongGroup, insertPar } from "../recovery.js";
import { intValue, scanInt, scanOptionalEquals } from "../scanning/index.js";
import { beginParagraph, endParagraph, newIndentation } from "./lifecycle.js";
import { resetParagraphShape } from "./shapes.js";

const enum Start {
  NoIndent,
  Indent,
  QuitVMode,
}

definePrimitives("tex", Cmd.ParEnd, { par: Modifier.Relax });
definePrimitives("tex", Cmd.StartPar, { indent: Start.Indent, noindent: Start.NoIndent });
definePrimitives("luatex", Cmd.StartPar, { quitvmode: Start.QuitVMode });
definePrimitives("tex", Cmd.SetPrevGraf, { prevgraf: 0 });

onExecute(Cmd.ParEnd, Modes.Vertical, () => {
  resetParagraphShape();
  if (nest.list.mode === Mode.Vertical) buildPage("vmode_par");
});

onExecute(Cmd.ParEnd, Modes.Horizontal, () => {
  if (input.alignState < 0) closeWrongGroup();
  endParagraph(Group.Bottom);
  if (nest.list.mode === Mode.Vertical) buildPage("hmode_par");
});

function asNoad(box: NodeId): NodeId {
  const noad = newNode(NodeType.Noad);
  Noad.nucleus[noad] = newNode(NodeType.SubBox);
  MathKernel.list[Noad.nucleus[noad]] = box;
  return noad;
}

onExecute(Cmd.StartPar, Modes.Vertical, (start) => beginParagraph(start !== Start.NoIndent));
onExecute(Cmd.StartPar, Modes.Horizontal | Modes.Math, (start) => {
  if (start !== Start.Indent) return;
  if (inHorizontalMode()) nest.list.spaceFactor = 1000;
  appendNode(inHorizontalMode() ? newIndentation() : asNoad(newIndentation()));
});

const HORIZONTAL_COMMANDS = [
  Cmd.Letter,
  Cmd.Other,
  Cmd.CharNum,
  Cmd.CharGiven,
  Cmd.CharGhost,
  Cmd.MathShift,
  Cmd.MathShiftCs,
  Cmd.UnHBox,
  Cmd.VRule,
  Cmd.NoVRule,
  Cmd.Accent,
  Cmd.Discretionary,
  Cmd.HSkip,
  Cmd.VAlign,
  Cmd.ExSpace,
  Cmd.Boundary,
];

onExecute(HORIZONTAL_COMMANDS, Modes.Vertical, () => {
  backInput();
  beginParagraph(true);
});

// tex.web §1095
onExecute([Cmd.Stop, Cmd.VSkip, Cmd.UnVBox, Cmd.HAlign], Modes.Horizontal, () => {
  if (nest.list.mode === Mode.Horizontal) insertPar();
  else closeWrongGroup();
});

onExecute([Cmd.HRule, Cmd.NoHRule], Modes.Horizontal, () => {
  if (nest.list.mode === Mode.Horizontal) insertPar();
  else {
    reportError(
      "You can't use `\\hrule' here except with leaders",
      "To put a horizontal rule in an hbox or an alignment,",
      "you should use \\leaders or \\hrulefill (see The TeXbook).",
    );
  }
});

function innermostVerticalList(): ListState {
  let depth = nest.depth;
  while (depth > 0 && Math.abs(nest.levels[depth].mode) !== Mode.Vertical) depth--;
  return nest.levels[depth];
}

onRead(Cmd.SetPrevGraf, () => intValue(nest.list.mode === Mode.None ? 0 : innermostVerticalList().prevGraf));
onAssign(Cmd.SetPrevGraf, () => {
  const list = innermostVerticalList();
  scanOptionalEquals();
  const lines = scanInt();
  if (lines >= 0) list.prevGraf = lines;
  else {
    beginError("Bad \\prevgraf");
    finishErrorWithValue(lines, "I allow only nonnegative values here.");
  }
});
