/** UTF-8 as slnunicode reads it: a byte that starts no valid sequence stands for itself. */
import { encodeCharacter } from "../../../core/bytes.js";

export function encodeUtf8(code: number): string {
  // Past Unicode, `encodeCharacter` would give TeX's raw bytes.
  return code < 0x110000 ? encodeCharacter(code) : `\xf4\x90${encodeCharacter(code - 0x100000).slice(2)}`;
}

function isContinuation(text: string, at: number): boolean {
  return at < text.length && (text.charCodeAt(at) & 0xc0) === 0x80;
}

export function lengthAt(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  if (lead < 0xc2 || !isContinuation(text, at + 1)) return 1;
  if (lead < 0xe0) return 2;
  if (!isContinuation(text, at + 2)) return 1;
  if (lead < 0xf0) return codeAt(text, at, 3) >= 0x800 ? 3 : 1;
  if (!isContinuation(text, at + 3)) return 1;
  const code = codeAt(text, at, 4);
  return code > 0xffff && code < 0x110100 ? 4 : 1;
}

export function codeAt(text: string, at: number, length: number): number {
  if (length === 1) return text.charCodeAt(at);
  let code = text.charCodeAt(at) & (length === 2 ? 0x1f : 0x0f);
  for (let i = 1; i < length; i++) code = (code << 6) | (text.charCodeAt(at + i) & 0x3f);
  return code;
}
