// @kernel
/** Each thread's record of the glyphs that need no more than their code in the content stream. */
import { reserveInt32 } from "../../core/reserve.js";
import { glyphExists, glyphPacket, glyphUsed } from "../../fonts/store.js";
import { pdfFontOwner, pdfGlyphWidth } from "../../pdf/fonts/columns.js";

/** The glyphs of later slots, which only hundreds of large fonts reach, are never ready. */
const SLOT_LIMIT = 1 << 21;
/** By slot: twice the width that a viewer knows, plus one; zero for a glyph that is not ready. */
const readyGlyphs = reserveInt32(SLOT_LIMIT);

const record = { revision: -1, slots: [] as number[] };

/** Forgets what was known under another revision of the fonts. */
export function useFontRevision(revision: number): void {
  if (revision === record.revision) return;
  for (const slot of record.slots) readyGlyphs[slot] = 0;
  record.slots.length = 0;
  record.revision = revision;
}

/** Marks a glyph of a font in use for embedding, and returns its entry. Missing and virtual glyphs never get one. */
function makeGlyphReady(font: number, char: number, slot: number): number {
  if (glyphExists[slot] === 0 || glyphPacket[slot] !== 0) return 0;
  glyphUsed[slot] = 1;
  record.slots.push(slot);
  return (readyGlyphs[slot] = (pdfGlyphWidth(pdfFontOwner[font], char) << 1) | 1);
}

export const isGlyphReady = (slot: number): boolean => slot < SLOT_LIMIT && readyGlyphs[slot] !== 0;

/** The entry of a glyph of a font in use, which is made if it can be. */
export function readyGlyph(font: number, char: number, slot: number): number {
  return slot < SLOT_LIMIT ? readyGlyphs[slot] || makeGlyphReady(font, char, slot) : 0;
}
