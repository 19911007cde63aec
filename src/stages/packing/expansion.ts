// @kernel
/** Font expansion and character protrusion. */
import {
  Disc,
  DiscKind,
  Glyph,
  GlyphFlag,
  Kern,
  KernKind,
  MarginKern,
  type NodeId,
  NodeType,
  NULL,
  newGlyph,
  newNode,
  next,
  nodeType,
  packLanguage,
  Side,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { round, type Scaled, scaleRounded } from "../../core/scaled.js";
import {
  FontParameter,
  fontExpansionStep,
  fontMaxShrink,
  fontMaxStretch,
  fontParameter,
  glyphExpansionFactor,
  glyphLeftProtrusion,
  glyphRightProtrusion,
  glyphSlot,
  glyphWidth,
} from "../../fonts/store.js";

function slotOf(glyph: NodeId): number {
  return glyphSlot(Glyph.font[glyph], Glyph.char[glyph]);
}

function limitOf(glyph: NodeId, sign: number): number {
  return (sign > 0 ? fontMaxStretch : fontMaxShrink)[Glyph.font[glyph]];
}

function glyphGive(glyph: NodeId, sign: number): Scaled {
  const limit = limitOf(glyph, sign);
  if (limit <= 0) return 0;
  const slot = slotOf(glyph);
  const change = sign * (scaleRounded(glyphWidth[slot], 1000 + sign * limit, 1000) - glyphWidth[slot]);
  const factor = glyphExpansionFactor[slot];
  return change > 0 && factor > 0 ? scaleRounded(change, factor, 1000) : 0;
}

function kernGive(before: NodeId, kern: NodeId, sign: number): Scaled {
  const after = next[kern];
  if (before === NULL || after === NULL || next[before] !== kern) return 0;
  if (nodeType[before] !== NodeType.Glyph || nodeType[after] !== NodeType.Glyph) return 0;
  const limit = ((limitOf(before, sign) + limitOf(after, sign)) / 2) | 0;
  if (limit === 0) return 0;
  const change = sign * (scaleRounded(Kern.width[kern], 1000 + sign * limit, 1000) - Kern.width[kern]);
  const factor = ((glyphExpansionFactor[slotOf(before)] + glyphExpansionFactor[slotOf(after)]) / 2) | 0;
  return scaleRounded(change, factor, 1000);
}

export const glyphStretch = (glyph: NodeId): Scaled => glyphGive(glyph, 1);
export const glyphShrink = (glyph: NodeId): Scaled => glyphGive(glyph, -1);
/** A kern gives only between two glyphs, of which `before` must be the first. */
export const kernStretch = (before: NodeId, kern: NodeId): Scaled => kernGive(before, kern, 1);
export const kernShrink = (before: NodeId, kern: NodeId): Scaled => kernGive(before, kern, -1);

/** How far a node sticks into the margin on this side: 0 for null and for anything but a glyph. */
export function protrusionOf(node: NodeId, side: Side): Scaled {
  if (node === NULL || nodeType[node] !== NodeType.Glyph) return 0;
  const code = (side === Side.Left ? glyphLeftProtrusion : glyphRightProtrusion)[slotOf(node)];
  return code === 0 ? 0 : scaleRounded(fontParameter(Glyph.font[node], FontParameter.Quad), code, 1000);
}

export function newMarginKern(width: Scaled, glyph: NodeId, side: Side): NodeId {
  const kern = newNode(NodeType.MarginKern, side);
  const language = packLanguage(
    values[Int.Language],
    values[Int.LeftHyphenMin],
    values[Int.RightHyphenMin],
    values[Int.UcHyph],
  );
  MarginKern.width[kern] = width;
  MarginKern.glyph[kern] = newGlyph(Glyph.font[glyph], Glyph.char[glyph], GlyphFlag.Character, language);
  return kern;
}

function isAdjustableKern(node: NodeId): boolean {
  const level = values[Int.AdjustSpacing];
  return nodeType[node] === NodeType.Kern && subtype[node] === KernKind.Font && level !== 0 && level <= 2;
}

/** How much the fonts of a list can stretch (`sign` 1) or shrink (-1). */
export function fontGiveOf(list: NodeId, sign: number): Scaled {
  let total = 0;
  for (let node = list, before = NULL; node !== NULL; before = node, node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph) total += glyphGive(node, sign);
    else if (isAdjustableKern(node)) total += kernGive(before, node, sign);
    else if (type === NodeType.Disc && subtype[node] !== DiscKind.Second) total += fontGiveOf(Disc.replace[node], sign);
  }
  return total;
}

function expandGlyph(glyph: NodeId, ratio: number): void {
  const factor = glyphExpansionFactor[slotOf(glyph)];
  const limit = limitOf(glyph, ratio);
  if (ratio === 0 || factor === 0 || limit <= 0) return;
  const wanted = round((ratio * factor * limit) / 1e6);
  const step = fontExpansionStep[Glyph.font[glyph]];
  const reach = limitOf(glyph, wanted);
  const amount = Math.abs(wanted) > reach ? reach : step * scaleRounded(Math.abs(wanted), 1, step);
  Glyph.expansion[glyph] = Math.sign(wanted) * amount * 1000;
}

function expandGlyphsOf(list: NodeId, ratio: number): void {
  for (let node = list; node !== NULL; node = next[node]) {
    if (nodeType[node] === NodeType.Glyph) expandGlyph(node, ratio);
  }
}

/** Expands by `ratio` thousandths of what the fonts allow. Returns what the kerns add to the width. */
export function applyExpansion(list: NodeId, ratio: number): Scaled {
  let added = 0;
  for (let node = list, before = NULL; node !== NULL; before = node, node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph) expandGlyph(node, ratio);
    else if (isAdjustableKern(node)) {
      Kern.expansion[node] = ratio === 0 ? 0 : kernGive(before, node, Math.sign(ratio));
      added += Kern.expansion[node];
    } else if (type === NodeType.Disc) {
      expandGlyphsOf(Disc.pre[node], ratio);
      expandGlyphsOf(Disc.post[node], ratio);
      if (subtype[node] === DiscKind.Second) expandGlyphsOf(Disc.replace[node], ratio);
      else added += applyExpansion(Disc.replace[node], ratio);
    } else if (type === NodeType.MarginKern) {
      expandGlyph(MarginKern.glyph[node], ratio);
      MarginKern.width[node] = -protrusionOf(MarginKern.glyph[node], subtype[node]);
    }
  }
  return added;
}
