/** Turns the unset rows into boxes, and hands them to the enclosing list (§800-§812). */
import { fatalError } from "../../core/errors.js";
import { type GlueSpec, Order } from "../../core/glue.js";
import {
  Box,
  freeNode,
  GlueKind,
  GlueSign,
  insertAfter,
  ListKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newEmptyBox,
  newGlue,
  next,
  nodeType,
  prev,
  subtype,
  Unset,
} from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import { RUNNING, round, type Scaled } from "../../core/scaled.js";
import { hpack } from "../../stages/packing/index.js";
import { closeGroup } from "../groups.js";
import { input } from "../input/stack.js";
import { appendList, takeList } from "../lists/editing.js";
import { finishDisplayAlignment } from "../math/index.js";
import { Mode, nest } from "../nest.js";
import { buildPage } from "../page/index.js";
import { type Alignment, alignments } from "./state.js";
import { packPrototype, settleWidths } from "./widths.js";

/** The width that glue has in the prototype row. */
function setWidthOf(glue: GlueSpec, prototype: NodeId): Scaled {
  const sign = Box.glueSign[prototype];
  const isStretching = sign === GlueSign.Stretching;
  const order = isStretching ? glue.stretchOrder : glue.shrinkOrder;
  if (sign === GlueSign.Normal || order !== Box.glueOrder[prototype]) return glue.width;
  const change = round(Math.fround(Box.glueSet[prototype] * Math.fround(isStretching ? glue.stretch : glue.shrink)));
  return isStretching ? glue.width + change : glue.width - change;
}

/** Sets an unset entry's glue for a width that is `excess` above its natural one (§810, §811). */
function setEntryGlue(entry: NodeId, excess: Scaled, isHorizontal: boolean): void {
  const available = excess > 0 ? Unset.stretch[entry] : Unset.shrink[entry];
  const needed = Math.abs(excess);
  if (excess <= 0) Box.glueOrder[entry] = excess === 0 ? Order.Normal : Box.glueSign[entry];
  Box.glueSign[entry] = excess === 0 ? GlueSign.Normal : excess > 0 ? GlueSign.Stretching : GlueSign.Shrinking;
  if (excess === 0 || available === 0) Box.glueSet[entry] = 0;
  else if (excess < 0 && Box.glueOrder[entry] === Order.Normal && needed > available) Box.glueSet[entry] = 1;
  // In a \valign, LuaTeX divides as integers.
  else Box.glueSet[entry] = Math.fround(isHorizontal ? needed / available : (needed / available) | 0);
}

function makeCell(box: NodeId, width: Scaled, isHorizontal: boolean): NodeId {
  nodeType[box] = isHorizontal ? NodeType.HList : NodeType.VList;
  subtype[box] = ListKind.Cell;
  Box.shift[box] = 0;
  if (isHorizontal) Box.width[box] = width;
  else Box.height[box] = width;
  return box;
}

/** An entry keeps the width of its first column, and an empty cell follows for each further column that it spans. */
function setEntries(row: NodeId, { columns, isHorizontal }: Alignment, prototype: NodeId): void {
  let column = 0;
  for (let entry = next[Box.list[row]]; entry !== NULL; column++) {
    if (nodeType[entry] !== NodeType.Unset || column + subtype[entry] >= columns.length)
      fatalError("alignment", "bad box");
    const { width } = columns[column];
    let spanned = width;
    let last = entry;
    for (let extra = subtype[entry]; extra > 0; extra--) {
      const { tabSkip } = columns[column++];
      const glue = newGlue(tabSkip, GlueKind.TabSkip);
      insertAfter(last, glue);
      last = makeCell(newEmptyBox(), columns[column].width, isHorizontal);
      insertAfter(glue, last);
      spanned += setWidthOf(tabSkip, prototype) + columns[column].width;
    }
    setEntryGlue(entry, (spanned - (isHorizontal ? Box.width[entry] : Box.height[entry])) | 0, isHorizontal);
    makeCell(entry, width, isHorizontal);
    if (isHorizontal) {
      Box.height[entry] = Box.height[row];
      Box.depth[entry] = Box.depth[row];
    } else Box.width[entry] = Box.width[row];
    entry = next[next[last]];
  }
}

function setRow(row: NodeId, alignment: Alignment, prototype: NodeId, indent: Scaled): void {
  const { isHorizontal } = alignment;
  makeCell(row, isHorizontal ? Box.width[prototype] : Box.height[prototype], isHorizontal);
  subtype[row] = ListKind.Alignment;
  Box.glueOrder[row] = Box.glueOrder[prototype];
  Box.glueSign[row] = Box.glueSign[prototype];
  Box.glueSet[row] = Box.glueSet[prototype];
  Box.shift[row] = indent;
  setEntries(row, alignment, prototype);
}

/** Runs a rule between rows to the alignment's edges. In an indented display, it needs a box to be shifted (§806). */
function setRuleAfter(before: NodeId, prototype: NodeId, indent: Scaled): void {
  const rule = next[before];
  for (const dimension of [Box.width, Box.height, Box.depth]) {
    if (dimension[rule] === RUNNING) dimension[rule] = dimension[prototype];
  }
  if (indent === 0) return;
  link(before, next[rule]);
  next[rule] = prev[rule] = NULL;
  const box = hpack(rule);
  subtype[box] = ListKind.Cell;
  Box.shift[box] = indent;
  insertAfter(before, box);
}

export function finishAlignment(alignment: Alignment): void {
  closeGroup();
  closeGroup();
  const isDisplay = nest.levels[nest.depth - 1].mode === Mode.DisplayMath;
  const indent = isDisplay ? values[Dim.DisplayIndent] : 0;
  settleWidths(alignment.columns);
  const prototype = packPrototype(alignment);
  for (let before = nest.list.head; next[before] !== NULL; before = next[before]) {
    const type = nodeType[next[before]];
    if (type === NodeType.Unset) setRow(next[before], alignment, prototype, indent);
    else if (type === NodeType.Rule) setRuleAfter(before, prototype, indent);
  }
  freeNode(prototype);
  alignments.innermost = alignment.outer;
  input.alignState = alignment.outerAlignState;
  const { prevDepth } = nest.list;
  const rows = takeList();
  if (isDisplay) {
    finishDisplayAlignment(rows, prevDepth);
    return;
  }
  nest.list.prevDepth = prevDepth;
  appendList(rows);
  if (nest.list.mode === Mode.Vertical) buildPage("alignment");
}
