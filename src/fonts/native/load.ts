/** OpenType and TrueType fonts that `\font` loads itself, without Lua. */
import { resolve } from "node:path";
import { type ByteString, fromText } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { round, UNITY } from "../../core/scaled.js";
import { statOf } from "../../files/index.js";
import { Embedding } from "../descriptor.js";
import { readFontFile } from "../font-files.js";
import { damageOf } from "../formats/binary.js";
import { isCollection, POSTSCRIPT_NAME, Sfnt } from "../formats/sfnt.js";
import { addGlyph, fontDescriptor, setFontParameter, storeFontData } from "../registry.js";
import * as store from "../store.js";
import { FontParameter } from "../store.js";
import { locateFace, standInFor } from "./locate.js";
import { type MathTable, readMathTable, storeMathConstants, storeMathGlyph } from "./math.js";
import { parseRequest } from "./request.js";
import { FIRST_UNENCODED, harfBuzzFont, type ShapingSetup } from "./shaping-data.js";
import { glyphTexts, type Lookup, readLookups } from "./substitutions.js";

const DESIGN_POINTS = 10;

const enum Metric {
  Width,
  Height,
  Depth,
  /** How far the outline reaches beyond the width. */
  Overhang,
  Count,
}

/** What all sizes of a face share. Lengths are font units. */
interface FaceData {
  readonly file: Sfnt;
  readonly isInCollection: boolean;
  readonly glyphOf: Map<number, number>;
  readonly metrics: Int32Array;
  readonly lookups: Lookup[];
  /** By glyph, in the form of a ToUnicode map. */
  readonly texts: (string | undefined)[];
  readonly math: MathTable | undefined;
}

const faces = new Map<string, FaceData>();

