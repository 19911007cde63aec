/** Writes glyphs of a CFF or Type 1 font as a CID-keyed CFF font, in which a glyph's CID is its old index. */
import { toBuffer } from "../../core/bytes.js";
import { DamagedFont, uint16Bytes } from "../../fonts/formats/binary.js";
import { type CffDict, type CffFont, CffKey, REAL_NIBBLES } from "../../fonts/formats/cff.js";
import { CharstringPen, selfContainedCharstring, writeCompactInteger } from "../../fonts/formats/cff-charstring.js";
import { cffStandardStrings } from "../../fonts/formats/glyph-names.js";
import type { Type1Font } from "../../fonts/formats/type1.js";
import { Type1Interpreter, type1GlyphOrder } from "../../fonts/formats/type1-charstring.js";

interface CidFont {
  name: string;
  notice: string;
  /** Without entries that are strings or offsets. */
  top: CffDict;
  subfonts: { dict: CffDict; privateDict: CffDict }[];
  /** Ascending, from 0. */
  cids: readonly number[];
  charstrings: Uint8Array[];
  subfontIndexes: number[];
}

const OFFSET_KEYS = [CffKey.Charset, CffKey.Charstrings, CffKey.Private, CffKey.FontDicts, CffKey.FontDictSelect];
const GEOMETRY_KEYS = [CffKey.BoundingBox, CffKey.ItalicAngle, CffKey.PaintType, CffKey.StrokeWidth, CffKey.Matrix];

function writeReal(bytes: number[], value: number): void {
  const nibbles = (String(value).match(/e-|[^+]/g) as string[]).map((symbol) => REAL_NIBBLES.indexOf(symbol));
  bytes.push(30);
  for (let i = 0; i <= nibbles.length; i += 2) bytes.push(((nibbles[i] ?? 15) << 4) | (nibbles[i + 1] ?? 15));
}

/** Offsets take five bytes whatever their value, so a dictionary's size is known before they are. */
function dictBytes(dict: Iterable<[CffKey, number[]]>): Uint8Array {
  const bytes: number[] = [];
  for (const [key, operands] of dict) {
    for (const value of operands) {
      if (!Number.isInteger(value)) writeReal(bytes, value);
      else if (Math.abs(value) < 0x8000 && !OFFSET_KEYS.includes(key)) writeCompactInteger(bytes, value);
      else bytes.push(29, value >> 24, value >> 16, value >> 8, value);
    }
    bytes.push(...(key > 0xff ? [12, key] : [key]));
  }
  return Uint8Array.from(bytes);
}

function indexBytes(items: readonly Uint8Array[]): Uint8Array {
  if (items.length === 0) return new Uint8Array(2);
  const total = items.reduce((sum, item) => sum + item.length, 1);
  const offsetSize = (39 - Math.clz32(total)) >> 3;
  const dataStart = 2 + (items.length + 1) * offsetSize;
  const bytes = Buffer.alloc(dataStart + total);
  bytes.set([items.length >> 8, items.length, offsetSize]);
  for (let i = 0, offset = 1; i <= items.length; offset += items[i++]?.length ?? 0) {
    bytes.writeUIntBE(offset, 3 + i * offsetSize, offsetSize);
    if (i < items.length) bytes.set(items[i], dataStart + offset);
  }
  return bytes;
}

