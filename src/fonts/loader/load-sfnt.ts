/** Loads a TrueType or OpenType font. */
import { fromBuffer, fromText } from "../../core/bytes.js";
import { Cursor, damageOf } from "../formats/binary.js";
import { CffFont } from "../formats/cff.js";
import { type CharacterMap, readCharacterMap, type Sfnt } from "../formats/sfnt.js";
import { describeMap } from "./encoding-map.js";
import { cffGlyphs, describeCff, splitIntoSubfonts } from "./load-cff.js";
import { LoadedFont } from "./loaded-font.js";
import { entryOf, type Fields, type Glyph, NO_UNICODE } from "./model.js";
import { Block } from "./opentype-common.js";
import { readGlyphDefinitions, readKernTable, readLayoutTable, readSizeParameters } from "./opentype-layout.js";
import { readBaselines, readMath } from "./opentype-math.js";
import { withRelativeMetrics } from "./pfm-info.js";
import { languageOf, readSfntInfo } from "./sfnt-info.js";
import type { UnicodeNames } from "./unicode-names.js";

const SECONDS_FROM_1904_TO_1970 = 2082844800;
const INSTRUCTION_TABLES = ["prep", "fpgm", "cvt ", "maxp"];
const SAVED_TABLES = ["VORG", "JSTF", "acnt", "bsln", "fdsc", "fmtx", "hsty", "just", "trak", "Zapf", "LINO"];
const VARIATION_SEQUENCES = 14;

function describeTables(font: Sfnt, tags: string[]): Fields[] | undefined {
  const tables = tags.flatMap((tag) => {
    const bytes = font.tables.get(tag);
    return bytes?.length ? [{ tag, len: bytes.length, maxlen: 0, data: () => fromBuffer(bytes) }] : [];
  });
  return tables.length > 0 ? tables : undefined;
}

function describeHeader(font: Sfnt, info: Fields): Fields {
  const pfminfo = info.pfminfo as Fields;
  const em = font.unitsPerEm;
  const fitsEm = Number(pfminfo.os2_typoascent) - Number(pfminfo.os2_typodescent) === em;
  const ascent = fitsEm ? Number(pfminfo.os2_typoascent) : Math.trunc(0.8 * em);
  const [position, thickness] = [8, 10].map((at) => font.optional("post", at)?.int16() ?? 0);
  const version = font.optional("OS/2")?.uint16() ?? 0;
  const selection = version >= 4 ? font.table("OS/2", 62).uint16() : 0x80;
  // FontForge trusts its own time stamps first.
  const times = font.optional("FFTM", 12) ?? font.table("head", 20);
  const time = (): number => (times.skip(4).uint32() - SECONDS_FROM_1904_TO_1970) >>> 0;
  return {
    ascent,
    descent: em - ascent,
    upos: position + Math.trunc(thickness / 2),
    uwidth: thickness,
    os2_version: version,
    use_typo_metrics: (selection >> 7) & 1,
    weight_width_slope_only: (selection >> 8) & 1,
    head_optimized_for_cleartype: (font.table("head", 16).uint16() >> 13) & 1,
    creationtime: time(),
    modificationtime: time(),
    truetype: info.names ? true : undefined,
    pfminfo: withRelativeMetrics(pfminfo, ascent, em - ascent),
    ttf_tables: font.postScriptOutlines ? undefined : describeTables(font, INSTRUCTION_TABLES),
    ttf_tab_saved: describeTables(font, SAVED_TABLES),
  };
}

function trueTypeGlyphs(font: Sfnt): Glyph[] {
  const [outlineOf, metricsOf, names] = [font.outlines(), font.metrics(), font.glyphNames()];
  return Array.from({ length: font.glyphCount }, (_, glyph) => {
    const outline = new Cursor(outlineOf(glyph), 2);
    const box = outline.list(4, () => (outline.bytes.length < 10 ? 0 : outline.int16()));
    return { name: names[glyph] ?? "", unicode: NO_UNICODE, width: metricsOf(glyph)[0], boundingbox: () => box };
  });
}

function readVerticalMetrics(font: Sfnt, loaded: LoadedFont, glyphs: Glyph[]): void {
  if (!font.tables.has("vhea") || !font.tables.has("vmtx")) return;
  const metricsOf = font.metrics("v");
  loaded.fields.hasvmetrics = 1;
  for (const [index, glyph] of glyphs.entries()) {
    const [advance, bearing] = metricsOf(index);
    Object.assign(glyph, { vwidth: advance, tsidebearing: bearing || undefined });
  }
}

/** Higher is better. */
function rankOf({ platform, encoding, format }: CharacterMap): number {
  if (format === VARIATION_SEQUENCES || format === 2) return 0;
  if (platform === 0 || (platform === 3 && (encoding === 1 || encoding === 10))) return format >= 8 ? 4 : 3;
  return platform === 3 && encoding === 0 ? 2 : 1;
}

