// @kernel
/**
 * The names and meanings of control sequences. A control sequence is an index into these arrays.
 * As in LuaTeX, an active character is the control sequence whose name is U+FFFF followed by the character.
 */
import { type ByteString, encodeCharacter, fromRange } from "../../core/bytes.js";
import { capacityExceeded } from "../../core/errors.js";
import { reserveBuffer, reserveInt32, reserveUint8, reserveUint16 } from "../../core/reserve.js";
import { Cmd } from "../commands.js";
import { encodedLength, tryDecodeAt } from "./utf8.js";

/** Control sequences that no document can redefine, because no name leads to them. */
export const enum Frozen {
  /** `\csname\endcsname`, which can be redefined. */
  Empty = 1,
  /** The stand-in for a missing name in a definition, which can be redefined too. */
  Inaccessible,
  Cr,
  EndGroup,
  Right,
  Fi,
  EndTemplate,
  EndV,
  Relax,
  EndWrite,
  DontExpand,
  Primitive,
  /** Stands for every name that was looked up but never used. */
  Undefined,
  /** See `withheldName`. */
  WithheldCharacter,
  /** Plus a font's number: what `\the\font` yields. */
  FirstFont = 16,
  FirstNamed = FirstFont + 0x4000,
}

export const CS_CAPACITY = 1 << 22;
const BUCKET_COUNT = 1 << 16;
const NAME_POOL_SIZE = 1 << 27;
/** In bytes. */
export const LONGEST_NAME = 1 << 22;

export const commandOf = reserveUint8(CS_CAPACITY);
export const modifierOf = reserveInt32(CS_CAPACITY);
/** The group depth of the definition in force. */
export const depthOf = reserveUint16(CS_CAPACITY);

export const namePool = reserveBuffer(NAME_POOL_SIZE);
export const nameStart = reserveInt32(CS_CAPACITY);
export const nameLength = reserveInt32(CS_CAPACITY);
export const buckets = reserveInt32(BUCKET_COUNT);
export const nextInBucket = reserveInt32(CS_CAPACITY);

export const symbols = {
  count: Frozen.FirstNamed as number,
  poolTop: 0,
  /** The token that a blank line yields: see `\partokenname`. */
  parToken: 0,
  /** For `\lastnamedcs`. */
  lastNamed: Frozen.Empty as number,
};

/** What `symbols` held when the format had been loaded. */
export const formatSymbols = { count: Frozen.FirstNamed as number };

function bucketOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 31) + bytes[i]) | 0;
  return Math.imul(hash, 0x9e3779b1) >>> 16;
}

function findInBucket(bucket: number, bytes: Uint8Array, start: number, length: number): number {
  for (let cs = buckets[bucket]; cs !== 0; cs = nextInBucket[cs]) {
    if (nameLength[cs] !== length) continue;
    const name = nameStart[cs];
    let matched = 0;
    while (matched < length && namePool[name + matched] === bytes[start + matched]) matched++;
    if (matched === length) return cs;
  }
  return 0;
}

/** The control sequence with this name, or 0 if the name is new. */
export function findName(bytes: Uint8Array, start: number, end: number): number {
  return start === end ? Frozen.Empty : findInBucket(bucketOf(bytes, start, end), bytes, start, end - start);
}

/** The control sequence with this name; a new one is undefined. */
export function internName(bytes: Uint8Array, start: number, end: number): number {
  if (start === end) return Frozen.Empty;
  const bucket = bucketOf(bytes, start, end);
  return findInBucket(bucket, bytes, start, end - start) || addName(bucket, bytes, start, end);
}

function addName(bucket: number, bytes: Uint8Array, start: number, end: number): number {
  if (symbols.count === CS_CAPACITY) capacityExceeded("hash size", CS_CAPACITY);
  const cs = symbols.count++;
  storeName(cs, bytes, start, end);
  nextInBucket[cs] = buckets[bucket];
  buckets[bucket] = cs;
  commandOf[cs] = Cmd.Undefined;
  return cs;
}

function storeName(cs: number, bytes: Uint8Array, start: number, end: number): void {
  let top = symbols.poolTop;
  if (top + end - start > NAME_POOL_SIZE) capacityExceeded("pool size", NAME_POOL_SIZE);
  if (end - start > LONGEST_NAME) capacityExceeded("length of a name", LONGEST_NAME);
  nameStart[cs] = top;
  nameLength[cs] = end - start;
  for (let i = start; i < end; i++) namePool[top++] = bytes[i];
  symbols.poolTop = top;
}

const spelling = { bytes: new Uint8Array(256) };

function spell(name: ByteString): Uint8Array {
  if (name.length > spelling.bytes.length) spelling.bytes = new Uint8Array(2 * name.length);
  const { bytes } = spelling;
  for (let i = 0; i < name.length; i++) bytes[i] = name.charCodeAt(i);
  return bytes;
}

export function controlSequence(name: ByteString): number {
  return internName(spell(name), 0, name.length);
}

/** 0 if the name has never been used. */
export function findControlSequence(name: ByteString): number {
  return findName(spell(name), 0, name.length);
}

export function nameOf(cs: number): ByteString {
  return fromRange(namePool, nameStart[cs], nameStart[cs] + nameLength[cs]);
}

export function defineFrozen(cs: number, name: ByteString, cmd: Cmd, modifier: number): void {
  if (nameOf(cs) !== name) storeName(cs, spell(name), 0, name.length);
  commandOf[cs] = cmd;
  modifierOf[cs] = modifier;
}

export const ACTIVE_PREFIX = "\xef\xbf\xbf";
export const ACTIVE_PREFIX_LENGTH = 3;
const activeAscii = reserveInt32(0x80);

export function activeCharacter(code: number): number {
  if (code >= 0x80) return controlSequence(ACTIVE_PREFIX + encodeCharacter(code));
  if (activeAscii[code] === 0) activeAscii[code] = controlSequence(ACTIVE_PREFIX + String.fromCharCode(code));
  return activeAscii[code];
}

export function isActive(cs: number): boolean {
  const name = nameStart[cs];
  return namePool[name] === 0xef && nameLength[cs] > 3 && namePool[name + 1] === 0xbf && namePool[name + 2] === 0xbf;
}

/** The character of an active character or of a one-character name; otherwise -1. */
export function characterOf(cs: number): number {
  const skipped = isActive(cs) ? ACTIVE_PREFIX_LENGTH : 0;
  const code = tryDecodeAt(namePool, nameStart[cs] + skipped);
  return code >= 0 && encodedLength(code) === nameLength[cs] - skipped ? code : -1;
}
