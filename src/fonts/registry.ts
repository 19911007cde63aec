/** Creating, changing and dumping fonts. All of this runs on the front thread. */
import { capacityExceeded } from "../core/errors.js";
import { ownsSharedMemory } from "../core/shared-memory.js";
import {
  copyDescriptor,
  emptyDescriptor,
  type FontDescriptor,
  restoreDescriptor,
  type StoredDescriptor,
  storeDescriptor,
} from "./descriptor.js";
import * as store from "./store.js";
import {
  FontParameter,
  fontData,
  fontParameterBase,
  fontParameterCount,
  glyphExists,
  glyphPages,
  glyphSlot,
  PAGE_SIZE,
  pageEntry,
} from "./store.js";

export const fonts = {
  descriptors: [] as (FontDescriptor | null)[],
  /** Page 0 stays empty, and so does cell 0 of `fontData`. */
  pageCount: 1,
  freePages: [] as number[],
  dataEnd: 1,
  /** What the `Lua` and `Image` instructions of virtual characters call. Formats do not keep them. */
  packetCallbacks: [] as ((font: number, character: number) => number)[],
};

const GLYPH_COLUMNS = [
  store.glyphExists,
  store.glyphTag,
  store.glyphUsed,
  store.glyphWidth,
  store.glyphHeight,
  store.glyphDepth,
  store.glyphItalic,
  store.glyphVerticalItalic,
  store.glyphTopAccent,
  store.glyphBottomAccent,
  store.glyphNextLarger,
  store.glyphLeftProtrusion,
  store.glyphRightProtrusion,
  store.glyphExpansionFactor,
  store.glyphIndex,
  store.glyphKerns,
  store.glyphLigatures,
  store.glyphPacket,
];

const FONT_COLUMNS = [
  store.fontSize,
  store.fontHyphenChar,
  store.fontSkewChar,
  store.fontExpansionStep,
  store.fontMaxStretch,
  store.fontMaxShrink,
  store.fontSlant,
  store.fontExtend,
  store.fontSqueeze,
  store.fontMode,
  store.fontStrokeWidth,
  store.fontEncodingBytes,
  store.fontUnitsPerEm,
  store.fontType,
  store.fontFormat,
  store.fontWritingMode,
  store.fontUsed,
  store.fontParameterCount,
  store.fontParameterBase,
  store.fontShaping,
];

export function maxFontId(): number {
  return fonts.descriptors.length - 1;
}

export function isFont(font: number): boolean {
  return Boolean(fonts.descriptors[font]);
}

export function fontDescriptor(font: number): FontDescriptor {
  return (fonts.descriptors[font] ?? fonts.descriptors[store.NULL_FONT]) as FontDescriptor;
}

/** The number that the next new font will have: the lowest one that is free. */
export function nextFontId(): number {
  const gap = fonts.descriptors.indexOf(null);
  return gap < 0 ? fonts.descriptors.length : gap;
}

export function createFont(): number {
  const font = nextFontId();
  if (font >= store.MAX_FONTS) capacityExceeded("fonts", store.MAX_FONTS);
  fonts.descriptors[font] = emptyDescriptor();
  for (const column of FONT_COLUMNS) column[font] = 0;
  store.fontHyphenChar[font] = 0x2d;
  store.fontSkewChar[font] = -1;
  store.fontExtend[font] = 1000;
  store.fontSqueeze[font] = 1000;
  growFontParameters(font, FontParameter.ExtraSpace);
  return font;
}

