// @kernel
/** UTF-8 in byte arrays, with LuaTeX's leniency. */
import { reportError } from "../../core/errors.js";

export const REPLACEMENT_CHARACTER = 0xfffd;

export function encodedLength(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/** Writes a character and returns the offset after it. Codes from 0x110000 stand for single raw bytes. */
export function encodeAt(bytes: Uint8Array, offset: number, code: number): number {
  if (code < 0x80 || code >= 0x110000) {
    bytes[offset] = code;
    return offset + 1;
  }
  const length = encodedLength(code);
  let rest = code;
  for (let i = length - 1; i > 0; i--, rest >>= 6) bytes[offset + i] = 0x80 | (rest & 0x3f);
  bytes[offset] = (0xf00 >> length) | rest;
  return offset + length;
}

/** The character at `offset`, or -1 where the bytes are not UTF-8. LuaTeX takes U+FFFD itself for such bytes. */
export function tryDecodeAt(bytes: Uint8Array, offset: number): number {
  const lead = bytes[offset];
  if (lead < 0x80) return lead;
  if (lead < 0xc0 || lead > 0xf7) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if ((bytes[offset + i] & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (bytes[offset + i] & 0x3f);
  }
  return code === REPLACEMENT_CHARACTER ? -1 : code;
}

/** The character at `offset`. After an error it is U+FFFD, and the caller skips that character's three bytes. */
export function decodeAt(bytes: Uint8Array, offset: number): number {
  const code = tryDecodeAt(bytes, offset);
  if (code >= 0) return code;
  reportError(
    "String contains an invalid utf-8 sequence",
    "A funny symbol that I can't read has just been (re)read.",
    "Just continue, I'll change it to 0xFFFD.",
  );
  return REPLACEMENT_CHARACTER;
}
