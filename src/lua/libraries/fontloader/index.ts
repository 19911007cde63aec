/** The `fontloader` library: Lua's view of the fonts that src/fonts/loader reads. */
import { fromBuffer } from "../../../core/bytes.js";
import { loadBundle } from "../../../core/load-on-demand.js";
import { statOf } from "../../../files/disk.js";
import { findFile, readBytes, recordInput } from "../../../files/index.js";
import type { LoadedFont } from "../../../fonts/loader/loaded-font.js";
import type { Data, Fields, Glyph, LoaderFiles } from "../../../fonts/loader/model.js";
import {
  checkInteger,
  checkOption,
  checkString,
  checkUserdata,
  float,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerLazyLibrary,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";

type Loader = typeof import("../../../fonts/loader/fontloader.entry.js");

const FONT_KEYS = `table_version fontname fullname familyname weight copyright filename version italicangle upos uwidth
  ascent descent uniqueid glyphcnt glyphmax glyphmin units_per_em lookups glyphs hasvmetrics onlybitmaps serifcheck
  isserif issans encodingchanged strokedfont use_typo_metrics weight_width_slope_only head_optimized_for_cleartype
  uni_interp map origname private xuid pfminfo names cidinfo subfonts comments fontlog cvt_names ttf_tables ttf_tab_saved
  texdata anchor_classes kerns vkerns gsub gpos features mm chosenname macstyle fondname design_size fontstyle_id
  fontstyle_name design_range_bottom design_range_top strokewidth mark_classes creationtime modificationtime os2_version
  sfd_version math validation_state horiz_base vert_base extrema_bound notdef_loc`;
const GLYPH_KEYS = `name unicode boundingbox vwidth width lsidebearing class kerns vkerns dependents lookups ligatures
  comment anchors altuni tex_height tex_depth is_extended_shape italic_correction top_accent vert_variants horiz_variants
  mathkern`;
const FLOAT_KEYS = ["italicangle", "upos", "uwidth", "strokewidth"];
const FONT_TYPE = "fontloader.splinefont";

const metatables: Record<string, LuaTable | undefined> = {};

const files: LoaderFiles = {
  read(path) {
    const bytes = readBytes(path);
    if (bytes) recordInput(path);
    return bytes;
  },
  modificationTime: (path) => Math.floor((statOf(path)?.mtimeMs ?? 0) / 1000),
  glyphList: () =>
    ["texglyphlist.txt", "glyphlist.txt"]
      .map((name) => fromBuffer(readBytes(findFile(name, "map", false) ?? "") ?? new Uint8Array()))
      .join("\n"),
};

function loader(): Loader {
  return loadBundle<Loader>("fontloader");
}

function wordsOf(text: string): string[] {
  return text.split(/\s+/);
}

function toLua(data: Data, key?: string | number): LuaValue {
  if (typeof data === "function") return toLua(data(), key);
  if (typeof data === "number") return FLOAT_KEYS.includes(key as string) ? float(data) : data + 0;
  if (typeof data !== "object") return data;
  const table = new LuaTable();
  if (Array.isArray(data)) for (const [i, item] of data.entries()) table.setInteger(i + 1, toLua(item));
  else for (const [name, item] of data instanceof Map ? data : Object.entries(data)) table.set(name, toLua(item, name));
  return table;
}

/** Outlines are read when their boxes are asked for, so damage can show as late as this. */
function convert(data: Data): LuaValue {
  try {
    return toLua(data);
  } catch (error) {
    throw runtimeError(`fontloader: the font is damaged: ${loader().damageOf(error)}`);
  }
}

function wholeFont(font: LoadedFont): Fields {
  const subfonts = font.subfonts.length > 0 ? font.subfonts.map(wholeFont) : undefined;
  return { ...font.describe(), glyphs: new Map(font.glyphs.entries()), subfonts };
}

class GlyphObject extends Userdata {
  constructor(
    readonly glyph: Glyph,
    readonly em: number,
  ) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables.glyph;
  }

  /** Unlike the table, the object has a value for every numeric metric. */
  field(key: LuaValue): LuaValue {
    if (typeof key !== "string") throw runtimeError("fontloader.glyph.__index: can only be indexed by string\n");
    const value = convert(this.glyph[checkOption(key, 2, wordsOf(GLYPH_KEYS))]);
    if (key === "lsidebearing") return value ?? (convert(this.glyph.boundingbox) as LuaTable).getInteger(1);
    return value ?? (key === "vwidth" ? this.em : key === "is_extended_shape" ? 0 : undefined);
  }
}

