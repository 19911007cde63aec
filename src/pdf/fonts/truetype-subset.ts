/** Writes TrueType fonts. A subset keeps its glyphs' numbers, and leaves the others empty. */
import { toBuffer } from "../../core/bytes.js";
import { DamagedFont, uint16Bytes } from "../../fonts/formats/binary.js";
import { glyphComponents, type Sfnt } from "../../fonts/formats/sfnt.js";

/** What a PDF viewer uses of a TrueType font, besides its `cmap`. */
const VIEWER_TABLES = ["OS/2", "cvt ", "fpgm", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "prep"];
const CHECKSUM_TOTAL = 0xb1b0afba;
const SYMBOL_AREA = 0xf000;

export type Tables = Map<string, Uint8Array>;

function padded(length: number): number {
  return (length + 3) & ~3;
}

function checksum(view: DataView, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at += 4) sum = (sum + view.getInt32(at)) | 0;
  return sum;
}

export function sfntBytes(tables: Tables): Uint8Array {
  const sorted = [...tables].sort(([left], [right]) => (left < right ? -1 : 1));
  const count = sorted.length;
  const power = 31 - Math.clz32(count);
  const bytes = new Uint8Array(sorted.reduce((sum, [, table]) => sum + padded(table.length), 12 + 16 * count));
  const view = new DataView(bytes.buffer);
  bytes.set(uint16Bytes([1, 0, count, 16 << power, power, 16 * count - (16 << power)]));
  let offset = 12 + 16 * count;
  let adjustment = 0;
  let total = 0;
  for (const [i, [tag, table]] of sorted.entries()) {
    bytes.set(table, offset);
    if (tag === "head") {
      adjustment = offset + 8;
      view.setInt32(adjustment, 0);
    }
    const sum = checksum(view, offset, offset + padded(table.length));
    bytes.set(toBuffer(tag), 12 + 16 * i);
    for (const [field, value] of [sum, offset, table.length].entries()) view.setInt32(16 + 16 * i + 4 * field, value);
    total += sum;
    offset += padded(table.length);
  }
  if (adjustment > 0) view.setInt32(adjustment, CHECKSUM_TOTAL - total - checksum(view, 0, 12 + 16 * count));
  return bytes;
}

export function viewerTables(font: Sfnt): Tables {
  return new Map([...font.tables].filter(([tag, table]) => VIEWER_TABLES.includes(tag) && table.length > 0));
}

/** The outlines of the glyphs, of glyph 0 and of all their components. */
function collectOutlines(
  font: Sfnt,
  glyphs: Iterable<number>,
  outlineOf: (glyph: number) => Uint8Array,
): Map<number, Uint8Array> {
  const { glyphCount } = font;
  const outlines = new Map<number, Uint8Array>();
  const wanted = new Set([0, ...glyphs]);
  for (const glyph of wanted) {
    if (glyph >= glyphCount) throw new DamagedFont(`invalid glyph index (gid ${glyph})`);
    const outline = outlineOf(glyph);
    outlines.set(glyph, outline);
    for (const component of glyphComponents(outline)) wanted.add(component.glyph);
  }
  return outlines;
}

/** `provide` may give a glyph's outline in place of the font's. */
export function subsetTrueType(font: Sfnt, glyphs: Iterable<number>, provide?: (glyph: number) => Uint8Array): Tables {
  const outlines = collectOutlines(font, glyphs, provide ?? font.outlines());
  const metricsOf = font.metrics();
  const count = Math.max(...outlines.keys()) + 1;
  const glyf = new Uint8Array([...outlines.values()].reduce((sum, outline) => sum + padded(outline.length), 0) || 4);
  const loca = new DataView(new ArrayBuffer(4 * count + 4));
  const hmtx = new Uint8Array(4 * count);
  for (let glyph = 0, offset = 0; glyph < count; loca.setUint32(4 * ++glyph, offset)) {
    const outline = outlines.get(glyph);
    if (!outline) continue;
    glyf.set(outline, offset);
    hmtx.set(uint16Bytes(metricsOf(glyph)), 4 * glyph);
    offset += padded(outline.length);
  }
  const tables = viewerTables(font);
  const patch = (tag: string, position: number, value: number): void => {
    const copy = new Uint8Array(font.table(tag).bytes);
    copy.set(uint16Bytes([value]), position);
    tables.set(tag, copy);
  };
  patch("head", 50, 1);
  patch("hhea", 34, count);
  patch("maxp", 4, count);
  return tables.set("glyf", glyf).set("loca", new Uint8Array(loca.buffer)).set("hmtx", hmtx);
}

/** A `cmap` for 256 codes, in both of the forms in which viewers look for those of a symbolic font. */
export function byteCharacterMap(glyphs: readonly number[]): Uint8Array {
  const macintosh = [6, 10 + 512, 0, 0, 256, ...glyphs];
  const segments = [SYMBOL_AREA + 255, 0xffff, 0, SYMBOL_AREA, 0xffff, 0, 1, 4, 0];
  const windows = [4, 32 + 512, 0, 4, 4, 1, 0, ...segments, ...glyphs];
  return uint16Bytes([0, 2, 1, 0, 0, 20, 3, 0, 0, 20 + 2 * macintosh.length, ...macintosh, ...windows]);
}
