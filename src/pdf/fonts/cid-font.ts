/** Fonts with two-byte codes, which are glyph indexes: a Type 0 font over a CID font. */
import { toBuffer } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { Embedding } from "../../fonts/descriptor.js";
import { CffFont } from "../../fonts/formats/cff.js";
import { findFace, isCollection, Sfnt } from "../../fonts/formats/sfnt.js";
import { Type1Font } from "../../fonts/formats/type1.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { FontFormat, fontFormat, glyphIndex, glyphSlot, glyphUsed, Orientation } from "../../fonts/store.js";
import { fixedPoint, literalString, pdfName, reference } from "../syntax.js";
import { subsetCff, subsetType1AsCff } from "./cff-subset.js";
import { pdfFontObject, pdfGlyphWidth } from "./columns.js";
import { type FontJob, PdfDescriptor, type PdfFont, SYMBOLIC, withFontFile } from "./descriptor.js";
import { textOfCodePoint, writeToUnicode } from "./to-unicode.js";
import { sfntBytes, subsetTrueType, viewerTables } from "./truetype-subset.js";
import { embedIndexedType1, takeType1Metrics } from "./type1-subset.js";

const COMPACT_CID_FONT = "/Subtype /CIDFontType0C";
const EMPTY_CHARSTRING = Uint8Array.of(14);

/** The widths and texts of the glyphs in use, by index. The first character of the oldest font to use a glyph decides. */
function collectGlyphs({ owner, members, characters }: PdfFont): [Map<number, number>, Map<number, string>] {
  const widths = new Map<number, number>();
  const texts = new Map<number, string>();
  for (const member of members.toSorted((left, right) => left - right)) {
    const sources = [fontDescriptor(member), fontDescriptor(owner)].filter(({ toUnicode }) => toUnicode !== 0);
    for (const character of characters) {
      const slot = glyphSlot(member, character);
      if (glyphUsed[slot] === 0) continue;
      const glyph = glyphIndex[slot];
      if (!widths.has(glyph)) widths.set(glyph, pdfGlyphWidth(owner, character));
      const given = sources.map(({ glyphUnicodes }) => glyphUnicodes.get(character)).find((text) => text !== undefined);
      const text = sources.length === 0 ? textOfCodePoint(character) : given;
      if (text !== undefined && !texts.has(glyph)) texts.set(glyph, text);
    }
  }
  return [widths, texts];
}

function widthArray(glyphs: readonly number[], widths: Map<number, number>): string {
  const items = glyphs.map((glyph, i) => {
    const opening = glyphs[i - 1] === glyph - 1 ? "" : `${glyph} [ `;
    return `${opening}${fixedPoint(widths.get(glyph) as number, 1)}${glyphs[i + 1] === glyph + 1 ? "" : " ]"}`;
  });
  return `[ ${items.join(" ")} ]`;
}

/** Lua can supply outlines, as it does for instances of variable fonts. Kind 1 is a charstring, 2 a `glyf` entry. */
function streamProvider(font: number, kind: 1 | 2): ((glyph: number) => Uint8Array) | undefined {
  const provide = hooks.glyphStreamProvider;
  if (!provide || Math.min(2, fontDescriptor(font).streamProvider) !== kind) return undefined;
  return (glyph) => {
    const stream = provide(font, glyph, kind) ?? "";
    return stream === "" && kind === 1 ? EMPTY_CHARSTRING : toBuffer(stream);
  };
}

/** Returns whether the outlines are TrueType's. The file decides, whatever the font's `format` says. */
function embedSfnt(descriptor: PdfDescriptor, font: number, bytes: Uint8Array, subset: number[] | undefined): boolean {
  const { subfont } = fontDescriptor(font);
  const face = !isCollection(bytes) ? 0 : subfont > 0 ? subfont - 1 : Math.max(0, findFace(bytes, descriptor.baseName));
  const file = new Sfnt(bytes, face);
  const compact = file.postScriptOutlines;
  descriptor.takeMetrics(file);
  if (compact) {
    const program = subset
      ? subsetCff(new CffFont(compact), descriptor.name, subset, streamProvider(font, 1))
      : compact;
    descriptor.addStream("FontFile3", COMPACT_CID_FONT, program);
  } else {
    const program = sfntBytes(subset ? subsetTrueType(file, subset, streamProvider(font, 2)) : viewerTables(file));
    descriptor.addStream("FontFile2", `/Length1 ${program.length}`, program);
  }
  return !compact;
}

