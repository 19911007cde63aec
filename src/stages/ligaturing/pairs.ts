// @kernel
/** The ligature of two neighbouring glyphs (tex.web §545). */
import { fatalError } from "../../core/errors.js";
import {
  attributes,
  copyNode,
  Glyph,
  GlyphFlag,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlyph,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { findLigature, ligatureCharacter, ligatureType } from "../../fonts/store.js";

const enum Operation {
  KeepRight = 1,
  KeepLeft = 2,
}
/** The next two bits say how many glyphs to pass over afterwards. */
const SKIP_SHIFT = 2;

/** Ligatures that keep a glyph can lead back to themselves, so those of one list are counted. */
export const keepingLigatures = { count: 0 };
const MOST_KEEPING_LIGATURES = 100_000;

/** The font's ligature for two nodes of any type, either of which may be null, or 0. */
export function ligatureOf(left: NodeId, right: NodeId): number {
  if (nodeType[left] !== NodeType.Glyph || nodeType[right] !== NodeType.Glyph) return 0;
  const font = Glyph.font[left];
  const ligature = findLigature(font, Glyph.char[left], Glyph.char[right]);
  if (ligature === 0 || font !== Glyph.font[right]) return 0;
  return (subtype[left] | subtype[right]) & GlyphFlag.Ghost ? 0 : ligature;
}

function newLigature(left: NodeId, right: NodeId, character: number): NodeId {
  const isLeftBoundary = Glyph.char[left] < 0;
  const isRightBoundary = Glyph.char[right] < 0;
  const side = isRightBoundary ? GlyphFlag.Right : isLeftBoundary ? GlyphFlag.Left : 0;
  const glyph = newGlyph(Glyph.font[left], character, GlyphFlag.Ligature | side, 0);
  if (!isLeftBoundary || !isRightBoundary) attributes[glyph] = attributes[isLeftBoundary ? right : left];
  return glyph;
}

/** Applies `ligature` to `left`, which needs a predecessor, and the glyph after it. Returns where to go on. */
export function applyLigature(left: NodeId, ligature: number): NodeId {
  const right = next[left];
  const keepsLeft = (ligatureType(ligature) & Operation.KeepLeft) !== 0;
  const keepsRight = (ligatureType(ligature) & Operation.KeepRight) !== 0;
  if ((keepsLeft || keepsRight) && ++keepingLigatures.count > MOST_KEEPING_LIGATURES)
    fatalError("ligaturing", `the ligatures of character ${Glyph.char[left]} in font ${Glyph.font[left]} never end`);
  let skips = (ligatureType(ligature) >> SKIP_SHIFT) & 3;
  const glyph = newLigature(left, right, ligatureCharacter(ligature));
  link(keepsLeft ? left : prev[left], glyph);
  link(glyph, keepsRight ? right : next[right]);
  const first = keepsLeft ? copyNode(left) : left;
  const second = keepsRight ? copyNode(right) : right;
  Glyph.components[glyph] = first;
  link(first, second);
  prev[first] = next[second] = NULL;
  if (keepsLeft && skips-- === 0) return left;
  return keepsRight && skips > 0 ? right : glyph;
}
