/** The four ways in which slnunicode divides a string into characters, and its classes. It knows none past U+FFFF. */
import { codeAt, encodeUtf8, lengthAt } from "./utf8.js";

const CLASSES: Record<string, string> = {
  a: "\\p{L}",
  c: "\\p{Cc}",
  d: "0-9",
  x: "0-9A-Fa-f",
  l: "\\p{Ll}",
  n: "\\p{N}",
  p: "\\p{P}",
  s: "\\t-\\r\\p{Z}",
  u: "\\p{Lu}",
  w: "\\p{L}\\p{N}",
  z: "\\0",
  mark: "\\p{Mn}\\p{Me}",
};
const expressions: Record<string, RegExp> = {};

function isInClass(code: number, name: string): boolean {
  expressions[name] ??= new RegExp(`[${CLASSES[name]}]`, "u");
  return code <= 0xffff && expressions[name].test(String.fromCharCode(code));
}

export class Encoding {
  readonly isMultibyte: boolean;

  constructor(readonly name: "ascii" | "latin1" | "utf8" | "grapheme") {
    this.isMultibyte = name === "utf8" || name === "grapheme";
  }

  /** The number of bytes in the code point at `at`. */
  width(text: string, at: number): number {
    return this.isMultibyte ? lengthAt(text, at) : 1;
  }

  code(text: string, at: number): number {
    return codeAt(text, at, this.width(text, at));
  }

  encode(code: number): string {
    return this.isMultibyte ? encodeUtf8(code) : String.fromCharCode(code & 0xff);
  }

  /** The position after the combining marks at `start`, where these belong to the character before them. */
  skipMarks(text: string, start: number): number {
    let at = start;
    while (this.name === "grapheme" && at < text.length && isInClass(this.code(text, at), "mark"))
      at += lengthAt(text, at);
    return at;
  }

  /** The position `count` characters after `start`. */
  advance(text: string, start: number, count: number): number {
    let at = start;
    for (let i = 0; i < count && at < text.length; i++) at = this.skipMarks(text, at + this.width(text, at));
    return at;
  }

  length(text: string): number {
    let count = 0;
    for (let at = 0; at < text.length; at = this.advance(text, at, 1)) count++;
    return count;
  }

  /** Whether `%letter` matches a code. */
  matchesClass(code: number, letter: string): boolean {
    const name = letter.toLowerCase();
    if (!Object.hasOwn(CLASSES, name)) return code === letter.charCodeAt(0);
    return ((code < 0x80 || this.name !== "ascii") && isInClass(code, name)) === (name === letter);
  }

  changeCase(text: string, toUpper: boolean): string {
    const change = (characters: string): string => (toUpper ? characters.toUpperCase() : characters.toLowerCase());
    if (this.name === "ascii" || !/[\x80-\xff]/.test(text)) return text.replace(/[A-Za-z]+/g, change);
    let result = "";
    for (let at = 0; at < text.length; at += this.width(text, at)) {
      const code = this.code(text, at);
      const changed = code > 0xffff ? "" : code === 0x130 && !toUpper ? "i" : change(String.fromCharCode(code));
      result += this.encode(changed.length === 1 ? changed.charCodeAt(0) : code);
    }
    return result;
  }
}
