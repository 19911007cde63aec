/** `\insert` and `\vadjust` (§1099). */
import { reportError } from "../../core/errors.js";
import {
  Adjust,
  Box,
  freeNode,
  Insert,
  type NodeId,
  NodeType,
  NULL,
  newGlue,
  newNode,
} from "../../core/nodes/index.js";
import { Dim, glueAt, Int, Skip, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { IGNORE_DEPTH, type Scaled } from "../../core/scaled.js";
import { vpack } from "../../stages/packing/index.js";
import { Cmd } from "../commands.js";
import { closeGroup, Group, openGroup } from "../groups.js";
import { line } from "../input/stack.js";
import { appendNode, Mode, nest, pushNest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { endParagraph, insertParBeforeBrace, resetParagraphShape } from "../paragraphs/index.js";
import { definePrimitives, Modes, onExecute } from "../primitives.js";
import { scanKeyword, scanLeftBrace, scanRegisterNumber } from "../scanning/index.js";
import { takeList } from "./editing.js";

definePrimitives("tex", Cmd.Insert, { insert: 0 });
definePrimitives("tex", Cmd.VAdjust, { vadjust: 0 });

/** The natural height plus depth of a vertical list. */
export function verticalExtent(list: NodeId): Scaled {
  const box = vpack(list);
  const extent = Box.height[box] + Box.depth[box];
  Box.list[box] = NULL;
  freeNode(box);
  return extent;
}

function beginMaterial(type: NodeType.Insert | NodeType.Adjust, kind: number): void {
  const { number } = line;
  openGroup(Group.Insert, {
    onRightBrace: () => finishMaterial(type, kind),
    // LuaTeX shows both as an insertion, with the line number for its class.
    describe: () => `${escapeText()}insert${number}{`,
  });
  scanLeftBrace();
  resetParagraphShape();
  pushNest(Mode.InternalVertical).prevDepth = IGNORE_DEPTH;
}

function finishMaterial(type: NodeType, kind: number): void {
  if (insertParBeforeBrace(2)) return;
  endParagraph(Group.Insert);
  const splitTopSkip = type === NodeType.Insert ? newGlue(glueAt(Skip.SplitTopSkip)) : NULL;
  const splitMaxDepth = values[Dim.SplitMaxDepth];
  const cost = values[Int.FloatingPenalty];
  closeGroup();
  const list = takeList();
  const extent = verticalExtent(list);
  const node = newNode(type, kind);
  if (type === NodeType.Insert) {
    Insert.list[node] = list;
    Insert.height[node] = extent;
    Insert.depth[node] = splitMaxDepth;
    Insert.splitTopSkip[node] = splitTopSkip;
    Insert.cost[node] = cost;
  } else Adjust.list[node] = list;
  appendNode(node);
  if (nest.depth === 0) buildPage("insert");
}

onExecute(Cmd.VAdjust, Modes.Horizontal | Modes.Math, () => beginMaterial(NodeType.Adjust, scanKeyword("pre") ? 1 : 0));

onExecute(Cmd.Insert, Modes.Any, () => {
  const insertClass = scanRegisterNumber();
  const isReserved = insertClass === values[Int.OutputBox];
  if (isReserved)
    reportError(`You can't \\insert${insertClass}`, "I'm changing to \\insert0; box \\outputbox is special.");
  beginMaterial(NodeType.Insert, isReserved ? 0 : insertClass);
});