function cidFontBytes(font: CidFont): Uint8Array {
  const firstString = cffStandardStrings().length;
  const strings = indexBytes(["Adobe", "Identity", font.name, font.notice].map(toBuffer));
  const privateDicts = font.subfonts.map(({ privateDict }) => dictBytes(privateDict));
  const charset = Buffer.concat([Uint8Array.of(0), uint16Bytes(font.cids.slice(1))]);
  const select = Uint8Array.from([0, ...font.subfontIndexes]);
  const charstrings = indexBytes(font.charstrings);
  const layOut = (offsets: number[]): Uint8Array[] => {
    const at = (part: number): number => offsets[part] ?? 0;
    const top = dictBytes([
      [CffKey.RegistryOrderingSupplement, [firstString, firstString + 1, 0]],
      [CffKey.Notice, [firstString + 3]],
      ...font.top,
      [CffKey.CidCount, [font.cids[font.cids.length - 1] + 1]],
      [CffKey.Charset, [at(1)]],
      [CffKey.FontDictSelect, [at(2)]],
      [CffKey.Charstrings, [at(3)]],
      [CffKey.FontDicts, [at(4)]],
    ]);
    const fontDicts = font.subfonts.map(({ dict }, i) =>
      dictBytes([[CffKey.FontName, [firstString + 2]], ...dict, [CffKey.Private, [privateDicts[i].length, at(5 + i)]]]),
    );
    const head = [
      Uint8Array.of(1, 0, 4, 4),
      indexBytes([toBuffer(font.name)]),
      indexBytes([top]),
      strings,
      indexBytes([]),
    ];
    return [Buffer.concat(head), charset, select, charstrings, indexBytes(fontDicts), ...privateDicts];
  };
  const offsets = [0];
  for (const part of layOut([])) offsets.push(offsets[offsets.length - 1] + part.length);
  return Buffer.concat(layOut(offsets));
}

/** The renderer divides the size by the font's units per em, so the font itself must claim a thousand. */
function geometryOf(dict: CffDict): CffDict {
  const geometry = new Map([...dict].filter(([key]) => GEOMETRY_KEYS.includes(key)));
  const matrix = geometry.get(CffKey.Matrix);
  if (matrix?.length === 6) geometry.set(CffKey.Matrix, matrix.with(0, 0.001).with(3, 0.001));
  return geometry;
}

/** `glyphs` ascend from 0. `provide` may give a glyph's charstring in place of the font's. */
export function subsetCff(
  font: CffFont,
  name: string,
  glyphs: readonly number[],
  provide?: (glyph: number) => Uint8Array,
): Uint8Array {
  const last = glyphs[glyphs.length - 1];
  if (last >= font.charstrings.count) throw new DamagedFont(`bad glyph index ${last}`);
  const oldIndexes = glyphs.map((glyph) => font.subfontIndex(glyph));
  const kept = [...new Set(oldIndexes)];
  const notice = font.top.get(CffKey.Notice) ?? font.top.get(CffKey.Copyright);
  return cidFontBytes({
    name,
    notice: notice ? font.string(notice[0]) : "",
    top: geometryOf(font.top),
    subfonts: kept.map((index) => {
      const { dict, privateDict } = font.subfonts[index];
      const hints = [...privateDict].filter(([key]) => key !== CffKey.Subroutines && key !== CffKey.VariationIndex);
      return { dict: dict === font.top ? new Map() : geometryOf(dict), privateDict: new Map(hints) };
    }),
    cids: glyphs,
    charstrings: glyphs.map(provide ?? ((glyph) => selfContainedCharstring(font, glyph))),
    subfontIndexes: oldIndexes.map((index) => kept.indexOf(index)),
  });
}

/** Two-byte codes cannot reach the glyphs of a Type 1 font, so its outlines are converted. */
export function subsetType1AsCff(font: Type1Font, name: string, glyphs: readonly number[]): Uint8Array {
  const order = type1GlyphOrder(font);
  const interpreter = new Type1Interpreter(font);
  return cidFontBytes({
    name,
    notice: font.string("Notice") ?? "",
    top: new Map([[CffKey.BoundingBox, font.numbers("FontBBox") ?? [0, 0, 1000, 1000]]]),
    subfonts: [{ dict: new Map(), privateDict: new Map([[CffKey.NominalWidth, [0]]]) }],
    cids: glyphs,
    charstrings: glyphs.map((glyph) => {
      const pen = new CharstringPen();
      return pen.finish(interpreter.run(order[glyph], pen));
    }),
    subfontIndexes: glyphs.map(() => 0),
  });
}