export function deleteFont(font: number): void {
  for (const start of fontDescriptor(font).pageStarts) {
    const page = glyphPages[pageEntry(font, start)];
    for (const column of GLYPH_COLUMNS) column.fill(0, page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    glyphPages[pageEntry(font, start)] = 0;
    fonts.freePages.push(page);
  }
  fonts.descriptors[font] = null;
  if (font === maxFontId()) fonts.descriptors.pop();
}

/** Reserves cells of `fontData`, all zero, and returns the offset of the first. */
export function allocateFontData(length: number): number {
  if (fonts.dataEnd + length > fontData.length) capacityExceeded("font memory", fontData.length);
  fonts.dataEnd += length;
  return fonts.dataEnd - length;
}

export function storeFontData(cells: readonly number[]): number {
  const offset = allocateFontData(cells.length);
  fontData.set(cells, offset);
  return offset;
}

/** Gives the font at least `count` parameters; the new ones are zero. */
export function growFontParameters(font: number, count: number): void {
  const oldCount = fontParameterCount[font];
  if (count <= oldCount) return;
  const descriptor = fontDescriptor(font);
  if (count > descriptor.parameterCapacity) {
    // Macro packages use fonts as integer arrays, and may lengthen them one cell at a time.
    descriptor.parameterCapacity = Math.max(count, 2 * descriptor.parameterCapacity);
    const base = allocateFontData(descriptor.parameterCapacity + 1);
    fontData.copyWithin(base, fontParameterBase[font], fontParameterBase[font] + oldCount + 1);
    fontParameterBase[font] = base;
  }
  fontParameterCount[font] = count;
}

export function setFontParameter(font: number, index: number, value: number): void {
  growFontParameters(font, index);
  fontData[fontParameterBase[font] + index] = value;
}

function addPage(font: number, character: number): void {
  const page = fonts.freePages.pop() ?? fonts.pageCount++;
  if (page >= store.MAX_PAGES) capacityExceeded("font characters", store.MAX_PAGES * PAGE_SIZE);
  glyphPages[pageEntry(font, character)] = page;
  fontDescriptor(font).pageStarts.push(character & ~0xff);
}

/** The slot of a character or boundary, which is created if the font does not have it. */
export function addGlyph(font: number, character: number): number {
  if (glyphPages[pageEntry(font, character)] === 0) addPage(font, character);
  const slot = glyphSlot(font, character);
  if (glyphExists[slot] === 0) {
    glyphExists[slot] = 1;
    store.glyphExpansionFactor[slot] = character < 0 ? 0 : 1000;
  }
  return slot;
}

/** Visits the characters of a font in ascending order, without its boundaries. */
export function forEachGlyph(font: number, visit: (character: number, slot: number) => void): void {
  for (const start of fontDescriptor(font).pageStarts.toSorted((left, right) => left - right)) {
    if (start < 0) continue;
    const first = glyphSlot(font, start);
    for (let i = 0; i < PAGE_SIZE; i++) if (glyphExists[first + i] !== 0) visit(start + i, first + i);
  }
}

/** Stores the first `length` cells of a list (character, value, character, value, …). Of equal keys, a search finds the first. */
export function storePairTable(pairs: ArrayLike<number>, length: number): number {
  if (length === 0) return 0;
  const mask = -1 >>> Math.clz32(length - 1);
  const table = allocateFontData(2 * mask + 3);
  fontData[table] = mask;
  for (let i = 0; i < length; i += 2) {
    const key = pairs[i] + store.PAIR_KEY_BIAS;
    let cell = key & mask;
    while (fontData[table + 1 + 2 * cell] !== 0) cell = (cell + 1) & mask;
    fontData[table + 1 + 2 * cell] = key;
    fontData[table + 2 + 2 * cell] = pairs[i + 1];
  }
  return table;
}

/** Pairs with equal keys come in the order in which they were stored. */
export function forEachPair(table: number, visit: (right: number, value: number) => void): void {
  if (table === 0) return;
  const mask = fontData[table];
  let empty = 0;
  while (fontData[table + 1 + 2 * empty] !== 0) empty++;
  for (let i = 1; i <= mask; i++) {
    const at = table + 1 + 2 * ((empty + i) & mask);
    if (fontData[at] !== 0) visit(fontData[at] - store.PAIR_KEY_BIAS, fontData[at + 1]);
  }
}

/** \copyfont */
export function copyFont(original: number): number {
  const font = createFont();
  const source = fontDescriptor(original);
  for (const column of FONT_COLUMNS) column[font] = column[original];
  fonts.descriptors[font] = { ...copyDescriptor(source), pageStarts: [], touched: false };
  store.fontUsed[font] = 0;
  fontParameterBase[font] = allocateFontData(source.parameterCapacity + 1);
  const parameters = fontParameterBase[original];
  fontData.copyWithin(fontParameterBase[font], parameters, parameters + fontParameterCount[original] + 1);
  for (const start of source.pageStarts) {
    addPage(font, start);
    const from = glyphSlot(original, start);
    for (const column of GLYPH_COLUMNS) {
      if (column !== store.glyphUsed) column.copyWithin(glyphSlot(font, start), from, from + PAGE_SIZE);
    }
  }
  return font;
}

export interface FontDump {
  descriptors: (StoredDescriptor | null)[];
  /** The page numbers of all fonts, in the order of their `pageStarts`. */
  pages: number[];
  pageCount: number;
  freePages: number[];
  /** The bytes of each column, without the zeros at its end. */
  columns: Uint8Array[];
  dataEnd: number;
}

function columnsInUse(): Uint8Array[] {
  const bytes = (column: Uint8Array | Uint16Array | Int32Array, length: number): Uint8Array =>
    new Uint8Array(column.buffer, column.byteOffset, length * column.BYTES_PER_ELEMENT);
  return [
    ...GLYPH_COLUMNS.map((column) => bytes(column, fonts.pageCount * PAGE_SIZE)),
    ...FONT_COLUMNS.map((column) => bytes(column, fonts.descriptors.length)),
    bytes(fontData, fonts.dataEnd),
    bytes(store.hasNativeFonts, 1),
  ];
}

function pageEntriesInUse(): number[] {
  return fonts.descriptors.flatMap((descriptor, font) => descriptor?.pageStarts.map((at) => pageEntry(font, at)) ?? []);
}

/** A copy of all fonts as plain data, for a format or a checkpoint. */
export function dumpFonts(): FontDump {
  return {
    descriptors: fonts.descriptors.map((descriptor) => descriptor && storeDescriptor(descriptor)),
    pages: pageEntriesInUse().map((entry) => glyphPages[entry]),
    pageCount: fonts.pageCount,
    freePages: [...fonts.freePages],
    columns: columnsInUse().map((bytes) => bytes.slice(0, bytes.findLastIndex(Boolean) + 1)),
    dataEnd: fonts.dataEnd,
  };
}

/** Replaces all fonts by those of a dump, which can be restored again later. */
export function restoreFonts(dump: FontDump): void {
  for (const entry of pageEntriesInUse()) glyphPages[entry] = 0;
  for (const bytes of columnsInUse()) bytes.fill(0);
  fonts.descriptors = dump.descriptors.map((descriptor) => descriptor && restoreDescriptor(descriptor));
  fonts.pageCount = dump.pageCount;
  fonts.freePages = [...dump.freePages];
  fonts.dataEnd = dump.dataEnd;
  for (const [i, entry] of pageEntriesInUse().entries()) glyphPages[entry] = dump.pages[i];
  for (const [i, bytes] of columnsInUse().entries()) bytes.set(dump.columns[i]);
}

if (ownsSharedMemory) Object.assign(fontDescriptor(createFont()), { name: "nullfont", area: "", touched: true });
