// @kernel
/** Finds where one word may break, and remembers the answer: most words of a text are repeats. */

import { type NodeId, next } from "../../core/nodes/index.js";
import { reserveInt32, reserveUint8 } from "../../core/reserve.js";
import { insertSyllableBreak } from "./discretionaries.js";
import { applyException, findException } from "./exceptions.js";
import { languageChangeCount, peekSetting, Setting } from "./languages.js";
import { matchPatterns } from "./patterns.js";
import { Ascii, MAX_WORD_LENGTH } from "./words.js";

/** The word's codes, from index 1. The cells around them are for the patterns' periods. */
export const letters = reserveInt32(2 * MAX_WORD_LENGTH + 2);
const levels = reserveUint8(2 * MAX_WORD_LENGTH + 3);

// A verdict is an exception's entry, negated, or else has bit i set where a break may follow letter i (from 0).
const LONGEST_REMEMBERED = 30;
const BUCKET_BITS = 15;

const enum Memo {
  Language,
  Length,
  Verdict,
  Letters,
}

const buckets = reserveInt32(1 << BUCKET_BITS);
const memos = reserveInt32(1 << 19);
const cache = { used: 1, changeCount: 0 };

function forgetWords(): void {
  if (cache.used > 1) buckets.fill(0);
  cache.used = 1;
}

/** Call before hyphenating a list. */
export function forgetStaleWords(): void {
  if (cache.changeCount === languageChangeCount()) return;
  cache.changeCount = languageChangeCount();
  forgetWords();
}

function exceptionFor(language: number, length: number): number {
  return findException(peekSetting(language, Setting.Exceptions), letters, length);
}

function findLevels(language: number, length: number): boolean {
  if (peekSetting(language, Setting.Patterns) === 0) return false;
  letters[0] = letters[length + 1] = Ascii.Period;
  matchPatterns(language, letters, length + 2, levels);
  return true;
}

function judgeAndRemember(language: number, length: number, bucket: number): number {
  let verdict = -exceptionFor(language, length) | 0;
  if (verdict === 0 && findLevels(language, length)) {
    for (let i = 0; i < length; i++) verdict |= (levels[i + 2] & 1) << i;
  }
  if (cache.used + Memo.Letters + length > memos.length) forgetWords();
  const memo = cache.used;
  cache.used += Memo.Letters + length;
  buckets[bucket] = memo;
  memos[memo + Memo.Language] = language;
  memos[memo + Memo.Length] = length;
  memos[memo + Memo.Verdict] = verdict;
  for (let i = 0; i < length; i++) memos[memo + Memo.Letters + i] = letters[i + 1];
  return verdict;
}

function verdictOn(language: number, length: number): number {
  let hash = language;
  for (let i = 1; i <= length; i++) hash = (Math.imul(hash, 33) + letters[i]) | 0;
  const bucket = Math.imul(hash, 0x9e3779b1 | 0) >>> (32 - BUCKET_BITS);
  const memo = buckets[bucket];
  let matched = -1;
  if (memos[memo + Memo.Length] === length && memos[memo + Memo.Language] === language) {
    matched = 0;
    while (matched < length && memos[memo + Memo.Letters + matched] === letters[matched + 1]) matched++;
  }
  return matched === length ? memos[memo + Memo.Verdict] : judgeAndRemember(language, length, bucket);
}

/** Applies the exception for `letters`, if there is one, to the nodes from `first` up to `end`. */
export function applyAnyException(first: NodeId, end: NodeId, language: number, length: number): boolean {
  const exception = exceptionFor(language, length);
  if (exception !== 0) applyException(exception, first, end);
  return exception !== 0;
}

/** Hyphenates the `length` glyphs from `first`, whose codes are in `letters`. Exceptions ignore the two minima. */
export function breakWord(
  first: NodeId,
  end: NodeId,
  language: number,
  length: number,
  leftMin: number,
  rightMin: number,
): void {
  if (length > LONGEST_REMEMBERED || length === 0) {
    if (applyAnyException(first, end, language, length) || !findLevels(language, length)) return;
    for (let i = 0, node = first; i < length - rightMin; i++, node = next[node]) {
      if (i + 1 >= leftMin && levels[i + 2] & 1) node = insertSyllableBreak(node, language);
    }
    return;
  }
  const verdict = verdictOn(language, length);
  if (verdict < 0) {
    applyException(-verdict, first, end);
    return;
  }
  const allowed = ((1 << (length - rightMin)) - 1) & (-1 << Math.max(leftMin - 1, 0));
  for (let breaks = verdict & allowed, node = first; breaks !== 0; breaks >>= 1, node = next[node]) {
    if (breaks & 1) node = insertSyllableBreak(node, language);
  }
}
