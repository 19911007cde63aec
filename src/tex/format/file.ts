/**
 * A format file: the magic bytes, the version, the length of a JSON document and of the file, and a checksum; that
 * document; then the contents of its typed arrays, each aligned to eight bytes to be used where it lies.
 */
import { checksumOf } from "../../core/checksum.js";

const MAGIC = "QUOINFMT";
/** Raise this, and migrate older files in `decodeFormat`, whenever a section or a stored number changes its meaning. */
export const FORMAT_VERSION = 1;
const HEADER_BYTES = 24;

const ARRAY_TYPES = { Uint8Array, Uint16Array, Int16Array, Int32Array, Uint32Array, Float64Array, Int8Array };
type ArrayType = keyof typeof ARRAY_TYPES;
type Tagged = { $array: [ArrayType, number, number] } | { $map: [unknown, unknown][] } | { $set: unknown[] };

export class FormatFileError extends Error {}

const aligned = (offset: number): number => Math.ceil(offset / 8) * 8;

export function encodeFormat(contents: Record<string, unknown>): Buffer {
  const arrays: [offset: number, bytes: Uint8Array][] = [];
  let size = 0;
  function tag(this: Record<string, unknown>, key: string, converted: unknown): unknown {
    const value = this[key];
    if (value instanceof Map) return { $map: [...value] };
    if (value instanceof Set) return { $set: [...value] };
    if (!ArrayBuffer.isView(value)) return converted;
    const offset = size;
    arrays.push([offset, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
    size = aligned(size + value.byteLength);
    return { $array: [(value as Uint8Array)[Symbol.toStringTag], offset, (value as Uint8Array).length] };
  }
  const document = Buffer.from(JSON.stringify(contents, tag));
  const arraysStart = aligned(HEADER_BYTES + document.length);
  const file = Buffer.alloc(arraysStart + size);
  file.write(MAGIC);
  file.writeUInt32LE(FORMAT_VERSION, 8);
  file.writeUInt32LE(document.length, 12);
  file.writeUInt32LE(file.length, 16);
  file.set(document, HEADER_BYTES);
  for (const [offset, bytes] of arrays) file.set(bytes, arraysStart + offset);
  file.writeUInt32LE(checksumOf(file.subarray(HEADER_BYTES)), 20);
  return file;
}

function revive(value: unknown, arrays: Uint8Array): unknown {
  if (typeof value !== "object" || value === null) return value;
  const tagged = value as Tagged;
  if ("$array" in tagged) {
    const [type, offset, length] = tagged.$array;
    return new ARRAY_TYPES[type](arrays.buffer as ArrayBuffer, arrays.byteOffset + offset, length);
  }
  const fields = value as Record<string, unknown>;
  for (const key in fields) if (typeof fields[key] === "object") fields[key] = revive(fields[key], arrays);
  return "$map" in tagged ? new Map(tagged.$map) : "$set" in tagged ? new Set(tagged.$set) : value;
}

export function isFormatFile(file: Buffer): boolean {
  return file.length >= HEADER_BYTES && file.toString("latin1", 0, MAGIC.length) === MAGIC;
}

export function decodeFormat(file: Buffer): Record<string, unknown> {
  if (!isFormatFile(file)) throw new FormatFileError("it was not written by Quoin");
  if (file.readUInt32LE(8) > FORMAT_VERSION) throw new FormatFileError("it was written by a newer Quoin");
  if (file.readUInt32LE(16) !== file.length) throw new FormatFileError("it is incomplete");
  if (file.readUInt32LE(20) !== checksumOf(file.subarray(HEADER_BYTES))) throw new FormatFileError("it is damaged");
  const documentEnd = HEADER_BYTES + file.readUInt32LE(12);
  const bytes = file.byteOffset % 8 === 0 ? file : new Uint8Array(file);
  try {
    const document = JSON.parse(file.toString("utf8", HEADER_BYTES, documentEnd));
    return { ...(revive(document, bytes.subarray(aligned(documentEnd))) as object) };
  } catch {
    throw new FormatFileError("it is damaged");
  }
}
