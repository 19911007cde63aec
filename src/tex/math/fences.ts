/** `\left`, `\middle` and `\right` (tex.web §1191), their forms with options, and `\Uvextensible`. */
import { reportError } from "../../core/errors.js";
import { Fence, freeNode, link, NoadKind, type NodeId, NodeType, newNode } from "../../core/nodes/index.js";
import { escapeText } from "../../core/print.js";
import { FenceKind, NoadOption, newListKernel, newNoad } from "../../stages/math/noads.js";
import { Cmd } from "../commands.js";
import { Group, type GroupHandler, groups } from "../groups.js";
import { appendNode, nest } from "../nest.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { closeWrongGroup } from "../recovery.js";
import { scanDimen, scanInt, scanKeyword } from "../scanning/index.js";
import { kindOfClass } from "./atoms.js";
import { beginMathList, closeMathGroup, finishMathList } from "./lists.js";
import { scanDelimiter, scanDelimiterToken } from "./scan-codes.js";

/** Added to a `FenceKind` in the modifiers of the commands that take options. */
const WITH_OPTIONS = 10;
const NO_CLASS = -1;

definePrimitives("tex", Cmd.LeftRight, {
  left: FenceKind.Left,
  middle: FenceKind.Middle,
  right: FenceKind.Right,
  Uleft: WITH_OPTIONS + FenceKind.Left,
  Umiddle: WITH_OPTIONS + FenceKind.Middle,
  Uright: WITH_OPTIONS + FenceKind.Right,
});
definePrimitives("luatex", Cmd.LeftRight, { Uvextensible: WITH_OPTIONS + FenceKind.Alone });

const AFTER_LEFT: GroupHandler = { describe: () => `${escapeText()}left` };
const AFTER_MIDDLE: GroupHandler = { describe: () => `${escapeText()}middle` };

function scanOptions(fence: NodeId): void {
  for (;;) {
    if (scanKeyword("height")) Fence.height[fence] = scanDimen();
    else if (scanKeyword("depth")) Fence.depth[fence] = scanDimen();
    else if (scanKeyword("axis")) Fence.options[fence] |= NoadOption.Axis;
    else if (scanKeyword("noaxis")) Fence.options[fence] |= NoadOption.NoAxis;
    else if (scanKeyword("exact")) Fence.options[fence] |= NoadOption.Exact;
    else if (scanKeyword("class")) Fence.class[fence] = kindOfClass(scanInt(), Fence.class[fence]);
    else return;
  }
}

function recoverFromUnmatched(name: string): void {
  if (groups.kind !== Group.MathShift) {
    closeWrongGroup();
    return;
  }
  scanDelimiterToken();
  reportError(`Extra \\${name}`, `I'm ignoring a \\${name} that had no matching \\left.`);
}

onExecute(Cmd.LeftRight, Modes.Math, (modifier) => {
  const kind: FenceKind = modifier % WITH_OPTIONS;
  const fence = newNode(NodeType.Fence, kind);
  Fence.class[fence] = NO_CLASS;
  if (modifier > WITH_OPTIONS) scanOptions(fence);
  const closes = kind === FenceKind.Middle || kind === FenceKind.Right;
  if (closes && groups.kind !== Group.MathLeft) {
    freeNode(fence);
    recoverFromUnmatched(kind === FenceKind.Middle ? "middle" : "right");
    return;
  }
  Fence.delimiter[fence] = scanDelimiter();
  const contents = closes ? finishMathList(fence) : fence;
  if (closes) closeMathGroup();
  if (kind >= FenceKind.Right) {
    appendNode(newNoad(NoadKind.Inner, newListKernel(NodeType.SubMList, contents)));
    return;
  }
  beginMathList(Group.MathLeft, closes ? AFTER_MIDDLE : AFTER_LEFT, nest.list.mathStyle);
  link(nest.list.head, contents);
  nest.list.tail = nest.list.delimiter = fence;
});
