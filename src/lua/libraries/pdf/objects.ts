/** The functions of the `pdf` library that make objects and refer to them. */
import { type ByteString, fromBuffer } from "../../../core/bytes.js";
import { readBytes } from "../../../files/index.js";
import { registerAnnotation } from "../../../pdf/document/annotations.js";
import {
  defineUserObject,
  isObjectInUse,
  newObject,
  objectTypeOf,
  referToObject,
  type UserObject,
  writeObjectNow,
} from "../../../pdf/document/objects.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { Packing } from "../../../pdf/writer.js";
import { appendObjectReference, requirePdfOutput, startOutput } from "../../../tex/backend/index.js";
import {
  asString,
  checkInteger,
  type Hash,
  integerOrZero,
  isNumber,
  LuaTable,
  type LuaValue,
  NONE,
  runtimeError,
} from "../../runtime/api.js";

type Complain = (problem: string) => never;

function complaintsOf(prefix: string): Complain {
  return (problem) => {
    throw runtimeError(`${prefix} ${problem}`);
  };
}

function claimObject(reserved: LuaValue, complain: Complain): number {
  const number = reserved === undefined ? newObject("obj") : integerOrZero(reserved);
  if (reserved !== undefined && isObjectInUse(number)) complain("object in use");
  return (pdfDocument.lastObject = number);
}

/** An immediate object's file is not searched for, and the log does not name it. */
function withFileRead(object: UserObject): UserObject {
  if (!object.isFile) return object;
  const bytes = readBytes(object.data) ?? complaintsOf("pdf.immediateobj()")("cannot open input file");
  return { ...object, isFile: false, data: fromBuffer(bytes) };
}

function objectFromArguments(args: readonly LuaValue[], complain: Complain): UserObject {
  const [kind, contents, attributes] = args;
  if (args.length === 0) complain("needs at least one argument");
  if (args.length > 3) complain("allows max. 3 arguments");
  if (args.length === 1) return { data: asString(kind) ?? complain("1st argument must be string") };
  if (typeof kind !== "string") complain("1st argument must be string");
  const data = asString(contents) ?? complain("2nd argument must be string");
  if (kind === "file")
    return args.length === 3 ? complain("3rd argument forbidden in file mode") : { data, isFile: true };
  const entries = args.length === 3 ? (asString(attributes) ?? complain("3rd argument must be string")) : undefined;
  if (kind !== "stream" && kind !== "streamfile") complain("invalid argument");
  return { data, isStream: true, isFile: kind === "streamfile", attributes: entries };
}

function makeFromArguments(name: string, args: LuaValue[], isImmediate: boolean): number {
  const complain = complaintsOf(`pdf.${name}()`);
  const number = claimObject(isNumber(args[0]) ? args.shift() : undefined, complain);
  const object = objectFromArguments(args, complain);
  if (isImmediate) writeObjectNow(number, withFileRead(object));
  else defineUserObject(number, object);
  return number;
}

function optionsFromTable(table: LuaTable, isStream: boolean, complain: Complain): Omit<UserObject, "data"> {
  const [attributes, level, isPacked] = ["attr", "compresslevel", "objcompression"].map((key) => table.getString(key));
  if (attributes !== undefined && !isStream) complain('"attr" key not allowed for non-stream object');
  if (attributes !== undefined && asString(attributes) === undefined) complain('object "attr" must be string');
  if (level !== undefined && !isStream) complain('"compresslevel" key not allowed for raw object');
  if (level !== undefined && !isNumber(level)) complain('"compresslevel" must be integer');
  const compressLevel = level === undefined ? undefined : integerOrZero(level);
  if (integerOrZero(level) > 9) complain('"compresslevel" must be <= 9');
  if (integerOrZero(level) < 0) complain('"compresslevel" must be >= 0');
  if (isPacked !== undefined && isStream) complain('"objcompression" key not allowed for stream object');
  if (isPacked !== undefined && typeof isPacked !== "boolean") complain('"objcompression" must be boolean');
  return { isStream, attributes: asString(attributes), compressLevel, isUnpacked: isPacked === false };
}

