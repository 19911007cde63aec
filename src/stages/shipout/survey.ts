// @kernel
/**
 * Decides whether a page is plain: whether drawing it can neither print, nor call Lua, nor change the document.
 * The survey does what a plain page leaves behind: it lists the fonts and marks the glyphs as used.
 */

import { hooks } from "../../core/hooks.js";
import {
  Box,
  Direction,
  Disc,
  DiscKind,
  Glue,
  GlueKind,
  Glyph,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  RuleKind,
  subtype,
  WhatsitType,
} from "../../core/nodes/index.js";
import {
  fontData,
  fontUsed,
  glyphExists,
  glyphPacket,
  glyphSlot,
  nextPacketInstruction,
  Packet,
} from "../../fonts/store.js";
import { pdfFontOwner } from "../../pdf/fonts/columns.js";
import { isGlyphReady, readyGlyph } from "./ready-glyphs.js";

/** Deeper virtual characters are left to the renderer, which reports those that never end. */
const MAX_PACKET_DEPTH = 4;

const survey = { fonts: [] as number[], lastFont: -1 };

/** The owners of a plain page's fonts in order of first use, or `undefined` for any other page. */
export function surveyPage(box: NodeId): number[] | undefined {
  survey.fonts = [];
  survey.lastFont = -1;
  return nodeType[box] <= NodeType.VList && isPlainBox(box) ? survey.fonts : undefined;
}

function isPlainBox(box: NodeId): boolean {
  return Box.direction[box] >>> 0 <= Direction.RTT && isPlainList(Box.list[box], nodeType[box] === NodeType.HList);
}

function isPlainList(head: NodeId, isLine: boolean): boolean {
  let font = -1;
  for (let node = head; node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph) {
      if (Glyph.font[node] === font && isGlyphReady(glyphSlot(font, Glyph.char[node]))) continue;
      if (!isLine || !isPlainCharacter(Glyph.font[node], Glyph.char[node], 0)) return false;
      font = survey.lastFont;
    } else if (type === NodeType.Glue) {
      if (subtype[node] >= GlueKind.Leaders && !isPlainRule(Glue.leader[node])) return false;
    } else if (type < NodeType.LocalPar && !isPlainNode(node, isLine)) return false;
  }
  return true;
}

function isPlainNode(node: NodeId, isLine: boolean): boolean {
  switch (nodeType[node]) {
    case NodeType.HList:
    case NodeType.VList:
      return isPlainBox(node);
    case NodeType.Disc:
      return isLine && (subtype[node] === DiscKind.Second || isPlainList(Disc.replace[node], true));
    case NodeType.Rule:
      return isPlainRule(node);
    case NodeType.Whatsit:
      // Even a \write can run Lua that asks for the position or adds to the page.
      return subtype[node] === WhatsitType.UserDefined;
    default:
      return true;
  }
}

/** A box of leaders is not plain, since only the renderer knows whether any copy of it fits. */
function isPlainRule(node: NodeId): boolean {
  const kind = subtype[node];
  if (nodeType[node] !== NodeType.Rule || kind === RuleKind.Box || kind === RuleKind.Image) return false;
  return kind === RuleKind.Normal || !hooks.processRule;
}

function isPlainCharacter(font: number, char: number, depth: number): boolean {
  const slot = glyphSlot(font, char);
  if (glyphExists[slot] === 0) return false;
  if (glyphPacket[slot] !== 0) return depth < MAX_PACKET_DEPTH && isPlainPacket(glyphPacket[slot], depth + 1);
  if (font !== survey.lastFont) {
    if (fontUsed[font] === 0) return false;
    if (!survey.fonts.includes(pdfFontOwner[font])) survey.fonts.push(pdfFontOwner[font]);
    survey.lastFont = font;
  }
  return readyGlyph(font, char, slot) !== 0;
}

function isPlainPacket(start: number, depth: number): boolean {
  let font = 0;
  let pushes = 0;
  for (let at = start; fontData[at] !== Packet.End; at = nextPacketInstruction(at)) {
    const instruction = fontData[at];
    if (instruction === Packet.Font) font = fontData[at + 1];
    else if (instruction === Packet.Push) pushes++;
    else if (instruction === Packet.Pop && --pushes < 0) return false;
    else if (instruction === Packet.Character && !isPlainCharacter(font, fontData[at + 1], depth)) return false;
    else if (instruction > Packet.Rule) return false;
  }
  return true;
}
