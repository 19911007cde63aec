/** Outline fonts with one-byte codes, as the font map describes them. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { Embedding } from "../../fonts/descriptor.js";
import { NOTDEF } from "../../fonts/formats/glyph-names.js";
import { readCharacterMap, Sfnt } from "../../fonts/formats/sfnt.js";
import { Type1Font } from "../../fonts/formats/type1.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { FontFormat } from "../../fonts/store.js";
import { fixedPoint, pdfName, reference } from "../syntax.js";
import { pdfFontObject, pdfGlyphWidth } from "./columns.js";
import { type FontJob, PdfDescriptor, type PdfFont, SYMBOLIC, withFontFile } from "./descriptor.js";
import { encodingDictionary, readEncodingFile, widthArray } from "./encoding.js";
import type { MapEntry } from "./map-line.js";
import { hasGlyphMeanings, textOfGlyphName, writeToUnicode } from "./to-unicode.js";
import { byteCharacterMap, sfntBytes, subsetTrueType } from "./truetype-subset.js";
import { embedType1 } from "./type1-subset.js";

/** An encoding file. All fonts that name it share one dictionary. */
interface Encoding {
  names: string[];
  codes: Set<number>;
  object: number;
}

interface SimpleFont {
  font: PdfFont;
  entry: MapEntry;
  codes: number[];
  encoding: Encoding | undefined;
  program: Program;
}

/** A font file as it goes into the PDF. Type 1 fonts with the same file share one. */
interface Program {
  descriptor: PdfDescriptor;
  users: SimpleFont[];
  ownEncoding?: readonly string[];
}

const STANDARD_FONT =
  /^((Courier|Helvetica)(-Bold|-Oblique|-BoldOblique)?|Times-(Roman|Bold|Italic|BoldItalic)|Symbol|ZapfDingbats)$/;

/** The descriptor flags of a font that the viewer supplies: fixed pitch, serif, non-symbolic, italic, bold. */
function guessFlags(name: string): number {
  if (!STANDARD_FONT.test(name)) return 0x22;
  if (!/^[CHT]/.test(name)) return SYMBOLIC;
  const family = name[0] === "C" ? 3 : name[0] === "T" ? 2 : 0;
  return family | 0x20 | (/Italic|Oblique/.test(name) ? 0x40 : 0) | (/Bold/.test(name) ? 0x40000 : 0);
}

/** A name in an encoding can be `indexN`, `uniXXXX` or a name in the font's `post` table. */
function trueTypeGlyphs(file: Sfnt, names: readonly string[], codes: readonly number[]): number[] {
  const unicode = file
    .characterMaps()
    .findLast(({ platform, encoding }) => platform === 0 || (platform === 3 && encoding === 1));
  const byUnicode = unicode && readCharacterMap(unicode);
  const glyphNames = file.glyphNames();
  return names.map((name, code) => {
    if (!codes.includes(code) || name === NOTDEF) return 0;
    const [, index, hex] = /^(?:index(\d+)|uni([0-9A-Fa-f]+))/.exec(name) ?? [];
    const glyph = index
      ? Number(index)
      : hex
        ? (byUnicode?.get(Number.parseInt(hex, 16)) ?? -1)
        : glyphNames.indexOf(name);
    if (glyph >= 0 && glyph < file.glyphCount) return glyph;
    if (index) warn("ttf font", `'${name}' out of valid range [0..${file.glyphCount})`);
    else warn("ttf font", hex ? `unicode ${name} is not mapped to any glyph` : `glyph '${name}' not found`);
    return 0;
  });
}

function embedSfnt({ entry, codes, encoding, program: { descriptor } }: SimpleFont, name: ByteString): void {
  const isTrueType = entry.format === FontFormat.TrueType;
  const isSubset = isTrueType && entry.embedding === Embedding.Subset;
  if (isSubset && !encoding) fatalError("ttf font", "subset must be a reencoded font");
  const [kind, area] = isTrueType ? (["Truetype", "ttf font"] as const) : (["Opentype", "otf font"] as const);
  withFontFile({ kind, name, isSubset, area, missing: "cannot find font file for reading" }, (bytes) => {
    const file = new Sfnt(bytes);
    descriptor.takeMetrics(file);
    if (!isTrueType) {
      descriptor.addStream("FontFile3", "/Subtype /Type1C", file.table("CFF ").bytes);
      return;
    }
    const glyphs = isSubset && encoding ? trueTypeGlyphs(file, encoding.names, codes) : undefined;
    if (glyphs) descriptor.nameSubset(descriptor.baseName, glyphs);
    const program = sfntBytes(
      glyphs ? subsetTrueType(file, glyphs).set("cmap", byteCharacterMap(glyphs)) : file.tables,
    );
    descriptor.addStream("FontFile2", `/Length1 ${program.length}`, program);
  });
}

export class SimpleFontWriter {
  private readonly encodings = new Map<ByteString, Encoding>();
  private readonly type1Programs = new Map<ByteString, Program>();
  private readonly fonts: SimpleFont[] = [];

