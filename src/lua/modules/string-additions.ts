/** What LuaTeX adds to `string`. Its functions each treat broken UTF-8 in their own way. */
import {
  asString,
  checkString,
  type Hash,
  integerOrZero,
  type LuaFunction,
  LuaTable,
  type LuaValue,
  NONE,
  optionalString,
} from "../runtime/api.js";
import { encodeUtf8 } from "./unicode/utf8.js";

const REPLACEMENT = 0xfffd;

function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The code of the sequence at `start`, or -1. */
function decodeLeniently(text: string, start: number): number {
  const lead = text.charCodeAt(start);
  if (lead < 0xc0) return lead < 0x80 ? lead : -1;
  const length = sequenceLength(lead);
  if (start + length > text.length) return -1;
  let code = lead & (0xff >> length);
  for (let i = 1; i < length; i++) {
    const byte = text.charCodeAt(start + i);
    if (byte < 0x80) return -1;
    code = code * 64 + byte - 0x80;
  }
  return code;
}

function utfValues(given: LuaValue): LuaFunction {
  const text = checkString(given, 1);
  let at = 0;
  return () => {
    if (at >= text.length) return NONE;
    const code = decodeLeniently(text, at);
    at += code < 0 ? 1 : sequenceLength(text.charCodeAt(at));
    return code < 0 ? REPLACEMENT : code;
  };
}

function utfCharacters(given: LuaValue): LuaFunction {
  const text = checkString(given, 1);
  let at = 0;
  return () => {
    if (at >= text.length) return NONE;
    const start = at++;
    const lead = text.charCodeAt(start);
    if (lead < 0x80) return text[start];
    if (lead < 0xc0 || lead >= 0xf8) return encodeUtf8(REPLACEMENT);
    const end = start + sequenceLength(lead);
    if (end > text.length) at = text.length;
    while (at < text.length && at < end && (text.charCodeAt(at) & 0xc0) === 0x80) at++;
    return at === end ? text.slice(start, end) : encodeUtf8(REPLACEMENT);
  };
}

function utfValue(given: LuaValue): LuaValue | LuaValue[] {
  const text = asString(given) ?? "";
  const codes: LuaValue[] = [];
  for (let at = 0; at < text.length; at += sequenceLength(text.charCodeAt(at))) {
    const code = decodeLeniently(text, at);
    if (code >= 0) codes.push(code);
  }
  return codes.length === 1 ? codes[0] : codes;
}

function utfCharacter(...codes: LuaValue[]): string {
  let text = "";
  for (let i = 0; i < codes.length; i++) {
    const code = integerOrZero(codes[i]) >>> 0;
    if (code <= 0x10ffff) text += encodeUtf8(code);
  }
  return text;
}

function utfLength(given: LuaValue): number {
  const text = asString(given) ?? "";
  let count = 0;
  for (let at = 0; at < text.length; at += sequenceLength(text.charCodeAt(at))) count++;
  return count;
}

function explode(given: LuaValue, givenSeparator: LuaValue): LuaTable {
  const text = checkString(given, 1);
  const separator = optionalString(givenSeparator, 2, " +");
  if (text === "") return new LuaTable([text]);
  const pieces = text.split(separator.slice(0, 1));
  return new LuaTable(separator[1] === "+" ? pieces.filter((piece) => piece !== "") : pieces);
}

/** An iterator that takes `step` bytes at a time. */
function stepping(step: number, valuesAt: (text: string, at: number) => LuaValue | LuaValue[]): LuaFunction {
  return (given) => {
    const text = checkString(given, 1);
    let at = -step;
    return () => {
      at += step;
      return at < text.length ? valuesAt(text, at) : NONE;
    };
  };
}

export function stringAdditions(): Hash {
  return {
    bytes: stepping(1, (text, at) => text.charCodeAt(at)),
    bytepairs: stepping(2, (text, at) => [text.charCodeAt(at), text.codePointAt(at + 1)]),
    characters: stepping(1, (text, at) => text[at]),
    characterpairs: stepping(2, (text, at) => [text[at], text.charAt(at + 1)]),
    bytetable(given) {
      const text = checkString(given, 1);
      const bytes = NONE.slice();
      for (let i = 0; i < text.length; i++) bytes.push(text.charCodeAt(i));
      return new LuaTable(bytes);
    },
    explode,
    utfvalues: utfValues,
    utfcharacters: utfCharacters,
    utfvalue: utfValue,
    utfcharacter: utfCharacter,
    utflength: utfLength,
  };
}