function contentsFromTable(table: LuaTable, type: string, complain: Complain): UserObject {
  const text = table.getString("string");
  const file = table.getString("file");
  if (text !== undefined && file !== undefined) complain('"string" and "file" must not be given together');
  if (text !== undefined) return { data: asString(text) ?? complain(`"string" must be string for ${type} object`) };
  if (file === undefined) complain('no "string" or "file" given');
  return {
    data: typeof file === "string" ? file : complain(`"file" name must be string for ${type} object`),
    isFile: true,
  };
}

/** A stream whose attributes hold its length and filter already. */
function writeVerbatimStream(number: number, attributes: ByteString, data: ByteString): void {
  pdfDocument.writer.writeObject(number, `<< ${attributes} >>\nstream\n${data}\nendstream`, Packing.Never);
}

function makeFromTable(table: LuaTable): number {
  const complain: Complain = complaintsOf("pdf.obj():");
  const [type, isImmediate, reserved] = ["type", "immediate", "objnum"].map((key) => table.getString(key));
  if (typeof type !== "string") complain(`object "type" ${type === undefined ? "missing" : "must be string"}`);
  if (type !== "raw" && type !== "stream") complain(`"${type}" is not a valid object type`);
  if (isImmediate !== undefined && typeof isImmediate !== "boolean") complain('"immediate" must be boolean');
  if (reserved !== undefined && !isNumber(reserved)) complain('"objnum" must be integer');
  const number = claimObject(reserved, complaintsOf("pdf.obj()"));
  const object = {
    ...optionsFromTable(table, type === "stream", complain),
    ...contentsFromTable(table, type, complain),
  };
  if (!isImmediate) defineUserObject(number, object);
  else if (table.getString("nolength") === true && object.attributes !== undefined) {
    writeVerbatimStream(number, object.attributes, withFileRead(object).data);
  } else writeObjectNow(number, withFileRead(object));
  return number;
}

function reserveObject(...args: LuaValue[]): number {
  const complain = complaintsOf("pdf.reserveobj()");
  if (args.length === 0) return (pdfDocument.lastObject = newObject("obj"));
  if (args.length > 1) complain("allows max. 1 argument");
  if (typeof args[0] !== "string") complain("optional argument must be string");
  if (args[0] !== "annot") complain('optional string must be "annot"');
  return (pdfDocument.lastAnnotation = newObject("annot"));
}

function onlyInteger(args: readonly LuaValue[], complain: Complain): number {
  return args.length === 1 ? checkInteger(args[0], 1) : complain("needs exactly 1 argument");
}

function objectType(value: LuaValue): LuaValue {
  const number = isNumber(value) ? integerOrZero(value) : 0;
  return number > 0 && number <= pdfDocument.writer.objectCount ? objectTypeOf(number) : undefined;
}

function countObjects(): LuaValue[] {
  const { writer } = pdfDocument;
  let written = 0;
  for (let number = 1; number <= writer.objectCount; number++) if (writer.isWritten(number)) written++;
  return [written, writer.objectCount - written];
}

export function objectFunctions(): Hash {
  return {
    obj(...args: LuaValue[]) {
      startOutput();
      return args.length === 1 && args[0] instanceof LuaTable
        ? makeFromTable(args[0])
        : makeFromArguments("obj", args, false);
    },
    immediateobj(...args: LuaValue[]) {
      requirePdfOutput("immediateobj()");
      if (pdfDocument.sheet) throw runtimeError("pdf.immediateobj() can not be used with \\latelua");
      return makeFromArguments("immediateobj", args, true);
    },
    refobj(...args: LuaValue[]) {
      const number = onlyInteger(args, complaintsOf("pdf.refobj()"));
      if (pdfDocument.sheet) referToObject(number);
      else appendObjectReference(number);
      return NONE;
    },
    registerannot(...args: LuaValue[]) {
      const complain = complaintsOf("pdf.registerannot()");
      if (args.length === 1 && !pdfDocument.sheet) complain("can only be used in late lua");
      const number = onlyInteger(args, complain);
      if (number <= 0) complain("can only register positive object numbers");
      registerAnnotation(number);
      return NONE;
    },
    reserveobj: reserveObject,
    getobjtype: objectType,
    getmaxobjnum: () => pdfDocument.writer.objectCount,
    getnofobjects: countObjects,
  };
}
