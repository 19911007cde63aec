// @kernel
/** Finds the words of a horizontal list by LuaTeX's rules, and turns typed hyphens into discretionaries. */
import {
  BoundaryKind,
  freeNode,
  Glyph,
  GlyphFlag,
  KernKind,
  languageOf,
  leftMinOf,
  link,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  newPenalty,
  next,
  nodeType,
  PenaltyKind,
  prev,
  rightMinOf,
  subtype,
  uppercaseHyphenationOf,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { fontHyphenChar } from "../../fonts/store.js";
import { wrapTypedHyphen } from "./discretionaries.js";
import { codeIn, hjCode, languageSetting, peekSetting, Setting } from "./languages.js";
import { applyAnyException, breakWord, forgetStaleWords, letters } from "./word-breaks.js";
import { Ascii, LARGEST_LENGTH_CODE, MAX_WORD_LENGTH } from "./words.js";

const KIND_FLAGS = GlyphFlag.Character | GlyphFlag.Ligature | GlyphFlag.Ghost;

export function isSimpleCharacter(node: NodeId): boolean {
  return nodeType[node] === NodeType.Glyph && (subtype[node] & KIND_FLAGS) === GlyphFlag.Character;
}

const isTypedHyphen = (node: NodeId): boolean =>
  nodeType[node] === NodeType.Glyph && Glyph.char[node] === values[Int.ExHyphenChar];

/** What \hyphenationbounds can make part of a word. */
function isBoxLike(type: NodeType): boolean {
  return type <= NodeType.Rule || type === NodeType.Dir || type === NodeType.Whatsit;
}

function endOfFormula(start: NodeId): NodeId {
  let node = start;
  for (let depth = 1; depth > 0 && node !== NULL; ) {
    node = next[node];
    if (nodeType[node] === NodeType.Math) depth += subtype[node] === MathKind.Begin ? 1 : -1;
  }
  return node;
}

/** Deals with a hyphen outside a word, and returns the last node that it accounts for. */
function passHyphen(hyphen: NodeId): NodeId {
  const following = next[hyphen];
  const isSingle = nodeType[following] === NodeType.Glyph && !isTypedHyphen(following);
  if (isSingle && values[Int.AutomaticHyphenMode] === 0) return wrapTypedHyphen(hyphen);
  let last = hyphen;
  while (isTypedHyphen(next[last])) last = next[last];
  return last;
}

function findWordStart(from: NodeId): NodeId {
  let mayStart = true;
  // LuaTeX skips only the first formula between two words.
  let skipsFormula = true;
  for (let node = from; node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glue) mayStart = true;
    else if (type === NodeType.Glyph) {
      if ((subtype[node] & KIND_FLAGS) !== GlyphFlag.Character) continue;
      const character = Glyph.char[node];
      const language = languageOf(Glyph.language[node]);
      if (character === values[Int.ExHyphenChar]) {
        node = passHyphen(node);
        mayStart = false;
      } else if (mayStart && language >= values[Int.FirstValidLanguage]) {
        const code = hjCode(language, character);
        if (code <= 0) continue;
        if (code === character || code <= LARGEST_LENGTH_CODE || uppercaseHyphenationOf(Glyph.language[node])) {
          return node;
        }
        mayStart = false;
      }
    } else if (type === NodeType.Math) {
      if (skipsFormula) node = endOfFormula(node);
      skipsFormula = false;
    } else if (type === NodeType.Boundary) mayStart ||= subtype[node] === BoundaryKind.Word;
    else if (!isBoxLike(type) || values[Int.HyphenationBounds] === 1 || values[Int.HyphenationBounds] === 3) {
      mayStart = false;
    }
  }
  return NULL;
}

/** Whether what follows a word's letters, past any punctuation, lets it be hyphenated. */
function isValidWordEnd(end: NodeId): boolean {
  const language = nodeType[end] === NodeType.Glyph ? languageOf(Glyph.language[end]) : 0;
  for (let node = end; ; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glue || type === NodeType.Penalty || type === NodeType.Boundary || node === NULL) return true;
    if (isSimpleCharacter(node)) {
      if (languageOf(Glyph.language[node]) !== language) return true;
    } else if (type === NodeType.Kern) {
      if (subtype[node] !== KernKind.Font) return subtype[node] <= KernKind.Italic;
    } else {
      const isStrict = values[Int.HyphenationBounds] === 2 || values[Int.HyphenationBounds] === 3;
      return !isStrict && (isBoxLike(type) || type === NodeType.Insert || type === NodeType.Adjust);
    }
  }
}

