// @kernel
/**
 * The metrics of every loaded font, as flat columns that any thread can read.
 *
 * A font is a small integer, and 0 is \nullfont. A character of a font is a *slot*, an index into the glyph columns;
 * a character that the font lacks has a slot whose fields are all zero. Lengths are scaled points. Only the front
 * thread writes, except for the two `used` columns, which the page renderer sets.
 */
import { sharedInt32, sharedUint8, sharedUint16 } from "../core/shared-memory.js";

export const NULL_FONT = 0;
export const MAX_FONTS = 0x4000;
export const MAX_CHARACTER = 0x1ffffc;
export const PAGE_SIZE = 256;
export const MAX_PAGES = 0x10000;
const MAX_SLOTS = MAX_PAGES * PAGE_SIZE;

/** The pseudo-characters at the ends of a word. They can be passed wherever a character can. */
export const LEFT_BOUNDARY = -1;
export const RIGHT_BOUNDARY = -2;
export const NO_BOUNDARY = -3;

/** The top or bottom accent position of a character that does not have one. */
export const NO_ACCENT = -0x80000000;

/** The meaning of a character's link to others (tex.web §544). */
export const enum GlyphTag {
  None,
  LigatureProgram,
  NextLarger,
  Extensible,
}

/** Page numbers, ordered so that the entries of all fonts for one range of characters lie together. */
export const glyphPages = sharedUint16("font.pages", 0x2000 * MAX_FONTS);

export function pageEntry(font: number, character: number): number {
  return (((character >> 8) & 0x1fff) << 14) | font;
}

export function glyphSlot(font: number, character: number): number {
  return (glyphPages[pageEntry(font, character)] << 8) | (character & 0xff);
}

// Columns by slot.
export const glyphExists = sharedUint8("glyph.exists", MAX_SLOTS);
export const glyphTag = sharedUint8("glyph.tag", MAX_SLOTS);
export const glyphUsed = sharedUint8("glyph.used", MAX_SLOTS);
export const glyphWidth = sharedInt32("glyph.width", MAX_SLOTS);
export const glyphHeight = sharedInt32("glyph.height", MAX_SLOTS);
export const glyphDepth = sharedInt32("glyph.depth", MAX_SLOTS);
export const glyphItalic = sharedInt32("glyph.italic", MAX_SLOTS);
export const glyphVerticalItalic = sharedInt32("glyph.verticalItalic", MAX_SLOTS);
export const glyphTopAccent = sharedInt32("glyph.topAccent", MAX_SLOTS);
export const glyphBottomAccent = sharedInt32("glyph.bottomAccent", MAX_SLOTS);
/** The next larger character, where the tag says that there is one. */
export const glyphNextLarger = sharedInt32("glyph.nextLarger", MAX_SLOTS);
export const glyphLeftProtrusion = sharedInt32("glyph.leftProtrusion", MAX_SLOTS);
export const glyphRightProtrusion = sharedInt32("glyph.rightProtrusion", MAX_SLOTS);
export const glyphExpansionFactor = sharedInt32("glyph.expansionFactor", MAX_SLOTS);
/** The glyph's number in its font file. */
export const glyphIndex = sharedUint16("glyph.index", MAX_SLOTS);
/** Offsets into `fontData`, or 0 for a character without kerns, ligatures or a virtual packet. */
export const glyphKerns = sharedInt32("glyph.kerns", MAX_SLOTS);
export const glyphLigatures = sharedInt32("glyph.ligatures", MAX_SLOTS);
export const glyphPacket = sharedInt32("glyph.packet", MAX_SLOTS);

// Columns by font.
export const fontSize = sharedInt32("font.size", MAX_FONTS);
export const fontHyphenChar = sharedInt32("font.hyphenChar", MAX_FONTS);
export const fontSkewChar = sharedInt32("font.skewChar", MAX_FONTS);
export const fontExpansionStep = sharedInt32("font.expansionStep", MAX_FONTS);
export const fontMaxStretch = sharedInt32("font.maxStretch", MAX_FONTS);
export const fontMaxShrink = sharedInt32("font.maxShrink", MAX_FONTS);
/** Slant, extension and squeeze are in thousandths. */
export const fontSlant = sharedInt32("font.slant", MAX_FONTS);
export const fontExtend = sharedInt32("font.extend", MAX_FONTS);
export const fontSqueeze = sharedInt32("font.squeeze", MAX_FONTS);
/** PDF's text rendering mode, and the width of the pen that strokes the outlines. */
export const fontMode = sharedInt32("font.mode", MAX_FONTS);
export const fontStrokeWidth = sharedInt32("font.strokeWidth", MAX_FONTS);
export const fontEncodingBytes = sharedInt32("font.encodingBytes", MAX_FONTS);
export const fontUnitsPerEm = sharedInt32("font.unitsPerEm", MAX_FONTS);
export const fontType = sharedInt32("font.type", MAX_FONTS);
export const fontFormat = sharedInt32("font.format", MAX_FONTS);
export const fontWritingMode = sharedInt32("font.writingMode", MAX_FONTS);
export const fontUsed = sharedInt32("font.used", MAX_FONTS);
export const fontParameterCount = sharedInt32("font.parameterCount", MAX_FONTS);
/** Parameter `n` is at `fontData[fontParameterBase[font] + n]`. */
export const fontParameterBase = sharedInt32("font.parameterBase", MAX_FONTS);
/** For a native OpenType font, the offset of its shaping data in `fontData`. Zero for any other. */
export const fontShaping = sharedInt32("font.shaping", MAX_FONTS);
/** One cell, which spares runs without such fonts the search for words to shape. */
export const hasNativeFonts = sharedInt32("font.hasNative", 1);

