// @kernel
/** Node constructors. A new node is unlinked and has the current attributes. */
import { type GlueSpec, glueSpec } from "../glue.js";
import { GLUE_WORDS, Int, Skip, Slot, values } from "../parameters.js";
import { RUNNING, type Scaled } from "../scaled.js";
import { allocateNode } from "./allocator.js";
import {
  attributeWords,
  type NodeId,
  nextWords,
  prevWords,
  ratios,
  subtypeWords,
  typeBytes,
  word0,
  word1,
  word2,
  word3,
  word4,
  word5,
  word6,
  word7,
  word8,
  word9,
  word10,
} from "./columns.js";
import { Box, Glue, Glyph, Noad } from "./fields.js";
import { DEFAULT_LANGUAGE_DATA } from "./glyph-language.js";
import { nodeObservers } from "./observers.js";
import { payloads } from "./payloads.js";
import {
  Direction,
  type DiscKind,
  GlueKind,
  type GlyphFlag,
  type KernKind,
  NodeType,
  type PenaltyKind,
} from "./types.js";

function startNode(type: NodeType, subtype: number): NodeId {
  const node = allocateNode();
  typeBytes[node] = type;
  subtypeWords[node] = subtype;
  nextWords[node] = 0;
  prevWords[node] = 0;
  attributeWords[node] = values[Slot.CurrentAttributes];
  return node;
}

/** Any type of node, with LuaTeX's defaults. The constructors below are quicker for the common types. */
export function newNode(type: NodeType, subtype = 0): NodeId {
  const node = startNode(type, subtype);
  word0[node] = word1[node] = word2[node] = word3[node] = word4[node] = word5[node] = word6[node] = word7[node] = 0;
  if (type >= NodeType.Unset && type <= NodeType.Fence) word8[node] = word9[node] = word10[node] = 0;
  if (type > NodeType.Glyph || type === NodeType.Unset) attributeWords[node] = 0;
  applyDefaults(node, type);
  nodeObservers.created?.(node, subtype);
  return node;
}

function applyDefaults(node: NodeId, type: NodeType): void {
  switch (type) {
    case NodeType.HList:
    case NodeType.VList:
      Box.direction[node] = Direction.Unset;
      ratios[node] = 0;
      break;
    case NodeType.Rule:
      Box.width[node] = Box.height[node] = Box.depth[node] = RUNNING;
      Box.direction[node] = Direction.Unset;
      break;
    case NodeType.Unset:
      Box.width[node] = RUNNING;
      ratios[node] = 0;
      break;
    case NodeType.Glyph:
      Glyph.language[node] = DEFAULT_LANGUAGE_DATA;
      break;
    case NodeType.Noad:
    case NodeType.Fraction:
      Noad.family[node] = -1;
      break;
    case NodeType.Whatsit:
    case NodeType.Mark:
      word8[node] = 0;
      payloads.delete(node);
  }
}

/** A list head that holds nothing itself. */
export function newTempHead(): NodeId {
  const node = startNode(NodeType.Temp, 0);
  attributeWords[node] = 0;
  return node;
}

/** An empty hlist in the current text direction. */
export function newEmptyBox(): NodeId {
  const box = newNode(NodeType.HList);
  Box.direction[box] = values[Int.TextDirection];
  return box;
}

export function newGlyph(font: number, char: number, flags: GlyphFlag | 0 = 0, language = 0): NodeId {
  const node = startNode(NodeType.Glyph, flags);
  word0[node] = char;
  word1[node] = font;
  word2[node] = language;
  word3[node] = word4[node] = word5[node] = word6[node] = word7[node] = 0;
  nodeObservers.glyphCreated?.(node);
  return node;
}

export function newGlueOf(
  kind: GlueKind,
  width: Scaled,
  stretch: Scaled,
  shrink: Scaled,
  stretchOrder = 0,
  shrinkOrder = 0,
): NodeId {
  const node = startNode(NodeType.Glue, kind);
  word0[node] = width;
  word1[node] = stretch;
  word2[node] = shrink;
  word3[node] = 0;
  word4[node] = stretchOrder;
  word5[node] = shrinkOrder;
  nodeObservers.created?.(node);
  return node;
}

export function newGlue(glue: GlueSpec, kind: GlueKind = GlueKind.User): NodeId {
  return newGlueOf(kind, glue.width, glue.stretch, glue.shrink, glue.stretchOrder, glue.shrinkOrder);
}

/** Glue with a parameter's current value, and the subtype that names the parameter. */
export function newParameterGlue(slot: Skip): NodeId {
  const kind = (((slot - Skip.LineSkip) / GLUE_WORDS) | 0) + 1;
  return newGlueOf(kind, values[slot], values[slot + 1], values[slot + 2], values[slot + 3], values[slot + 4]);
}

export function newGlueSpecNode(glue: GlueSpec): NodeId {
  const node = newNode(NodeType.GlueSpec);
  setGlue(node, glue);
  return node;
}

/** The value of a glue, glue_spec or math node. */
export function glueOf(node: NodeId): GlueSpec {
  return glueSpec(
    Glue.width[node],
    Glue.stretch[node],
    Glue.shrink[node],
    Glue.stretchOrder[node],
    Glue.shrinkOrder[node],
  );
}

export function setGlue(node: NodeId, glue: GlueSpec): void {
  Glue.width[node] = glue.width;
  Glue.stretch[node] = glue.stretch;
  Glue.shrink[node] = glue.shrink;
  Glue.stretchOrder[node] = glue.stretchOrder;
  Glue.shrinkOrder[node] = glue.shrinkOrder;
}

export function newKern(width: Scaled, kind: KernKind): NodeId {
  const node = startNode(NodeType.Kern, kind);
  word0[node] = width;
  word1[node] = 0;
  nodeObservers.created?.(node);
  return node;
}

export function newPenalty(value: number, kind: PenaltyKind): NodeId {
  const node = startNode(NodeType.Penalty, kind);
  word0[node] = value;
  return node;
}

export function newDisc(kind: DiscKind, penalty: number): NodeId {
  const node = startNode(NodeType.Disc, kind);
  word0[node] = penalty;
  word1[node] = word2[node] = word3[node] = word4[node] = word5[node] = 0;
  return node;
}
