/**
 * A font as the `fontloader` library shows it, which is FontForge's model. Field names are Lua's. A function stands
 * for a value that is costly, or that is only known once the whole font has been read.
 */
export type Data =
  undefined | boolean | number | string | readonly Data[] | ReadonlyMap<string | number, Data> | Fields | (() => Data);

export interface Fields {
  [key: string]: Data;
}

export interface Glyph extends Fields {
  name: string;
  unicode: number;
  width: number;
}

/** What the loader needs from outside. */
export interface LoaderFiles {
  read(path: string): Uint8Array | undefined;
  /** In seconds since 1970. */
  modificationTime(path: string): number;
  /** Lines in the form of the Adobe Glyph List; a later one wins. */
  glyphList(): string;
}

export const NO_UNICODE = -1;

/** FontForge's lists grow at the front. */
export function prepend<Item extends Data>(fields: Fields, key: string, item: Item): void {
  fields[key] ??= [];
  (fields[key] as Data[]).unshift(item);
}

/** The value of a key, which `create` makes if the map has none. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

export function fieldsOf(names: string, value: (index: number) => Data): Fields {
  return Object.fromEntries(names.split(/\s+/).map((name, i) => [name, value(i)]));
}

export function commonFields(): Fields {
  const zeros = `hasvmetrics onlybitmaps serifcheck isserif issans encodingchanged strokedfont strokewidth use_typo_metrics
    weight_width_slope_only head_optimized_for_cleartype design_size fontstyle_id design_range_bottom design_range_top
    os2_version sfd_version extrema_bound italicangle upos uwidth units_per_em glyphmin creationtime modificationtime`;
  return {
    ...fieldsOf(zeros, () => 0),
    table_version: "0.5",
    uni_interp: "none",
    cidinfo: { version: 0, supplement: 0 },
  };
}

/** The fields that count a font's glyphs. `glyphcnt` is one too many in LuaTeX. */
export function glyphCounts(glyphs: readonly (Glyph | undefined)[]): Fields {
  return {
    glyphcnt: glyphs.length === 0 ? 0 : glyphs.length + 1,
    glyphmax: glyphs.length - 1,
    notdef_loc: glyphs.findIndex((glyph) => glyph?.name === ".notdef"),
  };
}
