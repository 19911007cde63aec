/** Loads Type 1 fonts, their AFM files, and bare CFF fonts. */
import { fromBuffer } from "../../core/bytes.js";
import { type CffFont, CffKey } from "../formats/cff.js";
import { NOTDEF, standardEncoding } from "../formats/glyph-names.js";
import type { Type1Font } from "../formats/type1.js";
import { Type1Interpreter } from "../formats/type1-charstring.js";
import { BoundsPen } from "./bounds.js";
import { describeMap } from "./encoding-map.js";
import { cffGlyphs, describeCff, splitIntoSubfonts } from "./load-cff.js";
import { LoadedFont } from "./loaded-font.js";
import { type Fields, type Glyph, type LoaderFiles, NO_UNICODE, prepend } from "./model.js";
import { subtableFor } from "./opentype-layout.js";
import { emptyPfmInfo } from "./pfm-info.js";
import type { UnicodeNames } from "./unicode-names.js";

const REPLACEMENT_CHARACTER = 0xfffd;
const PRIVATE_ENTRY =
  /\/(Blue\w+|OtherBlues|Family\w*Blues|Std[HV]W|StemSnap[HV]|ForceBold\w*|LanguageGroup|ExpansionFactor|RndStemUp)\s*(\[[^\]]*\]|\S+)/g;

function unescaped(text: string | undefined): string | undefined {
  const decoded = text?.replace(/\\([0-7]{1,3}|.)/gs, (_, code: string) =>
    /\d/.test(code) ? String.fromCharCode(Number.parseInt(code, 8)) : code === "n" ? "\n" : code,
  );
  return decoded && fromBuffer(Buffer.from(decoded, "utf8"));
}

function verticalExtent(em: number, box?: number[], stated = 0): Fields {
  const ascent = stated || (box && box[3] - box[1] === em ? box[3] : Math.trunc(0.8 * em));
  return { ascent, descent: em - ascent };
}

function describeType1(font: Type1Font): Fields {
  const text = (key: string): string | undefined => unescaped(font.string(key));
  const number = (key: string): number => font.numbers(key)?.[0] ?? 0;
  const fontname = font.name ?? "Untitled";
  const extended = font.numbers("XUID");
  const privateHead = font.privateText.slice(0, font.subroutines.start || font.glyphs.start);
  return {
    fontname,
    fullname: text("FullName") ?? fontname,
    familyname: text("FamilyName") ?? fontname,
    weight: text("Weight") ?? "",
    copyright: text("Copyright") ?? text("Notice"),
    version: text("version"),
    italicangle: number("ItalicAngle"),
    upos: number("UnderlinePosition"),
    uwidth: number("UnderlineThickness"),
    strokedfont: number("PaintType") === 2 ? 1 : 0,
    strokewidth: number("StrokeWidth"),
    uniqueid: number("UniqueID") || undefined,
    pfminfo: { ...emptyPfmInfo(), fstype: font.numbers("FSType")?.[0] ?? -1 },
    xuid: extended && `[${extended.join(" ")}]`,
    private: new Map(Array.from(privateHead.matchAll(PRIVATE_ENTRY), ([, key, value]) => [key, value])),
    ...verticalExtent(Math.round(1 / (number("FontMatrix") || 0.001)), font.numbers("FontBBox"), number("ascent")),
  };
}

function describeEncoding(encoding: readonly string[], glyphs: Glyph[], names: UnicodeNames): Fields {
  const indexes = new Map(glyphs.map(({ name }, index) => [name, index]));
  const codes = new Map(encoding.map((name, code) => [code, indexes.get(name) ?? indexes.get(NOTDEF) ?? -1]));
  for (const [code, index] of codes) if (index < 0) codes.delete(code);
  if (encoding !== standardEncoding()) return describeMap("Custom", codes, glyphs.length);
  const unicode = new Map(
    encoding.map((name, code) => [code, name === NOTDEF ? REPLACEMENT_CHARACTER : names.codeOf(name)]),
  );
  return describeMap("AdobeStandard", codes, glyphs.length, { psnames: new Map(encoding.entries()), unicode });
}

export function loadType1(font: Type1Font, names: UnicodeNames): LoadedFont {
  const loaded = new LoadedFont();
  const glyphs = new Map<string, Glyph>();
  const composites: [string, string[]][] = [];
  for (const name of font.glyphs.entries.keys()) {
    const pen = new BoundsPen(true);
    const interpreter = new Type1Interpreter(font);
    const width = Math.trunc(interpreter.run(name, pen));
    const bearing = Math.trunc(interpreter.sideBearing);
    const lsidebearing = bearing === 0 || bearing === pen.box[0] ? undefined : bearing;
    glyphs.set(name, { name, unicode: names.codeOf(name), width, boundingbox: pen.box, lsidebearing });
    composites.push([name, [...interpreter.usedGlyphs].slice(1)]);
  }
  for (const [name, parts] of composites)
    for (const part of parts) prepend(glyphs.get(part) as Glyph, "dependents", name);
  loaded.glyphs = [...glyphs.values()];
  Object.assign(loaded.fields, describeType1(font), {
    map: describeEncoding(font.encoding, [...glyphs.values()], names),
  });
  return loaded;
}

export function loadBareCff(font: CffFont, names: UnicodeNames): LoadedFont {
  const loaded = new LoadedFont();
  const glyphs = cffGlyphs(font);
  const em = Math.round(1 / (font.top.get(CffKey.Matrix)?.[0] || 0.001));
  for (const glyph of glyphs) glyph.unicode = font.isCidKeyed ? NO_UNICODE : names.codeOf(glyph.name);

  const defaults = { fullname: font.name, familyname: font.name, weight: "", units_per_em: em };
  Object.assign(loaded.fields, defaults, describeCff(font), verticalExtent(em));
  loaded.glyphs = glyphs;
  if (font.isCidKeyed) splitIntoSubfonts(loaded, font);
  else loaded.fields.map = describeEncoding(font.encoding(), glyphs, names);
  return loaded;
}

/** Adds the kerns and ligatures of the AFM file that has the same name as `path`, if there is one. */
export function applyAfmFile(loaded: LoadedFont, path: string, files: LoaderFiles): void {
  const stem = path.replace(/\.[^./]*$/, "");
  const bytes = files.read(`${stem}.afm`) ?? files.read(`${stem}.AFM`);
  if (!bytes) return;
  const { layout, fields } = loaded;
  const glyphs = loaded.glyphsByName();
  const scale = (Number(fields.ascent) + Number(fields.descent)) / 1000;
  for (const line of fromBuffer(bytes).split(/[\r\n]/)) {
    const [keyword, leftName, rightName, amount] = line.split(/\s+/);
    const left = glyphs.get(keyword === "C" ? (/;\s*N\s+([^\s;]+)/.exec(line)?.[1] ?? "") : leftName);
    const right = glyphs.get(rightName);
    if (left && right && (keyword === "KPX" || keyword === "KPY")) {
      const subtable = subtableFor(layout, keyword === "KPX" ? "kern" : "vkrn", left.unicode, right.unicode);
      const offset = Math.round(Number.parseInt(amount, 10) * scale);
      if (offset) layout.addKern(left, right, subtable, offset, keyword === "KPY");
    }
    for (const [, second, result] of keyword === "C" ? line.matchAll(/;\s*L\s+(\S+)\s+([^\s;]+)/g) : []) {
      const ligature = glyphs.get(result);
      if (left && ligature)
        layout.addLigature(ligature, subtableFor(layout, "liga", left.unicode), `${left.name} ${second}`);
    }
  }
}
