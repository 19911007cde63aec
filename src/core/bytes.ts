/**
 * Inside Quoin every string is a byte string: one UTF-16 unit below 256 for each byte, with text in UTF-8.
 * TeX's names, Lua's strings and file paths all have this form, so they pass between layers unconverted.
 * Only the edges (arguments, environment, the file system, the library) convert.
 */
export type ByteString = string;

const NOT_ASCII = /[^\0-\x7f]/;

export function fromText(text: string): ByteString {
  return NOT_ASCII.test(text) ? Buffer.from(text, "utf8").toString("latin1") : text;
}

export function toText(bytes: ByteString): string {
  return NOT_ASCII.test(bytes) ? Buffer.from(bytes, "latin1").toString("utf8") : bytes;
}

export function toBuffer(bytes: ByteString): Buffer {
  return Buffer.from(bytes, "latin1");
}

export function fromBuffer(data: Uint8Array, start = 0, end = data.length): ByteString {
  return Buffer.from(data.buffer, data.byteOffset, data.length).toString("latin1", start, end);
}

/** A path in the form that `node:fs` takes, also where it is not valid UTF-8. */
export function toPath(bytes: ByteString): string | Buffer {
  return NOT_ASCII.test(bytes) ? toBuffer(bytes) : bytes;
}

/** The UTF-8 bytes of a character. As in LuaTeX, codes from 0x110000 stand for single raw bytes. */
export function encodeCharacter(code: number): ByteString {
  if (code < 0x80) return String.fromCharCode(code);
  const last = 0x80 | (code & 0x3f);
  if (code < 0x800) return String.fromCharCode(0xc0 | (code >> 6), last);
  const middle = 0x80 | ((code >> 6) & 0x3f);
  if (code < 0x10000) return String.fromCharCode(0xe0 | (code >> 12), middle, last);
  if (code >= 0x110000) return String.fromCharCode((code - 0x110000) & 0xff);
  return String.fromCharCode(0xf0 | (code >> 18), 0x80 | ((code >> 12) & 0x3f), middle, last);
}

/** V8 keeps shorter strings than this flat, and joining them costs less than a call into Node. */
const SHORT_STRING = 13;

/** Like `fromBuffer`, for the many short names and texts that pass from TeX to Lua. */
export function fromRange(bytes: Buffer, start: number, end: number): ByteString {
  if (end - start >= SHORT_STRING) return bytes.toString("latin1", start, end);
  let joined = "";
  for (let i = start; i < end; i++) joined += String.fromCharCode(bytes[i]);
  return joined;
}
