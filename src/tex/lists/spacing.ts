/** Glue, kerns and penalties: appending them and removing them (§1057, §1102, §1105). */
import { finishError } from "../../core/errors.js";
import { glueSpec, Order } from "../../core/glue.js";
import {
  freeNode,
  GlueKind,
  KernKind,
  type NodeId,
  NodeType,
  newGlue,
  newKern,
  newPenalty,
  nodeType,
  PenaltyKind,
} from "../../core/nodes/index.js";
import { UNITY } from "../../core/scaled.js";
import { Page, page } from "../../stages/page-builder/index.js";
import { Cmd } from "../commands.js";
import { appendNode, Mode, nest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { beginYouCant } from "../recovery.js";
import { scanDimen, scanGlue, scanInt } from "../scanning/index.js";
import { isAtPageBoundary, removeTail } from "./editing.js";

export const enum GlueCommand {
  Fil,
  Fill,
  StretchOrShrink,
  FilNegative,
  Skip,
}

const FIXED_GLUE = [
  glueSpec(0, UNITY, 0, Order.Fil),
  glueSpec(0, UNITY, 0, Order.Fill),
  glueSpec(0, UNITY, UNITY, Order.Fil, Order.Fil),
  glueSpec(0, -UNITY, 0, Order.Fil),
];

function glueNames(axis: string): Record<string, number> {
  return Object.fromEntries(["fil", "fill", "ss", "filneg", "skip"].map((name, command) => [axis + name, command]));
}

definePrimitives("tex", Cmd.HSkip, () => glueNames("h"));
definePrimitives("tex", Cmd.VSkip, () => glueNames("v"));
definePrimitives("tex", Cmd.Kern, { kern: KernKind.User });
definePrimitives("tex", Cmd.BreakPenalty, { penalty: 0 });
definePrimitives("tex", Cmd.RemoveItem, { unpenalty: NodeType.Penalty, unkern: NodeType.Kern, unskip: NodeType.Glue });

export function appendGlue(command: GlueCommand, kind: GlueKind = GlueKind.User): NodeId {
  const glue = newGlue(command === GlueCommand.Skip ? scanGlue() : FIXED_GLUE[command], kind);
  appendNode(glue);
  return glue;
}

function removeLastItem(type: NodeType): void {
  if (!isAtPageBoundary()) {
    if (nodeType[nest.list.tail] === type) freeNode(removeTail());
  } else if (type !== NodeType.Glue || page[Page.HasLastGlue] !== 0) {
    const remedy = type === NodeType.Kern ? "kern-\\lastkern" : "vskip-\\lastskip";
    beginYouCant();
    finishError(
      "Sorry...I usually can't take things from the current page.",
      type === NodeType.Penalty ? "Perhaps you can make the output routine do it." : `Try \`I\\${remedy}' instead.`,
    );
  }
}

onExecute(Cmd.HSkip, Modes.Horizontal | Modes.Math, appendGlue);
onExecute(Cmd.VSkip, Modes.Vertical, appendGlue);
onExecute(Cmd.Kern, Modes.Any, () => appendNode(newKern(scanDimen(), KernKind.User)));
onExecute(Cmd.RemoveItem, Modes.Any, removeLastItem);
onExecute(Cmd.BreakPenalty, Modes.Any, () => {
  appendNode(newPenalty(scanInt(), PenaltyKind.User));
  if (nest.list.mode === Mode.Vertical) buildPage("penalty");
});
