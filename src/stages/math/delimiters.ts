/** Choosing a delimiter of the right size (tex.web §706), and the fences of `\left`, `\middle` and `\right` (§762). */
import { reportError } from "../../core/errors.js";
import {
  attributes,
  Box,
  Delimiter,
  Direction,
  Fence,
  ListKind,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  subtype,
} from "../../core/nodes/index.js";
import { Dim, Int, values } from "../../core/parameters.js";
import { half, type Scaled } from "../../core/scaled.js";
import { fontDescriptor } from "../../fonts/registry.js";
import {
  characterExists,
  characterItalic,
  characterWidth,
  GlyphTag,
  glyphSlot,
  glyphTag,
  glyphVerticalItalic,
  NULL_FONT,
} from "../../fonts/store.js";
import { newBox } from "./boxes.js";
import { characterBox, isOpenTypeMath, latest, NO_CHARACTER, nextLarger, totalHeight } from "./characters.js";
import { extensibleBox, isExtensible } from "./extensibles.js";
import { DelimitersMode, FenceKind, hasOption, NoadOption } from "./noads.js";
import { axisHeight, familyFont } from "./parameters.js";
import { type MathSize, type MathStyle, sizeOfStyle } from "./styles.js";

export const MAX_VARIANTS = 10000;

/** The best variant so far; afterwards, what the last delimiter turned out to be. */
export const variant = {
  font: NULL_FONT,
  char: 0,
  size: 0,
  /** The character whose chain was followed last. */
  startChar: 0,
  needsParts: false,
  isAssembled: false,
  italic: 0,
};

function isNullDelimiter(delimiter: NodeId): boolean {
  const { smallFamily, smallChar, largeFamily, largeChar } = Delimiter;
  if (delimiter === NULL) return false;
  return (smallFamily[delimiter] | smallChar[delimiter] | largeFamily[delimiter] | largeChar[delimiter]) === 0;
}

/** Follows one chain of variants. Returns whether the search is over. */
function searchChain(family: number, start: number, size: MathSize, target: Scaled, isHorizontal: boolean): boolean {
  variant.startChar = start;
  const font = familyFont(family, size);
  if ((family === 0 && start === 0) || font === NULL_FONT || !characterExists(font, start)) return false;
  for (let char = start, count = 1; char !== NO_CHARACTER; char = nextLarger(font, char), count++) {
    const reached = isHorizontal ? characterWidth(font, char) : totalHeight(font, char);
    const isBetter = reached > variant.size;
    const isEnough = isBetter && reached >= target;
    variant.needsParts = !isEnough && glyphTag[glyphSlot(font, char)] === GlyphTag.Extensible;
    if (isBetter || variant.needsParts) {
      variant.font = font;
      variant.char = char;
      variant.size = reached;
    }
    if (isEnough || variant.needsParts) return true;
    if (count > MAX_VARIANTS) {
      reportEndlessChain(font, char);
      return true;
    }
  }
  return false;
}

function reportEndlessChain(font: number, char: number): void {
  reportError(
    `Math error: endless loop in charlist (U+${char.toString(16).padStart(4, "0")} in ${fontDescriptor(font).name})`,
    "You managed to create a seemingly endless charlist chain in the current",
    "font. I have counted until 10000 already and still have not escaped, soI will jump out of the loop all by myself now. Fix your font!",
  );
}

function variantBox(
  delimiter: NodeId,
  size: MathSize,
  target: Scaled,
  isHorizontal: boolean,
  style: MathStyle,
): NodeId {
  variant.font = NULL_FONT;
  variant.size = variant.italic = 0;
  variant.needsParts = variant.isAssembled = false;
  const attributeList = delimiter === NULL ? NULL : attributes[delimiter];
  if (
    delimiter !== NULL &&
    !searchChain(Delimiter.smallFamily[delimiter], Delimiter.smallChar[delimiter], size, target, isHorizontal)
  ) {
    searchChain(Delimiter.largeFamily[delimiter], Delimiter.largeChar[delimiter], size, target, isHorizontal);
  }
  const { font, char, startChar } = variant;
  if (font === NULL_FONT) {
    const kind = isHorizontal && !isNullDelimiter(delimiter) ? ListKind.HDelimiter : ListKind.VDelimiter;
    const blank = newBox(NodeType.HList, kind, attributeList);
    if (!isHorizontal) Box.width[blank] = values[Dim.NullDelimiterSpace];
    return blank;
  }
  if (!variant.needsParts || !isExtensible(font, char, isHorizontal)) {
    variant.italic = characterItalic(font, char);
    return characterBox(font, char, attributeList);
  }
  const box = extensibleBox(font, char, target, style, isHorizontal, attributeList);
  variant.isAssembled = true;
  variant.italic = isOpenTypeMath(font)
    ? glyphVerticalItalic[glyphSlot(font, startChar)]
    : characterItalic(font, startChar);
  return box;
}

