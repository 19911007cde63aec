/** `epdf`'s view of plain PDF objects: Object, Array, Dict, Stream, Ref and XRef. */
import type { PdfDocument } from "../../../pdf/reader/document.js";
import { decodeStream, filterNames } from "../../../pdf/reader/filters.js";
import {
  asString,
  PdfDictionary,
  PdfName,
  PdfReal,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfValue,
  resolve,
} from "../../../pdf/reader/values.js";
import { escapeString } from "../../../pdf/syntax.js";
import {
  asString as asLuaString,
  checkInteger,
  checkNumber,
  checkString,
  float,
  isTruthy,
  type LuaResult,
  type LuaValue,
} from "../../runtime/api.js";
import { orWarning } from "../pdfe/objects.js";
import { EpdfClass, floatOf, itemAt, type Methods, nothing } from "./classes.js";

/** A value that only `epdf` has. */
class Special {
  constructor(
    readonly type: "cmd" | "error" | "eof" | "none",
    readonly command?: string,
  ) {}
}

class StreamCursor {
  position = 0;
  rawPosition = 0;
  private bytes: Buffer | undefined;

  constructor(
    readonly stream: PdfStream,
    readonly decodes = true,
  ) {}

  look(): number {
    this.bytes ??= orWarning(() => (this.decodes ? decodeStream(this.stream) : this.stream.encoded()), Buffer.alloc(0));
    return this.bytes[this.position] ?? -1;
  }

  take(): number {
    const byte = this.look();
    if (byte >= 0) this.position++;
    return byte;
  }

  get kind(): string {
    const filter = this.decodes ? filterNames(this.stream).at(-1) : undefined;
    const kind = filter?.replace(/Decode$/, "") ?? "File";
    return STREAM_KINDS.includes(kind) ? kind : "Weird";
  }
}

/** An Object: its value can be replaced. */
export interface Slot {
  value: PdfValue | Special;
  cursor?: StreamCursor;
}

const STREAM_KINDS = "File CachedFile ASCIIHex ASCII85 LZW RunLength CCITTFax DCT Flate JBIG2 JPX Weird Crypt".split(
  " ",
);
const TYPE_NAMES = "boolean integer real string name null array dictionary stream ref cmd error eof none".split(" ");
const TYPE_TESTS = "Bool Int Real String Name Null Array Dict Stream Ref Cmd Error EOF None".split(" ");

function typeName(value: Slot["value"]): string {
  if (value instanceof Special) return value.type;
  if (value === null) return "null";
  if (typeof value !== "object") return typeof value === "number" ? "integer" : "boolean";
  if (value instanceof PdfReal) return "real";
  if (value instanceof PdfString) return "string";
  if (value instanceof PdfName) return "name";
  if (value instanceof PdfDictionary) return "dictionary";
  if (value instanceof PdfStream) return "stream";
  return value instanceof PdfReference ? "ref" : "array";
}

/** An Object that holds `value` as it is. What is missing is a null object. */
export function object(value: PdfValue | undefined): LuaValue {
  return objectClass.wrap({ value: value ?? null });
}

export function fetched(value: PdfValue | undefined): LuaValue {
  return object(resolve(value));
}

export function emptyObject(): LuaValue {
  return objectClass.wrap({ value: new Special("none") });
}

export function streamOf(stream: PdfStream | undefined): LuaValue {
  return streamClass.wrap(stream && new StreamCursor(stream));
}

export function checkValue(argument: LuaValue, position: number): PdfValue {
  const { value } = objectClass.check(argument, position);
  return value instanceof Special ? null : value;
}

/** The PDF value in an Object, a Stream or an Array. */
export function epdfContent(argument: LuaValue): PdfValue | undefined {
  if (objectClass.unwrap(argument)) return checkValue(argument, 1);
  return streamClass.unwrap(argument)?.stream ?? arrayClass.unwrap(argument);
}

function itemObject(items: PdfValue[], position: LuaValue, wrap: typeof object): LuaValue {
  const item = itemAt(items, position);
  return item === undefined ? undefined : wrap(item);
}

function removeEntry({ keys, values }: PdfDictionary, key: string): void {
  const index = keys.indexOf(key);
  if (index >= 0) for (const list of [keys, values]) list.splice(index, 1);
}

/** Objects live as long as Lua holds them, so counting references changes nothing. */
function referenceCounting(): Methods<unknown> {
  return { incRef: nothing, decRef: nothing };
}

function arrayMethods(): Methods<PdfValue[]> {
  return {
    ...referenceCounting(),
    getLength: (array) => array.length,
    add: (array, item) => nothing(array.push(checkValue(item, 2))),
    get: (array, position) => itemObject(array, position, fetched),
    getNF: (array, position) => itemObject(array, position, object),
    getString: (array, position) => asString(itemAt(array, position)),
  };
}

