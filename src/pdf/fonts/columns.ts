// @kernel
/** What the page renderer, on any thread, needs to know about the fonts of the PDF. */
import { round } from "../../core/scaled.js";
import { sharedInt32 } from "../../core/shared-memory.js";
import { characterWidth, fontSize, MAX_FONTS } from "../../fonts/store.js";

/** The font whose PDF font this one shares, perhaps itself. It is 0 until `usePdfFont`. The resource is `/F<owner>`. */
export const pdfFontOwner = sharedInt32("pdf.fontOwner", MAX_FONTS);
export const pdfFontObject = sharedInt32("pdf.fontObject", MAX_FONTS);

/** How far a viewer advances over a character, in ten-thousandths of the size. */
export function pdfGlyphWidth(owner: number, character: number): number {
  return fontSize[owner] === 0 ? 0 : round((characterWidth(owner, character) / fontSize[owner]) * 10000);
}