  constructor(private readonly job: FontJob) {}

  add(font: PdfFont, entry: MapEntry): void {
    const codes = font.characters.filter((character) => character < 256);
    if (codes.length === 0) return;
    const encoding = entry.encodingFile === undefined ? undefined : this.encoding(entry.encodingFile);
    if (encoding && entry.format !== FontFormat.TrueType) {
      encoding.object ||= this.job.writer.reserve();
      for (const code of codes) encoding.codes.add(code);
    }
    const sharedFile = entry.format === FontFormat.Type1 ? entry.fontFile : undefined;
    const name = entry.postScriptName ?? fontDescriptor(font.owner).fullName ?? entry.tfmName;
    const program = this.type1Programs.get(sharedFile ?? "") ?? {
      descriptor: new PdfDescriptor(this.job, font.owner, name),
      users: [],
    };
    const simple = { font, entry, codes, encoding, program };
    program.users.push(simple);
    this.fonts.push(simple);
    if (sharedFile !== undefined) this.type1Programs.set(sharedFile, program);
    else if (entry.fontFile === undefined) this.describeViewerFont(simple);
    else {
      embedSfnt(simple, entry.fontFile);
      program.descriptor.write(entry.flags ?? SYMBOLIC);
    }
  }

  /** Type 1 files go in last, once all of their users are known, in the order of their names. */
  finish(): void {
    for (const name of [...this.type1Programs.keys()].sort())
      this.embedType1(name, this.type1Programs.get(name) as Program);
    for (const { names, codes, object } of this.encodings.values()) {
      const sorted = [...codes].sort((left, right) => left - right);
      if (object !== 0)
        this.job.writer.writeObject(
          object,
          encodingDictionary(sorted, (code) => names[code]),
        );
    }
    for (const simple of this.fonts) this.writeDictionary(simple);
  }

  private encoding(file: ByteString): Encoding {
    const encoding = this.encodings.get(file) ?? { names: readEncodingFile(file), codes: new Set(), object: 0 };
    this.encodings.set(file, encoding);
    return encoding;
  }

  private describeViewerFont({ entry, program: { descriptor } }: SimpleFont): void {
    const { name } = descriptor;
    const flags = entry.flags ?? guessFlags(name);
    if (entry.flags === undefined) {
      warn(
        "map file",
        `No flags specified for non-embedded font '${name}' (${entry.tfmName}), I'm using ${flags}, fix your map entry`,
      );
    }
    descriptor.write(flags);
    if (!STANDARD_FONT.test(name)) {
      warn("map file", `font '${name}' is not a standard font; I suppose it is available to your PDF viewer then`);
    }
  }

  private embedType1(name: ByteString, program: Program): void {
    const { descriptor, users } = program;
    const { embedding, flags } = users[0].entry;
    const isSubset = embedding === Embedding.Subset;
    descriptor.requestObject();
    withFontFile(
      { kind: "Type1", name, isSubset, area: "type 1", missing: "cannot open file for reading" },
      (bytes) => {
        const file = new Type1Font(bytes);
        const ownEncoding = file.encoding;
        program.ownEncoding = ownEncoding;
        const names = users.flatMap(({ codes, encoding }) =>
          codes.map((code) => (encoding?.names ?? ownEncoding)[code]),
        );
        const glyphs = [...new Set(names)].filter((glyph) => glyph !== NOTDEF).sort();
        embedType1(descriptor, file, isSubset ? glyphs : undefined);
        if (isSubset && !this.job.settings.omitCharSet && this.job.writer.majorVersion === 1) {
          descriptor.entries += ` /CharSet (${glyphs.map(pdfName).join("")})`;
        }
      },
    );
    descriptor.write(flags ?? SYMBOLIC);
  }

  private writeDictionary({ font, entry, codes, encoding, program }: SimpleFont): void {
    const { writer, settings } = this.job;
    const isTrueType = entry.format === FontFormat.TrueType;
    const widths = writer.addObject(widthArray(codes, (code) => fixedPoint(pdfGlyphWidth(font.owner, code), 1)));
    const entries = [
      `/Type /Font /Subtype ${isTrueType ? "/TrueType" : "/Type1"} /BaseFont ${pdfName(program.descriptor.name)}`,
      `/FontDescriptor ${reference(program.descriptor.object)}`,
      `/FirstChar ${codes[0]} /LastChar ${codes[codes.length - 1]} /Widths ${reference(widths)}`,
    ];
    if (encoding && !isTrueType) entries.push(`/Encoding ${reference(encoding.object)}`);
    const names = encoding?.names ?? program.ownEncoding;
    if (names && Number(settings.genToUnicode) > 0 && hasGlyphMeanings()) {
      const texts = new Map(codes.map((code) => [code, textOfGlyphName(names[code])]));
      entries.push(`/ToUnicode ${reference(writeToUnicode(writer, entry.tfmName, texts, 1))}`);
    }
    if (font.attributes !== "") entries.push(font.attributes);
    writer.writeObject(pdfFontObject[font.owner], `<< ${entries.join(" ")} >>`);
  }
}
