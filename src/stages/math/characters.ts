/** Finding a math character's font, and setting single characters. */
import { reportError } from "../../core/errors.js";
import {
  attributes,
  Box,
  type GlyphFlag,
  ListKind,
  MathKernel,
  type NodeId,
  NodeType,
  newGlyph,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import { type MathConstant, mathConstant, UNDEFINED_MATH_CONSTANT } from "../../fonts/math-constants.js";
import { fontDescriptor } from "../../fonts/registry.js";
import {
  characterDepth,
  characterExists,
  characterHeight,
  GlyphTag,
  glyphDepth,
  glyphHeight,
  glyphItalic,
  glyphNextLarger,
  glyphSlot,
  glyphTag,
  glyphWidth,
  NULL_FONT,
} from "../../fonts/store.js";
import { warnOfMissingCharacter } from "../display/index.js";
import { newBox } from "./boxes.js";
import { familyFont } from "./parameters.js";
import { type MathStyle, SIZE_NAMES, sizeOfStyle } from "./styles.js";

/** The subtype that tells font handlers in Lua to leave a glyph alone. */
const PROTECTED = 256 as GlyphFlag;
export const NO_CHARACTER = -1;

/** What layout met last. LuaTeX lets it decide for operators and accents whose nucleus is not a character. */
export const latest = { font: NULL_FONT, fenceItalic: 0 };

export function isOpenTypeMath(font: number): boolean {
  const descriptor = fontDescriptor(font);
  return descriptor.mathConstants.length > 0 && !descriptor.oldMath && values[Int.MathOld] === 0;
}

/** The font of a math character, after a complaint if there is none or it lacks the character (§722). */
export function fetchFont(kernel: NodeId, style: MathStyle): number {
  const font = familyFont(MathKernel.family[kernel], sizeOfStyle(style));
  latest.font = font;
  if (font === NULL_FONT) reportUndefinedFamily(kernel, style);
  else if (!characterExists(font, MathKernel.char[kernel])) warnOfMissingCharacter(font, MathKernel.char[kernel]);
  return font;
}

function reportUndefinedFamily(kernel: NodeId, style: MathStyle): void {
  reportError(
    `\\${SIZE_NAMES[sizeOfStyle(style)]}${MathKernel.family[kernel]} is undefined (character ${MathKernel.char[kernel]})`,
    "Somewhere in the math formula just ended, you used the",
    "stated character from an undefined font family. For example,",
    "plain TeX doesn't allow \\it or \\sl in subscripts. Proceed,",
    "and I'll try to forget that I needed that character.",
  );
}

export function totalHeight(font: number, char: number): Scaled {
  return characterHeight(font, char) + characterDepth(font, char);
}

/** The next variant that the font really has, or `NO_CHARACTER`. */
export function nextLarger(font: number, char: number): number {
  const slot = glyphSlot(font, char);
  const isLinked = glyphTag[slot] === GlyphTag.NextLarger && characterExists(font, glyphNextLarger[slot]);
  return isLinked ? glyphNextLarger[slot] : NO_CHARACTER;
}

/** The thickness that `\mathrulethicknessmode` takes from a noad's own family, or `UNDEFINED_MATH_CONSTANT`. */
export function familyRuleThickness(family: number, style: MathStyle, constant: MathConstant): Scaled {
  if (values[Int.MathRuleThicknessMode] <= 0 || family < 0) return UNDEFINED_MATH_CONSTANT;
  const font = familyFont(family, sizeOfStyle(style));
  return isOpenTypeMath(font) ? mathConstant(font, constant) : UNDEFINED_MATH_CONSTANT;
}

export function newMathGlyph(font: number, char: number, attributeList: NodeId): NodeId {
  const glyph = newGlyph(font, char, PROTECTED);
  attributes[glyph] = attributeList;
  return glyph;
}

/** §709. Only traditional fonts count the italic correction as width. */
export function characterBox(font: number, char: number, attributeList: NodeId): NodeId {
  const slot = glyphSlot(font, char);
  const box = newBox(NodeType.HList, ListKind.MathChar, attributeList);
  Box.width[box] = glyphWidth[slot] + (isOpenTypeMath(font) ? 0 : glyphItalic[slot]);
  Box.height[box] = glyphHeight[slot];
  Box.depth[box] = glyphDepth[slot];
  Box.list[box] = newMathGlyph(font, char, attributeList);
  return box;
}
