/** `\vcenter` (tex.web §1167). */
import { NoadKind } from "../../core/nodes/index.js";
import { Toks } from "../../core/parameters.js";
import { IGNORE_DEPTH, MAX_DIMEN } from "../../core/scaled.js";
import { vpack } from "../../stages/packing/index.js";
import { type BoxSpec, describeBoxSpec, openGroupAfterSpec, scanBoxSpec } from "../boxes/spec.js";
import { Cmd } from "../commands.js";
import { closeGroup, Group } from "../groups.js";
import { ListOrigin } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { Mode, popNest, pushNest } from "../nest.js";
import { endParagraph, insertParBeforeBrace, resetParagraphShape } from "../paragraphs/index.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { appendMathBox } from "./atoms.js";
import { takeCurrentList } from "./lists.js";

definePrimitives("tex", Cmd.VCenter, { vcenter: 0 });

function finishVCenter({ size, mode, direction }: BoxSpec): void {
  if (insertParBeforeBrace(1)) return;
  endParagraph(Group.VCenter);
  closeGroup();
  const box = vpack(takeCurrentList(), size, mode, MAX_DIMEN, direction);
  popNest();
  appendMathBox(box, NoadKind.VCenter);
}

onExecute(Cmd.VCenter, Modes.Math, () => {
  const spec = scanBoxSpec();
  const handler = { onRightBrace: () => finishVCenter(spec), describe: () => describeBoxSpec("vcenter", spec) };
  openGroupAfterSpec(Group.VCenter, handler, spec);
  resetParagraphShape();
  pushNest(Mode.InternalVertical).prevDepth = IGNORE_DEPTH;
  pushTokenParameter(Toks.EveryVBox, ListOrigin.EveryVBox);
});
