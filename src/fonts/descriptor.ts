import type { ByteString } from "../core/bytes.js";
import { Orientation } from "./store.js";

/** One piece of an extensible character. Pieces run from the bottom up, or from left to right. */
export interface GlyphPart {
  glyph: number;
  extender: number;
  startOverlap: number;
  endOverlap: number;
  advance: number;
}

export const enum MathKernCorner {
  TopRight,
  TopLeft,
  BottomRight,
  BottomLeft,
}

export interface GlyphMath {
  verticalParts?: GlyphPart[];
  horizontalParts?: GlyphPart[];
  /** For each `MathKernCorner`: height, kern, height, kern, … */
  kerns?: number[][];
}

export const enum Embedding {
  Unknown,
  None,
  Subset,
  Full,
}

/** What only the front thread needs to know about a font. */
export interface FontDescriptor {
  name: ByteString;
  area: ByteString | null;
  fileName: ByteString | null;
  fullName: ByteString | null;
  postScriptName: ByteString | null;
  encodingName: ByteString | null;
  designSize: number;
  checksum: number;
  direction: number;
  /** The range of character codes; empty when the first is above the last. */
  firstCharacter: number;
  lastCharacter: number;
  /** The first character of each page of slots that the font owns. */
  pageStarts: number[];
  parameterCapacity: number;
  /** Whether TeX has selected the font. With `fontUsed`, this freezes it for `font.setfont`. */
  touched: boolean;
  ligaturesDisabled: boolean;
  oldMath: boolean;
  /** By `MathConstant`, from index 1; empty for a font without them. */
  mathConstants: number[];
  identity: Orientation;
  embedding: Embedding;
  streamProvider: number;
  subfont: number;
  toUnicode: number;
  /** \pdffontattr */
  pdfAttributes: ByteString;
  cidInfo: { registry: ByteString; ordering: ByteString; version: number; supplement: number } | null;
  /** By character. Entries are replaced, never changed, so copies of a font share them. */
  glyphNames: Map<number, ByteString>;
  glyphUnicodes: Map<number, ByteString>;
  glyphMath: Record<number, GlyphMath | undefined>;
}

export function emptyDescriptor(): FontDescriptor {
  return {
    name: "",
    area: null,
    fileName: null,
    fullName: null,
    postScriptName: null,
    encodingName: null,
    designSize: 0,
    checksum: 0,
    direction: 0,
    firstCharacter: 1,
    lastCharacter: 0,
    pageStarts: [],
    parameterCapacity: 0,
    touched: false,
    ligaturesDisabled: false,
    oldMath: false,
    mathConstants: [],
    identity: Orientation.Unknown,
    embedding: Embedding.Unknown,
    streamProvider: 0,
    subfont: 0,
    toUnicode: 0,
    pdfAttributes: "",
    cidInfo: null,
    glyphNames: new Map(),
    glyphUnicodes: new Map(),
    glyphMath: {},
  };
}

export function copyDescriptor(descriptor: FontDescriptor): FontDescriptor {
  return {
    ...descriptor,
    pageStarts: [...descriptor.pageStarts],
    mathConstants: [...descriptor.mathConstants],
    glyphNames: new Map(descriptor.glyphNames),
    glyphUnicodes: new Map(descriptor.glyphUnicodes),
    glyphMath: { ...descriptor.glyphMath },
  };
}

type TextField = "glyphNames" | "glyphUnicodes";
/** A descriptor as plain data, for a format. */
export type StoredDescriptor = Omit<FontDescriptor, TextField> & Record<TextField, Record<number, ByteString>>;

export function storeDescriptor(descriptor: FontDescriptor): StoredDescriptor {
  const glyphNames = Object.fromEntries(descriptor.glyphNames);
  return { ...copyDescriptor(descriptor), glyphNames, glyphUnicodes: Object.fromEntries(descriptor.glyphUnicodes) };
}

export function restoreDescriptor(stored: StoredDescriptor): FontDescriptor {
  const textsOf = (field: TextField): Map<number, ByteString> =>
    new Map(Object.entries(stored[field]).map(([character, text]) => [Number(character), text]));
  return copyDescriptor({ ...stored, glyphNames: textsOf("glyphNames"), glyphUnicodes: textsOf("glyphUnicodes") });
}

/** A TFM recipe (tex.web §546) as a list of parts. Zero stands for a piece that is absent. */
export function partsOfRecipe(top: number, middle: number, bottom: number, repeated: number): GlyphPart[] {
  const part = (glyph: number, extender = 0): GlyphPart => ({
    glyph,
    extender,
    startOverlap: 0,
    endOverlap: 0,
    advance: 0,
  });
  const parts =
    top === 0 && middle === 0 && bottom === 0
      ? [part(repeated), part(repeated, 1)]
      : [part(bottom), part(repeated, 1), ...(middle === 0 ? [] : [part(middle), part(repeated, 1)]), part(top)];
  return parts.filter(({ glyph }) => glyph !== 0);
}
