/** The fonts of the PDF: which TeX fonts share one, and writing them all at the end. See docs/fonts.md. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { fontDescriptor, forEachGlyph, maxFontId } from "../../fonts/registry.js";
import * as store from "../../fonts/store.js";
import { fontEncodingBytes, glyphSlot, glyphUsed } from "../../fonts/store.js";
import type { PdfWriter } from "../writer.js";
import { writeCidFont } from "./cid-font.js";
import { pdfFontObject, pdfFontOwner } from "./columns.js";
import type { FontJob, FontSettings, PdfFont } from "./descriptor.js";
import { useMapEntry } from "./map.js";
import type { MapEntry } from "./map-line.js";
import { SimpleFontWriter } from "./simple-fonts.js";
import { isDrawnByLua, prepareLuaFont, writeBitmapFont, writeLuaFont } from "./type3.js";

export { pdfFontObject, pdfFontOwner, pdfGlyphWidth } from "./columns.js";
export type { FontSettings } from "./descriptor.js";
export { mapFile, mapLine } from "./map.js";
export { defineGlyphToUnicode } from "./to-unicode.js";

export const pdfFonts = {
  /** The fonts that have an object of their own, in the order of first use. */
  owners: [] as number[],
  mapEntries: new Map<number, MapEntry | undefined>(),
};

function isWide(font: number): boolean {
  return fontEncodingBytes[font] === 2 || fontDescriptor(font).cidInfo !== null;
}

function canShare(font: number, owner: number): boolean {
  const [one, other] = [fontDescriptor(font), fontDescriptor(owner)];
  if (isWide(font) || isWide(owner))
    return one.fileName !== null && one.fileName === other.fileName && one.fullName === other.fullName;
  return one.name === other.name && Boolean(pdfFonts.mapEntries.get(font) && pdfFonts.mapEntries.get(owner));
}

/** Gives a real font its place in the PDF. It runs on the front thread, and does nothing after the first time. */
export function usePdfFont(writer: PdfWriter, font: number): void {
  if (pdfFontOwner[font] !== 0) return;
  const entry = useMapEntry(fontDescriptor(font).name);
  pdfFonts.mapEntries.set(font, entry);
  store.fontSlant[font] = entry?.slant ?? store.fontSlant[font];
  store.fontExtend[font] = entry?.extend ?? store.fontExtend[font];
  const owner = pdfFonts.owners.find((candidate) => canShare(font, candidate)) ?? font;
  if (owner === font) pdfFonts.owners.push(font);
  pdfFontObject[font] = owner === font ? writer.reserve() : pdfFontObject[owner];
  pdfFontOwner[font] = owner;
  store.fontUsed[font] = 1;
}

/** `\pdfextension includechars` */
export function includeCharacters(writer: PdfWriter, font: number, characters: ByteString | Iterable<number>): void {
  usePdfFont(writer, font);
  for (const character of characters) {
    const slot = glyphSlot(font, typeof character === "string" ? character.charCodeAt(0) : character);
    glyphUsed[slot] = store.glyphExists[slot];
  }
}

function gather(owner: number): PdfFont {
  const members = [owner];
  for (let font = 1; font <= maxFontId(); font++)
    if (font !== owner && pdfFontOwner[font] === owner) members.push(font);
  const characters = new Set<number>();
  let attributes = "";
  for (const member of members) {
    forEachGlyph(member, (character, slot) => {
      if (glyphUsed[slot] !== 0) characters.add(character);
    });
    const own = fontDescriptor(member).pdfAttributes;
    attributes ||= own;
    if (own !== "" && own !== attributes) {
      warn("pdf backend", `fontattr of font ${owner} and ${member} are conflicting, ${owner} is used`);
    }
  }
  return { owner, members, attributes, characters: [...characters].sort((left, right) => left - right) };
}

/** Writes every font that the pages have used, and names the files in the log as it reads them. */
export function writeFonts(writer: PdfWriter, settings: FontSettings): void {
  const job: FontJob = { writer, settings, subsetTags: new Set() };
  const simpleFonts = new SimpleFontWriter(job);
  // LuaTeX goes from the font that it met last to the first, and the log shows that.
  for (const owner of pdfFonts.owners.toReversed()) if (isDrawnByLua(owner)) prepareLuaFont(gather(owner));
  for (const owner of pdfFonts.owners.toReversed()) {
    const font = gather(owner);
    const entry = pdfFonts.mapEntries.get(owner);
    if (font.characters.length === 0) continue;
    if (fontEncodingBytes[owner] === 2) writeCidFont(job, font);
    else if (isDrawnByLua(owner)) writeLuaFont(job, font);
    else if (entry) simpleFonts.add(font, entry);
    else writeBitmapFont(job, font);
  }
  simpleFonts.finish();
}
