// @kernel
/** Wraps a vertical list in a box (§668). */
import { fatalError } from "../../core/errors.js";
import {
  Box,
  Direction,
  Glue,
  GlueKind,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled } from "../../core/scaled.js";
import { boxDepthIn, boxHeightIn, boxWidthIn } from "./dimensions.js";
import { addToGlueTotals, clearGlueTotals, setGlueOf } from "./glue-setting.js";
import { PackMode, packing } from "./state.js";

/** By default, the box has its natural height, any depth, and the current body direction. */
export function vpack(
  list: NodeId,
  size: Scaled = 0,
  mode: PackMode = PackMode.Additional,
  maxDepth: Scaled = MAX_DIMEN,
  direction: Direction = Direction.Unset,
): NodeId {
  const box = newNode(NodeType.VList);
  Box.direction[box] = direction === Direction.Unset ? values[Int.BodyDirection] : direction;
  Box.list[box] = list;
  packing.lastBadness = 0;
  setNaturalSize(box);
  if (Box.depth[box] > maxDepth) {
    Box.height[box] += Box.depth[box] - maxDepth;
    Box.depth[box] = maxDepth;
  }
  const natural = Box.height[box];
  Box.height[box] = mode === PackMode.Additional ? natural + size : size;
  setGlueOf(box, (Box.height[box] - natural) | 0, false);
  return box;
}

function setNaturalSize(box: NodeId): void {
  const direction = Box.direction[box];
  let width = 0;
  let height = 0;
  let depth = 0;
  clearGlueTotals();
  for (let node = Box.list[box]; node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type <= NodeType.VList) {
      width = Math.max(width, (boxWidthIn(direction, node) + Box.shift[node]) | 0);
      height = (height + depth + boxHeightIn(direction, node)) | 0;
      depth = boxDepthIn(direction, node);
    } else if (type === NodeType.Glue || type === NodeType.Kern) {
      height = (height + depth + Glue.width[node]) | 0;
      depth = 0;
      if (type === NodeType.Kern) continue;
      addToGlueTotals(node);
      if (subtype[node] >= GlueKind.Leaders) width = Math.max(width, Box.width[Glue.leader[node]]);
    } else if (type === NodeType.Rule || type === NodeType.Unset) {
      width = Math.max(width, Box.width[node]);
      height = (height + depth + Box.height[node]) | 0;
      depth = Box.depth[node];
    } else if (type === NodeType.Glyph) fatalError(undefined, "This can't happen (vpack)");
  }
  Box.width[box] = width;
  Box.height[box] = height;
  Box.depth[box] = depth;
}
