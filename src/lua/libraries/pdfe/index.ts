/** The `pdfe` library. As in LuaTeX, an argument of the wrong kind gives a warning and no results. */
import { fromBuffer, toBuffer } from "../../../core/bytes.js";
import { warn } from "../../../core/errors.js";
import { addMemoryPdf } from "../../../pdf/images/index.js";
import type { PdfDocument } from "../../../pdf/reader/document.js";
import { decodeStream } from "../../../pdf/reader/filters.js";
import { declaredPageCount, inheritedBox, listPages } from "../../../pdf/reader/pages.js";
import {
  asName,
  asNumber,
  decodeName,
  PdfDictionary,
  PdfReference,
  PdfStream,
  PdfString,
  type PdfValue,
  resolve,
} from "../../../pdf/reader/values.js";
import {
  addressOf,
  checkInteger,
  checkString,
  float,
  type Hash,
  integerOrZero,
  isNumber,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  registerLazyLibrary,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../../runtime/api.js";
import { type Contents, describe, Handle, isHandle, type Kind, metatables, orWarning, tryDocument } from "./objects.js";

const CHUNK_SIZE = 1 << 18;

function complain(message: string): LuaResult {
  warn("pdfe lib", message);
  return NONE;
}

function withHandle<Of extends Kind>(
  kind: Of,
  action: (handle: Handle<Of>, ...rest: LuaValue[]) => LuaResult,
): LuaFunction {
  return (value, ...rest) => (isHandle(value, kind) ? action(value, ...rest) : complain(`lua <pdfe ${kind}> expected`));
}

function on<Of extends Kind>(kind: Of, action: (content: Contents[Of], ...rest: LuaValue[]) => LuaResult): LuaFunction {
  return withHandle(kind, (handle, ...rest) => action(handle.content, ...rest));
}

function typeName(kind: Kind): string {
  return kind === "document" ? "pdfe" : `pdfe.${kind}`;
}

function described(value: PdfValue | undefined): LuaResult {
  return value === undefined ? NONE : describe(value);
}

function plain(value: PdfValue | undefined): LuaResult {
  return value === undefined ? NONE : describe(value)[1];
}

function pageTable(document: PdfDocument): LuaTable {
  return new LuaTable(listPages(document).map((page) => new Handle("dictionary", page.dictionary)));
}

function entryOf(dictionary: PdfDictionary, key: LuaValue): LuaResult {
  if (typeof key === "string") return described(dictionary.raw(decodeName(key)));
  const index = checkInteger(key, 2) - 1;
  return index in dictionary.keys ? [dictionary.keys[index], ...describe(dictionary.values[index])] : NONE;
}

/** By position, a reference is not followed and shows as its number. */
function indexDictionary(dictionary: PdfDictionary, key: LuaValue): LuaResult {
  if (typeof key === "string") return plain(dictionary.get(decodeName(key)));
  const value = isNumber(key) ? dictionary.values[integerOrZero(key) - 1] : undefined;
  return value instanceof PdfReference ? value.number : plain(value);
}

function tableEntry(value: PdfValue, isFlat: boolean): LuaValue {
  const description = describe(value);
  return isFlat && description.length === 2 ? description[1] : new LuaTable(description);
}

function readStream(stream: PdfStream, decodes: boolean): string {
  return orWarning(() => fromBuffer(decodes ? decodeStream(stream) : stream.encoded()), "");
}

function readWholeStream(handle: Handle<"stream">, decodes: LuaValue): LuaResult {
  handle.reading = undefined;
  const bytes = readStream(handle.content, decodes === true);
  return [bytes, bytes.length];
}

function openMemory(...args: LuaValue[]): LuaResult {
  if (typeof args[0] !== "string") throw runtimeError("bad <pdfe> argument: string or lightuserdata expected");
  const data = toBuffer(args[0].slice(0, checkInteger(args[1], 2)));
  if (args.length > 2) {
    const id = checkString(args[2], 3);
    if (id.length > 2048) throw runtimeError("<pdfe> stream has a too long id");
    return addMemoryPdf(data, id);
  }
  const document = tryDocument(data);
  return document ? new Handle("document", document) : complain("no valid pdf mem stream");
}

function documentFunctions(): Hash {
  const password = (value: LuaValue): string | undefined => (typeof value === "string" ? value : undefined);
  return {
    open(name: LuaValue): LuaResult {
      const document = tryDocument(checkString(name, 1));
      return document ? new Handle("document", document) : complain(`no valid pdf file '${name}'`);
    },
    new: openMemory,
    // No file stays open, and the memory goes with the last object that needs it.
    close: on("document", () => NONE),
    unencrypt: on("document", (document, ...passwords) =>
      passwords.length === 0 ? -1 : document.unlock(password(passwords[0]), password(passwords[1])),
    ),
    getversion: on("document", (document) => [document.majorVersion, document.minorVersion]),
    getstatus: on("document", (document) => document.access),
    getsize: on("document", (document) => document.data.length),
    getnofobjects: on("document", (document) => document.entryCount),
    getnofpages: on("document", declaredPageCount),
    getmemoryusage: on("document", (document) => [document.data.length, 0]),
    getcatalog: on("document", (document) => plain(document.catalog)),
    gettrailer: on("document", (document) => plain(document.trailer)),
    getinfo: on("document", (document) => plain(document.info)),
    getpage: on("document", (document, page) => plain(listPages(document)[checkInteger(page, 2) - 1]?.dictionary)),
    getpages: on("document", pageTable),
    pagestotable: on("document", (document) => {
      const rows = listPages(document).map((page) => [...describe(page.dictionary).slice(1), page.reference.number]);
      return new LuaTable(rows.map((row) => new LuaTable(row)));
    }),
  };
}

function containerFunctions(): Hash {
  return {
    type: (value) => (value instanceof Handle ? typeName(value.kind) : NONE),
    getfromreference: on("reference", (reference) => described(resolve(reference))),
    getfromdictionary: on("dictionary", entryOf),
    getfromstream: (value, key) => (isHandle(value, "stream") ? entryOf(value.content.dictionary, key) : NONE),
    getfromarray: on("array", (array, index) => described(array[checkInteger(index, 2) - 1])),
    getbox: on("dictionary", (page, key) => {
      const box = typeof key === "string" ? inheritedBox(page, key) : undefined;
      return box ? new LuaTable(box.map(float)) : NONE;
    }),
    arraytotable: on(
      "array",
      (array, flat) => new LuaTable(array.map((item) => tableEntry(item, typeof flat === "boolean"))),
    ),
    dictionarytotable: on("dictionary", ({ keys, values }, flat) => {
      const table = new LuaTable();
      for (const [i, key] of keys.entries()) table.set(key, tableEntry(values[i], typeof flat === "boolean"));
      return table;
    }),
  };
}

/** A function that gives a member if it has a certain type. Here, and only here, arrays count from 0. */
function typedGetter(convert: (value: PdfValue | undefined, option: LuaValue) => LuaResult): LuaFunction {
  return (...args) => {
    const [container, key, option] = args;
    const isName = typeof key === "string";
    if (args.length < 2) return NONE;
    if (!(container instanceof Userdata)) {
      return complain(
        isName || isNumber(key) ? `lua <pdfe ${isName ? "dictionary" : "array"}> expected` : "invalid arguments",
      );
    }
    if (!isName && !isNumber(key)) return complain("second argument should be integer or string");
    const content = container instanceof Handle ? container.content : undefined;
    const target = content instanceof PdfReference ? resolve(content) : content;
    if (isName)
      return convert(target instanceof PdfDictionary ? target.get(decodeName(key)) : undefined, option) ?? NONE;
    return convert(Array.isArray(target) ? resolve(target[integerOrZero(key)]) : undefined, option) ?? NONE;
  };
}

function typedGetters(): Hash {
  return {
    getstring: typedGetter((value, decodes) => {
      if (!(value instanceof PdfString)) return NONE;
      return decodes === true ? value.bytes : decodes === false ? [value.source, value.isHex] : value.source;
    }),
    getinteger: typedGetter((value) => (typeof value === "number" ? value | 0 : NONE)),
    getnumber: typedGetter((value) => {
      const number = asNumber(value);
      return number === undefined ? NONE : float(number);
    }),
    getboolean: typedGetter((value) => (typeof value === "boolean" ? value : NONE)),
    getname: typedGetter(asName),
    getdictionary: typedGetter((value) => (value instanceof PdfDictionary ? plain(value) : NONE)),
    getarray: typedGetter((value) => (Array.isArray(value) ? plain(value) : NONE)),
    getstream: typedGetter((value) => (value instanceof PdfStream ? describe(value).slice(1, 3) : NONE)),
  };
}

function streamFunctions(): Hash {
  return {
    readwholestream: withHandle("stream", readWholeStream),
    openstream: withHandle("stream", (handle, decodes) => {
      handle.reading ??= { decodes: typeof decodes === "boolean", unread: undefined };
      return true;
    }),
    readfromstream: withHandle("stream", ({ reading, content }) => {
      if (reading === undefined) return NONE;
      reading.unread ??= readStream(content, reading.decodes);
      const chunk = reading.unread.slice(0, CHUNK_SIZE);
      reading.unread = reading.unread.slice(CHUNK_SIZE);
      return [chunk, chunk.length];
    }),
    closestream: withHandle("stream", (handle) => {
      handle.reading = undefined;
      return NONE;
    }),
  };
}

function indexDocument(document: PdfDocument, key: LuaValue): LuaResult {
  if (key === "catalog" || key === "Catalog") return plain(document.catalog);
  if (key === "info" || key === "Info") return plain(document.info);
  if (key === "trailer" || key === "Trailer") return plain(document.trailer);
  return key === "pages" || key === "Pages" ? pageTable(document) : NONE;
}

function registerMetatables(): void {
  const register = (kind: Kind, members: Hash): void => {
    const __tostring = on(
      kind,
      (content) => `<${typeName(kind)} ${content instanceof PdfReference ? content.number : addressOf(content)}>`,
    );
    metatables[kind] = registerMetatable(`luatex.${typeName(kind)}`, { __tostring, ...members });
  };
  register("document", { __index: on("document", indexDocument) });
  register("dictionary", {
    __index: on("dictionary", indexDictionary),
    __len: on("dictionary", ({ keys }) => keys.length),
  });
  register("array", {
    __index: on("array", (array, key) => (isNumber(key) ? plain(resolve(array[integerOrZero(key) - 1])) : NONE)),
    __len: on("array", (array) => array.length),
  });
  register("stream", {
    __index: on("stream", (stream, key) => indexDictionary(stream.dictionary, key)),
    __len: on("stream", (stream) => stream.dictionary.keys.length),
    __call: withHandle("stream", readWholeStream),
  });
  register("reference", {});
}

export function openPdfe(): void {
  registerLazyLibrary("pdfe", (library) => {
    registerMetatables();
    library.assign({ ...documentFunctions(), ...containerFunctions(), ...typedGetters(), ...streamFunctions() });
  });
}
