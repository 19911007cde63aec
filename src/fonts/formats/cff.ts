/** The Compact Font Format, versions 1 (Adobe Technical Note 5176) and 2. Glyphs are found on demand. */
import { fromBuffer } from "../../core/bytes.js";
import { Cursor, DamagedFont } from "./binary.js";
import { cffStandardStrings, emptyEncoding, expandRanges, standardEncoding } from "./glyph-names.js";

const ESCAPE = 0xc00;

export const enum CffKey {
  Version,
  Notice,
  FullName,
  FamilyName,
  Weight,
  BoundingBox,
  BlueValues,
  OtherBlues,
  FamilyBlues,
  FamilyOtherBlues,
  StandardHorizontalStem,
  StandardVerticalStem,
  UniqueId = 13,
  Charset = 15,
  Encoding,
  Charstrings,
  Private,
  Subroutines,
  DefaultWidth,
  NominalWidth,
  VariationIndex,
  Blend,
  VariationStore,
  Copyright = 0xc00,
  IsFixedPitch,
  ItalicAngle,
  UnderlinePosition,
  UnderlineThickness,
  PaintType,
  Matrix = 0xc07,
  StrokeWidth,
  RegistryOrderingSupplement = 0xc1e,
  CidVersion,
  CidCount = 0xc22,
  FontDicts = 0xc24,
  FontDictSelect,
  FontName,
}

export type CffDict = Map<CffKey, number[]>;

export class CffIndex {
  readonly count: number;
  private readonly offsetSize: number;
  private readonly offsets: Cursor;
  private readonly base: number;

  /** Leaves the cursor after the index. */
  constructor(cursor: Cursor, version: number) {
    this.count = version === 2 ? cursor.uint32() : cursor.uint16();
    this.offsetSize = this.count === 0 ? 0 : cursor.uint8();
    if (this.count > 0 && (this.offsetSize < 1 || this.offsetSize > 4)) throw new DamagedFont("invalid offsize data");
    this.offsets = cursor.at(cursor.position);
    this.base = cursor.position + (this.count + 1) * this.offsetSize - 1;
    if (this.count > 0) cursor.position = this.startOf(this.count);
  }

  private startOf(index: number): number {
    this.offsets.position = this.base + 1 - (this.count + 1 - index) * this.offsetSize;
    return this.base + this.offsets.unsigned(this.offsetSize);
  }

  get(index: number): Uint8Array {
    if (!(index >= 0 && index < this.count)) throw new DamagedFont(`there is no entry ${index} in an INDEX`);
    return this.offsets.bytes.subarray(this.startOf(index), this.startOf(index + 1));
  }
}

/** A font's own values and subroutines. A name-keyed font has one of these, a CID-keyed font several. */
export interface CffSubfont {
  dict: CffDict;
  privateDict: CffDict;
  subroutines: CffIndex | undefined;
}

export const REAL_NIBBLES = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", "e", "e-", "", "-"];

function readReal(cursor: Cursor): number {
  let text = "";
  for (;;) {
    const byte = cursor.uint8();
    text += (REAL_NIBBLES[byte >> 4] ?? "") + (REAL_NIBBLES[byte & 15] ?? "");
    if (byte >> 4 === 15 || (byte & 15) === 15) return Number(text) || 0;
  }
}

/** The integers that dictionaries and charstrings write in the same way. */
export function readCompactInteger(first: number, cursor: Cursor): number {
  if (first === 28) return cursor.int16();
  if (first <= 246) return first - 139;
  return first <= 250 ? (first - 247) * 256 + cursor.uint8() + 108 : -(first - 251) * 256 - cursor.uint8() - 108;
}

/** Replaces the operands of `blend` by their default values. */
export function dropDeltas(operands: number[], regionCount: number): void {
  const count = operands.pop() ?? 0;
  const deltas = count * regionCount;
  if (!Number.isInteger(deltas) || deltas < 0 || deltas > operands.length) throw new DamagedFont("invalid blend");
  operands.length -= deltas;
}

const PREDEFINED_CHARSETS = [
  "0-228",
  "0 1 229-238 13-15 99 239-248 27 28 249-266 109 110 267-318 158 155 163 319-326 150 164 169 327-378",
  "0 1 231 232 235-238 13-15 99 239-248 27 28 249-251 253-258 260-266 109 110 267-270 272 300-302 305 314 315 158 155 163 320-326 150 164 169 327-346",
];

export class CffFont {
  readonly version: number;
  readonly name: string = "";
  readonly top: CffDict;
  readonly globalSubroutines: CffIndex;
  readonly charstrings: CffIndex;
  readonly subfonts: CffSubfont[];
  /** In CFF2, the number of deltas that follow a blended value, by variation index. */
  readonly regionCounts: number[] = [];
  private readonly strings: CffIndex | undefined;
  private readonly file: Cursor;

