// @kernel
/** The kerning stage. It marks characters as glyphs, and removes ghosts and boundary glyphs once they have served. */
import { hooks } from "../../core/hooks.js";
import {
  attributes,
  type Column,
  Disc,
  freeNode,
  Glyph,
  GlyphFlag,
  insertAfter,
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
  repairPrevLinks,
  subtype,
} from "../../core/nodes/index.js";
import { findKern } from "../../fonts/store.js";

const RIGHT_GHOST = GlyphFlag.Ghost | GlyphFlag.Right;

function kernBetween(left: NodeId, right: NodeId): number {
  const font = Glyph.font[left];
  const width = findKern(font, Glyph.char[left], Glyph.char[right]);
  return width === 0 || font !== Glyph.font[right] || (subtype[right] & RIGHT_GHOST) === RIGHT_GHOST ? 0 : width;
}

export function fontKern(width: number, attributeList: NodeId): NodeId {
  const kern = newKern(width, KernKind.Font);
  attributes[kern] = attributeList;
  return kern;
}

function isInvisible(glyph: NodeId): boolean {
  return Glyph.char[glyph] < 0 || (subtype[glyph] & GlyphFlag.Ghost) !== 0;
}

function remove(glyph: NodeId): void {
  link(prev[glyph], next[glyph]);
  freeNode(glyph);
}

/** Kerns a branch of a discretionary that stands between two glyphs, either of which may be null. */
function kernBranch(branch: Column<NodeId>, disc: NodeId, left: NodeId, right: NodeId): void {
  const first = branch[disc];
  if (first === NULL) {
    const width = left === NULL || right === NULL ? 0 : kernBetween(left, right);
    if (width !== 0) branch[disc] = fontKern(width, NULL);
    return;
  }
  const isGlyph = nodeType[first] === NodeType.Glyph;
  const takesKern = isGlyph && first !== Disc.unkernedPre[disc] && first !== Disc.unkernedReplace[disc];
  const width = takesKern && left !== NULL ? kernBetween(left, first) : 0;
  if (isGlyph && right === NULL && next[first] === NULL && !isInvisible(first)) subtype[first] &= ~GlyphFlag.Character;
  else {
    const head = newTempHead();
    link(head, first);
    kernToEnd(head, right);
    branch[disc] = next[head];
    prev[next[head]] = NULL;
    freeNode(head);
  }
  if (width === 0) return;
  const kern = fontKern(width, attributes[left]);
  link(kern, branch[disc]);
  branch[disc] = kern;
}

function kernDiscretionary(disc: NodeId, left: NodeId): void {
  const right = nodeType[next[disc]] === NodeType.Glyph ? next[disc] : NULL;
  kernBranch(Disc.pre, disc, left, NULL);
  if (Disc.post[disc] !== NULL) kernBranch(Disc.post, disc, NULL, right);
  kernBranch(Disc.replace, disc, left, right);
}

/** Kerns the nodes after `head`, and the last of them against `right` unless that is null. Returns the tail. */
function kernToEnd(head: NodeId, right: NodeId): NodeId {
  let last = head;
  // LuaTeX leaves a discretionary at the very start of a list alone.
  if (nodeType[next[head]] === NodeType.Disc && nodeType[head] === NodeType.Temp) last = next[head];
  for (let node = next[last]; node !== NULL; ) {
    const type = nodeType[node];
    let following = next[node];
    last = node;
    if (type === NodeType.Glyph) {
      subtype[node] &= ~GlyphFlag.Character;
      const followingType = nodeType[following];
      // As in LuaTeX, an invisible glyph takes its kern to the next glyph away with it.
      const partner =
        followingType === NodeType.Glyph ? (isInvisible(node) ? NULL : following) : following ? NULL : right;
      const width = partner === NULL ? 0 : kernBetween(node, partner);
      if (width !== 0) insertAfter(node, (last = fontKern(width, attributes[node])));
      if (followingType === NodeType.Disc) {
        kernDiscretionary(following, node);
        last = following;
        following = next[following];
      }
      if (isInvisible(node)) {
        if (last === node) last = prev[node];
        remove(node);
      }
    } else if (type === NodeType.Disc) kernDiscretionary(node, NULL);
    node = following;
  }
  return last;
}

/** The built-in kerning of the nodes after `head`, up to `tail` unless that is null. Returns the new tail. */
export function insertKerns(head: NodeId, tail: NodeId): NodeId {
  if (next[head] === NULL) return tail;
  const rest = next[tail];
  next[tail] = NULL;
  const last = kernToEnd(head, NULL);
  link(last, rest);
  return last;
}

/** Kerns the list after the temp node `head`, or lets the hook do so. Returns the tail. */
export function kernList(head: NodeId, tail: NodeId): NodeId {
  const hook = hooks.kerning;
  if (hook === undefined) return insertKerns(head, tail);
  if (hook === false || next[head] === NULL) return tail;
  hook(head, tail);
  return repairPrevLinks(head);
}
