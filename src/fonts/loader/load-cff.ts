/** What a CFF font says about itself, on its own or inside an OpenType font. */
import { type CffDict, type CffFont, CffKey } from "../formats/cff.js";
import { drawCffGlyph } from "../formats/cff-charstring.js";
import { BoundsPen } from "./bounds.js";
import { LoadedFont } from "./loaded-font.js";
import { type Fields, type Glyph, NO_UNICODE } from "./model.js";

const DELTA_ARRAYS = {
  BlueValues: 6,
  OtherBlues: 7,
  FamilyBlues: 8,
  FamilyOtherBlues: 9,
  StdHW: 10,
  StdVW: 11,
  StemSnapH: 0xc0c,
  StemSnapV: 0xc0d,
};
/** Their operators and defaults. */
const NUMBERS = {
  BlueScale: [0xc09, 0.039625],
  BlueShift: [0xc0a, 7],
  BlueFuzz: [0xc0b, 1],
  LanguageGroup: [0xc11, 0],
  ExpansionFactor: [0xc12, 0.06],
};
const FORCE_BOLD = 0xc0e;
const MAX_STEM_SNAPS = 10;

function describePrivate(dict: Map<number, number[]>): Fields {
  const text = (value: number): string => String(Number(value.toPrecision(6)));
  const fields: Fields = { ForceBold: dict.get(FORCE_BOLD)?.[0] ? "true" : undefined };
  for (const [name, key] of Object.entries(DELTA_ARRAYS)) {
    const deltas = dict.get(key)?.slice(0, name.startsWith("StemSnap") ? MAX_STEM_SNAPS : undefined) ?? [];
    const values = deltas.map((_, i) => deltas.slice(0, i + 1).reduce((sum, delta) => sum + delta));
    if (values.some(Boolean)) fields[name] = `[${values.map(text).join(" ")}]`;
  }
  for (const [name, [key, usual]] of Object.entries(NUMBERS)) {
    const value = dict.get(key)?.[0] ?? usual;
    if (value !== usual) fields[name] = text(value);
  }
  return fields;
}

/** Leaves out what the dictionary does not say. */
function describeDict(font: CffFont, dict: CffDict): Fields {
  const number = (key: CffKey): number | undefined => dict.get(key)?.[0];
  const text = (key: CffKey): string | undefined => (dict.has(key) ? font.string(number(key) as number) : undefined);
  const fields = {
    fontname: text(CffKey.FontName) ?? (font.name || undefined),
    fullname: text(CffKey.FullName),
    familyname: text(CffKey.FamilyName),
    weight: text(CffKey.Weight),
    version: text(CffKey.Version),
    copyright: text(CffKey.Copyright) ?? text(CffKey.Notice),
    uniqueid: number(CffKey.UniqueId) || undefined,
    italicangle: number(CffKey.ItalicAngle),
    strokewidth: number(CffKey.StrokeWidth),
    strokedfont: number(CffKey.PaintType) === 2 ? 1 : undefined,
    upos: number(CffKey.UnderlinePosition) ?? -100,
    uwidth: number(CffKey.UnderlineThickness) ?? 50,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

export function describeCff(font: CffFont): Fields {
  const system = font.top.get(CffKey.RegistryOrderingSupplement);
  const fields = describeDict(font, font.top);
  if (!system) return { ...fields, private: describePrivate(font.subfonts[0].privateDict) };
  const version = Math.trunc(font.top.get(CffKey.CidVersion)?.[0] ?? 0);
  return {
    ...fields,
    cidinfo: { registry: font.string(system[0]), ordering: font.string(system[1]), supplement: system[2], version },
  };
}

/** Without `widthOf` the widths come from the charstrings, all of which must then be run at once. */
export function cffGlyphs(font: CffFont, widthOf?: (glyph: number) => number): Glyph[] {
  const ordering = font.top.get(CffKey.RegistryOrderingSupplement)?.[1];
  const ids = font.version === 2 ? new Array<number>(font.charstrings.count).fill(-1) : font.charset();
  return ids.map((id, glyph) => ({
    name: id < 0 ? "" : ordering === undefined || id === 0 ? font.string(id) : `${font.string(ordering)}.${glyph}`,
    unicode: NO_UNICODE,
    width: widthOf?.(glyph) ?? Math.trunc(drawCffGlyph(font, glyph, new BoundsPen(false))),
    boundingbox() {
      const pen = new BoundsPen(false);
      drawCffGlyph(font, glyph, pen);
      return pen.box;
    },
  }));
}

/** Moves the glyphs of a CID-keyed font into its subfonts. */
export function splitIntoSubfonts(loaded: LoadedFont, font: CffFont): void {
  const { ascent, descent } = loaded.fields;
  loaded.subfonts = font.subfonts.map(({ dict, privateDict }) => {
    const subfont = new LoadedFont();
    Object.assign(subfont.fields, describeDict(font, dict), { ascent, descent, private: describePrivate(privateDict) });
    return subfont;
  });
  for (const [index, glyph] of loaded.glyphs.entries()) loaded.subfonts[font.subfontIndex(index)].glyphs[index] = glyph;
  loaded.glyphs = [];
}
