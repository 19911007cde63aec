/** The `epdf` library of LuaTeX 0.9x. It is no global until required, since packages test for that. */
import { toBuffer } from "../../../core/bytes.js";
import { addMemoryPdf } from "../../../pdf/images/index.js";
import { PdfDictionary } from "../../../pdf/reader/values.js";
import {
  checkInteger,
  checkString,
  type LuaResult,
  LuaTable,
  type LuaValue,
  lua,
  registerLibrary,
} from "../../runtime/api.js";
import { tryDocument } from "../pdfe/objects.js";
import { attributeClass, attributeTypes, newAttribute, ownerNames } from "./attributes.js";
import { enumeration } from "./classes.js";
import { documentClass } from "./document.js";
import { arrayClass, checkValue, dictionaryClass, emptyObject, referenceClass } from "./objects.js";
import { annotationClass, annotationsClass, annotationsIn, rectangleClass } from "./pages.js";
import { elementTypes } from "./structure.js";

function open(source: string | Buffer, name: string): LuaValue {
  const document = tryDocument(source);
  return documentClass.wrap(document?.catalog && { name, document });
}

function openMemStream(bytes: LuaValue, length: LuaValue, id: LuaValue): LuaResult {
  const data = toBuffer(checkString(bytes, 1).slice(0, checkInteger(length, 2)));
  const name = addMemoryPdf(data, checkString(id, 3));
  const document = open(data, name);
  return document && [document, name];
}

function makeAttribute(first: LuaValue, second: LuaValue, third: LuaValue): LuaValue {
  if (typeof first === "string") {
    const name = first.slice(0, checkInteger(second, 2) || undefined);
    return attributeClass.wrap(newAttribute("UserProperty", checkValue(third, 3), name));
  }
  return attributeClass.wrap(
    newAttribute(attributeTypes()[checkInteger(first, 1)] ?? "Unknown", checkValue(second, 2)),
  );
}

function load(): LuaTable {
  return registerLibrary(
    "epdf",
    new LuaTable(undefined, {
      open: (name) => open(checkString(name, 1), checkString(name, 1)),
      openMemStream,
      Annot: (_xref, dictionary, _catalog, reference) =>
        annotationClass.wrap({
          dictionary: dictionaryClass.check(dictionary, 2),
          reference: referenceClass.unwrap(reference),
        }),
      Annots: (_xref, _catalog, list) => annotationsClass.wrap(annotationsIn(checkValue(list, 3))),
      Array: () => arrayClass.wrap([]),
      Attribute: makeAttribute,
      Dict: () => dictionaryClass.wrap(new PdfDictionary()),
      Object: emptyObject,
      PDFRectangle: () => rectangleClass.wrap([0, 0, 0, 0]),
      StructElement_Type: () => enumeration(elementTypes()),
      Attribute_Type: () => enumeration(attributeTypes()),
      AttributeOwner_Type: () => enumeration(ownerNames().map((name) => name.replace(/\W/g, "_"))),
    }),
  );
}

export function openEpdf(): void {
  lua.preload.set("epdf", load);
}

/** The name under which a PDFDoc serves as an image, or `undefined` for any other value. */
export function epdfFileName(value: LuaValue): string | undefined {
  return documentClass.unwrap(value)?.name;
}