export function horizontalDelimiter(delimiter: NodeId, size: MathSize, width: Scaled, style: MathStyle): NodeId {
  return variantBox(delimiter, size, width, true, style);
}

/** A delimiter at least this tall, centred on the axis or else on the baseline. */
export function verticalDelimiter(
  delimiter: NodeId,
  target: Scaled,
  style: MathStyle,
  isOnAxis = true,
  isFence = false,
): NodeId {
  const box = variantBox(delimiter, sizeOfStyle(style), target, false, style);
  const reasonsToStay =
    DelimitersMode.NoShift |
    (isFence ? DelimitersMode.FencesNoShift : 0) |
    (variant.isAssembled ? 0 : DelimitersMode.CharactersNoShift);
  if (isNullDelimiter(delimiter) || values[Int.MathDelimitersMode] & reasonsToStay) return box;
  Box.shift[box] = half(Box.height[box] - Box.depth[box]) - (isOnAxis ? axisHeight(style) : 0);
  return box;
}

/** The size that `\delimiterfactor` and `\delimitershortfall` ask for. */
function sizeAround(height: Scaled, depth: Scaled, axis: Scaled): Scaled {
  const fromAxis = Math.max(height - axis, depth + axis);
  const proportional = Math.imul((fromAxis / 500) | 0, values[Int.DelimiterFactor]);
  return Math.max(proportional, (2 * fromAxis - values[Dim.DelimiterShortfall]) | 0);
}

/** A fence that has been given its own height and depth. */
function sizedFence(fence: NodeId, style: MathStyle): NodeId {
  let height = Fence.height[fence];
  let depth = Fence.depth[fence];
  const inner = verticalDelimiter(Fence.delimiter[fence], height + depth, style, false, subtype[fence] !== 0);
  if (variant.isAssembled) Box.shift[inner] = depth;
  if (hasOption(fence, NoadOption.Exact)) {
    height = Box.height[inner] - Box.shift[inner];
    depth = Box.depth[inner] + Box.shift[inner];
  }
  const axis = hasOption(fence, NoadOption.Axis) ? axisHeight(style) : 0;
  Box.shift[inner] -= axis;
  const box = newBox(NodeType.HList, ListKind.Unknown, attributes[fence]);
  Box.direction[box] = Direction.TLT;
  Box.width[box] = Box.width[inner];
  Box.height[box] = height + axis;
  Box.depth[box] = depth - axis;
  Box.list[box] = inner;
  return box;
}

/** Translates a fence around material of this height and depth, and returns the kind of noad that it is spaced as. */
export function translateFence(fence: NodeId, style: MathStyle, height: Scaled, depth: Scaled): NoadKind {
  if (Fence.height[fence] !== 0 || Fence.depth[fence] !== 0) Noad.translation[fence] = sizedFence(fence, style);
  else {
    const isOnAxis = !hasOption(fence, NoadOption.NoAxis);
    const target = sizeAround(height, depth, isOnAxis ? axisHeight(style) : 0);
    Noad.translation[fence] = verticalDelimiter(Fence.delimiter[fence], target, style, isOnAxis, subtype[fence] !== 0);
  }
  latest.fenceItalic = Math.max(latest.fenceItalic, variant.italic);
  const kind = Fence.class[fence];
  if (kind >= NoadKind.Ord) return kind <= NoadKind.Inner ? kind : NoadKind.Ord;
  return subtype[fence] === FenceKind.Left ? NoadKind.Open : NoadKind.Close;
}
