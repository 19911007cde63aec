/** What harfbuzzjs exports no function for is read from the font's tables. As in HarfBuzz, missing data reads as zero. */
export class Table {
  constructor(readonly data: Buffer) {}

  short(at: number): number {
    return at + 2 <= this.data.length ? this.data.readUInt16BE(at) : 0;
  }

  long(at: number): number {
    return at + 4 <= this.data.length ? this.data.readInt32BE(at) : 0;
  }

  /** The part that a 16-bit offset at `at` points to. */
  follow(at: number): Table {
    return new Table(this.data.subarray(this.short(at) || this.data.length));
  }

  /** The positions of the records after a 16-bit count at `at`. */
  records(at: number, size: number): number[] {
    return Array.from({ length: this.short(at) }, (_, i) => at + 2 + i * size);
  }

  tags(at: number): number[] {
    return this.records(at, 6).map((record) => this.long(record));
  }

  /** The subtable of the record `index` in a list of tags and offsets. */
  tagged(at: number, index: number): Table {
    return this.follow(index >= 0 && index < this.short(at) ? at + 6 + 6 * index : this.data.length);
  }
}

export const NO_INDEX = 0xffff;

export function tableTagsOf(file: Table, faceIndex: number): number[] {
  const start = file.data.toString("latin1", 0, 4) === "ttcf" ? file.long(12 + 4 * faceIndex) >>> 0 : 0;
  const isFont = ["\0\x01\0\0", "OTTO", "true", "typ1"].includes(file.data.toString("latin1", start, start + 4));
  return Array.from({ length: isFont ? file.short(start + 4) : 0 }, (_, i) => file.long(start + 12 + 16 * i));
}

/** The scripts, languages and features of GSUB or GPOS. */
export class Layout {
  constructor(private readonly table: Table) {}

  scriptTags(): number[] {
    return this.table.follow(4).tags(0);
  }

  languageTags(script: number): number[] {
    return this.table.follow(4).tagged(0, script).tags(2);
  }

  features(script: number, language: number): { index: number; tag: number }[] {
    const scriptTable = this.table.follow(4).tagged(0, script);
    const system = language === NO_INDEX ? scriptTable.follow(0) : scriptTable.tagged(2, language);
    const list = this.table.follow(6);
    return system
      .records(4, 2)
      .map((record) => ({ index: system.short(record), tag: list.long(2 + 6 * system.short(record)) }));
  }
}

export function svgDocument(table: Table, glyph: number): Buffer | undefined {
  const list = new Table(table.data.subarray(table.long(2) >>> 0));
  const record = list.records(0, 12).find((at) => glyph >= list.short(at) && glyph <= list.short(at + 2));
  return record === undefined
    ? undefined
    : list.data.subarray(list.long(record + 4) >>> 0).subarray(0, list.long(record + 8) >>> 0);
}

export interface NamedInstance {
  readonly subfamilyName: number;
  readonly postScriptName: number;
  readonly coordinates: number[];
}

export function namedInstances(fvar: Table): NamedInstance[] {
  const [axisCount, size] = [fvar.short(8), fvar.short(14)];
  const first = fvar.short(4) + axisCount * fvar.short(10);
  return Array.from({ length: fvar.short(12) }, (_, i) => {
    const at = first + i * size;
    return {
      subfamilyName: fvar.short(at),
      postScriptName: size >= 6 + 4 * axisCount ? fvar.short(at + 4 + 4 * axisCount) : NO_INDEX,
      coordinates: Array.from({ length: axisCount }, (_, axis) => Math.fround(fvar.long(at + 4 + 4 * axis) / 65536)),
    };
  });
}

/** Maps a normalised coordinate, in units of 1/16384, through the segments that `avar` has for an axis. */
export function mapThroughSegments(avar: Table, axis: number, value: number, isBackwards: boolean): number {
  if (axis >= avar.short(6)) return value;
  let at = 8;
  for (let i = 0; i < axis; i++) at += 2 + 4 * avar.short(at);
  const points = avar.records(at, 4).map((record) => {
    const pair = [avar.long(record) >> 16, (avar.long(record) << 16) >> 16];
    return isBackwards ? pair.reverse() : pair;
  });
  const next = points.findIndex(([from]) => from >= value);
  if (next <= 0) return value;
  const [[fromLow, toLow], [fromHigh, toHigh]] = [points[next - 1], points[next]];
  return toLow + ((toHigh - toLow) * (value - fromLow)) / (fromHigh - fromLow);
}
