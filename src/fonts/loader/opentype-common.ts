/** The pieces that OpenType's layout tables have in common. */
import { type Cursor, DamagedFont } from "../formats/binary.js";
import type { Glyph } from "./model.js";

/** More glyphs than this in one coverage or class table can only come from overlapping ranges. */
const MAX_LISTED_GLYPHS = 1 << 17;

/** A table whose offsets count from its own start. */
export class Block {
  readonly cursor: Cursor;
  private readonly start: number;

  constructor(
    source: Cursor,
    readonly glyphs: readonly Glyph[],
    start = source.position,
  ) {
    this.cursor = source.at(start);
    this.start = start;
  }

  uint16(): number {
    return this.cursor.uint16();
  }

  /** Follows an offset, by default the next one. */
  child(offset = this.uint16()): Block {
    return new Block(this.cursor, this.glyphs, this.start + offset);
  }

  optionalChild(): Block | undefined {
    const offset = this.uint16();
    return offset === 0 ? undefined : this.child(offset);
  }

  list<Item>(read: (index: number) => Item, count = this.uint16()): Item[] {
    return this.cursor.list(count, read);
  }

  glyph(index = this.uint16()): Glyph {
    if (this.glyphs[index] === undefined) throw new DamagedFont(`glyph ${index} is out of range`);
    return this.glyphs[index];
  }

  names(indexes: readonly number[]): string {
    return indexes.map((index) => this.glyph(index).name).join(" ");
  }

  /** Visits every glyph of a list of ranges, with the range's value. */
  private ranges(visit: (glyph: number, value: number) => void): void {
    let total = 0;
    for (const [first, last, value] of this.list(() => this.cursor.uint16s(3))) {
      total += Math.max(0, last - first);
      if (total > MAX_LISTED_GLYPHS) throw new DamagedFont("a table lists too many glyphs");
      for (let glyph = first; glyph <= last; glyph++) visit(glyph, value);
    }
  }

  /** Follows the next offset to a coverage table. */
  coverage(): number[] {
    const table = this.optionalChild();
    if (!table) return [];
    if (table.uint16() === 1) return table.cursor.uint16s();
    const covered: number[] = [];
    table.ranges((glyph) => covered.push(glyph));
    return covered;
  }

  /** Follows the next offset to a class definition, and gives each glyph's class. */
  classes(): Uint16Array {
    const classes = new Uint16Array(this.glyphs.length);
    const table = this.optionalChild();
    if (table?.uint16() === 1) {
      const first = table.uint16();
      for (const [i, value] of table.cursor.uint16s().entries()) classes[first + i] = value;
    } else {
      table?.ranges((glyph, value) => {
        classes[glyph] = value;
      });
    }
    return classes;
  }

  /** The glyph names of each class from class 1. */
  classNames(classes: Uint16Array, count = classes.reduce((most, value) => Math.max(most, value), 0) + 1): string[] {
    const members = Array.from({ length: Math.max(count, 1) }, (): number[] => []);
    for (const [glyph, value] of classes.entries()) members[value]?.push(glyph);
    return members.slice(1).map((glyphs) => this.names(glyphs));
  }
}
