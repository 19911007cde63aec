/** Each thread's record of the glyphs that need no more than their code in the content stream. */
import { reserveInt32 } from "../../core/reserve.js";
import { glyphExists, glyphPacket, glyphUsed, MAX_PAGES, PAGE_SIZE } from "../../fonts/store.js";
import { pdfFontOwner, pdfGlyphWidth } from "../../pdf/fonts/columns.js";

/** By slot: twice the width that a viewer knows, plus one; zero for a glyph that is not ready. */
export const readyGlyphs = reserveInt32(MAX_PAGES * PAGE_SIZE);

const record = { revision: -1, slots: [] as number[] };

/** Forgets what was known under another revision of the fonts. */
export function useFontRevision(revision: number): void {
  if (revision === record.revision) return;
  for (const slot of record.slots) readyGlyphs[slot] = 0;
  record.slots.length = 0;
  record.revision = revision;
}

/** Marks a glyph of a font in use for embedding, and returns its entry. Missing and virtual glyphs never get one. */
export function makeGlyphReady(font: number, char: number, slot: number): number {
  if (glyphExists[slot] === 0 || glyphPacket[slot] !== 0) return 0;
  glyphUsed[slot] = 1;
  record.slots.push(slot);
  return (readyGlyphs[slot] = (pdfGlyphWidth(pdfFontOwner[font], char) << 1) | 1);
}
