// @kernel
/** The totals of the list that was measured last, and how a box's glue follows from them (§658, §664). */

import { Order } from "../../core/glue.js";
import { Box, Glue, GlueSign, type NodeId, NULL } from "../../core/nodes/index.js";
import { Dim, Int, values } from "../../core/parameters.js";
import { reserveInt32 } from "../../core/reserve.js";
import { badness, type Scaled } from "../../core/scaled.js";
import { reportBadBox } from "./reports.js";
import { packing } from "./state.js";

const OVERFULL_BADNESS = 1000000;

/** By order of infinity. */
export const totalStretch = reserveInt32(5);
export const totalShrink = reserveInt32(5);

export function clearGlueTotals(): void {
  for (let order = Order.Normal; order <= Order.Filll; order++) totalStretch[order] = totalShrink[order] = 0;
}

export function addToGlueTotals(glue: NodeId): void {
  totalStretch[Glue.stretchOrder[glue]] += Glue.stretch[glue];
  totalShrink[Glue.shrinkOrder[glue]] += Glue.shrink[glue];
}

export function highestOrder(totals: Int32Array): Order {
  let order = Order.Filll;
  while (order > Order.Normal && totals[order] === 0) order--;
  return order;
}

/** Sets the glue of a new box that is `excess` larger than its contents, and reports the box if it is bad. */
export function setGlueOf(box: NodeId, excess: Scaled, isHorizontal: boolean): void {
  if (excess === 0) return;
  const totals = excess > 0 ? totalStretch : totalShrink;
  const order = highestOrder(totals);
  const available = totals[order];
  const needed = Math.abs(excess);
  Box.glueOrder[box] = order;
  if (available !== 0) {
    Box.glueSign[box] = excess > 0 ? GlueSign.Stretching : GlueSign.Shrinking;
    // LuaTeX keeps the ratio in single precision.
    Box.glueSet[box] = Math.fround(needed / available);
  }
  if (order !== Order.Normal || Box.list[box] === NULL) return;
  const tolerated = values[isHorizontal ? Int.HBadness : Int.VBadness];
  if (excess < 0 && available < needed) {
    packing.lastBadness = OVERFULL_BADNESS;
    Box.glueSet[box] = 1;
    const overshoot = needed - available;
    if (overshoot > values[isHorizontal ? Dim.HFuzz : Dim.VFuzz] || tolerated < 100) {
      reportBadBox(box, "overfull", overshoot);
    }
    return;
  }
  const found = badness(needed, available);
  packing.lastBadness = found;
  if (found > tolerated) reportBadBox(box, excess < 0 ? "tight" : found > 100 ? "underfull" : "loose", found);
}
