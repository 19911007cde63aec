// @kernel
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
import { content, contentBytes, STEP_ROOM } from "../../pdf/document/content.js";
import {
  isUnescaped,
  MAX_ADJUSTMENT,
  storeAdjustment,
  storeEscaped,
  storeGlyphIndex,
  text,
} from "../../pdf/document/text.js";
import { flexing, setGlueIn } from "./flexing.js";
import { type Frame, pen } from "./frame.js";
import { expandedWidth } from "./glyphs.js";
import { readyGlyph } from "./ready-glyphs.js";

/** Where on the page the run has come to. */
const run = { x: 0 };

/**
 * Writes what `drawGlyph` would for the nodes after `first`, which has just been drawn on the baseline.
 * It stops before any node that needs more, and returns the last that it took.
 */
export function setTextRun(frame: Frame, first: NodeId): NodeId {
  if (text.isVertical) return first;
  run.x = (frame.originX + frame.h) | 0;
  flexing.flexibility = frame.flexibility;
  flexing.flexed = frame.flexed;
  const last = continueRun(frame.box, first, pen.observer !== undefined);
  frame.h = (run.x - frame.originX) | 0;
  frame.flexibility = flexing.flexibility;
  frame.flexed = flexing.flexed;
  return last;
}

function continueRun(box: NodeId, first: NodeId, isObserved: boolean): NodeId {
  const { unitsPerSp, isHex } = content;
  const { font, startX, advancePerUnit } = text;
  const expansion = Glyph.expansion[first];
  const firstSlot = glyphSlot(font, 0);
  const limit = contentBytes.length - STEP_ROOM;
  let length = content.length;
  let advance = text.advance;
  let { x } = run;
  let last = first;
  for (let node = next[first]; node !== NULL; last = node, node = next[node]) {
    const type = nodeType[node];
    if (type !== NodeType.Glyph) {
      if (isObserved) break;
      if (type === NodeType.Glue && subtype[node] < GlueKind.Leaders) x = (x + setGlueIn(box, node)) | 0;
      else if (type === NodeType.Kern) x = (x + Kern.width[node] + Kern.expansion[node]) | 0;
      else if (type === NodeType.Disc ? Disc.replace[node] !== NULL : type !== NodeType.Penalty) break;
      continue;
    }
    const differences =
      (Glyph.font[node] ^ font) | (Glyph.expansion[node] ^ expansion) | Glyph.xOffset[node] | Glyph.yOffset[node];
    if (differences !== 0 || length > limit) break;
    const char = Glyph.char[node];
    const slot = char >>> 8 === 0 ? firstSlot + char : glyphSlot(font, char);
    const ready = readyGlyph(font, char, slot);
    if (ready === 0) break;
    const exact = (x * unitsPerSp - startX) * advancePerUnit;
    if (!(exact > -MAX_ADJUSTMENT && exact < 5 * MAX_ADJUSTMENT)) break;
    const lag = (((exact < 0 ? exact - 0.5 : exact + 0.5) | 0) - advance) | 0;
    if (lag >= 10 || lag <= -10) {
      const distance = (lag / 10) | 0;
      if (distance <= -MAX_ADJUSTMENT || distance >= MAX_ADJUSTMENT) break;
      contentBytes[length] = isHex ? 0x3e : 0x29;
      length = storeAdjustment(length + 1, distance);
      contentBytes[length++] = isHex ? 0x3c : 0x28;
      advance += distance * 10;
    }
    if (isHex) length = storeGlyphIndex(length, glyphIndex[slot]);
    else if (isUnescaped(char)) contentBytes[length++] = char;
    else length = storeEscaped(length, char);
    advance += ready >> 1;
    x = (x + expandedWidth(glyphWidth[slot], expansion)) | 0;
  }
  content.length = length;
  text.advance = advance;
  run.x = x;
  return last;
}