function dictionaryMethods(): Methods<PdfDictionary> {
  return {
    ...referenceCounting(),
    getLength: ({ keys }) => keys.length,
    add: (dictionary, key, item) => nothing(dictionary.add(checkString(key, 2), checkValue(item, 3))),
    set(dictionary, key, item) {
      const [name, value] = [checkString(key, 2), checkValue(item, 3)];
      if (value === null) return nothing(removeEntry(dictionary, name));
      const index = dictionary.keys.indexOf(name);
      return nothing(index < 0 ? dictionary.add(name, value) : (dictionary.values[index] = value));
    },
    remove: (dictionary, key) => nothing(removeEntry(dictionary, checkString(key, 2))),
    is: (dictionary, type) => dictionary.name("Type") === checkString(type, 2),
    lookup: (dictionary, key) => fetched(dictionary.raw(checkString(key, 2))),
    lookupNF: (dictionary, key) => object(dictionary.raw(checkString(key, 2))),
    lookupInt: (dictionary, key, other) =>
      dictionary.integer(checkString(key, 2)) ?? dictionary.integer(asLuaString(other) ?? ""),
    getKey: ({ keys }, position) => itemAt(keys, position),
    getVal: ({ values }, position) => itemObject(values, position, fetched),
    getValNF: ({ values }, position) => itemObject(values, position, object),
    hasKey: ({ keys }, key) => keys.includes(checkString(key, 2)),
  };
}

function streamMethods(): Methods<StreamCursor> {
  const rewind = (cursor: StreamCursor): LuaResult => nothing((cursor.position = 0));
  return {
    getKind: (cursor) => STREAM_KINDS.indexOf(cursor.kind),
    getKindName: (cursor) => cursor.kind,
    reset: rewind,
    close: rewind,
    getChar: (cursor) => cursor.take(),
    getRawChar: (cursor) => cursor.take(),
    lookChar: (cursor) => cursor.look(),
    getUnfilteredChar: (cursor) => orWarning(() => cursor.stream.encoded()[cursor.rawPosition++] ?? -1, -1),
    unfilteredReset: (cursor) => nothing((cursor.rawPosition = 0)),
    getPos: (cursor) => cursor.position,
    isBinary: ({ stream }) => !filterNames(stream)[0]?.startsWith("ASCII"),
    getUndecodedStream: ({ stream }) => streamClass.wrap(new StreamCursor(stream, false)),
    getDict: ({ stream }) => dictionaryClass.wrap(stream.dictionary),
  };
}

function cursorOf(slot: Slot): StreamCursor | undefined {
  if (!(slot.value instanceof PdfStream)) return undefined;
  if (slot.cursor?.stream !== slot.value) slot.cursor = new StreamCursor(slot.value);
  return slot.cursor;
}

/** Gives an Object the methods of what it holds, under a prefix: `dictLookup`. They give nil for other contents. */
function delegated<Content>(
  prefix: string,
  methods: Methods<Content>,
  select: (slot: Slot) => Content | undefined,
): Methods<Slot> {
  const result: Methods<Slot> = {};
  for (const [name, method] of Object.entries(methods)) {
    // The manual spells some of them without the capital.
    result[prefix + name] = result[prefix + name[0].toUpperCase() + name.slice(1)] = (slot, ...args) => {
      const content = select(slot);
      return content === undefined ? undefined : method(content, ...args);
    };
  }
  return result;
}

function initializers(): Methods<Slot> {
  const makers: Record<string, (first: LuaValue, second: LuaValue) => Slot["value"]> = {
    Bool: isTruthy,
    Int: (value) => checkInteger(value, 2),
    Real: (value) => new PdfReal(checkNumber(value, 2)),
    String: (value) => new PdfString(escapeString(checkString(value, 2)), false),
    Name: (value) => new PdfName(checkString(value, 2)),
    Null: () => null,
    Array: () => [],
    Dict: () => new PdfDictionary(),
    Stream: (stream) => streamClass.check(stream, 2).stream,
    Ref: (number, generation) =>
      new PdfReference({ fetch: () => undefined }, checkInteger(number, 2), checkInteger(generation, 3)),
    Cmd: (value) => new Special("cmd", checkString(value, 2)),
    Error: () => new Special("error"),
    EOF: () => new Special("eof"),
  };
  const methods: Methods<Slot> = {};
  for (const [type, make] of Object.entries(makers)) {
    methods[`init${type}`] = (slot, first, second) => nothing((slot.value = make(first, second)));
  }
  return methods;
}

