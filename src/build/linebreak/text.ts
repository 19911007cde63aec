/** Makes of plain text the node list that plain TeX would. */
import {
  Disc,
  DiscKind,
  GlueKind,
  Glyph,
  GlyphFlag,
  insertAfter,
  KernKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newDisc,
  newGlueOf,
  newGlyph,
  newKern,
  newPenalty,
  next,
  nodeType,
  PenaltyKind,
  packLanguage,
  prev,
  repairPrevLinks,
  tailOf,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { INFINITE_PENALTY, type Scaled, scaleTruncated } from "../../core/scaled.js";
import { FontParameter, fontParameter } from "../../fonts/store.js";
import { hyphenateWords } from "../../stages/hyphenate/index.js";
import { insertKerns } from "../../stages/kerning/index.js";
import { formLigatures } from "../../stages/ligaturing/index.js";
import type { Font, TextParameters } from "./api.js";
import { checkInteger, checkLength, reject } from "./checks.js";
import { loadFont } from "./fonts.js";
import { learnLetters, loadLanguage } from "./languages.js";
import { PARAMETER_NAMES, type Settings } from "./parameters.js";

export const TEXT_PARAMETER_NAMES: readonly string[] = [
  ...PARAMETER_NAMES,
  ...["parindent", "frenchspacing", "hyphenation", "lefthyphenmin", "righthyphenmin"],
];

const HYPHEN = 0x2d;
const SOFT_HYPHEN = "\u00ad";
const TIE = "\u00a0";
const NORMAL_FACTOR = 1000;
const PUNCTUATION_FACTORS: Record<string, number> = {
  ".": 3000,
  "?": 3000,
  "!": 3000,
  ":": 2000,
  ";": 1500,
  ",": 1250,
};

/** Plain TeX's \sfcode, by tex.web §1034. */
function spaceFactorAfter(character: string, before: number, isFrench: boolean): number {
  if (")']\u2019\u201d".includes(character)) return before;
  const ofPunctuation = isFrench ? undefined : PUNCTUATION_FACTORS[character];
  const factor = ofPunctuation ?? (character === character.toLowerCase() ? NORMAL_FACTOR : 999);
  return before < NORMAL_FACTOR ? Math.min(factor, NORMAL_FACTOR) : factor;
}

function newSpace(font: number, factor: number): NodeId {
  return newGlueOf(
    GlueKind.SpaceSkip,
    fontParameter(font, FontParameter.Space) + (factor >= 2000 ? fontParameter(font, FontParameter.ExtraSpace) : 0),
    scaleTruncated(fontParameter(font, FontParameter.SpaceStretch), factor, NORMAL_FACTOR),
    scaleTruncated(fontParameter(font, FontParameter.SpaceShrink), NORMAL_FACTOR, factor),
  );
}

export function textOfNode(node: NodeId): string {
  if (nodeType[node] !== NodeType.Glyph) return nodeType[node] === NodeType.Glue ? " " : "";
  return Glyph.components[node] === NULL ? String.fromCodePoint(Glyph.char[node]) : textOfList(Glyph.components[node]);
}

/** Up to the next glue, without breaks. */
function textOfList(first: NodeId): string {
  let text = "";
  for (let node = first; node !== NULL && nodeType[node] !== NodeType.Glue; node = next[node]) {
    text += nodeType[node] === NodeType.Disc ? textOfList(Disc.replace[node]) : textOfNode(node);
  }
  return text;
}

function padded(branch: NodeId, width: Scaled): NodeId {
  if (width === 0) return branch;
  const kern = newKern(width, KernKind.Font);
  if (branch !== NULL) link(tailOf(branch), kern);
  return branch || kern;
}

/** Adds kerns to glyphs of no width, so that each word, and each part of it at a break, is as wide as when shaped. */
function addShapedWidths(head: NodeId, shapedWidth: (text: string) => Scaled): void {
  let word = "";
  let placed = 0;
  const placeWord = (last: NodeId): void => {
    const width = shapedWidth(word);
    if (width !== placed) insertAfter(last, newKern(width - placed, KernKind.Font));
    placed = width;
  };
  for (let node = next[head]; node !== NULL; node = next[node]) {
    if (nodeType[node] === NodeType.Glyph) word += textOfNode(node);
    else placeWord(prev[node]);
    if (nodeType[node] === NodeType.Disc) {
      const rest = textOfList(next[node]);
      Disc.pre[node] = padded(Disc.pre[node], shapedWidth(word + textOfList(Disc.pre[node])) - placed);
      word += textOfList(Disc.replace[node]);
      Disc.replace[node] = padded(Disc.replace[node], shapedWidth(word) - placed);
      placed = shapedWidth(word);
      const restInWord = shapedWidth(word + rest) - placed;
      Disc.post[node] = padded(Disc.post[node], shapedWidth(textOfList(Disc.post[node]) + rest) - restInWord);
    } else if (nodeType[node] === NodeType.Glue) {
      word = "";
      placed = 0;
    }
  }
}

function languageDataOf({ hyphenation, lefthyphenmin = 2, righthyphenmin = 3 }: TextParameters): number {
  const left = Math.max(checkInteger(lefthyphenmin, "lefthyphenmin"), 1);
  const right = Math.max(checkInteger(righthyphenmin, "righthyphenmin"), 1);
  return packLanguage(loadLanguage(hyphenation), left, right, 1);
}

/** Appends the hyphenated and kerned text after `head`, and returns the tail. */
export function appendText(head: NodeId, text: string, font: Font, given: TextParameters, settings: Settings): NodeId {
  if (typeof text !== "string") reject("the text", "a string", text);
  const { id, has, shapedWidth } = loadFont(font);
  const language = languageDataOf(given);
  const indent = checkLength(given.parindent ?? 0, "parindent");
  const words = text.trim().replace(/[\t\n\r ]+/g, " ");
  if (words === "") return head;
  learnLetters(words);
  let tail = head;
  const append = (node: NodeId): void => {
    link(tail, node);
    tail = node;
  };
  append(newKern(indent, KernKind.Font));
  let factor = NORMAL_FACTOR;
  for (const character of words) {
    const code = character.codePointAt(0) as number;
    if (character === TIE) append(newPenalty(INFINITE_PENALTY, PenaltyKind.User));
    if (character === " " || character === TIE) append(newSpace(id, character === TIE ? NORMAL_FACTOR : factor));
    else if (character === SOFT_HYPHEN) {
      append(newDisc(DiscKind.Explicit, settings.hyphenPenalty));
      Disc.pre[tail] = newGlyph(id, HYPHEN, GlyphFlag.Character, language);
    } else if (has(code)) {
      append(newGlyph(id, code, GlyphFlag.Character, language));
      factor = spaceFactorAfter(character, factor, given.frenchspacing ?? false);
    } else {
      const number = code.toString(16).toUpperCase().padStart(4, "0");
      throw new RangeError(`the font "${font.name}" has no character ${JSON.stringify(character)} (U+${number})`);
    }
  }
  // A word is hyphenated only if something follows it. Ending the paragraph drops this glue.
  append(newSpace(id, NORMAL_FACTOR));
  values[Slot.CurrentFont] = id;
  values[Int.ExHyphenChar] = HYPHEN;
  values[Int.HyphenPenalty] = settings.hyphenPenalty;
  values[Int.ExHyphenPenalty] = settings.exHyphenPenalty;
  tail = hyphenateWords(head, tail);
  if (shapedWidth === undefined) insertKerns(head, formLigatures(head, tail));
  else addShapedWidths(head, shapedWidth);
  return repairPrevLinks(head);
}
