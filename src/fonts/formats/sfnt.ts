/** The container of TrueType and OpenType fonts and collections, and the tables that every user of one needs. */
import { Cursor, DamagedFont } from "./binary.js";
import { macintoshGlyphNames } from "./glyph-names.js";

export interface NameRecord {
  platform: number;
  encoding: number;
  language: number;
  id: number;
  /** Decoded: JavaScript text, not bytes. */
  text: string;
}

export interface CharacterMap {
  platform: number;
  encoding: number;
  format: number;
  /** At the format field. */
  table: Cursor;
}

export const POSTSCRIPT_NAME = 6;

function signatureOf(file: Uint8Array): string {
  return String.fromCharCode(...file.subarray(0, 4));
}

export function isSfnt(file: Uint8Array): boolean {
  return ["\0\x01\0\0", "\0\x02\0\0", "true", "OTTO", "ttcf"].includes(signatureOf(file));
}

export function isCollection(file: Uint8Array): boolean {
  return signatureOf(file) === "ttcf";
}

export function faceCount(file: Uint8Array): number {
  return isCollection(file) ? new Cursor(file, 8).uint32() : 1;
}

/** The index of the face with this PostScript name, or -1. */
export function findFace(file: Uint8Array, postScriptName: string): number {
  for (let face = 0; face < faceCount(file); face++) {
    if (new Sfnt(file, face).name(POSTSCRIPT_NAME) === postScriptName) return face;
  }
  return -1;
}

function decodeName(bytes: Uint8Array, platform: number): string {
  if (platform === 1) return bytes.every((byte) => byte < 128) ? String.fromCharCode(...bytes) : macintoshText(bytes);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString("utf16le");
}

export function macintoshText(bytes: Uint8Array): string {
  return new TextDecoder("macintosh").decode(bytes);
}

export class Sfnt {
  readonly tables = new Map<string, Uint8Array>();

  constructor(file: Uint8Array, face = 0) {
    if (!isSfnt(file)) throw new DamagedFont("not a TrueType or OpenType font");
    if (face >= faceCount(file)) throw new DamagedFont(`invalid TTC index number ${face} (0..${faceCount(file) - 1})`);
    const directory = new Cursor(file, isCollection(file) ? new Cursor(file, 12 + 4 * face).uint32() : 0);
    const count = directory.skip(4).uint16();
    directory.skip(6);
    for (let i = 0; i < count; i++) {
      const tag = directory.text(4);
      const start = directory.skip(4).uint32();
      this.tables.set(tag, file.subarray(start, start + directory.uint32()));
    }
  }

  optional(tag: string, position = 0): Cursor | undefined {
    const bytes = this.tables.get(tag);
    return bytes?.length ? new Cursor(bytes, position) : undefined;
  }

  table(tag: string, position = 0): Cursor {
    const bytes = this.tables.get(tag);
    if (!bytes) throw new DamagedFont(`can't find table '${tag}'`);
    return new Cursor(bytes, position);
  }

  get unitsPerEm(): number {
    return this.table("head", 18).uint16();
  }

  get glyphCount(): number {
    return this.table("maxp", 4).uint16();
  }

  get postScriptOutlines(): Uint8Array | undefined {
    return this.tables.get("CFF2") ?? this.tables.get("CFF ");
  }

  /** Gives a glyph's advance and side bearing, from `hhea` and `hmtx` or from their vertical twins. */
  metrics(axis: "h" | "v" = "h"): (glyph: number) => [number, number] {
    const longCount = this.table(`${axis}hea`, 34).uint16();
    const { view } = this.table(`${axis}mtx`);
    return (glyph) => {
      const bearing = glyph < longCount ? 4 * glyph + 2 : 2 * longCount + 2 * glyph;
      return [
        view.getUint16(4 * Math.min(glyph, longCount - 1)),
        bearing + 2 > view.byteLength ? 0 : view.getInt16(bearing),
      ];
    };
  }

  /** Gives a glyph's entry in `glyf`. */
  outlines(): (glyph: number) => Uint8Array {
    const long = this.table("head", 50).uint16() !== 0;
    const { view } = this.table("loca");
    const { bytes } = this.table("glyf");
    const start = (glyph: number): number => (long ? view.getUint32(4 * glyph) : 2 * view.getUint16(2 * glyph));
    return (glyph) => bytes.subarray(start(glyph), start(glyph + 1));
  }

  names(): NameRecord[] {
    const table = this.optional("name", 2);
    if (!table) return [];
    const [count, strings] = table.uint16s(2);
    return table.list(count, () => {
      const [platform, encoding, language, id, length, offset] = table.uint16s(6);
      const bytes = table.bytes.subarray(strings + offset, strings + offset + length);
      return { platform, encoding, language, id, text: decodeName(bytes, platform) };
    });
  }

