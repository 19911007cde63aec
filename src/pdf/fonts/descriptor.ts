/** What the writers of all kinds of fonts share: their job, the font descriptor and the embedding of a font file. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { reportFileEnd, reportFileStart } from "../../core/file-reports.js";
import { FileCategory, hooks } from "../../core/hooks.js";
import { round } from "../../core/scaled.js";
import { type FontFileKind, findFontFile, readFontFile } from "../../fonts/font-files.js";
import { damageOf } from "../../fonts/formats/binary.js";
import type { Sfnt } from "../../fonts/formats/sfnt.js";
import * as store from "../../fonts/store.js";
import { pdfName, reference } from "../syntax.js";
import type { PdfWriter } from "../writer.js";

/** The `\pdfvariable`s that matter to fonts. */
export interface FontSettings {
  genToUnicode: number | boolean;
  omitCidSet: number | boolean;
  omitCharSet: number | boolean;
  /** `pdf.settypeonewidemode`: a Type 1 font with two-byte codes is not converted to CFF. */
  keepsWideType1?: boolean;
  pkResolution: number;
  pkMode: ByteString;
  pkFixedDpi: number | boolean;
  decimalDigits: number;
}

export interface FontJob {
  writer: PdfWriter;
  settings: FontSettings;
  subsetTags: Set<string>;
}

/** One font of the PDF, and the TeX fonts that share it. */
export interface PdfFont {
  owner: number;
  /** The owner first. */
  members: number[];
  /** The characters that any member has used, ascending. */
  characters: number[];
  attributes: ByteString;
}

export const SYMBOLIC = 4;

/** In thousandths of an em. The keys are PDF's. */
interface Metrics {
  Ascent: number;
  CapHeight: number;
  Descent: number;
  ItalicAngle: number;
  StemV: number;
  XHeight: number;
}

export class PdfDescriptor {
  /** With the subset tag, once there is one. */
  name: ByteString;
  readonly metrics: Metrics;
  box: number[];
  /** The entries that describe the embedded file. */
  entries = "";
  object = 0;
  private providedObject: number | undefined;

  /** The metrics start as guesses from the TeX font; the font file has better ones. */
  constructor(
    private readonly job: FontJob,
    font: number,
    readonly baseName: ByteString,
  ) {
    const relative = (length: number): number => round((length * 1000) / (store.fontSize[font] || 1));
    this.name = baseName;
    this.metrics = {
      Ascent: relative(store.characterHeight(font, 0x68)),
      CapHeight: relative(store.characterHeight(font, 0x48)),
      Descent: Math.min(0, relative(-store.characterDepth(font, 0x79))),
      ItalicAngle: 0,
      StemV: relative(store.characterWidth(font, 0x2e) / 3),
      XHeight: relative(store.fontParameter(font, store.FontParameter.XHeight)),
    };
    const { Ascent, CapHeight, Descent } = this.metrics;
    this.box = [0, Descent, relative(store.fontParameter(font, store.FontParameter.Quad)), Math.max(Ascent, CapHeight)];
  }

  takeMetrics(font: Sfnt): void {
    const read = (tag: string, position: number, fallback: number): number => {
      const table = font.optional(tag, position);
      return table ? Math.trunc((table.int16() * 1000) / (font.unitsPerEm || 1000)) : fallback;
    };
    const { metrics } = this;
    this.box = this.box.map((guess, i) => read("head", 36 + 2 * i, guess));
    metrics.Ascent = read("hhea", 4, metrics.Ascent);
    metrics.Descent = read("hhea", 6, metrics.Descent);
    metrics.XHeight = read("PCLT", 10, metrics.XHeight);
    metrics.CapHeight = read("PCLT", 16, metrics.CapHeight);
    metrics.ItalicAngle = Math.trunc((font.optional("post", 4)?.int32() ?? 0) / 0x10000);
  }

  /** Prefixes the name with six letters that depend only on the font and its glyphs, and are unique in the file. */
  nameSubset(name: ByteString, glyphs: readonly (string | number)[]): void {
    const key = `${glyphs.join(" ")}/${name}`;
    let hash = 0x811c9dc5;
    for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x1000193) >>> 0;
    const tagOf = (value: number): string =>
      String.fromCharCode(...[0, 1, 2, 3, 4, 5].map((place) => 0x41 + (Math.floor(value / 26 ** place) % 26)));
    while (this.job.subsetTags.has(tagOf(hash))) hash++;
    this.job.subsetTags.add(tagOf(hash));
    this.name = `${tagOf(hash)}+${name}`;
  }

  addStream(key: string, entries: ByteString, bytes: Uint8Array, level?: number): void {
    this.entries += ` /${key} ${reference(this.job.writer.addStream(entries, bytes, level))}`;
  }

  /** Asks Lua for the descriptor's object number, which LuaTeX does before it reads the font file. */
  requestObject(): void {
    const provider = hooks.fontDescriptorObjnumProvider;
    this.providedObject ??= provider ? provider(this.baseName) : 0;
  }

  write(flags: number): void {
    const { writer } = this.job;
    this.requestObject();
    this.object = this.providedObject || writer.reserve();
    const [left, right] = [this.box[0], this.box[2]].sort((one, other) => one - other);
    const [bottom, top] = [this.box[1], this.box[3]].sort((one, other) => one - other);
    const box = [left, bottom, Math.max(right, left + 1), Math.max(top, bottom + 1)].join(" ");
    const metrics = Object.entries(this.metrics).map(([key, value]) => `/${key} ${value}`);
    const head = `/Type /FontDescriptor /FontName ${pdfName(this.name)} /Flags ${flags} /FontBBox [ ${box} ]`;
    writer.writeObject(this.object, `<< ${head} ${metrics.join(" ")}${this.entries} >>`);
  }
}

export interface FontFileRequest {
  kind: FontFileKind;
  name: ByteString;
  isSubset: boolean;
  /** For errors: LuaTeX's name for this kind of file, and its words for one that is missing. */
  area: string;
  missing: string;
}

/** Reads a font file and hands it to `embed`, between the brackets that name it in the log. */
export function withFontFile(
  { kind, name, isSubset, area, missing }: FontFileRequest,
  embed: (bytes: Uint8Array) => void,
): void {
  const path = findFontFile(kind, name);
  const bytes = path === undefined ? undefined : readFontFile(kind, path);
  if (path === undefined || !bytes) fatalError(area, `${missing} '${path ?? name}'`);
  const category = isSubset ? FileCategory.SubsetFont : FileCategory.WholeFont;
  reportFileStart(category, path);
  try {
    embed(bytes);
  } catch (error) {
    fatalError(area, damageOf(error));
  }
  reportFileEnd(category);
}
