/** luaharfbuzz's small classes. */
import { toBuffer } from "../../../core/bytes.js";
import { readBytes } from "../../../files/index.js";
import {
  canonicalLanguage,
  featureText,
  GLOBAL_END,
  parseFeature,
  parseVariation,
  scriptOf,
  tagOf,
  tagText,
  variationText,
} from "../../../fonts/harfbuzz/values.js";
import {
  checkInteger,
  checkNumber,
  checkString,
  float,
  type Hash,
  isTruthy,
  type LuaTable,
  type LuaValue,
  NONE,
  optionalString,
} from "../../runtime/api.js";
import { mayAccess } from "../host.js";
import { defineClass, type Methods, unwrap, wrap } from "./classes.js";

const DIRECTIONS = ["ltr", "rtl", "ttb", "btt"];
const FIRST_DIRECTION = 4;

export function readFontFile(given: LuaValue): Buffer {
  const path = checkString(given, 1);
  return (mayAccess(path, false) ? readBytes(path) : undefined) ?? Buffer.alloc(0);
}

function equality<Name extends "Tag" | "Script" | "Language" | "Direction">(name: Name): Methods<Name> {
  return { __eq: (self, other) => self === unwrap(name, other, 2) };
}

function directionClass(): LuaTable {
  const isOneOf =
    (...names: string[]) =>
    (direction: number): boolean =>
      names.includes(DIRECTIONS[direction - FIRST_DIRECTION]);
  const create = (name: LuaValue): LuaValue => {
    const found = DIRECTIONS.findIndex((each) => each[0] === checkString(name, 1).charAt(0).toLowerCase());
    return wrap("Direction", found < 0 ? 0 : FIRST_DIRECTION + found);
  };
  return defineClass(
    "Direction",
    { new: create },
    {
      ...equality("Direction"),
      __tostring: (direction) => DIRECTIONS[direction - FIRST_DIRECTION] ?? "invalid",
      is_valid: isOneOf(...DIRECTIONS),
      is_horizontal: isOneOf("ltr", "rtl"),
      is_vertical: isOneOf("ttb", "btt"),
      is_forward: isOneOf("ltr", "ttb"),
      is_backward: isOneOf("rtl", "btt"),
    },
  );
}

function featureClass(): LuaTable {
  return defineClass(
    "Feature",
    { new: (text) => wrap("Feature", parseFeature(checkString(text, 1))) },
    {
      __tostring: featureText,
      __index(feature, key) {
        if (key === "tag") return wrap("Tag", feature.tag);
        if (key === "start") return feature.start || undefined;
        if (key === "_end") return feature.end === GLOBAL_END ? undefined : feature.end;
        return key === "value" ? feature.value : undefined;
      },
      __newindex(feature, key, value) {
        if (key === "tag") feature.tag = unwrap("Tag", value, 3);
        else if (key === "value") feature.value = checkInteger(value, 3) >>> 0;
        else if (key === "start") feature.start = isTruthy(value) ? checkInteger(value, 3) : 0;
        else if (key === "_end") feature.end = isTruthy(value) ? checkInteger(value, 3) : GLOBAL_END;
        return NONE;
      },
    },
  );
}

function variationClass(): LuaTable {
  return defineClass(
    "Variation",
    { new: (text) => wrap("Variation", parseVariation(checkString(text, 1))) },
    {
      __tostring: variationText,
      __index: (variation, key) =>
        key === "tag" ? wrap("Tag", variation.tag) : key === "value" ? float(variation.value) : undefined,
      __newindex(variation, key, value) {
        if (key === "tag") variation.tag = unwrap("Tag", value, 3);
        else if (key === "value") variation.value = Math.fround(checkNumber(value, 3));
        return NONE;
      },
    },
  );
}

function openTypeConstants(): Hash {
  const names =
    "COPYRIGHT FONT_FAMILY FONT_SUBFAMILY UNIQUE_ID FULL_NAME VERSION_STRING POSTSCRIPT_NAME TRADEMARK MANUFACTURER " +
    "DESIGNER DESCRIPTION VENDOR_URL DESIGNER_URL LICENSE LICENSE_URL - TYPOGRAPHIC_FAMILY TYPOGRAPHIC_SUBFAMILY " +
    "MAC_FULL_NAME SAMPLE_TEXT CID_FINDFONT_NAME WWS_FAMILY WWS_SUBFAMILY LIGHT_BACKGROUND DARK_BACKGROUND VARIATIONS_PS_PREFIX";
  return {
    ...Object.fromEntries(names.split(" ").flatMap((name, id) => (name === "-" ? [] : [[`NAME_ID_${name}`, id]]))),
    NAME_ID_INVALID: 0xffff,
    LAYOUT_NO_SCRIPT_INDEX: 0xffff,
    LAYOUT_NO_FEATURE_INDEX: 0xffff,
    LAYOUT_DEFAULT_LANGUAGE_INDEX: 0xffff,
    LAYOUT_NO_VARIATIONS_INDEX: 0xffffffff,
  };
}

export function valueClasses(): Hash {
  const text = (value: LuaValue): string => optionalString(value, 1, "");
  const scriptFunctions: Hash = {
    new: (name) => wrap("Script", scriptOf(text(name))),
    from_iso15924_tag: (tag) => wrap("Script", scriptOf(tagText(unwrap("Tag", tag, 1)))),
  };
  const blobFunctions: Hash = {
    new: (data) => wrap("Blob", toBuffer(checkString(data, 1))),
    new_from_file: (path) => wrap("Blob", readFontFile(path)),
  };
  return {
    Tag: defineClass(
      "Tag",
      { new: (name) => wrap("Tag", tagOf(text(name))) },
      { ...equality("Tag"), __tostring: tagText },
    ),
    Script: defineClass("Script", scriptFunctions, {
      ...equality("Script"),
      __tostring: tagText,
      to_iso15924_tag: (script) => wrap("Tag", script),
    }),
    Language: defineClass(
      "Language",
      { new: (name) => wrap("Language", canonicalLanguage(text(name))) },
      { ...equality("Language"), __tostring: (name) => name },
    ),
    Blob: defineClass("Blob", blobFunctions, {
      get_length: (data) => data.length,
      get_data: (data) => data.toString("latin1"),
    }),
    Direction: directionClass(),
    Feature: featureClass(),
    Variation: variationClass(),
    ot: defineClass("ot", {}, {}, openTypeConstants()),
  };
}
