/** The hot loop of shipping out: left-to-right text in one font, continuing the string that the stream has open. */
import {
  Disc,
  GlueKind,
  Glyph,
  Kern,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { glyphIndex, glyphSlot, glyphWidth } from "../../fonts/store.js";
import { content, STEP_ROOM } from "../../pdf/document/content.js";
import {
  isUnescaped,
  MAX_ADJUSTMENT,
  storeAdjustment,
  storeEscaped,
  storeGlyphIndex,
  text,
} from "../../pdf/document/text.js";
import { type Frame, pen } from "./frame.js";
import { expandedWidth } from "./glyphs.js";
import { makeGlyphReady, readyGlyphs } from "./ready-glyphs.js";

/**
 * Writes what `drawGlyph` would for the nodes after `first`, which has just been drawn on the baseline.
 * It stops before any node that needs more, and returns the last that it took.
 */
export function setTextRun(frame: Frame, first: NodeId): NodeId {
  if (text.isVertical) return first;
  const { bytes, unitsPerSp, isHex } = content;
  const { font, startX, advancePerUnit } = text;
  const expansion = Glyph.expansion[first];
  const firstSlot = glyphSlot(font, 0);
  const limit = bytes.length - STEP_ROOM;
  let length = content.length | 0;
  let advance = text.advance;
  let x = (frame.originX + frame.h) | 0;
  let last = first;
  for (let node = next[first]; node !== NULL; last = node, node = next[node]) {
    const type = nodeType[node];
    if (type !== NodeType.Glyph) {
      if (pen.observer !== undefined) break;
      if (type === NodeType.Glue && subtype[node] < GlueKind.Leaders) x = (x + frame.setGlue(node)) | 0;
      else if (type === NodeType.Kern) x = (x + Kern.width[node] + Kern.expansion[node]) | 0;
      else if (type === NodeType.Disc ? Disc.replace[node] !== NULL : type !== NodeType.Penalty) break;
      continue;
    }
    const differences =
      (Glyph.font[node] ^ font) | (Glyph.expansion[node] ^ expansion) | Glyph.xOffset[node] | Glyph.yOffset[node];
    if (differences !== 0 || length > limit) break;
    const char = Glyph.char[node];
    const slot = char >>> 8 === 0 ? firstSlot + char : glyphSlot(font, char);
    const ready = readyGlyphs[slot] || makeGlyphReady(font, char, slot);
    if (ready === 0) break;
    const exact = (x * unitsPerSp - startX) * advancePerUnit;
    if (!(exact > -MAX_ADJUSTMENT && exact < 5 * MAX_ADJUSTMENT)) break;
    const lag = (((exact < 0 ? exact - 0.5 : exact + 0.5) | 0) - advance) | 0;
    if (lag >= 10 || lag <= -10) {
      const distance = (lag / 10) | 0;
      if (distance <= -MAX_ADJUSTMENT || distance >= MAX_ADJUSTMENT) break;
      bytes[length] = isHex ? 0x3e : 0x29;
      length = storeAdjustment(bytes, length + 1, distance);
      bytes[length++] = isHex ? 0x3c : 0x28;
      advance += distance * 10;
    }
    if (isHex) length = storeGlyphIndex(bytes, length, glyphIndex[slot]);
    else if (isUnescaped(char)) bytes[length++] = char;
    else length = storeEscaped(bytes, length, char);
    advance += ready >> 1;
    x = (x + expandedWidth(glyphWidth[slot], expansion)) | 0;
  }
  content.length = length;
  text.advance = advance;
  frame.h = (x - frame.originX) | 0;
  return last;
}
