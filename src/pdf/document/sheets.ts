/** The objects around the content stream of a page or form. */
import type { ByteString } from "../../core/bytes.js";
import { hooks } from "../../core/hooks.js";
import { NULL } from "../../core/nodes/index.js";
import { fontUsed } from "../../fonts/store.js";
import { pdfFontObject, pdfFontOwner } from "../fonts/columns.js";
import { usePdfFont } from "../fonts/index.js";
import { writeAnnotations } from "./annotations.js";
import { type Form, formEntries } from "./forms.js";
import { imageAt, writeImageNow } from "./images.js";
import { bigPoints, dictionary, referenceArray, referenceEntry } from "./notation.js";
import { newObject, pageObjectOf, writeObject, writeUserObject } from "./objects.js";
import { addToPageTree } from "./page-tree.js";
import { backendError, documentHost, pdfDocument, Sheet } from "./state.js";
import { writeBeadAreas } from "./threads.js";
import { PdfToks } from "./variables.js";

const IMAGE_PROCEDURE_SETS = [" /ImageB", " /ImageC", " /ImageI"];

/** Makes a font part of the document, and returns the font whose resource it shares. */
export function useFont(font: number): number {
  if (fontUsed[font] === 0) {
    usePdfFont(pdfDocument.writer, font);
    pdfDocument.objectTypes[pdfFontObject[pdfFontOwner[font]]] = "font";
  }
  return pdfFontOwner[font];
}

export function beginSheet(form: Form | undefined, width: number, height: number): Sheet {
  const sheet = new Sheet(form, width, height, newObject());
  if (form) {
    sheet.streamObject = form.number;
    sheet.streamEntries = formEntries(form, sheet);
  } else {
    pdfDocument.pageObject = pageObjectOf(pdfDocument.pageCount + 1);
    sheet.streamObject = newObject("pagestream");
  }
  pdfDocument.savedStates.length = 0;
  return (pdfDocument.sheet = sheet);
}

export function checkSavesAreRestored(sheet: Sheet): void {
  const count = pdfDocument.savedStates.length;
  if (count > 0) backendError(`${count} unmatched 'save' after ${sheet.form ? "form" : "page"} shipout`);
}

function writePage(page: Sheet): void {
  const { pageObject, writer } = pdfDocument;
  const parent = addToPageTree(pageObject, hooks.pageOrderIndex ? hooks.pageOrderIndex(pdfDocument.pageCount) : 0);
  writer.reserveObjectStream();
  const annotations = page.annotations.length + page.links.length > 0 ? newObject("annots") : 0;
  const beads = page.beads.length > 0 ? newObject("beads") : 0;
  const source = dictionary(
    `/Type /Page /Contents ${page.streamObject} 0 R /Resources ${page.resourcesObject} 0 R`,
    `/MediaBox [ 0 0 ${bigPoints(page.width)} ${bigPoints(page.height)} ]`,
    documentHost.variableText(PdfToks.PageAttr),
    pdfDocument.fromLua.pageattributes,
    referenceEntry("Parent", parent),
    referenceEntry("Annots", annotations),
    referenceEntry("B", beads),
  );
  writeObject(pageObject, source);
  const numberOf = ({ number }: { number: number }): number => number;
  if (annotations) writeObject(annotations, referenceArray([...page.annotations, ...page.links].map(numberOf)));
  if (beads) writeObject(beads, referenceArray(page.beads.map(numberOf)));
}

function resourceEntry(kind: string, index: number, objectNumber: number): ByteString {
  return `/${kind}${index}${pdfDocument.nameSuffix} ${objectNumber} 0 R `;
}

function writeResources(sheet: Sheet): void {
  const { form } = sheet;
  let fonts = "";
  let externals = "";
  let imageKinds = 0;
  for (const font of sheet.fonts) fonts += resourceEntry("F", font, pdfFontObject[font]);
  for (const { index, number } of sheet.forms) externals += resourceEntry("Fm", index, number);
  for (const index of sheet.images) {
    externals += resourceEntry("Im", index, imageAt(index).objectNumber);
    imageKinds |= imageAt(index).procSets;
  }
  const imageSets = imageKinds === 0 ? "" : IMAGE_PROCEDURE_SETS.filter((_, bit) => (imageKinds >> bit) & 1).join("");
  const source = dictionary(
    documentHost.variableText(form ? PdfToks.XFormResources : PdfToks.PageResources),
    form ? pdfDocument.fromLua.xformresources : pdfDocument.fromLua.pageresources,
    form?.resources,
    fonts && `/Font << ${fonts}>>`,
    externals && `/XObject << ${externals}>>`,
    pdfDocument.writer.majorVersion === 1 && `/ProcSet [ /PDF${fonts && " /Text"}${imageSets} ]`,
  );
  writeObject(sheet.resourcesObject, source);
}

/** Writes everything that follows the content stream. */
export function endSheet(sheet: Sheet): void {
  const isPage = sheet.form === undefined;
  if (isPage) pdfDocument.pageCount++;
  if (hooks.finishPdfpage) hooks.finishPdfpage(isPage);
  if (isPage) writePage(sheet);
  for (const number of sheet.objects) writeUserObject(number);
  for (const form of sheet.forms) if (form.box !== NULL) documentHost.shipForm(form);
  for (const index of sheet.images) writeImageNow(imageAt(index));
  if (isPage) {
    writeAnnotations(sheet);
    for (const { number, source } of sheet.destinations) writeObject(number, source);
    writeBeadAreas(sheet);
  }
  writeResources(sheet);
}
