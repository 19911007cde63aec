// @kernel
/**
 * Tries over character codes in `languageData`. They accept new words at any time and need no packing step.
 *
 * The children of a state form a digital search tree: each step down takes the next bit of the code, so the tree is
 * shallow in whatever order the words arrive.
 */
import { allocateLanguageData, languageData, peekSetting, type Setting, setLanguageSetting } from "./languages.js";

const enum Field {
  Code,
  EvenSibling,
  OddSibling,
  Children,
  /** The offset of a length and that many words, or 0. The word before it names the entry that it replaced. */
  Entry,
  Count,
}

/** The state after `code`, or 0. */
export function follow(state: number, code: number): number {
  let child = languageData[state + Field.Children];
  for (let bits = code; child !== 0 && languageData[child + Field.Code] !== code; bits >>= 1) {
    child = languageData[child + Field.EvenSibling + (bits & 1)];
  }
  return child;
}

export const entryOf = (state: number): number => languageData[state + Field.Entry];

/** The entry that a state had when `languageData` ended at `limit`. */
export function entryBefore(state: number, limit: number): number {
  let entry = entryOf(state);
  while (entry > limit) entry = languageData[entry - 1];
  return entry;
}

export function entryWords(entry: number): Int32Array {
  return languageData.subarray(entry + 1, entry + 1 + languageData[entry]);
}

export function setEntry(state: number, words: readonly number[]): void {
  const entry = allocateLanguageData(words.length + 2) + 1;
  languageData[entry - 1] = entryOf(state);
  languageData[entry] = words.length;
  for (let i = 0; i < words.length; i++) languageData[entry + 1 + i] = words[i];
  languageData[state + Field.Entry] = entry;
}

/** The root of one of a language's tries, made if need be. */
export function rootOf(language: number, trie: Setting): number {
  if (peekSetting(language, trie) === 0) setLanguageSetting(language, trie, allocateLanguageData(Field.Count));
  return peekSetting(language, trie);
}

/** The state that `codes` lead to, made if need be. */
export function insertPath(root: number, codes: readonly number[]): number {
  let state = root;
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    let cell = state + Field.Children;
    for (let bits = code; languageData[cell] !== 0 && languageData[languageData[cell]] !== code; bits >>= 1) {
      cell = languageData[cell] + Field.EvenSibling + (bits & 1);
    }
    if (languageData[cell] === 0) {
      languageData[cell] = allocateLanguageData(Field.Count);
      languageData[languageData[cell] + Field.Code] = code;
    }
    state = languageData[cell];
  }
  return state;
}

export interface TrieItem {
  readonly codes: readonly number[];
  readonly entry: number;
}

/** Everything that is stored under `root`, oldest first. */
export function trieItems(root: number): TrieItem[] {
  const items: TrieItem[] = [];
  const visit = (state: number, prefix: readonly number[]): void => {
    if (state === 0) return;
    const codes = [...prefix, languageData[state + Field.Code]];
    if (entryOf(state) !== 0) items.push({ codes, entry: entryOf(state) });
    visit(languageData[state + Field.Children], codes);
    visit(languageData[state + Field.EvenSibling], prefix);
    visit(languageData[state + Field.OddSibling], prefix);
  };
  if (root !== 0) visit(languageData[root + Field.Children], []);
  return items.sort((left, right) => left.entry - right.entry);
}
