// @kernel
/** Wraps a horizontal list in a box (§649). */
import { Order } from "../../core/glue.js";
import {
  Adjust,
  Box,
  Direction,
  freeNode,
  link,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  nodeType,
  prev,
  repairPrevLinks,
  subtype,
} from "../../core/nodes/index.js";
import { clamp, round, type Scaled } from "../../core/scaled.js";
import { applyExpansion, fontGiveOf } from "./expansion.js";
import { highestOrder, setGlueOf, totalShrink, totalStretch } from "./glue-setting.js";
import { measured, measureForPacking, orTextDirection } from "./measure.js";
import { migration, PackMode, packing } from "./state.js";

/** By default, the box has its natural width and the current text direction. */
export function hpack(
  list: NodeId,
  size: Scaled = 0,
  mode: PackMode = PackMode.Additional,
  direction: Direction = Direction.Unset,
): NodeId {
  const box = newNode(NodeType.HList);
  Box.direction[box] = orTextDirection(direction);
  Box.list[box] = list;
  packing.lastBadness = 0;
  if (mode === PackMode.ApplyExpansion) applyExpansion(list, 0);
  measureForPacking(list, Box.direction[box]);
  if (measured.hasMigrants && migration.isActive) migrateOutOf(box);
  Box.height[box] = measured.height;
  Box.depth[box] = measured.depth;
  Box.width[box] = mode === PackMode.Additional ? measured.width + size : size;
  const excess = (Box.width[box] - measured.width) | 0;
  setGlueOf(box, mode === PackMode.ExpandFonts ? expandFonts(box, excess) : excess, true);
  return box;
}

/** Returns the excess that is left for the glue. */
function expandFonts(box: NodeId, excess: Scaled): Scaled {
  if (excess === 0 || highestOrder(excess > 0 ? totalStretch : totalShrink) !== Order.Normal) return excess;
  const give = fontGiveOf(Box.list[box], Math.sign(excess));
  if (give <= 0) return excess;
  const ratio = clamp(round((excess / give) * 1000), -1000, 1000);
  // LuaTeX leaves the glue unset where the ratio rounds to nothing.
  if (ratio === 0) return 0;
  const addedByKerns = applyExpansion(Box.list[box], ratio);
  measureForPacking(Box.list[box], Box.direction[box]);
  return (Box.width[box] - measured.width - addedByKerns) | 0;
}

function migrateOutOf(box: NodeId): void {
  let before = NULL;
  for (let node = Box.list[box], following = NULL; node !== NULL; node = following) {
    following = next[node];
    const type = nodeType[node];
    if (type < NodeType.Insert || type > NodeType.Adjust) {
      before = node;
      continue;
    }
    if (before === NULL) Box.list[box] = following;
    else next[before] = following;
    if (following !== NULL) prev[following] = before;
    next[node] = NULL;
    if (type === NodeType.Adjust) {
      migrate(Adjust.list[node], subtype[node] !== 0);
      Adjust.list[node] = NULL;
      freeNode(node);
    } else migrate(node, false);
  }
}

function migrate(list: NodeId, goesBefore: boolean): void {
  if (list === NULL) return;
  const tail = goesBefore ? migration.preTail : migration.tail;
  prev[list] = NULL;
  if (tail !== NULL) link(tail, list);
  else if (goesBefore) migration.preHead = list;
  else migration.head = list;
  if (goesBefore) migration.preTail = repairPrevLinks(list);
  else migration.tail = repairPrevLinks(list);
}
