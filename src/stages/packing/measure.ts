// @kernel
/** The natural size of a horizontal list (§651). */

import type { Order } from "../../core/glue.js";
import type { Real } from "../../core/kernel.js";
import {
  Box,
  Dir,
  type Direction,
  DirKind,
  Disc,
  DiscKind,
  Glue,
  GlueKind,
  GlueSign,
  Glyph,
  Kern,
  MathEdge,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { round, type Scaled } from "../../core/scaled.js";
import { glyphDepth, glyphHeight, glyphSlot, glyphWidth } from "../../fonts/store.js";
import {
  boxDepthIn,
  boxHeightIn,
  boxWidthIn,
  glyphDepthIn,
  glyphHeightIn,
  glyphWidthIn,
  isVerticalText,
} from "./dimensions.js";
import { addToGlueTotals, clearGlueTotals, totalShrink, totalStretch } from "./glue-setting.js";

export interface Extent {
  width: Scaled;
  height: Scaled;
  depth: Scaled;
}

/** The result of `measureForPacking`, valid until the next list is measured. */
export const measured = { width: 0, height: 0, depth: 0, hasMigrants: false };

const walk = {
  /** Lua's `node.dimensions` counts kerns and discretionaries a little differently, and ignores dir nodes. */
  isPacking: true,
  direction: 0 as Direction,
  hasTurned: false,
  outerDirections: [] as Direction[],
};

function isWordSpace(node: NodeId): boolean {
  if (node === NULL || nodeType[node] !== NodeType.Glue) return false;
  return subtype[node] === GlueKind.SpaceSkip || subtype[node] === GlueKind.XSpaceSkip;
}

/** Whether a math node acts as glue, not as a kern. Glue that `\mathsurroundmode` 6 or 7 rejects is zeroed for good. */
export function actsAsGlue(math: NodeId): boolean {
  if ((Glue.width[math] | Glue.stretch[math] | Glue.shrink[math]) === 0) return false;
  const mode = values[Int.MathSurroundMode];
  if (mode !== 6 && mode !== 7) return true;
  if (isWordSpace(subtype[math] === MathKind.End ? next[math] : prev[math]) === (mode === 6)) return true;
  Glue.width[math] = Glue.stretch[math] = Glue.shrink[math] = Glue.stretchOrder[math] = Glue.shrinkOrder[math] = 0;
  return false;
}

function include(width: Scaled, height: Scaled, depth: Scaled): void {
  measured.width = (measured.width + width) | 0;
  if (height > measured.height) measured.height = height;
  if (depth > measured.depth) measured.depth = depth;
}

/** Text is summed in local variables; everything else goes through `measureOther`. */
function measureRange(first: NodeId, end: NodeId): void {
  let width = 0;
  let height = 0;
  let depth = 0;
  let isPlain = !isVerticalText(walk.direction);
  for (let node = first; node !== end && node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph && isPlain && (Glyph.yOffset[node] | Glyph.expansion[node]) === 0) {
      const slot = glyphSlot(Glyph.font[node], Glyph.char[node]);
      width = (width + glyphWidth[slot]) | 0;
      height = Math.max(height, glyphHeight[slot]);
      depth = Math.max(depth, glyphDepth[slot]);
    } else if (type === NodeType.Glue && subtype[node] < GlueKind.Leaders) {
      width = (width + Glue.width[node]) | 0;
      addToGlueTotals(node);
    } else if (type === NodeType.Kern && walk.isPacking) {
      width = (width + Kern.width[node]) | 0;
    } else if (type !== NodeType.Disc || Disc.replace[node] !== NULL) {
      measureOther(node);
      isPlain = !isVerticalText(walk.direction);
    }
  }
  include(width, height, depth);
}

function measureOther(node: NodeId): void {
  const { direction } = walk;
  switch (nodeType[node]) {
    case NodeType.Glyph:
      include(glyphWidthIn(direction, node), glyphHeightIn(direction, node), glyphDepthIn(direction, node));
      break;
    case NodeType.HList:
    case NodeType.VList: {
      const shift = Box.shift[node];
      const height = (boxHeightIn(direction, node) - shift) | 0;
      include(boxWidthIn(direction, node), height, (boxDepthIn(direction, node) + shift) | 0);
      break;
    }
    case NodeType.Rule:
    case NodeType.Unset:
      include(Box.width[node], Box.height[node], Box.depth[node]);
      break;
    case NodeType.Glue:
      addToGlueTotals(node);
      include(Glue.width[node], Box.height[Glue.leader[node]], Box.depth[Glue.leader[node]]);
      break;
    case NodeType.Math:
      if (actsAsGlue(node)) {
        addToGlueTotals(node);
        include(Glue.width[node], 0, 0);
      } else include(MathEdge.surround[node], 0, 0);
      break;
    case NodeType.Kern:
      include(Kern.width[node] + Kern.expansion[node], 0, 0);
      break;
    case NodeType.MarginKern:
      include(Kern.width[node], 0, 0);
      break;
    case NodeType.Disc:
      if (subtype[node] !== DiscKind.Second || !walk.isPacking) measureRange(Disc.replace[node], NULL);
      break;
    case NodeType.Dir:
      if (walk.isPacking) followDirection(node);
      break;
    case NodeType.Insert:
    case NodeType.Mark:
    case NodeType.Adjust:
      measured.hasMigrants = true;
  }
}

function followDirection(node: NodeId): void {
  if (subtype[node] === DirKind.Begin) {
    walk.outerDirections.push(walk.direction);
    walk.hasTurned = true;
    walk.direction = Dir.direction[node];
  } else walk.direction = walk.outerDirections.pop() ?? walk.direction;
}

function measure(first: NodeId, end: NodeId, direction: Direction, isPacking: boolean): void {
  measured.width = measured.height = measured.depth = 0;
  measured.hasMigrants = false;
  walk.isPacking = isPacking;
  walk.direction = direction;
  clearGlueTotals();
  measureRange(first, end);
  if (walk.hasTurned) walk.outerDirections.length = 0;
  walk.hasTurned = false;
}

/** Fills `measured` and the glue totals. */
export function measureForPacking(list: NodeId, direction: Direction): void {
  measure(list, NULL, direction, true);
}

export function orTextDirection(direction: Direction): Direction {
  return direction < 0 ? values[Int.TextDirection] : direction;
}

/** The size of the nodes from `first` up to, but without, `end`, with their glue set as given (Lua's `node.dimensions`). */
export function naturalSize(
  first: NodeId,
  end: NodeId = NULL,
  glueSet: Real = 0,
  glueSign: GlueSign = GlueSign.Normal,
  glueOrder: Order = 0,
  direction: Direction = -1,
): Extent {
  measure(first, end, orTextDirection(direction), false);
  let { width } = measured;
  if (glueSign !== GlueSign.Normal) {
    const isStretching = glueSign === GlueSign.Stretching;
    const total = (isStretching ? totalStretch : totalShrink)[glueOrder] ?? 0;
    const change = round(Math.fround(Math.fround(glueSet) * Math.fround(total)));
    width += isStretching ? change : -change;
  }
  return { width: width | 0, height: measured.height, depth: measured.depth };
}