  constructor(bytes: Uint8Array) {
    const file = new Cursor(bytes);
    this.file = file;
    this.version = file.uint8();
    if (this.version !== 1 && this.version !== 2) throw new DamagedFont("unsupported CFF version");
    const cursor = file.at(bytes[2]);
    if (this.version === 2) this.top = this.readDict(cursor.take(file.at(3).uint16()));
    else {
      this.name = fromBuffer(new CffIndex(cursor, 1).get(0));
      this.top = this.readDict(new CffIndex(cursor, 1).get(0));
      this.strings = new CffIndex(cursor, 1);
    }
    this.globalSubroutines = new CffIndex(cursor, this.version);
    this.charstrings = new CffIndex(this.follow(CffKey.Charstrings), this.version);
    if (this.top.has(CffKey.VariationStore)) this.regionCounts = this.readRegionCounts();
    const dicts = this.top.has(CffKey.FontDicts)
      ? new CffIndex(this.follow(CffKey.FontDicts), this.version)
      : undefined;
    const tops = dicts ? file.list(dicts.count, (i) => this.readDict(dicts.get(i))) : [this.top];
    if (tops.length === 0) throw new DamagedFont("the font has no Font DICT");
    this.subfonts = tops.map((dict) => this.readSubfont(dict));
  }

  get isCidKeyed(): boolean {
    return this.top.has(CffKey.RegistryOrderingSupplement);
  }

  private follow(key: CffKey): Cursor {
    const offset = this.top.get(key)?.[0];
    if (!offset) throw new DamagedFont("no valid charstring data found");
    return this.file.at(offset);
  }

  private readRegionCounts(): number[] {
    const store = this.follow(CffKey.VariationStore).skip(2);
    const start = store.position;
    return store.list(store.skip(6).uint16(), () => store.at(start + store.uint32() + 4).uint16());
  }

  private readDict(bytes: Uint8Array): CffDict {
    const dict: CffDict = new Map();
    const cursor = new Cursor(bytes);
    let operands: number[] = [];
    while (cursor.position < bytes.length) {
      const byte = cursor.uint8();
      if (byte === 29) operands.push(cursor.int32());
      else if (byte === 30) operands.push(readReal(cursor));
      else if (byte >= 28) operands.push(readCompactInteger(byte, cursor));
      else if (byte === CffKey.Blend)
        dropDeltas(operands, this.regionCounts[dict.get(CffKey.VariationIndex)?.[0] ?? 0]);
      else {
        dict.set(byte === 12 ? ESCAPE + cursor.uint8() : byte, operands);
        operands = [];
      }
    }
    return dict;
  }

  private readSubfont(dict: CffDict): CffSubfont {
    const [size = 0, offset = 0] = dict.get(CffKey.Private) ?? [];
    const privateDict = this.readDict(this.file.at(offset).take(size));
    const local = privateDict.get(CffKey.Subroutines)?.[0];
    return {
      dict,
      privateDict,
      subroutines: local ? new CffIndex(this.file.at(offset + local), this.version) : undefined,
    };
  }

  string(id: number): string {
    const standard = cffStandardStrings();
    return standard[id] ?? (this.strings ? fromBuffer(this.strings.get(id - standard.length)) : "");
  }

  /** The index in `subfonts` of a glyph's subfont. */
  subfontIndex(glyph: number): number {
    if (!this.top.has(CffKey.FontDictSelect)) return 0;
    const cursor = this.follow(CffKey.FontDictSelect);
    const format = cursor.uint8();
    let index = format === 0 ? cursor.skip(glyph).uint8() : 0;
    if (format !== 0) {
      const size = format === 4 ? 4 : 2;
      for (let ranges = cursor.unsigned(size); ranges > 0 && cursor.unsigned(size) <= glyph; ranges--) {
        index = cursor.unsigned(size / 2);
      }
    }
    if (index >= this.subfonts.length) throw new DamagedFont("invalid Font DICT index");
    return index;
  }

  /** Glyph names by code. The predefined expert encoding counts as empty. */
  encoding(): readonly string[] {
    const offset = this.top.get(CffKey.Encoding)?.[0] ?? 0;
    if (offset <= 1) return offset === 0 ? standardEncoding() : emptyEncoding();
    const cursor = this.file.at(offset);
    const format = cursor.uint8();
    const ranges = cursor.list(cursor.uint8(), () => [cursor.uint8(), cursor.unsigned(format & 1)]);
    const codes = ranges.flatMap(([first, more]) => expandRanges(`${first}-${first + more}`));
    const names = emptyEncoding();
    for (const [i, id] of this.charset()
      .slice(1, codes.length + 1)
      .entries())
      names[codes[i] & 0xff] = this.string(id);
    for (let extra = format & 0x80 ? cursor.uint8() : 0; extra > 0; extra--)
      names[cursor.uint8()] = this.string(cursor.uint16());
    return names;
  }

  /** By glyph: the string number of its name or, in a CID-keyed font, its CID. */
  charset(): number[] {
    const offset = this.top.get(CffKey.Charset)?.[0] ?? 0;
    const { count } = this.charstrings;
    if (!Number.isInteger(offset) || offset < 0) throw new DamagedFont("invalid charset");
    if (offset <= 2) return expandRanges(this.isCidKeyed ? `0-${count}` : PREDEFINED_CHARSETS[offset]).slice(0, count);
    const cursor = this.file.at(offset);
    const format = cursor.uint8();
    const ids = [0];
    while (ids.length < count) {
      const first = cursor.uint16();
      const last = first + cursor.unsigned(format);
      for (let id = first; id <= last && ids.length < count; id++) ids.push(id);
    }
    return ids;
  }
}
