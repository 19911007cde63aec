// @kernel
/** The discretionaries that hyphenation puts into a word. */
import {
  attributes,
  Disc,
  DiscKind,
  Glyph,
  GlyphFlag,
  insertAfter,
  languageOf,
  link,
  type NodeId,
  NodeType,
  NULL,
  newDisc,
  newGlyph,
  newNode,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { Int, Slot, values } from "../../core/parameters.js";
import { peekSetting, postExHyphenChar, preExHyphenChar, Setting } from "./languages.js";

function hyphenLike(model: NodeId, character: number): NodeId {
  const isGlyph = nodeType[model] === NodeType.Glyph;
  const glyph = newGlyph(isGlyph ? Glyph.font[model] : 0, character, GlyphFlag.Character, Glyph.language[model]);
  attributes[glyph] = attributes[model];
  return glyph;
}

/** Allows a break with the language's hyphens after `letter`, and returns the discretionary. */
export function insertSyllableBreak(letter: NodeId, language: number): NodeId {
  const disc = newDisc(DiscKind.Regular, values[Int.HyphenPenalty]);
  attributes[disc] = attributes[letter];
  insertAfter(letter, disc);
  const before = peekSetting(language, Setting.PreHyphenChar);
  const after = peekSetting(language, Setting.PostHyphenChar);
  if (before > 0) Disc.pre[disc] = Disc.unkernedPre[disc] = hyphenLike(letter, before);
  if (after > 0) Disc.post[disc] = hyphenLike(next[disc], after);
  return disc;
}

function restyle(list: NodeId, font: number | undefined, attributeList: NodeId): void {
  for (let node = list; node !== NULL; node = next[node]) {
    if (font !== undefined) Glyph.font[node] = font;
    if (attributeList !== NULL) attributes[node] = attributeList;
  }
}

/** Counts the discretionaries that depend on more than their word: on parameters, or on the current font. */
export const fullDiscretionaries = { made: 0 };

function fullDiscretionary(model: NodeId, pre: NodeId, post: NodeId, replace: NodeId, penalty: number): NodeId {
  const disc = newDisc(DiscKind.Regular, penalty);
  fullDiscretionaries.made++;
  const font = replace === NULL ? values[Slot.CurrentFont] : Glyph.font[replace];
  restyle(pre, font, attributes[model]);
  restyle(post, font, attributes[model]);
  restyle(replace, undefined, attributes[model]);
  restyle(disc, undefined, attributes[model]);
  Disc.pre[disc] = Disc.unkernedPre[disc] = pre;
  Disc.post[disc] = post;
  Disc.replace[disc] = Disc.unkernedReplace[disc] = replace;
  return disc;
}

export function insertFullDiscretionary(
  anchor: NodeId,
  pre: NodeId,
  post: NodeId,
  replace: NodeId,
  penalty: number,
): NodeId {
  const disc = fullDiscretionary(anchor, pre, post, replace, penalty);
  insertAfter(anchor, disc);
  return disc;
}

/** The penalty that \hyphenpenaltymode chooses for a break at a typed hyphen. */
export function automaticHyphenPenalty(): number {
  const mode = values[Int.HyphenPenaltyMode];
  if (mode === 1 || mode === 3 || mode === 6) return values[Int.HyphenPenalty];
  return values[mode === 4 || mode === 7 || mode === 8 ? Int.AutomaticHyphenPenalty : Int.ExHyphenPenalty];
}

function looseCharacter(character: number): NodeId {
  const glyph = newNode(NodeType.Glyph, GlyphFlag.Character);
  Glyph.char[glyph] = character;
  return glyph;
}

/** Replaces a typed hyphen by the automatic discretionary that contains it, and returns that. */
export function wrapTypedHyphen(hyphen: NodeId): NodeId {
  const language = languageOf(Glyph.language[hyphen]);
  const before = preExHyphenChar(language);
  const after = postExHyphenChar(language);
  const previous = prev[hyphen];
  const following = next[hyphen];
  next[hyphen] = prev[hyphen] = NULL;
  const pre = looseCharacter(before > 0 ? before : values[Int.ExHyphenChar]);
  const disc = fullDiscretionary(
    hyphen,
    pre,
    after > 0 ? looseCharacter(after) : NULL,
    hyphen,
    automaticHyphenPenalty(),
  );
  subtype[disc] = DiscKind.Automatic;
  if (previous !== NULL) link(previous, disc);
  link(disc, following);
  return disc;
}
