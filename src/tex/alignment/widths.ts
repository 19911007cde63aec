/** The columns' final widths, and the setting of the glue between them (§801-§804). */
import { ZERO_GLUE } from "../../core/glue.js";
import { Box, Direction, GlueKind, link, type NodeId, NodeType, newGlue, newNode } from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import { filteredVpack } from "../../stages/packing/filtered.js";
import { hpack, packing } from "../../stages/packing/index.js";
import { nest } from "../nest.js";
import { type Alignment, type Column, NO_WIDTH, widenColumns } from "./state.js";

/** What a spanning entry needs beyond its first column falls to the columns after it. */
export function settleWidths(columns: readonly Column[]): void {
  columns.forEach((column, index) => {
    if (column.width === NO_WIDTH) {
      column.width = 0;
      column.tabSkip = ZERO_GLUE;
    }
    const covered = column.width + column.tabSkip.width;
    for (const [extra, width] of column.spans) widenColumns(columns[index + 1], extra - 1, width - covered);
  });
}

function emptyRow({ firstTabSkip, columns, isHorizontal }: Alignment): NodeId {
  const first = newGlue(firstTabSkip, GlueKind.TabSkip);
  let tail = first;
  for (const { width, tabSkip, isRepeat } of columns) {
    const entry = newNode(NodeType.Unset);
    Box.width[entry] = isHorizontal ? width : 0;
    Box.height[entry] = isHorizontal ? 0 : width;
    link(tail, entry);
    tail = newGlue(tabSkip, isRepeat ? GlueKind.User : GlueKind.TabSkip);
    link(entry, tail);
  }
  return first;
}

/** A row of empty entries, packed to the alignment's size. All rows take their size and glue setting from it. */
export function packPrototype(alignment: Alignment): NodeId {
  const { size, mode } = alignment.spec;
  const overfullRule = values[Dim.OverfullRule];
  packing.beginLine = -nest.list.line | 0;
  values[Dim.OverfullRule] = 0;
  const prototype = alignment.isHorizontal
    ? hpack(emptyRow(alignment), size, mode)
    : filteredVpack(emptyRow(alignment), size, mode, values[Dim.MaxDepth], "preamble", Direction.Unset);
  values[Dim.OverfullRule] = overfullRule;
  packing.beginLine = 0;
  return prototype;
}
