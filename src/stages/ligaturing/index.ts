// @kernel
/** The ligaturing stage. It also adds the glyphs of word boundaries, which kerning takes out again. */
import { hooks } from "../../core/hooks.js";
import {
  freeNode,
  Glyph,
  insertAfter,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlyph,
  next,
  nodeType,
  prev,
  repairPrevLinks,
} from "../../core/nodes/index.js";
import { characterExists, findLigature, hasNativeFonts, LEFT_BOUNDARY, RIGHT_BOUNDARY } from "../../fonts/store.js";
import { shapeWords } from "../shaping/index.js";
import { enterDiscretionary, leaveDiscretionary } from "./discretionaries.js";
import { applyLigature, keepingLigatures, ligatureOf } from "./pairs.js";

function removeBoundary(boundary: NodeId): void {
  link(prev[boundary], next[boundary]);
  freeNode(boundary);
}

/** Ligatures from `start` to the end of its word, and returns the last node that it dealt with. */
function ligatureRun(start: NodeId): NodeId {
  const font = Glyph.font[start];
  let needsBoundary = characterExists(font, RIGHT_BOUNDARY);
  for (let node = start; ; ) {
    if (nodeType[node] === NodeType.Disc) {
      node = leaveDiscretionary(node);
      if (next[node] === NULL) return node;
      node = next[node];
      continue;
    }
    if (nodeType[node] !== NodeType.Glyph) return node;
    const following = next[node];
    const type = nodeType[following];
    if (type === NodeType.Glyph) {
      if (Glyph.font[node] !== Glyph.font[following]) return node;
      const ligature = ligatureOf(node, following);
      node = ligature === 0 ? following : applyLigature(node, ligature);
    } else if (type === NodeType.Disc) {
      enterDiscretionary(node, following);
      node = following;
    } else if (type !== NodeType.Boundary && needsBoundary) {
      insertAfter(node, newGlyph(font, RIGHT_BOUNDARY));
      needsBoundary = false;
    } else {
      if (type === NodeType.Boundary) removeBoundary(following);
      return node;
    }
  }
}

function ligatureWord(first: NodeId): NodeId {
  const font = Glyph.font[first];
  if (!characterExists(font, LEFT_BOUNDARY)) return ligatureRun(first);
  insertAfter(prev[first], newGlyph(font, LEFT_BOUNDARY));
  return ligatureRun(prev[first]);
}

/** A boundary node of any kind cancels the font's boundary, and goes. */
function ligatureAfterBoundary(boundary: NodeId): NodeId {
  const previous = prev[boundary];
  removeBoundary(boundary);
  return nodeType[next[previous]] === NodeType.Glyph ? ligatureRun(next[previous]) : previous;
}

function ligatureToEnd(head: NodeId): NodeId {
  // In a font without boundaries a word can be entered anywhere, so only pairs that need work leave this loop.
  let plainFont = -1;
  let last = head;
  for (let node = next[head]; node !== NULL; node = next[last]) {
    last = node;
    const type = nodeType[node];
    if (type === NodeType.Glyph) {
      const font = Glyph.font[node];
      if (font !== plainFont) {
        if (characterExists(font, LEFT_BOUNDARY) || characterExists(font, RIGHT_BOUNDARY)) {
          last = ligatureWord(node);
          continue;
        }
        plainFont = font;
      }
      const following = next[node];
      const followingType = nodeType[following];
      const needsWork =
        followingType === NodeType.Glyph
          ? findLigature(font, Glyph.char[node], Glyph.char[following]) !== 0
          : followingType === NodeType.Disc;
      if (needsWork) last = ligatureRun(node);
      else if (followingType === NodeType.Boundary) removeBoundary(following);
    } else if (type === NodeType.Boundary) last = ligatureAfterBoundary(node);
  }
  return last;
}

/** The built-in ligaturing of the nodes after `head`, up to `tail` unless that is null. Returns the new tail. */
export function formLigatures(head: NodeId, tail: NodeId): NodeId {
  if (next[head] === NULL) return tail;
  const rest = next[tail];
  next[tail] = NULL;
  if (hasNativeFonts[0] !== 0) shapeWords(head);
  keepingLigatures.count = 0;
  const last = ligatureToEnd(head);
  link(last, rest);
  return last;
}

/** Ligatures the list after the temp node `head`, or lets the hook do so. Returns the tail. */
export function ligatureList(head: NodeId, tail: NodeId): NodeId {
  const hook = hooks.ligaturing;
  if (hook === undefined) return formLigatures(head, tail);
  if (hook === false || next[head] === NULL) return tail;
  hook(head, tail);
  return repairPrevLinks(head);
}
