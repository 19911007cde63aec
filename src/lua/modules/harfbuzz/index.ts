/** LuaHBTeX's `luaharfbuzz`. */
import { type Glyph, ShapingBuffer, scriptOfCharacter } from "../../../fonts/harfbuzz/buffer.js";
import { Font } from "../../../fonts/harfbuzz/font.js";
import { namedInstances } from "../../../fonts/harfbuzz/tables.js";
import { harfBuzz, stringAt } from "../../../fonts/harfbuzz/wasm.js";
import {
  checkInteger,
  checkString,
  checkTable,
  float,
  type Hash,
  index,
  type LuaResult,
  type LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
} from "../../runtime/api.js";
import { defineClass, listOf, type Methods, record, unwrap, wrap } from "./classes.js";
import { checkCoordinates, checkVariations, faceClass } from "./face.js";
import { valueClasses } from "./values.js";

const BUFFER_CONSTANTS = {
  CLUSTER_LEVEL_MONOTONE_GRAPHEMES: 0,
  CLUSTER_LEVEL_MONOTONE_CHARACTERS: 1,
  CLUSTER_LEVEL_CHARACTERS: 2,
  CLUSTER_LEVEL_DEFAULT: 0,
  FLAG_DEFAULT: 0,
  FLAG_BOT: 1,
  FLAG_EOT: 2,
  FLAG_PRESERVE_DEFAULT_IGNORABLES: 4,
  FLAG_REMOVE_DEFAULT_IGNORABLES: 8,
  FLAG_DO_NOT_INSERT_DOTTED_CIRCLE: 16,
  GLYPH_FLAG_UNSAFE_TO_BREAK: 1,
  GLYPH_FLAG_DEFINED: 7,
};

/** Methods that return nothing. */
function actions<Self>(
  methods: Record<string, (self: Self, ...args: LuaValue[]) => unknown>,
): Record<string, (self: Self, ...args: LuaValue[]) => LuaResult> {
  const entries = Object.entries(methods).map(([name, method]) => [
    name,
    (self: Self, ...args: LuaValue[]) => {
      method(self, ...args);
      return NONE;
    },
  ]);
  return Object.fromEntries(entries);
}

function describeGlyph(glyph: Glyph): LuaTable {
  return record({
    codepoint: glyph.codePoint,
    cluster: glyph.cluster,
    x_advance: float(glyph.xAdvance),
    y_advance: float(glyph.yAdvance),
    x_offset: float(glyph.xOffset),
    y_offset: float(glyph.yOffset),
    flags: glyph.flags === 0 ? undefined : float(glyph.flags),
  });
}

function bufferProperties(): Methods<"Buffer"> {
  const methods: Methods<"Buffer"> = {};
  const property = (
    name: string,
    field: keyof ShapingBuffer,
    className?: "Direction" | "Script" | "Language",
  ): void => {
    methods[`get_${name}`] = (buffer) =>
      className ? wrap(className, buffer[field] as number) : (buffer[field] as number);
    methods[`set_${name}`] = (buffer, value) => {
      Reflect.set(buffer, field, className ? unwrap(className, value, 2) : checkInteger(value, 2) >>> 0);
      return NONE;
    };
  };
  property("direction", "direction", "Direction");
  property("script", "script", "Script");
  property("language", "language", "Language");
  property("flags", "flags");
  property("cluster_level", "clusterLevel");
  property("invisible_glyph", "invisibleGlyph");
  property("replacement_codepoint", "replacement");
  return methods;
}

function bufferClass(): LuaTable {
  const methods: Methods<"Buffer"> = {
    ...bufferProperties(),
    ...actions<ShapingBuffer>({
      add: (buffer, codePoint, cluster) => buffer.add(checkInteger(codePoint, 2), checkInteger(cluster, 3)),
      add_utf8: (buffer, text, offset, length) =>
        buffer.addUtf8(
          checkString(text, 2).split("\0")[0],
          optionalInteger(offset, 3, 0),
          optionalInteger(length, 4, -1),
        ),
      add_codepoints(buffer, given, offset, length) {
        const text = checkTable(given, 2);
        buffer.addCodePoints(
          text.length(),
          (i) => checkInteger(index(text, i + 1), -1),
          optionalInteger(offset, 3, 0),
          optionalInteger(length, 4, -1),
        );
      },
      clear_contents: (buffer) => buffer.clearContents(),
      reset: (buffer) => Object.assign(buffer, new ShapingBuffer()),
      reverse: (buffer) => buffer.reverse(),
      guess_segment_properties: (buffer) => buffer.guessProperties(),
    }),
    get_glyphs: (buffer) => listOf(buffer.contents(), describeGlyph),
    get_length: (buffer) => buffer.contents().length,
    pre_allocate: (_, size) => checkInteger(size, 2) >= 0,
  };
  return defineClass("Buffer", { new: () => wrap("Buffer", new ShapingBuffer()) }, methods, { ...BUFFER_CONSTANTS });
}

