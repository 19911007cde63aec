// @kernel
/** The size of one glyph or box, as a list of some direction sees it. */
import { Box, Direction, Glyph, type NodeId } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { round, type Scaled } from "../../core/scaled.js";
import { characterDepth, characterHeight, characterWidth } from "../../fonts/store.js";

export function isVerticalText(direction: Direction): boolean {
  return direction > Direction.TRT;
}

/** The width in the font, without expansion. */
export function widthOfGlyph(glyph: NodeId): Scaled {
  return characterWidth(Glyph.font[glyph], Glyph.char[glyph]);
}

/** `\glyphdimensionsmode` says when the vertical offset counts. */
export function heightOfGlyph(glyph: NodeId): Scaled {
  const mode = values[Int.GlyphDimensionsMode];
  const offset = Glyph.yOffset[glyph];
  const counts = mode === 0 || mode === 1 || (mode === 2 && offset > 0);
  return Math.max(0, characterHeight(Glyph.font[glyph], Glyph.char[glyph]) + (counts ? offset : 0));
}

export function depthOfGlyph(glyph: NodeId): Scaled {
  const mode = values[Int.GlyphDimensionsMode];
  const offset = Glyph.yOffset[glyph];
  const counts = (mode === 0 && offset > 0) || mode === 1 || (mode === 2 && offset < 0);
  return Math.max(0, characterDepth(Glyph.font[glyph], Glyph.char[glyph]) - (counts ? offset : 0));
}

/** How far a glyph advances, with its expansion. */
export function glyphWidthIn(direction: Direction, glyph: NodeId): Scaled {
  if (isVerticalText(direction)) return heightOfGlyph(glyph) + depthOfGlyph(glyph);
  const expansion = Glyph.expansion[glyph];
  return expansion === 0 ? widthOfGlyph(glyph) : round((widthOfGlyph(glyph) * (1e6 + expansion)) / 1e6);
}

export function glyphHeightIn(direction: Direction, glyph: NodeId): Scaled {
  if (!isVerticalText(direction)) return heightOfGlyph(glyph);
  return direction === Direction.RTT ? (widthOfGlyph(glyph) / 2) | 0 : widthOfGlyph(glyph);
}

export function glyphDepthIn(direction: Direction, glyph: NodeId): Scaled {
  if (!isVerticalText(direction)) return depthOfGlyph(glyph);
  return direction === Direction.RTT ? (widthOfGlyph(glyph) / 2) | 0 : 0;
}

function runsParallel(direction: Direction, box: NodeId): boolean {
  return isVerticalText(direction) === isVerticalText(Box.direction[box]);
}

export function boxWidthIn(direction: Direction, box: NodeId): Scaled {
  return runsParallel(direction, box) ? Box.width[box] : (Box.height[box] + Box.depth[box]) | 0;
}

// In rotated text every box is centred on the baseline.
function halfExtentInRotatedText(box: NodeId): Scaled {
  return ((runsParallel(Direction.RTT, box) ? Box.height[box] + Box.depth[box] : Box.width[box]) / 2) | 0;
}

export function boxHeightIn(direction: Direction, box: NodeId): Scaled {
  if (direction === Direction.RTT) return halfExtentInRotatedText(box);
  if (!runsParallel(direction, box)) return Box.width[box];
  return Box.direction[box] === Direction.RTT ? Box.depth[box] : Box.height[box];
}

export function boxDepthIn(direction: Direction, box: NodeId): Scaled {
  if (direction === Direction.RTT) return halfExtentInRotatedText(box);
  if (!runsParallel(direction, box)) return 0;
  return Box.direction[box] === Direction.RTT ? Box.height[box] : Box.depth[box];
}