class FontObject extends Userdata {
  /** The font's fields, until something is applied to it. */
  described: Fields | undefined;

  /** `font` is undefined once it is closed. */
  constructor(public font: LoadedFont | undefined) {
    super();
  }

  get metatable(): LuaTable | undefined {
    return metatables.font;
  }

  field(key: LuaValue): LuaValue {
    const { font } = this;
    if (!font) return undefined;
    if (typeof key !== "string") throw runtimeError("fontloader.__index: can only be indexed by string\n");
    checkOption(key, 2, wordsOf(FONT_KEYS));
    if (key === "glyphs") return new LuaTable(undefined, { __sf: this }).setMetatable(metatables.glyphs);
    if (key === "subfonts")
      return font.subfonts.length > 0
        ? new LuaTable(font.subfonts.map((subfont) => new FontObject(subfont)))
        : undefined;
    this.described ??= { uniqueid: 0, macstyle: -1, ...font.describe() };
    // Unlike the table, the object has whole numbers throughout.
    return FLOAT_KEYS.includes(key) ? Number(this.described[key]) | 0 : convert(this.described[key]);
  }
}

function checkFont(value: LuaValue): FontObject {
  return checkUserdata(value, 1, FontObject, FONT_TYPE);
}

function glyphAt(glyphs: LuaValue, key: LuaValue): LuaValue {
  const owner = glyphs instanceof LuaTable ? glyphs.getString("__sf") : undefined;
  const font = owner instanceof FontObject ? owner.font : undefined;
  if (!font) throw runtimeError("fontloader.__index: expected a (sub)font userdata object\n");
  const index = checkInteger(key, 2);
  if (index < 0 || index > font.glyphs.length) throw runtimeError("fontloader.glyphs.__index: index is invalid\n");
  const glyph = font.glyphs[index];
  return glyph && new GlyphObject(glyph, Number(font.fields.ascent) + Number(font.fields.descent));
}

/** Gives nil and a message where the file cannot be read, or is no font. */
function withFile(name: LuaValue, use: (bytes: Uint8Array, path: string) => LuaResult): LuaResult {
  const path = checkString(name, 1);
  const bytes = files.read(path);
  if (!bytes) return [undefined, `font loading failed for ${path} (read error)\n`];
  try {
    return use(bytes, path);
  } catch (error) {
    return [undefined, `font loading failed for ${path}\n${loader().damageOf(error)}`];
  }
}

function messages(list: string[]): LuaValue {
  return list.length > 0 ? new LuaTable([...list]) : undefined;
}

function applyFile(object: LuaValue, name: LuaValue, apply: (font: LoadedFont, path: string) => string[]): LuaValue {
  const checked = checkFont(object);
  if (!checked.font) throw runtimeError("fontloader: the font has been closed");
  checked.described = undefined;
  return messages(apply(checked.font, checkString(name, 2)));
}

function fill(library: LuaTable): void {
  metatables.font = registerMetatable(FONT_TYPE, { __index: (font, key) => checkFont(font).field(key) });
  metatables.glyphs = registerMetatable(`${FONT_TYPE}.glyphs`, { __index: glyphAt });
  metatables.glyph = registerMetatable(`${FONT_TYPE}.glyph`, {
    __index: (glyph, key) => checkUserdata(glyph, 1, GlyphObject, `${FONT_TYPE}.glyph`).field(key),
  });
  library.assign({
    info: (name) =>
      name === ""
        ? [undefined, "font loading failed: empty string given\n"]
        : withFile(name, (bytes, path) => toLua(loader().fontInfo(bytes, path))),
    open: (name, face) =>
      withFile(name, (bytes, path) => {
        const font = loader().openFont(bytes, path, typeof face === "string" ? face : undefined, files);
        return [new FontObject(font), messages(font.warnings)];
      }),
    close(object) {
      checkFont(object).font = undefined;
      return NONE;
    },
    to_table(object) {
      const { font } = checkFont(object);
      return font ? convert(wholeFont(font)) : false;
    },
    fields(object) {
      const keys = object instanceof FontObject ? FONT_KEYS : object instanceof GlyphObject ? GLYPH_KEYS : undefined;
      return keys && new LuaTable(wordsOf(keys));
    },
    apply_featurefile: (object, name) =>
      applyFile(object, name, (font, path) => loader().applyFeatureFile(font, path, files)),
    apply_afmfile: (object, name) =>
      applyFile(object, name, (font, path) => {
        loader().applyAfmFile(font, path, files);
        return [];
      }),
  });
}

export function openFontloaderLibrary(): void {
  registerLazyLibrary("fontloader", fill);
}
