/** Object numbers and their types, and the objects that a document writes itself. */
import { type ByteString, fromBuffer } from "../../core/bytes.js";
import { hooks } from "../../core/hooks.js";
import { print } from "../../core/print.js";
import { findInputFile, readBytes, recordInput } from "../../files/index.js";
import { Packing } from "../writer.js";
import { backendError, currentSheet, documentHost, type Identifier, pdfDocument } from "./state.js";

/** As `pdf.getobjtype` names them. */
export type ObjectType =
  | "font"
  | "outline"
  | "dest"
  | "struct dest"
  | "obj"
  | "xform"
  | "ximage"
  | "thread"
  | "pagestream"
  | "page"
  | "pages"
  | "annot"
  | "annots"
  | "beads"
  | "objstm"
  | "others";

export interface UserObject {
  /** The contents, or the name of the file that holds them. */
  data: ByteString;
  isFile?: boolean;
  isStream?: boolean;
  attributes?: ByteString;
  compressLevel?: number;
  isUnpacked?: boolean;
}

const WORDS_PER_OBJECT = 5;

export function newObject(type: ObjectType = "others"): number {
  const number = pdfDocument.writer.reserve();
  pdfDocument.objectTypes[number] = type;
  return number;
}

export function objectTypeOf(number: number): ObjectType {
  return pdfDocument.objectTypes[number] ?? (pdfDocument.writer.isObjectStream(number) ? "objstm" : "others");
}

export function checkObjectType(number: number, expected: ObjectType): void {
  if (number < 0 || number > pdfDocument.writer.objectCount) backendError("cannot find referenced object");
  const type = number === 0 ? "font" : objectTypeOf(number);
  if (type !== expected) backendError(`referenced object has wrong type ${type}; should be ${expected}`);
}

/** The object that stands for `key`, which is made at its first mention. */
export function objectFor<Key extends Identifier>(table: Map<Key, number>, key: Key, type: ObjectType): number {
  let number = table.get(key);
  if (number === undefined) table.set(key, (number = newObject(type)));
  return number;
}

export function pageObjectOf(page: number): number {
  return objectFor(pdfDocument.pageObjects, page, "page");
}

export function isScheduled(number: number): boolean {
  return number === 0 || pdfDocument.scheduled.has(number) || pdfDocument.writer.isWritten(number);
}

/** Documents can see object numbers, so those that `source` takes come after that of a new object stream. */
export function writeObject(number: number, source: ByteString | (() => ByteString)): void {
  documentHost.startOutput();
  if (typeof source !== "string") pdfDocument.writer.reserveObjectStream();
  pdfDocument.writer.writeObject(number, typeof source === "string" ? source : source());
}

export function addObject(source: ByteString | (() => ByteString)): number {
  const number = newObject();
  writeObject(number, source);
  return number;
}

/** Whether a reserved object has got its contents. */
export function isObjectInUse(number: number): boolean {
  checkObjectType(number, "obj");
  return isScheduled(number) || pdfDocument.userObjects.has(number);
}

/** Keeps an object until a page refers to it. */
export function defineUserObject(number: number, object: UserObject): void {
  pdfDocument.userObjects.set(number, object);
  pdfDocument.extraWords += WORDS_PER_OBJECT;
}

export function referToObject(number: number): void {
  if (isScheduled(number)) return;
  pdfDocument.scheduled.add(number);
  currentSheet().objects.push(number);
}

function readEmbeddedFile(name: ByteString): ByteString {
  const found = hooks.findDataFile ? hooks.findDataFile(name) : findInputFile(name, "tex", false);
  const path = found ?? name;
  const bytes = found !== undefined && hooks.readDataFile ? hooks.readDataFile(found) : readBytes(path);
  if (bytes === undefined) backendError("cannot open file for embedding");
  if (bytes.length === 0) backendError("empty file for embedding");
  recordInput(path);
  print(`<<${name}>>`);
  return fromBuffer(bytes);
}

export function writeObjectNow(number: number, object: UserObject): void {
  documentHost.startOutput();
  const { writer } = pdfDocument;
  const data = object.isFile ? readEmbeddedFile(object.data) : object.data;
  if (object.isStream) writer.writeStream(number, object.attributes ?? "", data, object.compressLevel);
  else writer.writeObject(number, data, object.isUnpacked ? Packing.Never : Packing.Always);
}

export function writeUserObject(number: number): void {
  if (pdfDocument.writer.isWritten(number)) return;
  writeObjectNow(number, pdfDocument.userObjects.get(number) ?? backendError("invalid object"));
  pdfDocument.userObjects.delete(number);
}