function objectMethods(): Methods<Slot> {
  const arrayIn = ({ value }: Slot): PdfValue[] | undefined => (Array.isArray(value) ? value : undefined);
  const dictionaryIn = ({ value }: Slot): PdfDictionary | undefined =>
    value instanceof PdfDictionary ? value : undefined;
  const referenceIn = ({ value }: Slot): PdfReference | undefined =>
    value instanceof PdfReference ? value : undefined;
  const ownStreamMethods: Methods<StreamCursor> = {
    is: ({ stream }, type) => stream.dictionary.name("Type") === checkString(type, 2),
    setPos: (cursor, position) => nothing((cursor.position = checkInteger(position, 2))),
  };
  const methods: Methods<Slot> = {
    ...initializers(),
    ...delegated("array", arrayMethods(), arrayIn),
    ...delegated("dict", dictionaryMethods(), dictionaryIn),
    ...delegated("stream", { ...streamMethods(), ...ownStreamMethods }, cursorOf),
    fetch({ value }, xref) {
      const document = xrefClass.check(xref, 2);
      return value instanceof PdfReference ? fetched(document.fetch(value.number)) : objectClass.wrap({ value });
    },
    getType: ({ value }) => TYPE_NAMES.indexOf(typeName(value)),
    getTypeName: ({ value }) => typeName(value),
    isNum: ({ value }) => typeof value === "number" || value instanceof PdfReal,
    getBool: ({ value }) => (typeof value === "boolean" ? value : undefined),
    getInt: ({ value }) => (typeof value === "number" ? value : undefined),
    getReal: ({ value }) => (value instanceof PdfReal ? float(value.value) : undefined),
    getNum: ({ value }) => (typeof value === "number" || value instanceof PdfReal ? floatOf(value, 0) : undefined),
    getString: ({ value }) => (value instanceof PdfString ? value.bytes : undefined),
    getName: ({ value }) => (value instanceof PdfName ? value.text : undefined),
    getArray: (slot) => arrayClass.wrap(arrayIn(slot)),
    getDict: (slot) => dictionaryClass.wrap(dictionaryIn(slot)),
    getStream: (slot) => streamClass.wrap(cursorOf(slot)),
    getRef: (slot) => referenceClass.wrap(referenceIn(slot)),
    getRefNum: (slot) => referenceIn(slot)?.number,
    getRefGen: (slot) => referenceIn(slot)?.generation,
    getCmd: ({ value }) => (value instanceof Special ? value.command : undefined),
  };
  for (const [index, test] of TYPE_TESTS.entries())
    methods[`is${test}`] = ({ value }) => typeName(value) === TYPE_NAMES[index];
  return methods;
}

export function asReference(value: PdfValue | undefined): PdfReference | undefined {
  return value instanceof PdfReference ? value : undefined;
}

/** What XRef and PDFDoc have in common. */
export function fileMethods(): Methods<PdfDocument> {
  const bits = {
    Print: 2,
    Change: 3,
    Copy: 4,
    AddNotes: 5,
    FillForm: 8,
    Accessibility: 9,
    Assemble: 10,
    PrintHighRes: 11,
  };
  const methods: Methods<PdfDocument> = {
    // A file that is not in order is never opened.
    isOk: () => true,
    getErrorCode: () => 0,
    isEncrypted: (document) => document.encryption !== undefined,
    getDocInfo: (document) => fetched(document.trailer.raw("Info")),
    getDocInfoNF: (document) => object(document.trailer.raw("Info")),
  };
  for (const [name, bit] of Object.entries(bits)) {
    methods[`okTo${name}`] = (document) => ((document.encryption?.permissions ?? -1) & (1 << bit)) !== 0;
  }
  return methods;
}

export const objectClass: EpdfClass<Slot> = new EpdfClass("Object", objectMethods);
export const arrayClass: EpdfClass<PdfValue[]> = new EpdfClass("Array", arrayMethods);
export const dictionaryClass: EpdfClass<PdfDictionary> = new EpdfClass("Dict", dictionaryMethods);
const streamClass: EpdfClass<StreamCursor> = new EpdfClass("Stream", streamMethods);

export const referenceClass = new EpdfClass<PdfReference>("Ref", () => ({}), {
  get: (reference, key) => (key === "num" ? reference.number : key === "gen" ? reference.generation : undefined),
});

export const xrefClass: EpdfClass<PdfDocument> = new EpdfClass("XRef", () => ({
  ...fileMethods(),
  getCatalog: (document) => object(document.catalog),
  fetch: (document, number) => fetched(document.fetch(checkInteger(number, 2))),
  getNumObjects: (document) => document.size,
  getSize: (document) => document.size,
  getRootNum: (document) => asReference(document.trailer.raw("Root"))?.number,
  getRootGen: (document) => asReference(document.trailer.raw("Root"))?.generation,
  getTrailerDict: (document) => object(document.trailer),
}));
