/** `\vsplit` (§977). */
import { reportError } from "../../core/errors.js";
import { Box, freeList, freeNode, type NodeId, NodeType, NULL, next, nodeType } from "../../core/nodes/index.js";
import { Dim, Int, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import { filteredVpack } from "../../stages/packing/filtered.js";
import { PackMode } from "../../stages/packing/index.js";
import { findVerticalBreak, Page, pageNode, pruneTop } from "../../stages/page-builder/index.js";
import { boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { clearSplitMarks, MarkKind, noteMark } from "../page/marks.js";

/** Ends the list before `place` and notes its marks. Returns what is left of it. */
function cutBefore(list: NodeId, place: NodeId): NodeId {
  if (list === place) return NULL;
  for (let node = list; node !== NULL; node = next[node]) {
    if (nodeType[node] === NodeType.Mark) noteMark(node, MarkKind.SplitFirst);
    if (next[node] === place) next[node] = NULL;
  }
  return list;
}

/** Takes the top off a register's box. With `PackMode.Additional`, the result keeps its natural height. */
export function splitBox(register: number, height: Scaled, mode: PackMode): NodeId {
  const box = boxRegister(register);
  freeList(pageNode[Page.SplitDiscards]);
  pageNode[Page.SplitDiscards] = NULL;
  clearSplitMarks();
  if (box === NULL) return NULL;
  if (nodeType[box] !== NodeType.VList) {
    reportError(
      "\\vsplit needs a \\vbox",
      "The box you are trying to split is an \\hbox.",
      "i can't split such a box, so I''ll leave it alone.",
    );
    return NULL;
  }
  const direction = Box.direction[box];
  const { place } = findVerticalBreak(Box.list[box], height, values[Dim.SplitMaxDepth]);
  const top = cutBefore(Box.list[box], place);
  const rest = pruneTop(place, values[Int.SavingVDiscards] > 0);
  Box.list[box] = NULL;
  freeNode(box);
  replaceBoxRegister(register, NULL);
  if (rest !== NULL) {
    replaceBoxRegister(
      register,
      filteredVpack(rest, 0, PackMode.Additional, values[Dim.MaxDepth], "split_keep", direction),
    );
  }
  return mode === PackMode.Exactly
    ? filteredVpack(top, height, mode, values[Dim.SplitMaxDepth], "split_off", direction)
    : filteredVpack(top, 0, PackMode.Additional, values[Dim.MaxDepth], "split_off", direction);
}
