// @kernel
/**
 * Remembers what hyphenation, ligaturing and kerning together did to a word, so that its repeats skip all three.
 *
 * Nothing is decided here: a recipe is read off the stages' own result, and only where that result is the word's
 * glyphs, unchanged, with font kerns and plain hyphens between them. Each thread has its own table.
 */

import {
  attributes,
  Disc,
  DiscKind,
  Glyph,
  insertAfter,
  Kern,
  type NodeId,
  NodeType,
  NULL,
  newDisc,
  newGlyph,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { reserveInt32 } from "../../core/reserve.js";
import { typesettingChanges } from "../../core/revision.js";
import { fontKern } from "../kerning/index.js";

/** A key holds this many characters below 256. */
export const LONGEST_WORD = 16;

/** So many words are looked up together. A word is its index among them. */
export const BATCH_SIZE = 64;

/** The glyphs of the batch, `LONGEST_WORD` places to a word. */
export const wordGlyphs = reserveInt32(BATCH_SIZE * LONGEST_WORD) as unknown as NodeId[];

export const enum Recipe {
  /** The word has to go through the stages every time. */
  Unavailable = -1,
  /** The word is not in the table. */
  Unknown,
  /** The stages add nothing to the word. Other recipes are offsets of steps. */
  Empty,
}

const enum Entry {
  /** Four words of characters. */
  Key,
  FontAndLength = 4,
  Language,
  Next,
  Recipe,
  Size,
}

const enum Step {
  /** The index of the glyph to insert after, or `END`. */
  Position,
  /** The kern between this glyph and the next. */
  Kern,
  /** Zero where there is no break. */
  Hyphen,
  Size,
}

const END = -1;
const BUCKET_BITS = 15;
const LARGEST_ENTRY = Entry.Size + LONGEST_WORD * Step.Size + 1;
const LENGTH_BITS = 5;
const FIRST_ENTRY = 2;

/**
 * Entries, each followed by its steps. They lie in the order of their arrival,
 * which keeps the common words together in the processor's cache.
 */
const store = reserveInt32(1 << 21);
const buckets = reserveInt32(1 << BUCKET_BITS);

/** The words of the batch, laid out as entries. `Entry.Next` holds the bucket. */
const queries = reserveInt32(BATCH_SIZE * Entry.Size);
const firstEntries = reserveInt32(BATCH_SIZE);

const table = { used: FIRST_ENTRY, changes: -1, hyphenChar: 0, hyphenMode: 0, firstLanguage: 0, touched: 0 };

function forgetAll(): void {
  if (table.used > FIRST_ENTRY) buckets.fill(0);
  table.used = FIRST_ENTRY;
}

/** Call before each list. */
export function forgetStaleRecipes(): void {
  const isCurrent =
    table.changes === typesettingChanges[0] &&
    table.hyphenChar === values[Int.ExHyphenChar] &&
    table.hyphenMode === values[Int.AutomaticHyphenMode] &&
    table.firstLanguage === values[Int.FirstValidLanguage];
  if (isCurrent) return;
  table.changes = typesettingChanges[0];
  table.hyphenChar = values[Int.ExHyphenChar];
  table.hyphenMode = values[Int.AutomaticHyphenMode];
  table.firstLanguage = values[Int.FirstValidLanguage];
  forgetAll();
}

/** Makes an entry at the end of a chain, with room after it for any recipe. */
function addEntry(bucket: number, last: number): number {
  const isFull = table.used + LARGEST_ENTRY > store.length;
  if (isFull) forgetAll();
  const entry = table.used;
  table.used += Entry.Size;
  if (last === 0 || isFull) buckets[bucket] = entry;
  else store[last + Entry.Next] = entry;
  store[entry + Entry.Next] = 0;
  store[entry + Entry.Recipe] = Recipe.Unavailable;
  return entry;
}

/** Enters a word whose glyphs are in `wordGlyphs`, and whose characters are the bytes of the four keys. */
export function addToBatch(word: number, length: number, key0: number, key1: number, key2: number, key3: number): void {
  const font = Glyph.font[wordGlyphs[word * LONGEST_WORD]];
  const language = Glyph.language[wordGlyphs[word * LONGEST_WORD]];
  const mixed =
    (Math.imul(key0 ^ (key0 >>> 15), 0x2c1b3c6d) + Math.imul(key1 + Math.imul(key2 + key3, 31), 0x297a2d39)) | 0;
  const query = word * Entry.Size;
  queries[query] = key0;
  queries[query + 1] = key1;
  queries[query + 2] = key2;
  queries[query + 3] = key3;
  queries[query + Entry.FontAndLength] = (font << LENGTH_BITS) | length;
  queries[query + Entry.Language] = language;
  queries[query + Entry.Next] = Math.imul(mixed + font + language, 0x61c88647) >>> (32 - BUCKET_BITS);
}

export const lengthOf = (word: number): number =>
  queries[word * Entry.Size + Entry.FontAndLength] & ((1 << LENGTH_BITS) - 1);

/** A lookup mostly waits for memory. In these loops, which have no other branch, the waits of a batch overlap. */
export function fetchEntries(count: number): void {
  let touched = 0;
  for (let word = 0; word < count; word++) firstEntries[word] = buckets[queries[word * Entry.Size + Entry.Next]];
  for (let word = 0; word < count; word++) {
    touched ^= store[firstEntries[word]] ^ store[firstEntries[word] + Entry.Size + Step.Size];
  }
  table.touched = touched;
}

function differenceAt(entry: number, query: number, field: number): number {
  return store[entry + field] ^ queries[query + field];
}

/** `Unknown` calls for `learnRecipe`. */
export function findRecipe(word: number): Recipe {
  const query = word * Entry.Size;
  const bucket = queries[query + Entry.Next];
  let last = 0;
  for (let entry = buckets[bucket]; entry !== 0; entry = store[entry + Entry.Next]) {
    const start = differenceAt(entry, query, 0) | differenceAt(entry, query, 1);
    const end = differenceAt(entry, query, 2) | differenceAt(entry, query, 3);
    const style = differenceAt(entry, query, Entry.FontAndLength) | differenceAt(entry, query, Entry.Language);
    if ((start | end | style) === 0) return store[entry + Entry.Recipe];
    last = entry;
  }
  const entry = addEntry(bucket, last);
  for (let field = 0; field < Entry.Next; field++) store[entry + field] = queries[query + field];
  return Recipe.Unknown;
}

const kernWidthOf = (node: NodeId): number => (nodeType[node] === NodeType.Kern ? Kern.width[node] : 0);

/** Describes the node after a glyph as a step. Returns whether that is possible. */
function describeStep(node: NodeId, step: number): boolean {
  store[step + Step.Kern] = kernWidthOf(node);
  store[step + Step.Hyphen] = 0;
  if (nodeType[node] !== NodeType.Disc) return nodeType[node] === NodeType.Kern;
  const replace = Disc.replace[node];
  const hyphen = Disc.pre[node];
  store[step + Step.Kern] = kernWidthOf(replace);
  store[step + Step.Hyphen] = Glyph.char[hyphen];
  const isPlainHyphen = nodeType[hyphen] === NodeType.Glyph && subtype[hyphen] === 0 && next[hyphen] === NULL;
  const isOnlyKerned = replace === NULL || (nodeType[replace] === NodeType.Kern && next[replace] === NULL);
  return isPlainHyphen && isOnlyKerned && Disc.post[node] === NULL;
}

/** Reads the recipe for the word that was unknown last off its nodes, from `first` up to `end`. */
export function learnRecipe(word: number, first: NodeId, end: NodeId): void {
  const start = table.used;
  let step = start;
  let node = first;
  for (let i = 0; i < lengthOf(word); i++) {
    if (node !== wordGlyphs[word * LONGEST_WORD + i]) return;
    node = next[node];
    if (node === end || nodeType[node] === NodeType.Glyph) continue;
    if (!describeStep(node, step)) return;
    store[step + Step.Position] = i;
    step += Step.Size;
    node = next[node];
  }
  if (node !== end) return;
  store[step + Step.Position] = END;
  if (step > start) table.used = step + 1;
  store[start - Entry.Size + Entry.Recipe] = step > start ? start : Recipe.Empty;
}

function syllableBreak(letter: NodeId, step: number): NodeId {
  const disc = newDisc(DiscKind.Regular, values[Int.HyphenPenalty]);
  const hyphen = newGlyph(Glyph.font[letter], store[step + Step.Hyphen], 0, Glyph.language[letter]);
  attributes[disc] = attributes[hyphen] = attributes[letter];
  Disc.pre[disc] = Disc.unkernedPre[disc] = hyphen;
  if (store[step + Step.Kern] !== 0) Disc.replace[disc] = fontKern(store[step + Step.Kern], NULL);
  return disc;
}

/** Inserts a recipe's kerns and breaks among a word's glyphs. */
export function applyRecipe(word: number, recipe: Recipe): void {
  for (let step: number = recipe; store[step + Step.Position] !== END; step += Step.Size) {
    const letter = wordGlyphs[word * LONGEST_WORD + store[step + Step.Position]];
    const isBreak = store[step + Step.Hyphen] !== 0;
    insertAfter(letter, isBreak ? syllableBreak(letter, step) : fontKern(store[step + Step.Kern], attributes[letter]));
  }
}