/** The word being read. A compound's `length` counts its hyphens and its `letterCount` does not. */
const word = { length: 0, letterCount: 0, leftMin: 0, rightMin: 0, minimum: 0 };

/** A character that counts as `code` letters, or as none for 32, moves the minima. */
function countAsLength(code: number): void {
  const correction = 1 - (code === LARGEST_LENGTH_CODE ? 0 : code);
  const corrected = (minimum: number): number => (minimum + correction < 0 ? 1 : minimum + correction);
  if (word.letterCount <= word.leftMin) word.leftMin = corrected(word.leftMin);
  if (word.letterCount >= word.rightMin) word.rightMin = corrected(word.rightMin);
  word.minimum += correction;
  if (word.minimum < 0) word.rightMin = 1;
}

/** Adds the letters from `first` to the word, and returns the node after them. */
function readLetters(first: NodeId, language: number): NodeId {
  word.leftMin = leftMinOf(Glyph.language[first]);
  word.rightMin = rightMinOf(Glyph.language[first]);
  word.minimum = languageSetting(language, Setting.HyphenationMin);
  if (language < values[Int.FirstValidLanguage]) return first;
  const codes = peekSetting(language, Setting.Codes);
  let node = first;
  for (; isSimpleCharacter(node) && languageOf(Glyph.language[node]) === language; node = next[node]) {
    const character = Glyph.char[node];
    const code = codeIn(codes, character);
    if (code <= 0 || character === values[Int.ExHyphenChar] || ++word.letterCount >= MAX_WORD_LENGTH) break;
    if (code <= LARGEST_LENGTH_CODE) countAsLength(code);
    letters[++word.length] = code <= LARGEST_LENGTH_CODE ? character : code;
  }
  return node;
}

function mayBreak(first: NodeId, end: NodeId, language: number): boolean {
  const font = Glyph.font[first];
  return (
    word.letterCount >= word.leftMin + word.rightMin &&
    word.letterCount >= word.minimum &&
    font !== 0 &&
    fontHyphenChar[font] >= 0 &&
    language >= values[Int.FirstValidLanguage] &&
    isValidWordEnd(end)
  );
}

const isSimpleHyphen = (node: NodeId): boolean => isSimpleCharacter(node) && isTypedHyphen(node);

/** Hyphenates the word or compound at `start`, and returns where to look for the next. */
function hyphenateWord(start: NodeId): NodeId {
  word.length = word.letterCount = 0;
  for (let first = start; ; ) {
    const language = languageOf(Glyph.language[first]);
    let end = readLetters(first, language);
    if (word.letterCount >= MAX_WORD_LENGTH) {
      while (nodeType[end] === NodeType.Glyph) end = next[end];
      return end;
    }
    if (!isSimpleHyphen(end) || languageOf(Glyph.language[end]) !== language) {
      if (!mayBreak(first, end, language)) return end;
      if (first === start) breakWord(start, end, language, word.length, word.leftMin, word.rightMin);
      else applyAnyException(start, end, language, word.length);
      return end;
    }
    first = next[end];
    if (values[Int.AutomaticHyphenMode] >>> 0 > 1 || !isSimpleCharacter(first) || isTypedHyphen(first)) {
      while (isSimpleHyphen(next[end])) end = next[end];
      return end;
    }
    end = wrapTypedHyphen(end);
    if (values[Int.CompoundHyphenMode] === 0) return end;
    letters[++word.length] = Ascii.Hyphen;
  }
}

/**
 * The built-in hyphenation of the nodes from `head` to `tail`, whose `prev` links must be right. Returns the tail.
 * At the start of a list, whatever comes before the first character is ignored.
 */
export function hyphenateWords(head: NodeId, tail: NodeId, isListStart = true): NodeId {
  if (tail === NULL) return tail;
  forgetStaleWords();
  const rest = next[tail];
  // It ends the last word, and stays in place if an exception moves the tail into a discretionary.
  const stop = newPenalty(0, PenaltyKind.Word);
  link(tail, stop);
  let node = head;
  while (isListStart && node !== NULL && !isSimpleCharacter(node)) node = next[node];
  for (node = findWordStart(node); node !== NULL; ) node = findWordStart(hyphenateWord(node));
  const last = prev[stop];
  link(last, rest);
  freeNode(stop);
  return last;
}
