// @kernel
/** Tokens as text (§292). The bytes go to one buffer, from which they become a string or tokens again. */

import { type ByteString, fromRange } from "../../core/bytes.js";
import { capacityExceeded } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { reserveBuffer } from "../../core/reserve.js";
import { withheldName } from "../../core/rewinding.js";
import { catcodeOf } from "../codes/catcodes.js";
import { Catcode, Cmd } from "../commands.js";
import {
  ACTIVE_PREFIX_LENGTH,
  characterOf,
  Frozen,
  isActive,
  LONGEST_NAME,
  nameLength,
  nameOf,
  namePool,
  nameStart,
  symbols,
} from "./control-sequences.js";
import { addToken, listEnd, listStart, memory } from "./memory.js";
import { CHARACTER_MASK, COMMAND_SHIFT, Token } from "./token.js";
import { decodeAt, encodeAt, encodedLength } from "./utf8.js";

const TEXT_CAPACITY = 1 << 27;
/** The last name may be written before the end is noticed. */
export const textBytes = reserveBuffer(TEXT_CAPACITY + LONGEST_NAME);

export const text = {
  length: 0,
  /** The offset at which `writeTokens` passed its mark, or -1. */
  markedAt: -1,
  /** How many `\csname` and `\ifcsname` are being scanned. Inside them a parameter character is not doubled. */
  csnameDepth: 0,
};

export const enum Rendering {
  Plain = 0,
  WithoutPar = 1,
  SingleHashes = 2,
}

function reportFullBuffer(): never {
  text.length = 0;
  return capacityExceeded("buffer size", TEXT_CAPACITY);
}

export function writeCharacter(code: number): void {
  if (code < 0x80) textBytes[text.length++] = code;
  else text.length = encodeAt(textBytes, text.length, code);
}

export function writeString(bytes: ByteString): void {
  if (text.length + bytes.length > TEXT_CAPACITY) reportFullBuffer();
  for (let i = 0; i < bytes.length; i++) textBytes[text.length++] = bytes.charCodeAt(i);
}

function writeEscape(): void {
  const code = values[Int.EscapeChar];
  if (code >= 0 && code < 0x110000) writeCharacter(code);
}

/** Writes a name without the escape character. */
export function writeBareName(cs: number): void {
  const end = nameStart[cs] + nameLength[cs];
  let length = text.length;
  for (let i = nameStart[cs] + (isActive(cs) ? ACTIVE_PREFIX_LENGTH : 0); i < end; i++)
    textBytes[length++] = namePool[i];
  text.length = length;
}

/** Writes a name as `\string` has it. */
export function writeName(cs: number): void {
  if (cs === Frozen.Empty) writeString(`${escapeText()}csname${escapeText()}endcsname`);
  else if (!isActive(cs)) writeEscape();
  writeBareName(cs);
}

function writeControlSequence(cs: number): void {
  writeName(cs);
  if (isActive(cs)) return;
  const character = nameLength[cs] > 4 ? -1 : characterOf(cs);
  if (character < 0 || catcodeOf(character) === Catcode.Letter) textBytes[text.length++] = 0x20;
}

const INTERNAL_TOKENS: Readonly<Record<number, string>> = {
  [Cmd.AssignInt]: "[internal backend integer]",
  [Cmd.AssignDimen]: "[internal backend dimension]",
  [Cmd.AssignToks]: "[internal backend tokenlist]",
  [Cmd.Node]: "[internal node pointer]",
  [Cmd.LuaCall]: "[internal lua function call]",
  [Cmd.LuaExpandableCall]: "[internal expandable lua function call]",
  [Cmd.LuaLocalCall]: "[internal local lua function call]",
};

