/** What TeX's primitives change in a loaded font, and the fonts that they derive from one. */
import { noteTypesettingChange } from "../core/revision.js";
import { scaleRounded } from "../core/scaled.js";
import { copyFont, fontDescriptor, forEachGlyph, storeFontData } from "./registry.js";
import * as store from "./store.js";
import {
  FontParameter,
  FontType,
  GlyphTag,
  glyphExists,
  glyphLigatures,
  glyphSlot,
  glyphTag,
  Packet,
} from "./store.js";

/** \lpcode, \rpcode and \efcode: pass the glyph column. A character that the font lacks is left alone. */
export function setGlyphCode(column: Int32Array, font: number, character: number, value: number): void {
  const slot = glyphSlot(font, character);
  if (glyphExists[slot] === 0 || column[slot] === value) return;
  noteTypesettingChange();
  column[slot] = value;
}

/** \tagcode: 1 for a lig/kern program, 2 for a next larger character, 4 for a recipe, -1 for no character. */
export function tagCode(font: number, character: number): number {
  const slot = glyphSlot(font, character);
  return glyphExists[slot] === 0 ? -1 : (1 << glyphTag[slot]) >> 1;
}

/** A negative sum of tag codes removes those tags. */
export function setTagCode(font: number, character: number, code: number): void {
  const slot = glyphSlot(font, character);
  const removed = Math.min(7, Math.max(0, -code));
  if (glyphExists[slot] === 0) return;
  noteTypesettingChange();
  if (glyphTag[slot] !== GlyphTag.LigatureProgram && removed & tagCode(font, character)) glyphTag[slot] = GlyphTag.None;
  if (removed & 1) {
    glyphLigatures[slot] = 0;
    store.glyphKerns[slot] = 0;
  }
}

/** \ignoreligaturesinfont */
export function disableLigatures(font: number): void {
  const descriptor = fontDescriptor(font);
  if (descriptor.ligaturesDisabled) return;
  noteTypesettingChange();
  descriptor.ligaturesDisabled = true;
  for (const start of descriptor.pageStarts) {
    glyphLigatures.fill(0, glyphSlot(font, start), glyphSlot(font, start) + store.PAGE_SIZE);
  }
}

export function hasLigatures(font: number): boolean {
  let found = false;
  forEachGlyph(font, (_, slot) => {
    found ||= glyphLigatures[slot] !== 0;
  });
  return found;
}

/** Sets the limits of font expansion, in thousandths, after rounding them down to multiples of the step. */
export function setFontExpansion(font: number, stretch: number, shrink: number, step: number): void {
  noteTypesettingChange();
  store.fontExpansionStep[font] = step;
  store.fontMaxStretch[font] = stretch - (stretch % step);
  store.fontMaxShrink[font] = shrink - (shrink % step);
}

/** \letterspacefont: a virtual font whose characters are wider by `amount` thousandths of an em. */
export function letterspaceFont(original: number, amount: number, withoutLigatures: boolean): number {
  const font = copyFont(original);
  if (withoutLigatures) disableLigatures(font);
  fontDescriptor(font).name += `${amount > 0 ? "+" : ""}${amount}ls`;
  store.fontType[font] = FontType.Virtual;
  const half = scaleRounded(store.fontParameter(font, FontParameter.Quad), amount, 2000);
  forEachGlyph(font, (character, slot) => {
    store.glyphWidth[slot] += 2 * half;
    // LuaTeX puts the scaled length where a fix_word belongs, so the glyph is not centred in its new width.
    const shift = [Packet.Right, half];
    const glyph = [Packet.Font, original, Packet.Character, character];
    store.glyphPacket[slot] = storeFontData([...shift, ...glyph, ...shift, Packet.End]);
  });
  return font;
}
