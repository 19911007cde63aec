// @kernel
/**
 * What the engine knows about each language, in shared arrays that any thread can read.
 *
 * A language is a row of `settings`, all zero until something is set. Tries, exception texts and \hjcode pages lie in
 * `languageData`, which only grows, so that a format restores it with one copy. Only the front end's thread changes
 * either, after `beginLanguageChange`.
 */
import { CHARACTER_COUNT, lowercaseCodes } from "../../core/code-tables.js";
import { capacityExceeded } from "../../core/errors.js";
import { defineFormatSection } from "../../core/format-sections.js";
import { Int, values } from "../../core/parameters.js";
import { noteTypesettingChange } from "../../core/revision.js";
import { sharedInt32 } from "../../core/shared-memory.js";

/** Languages are numbered from 0 up to, but without, this. */
export const LANGUAGE_LIMIT = 16383;

export const enum Setting {
  PreHyphenChar,
  PostHyphenChar,
  PreExHyphenChar,
  PostExHyphenChar,
  HyphenationMin,
  Exists,
  /** The roots of the two tries, or 0. */
  Patterns,
  Exceptions,
  /** A word allocated after the latest batch of patterns. It holds the offset of the same for the batch before. */
  PatternBatch,
  /** The directory of the \hjcode pages, or 0 where \lccode serves. */
  Codes,
  CodesAreSaved,
  Count,
}

const DATA_CAPACITY = 1 << 25;
const PAGE_SIZE = 256;
const PAGE_COUNT = CHARACTER_COUNT / PAGE_SIZE;
const HYPHEN = 0x2d;

const settings = sharedInt32("language.settings", (LANGUAGE_LIMIT + 1) * Setting.Count);
export const languageData = sharedInt32("language.data", DATA_CAPACITY);

const enum Counter {
  DataUsed,
  Changes,
}
const counters = sharedInt32("language.counters", 2);

// Settings are stored as differences from their defaults, so that an untouched row needs no initialisation.
const defaultOf = (setting: Setting): number =>
  setting === Setting.PreHyphenChar ? HYPHEN : setting === Setting.HyphenationMin ? -1 : 0;

export const isLanguageNumber = (language: number): boolean => language >= 0 && language < LANGUAGE_LIMIT;

/** A setting, without the side effect of `useLanguage`. */
export function peekSetting(language: number, setting: Setting): number {
  return isLanguageNumber(language) ? settings[language * Setting.Count + setting] ^ defaultOf(setting) : 0;
}

/** A language comes into being when it is first mentioned, which is when \savinghyphcodes counts. */
export function useLanguage(language: number): boolean {
  if (!isLanguageNumber(language)) return false;
  const row = language * Setting.Count;
  if (settings[row + Setting.Exists] !== 0) return true;
  if (values[Int.SavingHyphCodes] !== 0) saveLowercaseCodes(language);
  settings[row + Setting.Exists] = 1;
  return true;
}

/** The number after the highest language in use. */
export function firstUnusedLanguage(): number {
  let language = LANGUAGE_LIMIT;
  while (language > 0 && settings[(language - 1) * Setting.Count + Setting.Exists] === 0) language--;
  return language;
}

export function languageSetting(language: number, setting: Setting): number {
  return useLanguage(language) ? peekSetting(language, setting) : -1;
}

export function setLanguageSetting(language: number, setting: Setting, value: number): void {
  if (!useLanguage(language)) return;
  beginLanguageChange();
  settings[language * Setting.Count + setting] = value ^ defaultOf(setting);
}

export const preHyphenChar = (language: number): number => languageSetting(language, Setting.PreHyphenChar);
export const postHyphenChar = (language: number): number => languageSetting(language, Setting.PostHyphenChar);
export const preExHyphenChar = (language: number): number => languageSetting(language, Setting.PreExHyphenChar);
export const postExHyphenChar = (language: number): number => languageSetting(language, Setting.PostExHyphenChar);

export function beginLanguageChange(): void {
  noteTypesettingChange();
  counters[Counter.Changes]++;
}

/** Differs after any change to any language. */
export const languageChangeCount = (): number => counters[Counter.Changes];

/** The offset, never 0, of `length` zeroed words of `languageData`. */
export function allocateLanguageData(length: number): number {
  const offset = counters[Counter.DataUsed] + 1;
  if (offset + length > DATA_CAPACITY) capacityExceeded("pattern memory", DATA_CAPACITY);
  counters[Counter.DataUsed] += length;
  languageData.fill(0, offset, offset + length);
  return offset;
}

/** A character's code in the directory that `Setting.Codes` names. */
export function codeIn(directory: number, character: number): number {
  if (character >>> 0 >= CHARACTER_COUNT) return 0;
  if (directory === 0) return lowercaseCodes[character];
  const page = languageData[directory + (character >> 8)];
  return page === 0 ? 0 : languageData[page + (character & 0xff)];
}

export function hjCode(language: number, character: number): number {
  return codeIn(peekSetting(language, Setting.Codes), character);
}

function storeCode(directory: number, character: number, code: number): void {
  const entry = directory + (character >> 8);
  if (languageData[entry] === 0) languageData[entry] = allocateLanguageData(PAGE_SIZE);
  languageData[languageData[entry] + (character & 0xff)] = code;
}

/** The first code that is set for a language hides all of \lccode from it. */
export function setHjCode(language: number, character: number, code: number): void {
  if (!isLanguageNumber(language) || character >>> 0 >= CHARACTER_COUNT) return;
  beginLanguageChange();
  const cell = language * Setting.Count + Setting.Codes;
  if (settings[cell] === 0) settings[cell] = allocateLanguageData(PAGE_COUNT);
  storeCode(settings[cell], character, code);
}

function saveLowercaseCodes(language: number): void {
  beginLanguageChange();
  const directory = allocateLanguageData(PAGE_COUNT);
  for (let character = 0; character < CHARACTER_COUNT; character++) {
    if (lowercaseCodes[character] !== 0) storeCode(directory, character, lowercaseCodes[character]);
  }
  settings[language * Setting.Count + Setting.Codes] = directory;
  settings[language * Setting.Count + Setting.CodesAreSaved] = 1;
}

defineFormatSection("languages", {
  dump() {
    const rows = settings.slice(0, firstUnusedLanguage() * Setting.Count);
    const data = languageData.slice(0, counters[Counter.DataUsed] + 1);
    // LuaTeX's formats merge all batches of patterns, and keep only the codes that began as a copy of \lccode.
    for (let row = 0; row < rows.length; row += Setting.Count) {
      data[rows[row + Setting.PatternBatch]] = 0;
      if (rows[row + Setting.CodesAreSaved] === 0) rows[row + Setting.Codes] = 0;
    }
    return { rows, data };
  },
  restore({ rows, data }) {
    counters[Counter.Changes]++;
    settings.set(rows);
    languageData.set(data);
    counters[Counter.DataUsed] = data.length - 1;
  },
});
