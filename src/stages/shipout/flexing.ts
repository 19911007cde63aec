// @kernel
/** The size that glue gets in its box (tex.web §625). */
import { real } from "../../core/kernel.js";
import { Box, Glue, GlueSign, type NodeId } from "../../core/nodes/index.js";
import { round, type Scaled } from "../../core/scaled.js";

const GLUE_LIMIT = 1e9;

/** The flexibility of the box's glue so far, and the length that it has been given. */
export const flexing = { flexibility: real(0), flexed: 0 };

/** The total is rounded, not each part, so that errors do not add up. */
export function setGlueIn(box: NodeId, glue: NodeId): Scaled {
  const sign = Box.glueSign[box];
  if (sign === GlueSign.Normal) return Glue.width[glue];
  if (sign === GlueSign.Stretching) {
    if (Glue.stretchOrder[glue] !== Box.glueOrder[box]) return Glue.width[glue];
    flexing.flexibility += Glue.stretch[glue];
  } else {
    if (Glue.shrinkOrder[glue] !== Box.glueOrder[box]) return Glue.width[glue];
    flexing.flexibility -= Glue.shrink[glue];
  }
  const before = flexing.flexed;
  const exact = Box.glueSet[box] * flexing.flexibility;
  flexing.flexed = round(exact > GLUE_LIMIT ? GLUE_LIMIT : exact < -GLUE_LIMIT ? -GLUE_LIMIT : exact);
  return (Glue.width[glue] + flexing.flexed - before) | 0;
}
