/** The end of the file: fonts, the catalog, the information dictionary and the trailer. */
import { type ByteString, fromText } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { values } from "../../core/parameters.js";
import { clamp } from "../../core/scaled.js";
import { writeFonts } from "../fonts/index.js";
import { fileIdentifier, Packing } from "../writer.js";
import { namedDestinations, writeMissingDestinations, writeNames } from "./destinations.js";
import { dictionary, entries, referenceEntry } from "./notation.js";
import { addObject } from "./objects.js";
import { writeOutlines } from "./outlines.js";
import { writePageTree } from "./page-tree.js";
import { fixedSetting } from "./start.js";
import { documentHost, pdfDocument } from "./state.js";
import { writeThreads } from "./threads.js";
import { OptionalInfo, PdfInt, PdfToks } from "./variables.js";

export interface Producer {
  readonly name: ByteString;
  readonly banner: ByteString;
}

/** In seconds since 1970. */
export function startTime(): number {
  const fixed = Number.parseInt(process.env.SOURCE_DATE_EPOCH ?? "", 10);
  pdfDocument.startTime ??= Number.isNaN(fixed) ? Math.floor(Date.now() / 1000 - process.uptime()) : fixed;
  return pdfDocument.startTime;
}

export function creationDate(usesUtc: boolean): ByteString {
  const offset = usesUtc ? 0 : -new Date(startTime() * 1000).getTimezoneOffset();
  const digits = new Date((startTime() + offset * 60) * 1000).toISOString().replace(/\.\d+|\D/g, "");
  const pair = (value: number): string => `${Math.trunc(Math.abs(value))}`.padStart(2, "0");
  return `D:${digits}${offset === 0 ? "Z" : `${offset < 0 ? "-" : "+"}${pair(offset / 60)}'${pair(offset % 60)}'`}`;
}

function isWanted(part: OptionalInfo): boolean {
  return (values[PdfInt.SuppressOptionalInfo] & part) === 0;
}

function writeInfo(producer: Producer, date: ByteString): number {
  const given = entries(pdfDocument.fromTex.info, pdfDocument.fromLua.info);
  const standard = (part: OptionalInfo, key: string, value: ByteString): ByteString =>
    isWanted(part) && !given.includes(key) ? `${key} ${value}` : "";
  const source = dictionary(
    given,
    standard(OptionalInfo.Producer, "/Producer", `(${producer.name})`),
    standard(OptionalInfo.Creator, "/Creator", "(TeX)"),
    standard(OptionalInfo.CreationDate, "/CreationDate", `(${date})`),
    standard(OptionalInfo.ModDate, "/ModDate", `(${date})`),
    standard(OptionalInfo.Trapped, "/Trapped", "/False"),
    standard(OptionalInfo.Banner, "/PTEX.FullBanner", `(${producer.banner})`),
  );
  return pdfDocument.writer.addObject(source, Packing.Info);
}

function writeCatalog(): number {
  const { fromTex, fromLua, pageCount, openAction } = pdfDocument;
  let structure = "";
  if (pageCount > 0) {
    const [pages, outlines, names, threads] = [writePageTree(), writeOutlines(), writeNames(), writeThreads()];
    structure = entries(
      referenceEntry("Pages", pages),
      referenceEntry("Threads", threads),
      referenceEntry("Outlines", outlines),
      referenceEntry("Names", names),
      fromTex.catalog,
    );
  }
  return addObject(dictionary("/Type /Catalog", structure, referenceEntry("OpenAction", openAction), fromLua.catalog));
}

function reportMissingPages(): void {
  const missing = [...pdfDocument.pageObjects.keys()].filter((page) => page > pdfDocument.pageCount);
  for (const page of missing.sort((left, right) => right - left)) {
    warn("pdf backend", `page ${page} has been referenced but does not exist`);
  }
}

function identifierOf(fileName: ByteString): ByteString | undefined {
  if (!isWanted(OptionalInfo.Id)) return undefined;
  const given = pdfDocument.fromLua.trailerid || documentHost.variableText(PdfToks.TrailerId);
  // A reproducible build must not depend on the folder that it happens to run in.
  const folder = process.env.SOURCE_DATE_EPOCH === undefined ? fromText(process.cwd()) : "";
  return given || fileIdentifier(startTime(), folder, fileName);
}

/** Completes and closes the file, and returns its size. */
export function finishDocument(fileName: ByteString, producer: Producer, date: ByteString): number {
  const { writer } = pdfDocument;
  if (hooks.finishPdffile) hooks.finishPdffile();
  if (pdfDocument.pageCount > 0) {
    reportMissingPages();
    writeMissingDestinations();
  }
  writeFonts(writer, {
    genToUnicode: values[PdfInt.GenToUnicode] > 0,
    omitCidSet: values[PdfInt.OmitCidSet] !== 0,
    omitCharSet: values[PdfInt.OmitCharSet] !== 0,
    keepsWideType1: pdfDocument.keepsWideType1,
    pkResolution: clamp(fixedSetting(PdfInt.PkResolution), 72, 8000),
    pkMode: documentHost.variableText(PdfToks.PkMode),
    pkFixedDpi: fixedSetting(PdfInt.PkFixedDpi) > 0,
    decimalDigits: pdfDocument.digits,
  });
  const root = writeCatalog();
  const info = writeInfo(producer, date);
  const trailer = entries(pdfDocument.fromTex.trailer, pdfDocument.fromLua.trailer);
  return writer.finish({ root, info, entries: trailer, id: identifierOf(fileName) });
}

/** "`used` `what` out of …", with the size to which LuaTeX's table would have grown. */
function usage(used: number, what: string, initial: number, growth: number, limit: number): string {
  let size = initial;
  while (size < used) size += Math.floor(size / growth);
  return `${used} ${what} out of ${size} (max. ${limit})\n`;
}

export function documentStatistics(): string {
  const { objectCount, compressedObjectCount, objectStreamCount } = pdfDocument.writer;
  const streams = `${objectStreamCount} object stream${objectStreamCount > 1 ? "s" : ""}`;
  return [
    `\nPDF statistics: ${usage(objectCount, "PDF objects", 1000, 5, 8388607)}`,
    objectStreamCount > 0 ? ` ${compressedObjectCount} compressed objects within ${streams}\n` : "",
    ` ${usage(namedDestinations().length, "named destinations", 1000, 5, 131072)}`,
    ` ${usage(pdfDocument.extraWords, "words of extra memory for PDF output", 10000, 4, 100000000)}`,
  ].join("");
}