function embed(job: FontJob, descriptor: PdfDescriptor, font: number, used: number[]): boolean {
  const { embedding, fileName } = fontDescriptor(font);
  const format: FontFormat = fontFormat[font];
  let isTrueType = format === FontFormat.TrueType;
  if (embedding === Embedding.None || fileName === null) return isTrueType;
  const isSubset = embedding !== Embedding.Full;
  const glyphs = used[0] === 0 ? used : [0, ...used];
  const staysType1 = format === FontFormat.Type1 && job.settings.keepsWideType1;
  if (isSubset && !staysType1) descriptor.nameSubset(descriptor.baseName, glyphs);
  const kind = format === FontFormat.Type1 ? "Type1" : "Opentype";
  const area = format === FontFormat.Type1 ? "cff" : isTrueType ? "type 2" : "type 0";
  const request = { kind, name: fileName, isSubset, area, missing: "cannot find file" } as const;
  let isReadAgain = false;
  withFontFile(request, (bytes) => {
    if (format !== FontFormat.Type1) {
      isTrueType = embedSfnt(descriptor, font, bytes, isSubset ? glyphs : undefined);
      isReadAgain = !isTrueType && isCollection(bytes);
      return;
    }
    const file = new Type1Font(bytes);
    if (staysType1) {
      embedIndexedType1(descriptor, file, isSubset ? glyphs : undefined);
      return;
    }
    takeType1Metrics(descriptor, file);
    descriptor.addStream("FontFile3", COMPACT_CID_FONT, subsetType1AsCff(file, descriptor.name, glyphs));
  });
  // LuaTeX first takes every collection for TrueType, which the log and the callbacks show.
  if (isReadAgain) withFontFile(request, () => {});
  if (isSubset && !job.settings.omitCidSet && job.writer.majorVersion === 1) {
    const bits = new Uint8Array((glyphs[glyphs.length - 1] >> 3) + 1);
    for (const glyph of glyphs) bits[glyph >> 3] |= 0x80 >> (glyph & 7);
    descriptor.addStream("CIDSet", "", bits);
  }
  return isTrueType;
}

export function writeCidFont(job: FontJob, font: PdfFont): void {
  const { writer } = job;
  const { owner } = font;
  const { name, postScriptName, fullName, cidInfo, identity } = fontDescriptor(owner);
  if (![FontFormat.Type1, FontFormat.TrueType, FontFormat.OpenType].includes(fontFormat[owner])) {
    const format = fontFormat[owner] === FontFormat.Type3 ? "type3" : "unknown";
    fatalError("font", `file format '${format}' for '${name}' is incompatible with wide characters`);
  }
  const [widths, texts] = collectGlyphs(font);
  const glyphs = [...widths.keys()].sort((left, right) => left - right);
  const descriptor = new PdfDescriptor(job, owner, postScriptName ?? fullName ?? name);
  const widthObject = writer.addObject(widthArray(glyphs, widths));
  descriptor.requestObject();
  const isTrueType = embed(job, descriptor, owner, glyphs);
  descriptor.write(SYMBOLIC);
  const toUnicode = writeToUnicode(writer, descriptor.name, texts, 2);
  const { registry, ordering, supplement } = cidInfo ?? { registry: "Adobe", ordering: "Identity", supplement: 0 };
  const baseFont = `/BaseFont ${pdfName(descriptor.name)}`;
  const descendant = writer.addObject(
    `<< /Type /Font /Subtype ${isTrueType ? "/CIDFontType2 /CIDToGIDMap /Identity" : "/CIDFontType0"} ${baseFont} ` +
      `/FontDescriptor ${reference(descriptor.object)} /W ${reference(widthObject)} /CIDSystemInfo ` +
      `<< /Registry ${literalString(registry)} /Ordering ${literalString(ordering)} /Supplement ${supplement} >> >>`,
  );
  writer.writeObject(
    pdfFontObject[owner],
    `<< /Type /Font /Subtype /Type0 /Encoding /Identity-${identity === Orientation.Vertical ? "V" : "H"} ${baseFont} ` +
      `/DescendantFonts [ ${reference(descendant)} ] /ToUnicode ${reference(toUnicode)} >>`,
  );
}