/** By glyph, its codes beside the first. One glyph can have a million, so the lists are not grown at their start. */
type OtherCodes = Map<number, Fields[]>;

function readVariationSequences(table: Cursor, others: OtherCodes, codes: Map<number, number>): void {
  const start = table.position;
  const add = (unicode: number, glyph: number | undefined, variant: number): void => {
    if (glyph !== undefined) entryOf(others, glyph, () => []).push({ unicode, variant });
  };
  for (let selectors = table.skip(6).uint32(); selectors > 0; selectors--) {
    const variant = table.unsigned(3);
    const [usual, special] = table
      .list(2, () => table.uint32())
      .map((offset) => (offset ? table.at(start + offset) : undefined));
    usual?.list(usual.uint32(), () => {
      const first = usual.unsigned(3);
      for (let code = first, last = first + usual.uint8(); code <= last; code++) add(code, codes.get(code), variant);
    });
    special?.list(special.uint32(), () => add(special.unsigned(3), special.uint16(), variant));
  }
}

function assignCodes(font: Sfnt, glyphs: Glyph[]): Fields {
  const maps = font.characterMaps();
  const best = maps.toSorted((left, right) => rankOf(left) - rankOf(right)).at(-1);
  const rank = best ? rankOf(best) : 0;
  const codes = new Map([...(best ? readCharacterMap(best) : [])].filter(([, glyph]) => glyph < glyphs.length));
  const others: OtherCodes = new Map();
  for (const [code, index] of rank > 1 ? codes : []) {
    if (glyphs[index].unicode === NO_UNICODE) glyphs[index].unicode = code;
    else entryOf(others, index, () => []).push({ unicode: code });
  }
  const sequences = maps.find(({ format }) => format === VARIATION_SEQUENCES);
  if (sequences) readVariationSequences(sequences.table, others, codes);
  for (const [index, list] of others) if (glyphs[index]) glyphs[index].altuni = list.reverse();
  return describeMap(rank === 4 ? "UnicodeFull" : rank > 1 ? "UnicodeBmp" : "Custom", codes, glyphs.length);
}

function readDesignSize(font: Sfnt, header: Block): Fields {
  const [size = 0, style = 0, nameId = 0, bottom = 0, top = 0] = readSizeParameters(header) ?? [];
  const names = font.names().filter(({ id, platform }) => nameId > 0 && id === nameId && platform === 3);
  return {
    design_size: size,
    fontstyle_id: style,
    design_range_bottom: bottom,
    design_range_top: top,
    fontstyle_name:
      names.length > 0
        ? names.reverse().map((name) => ({ lang: languageOf(name), name: fromText(name.text) }))
        : undefined,
  };
}

/** A layout table that is damaged gives a warning, and the font keeps what was read of it. */
function readLayout(font: Sfnt, loaded: LoadedFont, glyphs: Glyph[]): void {
  const { layout, fields } = loaded;
  const read = (tag: string, reader: (header: Block) => unknown): void => {
    const table = font.optional(tag);
    try {
      if (table) Object.assign(fields, reader(new Block(table, glyphs)));
    } catch (error) {
      loaded.warnings.push(`The '${tag}' table is damaged: ${damageOf(error)}`);
      fields.validation_state = ["bad_ot_table"];
    }
  };
  read("GDEF", (header) => readGlyphDefinitions(header, layout));
  read("GPOS", (header) => readLayoutTable(header, "gpos", layout));
  read("GPOS", (header) => readDesignSize(font, header));
  read("GSUB", (header) => readLayoutTable(header, "gsub", layout));
  if (!layout.lookups.gpos.some(({ features }) => features.has("kern")))
    read("kern", (header) => readKernTable(header, layout));
  read("MATH", (header) => ({ math: readMath(header) }));
  read("BASE", readBaselines);
}

export function loadSfnt(font: Sfnt, unicodeNames: UnicodeNames): LoadedFont {
  const loaded = new LoadedFont();
  const info = readSfntInfo(font);
  const compact = font.postScriptOutlines && new CffFont(font.postScriptOutlines);
  const metricsOf = font.metrics();
  const glyphs = compact ? cffGlyphs(compact, (glyph) => metricsOf(glyph)[0]) : trueTypeGlyphs(font);
  Object.assign(loaded.fields, info, compact && describeCff(compact), describeHeader(font, info));
  loaded.fields.map = assignCodes(font, glyphs);
  for (const [index, glyph] of glyphs.entries()) {
    glyph.name ||= index === 0 ? ".notdef" : glyph.unicode < 0 ? `glyph${index}` : unicodeNames.nameOf(glyph.unicode);
  }
  loaded.glyphs = glyphs;
  readVerticalMetrics(font, loaded, glyphs);
  readLayout(font, loaded, glyphs);
  if (compact?.isCidKeyed) splitIntoSubfonts(loaded, compact);
  return loaded;
}
