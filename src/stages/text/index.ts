// @kernel
/**
 * Hyphenation, ligaturing and kerning as one step. Outside formulas none of the three carries anything across glue, so
 * a list can be cut there: words that were seen before follow their recipes, and the stages get the rest.
 */

import { hooks } from "../../core/hooks.js";
import {
  Glyph,
  GlyphFlag,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  repairPrevLinks,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { enterStage, leaveStage, Stage } from "../../core/profile.js";
import { reserveInt32 } from "../../core/reserve.js";
import { fullDiscretionaries, hyphenateList, hyphenateWords, isSimpleCharacter } from "../hyphenate/index.js";
import { insertKerns, kernList } from "../kerning/index.js";
import { formLigatures, ligatureList } from "../ligaturing/index.js";
import { shapedGlyphs } from "../shaping/index.js";
import {
  addToBatch,
  applyRecipe,
  BATCH_SIZE,
  fetchEntries,
  findRecipe,
  forgetStaleRecipes,
  LONGEST_WORD,
  learnRecipe,
  lengthOf,
  Recipe,
  wordGlyphs,
} from "./known-words.js";

const cursor = {
  /** The node before the stretch that waits for the stages, or null. */
  waitingAfter: NULL,
  /** No character comes before the waiting stretch. */
  waitsAtStart: false,
  isAtStart: false,
  wordCount: 0,
  /** What comes after the batch is not a plain word. */
  isBlocked: false,
};

/** The node before each word of the batch. */
const anchors = reserveInt32(BATCH_SIZE) as unknown as NodeId[];

function waitForStages(anchor: NodeId): void {
  if (cursor.waitingAfter !== NULL) return;
  cursor.waitingAfter = anchor;
  cursor.waitsAtStart = cursor.isAtStart;
}

function runStages(tail: NodeId): NodeId {
  const head = cursor.waitingAfter;
  cursor.waitingAfter = NULL;
  let last = hyphenateWords(head, tail, cursor.waitsAtStart);
  enterStage(Stage.Ligaturing);
  last = formLigatures(head, last);
  leaveStage();
  enterStage(Stage.Kerning);
  last = insertKerns(head, last);
  leaveStage();
  return last;
}

function unmarkWord(word: number, length: number): void {
  for (let i = 0; i < length; i++) subtype[wordGlyphs[word * LONGEST_WORD + i]] = GlyphFlag.Character;
}

/**
 * Adds the characters after `anchor` to the batch, if they fill the room up to the next glue, and marks them as glyphs.
 * Returns the node after them.
 */
function readWord(anchor: NodeId): NodeId {
  const word = cursor.wordCount;
  let node = next[anchor];
  const font = Glyph.font[node];
  const language = Glyph.language[node];
  let last = anchor;
  let length = 0;
  let key0 = 0;
  let key1 = 0;
  let key2 = 0;
  let key3 = 0;
  for (; nodeType[node] === NodeType.Glyph; node = next[node]) {
    const character = Glyph.char[node];
    const difference = (Glyph.font[node] ^ font) | (Glyph.language[node] ^ language) | (character >> 8);
    if ((difference | (subtype[node] ^ GlyphFlag.Character)) !== 0 || length === LONGEST_WORD) break;
    key3 = (key3 << 8) | (key2 >>> 24);
    key2 = (key2 << 8) | (key1 >>> 24);
    key1 = (key1 << 8) | (key0 >>> 24);
    key0 = (key0 << 8) | character;
    subtype[node] = 0;
    prev[node] = last;
    wordGlyphs[word * LONGEST_WORD + length++] = last = node;
  }
  if (nodeType[node] === NodeType.Glue) prev[node] = last;
  else if (node !== NULL) {
    unmarkWord(word, length);
    cursor.isBlocked = true;
    return node;
  }
  if (length === 0) return node;
  addToBatch(word, length, key0, key1, key2, key3);
  anchors[cursor.wordCount++] = anchor;
  return node;
}

/** Counts what the stages did that a recipe cannot repeat. */
const changesBeyondRecipes = (): number => fullDiscretionaries.made + shapedGlyphs.changed;

function learnWord(word: number): void {
  const last = wordGlyphs[word * LONGEST_WORD + lengthOf(word) - 1];
  const end = next[last];
  const changesBefore = changesBeyondRecipes();
  unmarkWord(word, lengthOf(word));
  waitForStages(anchors[word]);
  runStages(last);
  if (changesBeyondRecipes() === changesBefore) learnRecipe(word, next[anchors[word]], end);
}

/** Leaves all up to the next glue to the stages, and returns that glue. From a formula on, they get everything. */
function deferToStages(anchor: NodeId): NodeId {
  waitForStages(anchor);
  for (let last = anchor, node = next[last]; node !== NULL; last = node, node = next[node]) {
    prev[node] = last;
    if (nodeType[node] === NodeType.Glue) return node;
    if (nodeType[node] === NodeType.Math) {
      repairPrevLinks(node);
      break;
    }
    if (isSimpleCharacter(node)) cursor.isAtStart = false;
  }
  return NULL;
}

function prepareBatch(): void {
  const count = cursor.wordCount;
  cursor.wordCount = 0;
  fetchEntries(count);
  for (let word = 0; word < count; word++) {
    const recipe = findRecipe(word);
    if (recipe === Recipe.Unavailable) {
      unmarkWord(word, lengthOf(word));
      deferToStages(anchors[word]);
      continue;
    }
    if (cursor.waitingAfter !== NULL) runStages(anchors[word]);
    if (recipe > Recipe.Empty) applyRecipe(word, recipe);
    else if (recipe === Recipe.Unknown) learnWord(word);
    cursor.isAtStart = false;
  }
}

function prepareWords(head: NodeId): NodeId {
  forgetStaleRecipes();
  cursor.waitingAfter = NULL;
  cursor.isAtStart = true;
  let anchor = head;
  // What opens a paragraph concerns none of the stages.
  while (nodeType[next[anchor]] === NodeType.LocalPar || nodeType[next[anchor]] === NodeType.HList) {
    prev[next[anchor]] = anchor;
    anchor = next[anchor];
  }
  for (;;) {
    cursor.isBlocked = false;
    let glue = readWord(anchor);
    if (cursor.isBlocked || glue === NULL || cursor.wordCount === BATCH_SIZE) {
      const { isBlocked } = cursor;
      prepareBatch();
      if (isBlocked) glue = deferToStages(anchor);
    }
    if (glue === NULL) return cursor.waitingAfter === NULL ? tailOf(anchor) : runStages(tailOf(anchor));
    anchor = glue;
  }
}

/** Takes the whole list after the temp node `head` through the three stages or their hooks. Returns the tail. */
export function prepareText(head: NodeId, tail: NodeId): NodeId {
  const isBuiltIn = hooks.hyphenate === undefined && hooks.ligaturing === undefined && hooks.kerning === undefined;
  enterStage(Stage.Hyphenate);
  const last = isBuiltIn ? prepareWords(head) : kernList(head, ligatureList(head, hyphenateList(head, tail)));
  leaveStage();
  return last;
}