  name(id: number): string | undefined {
    const records = this.names().filter((record) => record.id === id);
    return (records.find(({ language }) => language === 0x409) ?? records[0])?.text;
  }

  /** The names in `post`, by glyph; empty if the font has none. */
  glyphNames(): readonly string[] {
    const post = this.optional("post");
    const version = post?.uint32();
    if (version === 0x10000) return macintoshGlyphNames();
    if (!post || version !== 0x20000) return [];
    const indexes = post.skip(28).uint16s();
    const names = [...macintoshGlyphNames()];
    while (post.position < post.bytes.length) {
      names.push(post.text(Math.min(post.uint8(), post.bytes.length - post.position)));
    }
    return indexes.map((index) => names[index] ?? "");
  }

  characterMaps(): CharacterMap[] {
    const cmap = this.optional("cmap", 2);
    if (!cmap) return [];
    return cmap.list(cmap.uint16(), () => {
      const [platform, encoding] = cmap.uint16s(2);
      const table = cmap.at(cmap.uint32());
      return { platform, encoding, format: table.view.getUint16(table.position), table };
    });
  }
}

function readSegments(table: Cursor, glyphs: Map<number, number>): void {
  const count = table.skip(6).uint16() / 2;
  const ends = table.skip(6).uint16s(count);
  const starts = table.skip(2).uint16s(count);
  const deltas = table.uint16s(count);
  for (let i = 0, next = 0; i < count; next = Math.max(next, ends[i++] + 1)) {
    const offset = table.uint16();
    for (let code = Math.max(next, starts[i]); code <= ends[i] && code < 0xffff; code++) {
      const position = table.position - 2 + offset + 2 * (code - starts[i]);
      const base = offset === 0 ? code : position + 2 <= table.bytes.length ? table.view.getUint16(position) : 0;
      const glyph = (base + deltas[i]) & 0xffff;
      if ((offset === 0 || base !== 0) && glyph !== 0) glyphs.set(code, glyph);
    }
  }
}

/** Glyphs by character code. A format that is not a plain mapping gives nothing. */
export function readCharacterMap({ format, table: start }: CharacterMap): Map<number, number> {
  const glyphs = new Map<number, number>();
  const table = start.at(start.position);
  const addRun = (first: number, run: Iterable<number>): void => {
    for (const [i, glyph] of [...run].entries()) if (glyph !== 0) glyphs.set(first + i, glyph);
  };
  if (format === 0) addRun(0, table.skip(6).take(256));
  else if (format === 4) readSegments(table, glyphs);
  else if (format === 6) addRun(table.skip(6).uint16(), table.uint16s());
  else if (format === 10) addRun(table.skip(12).uint32(), table.uint16s(table.uint32()));
  else if (format === 12 || format === 13) {
    for (let groups = table.skip(12).uint32(), code = 0; groups > 0; groups--) {
      const [first, last, glyph] = table.list(3, () => table.uint32());
      // No font has a glyph beyond 0xffff.
      const end = Math.min(last, 0x10ffff, format === 12 ? first + 0xffff - glyph : last);
      for (code = Math.max(code, first); code <= end; code++) {
        glyphs.set(code, format === 12 ? glyph + code - first : glyph);
      }
    }
  }
  return glyphs;
}

export const enum ComponentFlag {
  WordArguments = 1,
  OffsetArguments = 2,
  Scale = 8,
  More = 0x20,
  SeparateScales = 0x40,
  Matrix = 0x80,
}

export interface GlyphComponent {
  glyph: number;
  /** Where the glyph number stands in the entry. */
  position: number;
  /** xx, xy, yx, yy, dx, dy */
  matrix: number[];
}

/** The parts of a composite entry of `glyf`; none for a simple one. */
export function glyphComponents(entry: Uint8Array): GlyphComponent[] {
  const components: GlyphComponent[] = [];
  if (entry.length < 10 || entry[0] < 0x80) return components;
  const cursor = new Cursor(entry, 10);
  for (let flags = ComponentFlag.More; flags & ComponentFlag.More; ) {
    flags = cursor.uint16();
    const { position } = cursor;
    const glyph = cursor.uint16();
    const offsets = cursor.list(2, () => cursor.signed(flags & ComponentFlag.WordArguments ? 2 : 1));
    const count =
      flags & ComponentFlag.Matrix ? 4 : flags & ComponentFlag.SeparateScales ? 2 : flags & ComponentFlag.Scale ? 1 : 0;
    const scales = cursor.list(count, () => cursor.int16() / 0x4000);
    const linear = count === 4 ? scales : [scales[0] ?? 1, 0, 0, scales.at(-1) ?? 1];
    components.push({
      glyph,
      position,
      matrix: [...linear, ...(flags & ComponentFlag.OffsetArguments ? offsets : [0, 0])],
    });
  }
  return components;
}
