/** A font file's face, as HarfBuzz sees it. */
import { type ByteString, fromText } from "../../core/bytes.js";
import { Layout, mapThroughSegments, Table, tableTagsOf } from "./tables.js";
import { languageHandle, type Setting, tagOf } from "./values.js";
import { allocate, floatOfBits, harfBuzz, heap, heapWords, listRecords, scratch, takeBlob, wordsAt } from "./wasm.js";

const WRITABLE = 2;
const UNIT = 16384;

export interface Axis {
  readonly tag: number;
  readonly name: number;
  readonly flags: number;
  readonly minimum: number;
  readonly usual: number;
  readonly maximum: number;
}

function round(value: number): number {
  return Math.floor(value + 0.5) + 0;
}

export class Face {
  readonly handle: number;
  readonly tableTags: readonly number[];
  private readonly tables = new Map<number, Table>();

  constructor(file: Buffer, index: number) {
    const library = harfBuzz();
    const address = allocate(file.length + 1);
    heap().set(file, address);
    this.handle = library.hb_face_create(library.hb_blob_create(address, file.length, WRITABLE, 0, 0), index);
    this.tableTags = tableTagsOf(new Table(file), index & 0xffff);
  }

  table(name: number | ByteString): Table {
    const tag = typeof name === "string" ? tagOf(name) : name;
    const table = this.tables.get(tag) ?? new Table(takeBlob(harfBuzz().hb_face_reference_table(this.handle, tag)));
    this.tables.set(tag, table);
    return table;
  }

  layout(tag: number): Layout {
    return new Layout(tag === tagOf("GSUB") || tag === tagOf("GPOS") ? this.table(tag) : new Table(Buffer.alloc(0)));
  }

  get unitsPerEm(): number {
    return harfBuzz().hb_face_get_upem(this.handle);
  }

  codePoints(): Int32Array {
    const library = harfBuzz();
    const set = library.hb_set_create();
    library.hb_face_collect_unicodes(this.handle, set);
    const count = library.hb_set_get_population(set);
    const address = scratch(4 * count + 4);
    library.hb_set_next_many(set, -1, address, count);
    library.hb_set_destroy(set);
    return wordsAt(address, count);
  }

  name(id: number, language: ByteString): ByteString | undefined {
    const handle = languageHandle(language);
    const length = harfBuzz().hb_ot_name_get_utf16(this.handle, id, handle, 0, 0);
    if (length === 0) return undefined;
    const size = scratch(2 * length + 8);
    heapWords()[size >>> 2] = length + 1;
    harfBuzz().hb_ot_name_get_utf16(this.handle, id, handle, size, size + 4);
    return fromText(heap().toString("utf16le", size + 4, size + 4 + 2 * length));
  }

  get paletteCount(): number {
    return harfBuzz().hb_ot_color_palette_get_count(this.handle);
  }

  hasColors(kind: "palettes" | "layers" | "png"): boolean {
    return harfBuzz()[`hb_ot_color_has_${kind}`](this.handle) !== 0;
  }

  palette(index: number): { red: number; green: number; blue: number; alpha: number }[] {
    return listRecords(1, (...page) => harfBuzz().hb_ot_color_palette_get_colors(this.handle, index, ...page)).map(
      ([color]) => ({
        red: (color >> 8) & 255,
        green: (color >> 16) & 255,
        blue: color >>> 24,
        alpha: color & 255,
      }),
    );
  }

  /** Pairs of a glyph and its index in the palette. */
  layers(glyph: number): Int32Array[] {
    return listRecords(2, (...page) => harfBuzz().hb_ot_color_glyph_get_layers(this.handle, glyph, ...page));
  }

  axes(): Axis[] {
    return listRecords(8, (...page) => harfBuzz().hb_ot_var_get_axis_infos(this.handle, ...page)).map(
      ([, tag, name, flags, ...limits]) => {
        const [minimum, usual, maximum] = limits.map(floatOfBits);
        return { tag, name, flags, minimum, usual, maximum };
      },
    );
  }

  designCoordinates(settings: readonly Setting[]): number[] {
    return this.axes().map((axis) => settings.findLast(({ tag }) => tag === axis.tag)?.value ?? axis.usual);
  }

  normalize(design: readonly number[]): number[] {
    const axes = this.axes();
    return design.map((given, i) => {
      const { minimum = 0, usual = 0, maximum = 0 } = axes[i] ?? {};
      const distance = Math.min(Math.max(given, minimum), maximum) - usual;
      const linear = distance === 0 ? 0 : round((UNIT * distance) / (distance < 0 ? usual - minimum : maximum - usual));
      return round(mapThroughSegments(this.table("avar"), i, linear, false));
    });
  }

  denormalize(normalized: readonly number[]): Setting[] {
    return this.axes().map(({ tag, minimum, usual, maximum }, i) => {
      const linear = mapThroughSegments(this.table("avar"), i, normalized[i] ?? 0, true) / UNIT;
      return { tag, value: usual + linear * (linear < 0 ? usual - minimum : maximum - usual) };
    });
  }
}
