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
import { fullDiscretionaries, hyphenateList, hyphenateWords, isSimpleCharacter } from "../hyphenate/index.js";
import { insertKerns, kernList } from "../kerning/index.js";
import { formLigatures, ligatureList } from "../ligaturing/index.js";
import { shapedGlyphs } from "../shaping/index.js";
import {
  applyRecipe,
  findRecipe,
  forgetStaleRecipes,
  LONGEST_WORD,
  learnRecipe,
  Recipe,
  wordGlyphs,
} from "./known-words.js";

const cursor = {
  /** The node before the stretch that waits for the stages, or null. */
  waitingAfter: NULL,
  /** No character comes before the waiting stretch. */
  waitsAtStart: false,
  isAtStart: false,
  /** The last node and the length of what `readWord` saw. */
  last: NULL,
  length: 0,
};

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

/** Looks up the characters after `anchor`, if they fill the room up to the next glue, and marks them as glyphs. */
function readWord(anchor: NodeId): Recipe {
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
    wordGlyphs[length++] = last = node;
  }
  cursor.last = last;
  cursor.length = length;
  if (nodeType[node] === NodeType.Glue) prev[node] = last;
  else if (node !== NULL) return Recipe.Unavailable;
  return length === 0 ? Recipe.Empty : findRecipe(length, key0, key1, key2, key3);
}

function unmarkWord(): void {
  for (let i = 0; i < cursor.length; i++) subtype[wordGlyphs[i]] = GlyphFlag.Character;
}

/** Counts what the stages did that a recipe cannot repeat. */
const changesBeyondRecipes = (): number => fullDiscretionaries.made + shapedGlyphs.changed;

function learnWord(anchor: NodeId): void {
  const end = next[cursor.last];
  const changesBefore = changesBeyondRecipes();
  unmarkWord();
  waitForStages(anchor);
  runStages(cursor.last);
  if (changesBeyondRecipes() === changesBefore) learnRecipe(next[anchor], end, cursor.length);
}

/** Leaves all up to the next glue to the stages, and returns that glue. From a formula on, they get everything. */
function deferToStages(anchor: NodeId): NodeId {
  unmarkWord();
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
    const recipe = readWord(anchor);
    let glue = next[cursor.last];
    if (recipe === Recipe.Unavailable) glue = deferToStages(anchor);
    else if (cursor.length > 0) {
      if (cursor.waitingAfter !== NULL) runStages(anchor);
      if (recipe > Recipe.Empty) applyRecipe(recipe);
      else if (recipe === Recipe.Unknown) learnWord(anchor);
      cursor.isAtStart = false;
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
