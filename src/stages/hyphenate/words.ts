/** The text of \patterns and \hyphenation, as words of character codes. */
import { type ByteString, encodeCharacter } from "../../core/bytes.js";

export function splitWords(text: ByteString): ByteString[] {
  return text.match(/[^ \t\n\v\f\r]+/g) ?? [];
}

export function decodeWord(word: ByteString): number[] {
  const codes: number[] = [];
  for (let i = 0; i < word.length; i++) {
    const byte = word.charCodeAt(i);
    if (byte < 0x80) codes.push(byte);
    else if (byte >= 0xc0) codes.push(byte & (byte >= 0xf0 ? 0x07 : byte >= 0xe0 ? 0x0f : 0x1f));
    else if (codes.length > 0) codes[codes.length - 1] = (codes[codes.length - 1] << 6) | (byte & 0x3f);
  }
  return codes;
}

export function encodeWord(codes: Iterable<number>): ByteString {
  let word = "";
  for (const code of codes) word += encodeCharacter(code);
  return word;
}

export const enum Ascii {
  Hyphen = 0x2d,
  Period = 0x2e,
  Zero = 0x30,
  Nine = 0x39,
  Equals = 0x3d,
  LeftBracket = 0x5b,
  RightBracket = 0x5d,
  LeftBrace = 0x7b,
  RightBrace = 0x7d,
}

export const isDigit = (code: number): boolean => code >= Ascii.Zero && code <= Ascii.Nine;

/** An \hjcode up to this gives a character's length for the hyphenation minima, and the character stands for itself. */
export const LARGEST_LENGTH_CODE = 32;
export const MAX_WORD_LENGTH = 65536;