export const enum FontType {
  Unknown,
  Virtual,
  Real,
}

export const enum FontFormat {
  Unknown,
  Type1,
  Type3,
  TrueType,
  OpenType,
}

/** For `fontWritingMode`, and for a descriptor's `identity`. */
export const enum Orientation {
  Unknown,
  Horizontal,
  Vertical,
}

/** Parameters, pair tables and virtual packets. Only parameters change once they are written. */
export const fontData = sharedInt32("font.data", 1 << 26);

export function characterExists(font: number, character: number): boolean {
  return glyphExists[glyphSlot(font, character)] !== 0;
}

export function characterWidth(font: number, character: number): number {
  return glyphWidth[glyphSlot(font, character)];
}

export function characterHeight(font: number, character: number): number {
  return glyphHeight[glyphSlot(font, character)];
}

export function characterDepth(font: number, character: number): number {
  return glyphDepth[glyphSlot(font, character)];
}

export function characterItalic(font: number, character: number): number {
  return glyphItalic[glyphSlot(font, character)];
}

export const enum FontParameter {
  Slant = 1,
  Space,
  SpaceStretch,
  SpaceShrink,
  XHeight,
  Quad,
  ExtraSpace,
}

/** \fontdimen. Every font has the first seven; one past a font's last is zero. */
export function fontParameter(font: number, index: number): number {
  return index > fontParameterCount[font] ? 0 : fontData[fontParameterBase[font] + index];
}

/** Added to a character to make its key in a pair table, so that no key is zero. */
export const PAIR_KEY_BIAS = 4;

/** A pair table is a mask, then `mask + 1` (key, value) cells with linear probing, at least one of them empty. */
function findPair(table: number, right: number): number {
  const mask = fontData[table];
  const key = right + PAIR_KEY_BIAS;
  for (let cell = key & mask; ; cell = (cell + 1) & mask) {
    const found = fontData[table + 1 + 2 * cell];
    if (found === key) return fontData[table + 2 + 2 * cell];
    if (found === 0) return 0;
  }
}

export function kernAfterSlot(leftSlot: number, right: number): number {
  const table = glyphKerns[leftSlot];
  return table === 0 ? 0 : findPair(table, right);
}

export function ligatureAfterSlot(leftSlot: number, right: number): number {
  const table = glyphLigatures[leftSlot];
  return table === 0 ? 0 : findPair(table, right);
}

export function findKern(font: number, left: number, right: number): number {
  return kernAfterSlot(glyphSlot(font, left), right);
}

/** Zero if the two do not form a ligature, else a value for `ligatureCharacter` and `ligatureType`. */
export function findLigature(font: number, left: number, right: number): number {
  return ligatureAfterSlot(glyphSlot(font, left), right);
}

export function packLigature(type: number, character: number): number {
  return (character << 8) | 0x80 | (type & 0x7f);
}

export function ligatureCharacter(ligature: number): number {
  return ligature >> 8;
}

/** The TFM operation byte (tex.web §545): 0 `=:`, 1 `=:|`, 2 `|=:`, 3 `|=:|`, 5 `=:|>`, 6 `|=:>`, 7 `|=:|>`, 11 `|=:|>>`. */
export function ligatureType(ligature: number): number {
  return ligature & 0x7f;
}

/**
 * The instructions of a virtual character in `fontData`, each followed by its operands. A length is a fix_word: scale
 * it by the virtual font's size with `scaleFixWord`. A text is its length, then one cell for each byte.
 */
export const enum Packet {
  End,
  /** character */
  Character,
  /** font */
  Font,
  Push,
  Pop,
  /** length */
  Right,
  /** length */
  Down,
  /** height, width */
  Rule,
  /** text */
  Special,
  /** literal mode, text */
  PdfLiteral,
  /** literal mode */
  PdfMode,
  /** a box node */
  Node,
  /** an index into `fonts.packetCallbacks`, which only the front thread can call */
  Lua,
  /** the same; the callback returns the image's index */
  Image,
  /** No operand: LuaTeX accepts a scale and then places the glyphs as if there were none. */
  Scale,
}

/** The offset of the instruction after the one at `offset`. */
export function nextPacketInstruction(offset: number): number {
  switch (fontData[offset] as Packet) {
    case Packet.End:
    case Packet.Push:
    case Packet.Pop:
    case Packet.Scale:
      return offset + 1;
    case Packet.Rule:
      return offset + 3;
    case Packet.Special:
      return offset + 2 + fontData[offset + 1];
    case Packet.PdfLiteral:
      return offset + 3 + fontData[offset + 2];
    default:
      return offset + 2;
  }
}

/** The text operand whose length is at `offset`. */
export function packetText(offset: number): string {
  return Buffer.from(fontData.subarray(offset + 1, offset + 1 + fontData[offset])).toString("latin1");
}
