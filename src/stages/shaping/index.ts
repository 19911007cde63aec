// @kernel
/** Ligatures, kerns and marks for native OpenType fonts. A word is a run of one font's characters and discretionaries. */
import {
  attributes,
  type Column,
  copyNode,
  Disc,
  freeNode,
  Glyph,
  GlyphFlag,
  KernKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newKern,
  newTempHead,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { round } from "../../core/scaled.js";
import { characterOfGlyph } from "../../fonts/native/shaping-data.js";
import { fontShaping, fontSize, fontUnitsPerEm } from "../../fonts/store.js";
import { shaperOf } from "./shaper.js";
import { type Break, type Item, KERN, type Letter, planWord, type WordPlan } from "./word-plan.js";

/** Counts the glyphs that shaping changed or moved. */
export const shapedGlyphs = { changed: 0 };

const MOST_PLANS = 1 << 17;
const LAST_CODE_POINT = 0x10ffff;
const BRANCHES = [Disc.pre, Disc.post, Disc.replace];

/** The word in hand. */
const word = {
  font: 0,
  /** Scaled points in a font unit. */
  scale: 0,
  key: "",
  /** Its characters, with those of each discretionary in the order of `BRANCHES`. */
  sources: [] as NodeId[],
  isTaken: [] as boolean[],
  discs: [] as NodeId[],
};

function isCharacter(node: NodeId): boolean {
  if (nodeType[node] !== NodeType.Glyph || subtype[node] !== GlyphFlag.Character) return false;
  return Glyph.char[node] >>> 0 <= LAST_CODE_POINT;
}

function isTextIn(font: number, disc: NodeId): boolean {
  for (const branch of BRANCHES) {
    for (let node = branch[disc]; node !== NULL; node = next[node])
      if (!isCharacter(node) || Glyph.font[node] !== font) return false;
  }
  return true;
}

function addCharacter(node: NodeId): void {
  const code = Glyph.char[node];
  // The lowest codes mark branches in a key, so they are spelt out, as are those that do not fit.
  word.key += code > 3 && code < 0xffff ? String.fromCharCode(code) : `\uffff${code};`;
  word.sources.push(node);
  word.isTaken.push(false);
}

/** Returns the node after the word. */
function collectWord(first: NodeId, font: number): NodeId {
  word.font = font;
  word.scale = fontSize[font] / fontUnitsPerEm[font];
  word.key = "";
  word.sources = [];
  word.isTaken = [];
  word.discs = [];
  for (let node = first; ; node = next[node]) {
    if (isCharacter(node) && Glyph.font[node] === font) addCharacter(node);
    else if (nodeType[node] === NodeType.Disc && isTextIn(font, node)) {
      word.discs.push(node);
      for (const branch of BRANCHES) {
        word.key += "\x01";
        for (let inner = branch[node]; inner !== NULL; inner = next[inner]) addCharacter(inner);
      }
      word.key += "\x02";
    } else return node;
  }
}

function makePlan(first: NodeId, end: NodeId): WordPlan {
  let source = 0;
  const lettersOf = (start: NodeId, stop: NodeId = NULL): Letter[] => {
    const found: Letter[] = [];
    for (let node = start; node !== stop; node = next[node]) found.push({ code: Glyph.char[node], source: source++ });
    return found;
  };
  const letters: Letter[] = [];
  const breaks: Break[] = [];
  for (let node = first; node !== end; node = next[node]) {
    if (nodeType[node] === NodeType.Glyph) {
      letters.push(...lettersOf(node, next[node]));
      continue;
    }
    const [pre, post, replace] = BRANCHES.map((branch) => lettersOf(branch[node]));
    breaks.push({ start: letters.length, end: letters.push(...replace), pre, post });
  }
  const shaper = shaperOf(word.font);
  return planWord(letters, breaks, (text) => shaper.shape(text));
}

function nodeFor({ glyph, source, x, y }: Item): NodeId {
  const model = word.sources[source];
  if (glyph === KERN) {
    const kern = newKern(round(x * word.scale), KernKind.Font);
    attributes[kern] = attributes[model];
    return kern;
  }
  const node = word.isTaken[source] ? copyNode(model) : model;
  const character = glyph === 0 ? Glyph.char[model] : characterOfGlyph(word.font, glyph);
  if (node !== model || character !== Glyph.char[node] || (x | y) !== 0) shapedGlyphs.changed++;
  word.isTaken[source] = true;
  subtype[node] = 0;
  Glyph.char[node] = character;
  Glyph.xOffset[node] = round(x * word.scale);
  Glyph.yOffset[node] = round(y * word.scale);
  return node;
}

/** Returns the last node. */
function appendItems(tail: NodeId, items: readonly Item[], start: number, end: number): NodeId {
  let last = tail;
  for (let i = start; i < end; i++) link(last, (last = nodeFor(items[i])));
  return last;
}

function listOf(items: readonly Item[], start = 0, end = items.length): NodeId {
  if (start === end) return NULL;
  const first = nodeFor(items[start]);
  prev[first] = NULL;
  next[appendItems(first, items, start + 1, end)] = NULL;
  return first;
}

/** Puts the plan's nodes after `anchor` in place of the word's, and returns the last. */
function applyPlan(anchor: NodeId, { items, breaks }: WordPlan): NodeId {
  const { sources, isTaken, discs } = word;
  let last = anchor;
  let done = 0;
  for (const disc of discs) {
    for (const branch of BRANCHES) branch[disc] = NULL;
    Disc.unkernedPre[disc] = Disc.unkernedReplace[disc] = NULL;
  }
  for (const { index, start, end, pre, post } of breaks) {
    const disc = discs[index];
    discs[index] = NULL;
    link(appendItems(last, items, done, start), disc);
    Disc.replace[disc] = listOf(items, start, end);
    // The kerning stage gives a kern that is all of a branch no attributes, and so do known words.
    if (end === start + 1 && items[start].glyph === KERN) attributes[Disc.replace[disc]] = NULL;
    Disc.pre[disc] = listOf(pre);
    Disc.post[disc] = listOf(post);
    last = disc;
    done = end;
  }
  last = appendItems(last, items, done, items.length);
  for (let i = 0; i < sources.length; i++) {
    if (isTaken[i]) continue;
    freeNode(sources[i]);
    shapedGlyphs.changed++;
  }
  for (const disc of discs) if (disc !== NULL) freeNode(disc);
  return last;
}

function shapeWord(anchor: NodeId, font: number): NodeId {
  const end = collectWord(next[anchor], font);
  const { plans } = shaperOf(font);
  let plan = plans.get(word.key);
  if (plan === undefined) {
    if (plans.size === MOST_PLANS) plans.clear();
    plan = makePlan(next[anchor], end);
    plans.set(word.key, plan);
  }
  const last = applyPlan(anchor, plan);
  link(last, end);
  return last;
}

function shapeBranch(branch: Column<NodeId>, disc: NodeId): void {
  if (branch[disc] === NULL) return;
  const head = newTempHead();
  link(head, branch[disc]);
  shapeWords(head);
  branch[disc] = next[head];
  if (next[head] !== NULL) prev[next[head]] = NULL;
  freeNode(head);
}

/** The font of the word that starts at `node`, or 0. */
function fontOfWord(node: NodeId): number {
  if (nodeType[node] !== NodeType.Disc) return isCharacter(node) ? Glyph.font[node] : 0;
  const first = Disc.replace[node] || Disc.pre[node] || Disc.post[node];
  return isCharacter(first) && isTextIn(Glyph.font[first], node) ? Glyph.font[first] : 0;
}

/** Shapes the characters of native fonts after `head`, and marks them as glyphs. */
export function shapeWords(head: NodeId): void {
  for (let last = head; next[last] !== NULL; ) {
    const node = next[last];
    const font = fontOfWord(node);
    if (fontShaping[font] !== 0) last = shapeWord(last, font);
    else {
      if (nodeType[node] === NodeType.Disc) for (const branch of BRANCHES) shapeBranch(branch, node);
      last = node;
    }
  }
}
