// @kernel
/** A glyph in a line, in the general case. */
import { Direction, Glue, Glyph, type NodeId } from "../../core/nodes/index.js";
import { round, type Scaled } from "../../core/scaled.js";
import { glyphDepth, glyphExists, glyphHeight, glyphPacket, glyphSlot, glyphWidth } from "../../fonts/store.js";
import { reportMissingGlyph } from "../display/index.js";
import { type Frame, isHorizontal, pen } from "./frame.js";
import { setTextRun } from "./text-run.js";
import { shipVirtualCharacter } from "./virtual.js";

/** Whether a math node's own glue takes the place of `\mathsurround`. */
export function hasGlue(node: NodeId): boolean {
  return (Glue.width[node] | Glue.stretch[node] | Glue.shrink[node]) !== 0;
}

/** `expansion` is in millionths. */
export function expandedWidth(width: Scaled, expansion: number): Scaled {
  return expansion === 0 ? width : round((width * (1000000 + expansion)) / 1000000);
}

/** Ships a glyph and as much of what follows as is simple text. Returns the last node that it has dealt with. */
export function shipGlyphs(frame: Frame, glyph: NodeId): NodeId {
  const font = Glyph.font[glyph];
  const char = Glyph.char[glyph];
  const slot = glyphSlot(font, char);
  const { direction } = frame;
  frame.movePen(frame.h + Glyph.xOffset[glyph], 0 - Glyph.yOffset[glyph]);
  if (glyphExists[slot] === 0) {
    reportMissingGlyph(font, char);
    return glyph;
  }
  const width = expandedWidth(glyphWidth[slot], Glyph.expansion[glyph]);
  const expansion = (Glyph.expansion[glyph] / 1000) | 0;
  if (direction !== Direction.TLT) pen.x -= direction === Direction.RTT ? (width / 2) | 0 : width;
  if (!isHorizontal(direction)) pen.y -= glyphHeight[slot];
  frame.h += isHorizontal(direction) ? width : glyphHeight[slot] + glyphDepth[slot];
  if (glyphPacket[slot] !== 0) {
    shipVirtualCharacter(font, char, expansion);
    return glyph;
  }
  pen.device.glyph(font, char, expansion);
  const startsRun = direction === Direction.TLT && Glyph.yOffset[glyph] === 0 && pen.device.takesTextRuns;
  return startsRun ? setTextRun(frame, glyph) : glyph;
}
