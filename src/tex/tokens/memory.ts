// @kernel
/**
 * Token memory: one array that holds the input stack, every stored token list, and the texts being collected.
 *
 * A stored list is immutable. Its handle is the address of a two-word header (length, macro layout) that its tokens
 * follow; 0 is the empty list. Lists are not counted or freed: `collector.ts` moves the reachable ones between two
 * commands. So a handle may be kept in a meaning, a slot or the input stack, and anywhere else only while one command
 * runs. To keep tokens longer, copy them with `tokensOf`.
 */

import { capacityExceeded } from "../../core/errors.js";
import { reserveInt32 } from "../../core/reserve.js";
import { withheldName } from "../../core/rewinding.js";

export const enum Region {
  /** Address 0 is the empty list. */
  Frames = 32,
  /** The lists of the format, which never move. */
  Permanent = 2 << 20,
  SpaceSize = 32 << 20,
  FirstSpace = 16 << 20,
  SecondSpace = FirstSpace + SpaceSize,
  /** Texts that are being collected, innermost last. */
  Builder = SecondSpace + SpaceSize,
  /** Arguments and inserted texts, which die with their level of the input stack. */
  Scratch = Builder + (16 << 20),
  End = Scratch + (32 << 20),
}

export const memory = reserveInt32(Region.End);

export const HEADER_WORDS = 2;
export const EMPTY_LIST = 0;
export const MINIMUM_COLLECTION_GAP = 1 << 19;

export const heap = {
  permanentTop: Region.Permanent as number,
  space: Region.FirstSpace as number,
  top: Region.FirstSpace as number,
  collectAt: Region.FirstSpace + MINIMUM_COLLECTION_GAP,
};

export const builder = { top: Region.Builder as number };

export function tokenMemoryExceeded(size: number): never {
  return capacityExceeded("token memory size", size);
}

export const listStart = (list: number): number => list + HEADER_WORDS;
export const listEnd = (list: number): number => list + HEADER_WORDS + memory[list];

/** A macro's layout word: the length of its parameter text with the end mark, and whether it is protected. */
export const macroLayout = (bodyOffset: number, isProtected: boolean): number =>
  (bodyOffset << 1) | (isProtected ? 1 : 0);
export const bodyStart = (macro: number): number => macro + HEADER_WORDS + (memory[macro + 1] >> 1);
export const isProtectedMacro = (macro: number): boolean => (memory[macro + 1] & 1) === 1;

const SHORT_COPY = 48;

/** Copies to a lower address or to another region. */
export function copyTokens(target: number, start: number, end: number): void {
  if (end - start > SHORT_COPY) memory.copyWithin(target, start, end);
  else for (let from = start, to = target; from < end; from++, to++) memory[to] = memory[from];
}

function allocateList(length: number, layout: number): number {
  const list = heap.top;
  if (list + HEADER_WORDS + length > heap.space + Region.SpaceSize) tokenMemoryExceeded(Region.SpaceSize);
  heap.top = list + HEADER_WORDS + length;
  memory[list] = length;
  memory[list + 1] = layout;
  return list;
}

export function addToken(token: number): void {
  if (builder.top === Region.Scratch) tokenMemoryExceeded(Region.Scratch - Region.Builder);
  memory[builder.top++] = token;
}

export function addTokens(start: number, end: number): void {
  if (builder.top + end - start > Region.Scratch) tokenMemoryExceeded(Region.Scratch - Region.Builder);
  copyTokens(builder.top, start, end);
  builder.top += end - start;
}

/** Ends the text that began at `start` in the builder, and stores it. */
export function storeBuilt(start: number, layout = 0): number {
  const end = builder.top;
  builder.top = start;
  if (end === start) return EMPTY_LIST;
  const list = allocateList(end - start, layout);
  copyTokens(listStart(list), start, end);
  return list;
}

/** Ends the text that began at `start` in the builder, and returns a copy. */
export function takeBuilt(start: number): Int32Array {
  const tokens = memory.slice(start, builder.top);
  builder.top = start;
  return tokens;
}

/** Stores tokens, or the integers of a shape. */
export function storeList(tokens: ArrayLike<number>, layout = 0): number {
  if (tokens.length === 0) return EMPTY_LIST;
  const list = allocateList(tokens.length, layout);
  memory.set(tokens, listStart(list));
  return list;
}

/** A copy of a stored list. */
export function tokensOf(list: number): Int32Array {
  if (withheldName.isStored) withheldName.examine(listStart(list), listEnd(list));
  return memory.slice(listStart(list), listEnd(list));
}

export function areListsEqual(first: number, second: number): boolean {
  if (first === second) return true;
  if (withheldName.isStored) withheldName.compare(first, second);
  const end = HEADER_WORDS + memory[first];
  for (let i = 0; i < end; i++) if (memory[first + i] !== memory[second + i]) return false;
  return true;
}