function hexadecimalUtf16(text: string | undefined): string | undefined {
  return text?.replace(/./gs, (unit) => unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0"));
}

function readFace(setup: ShapingSetup): FaceData {
  const bytes = readFontFile("Opentype", setup.path) ?? new Uint8Array(0);
  const file = new Sfnt(bytes, setup.face);
  const metrics = new Int32Array(Metric.Count * file.glyphCount);
  const font = harfBuzzFont(setup, () => bytes);
  for (let glyph = 0, at = 0; at < metrics.length; glyph++, at += Metric.Count) {
    const extents = font.glyphExtents(glyph);
    metrics[at + Metric.Width] = font.horizontalAdvance(glyph);
    if (!extents) continue;
    metrics[at + Metric.Height] = Math.max(0, extents[1]);
    metrics[at + Metric.Depth] = Math.max(0, -extents[1] - extents[3]);
    metrics[at + Metric.Overhang] = Math.max(0, extents[0] + extents[2] - metrics[at + Metric.Width]);
  }
  const glyphOf = new Map<number, number>();
  for (const code of font.face.codePoints()) {
    const glyph = font.nominalGlyph(code);
    if (glyph && Metric.Count * glyph < metrics.length) glyphOf.set(code, glyph);
  }
  const lookups = readLookups(file);
  const texts = glyphTexts(glyphOf, lookups).map(hexadecimalUtf16);
  return { file, isInCollection: isCollection(bytes), glyphOf, metrics, lookups, texts, math: readMathTable(file) };
}

/** Formulas are not shaped, so the forms for scripts go into the character map itself. */
function withScriptForms({ glyphOf, lookups }: FaceData, level: number): Map<number, number> {
  const substitutions = lookups.flatMap((lookup) => (lookup.features.has("ssty") ? lookup.substitutions : []));
  const forms = new Map(substitutions.map(({ from, to }) => [from[0], to[level - 1] ?? to[0]]));
  return new Map([...glyphOf].map(([code, glyph]) => [code, forms.get(glyph) ?? glyph]));
}

/** Returns the character for each glyph. */
function storeGlyphs(font: number, face: FaceData, setup: ShapingSetup, scale: (units: number) => number): number[] {
  const { metrics, texts, math } = face;
  const descriptor = fontDescriptor(font);
  const glyphOf = setup.features.ssty ? withScriptForms(face, setup.features.ssty) : face.glyphOf;
  const characters = Array.from({ length: face.file.glyphCount }, (_, glyph) => FIRST_UNENCODED + glyph);
  for (const [code, glyph] of glyphOf) if (code >= 0x20 && code < characters[glyph]) characters[glyph] = code;
  const forEachCharacter = (visit: (glyph: number, character: number) => void): void => {
    glyphOf.forEach(visit);
    for (const [glyph, character] of characters.entries()) if (character >= FIRST_UNENCODED) visit(glyph, character);
  };
  forEachCharacter((glyph, character) => {
    const slot = addGlyph(font, character);
    const at = Metric.Count * glyph;
    store.glyphIndex[slot] = glyph;
    store.glyphWidth[slot] = scale(metrics[at + Metric.Width]);
    store.glyphHeight[slot] = scale(metrics[at + Metric.Height]);
    store.glyphDepth[slot] = scale(metrics[at + Metric.Depth]);
    store.glyphItalic[slot] = scale(metrics[at + Metric.Overhang]);
    store.glyphTopAccent[slot] = store.glyphBottomAccent[slot] = store.NO_ACCENT;
    if (texts[glyph] !== undefined) descriptor.glyphUnicodes.set(character, texts[glyph]);
    descriptor.lastCharacter = Math.max(descriptor.lastCharacter, character);
  });
  descriptor.firstCharacter = glyphOf.keys().next().value ?? FIRST_UNENCODED;
  if (math) {
    const target = { font, scale, characterOf: (glyph: number): number => characters[glyph] };
    storeMathConstants(target, math);
    forEachCharacter((glyph, character) => storeMathGlyph(target, character, math.glyphs[glyph] ?? {}));
  }
  return characters;
}

function storeParameters(font: number, file: Sfnt): void {
  const size = store.fontSize[font];
  const degrees = (file.optional("post", 4)?.int32() ?? 0) / UNITY;
  const isMonospaced = Boolean(file.optional("post", 12)?.uint32());
  const space = store.characterWidth(font, 0x20) || round(size / 3);
  setFontParameter(font, FontParameter.Slant, round(Math.tan((-degrees * Math.PI) / 180) * UNITY));
  setFontParameter(font, FontParameter.Space, space);
  setFontParameter(font, FontParameter.SpaceStretch, isMonospaced ? 0 : round(space / 2));
  setFontParameter(font, FontParameter.SpaceShrink, isMonospaced ? 0 : round(space / 3));
  setFontParameter(font, FontParameter.XHeight, store.characterHeight(font, 0x78) || round(0.4 * size));
  setFontParameter(font, FontParameter.Quad, size);
  setFontParameter(font, FontParameter.ExtraSpace, isMonospaced ? space : round(space / 3));
}

function storeFont(font: number, face: FaceData, setup: ShapingSetup): void {
  const { file } = face;
  const postScriptName = fromText(file.name(POSTSCRIPT_NAME) ?? "Unnamed");
  Object.assign(fontDescriptor(font), {
    fileName: setup.path,
    fullName: postScriptName,
    postScriptName,
    embedding: Embedding.Subset,
    subfont: face.isInCollection ? setup.face + 1 : 0,
    toUnicode: 1,
    oldMath: face.math === undefined,
  });
  store.fontType[font] = store.FontType.Real;
  store.fontFormat[font] = file.postScriptOutlines ? store.FontFormat.OpenType : store.FontFormat.TrueType;
  store.fontEncodingBytes[font] = 2;
  store.fontUnitsPerEm[font] = file.unitsPerEm;
  const factor = store.fontSize[font] / file.unitsPerEm;
  const characters = storeGlyphs(font, face, setup, (units) => round(units * factor));
  storeParameters(font, file);
  const text = Buffer.from(JSON.stringify(setup), "latin1");
  store.fontShaping[font] = storeFontData([storeFontData(characters), text.length, ...text]);
  store.hasNativeFonts[0] = 1;
}

/** Fills `font`, and returns whether `name` means an OpenType or TrueType font. `size` may be a negated scale. */
export function loadNativeFont(font: number, name: ByteString, size: number): boolean {
  const standIn = standInFor(name);
  const request = parseRequest(standIn?.name ?? name);
  const location = request && locateFace(request);
  if (!request || !location) return false;
  // Workers and formats need the file whatever their working folder is.
  const path = resolve(fromText(process.cwd()), location.path);
  const stats = statOf(path);
  const setup = { ...request.options, path, face: location.face, stamp: `${stats?.size} ${stats?.mtimeMs}` };
  const key = `${setup.face} ${setup.stamp} ${path}`;
  const designSize = (standIn?.points ?? DESIGN_POINTS) * UNITY;
  Object.assign(fontDescriptor(font), { name, designSize });
  store.fontSize[font] = size > 0 ? size : round((designSize * -size) / 1000);
  try {
    const face = faces.get(key) ?? readFace(setup);
    faces.set(key, face);
    storeFont(font, face, setup);
  } catch (error) {
    warn("font", `cannot use '${location.path}': ${damageOf(error)}`);
    return false;
  }
  if (standIn) warn("font", `'${name}' is not installed, so '${request.name}' stands in for it`);
  for (const option of request.unknownOptions) warn("font", `unknown option '${option}' of '${request.name}' ignored`);
  return true;
}
