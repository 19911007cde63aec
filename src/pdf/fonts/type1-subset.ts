/** Embeds a Type 1 font program, whole or cut down to some glyphs. */
import { fromBuffer, toBuffer } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { NOTDEF } from "../../fonts/formats/glyph-names.js";
import { CHARSTRING_KEY, EEXEC_KEY, encrypt, type Type1Entry, type Type1Font } from "../../fonts/formats/type1.js";
import { Type1Interpreter } from "../../fonts/formats/type1-charstring.js";
import type { PdfDescriptor } from "./descriptor.js";

const RETURN = 11;
/** Subroutines 0 to 3 serve flex and hint replacement, and an interpreter may call them by itself. */
const RESERVED_SUBROUTINES = 4;
/** A subset must not pass for the whole font in a printer's cache. */
const UNIQUE_ID = /^\/UniqueID\s+\d+\s+def[ \t]*[\r\n]/gm;

function entryText(font: Type1Font, { start, end }: Type1Entry): string {
  return font.privateText.slice(start, end);
}

/** Unused subroutines below the last used one become a bare `return`, since some readers dislike gaps. */
function subroutineSection(font: Type1Font, used: ReadonlyMap<number, unknown>): string {
  const { entries, start, entriesStart } = font.subroutines;
  const [model] = entries.values();
  if (!model) return font.privateText.slice(start, entriesStart);
  const count = Math.max(RESERVED_SUBROUTINES - 1, ...used.keys()) + 1;
  const code = Uint8Array.from([...new Uint8Array(Math.max(0, font.padding)), RETURN]);
  const token = /\S+ $/.exec(font.privateText.slice(model.start, model.dataStart))?.[0];
  const data = fromBuffer(font.padding < 0 ? code : encrypt(code, CHARSTRING_KEY));
  const stub = `${code.length} ${token}${data}${font.privateText.slice(model.dataEnd, model.end)}`;
  let section = `/Subrs ${count} array`;
  for (let i = 0; i < count; i++) {
    const entry = i < RESERVED_SUBROUTINES || used.has(i) ? entries.get(i) : undefined;
    section += entry ? entryText(font, entry) : `\ndup ${i} ${stub}`;
  }
  return section;
}

/** Where glyphs go by their place in the font, an unused one keeps that place, with the outline of `.notdef`. */
function placeholder(font: Type1Font, name: string): string {
  const empty = font.glyphs.entries.get(NOTDEF);
  return empty ? entryText(font, empty).replace(NOTDEF, () => name) : "";
}

function subsetPrivateText(font: Type1Font, names: readonly string[], keepsPlaces: boolean): string {
  const { privateText, subroutines, glyphs } = font;
  const interpreter = new Type1Interpreter(font);
  for (const name of [NOTDEF, ...names]) {
    if (glyphs.entries.has(name)) interpreter.run(name);
    else warn("type 1", `glyph '${name}' undefined`);
  }
  const kept = [...glyphs.entries].flatMap(([name, entry]) =>
    interpreter.usedGlyphs.has(name) ? [entryText(font, entry)] : keepsPlaces ? [placeholder(font, name)] : [],
  );
  return [
    privateText.slice(0, subroutines.start).replace(UNIQUE_ID, ""),
    subroutineSection(font, interpreter.usedSubroutines),
    privateText.slice(subroutines.end, glyphs.start),
    privateText.slice(glyphs.start, glyphs.entriesStart).replace(/\d+/, String(kept.length)),
    ...kept,
    privateText.slice(glyphs.end),
  ].join("");
}

function subsetClearText(font: Type1Font, name: string, glyphs: readonly string[]): string {
  const { encodingSource, encoding } = font;
  const wanted = new Set(glyphs);
  const slots = encoding.map((glyph, code) => (wanted.has(glyph) ? `dup ${code} /${glyph} put\n` : "")).join("");
  const array = `/Encoding 256 array\n0 1 255 {1 index exch /.notdef put} for\n${slots || "dup 0 /.notdef put\n"}readonly def`;
  const keepsEncoding = encodingSource === "" || /^\S+\s+StandardEncoding\s+def/.test(encodingSource);
  return font.clearText
    .replace(encodingSource, () => (keepsEncoding ? encodingSource : array))
    .replace(/(\/FontName\s*\/)[^\s/]+/, (_, key: string) => key + name)
    .replace(UNIQUE_ID, "");
}

export function takeType1Metrics(descriptor: PdfDescriptor, font: Type1Font): void {
  const { metrics } = descriptor;
  const box = font.numbers("FontBBox");
  if (box?.length === 4) descriptor.box = box.map((value) => Math.trunc(value) || 0);
  metrics.ItalicAngle = Math.trunc(font.numbers("ItalicAngle")?.[0] ?? 0) || 0;
  metrics.StemV = Math.trunc(font.numbers("StdVW")?.[0] ?? metrics.StemV) || 0;
}

/** `glyphs` are the sorted names of a subset. Without them the font goes in whole. */
export function embedType1(
  descriptor: PdfDescriptor,
  font: Type1Font,
  glyphs: readonly string[] | undefined,
  keepsPlaces = false,
): void {
  descriptor.name = font.name ?? descriptor.name;
  takeType1Metrics(descriptor, font);
  if (glyphs) descriptor.nameSubset(descriptor.name, glyphs);
  const clear = toBuffer(glyphs ? subsetClearText(font, descriptor.name, glyphs) : font.clearText);
  const secret = glyphs && !font.isComposite ? subsetPrivateText(font, glyphs, keepsPlaces) : font.privateText;
  const cipher = encrypt(new Uint8Array(toBuffer(`\0\0\0\0${secret}`)), EEXEC_KEY);
  const lengths = `/Length1 ${clear.length} /Length2 ${cipher.length} /Length3 0`;
  descriptor.addStream("FontFile", lengths, Buffer.concat([clear, cipher]));
}

/** For two-byte codes, which count the font's glyphs in the order of its file. */
export function embedIndexedType1(
  descriptor: PdfDescriptor,
  font: Type1Font,
  glyphs: readonly number[] | undefined,
): void {
  const order = [...font.glyphs.entries.keys()];
  embedType1(descriptor, font, glyphs?.flatMap((glyph) => order[glyph] ?? []).sort(), true);
}
