// @kernel
/** Liang's patterns (tex.web, part 42). A pattern's entry holds its digits that are not zero, each with its position. */

import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { reserveInt32 } from "../../core/reserve.js";
import {
  allocateLanguageData,
  beginLanguageChange,
  languageData,
  peekSetting,
  Setting,
  setLanguageSetting,
  useLanguage,
} from "./languages.js";
import { entryBefore, entryOf, entryWords, follow, insertPath, rootOf, setEntry, trieItems } from "./trie.js";
import { Ascii, decodeWord, encodeWord, isDigit, splitWords } from "./words.js";

const MAX_PATTERN_BYTES = 254;
const DIGIT_BITS = 4;
const DIGIT_MASK = 15;

function addPattern(root: number, pattern: ByteString): void {
  const letters: number[] = [];
  const digits: number[] = [];
  for (const code of decodeWord(pattern)) {
    if (!isDigit(code)) {
      letters.push(code);
      continue;
    }
    if (digits.length > 0 && digits[digits.length - 1] >> DIGIT_BITS === letters.length) digits.pop();
    if (code !== Ascii.Zero) digits.push((letters.length << DIGIT_BITS) | (code - Ascii.Zero));
  }
  const state = insertPath(root, letters);
  if (entryOf(state) !== 0) {
    if (entryWords(entryOf(state)).join() === digits.join()) return;
    // Whatever the message says, the later pattern wins.
    warn("hyphenation", "a conflicting pattern has been ignored");
  }
  setEntry(state, digits);
}

export function addPatterns(language: number, text: ByteString): void {
  if (!useLanguage(language) || text === "") return;
  beginLanguageChange();
  const root = rootOf(language, Setting.Patterns);
  for (const pattern of splitWords(text)) {
    if (pattern.length > MAX_PATTERN_BYTES) warn("hyphenation", "a pattern of more than 254 bytes ignored");
    else addPattern(root, pattern);
  }
  const batch = allocateLanguageData(1);
  languageData[batch] = peekSetting(language, Setting.PatternBatch);
  setLanguageSetting(language, Setting.PatternBatch, batch);
}

export function clearPatterns(language: number): void {
  if (peekSetting(language, Setting.Patterns) === 0) return;
  setLanguageSetting(language, Setting.Patterns, 0);
  rootOf(language, Setting.Patterns);
}

// LuaTeX lists patterns in the order of its hash table, which uses the ELF hash.
function listingRank(letters: ByteString): number {
  let hash = 0;
  for (let i = 0; i < letters.length; i++) {
    hash = (hash << 4) + letters.charCodeAt(i);
    hash = (hash ^ ((hash >>> 24) & 0xf0)) & 0x0fffffff;
  }
  return hash % 31627;
}

/** Each pattern followed by a space, or `undefined` for a language that never had any. */
export function patternText(language: number): ByteString | undefined {
  const root = peekSetting(language, Setting.Patterns);
  if (root === 0) return undefined;
  const listed = trieItems(root).map(({ codes, entry }) => {
    const spelled = [...codes];
    for (const digit of entryWords(entry).slice().reverse()) {
      spelled.splice(digit >> DIGIT_BITS, 0, Ascii.Zero + (digit & DIGIT_MASK));
    }
    return { rank: listingRank(encodeWord(codes)), text: `${encodeWord(spelled)} ` };
  });
  listed.reverse().sort((left, right) => left.rank - right.rank);
  return listed.map(({ text }) => text).join("");
}

// The patterns under way at the current letter: their states, and where they began.
const openStates = reserveInt32(MAX_PATTERN_BYTES + 1);
const openStarts = reserveInt32(MAX_PATTERN_BYTES + 1);

function raiseLevels(entry: number, start: number, levels: Uint8Array): void {
  for (let cell = entry + languageData[entry]; cell > entry; cell--) {
    const position = start + (languageData[cell] >> DIGIT_BITS);
    levels[position] = Math.max(levels[position], languageData[cell] & DIGIT_MASK);
  }
}

/**
 * Sets `levels[i]` to the highest digit that any pattern has before `letters[i]`, for `count` letters.
 *
 * LuaTeX builds a new automaton for each batch of patterns, but enters the oldest one that knows the first letter, and
 * stays there while any pattern is under way. Here that is a `limit` on the offsets of the states and entries in use.
 */
export function matchPatterns(language: number, letters: Int32Array, count: number, levels: Uint8Array): void {
  const root = peekSetting(language, Setting.Patterns);
  const latestBatch = peekSetting(language, Setting.PatternBatch);
  for (let i = 0; i <= count; i++) levels[i] = 0;
  for (let i = 0, open = 0, limit = 0; i < count; i++) {
    let kept = 0;
    for (let j = 0; j <= open; j++) {
      const state = follow(j < open ? openStates[j] : root, letters[i]);
      if (state === 0) continue;
      if (j === open && kept === 0)
        for (limit = latestBatch; languageData[limit] > state; ) limit = languageData[limit];
      if (state > limit) continue;
      const start = j < open ? openStarts[j] : i;
      raiseLevels(entryBefore(state, limit), start, levels);
      openStates[kept] = state;
      openStarts[kept++] = start;
    }
    open = kept;
  }
}
