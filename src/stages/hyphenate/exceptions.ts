// @kernel
/**
 * Hyphenation exceptions. In their text `-` is a break, `=` a real hyphen, and `{pre}{post}{replace}[factor]` a full
 * discretionary. An exception's entry is its text, which is read again whenever it applies.
 */
import type { ByteString } from "../../core/bytes.js";
import { reportError } from "../../core/errors.js";
import {
  Disc,
  freeNode,
  Glyph,
  GlyphFlag,
  languageOf,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlyph,
  next,
  nodeType,
  packLanguage,
  prev,
  tailOf,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { INFINITE_PENALTY } from "../../core/scaled.js";
import { insertFullDiscretionary, insertSyllableBreak } from "./discretionaries.js";
import { beginLanguageChange, hjCode, peekSetting, Setting, useLanguage } from "./languages.js";
import { entryOf, entryWords, follow, insertPath, rootOf, setEntry, trieItems } from "./trie.js";
import { Ascii, decodeWord, encodeWord, isDigit, LARGEST_LENGTH_CODE, MAX_WORD_LENGTH, splitWords } from "./words.js";

type Codes = Int32Array | readonly number[];

function hasFactorAt(text: Codes, index: number): boolean {
  return text[index] === Ascii.LeftBracket && isDigit(text[index + 1]) && text[index + 2] === Ascii.RightBracket;
}

/** The letters of the unbroken word, or `undefined` after a syntax error. */
function unbrokenLetters(language: number, text: readonly number[]): number[] | undefined {
  const letters: number[] = [];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === Ascii.LeftBrace) {
      let start = i;
      for (let part = 0; part < 3; part++) {
        start = i + 1;
        i = text.indexOf(Ascii.RightBrace, start);
        if (i < 0) {
          reportError("exception syntax error");
          return undefined;
        }
      }
      letters.push(...text.slice(text[start] === Ascii.LeftBrace ? start + 1 : start, i));
      if (hasFactorAt(text, i + 1)) i += 3;
    } else if (text[i] !== Ascii.Hyphen) letters.push(text[i] === Ascii.Equals ? Ascii.Hyphen : text[i]);
  }
  return letters.map((letter) => (hjCode(language, letter) > LARGEST_LENGTH_CODE ? hjCode(language, letter) : letter));
}

/** The word that the first exception in `text` is filed under (`lang.clean`). */
export function cleanException(language: number, text: ByteString): ByteString | undefined {
  const letters = unbrokenLetters(language, decodeWord(/^[^ \t\n\v\f\r]*/.exec(text)?.[0] ?? ""));
  return letters && encodeWord(letters);
}

export function addExceptions(language: number, text: ByteString): void {
  if (!useLanguage(language)) return;
  beginLanguageChange();
  const root = rootOf(language, Setting.Exceptions);
  for (const word of splitWords(text)) {
    if (word.length > MAX_WORD_LENGTH) {
      reportError("exception too long");
      continue;
    }
    const codes = decodeWord(word);
    const letters = unbrokenLetters(language, codes);
    if (letters !== undefined) setEntry(insertPath(root, letters), codes);
  }
}

/** Each exception after a space, or `undefined` if there is none. */
export function exceptionText(language: number): ByteString | undefined {
  const items = trieItems(peekSetting(language, Setting.Exceptions));
  return items.map(({ entry }) => ` ${encodeWord(entryWords(entry))}`).join("") || undefined;
}

/** The entry for `letters[1..length]`, or 0. */
export function findException(root: number, letters: Int32Array, length: number): number {
  let state = root;
  for (let i = 1; i <= length && state !== 0; i++) state = follow(state, letters[i]);
  return state === 0 ? 0 : entryOf(state);
}

function glyphsOf(codes: Int32Array): NodeId {
  const language = packLanguage(
    values[Int.SetLanguage],
    values[Int.LeftHyphenMin],
    values[Int.RightHyphenMin],
    values[Int.UcHyph],
  );
  let head = NULL;
  for (let i = codes.length - 1; i >= 0; i--) {
    const glyph = newGlyph(0, codes[i], GlyphFlag.Character, language);
    link(glyph, head);
    head = glyph;
  }
  return head;
}

/** Unlinks the `count` letters after `anchor`. An automatic discretionary among them becomes its hyphen again. */
function takeLetters(anchor: NodeId, count: number, end: NodeId): NodeId {
  let head = NULL;
  let tail = NULL;
  for (let taken = 0; taken < count && next[anchor] !== end; taken++) {
    let node = next[anchor];
    link(anchor, next[node]);
    next[node] = prev[node] = NULL;
    if (nodeType[node] === NodeType.Disc) {
      const disc = node;
      node = Disc.replace[disc];
      Disc.replace[disc] = NULL;
      freeNode(disc);
    }
    if (tail === NULL) head = node;
    else link(tail, node);
    tail = tailOf(node) || tail;
  }
  return head;
}

function penaltyForFactor(factor: number): number {
  const unit = values[Int.ExceptionPenalty];
  if (unit <= 0) return values[Int.HyphenPenalty];
  return unit > INFINITE_PENALTY ? unit : factor * unit;
}

const PART_HELP = [
  "Exception discretionaries should contain three pairs of braced items.",
  "No intervening spaces are allowed.",
];

/** The three parts of the discretionary whose first brace follows `position`, and the position of its last brace. */
function readParts(text: Int32Array, position: number): { parts: Int32Array[]; last: number } {
  const parts: Int32Array[] = [];
  let last = position;
  while (parts.length < 3) {
    const brace = text.indexOf(Ascii.RightBrace, last + 2);
    const end = brace < 0 ? text.length : brace;
    parts.push(text.subarray(last + 2, end));
    last = end;
    const isBroken = brace < 0 || (parts.length < 3 && text[last + 1] !== Ascii.LeftBrace);
    if (isBroken) reportError(`broken pattern ${parts.length}`, ...PART_HELP);
  }
  return { parts, last };
}

/** Puts an exception's discretionaries into the word from `first` up to, but without, `end`. */
export function applyException(entry: number, first: NodeId, end: NodeId): void {
  const text = entryWords(entry);
  const language = languageOf(Glyph.language[first]);
  // As in LuaTeX, `node` stands for `text[i]`, and the word's first character is never looked at.
  let node = first;
  for (let i = 0; i + 1 < text.length && node !== NULL && next[node] !== end; i++) {
    if (text[i + 1] === Ascii.Hyphen) node = insertSyllableBreak(node, language);
    else if (text[i + 1] !== Ascii.LeftBrace) node = next[node];
    else {
      const { parts, last } = readParts(text, i);
      const hasFactor = hasFactorAt(text, last + 1);
      const penalty = hasFactor ? penaltyForFactor(text[last + 2] - Ascii.Zero) : values[Int.HyphenPenalty];
      const replaced = takeLetters(node, parts[2].length, end);
      node = insertFullDiscretionary(node, glyphsOf(parts[0]), glyphsOf(parts[1]), replaced, penalty);
      i = hasFactor ? last + 3 : last;
      if (text[i + 1] === Ascii.LeftBrace) i--;
      else node = next[node];
      if (node === end) return;
    }
  }
}
