import { argumentError, checkInteger, checkString, integerOrZero, optionalInteger } from "../arguments.js";
import { encodeUtf8 } from "../compiler/lexer.js";
import { runtimeError } from "../errors.js";
import { registerLibrary } from "../state.js";
import { type LuaResult, type LuaValue, NONE } from "../values.js";
import { absolutePosition } from "./search.js";

const LARGEST_CODE = 0x10ffff;
const SMALLEST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

function isContinuation(text: string, offset: number): boolean {
  return offset < text.length && (text.charCodeAt(offset) & 0xc0) === 0x80;
}

function sequenceLength(text: string, offset: number): number {
  return Math.max(Math.clz32(~text.charCodeAt(offset) << 24), 1);
}

/** The character at an offset, or -1 if the bytes there are not valid. */
function decode(text: string, offset: number): number {
  const lead = text.charCodeAt(offset);
  if (lead < 0x80) return lead;
  const size = sequenceLength(text, offset);
  if (size < 2 || size > 4) return -1;
  let code = lead & (0x7f >> size);
  for (let i = 1; i < size; i++) {
    if (!isContinuation(text, offset + i)) return -1;
    code = (code << 6) | (text.charCodeAt(offset + i) & 0x3f);
  }
  return code < SMALLEST_OF_LENGTH[size] || code > LARGEST_CODE ? -1 : code;
}

function char(...codes: LuaValue[]): LuaValue {
  let text = "";
  for (let i = 0; i < codes.length; i++) {
    const code = checkInteger(codes[i], i + 1);
    if (code < 0 || code > LARGEST_CODE) throw argumentError(i + 1, "value out of range");
    text += encodeUtf8(code);
  }
  return text;
}

function codepoint(subject: LuaValue, from: LuaValue, to: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const start = absolutePosition(optionalInteger(from, 2, 1), text);
  const end = absolutePosition(optionalInteger(to, 3, start), text);
  if (start < 1) throw argumentError(2, "out of range");
  if (end > text.length) throw argumentError(3, "out of range");
  const codes: number[] = [];
  for (let offset = start - 1; offset < end; offset += sequenceLength(text, offset)) {
    const code = decode(text, offset);
    if (code < 0) throw runtimeError("invalid UTF-8 code");
    codes.push(code);
  }
  return codes.length === 1 ? codes[0] : codes;
}

function len(subject: LuaValue, from: LuaValue, to: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const start = absolutePosition(optionalInteger(from, 2, 1), text);
  const end = absolutePosition(optionalInteger(to, 3, -1), text);
  if (start < 1 || start > text.length + 1) throw argumentError(2, "initial position out of string");
  if (end > text.length) throw argumentError(3, "final position out of string");
  let count = 0;
  for (let offset = start - 1; offset < end; offset += sequenceLength(text, offset), count++) {
    if (decode(text, offset) < 0) return [undefined, offset + 1];
  }
  return count;
}

function offsetOf(subject: LuaValue, count: LuaValue, from: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  let steps = checkInteger(count, 2);
  let offset = absolutePosition(optionalInteger(from, 3, steps >= 0 ? 1 : text.length + 1), text) - 1;
  if (offset < 0 || offset > text.length) throw argumentError(3, "position out of range");
  if (steps !== 0 && isContinuation(text, offset)) throw runtimeError("initial position is a continuation byte");
  while (offset > 0 && isContinuation(text, offset)) offset--;
  const direction = Math.sign(steps);
  for (steps = steps > 0 ? steps - 1 : -steps; steps > 0; steps--) {
    if (offset === (direction < 0 ? 0 : text.length)) return undefined;
    do offset += direction;
    while (offset > 0 && isContinuation(text, offset));
  }
  return offset + 1;
}

function nextCode(subject: LuaValue, position: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  let offset = Math.max(integerOrZero(position), 0);
  if (offset > 0) while (isContinuation(text, offset)) offset++;
  if (offset >= text.length) return NONE;
  const code = decode(text, offset);
  if (code < 0 || isContinuation(text, offset + sequenceLength(text, offset))) throw runtimeError("invalid UTF-8 code");
  return [offset + 1, code];
}

export function openUtf8(): void {
  registerLibrary("utf8", {
    char,
    charpattern: "[\0-\x7f\xc2-\xf4][\x80-\xbf]*",
    codepoint,
    codes: (subject) => [nextCode, checkString(subject, 1), 0],
    len,
    offset: offsetOf,
  });
}
