import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { contentOf } from "../reader/content.js";
import type { PdfDocument } from "../reader/document.js";
import { declaredPageCount, effectiveBox, inherited, listPages, normalized, type Rectangle } from "../reader/pages.js";
import { type PdfDictionary, PdfReference, PdfStream } from "../reader/values.js";
import { literalString, real } from "../syntax.js";
import type { PdfWriter } from "../writer.js";
import { fromBigPoints, toBigPoints } from "./geometry.js";
import type { Image, ReadSettings, WriteSettings } from "./image.js";
import type { ObjectCopier } from "./pdf-copier.js";
import { inclusionError, openSource } from "./pdf-source.js";

/** The bits of `\pdfvariable suppressoptionalinfo` that concern images. */
const enum Suppress {
  FileName = 2,
  PageNumber = 4,
  InfoDictionary = 8,
}

export const FORM_ENTRIES = "/Type /XObject /Subtype /Form /FormType 1";
const BOX_KEYS = {
  none: "CropBox",
  media: "MediaBox",
  crop: "CropBox",
  bleed: "BleedBox",
  trim: "TrimBox",
  art: "ArtBox",
};
const COPIED_PAGE_KEYS = ["Group", "LastModified", "Metadata", "PieceInfo", "SeparationInfo"];

function inclusionWarning(message: ByteString): void {
  warn("pdf inclusion", message);
}

function findPage(document: PdfDocument, image: Image): PdfDictionary {
  const page = listPages(document)[image.page - 1];
  return page?.dictionary ?? inclusionError(`unable to retrive dictionary for page '${image.page}'`);
}

function pageBox(page: PdfDictionary, image: Image): Rectangle {
  return effectiveBox(page, BOX_KEYS[image.pageBox]) ?? [0, 0, 0, 0];
}

export function boundingBoxEntry(sides: number[]): ByteString {
  return `/BBox [ ${sides.map((side) => real(side)).join(" ")} ]`;
}

export function measurePdfPage(image: Image, settings: ReadSettings, bytes: Buffer | undefined): void {
  const document = openSource(image, bytes);
  const [found, allowed] = [document, settings].map((version) => `${version.majorVersion}.${version.minorVersion}`);
  if (found > allowed) {
    const report = settings.inclusionErrorLevel > 0 ? inclusionError : inclusionWarning;
    report(`PDF inclusion: found PDF version '${found}', but at most version '${allowed}' allowed`);
  }
  image.pageCount = declaredPageCount(document);
  if (image.pageName !== undefined) inclusionError("named pages are not supported");
  if (image.page < 1 || image.page > image.pageCount) inclusionError(`required page '${image.page}' does not exist`);
  const page = findPage(document, image);
  const [left, bottom, right, top] = normalized(pageBox(page, image));
  [image.xOrigin, image.yOrigin, image.xSize, image.ySize] = [left, bottom, right - left, top - bottom].map(
    fromBigPoints,
  );
  // LuaTeX neither inherits /Rotate nor follows a reference to it.
  const degrees = page.raw("Rotate");
  if (typeof degrees !== "number") return;
  if (degrees % 90 === 0) image.rotation = (-degrees / 90) & 3;
  else inclusionWarning("/Rotate parameter in PDF file not multiple of 90 degrees");
}

function provenanceEntries(
  image: Image,
  document: PdfDocument,
  copier: ObjectCopier,
  settings: WriteSettings,
): string[] {
  const shows = (item: Suppress): boolean => (settings.suppressOptionalInfo & item) === 0;
  const name = image.visibleFileName ?? image.path;
  const entries: string[] = [];
  if (settings.addFileName && shows(Suppress.FileName) && name) entries.push(`/PTEX.FileName ${literalString(name)}`);
  if (shows(Suppress.PageNumber)) entries.push(`/PTEX.PageNumber ${image.page}`);
  if (shows(Suppress.InfoDictionary) && document.info)
    entries.push(`/PTEX.InfoDict ${copier.serialize(document.info)}`);
  return entries;
}

export function writePdfPage(image: Image, writer: PdfWriter, copier: ObjectCopier, settings: WriteSettings): void {
  const document = openSource(image);
  const page = findPage(document, image);
  const entries = [FORM_ENTRIES, ...provenanceEntries(image, document, copier, settings)];
  entries.push(boundingBoxEntry(image.boundingBox?.map(toBigPoints) ?? pageBox(page, image)));
  if (page.raw("Metadata") !== undefined && !(page.raw("Metadata") instanceof PdfReference)) {
    inclusionWarning("/Metadata must be indirect object");
  }
  for (const wanted of COPIED_PAGE_KEYS) entries.push(copier.entries(page, (key) => key === wanted));
  const resources = inherited(page, (node) => node.get("Resources"));
  if (resources === undefined) inclusionWarning("Page /Resources missing");
  else entries.push(`/Resources ${copier.serialize(resources)}`);
  if (image.attributes) entries.push(`\n${image.attributes}\n`);
  const text = entries.filter(Boolean).join(" ");

  const recodes = writer.compressLevel === 0 || settings.recompress;
  const contents = page.get("Contents");
  if (!(contents instanceof PdfStream)) writer.writeStream(image.objectNumber, text, contentOf(contents, " "));
  else if (recodes) {
    const filter = hooks.processPdfImageContent;
    const operators = contentOf(contents);
    writer.writeStream(image.objectNumber, text, filter ? filter(operators) : operators);
  } else {
    const filters = copier.entries(contents.dictionary, (key) => key === "Filter" || key === "DecodeParms");
    writer.writeEncodedStream(image.objectNumber, `${text} ${filters}`, contents.encoded());
  }
  copier.flush(recodes);
}
