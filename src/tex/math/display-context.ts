/** What a display learns from the paragraph that it interrupts (tex.web §1146, §1149). */
import {
  Box,
  Disc,
  Glue,
  GlueKind,
  GlueSign,
  Kern,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled } from "../../core/scaled.js";
import { FontParameter, fontParameter } from "../../fonts/store.js";
import { widthOfGlyph } from "../../stages/packing/index.js";

/** `\predisplaysize`: where the last line's visible material ends, plus a gap. */
export function preDisplaySize(lastLine: NodeId): Scaled {
  const thousandth = (fontParameter(values[Slot.CurrentFont], FontParameter.Quad) / 1000) | 0;
  const gap = Math.imul(thousandth, values[Int.PreDisplayGapFactor]);
  return visibleEnd(lastLine, Box.list[lastLine], Box.shift[lastLine] + gap);
}

function isSetByLine(line: NodeId, glue: NodeId): boolean {
  const sign = Box.glueSign[line];
  if (sign === GlueSign.Stretching) return Box.glueOrder[line] === Glue.stretchOrder[glue] && Glue.stretch[glue] !== 0;
  return sign === GlueSign.Shrinking && Box.glueOrder[line] === Glue.shrinkOrder[glue] && Glue.shrink[glue] !== 0;
}

function isVisible(node: NodeId): boolean {
  const type = nodeType[node];
  if (type === NodeType.Glue) return subtype[node] >= GlueKind.Leaders;
  return type <= NodeType.Rule || type === NodeType.Glyph || type === NodeType.Disc;
}

function naturalWidth(line: NodeId, node: NodeId): Scaled {
  switch (nodeType[node]) {
    case NodeType.Glyph:
      return widthOfGlyph(node);
    case NodeType.HList:
    case NodeType.VList:
    case NodeType.Rule:
    case NodeType.Glue:
      return Box.width[node];
    case NodeType.Kern:
    case NodeType.MarginKern:
      return Kern.width[node];
    case NodeType.Math:
      return (Glue.width[node] | Glue.stretch[node] | Glue.shrink[node]) === 0
        ? MathEdge.surround[node]
        : Glue.width[node];
    case NodeType.Disc: {
      const width = visibleEnd(line, Disc.replace[node], 0);
      return Math.abs(width) < MAX_DIMEN ? width : 0;
    }
    default:
      return 0;
  }
}

// Anything after glue that the line stretches or shrinks is at an unknown place, which counts as infinitely far.
function visibleEnd(line: NodeId, list: NodeId, start: Scaled): Scaled {
  let position = start;
  let end = -MAX_DIMEN;
  for (let node = list; node !== NULL; node = next[node]) {
    const isElastic = nodeType[node] === NodeType.Glue || nodeType[node] === NodeType.Math;
    if (isElastic && isSetByLine(line, node)) position = MAX_DIMEN;
    if (position < MAX_DIMEN) position += naturalWidth(line, node);
    else if (isVisible(node)) return MAX_DIMEN;
    if (isVisible(node)) end = position;
  }
  return end;
}
