// @kernel
/** The glue that keeps baselines apart (§679). */
import { hooks } from "../core/hooks.js";
import { Box, Glue, link, type NodeId, NULL, newParameterGlue, repairPrevLinks } from "../core/nodes/index.js";
import { Dim, Skip, values } from "../core/parameters.js";
import { IGNORE_DEPTH, type Scaled } from "../core/scaled.js";

export interface VerticalList {
  tail: NodeId;
  prevDepth: Scaled;
}

/** The glue to put before `box`, or null if `prevDepth` asks for none. */
export function interlineGlue(box: NodeId, prevDepth: Scaled): NodeId {
  if (prevDepth <= IGNORE_DEPTH) return NULL;
  const gap = (values[Skip.BaselineSkip] - prevDepth - Box.height[box]) | 0;
  if (gap < values[Dim.LineSkipLimit]) return newParameterGlue(Skip.LineSkip);
  const glue = newParameterGlue(Skip.BaselineSkip);
  Glue.width[glue] = gap;
  return glue;
}

/** Appends a box after its interline glue, or whatever `append_to_vlist_filter` makes of it. */
export function appendWithInterlineGlue(list: VerticalList, box: NodeId, location: string): void {
  const filtered = hooks.appendToVlistFilter
    ? hooks.appendToVlistFilter(box, location, list.prevDepth, false)
    : undefined;
  if (filtered) {
    link(list.tail, filtered.list);
    list.tail = repairPrevLinks(list.tail);
    list.prevDepth = filtered.prevDepth ?? list.prevDepth;
    return;
  }
  const glue = interlineGlue(box, list.prevDepth);
  if (glue !== NULL) link(list.tail, glue);
  link(glue === NULL ? list.tail : glue, box);
  list.tail = box;
  list.prevDepth = Box.depth[box];
}