function describeExtents(extents: Int32Array | undefined): LuaValue {
  return extents && record({ ascender: float(extents[0]), descender: float(extents[1]), line_gap: float(extents[2]) });
}

function fontClass(): LuaTable {
  const setDesign = (font: Font, design: readonly number[] | undefined): void =>
    design && font.setCoordinates(font.face.normalize(design));
  return defineClass(
    "Font",
    { new: (face) => wrap("Font", new Font(unwrap("Face", face, 1))) },
    {
      ...actions<Font>({
        set_scale: (font, x, y) => font.setScale(checkInteger(x, 2) | 0, checkInteger(y, 3) | 0),
        set_variations: (font, ...variations) =>
          setDesign(font, font.face.designCoordinates(checkVariations(variations))),
        set_var_coords_design: (font, ...coordinates) => setDesign(font, checkCoordinates(coordinates)),
        set_var_coords_normalized: (font, ...coordinates) =>
          font.setCoordinates(coordinates.map((value, i) => checkInteger(value, i + 2))),
        set_var_named_instance: (font, number) =>
          setDesign(font, namedInstances(font.face.table("fvar"))[checkInteger(number, 2) - 1]?.coordinates),
      }),
      get_scale: (font) => font.scale,
      get_var_coords_normalized: (font) => font.coordinates,
      get_h_extents: (font) => describeExtents(font.extents("h")),
      get_v_extents: (font) => describeExtents(font.extents("v")),
      get_glyph_extents(font, glyph) {
        const extents = font.glyphExtents(checkInteger(glyph, 2));
        return (
          extents &&
          record({
            x_bearing: float(extents[0]),
            y_bearing: float(extents[1]),
            width: float(extents[2]),
            height: float(extents[3]),
          })
        );
      },
      get_glyph_name: (font, glyph) => font.glyphName(checkInteger(glyph, 2)),
      get_glyph_from_name: (font, name) => font.glyphNamed(checkString(name, 2)),
      get_glyph_h_advance: (font, glyph) => font.horizontalAdvance(checkInteger(glyph, 2)),
      get_glyph_v_advance: (font, glyph) => font.verticalAdvance(checkInteger(glyph, 2)),
      get_nominal_glyph: (font, codePoint) => font.nominalGlyph(checkInteger(codePoint, 2)),
      ot_color_glyph_get_png(font, glyph) {
        const data = font.png(checkInteger(glyph, 2));
        return data.length > 0 ? wrap("Blob", data) : undefined;
      },
    },
  );
}

function elementsOf(value: LuaValue, position: number): LuaValue[] {
  const table = checkTable(value, position);
  return Array.from({ length: table.length() }, (_, i) => index(table, i + 1));
}

function shape(font: LuaValue, buffer: LuaValue, features: LuaValue, givenShapers: LuaValue): boolean {
  const checkedFeatures = elementsOf(features, 3).map((feature) => unwrap("Feature", feature, -1));
  const shapers = elementsOf(givenShapers, 4);
  if (shapers.length > 0 && !shapers.includes("ot")) return false;
  unwrap("Buffer", buffer, 2).shape(unwrap("Font", font, 1), checkedFeatures);
  return true;
}

export function fillHarfBuzz(library: LuaTable): void {
  const unicode: Hash = { script: (codePoint) => wrap("Script", scriptOfCharacter(checkInteger(codePoint, 1))) };
  library.assign({
    ...valueClasses(),
    Face: faceClass(),
    Font: fontClass(),
    Buffer: bufferClass(),
    unicode: record(unicode),
    shape_full: shape,
    shapers: () => "ot",
    version: () => stringAt(harfBuzz().hb_version_string()),
  });
}