/** Writes tokens until `limit` bytes are out, and returns whether all were written. */
export function writeTokens(
  tokens: Int32Array,
  start: number,
  end: number,
  rendering = Rendering.Plain,
  limit = TEXT_CAPACITY,
  mark = -1,
): boolean {
  let stop = Math.min(text.length + limit, TEXT_CAPACITY);
  let parameterCharacter = 0x23;
  let parameterCount = 0;
  let position = start;
  text.markedAt = -1;
  for (; position < end && text.length < stop; position++) {
    if (position === mark) text.markedAt = text.length;
    if (tokens[position] === Token.FirstCs + Frozen.WithheldCharacter) withheldName.reveal();
    const token = tokens[position];
    const cmd = token >> COMMAND_SHIFT;
    const code = token & CHARACTER_MASK;
    if (token >= Token.FirstCs) {
      if (token !== symbols.parToken || !(rendering & Rendering.WithoutPar))
        writeControlSequence(token - Token.FirstCs);
    } else if (cmd === Cmd.MacParam) {
      if (text.csnameDepth === 0 && !(rendering & Rendering.SingleHashes)) writeCharacter(code);
      writeCharacter(code);
    } else if (token - code === Token.Argument) {
      writeCharacter(parameterCharacter);
      writeCharacter(0x30 + code);
    } else if (token - code === Token.Match) {
      parameterCharacter = code;
      writeCharacter(code);
      writeCharacter(0x30 + ++parameterCount);
    } else if (token === Token.EndMatch) {
      writeCharacter(0x2d);
      writeCharacter(0x3e);
      // LuaTeX does not count the arrow.
      if (stop < TEXT_CAPACITY) stop += 2;
    } else if (cmd <= Cmd.Other && cmd !== Cmd.Relax && cmd !== Cmd.EndV) writeCharacter(code);
    else writeString(INTERNAL_TOKENS[cmd] ?? "BAD");
  }
  if (text.length >= TEXT_CAPACITY) reportFullBuffer();
  return position === end;
}

/** The same for tokens in token memory, which the kernel can do. */
export function writeStoredTokens(start: number, end: number, rendering = Rendering.Plain): void {
  writeTokens(memory, start, end, rendering);
}

/** Empties the buffer into a string. */
export function takeText(): ByteString {
  const { length } = text;
  text.length = 0;
  return fromRange(textBytes, 0, length);
}

/** Empties the buffer into the token builder, as other characters and spaces. */
export function addTextAsTokens(): void {
  const { length } = text;
  text.length = 0;
  for (let offset = 0; offset < length; ) {
    const byte = textBytes[offset];
    if (byte >= 0x80) {
      addEncodedTokens(Uint8Array.prototype.slice.call(textBytes, offset, length));
      return;
    }
    addToken(byte === 0x20 ? Token.Space : Token.Other + byte);
    offset++;
  }
}

// Works on a copy, since an error about the encoding uses the buffer to show its context.
function addEncodedTokens(bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length; ) {
    const code = decodeAt(bytes, offset);
    addToken(code === 0x20 ? Token.Space : Token.Other + code);
    offset += encodedLength(code);
  }
}

export function tokensToString(tokens: Int32Array, rendering = Rendering.Plain): ByteString {
  writeTokens(tokens, 0, tokens.length, rendering);
  return takeText();
}

/** A stored list, such as the value of a token parameter, as text. */
export function listToString(list: number, rendering = Rendering.Plain): ByteString {
  writeStoredTokens(listStart(list), listEnd(list), rendering);
  return takeText();
}

/** Tokens as text that ends in `\ETC.` after about `limit` bytes. */
export function showTokens(tokens: Int32Array, limit: number, start = 0, end = tokens.length): ByteString {
  const isWhole = writeTokens(tokens, start, end, Rendering.Plain, limit);
  return takeText() + (isWhole ? "" : `${escapeText()}ETC.`);
}

/** A control sequence as `\string` has it. */
export function describeCs(cs: number): ByteString {
  writeName(cs);
  return takeText();
}

/** A control sequence as it appears in a token list. */
export function describeCsInList(cs: number): ByteString {
  writeControlSequence(cs);
  return takeText();
}

/** A name for messages that ignore `\escapechar`. */
export function describeCsWithBackslash(cs: number): ByteString {
  if (cs <= Frozen.Empty) return "\\csname\\endcsname";
  return isActive(cs) ? nameOf(cs).slice(ACTIVE_PREFIX_LENGTH) : `\\${nameOf(cs)}`;
}
