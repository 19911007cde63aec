/** Puts a MATH table into the font store. */
import { round } from "../../core/scaled.js";
import type { GlyphMath } from "../descriptor.js";
import type { Sfnt } from "../formats/sfnt.js";
import type { Glyph } from "../loader/model.js";
import { Block } from "../loader/opentype-common.js";
import { readMath } from "../loader/opentype-math.js";
import { MathConstant, UNDEFINED_MATH_CONSTANT } from "../math-constants.js";
import { fontDescriptor } from "../registry.js";
import * as store from "../store.js";

interface Construction {
  readonly variants?: string;
  readonly italic_correction: number;
  readonly parts: { component: string; start: number; end: number; advance: number; extender: number }[];
}

/** The fields that `readMath` gives a glyph. A glyph's name is its number here. */
interface MathGlyph {
  readonly italic_correction?: number;
  readonly top_accent?: number;
  readonly mathkern?: Record<string, { height: number | (() => number); kern: number }[]>;
  readonly vert_variants?: Construction;
  readonly horiz_variants?: Construction;
}

export interface MathTable {
  readonly constants: Record<string, number>;
  readonly glyphs: readonly MathGlyph[];
}

export interface MathTarget {
  readonly font: number;
  readonly scale: (units: number) => number;
  readonly characterOf: (glyph: number) => number;
}

export function readMathTable(font: Sfnt): MathTable | undefined {
  const table = font.optional("MATH");
  if (!table) return undefined;
  const boundingbox = (): number[] => [0, 0, 0, font.unitsPerEm];
  const glyphs = Array.from(
    { length: font.glyphCount },
    (_, index): Glyph => ({ name: String(index), unicode: 0, width: 0, boundingbox }),
  );
  const constants = readMath(new Block(table, glyphs)) as Record<string, number>;
  return { constants, glyphs: glyphs as MathGlyph[] };
}

function addMath(font: number, character: number, math: GlyphMath): void {
  const { glyphMath } = fontDescriptor(font);
  glyphMath[character] = { ...glyphMath[character], ...math };
}

/** Chains the character to its larger forms, and gives the last of them the recipe. */
function storeConstruction(
  { font, scale, characterOf }: MathTarget,
  character: number,
  { variants, parts, italic_correction }: Construction,
  axis: "verticalParts" | "horizontalParts",
): void {
  const own = store.glyphIndex[store.glyphSlot(font, character)];
  const larger = new Set(variants?.split(" ").map(Number));
  larger.delete(own);
  let last = character;
  for (const glyph of larger) {
    const slot = store.glyphSlot(font, last);
    store.glyphTag[slot] = store.GlyphTag.NextLarger;
    store.glyphNextLarger[slot] = last = characterOf(glyph);
  }
  if (parts.length === 0) return;
  const slot = store.glyphSlot(font, last);
  store.glyphTag[slot] = store.GlyphTag.Extensible;
  store.glyphVerticalItalic[slot] = scale(italic_correction);
  addMath(font, last, {
    [axis]: parts.map(({ component, start, end, advance, extender }) => ({
      glyph: characterOf(Number(component)),
      extender,
      startOverlap: scale(start),
      endOverlap: scale(end),
      advance: scale(advance),
    })),
  });
}

export function storeMathGlyph(target: MathTarget, character: number, glyph: MathGlyph): void {
  const { font, scale } = target;
  const slot = store.glyphSlot(font, character);
  store.glyphItalic[slot] = scale(glyph.italic_correction ?? 0);
  if (glyph.top_accent !== undefined) store.glyphTopAccent[slot] = scale(glyph.top_accent);
  if (glyph.mathkern) {
    const kerns = Object.values(glyph.mathkern).map((steps) =>
      steps.flatMap(({ height, kern }) => [scale(typeof height === "number" ? height : height()), scale(kern)]),
    );
    addMath(font, character, { kerns });
  }
  if (glyph.vert_variants) storeConstruction(target, character, glyph.vert_variants, "verticalParts");
  else if (glyph.horiz_variants) storeConstruction(target, character, glyph.horiz_variants, "horizontalParts");
}

export function storeMathConstants({ font, scale }: MathTarget, { constants }: MathTable): void {
  const stored: number[] = [];
  for (const [name, value] of Object.entries(constants))
    stored[MathConstant[name as keyof typeof MathConstant]] = name.includes("Percent") ? value : scale(value);
  // OpenType has no sizes for the delimiters of \atopwithdelims. These are Computer Modern's, in ems.
  stored[MathConstant.FractionDelimiterSize] = round(1.01 * store.fontSize[font]);
  stored[MathConstant.FractionDelimiterDisplayStyleSize] = round(2.39 * store.fontSize[font]);
  fontDescriptor(font).mathConstants = Array.from(stored, (value) => value ?? UNDEFINED_MATH_CONSTANT);
}
