/** Characters that are assembled from parts to reach any size. */
import { fatalError, reportError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import {
  attributes,
  Box,
  GlueKind,
  GlueSign,
  ListKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlueOf,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Dim, Slot, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import type { GlyphPart } from "../../fonts/descriptor.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { characterExists, characterWidth, GlyphTag, glyphSlot, glyphTag } from "../../fonts/store.js";
import { newBox } from "./boxes.js";
import { characterBox, totalHeight } from "./characters.js";
import { MathParameter, required } from "./parameters.js";
import type { MathStyle } from "./styles.js";

interface Recipe {
  readonly font: number;
  readonly char: number;
  readonly parts: GlyphPart[];
  readonly minOverlap: Scaled;
  readonly isHorizontal: boolean;
}

function partsOf(font: number, char: number, isHorizontal: boolean): GlyphPart[] {
  const math = fontDescriptor(font).glyphMath[char];
  return (isHorizontal ? math?.horizontalParts : math?.verticalParts) ?? [];
}

export function isExtensible(font: number, char: number, isHorizontal: boolean): boolean {
  return glyphTag[glyphSlot(font, char)] === GlyphTag.Extensible && partsOf(font, char, isHorizontal).length > 0;
}

/** An extensible character from the `make_extensible` callback, or else from the font's recipe. */
export function extensibleBox(
  font: number,
  char: number,
  size: Scaled,
  style: MathStyle,
  isHorizontal: boolean,
  attributeList: NodeId,
): NodeId {
  const overlap = required(MathParameter.ConnectorOverlapMin, style);
  const box = hooks.makeExtensible
    ? hooks.makeExtensible(font, char, size, overlap, isHorizontal, attributeList)
    : NULL;
  if (box === NULL) return makeExtensible(font, char, size, overlap, isHorizontal, attributeList);
  if (nodeType[box] > NodeType.VList) {
    fatalError("fonts", `invalid extensible character ${char} created for font ${font}, [h|v]list expected`);
  }
  return box;
}

/** The smallest assembly of a character's parts that reaches `size`. */
export function makeExtensible(
  font: number,
  char: number,
  size: Scaled,
  minOverlap: Scaled,
  isHorizontal: boolean,
  attributeList: NodeId,
): NodeId {
  const type = isHorizontal ? NodeType.HList : NodeType.VList;
  const box = newBox(type, ListKind.Unknown, attributeList || (values[Slot.CurrentAttributes] as NodeId));
  const parts = partsOf(font, char, isHorizontal);
  if (!repairParts(font, parts)) {
    Box.width[box] = values[Dim.NullDelimiterSpace];
    return box;
  }
  const recipe = { font, char, parts, minOverlap: Math.max(minOverlap, 0), isHorizontal };
  assemble(box, recipe, repetitionsFor(recipe, size), size);
  subtype[box] = isHorizontal ? ListKind.HExtensible : ListKind.VExtensible;
  return box;
}

/** Reports the faults of a recipe and mends them in the font. Returns whether it can be used. */
function repairParts(font: number, parts: GlyphPart[]): boolean {
  for (const part of parts) {
    if (!characterExists(font, part.glyph)) {
      reportError(
        "Variant part doesn't exist.",
        "Each glyph part in an extensible item should exist in the font.",
        "I will give up trying to find a suitable size for now. Fix your font!",
      );
      return false;
    }
    if (part.startOverlap >= 0 && part.endOverlap >= 0 && part.advance >= 0) continue;
    reportError(
      "Extensible recipe has negative fields.",
      "All measurements in extensible items should be positive.",
      "To get around this problem, I have changed the font metrics.",
      "Fix your font!",
    );
    part.startOverlap = Math.max(part.startOverlap, 0);
    part.endOverlap = Math.max(part.endOverlap, 0);
    part.advance = Math.max(part.advance, 0);
  }
  if (parts.some((part) => part.extender <= 0)) return true;
  reportError(
    "Extensible recipe has no fixed parts.",
    "Each extensible recipe should have at least one non-repeatable part.",
    "To get around this problem, I have changed the first part to be",
    "non-repeatable. Fix your font!",
  );
  if (parts.length > 0) parts[0].extender = 0;
  return parts.length > 0;
}

function naturalSize({ font, isHorizontal }: Recipe, part: GlyphPart): Scaled {
  return isHorizontal ? characterWidth(font, part.glyph) : totalHeight(font, part.glyph);
}

/** The size with the least overlaps, when each extender comes this often. */
function reach(recipe: Recipe, repetitions: number): Scaled {
  let total = 0;
  let endOverlap = 0;
  for (const part of recipe.parts) {
    const copies = part.extender === 0 ? 1 : repetitions;
    if (copies === 0) continue;
    const advance = part.advance || naturalSize(recipe, part);
    if (advance < 0) fatalError("fonts", `bad extensible character ${recipe.char} in font ${recipe.font}`);
    const startOverlap = Math.min(part.startOverlap, recipe.minOverlap);
    total += copies * advance - Math.min(startOverlap, endOverlap);
    total -= (copies - 1) * Math.min(startOverlap, part.endOverlap);
    endOverlap = part.endOverlap;
  }
  return total;
}

function repetitionsFor(recipe: Recipe, size: Scaled): number {
  if (size <= 0 || !recipe.parts.some((part) => part.extender > 0) || reach(recipe, 0) >= size) return 0;
  const first = reach(recipe, 1);
  const growth = reach(recipe, 2) - first;
  return first >= size || growth <= 0 ? 1 : 1 + Math.ceil((size - first) / growth);
}

// Parts overlap as far as they can, by glue that then stretches towards the wanted size.
function assemble(box: NodeId, recipe: Recipe, repetitions: number, size: Scaled): void {
  let total = 0;
  let stretch = 0;
  let endOverlap = 0;
  let latest = NULL;
  for (const part of recipe.parts) {
    for (let copies = part.extender === 0 ? 1 : repetitions; copies > 0; copies--) {
      const overlap = Math.min(part.startOverlap, endOverlap);
      if (overlap > 0) {
        const slack = overlap - Math.min(overlap, recipe.minOverlap);
        latest = addPiece(box, latest, newGlueOf(GlueKind.User, -overlap, slack, 0));
        stretch += slack;
        total -= overlap;
      }
      latest = addPiece(box, latest, characterBox(recipe.font, part.glyph, attributes[box]));
      total += naturalSize(recipe, part);
      endOverlap = part.endOverlap;
    }
  }
  if (size > total && stretch > 0) {
    const used = Math.min(size - total, stretch);
    Box.glueSign[box] = GlueSign.Stretching;
    Box.glueSet[box] = Math.fround(Math.fround(used) / Math.fround(stretch));
    total += used;
  }
  (recipe.isHorizontal ? Box.width : Box.height)[box] = total;
}

/** Puts a piece to the right of, or above, the one added before it. */
function addPiece(box: NodeId, previous: NodeId, piece: NodeId): NodeId {
  attributes[piece] = attributes[box];
  const isHorizontal = nodeType[box] === NodeType.HList;
  if (isHorizontal && previous !== NULL) link(previous, piece);
  else {
    link(piece, previous);
    Box.list[box] = piece;
  }
  if (nodeType[piece] === NodeType.Glue) return piece;
  if (isHorizontal) {
    Box.height[box] = Math.max(Box.height[box], Box.height[piece]);
    Box.depth[box] = Math.max(Box.depth[box], Box.depth[piece]);
  } else Box.width[box] = Math.max(Box.width[box], Box.width[piece]);
  return piece;
}
