/** luaharfbuzz's `Face`. */
import { type Axis, Face } from "../../../fonts/harfbuzz/face.js";
import { type Layout, NO_INDEX, namedInstances, svgDocument } from "../../../fonts/harfbuzz/tables.js";
import { type Setting, tagOf } from "../../../fonts/harfbuzz/values.js";
import {
  checkInteger,
  checkNumber,
  float,
  type Hash,
  type LuaResult,
  type LuaTable,
  type LuaValue,
  optionalInteger,
} from "../../runtime/api.js";
import { defineClass, listOf, listOrNil, type Methods, record, unwrap, wrap } from "./classes.js";
import { readFontFile } from "./values.js";

const tagList = (tags: readonly number[]): LuaValue => listOrNil(tags, (tag) => wrap("Tag", tag));
const layoutOf = (face: Face, table: LuaValue): Layout => face.layout(unwrap("Tag", table, 2));

export function checkCoordinates(values: readonly LuaValue[]): number[] {
  return values.map((value, i) => Math.fround(checkNumber(value, i + 2)));
}

export function checkVariations(values: readonly LuaValue[]): Setting[] {
  return values.map((value, i) => unwrap("Variation", value, i + 2));
}

/** Whether `wanted` is there, and its index or that of the first fallback that is. */
function findTag(tags: readonly number[], wanted: number, fallbacks: readonly string[]): LuaResult {
  const index = [wanted, ...fallbacks.map(tagOf)].map((tag) => tags.indexOf(tag)).find((each) => each >= 0);
  return [tags.includes(wanted), index ?? NO_INDEX];
}

function layoutMethods(): Methods<"Face"> {
  const features = (
    face: Face,
    table: LuaValue,
    script: LuaValue,
    language: LuaValue,
  ): { index: number; tag: number }[] =>
    layoutOf(face, table).features(checkInteger(script, 3), checkInteger(language, 4));
  return {
    ot_layout_get_script_tags: (face, table) => tagList(layoutOf(face, table).scriptTags()),
    ot_layout_get_language_tags: (face, table, script) =>
      tagList(layoutOf(face, table).languageTags(checkInteger(script, 3))),
    ot_layout_get_feature_tags: (face, table, script, language) =>
      tagList(features(face, table, script, language).map(({ tag }) => tag)),
    ot_layout_find_script: (face, table, script) =>
      findTag(layoutOf(face, table).scriptTags(), unwrap("Tag", script, 3), ["DFLT", "dflt", "latn"]),
    ot_layout_find_language: (face, table, script, language) =>
      findTag(layoutOf(face, table).languageTags(checkInteger(script, 3)), unwrap("Tag", language, 4), ["dflt"]),
    ot_layout_find_feature(face, table, script, language, feature) {
      const wanted = unwrap("Tag", feature, 5);
      const found = features(face, table, script, language).find(({ tag }) => tag === wanted);
      return [found !== undefined, found?.index ?? NO_INDEX];
    },
  };
}

function colorMethods(): Methods<"Face"> {
  return {
    ot_color_has_palettes: (face) => face.hasColors("palettes"),
    ot_color_has_layers: (face) => face.hasColors("layers"),
    ot_color_has_png: (face) => face.hasColors("png"),
    ot_color_has_svg: (face) => face.table("SVG ").long(2) !== 0,
    ot_color_palette_get_count: (face) => face.paletteCount,
    ot_color_palette_get_colors: (face, index) => listOrNil(face.palette(optionalInteger(index, 2, 1) - 1), record),
    ot_color_glyph_get_layers: (face, base) =>
      listOrNil(face.layers(checkInteger(base, 2)), ([glyph, color]) =>
        record({ glyph, color_index: color === NO_INDEX ? color : color + 1 }),
      ),
    ot_color_glyph_get_svg: (face, glyph) => wrap("Blob", svgDocument(face.table("SVG "), checkInteger(glyph, 2))),
  };
}

function describeAxis({ tag, name, flags, minimum, usual, maximum }: Axis, index: number): LuaTable {
  const limits = { min_value: float(minimum), default_value: float(usual), max_value: float(maximum) };
  return record({ axis_index: index + 1, tag: wrap("Tag", tag), name_id: name, flags, ...limits });
}

/** All the items, or only the one that `which` counts to from either end. */
function selection(items: readonly LuaValue[], which: LuaValue): LuaValue {
  if (which === undefined) return listOf(items, (item) => item);
  const number = checkInteger(which, 2);
  const index = number < 0 ? items.length + number : number - 1;
  return index < 0 ? undefined : listOf(items.slice(index, index + 1), (item) => item);
}

function variationMethods(): Methods<"Face"> {
  return {
    ot_var_has_data: (face) => face.table("fvar").long(0) !== 0,
    ot_var_get_axis_infos: (face, which) => selection(face.axes().map(describeAxis), which),
    ot_var_find_axis_info(face, tag) {
      const axes = face.axes();
      const index = axes.findIndex((axis) => axis.tag === unwrap("Tag", tag, 2));
      return index < 0 ? undefined : describeAxis(axes[index], index);
    },
    ot_var_named_instance_get_infos(face, which) {
      const infos = namedInstances(face.table("fvar")).map((instance, i) =>
        record({
          index: i + 1,
          subfamily_name_id: instance.subfamilyName,
          postscript_name_id: instance.postScriptName,
        }),
      );
      return selection(infos, which);
    },
    ot_var_named_instance_get_design_coords: (face, number) =>
      namedInstances(face.table("fvar"))[checkInteger(number, 2) - 1]?.coordinates.map(float) ?? [],
    ot_var_normalize_variations: (face, ...variations) =>
      face.normalize(face.designCoordinates(checkVariations(variations))),
    ot_var_normalize_coords: (face, ...coordinates) => face.normalize(checkCoordinates(coordinates)),
  };
}

export function faceClass(): LuaTable {
  const create = (data: Buffer, index: LuaValue): LuaValue =>
    data.length === 0 ? undefined : wrap("Face", new Face(data, optionalInteger(index, 2, 0)));
  const functions: Hash = {
    new: (path, index) => create(readFontFile(path), index),
    new_from_blob: (blob, index) => create(unwrap("Blob", blob, 1), index),
  };
  return defineClass("Face", functions, {
    collect_unicodes: (face) => listOf([...face.codePoints()], float),
    get_glyph_count: (face) => face.table("maxp").short(4),
    get_name: (face, id, language) =>
      face.name(checkInteger(id, 2), language === undefined ? "" : unwrap("Language", language, 3)),
    get_table: (face, tag) => wrap("Blob", face.table(unwrap("Tag", tag, 2)).data),
    get_table_tags: (face) => tagList(face.tableTags),
    get_upem: (face) => face.unitsPerEm,
    ...layoutMethods(),
    ...colorMethods(),
    ...variationMethods(),
  });
}
