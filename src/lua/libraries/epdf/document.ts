/** `epdf`'s PDFDoc, Catalog and EmbFile. */

import { contentOf } from "../../../pdf/reader/content.js";
import type { PdfDocument } from "../../../pdf/reader/document.js";
import { listPages, treeEntries } from "../../../pdf/reader/pages.js";
import {
  asDictionary,
  asString,
  type PdfDictionary,
  type PdfStream,
  type PdfValue,
  resolve,
} from "../../../pdf/reader/values.js";
import { checkInteger, checkString, type LuaValue } from "../../runtime/api.js";
import { orWarning } from "../pdfe/objects.js";
import { EpdfClass, itemAt, type Methods } from "./classes.js";
import { fetched, fileMethods, referenceClass, xrefClass } from "./objects.js";
import { destinationClass, linksOf, type NumberedPage, pageClass, sizeMethods, validity } from "./pages.js";
import { readStructureTree, type StructureTree, treeClass } from "./structure.js";

export interface OpenFile {
  name: string;
  document: PdfDocument;
  structure?: StructureTree;
}

function pageAt({ document }: OpenFile, number: LuaValue): NumberedPage | undefined {
  const page = itemAt(listPages(document), number);
  return page && { ...page, number: checkInteger(number, 2) };
}

function namedObjects({ document }: OpenFile, category: string): [PdfValue, PdfValue][] {
  return treeEntries(document.catalog?.dictionary("Names")?.raw(category), "Names");
}

function streamText(stream: PdfStream | undefined): string | undefined {
  return stream && orWarning(() => contentOf(stream), "");
}

/** What PDFDoc and Catalog have in common. */
function catalogQueries(): Methods<OpenFile> {
  return {
    getNumPages: ({ document }) => listPages(document).length,
    readMetadata: ({ document }) => streamText(document.catalog?.stream("Metadata")),
    getStructTreeRoot(file) {
      const root = file.document.catalog?.dictionary("StructTreeRoot");
      return treeClass.wrap(root && (file.structure ??= readStructureTree(documentClass.wrap(file), root)));
    },
    findPage({ document }, number) {
      const wanted = checkInteger(number, 2);
      return listPages(document).findIndex((page) => page.reference.number === wanted) + 1 || undefined;
    },
    findDest(file, argument) {
      const name = checkString(argument, 2);
      const found =
        file.document.catalog?.dictionary("Dests")?.raw(name) ??
        namedObjects(file, "Dests").find(([key]) => asString(key) === name)?.[1];
      const destination = asDictionary(found)?.get("D") ?? resolve(found);
      return destinationClass.wrap(Array.isArray(destination) ? destination : undefined);
    },
  };
}

const embeddedFileClass = new EpdfClass<PdfDictionary>("EmbFile", () => {
  const stream = (file: PdfDictionary): PdfStream | undefined =>
    file.dictionary("EF")?.stream("F") ?? file.dictionary("EF")?.stream("UF");
  const parameters = (file: PdfDictionary): PdfDictionary | undefined => stream(file)?.dictionary.dictionary("Params");
  return {
    name: (file) => file.string("F") ?? file.string("UF"),
    description: (file) => file.string("Desc"),
    size: (file) => parameters(file)?.integer("Size") ?? -1,
    modDate: (file) => parameters(file)?.string("ModDate"),
    createDate: (file) => parameters(file)?.string("CreationDate"),
    checksum: (file) => parameters(file)?.string("CheckSum"),
    mimeType: (file) => stream(file)?.dictionary.name("Subtype"),
    streamObject: (file) => fetched(stream(file)),
    isOk: (file) => stream(file) !== undefined,
  };
});

const catalogClass = new EpdfClass<OpenFile>("Catalog", () => ({
  ...catalogQueries(),
  ...validity<OpenFile>(({ document }) => document.catalog !== undefined),
  getPage: (file, number) => pageClass.wrap(pageAt(file, number)),
  getPageRef: (file, number) => referenceClass.wrap(pageAt(file, number)?.reference),
  getBaseURI: ({ document }) => document.catalog?.dictionary("URI")?.string("Base"),
  getDests: ({ document }) => fetched(document.catalog?.raw("Dests")),
  getOutline: ({ document }) => fetched(document.catalog?.raw("Outlines")),
  getAcroForm: ({ document }) => fetched(document.catalog?.raw("AcroForm")),
  numEmbeddedFiles: (file) => namedObjects(file, "EmbeddedFiles").length,
  embeddedFile: (file, position) =>
    embeddedFileClass.wrap(asDictionary(itemAt(namedObjects(file, "EmbeddedFiles"), position)?.[1])),
  numJS: (file) => namedObjects(file, "JavaScript").length,
  getJS(file, position) {
    const action = asDictionary(itemAt(namedObjects(file, "JavaScript"), position)?.[1]);
    return action?.string("JS") ?? streamText(action?.stream("JS"));
  },
}));

export const documentClass: EpdfClass<OpenFile> = new EpdfClass("PDFDoc", () => {
  const methods: Methods<OpenFile> = {
    ...catalogQueries(),
    ...sizeMethods<OpenFile>("Page", (file, number) => pageAt(file, number ?? 1)),
    getErrorCodeName: () => "None",
    getFileName: ({ name }) => name,
    getXRef: ({ document }) => xrefClass.wrap(document),
    getCatalog: (file) => catalogClass.wrap(file),
    getLinks(file, number) {
      const page = pageAt(file, number);
      return page && linksOf(page);
    },
    isLinearized: ({ document }) => document.data.subarray(0, 1024).includes("/Linearized"),
    getPDFMajorVersion: ({ document }) => document.majorVersion,
    getPDFMinorVersion: ({ document }) => document.minorVersion,
  };
  for (const [name, method] of Object.entries(fileMethods())) methods[name] = ({ document }) => method(document);
  return methods;
});
