// @kernel
/** Ligatures that reach into or across a discretionary: their glyphs move into each of its branches. */
import {
  type Column,
  copyList,
  copyNode,
  Disc,
  DiscKind,
  freeList,
  freeNode,
  link,
  type NodeId,
  NodeType,
  NULL,
  newTempHead,
  next,
  nodeType,
  prev,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { applyLigature, ligatureOf } from "./pairs.js";

function unlink(node: NodeId): NodeId {
  link(prev[node], next[node]);
  next[node] = prev[node] = NULL;
  return node;
}

function prepend(branch: Column<NodeId>, disc: NodeId, list: NodeId): void {
  if (list === NULL) return;
  link(tailOf(list), branch[disc]);
  branch[disc] = list;
}

/** Returns the node that used to be last. */
function append(branch: Column<NodeId>, disc: NodeId, node: NodeId): NodeId {
  const tail = tailOf(branch[disc]);
  if (tail === NULL) branch[disc] = node;
  else link(tail, node);
  return tail;
}

function ligatureBranch(branch: Column<NodeId>, disc: NodeId, from: NodeId): void {
  if (next[from] === NULL) return;
  const head = newTempHead();
  link(head, branch[disc]);
  for (let node = from; next[node] !== NULL; ) {
    const ligature = ligatureOf(node, next[node]);
    node = ligature === 0 ? next[node] : applyLigature(node, ligature);
  }
  branch[disc] = next[head];
  prev[next[head]] = NULL;
  freeNode(head);
}

function extend(branch: Column<NodeId>, disc: NodeId, glyph: NodeId): void {
  ligatureBranch(branch, disc, append(branch, disc, glyph));
}

function extendAfterBreak(disc: NodeId, glyph: NodeId): void {
  extend(Disc.replace, disc, copyNode(glyph));
  extend(Disc.post, disc, glyph);
}

function joinsAfterBreak(disc: NodeId, glyph: NodeId): boolean {
  return ligatureOf(tailOf(Disc.replace[disc]), glyph) !== 0 || ligatureOf(tailOf(Disc.post[disc]), glyph) !== 0;
}

/** Moves the glyph before `disc` into it, and returns the node that now precedes it. */
function absorbPrevious(disc: NodeId): NodeId {
  const glyph = unlink(prev[disc]);
  prepend(Disc.pre, disc, copyNode(glyph));
  prepend(Disc.replace, disc, glyph);
  return prev[disc];
}

/** Forms the ligatures between `glyph` and the discretionary after it, or the glyph after that. */
export function enterDiscretionary(glyph: NodeId, disc: NodeId): void {
  const replace = Disc.replace[disc];
  let left = glyph;
  if (ligatureOf(left, Disc.pre[disc]) !== 0 || ligatureOf(left, replace) !== 0) left = absorbPrevious(disc);
  if (replace === NULL && ligatureOf(left, next[disc]) !== 0) {
    freeList(Disc.replace[disc]);
    Disc.replace[disc] = NULL;
    absorbPrevious(disc);
    const right = unlink(next[disc]);
    append(Disc.post, disc, copyNode(right));
    append(Disc.replace, disc, right);
  }
  ligatureBranch(Disc.pre, disc, Disc.pre[disc]);
}

function absorbFollowing(disc: NodeId): void {
  const partner = subtype[disc] === DiscKind.Second && nodeType[prev[disc]] === NodeType.Disc ? prev[disc] : NULL;
  if (partner !== NULL) {
    if (Disc.post[disc] !== NULL) ligatureBranch(Disc.post, partner, Disc.post[partner]);
    if (Disc.replace[disc] !== NULL) ligatureBranch(Disc.replace, partner, Disc.replace[partner]);
  }
  ligatureBranch(Disc.post, disc, Disc.post[disc]);
  ligatureBranch(Disc.replace, disc, Disc.replace[disc]);
  for (let glyph = next[disc]; nodeType[glyph] === NodeType.Glyph; glyph = next[disc]) {
    if (partner !== NULL && joinsAfterBreak(partner, glyph)) extendAfterBreak(partner, copyNode(glyph));
    if (!joinsAfterBreak(disc, glyph)) return;
    extendAfterBreak(disc, unlink(glyph));
  }
}

const enum DoubleBreakMode {
  KeepFirst = 1,
  KeepSecond,
}

/** One ligature spans two breaks, as in of-f-ice. Returns the discretionary to go on from. */
function spanTwoBreaks(first: NodeId, second: NodeId): NodeId {
  const glyph = unlink(next[second]);
  const mode = values[Int.DiscretionaryLigatureMode];
  if (mode === DoubleBreakMode.KeepFirst) {
    extendAfterBreak(first, glyph);
    freeNode(unlink(second));
    return first;
  }
  const unbroken = Disc.replace[first];
  append(Disc.post, second, copyNode(glyph));
  if (mode === DoubleBreakMode.KeepSecond) {
    if (unbroken === NULL) freeNode(glyph);
    else {
      prepend(Disc.replace, second, copyList(unbroken));
      extend(Disc.replace, second, glyph);
      prepend(Disc.pre, second, copyList(unbroken));
    }
    freeNode(unlink(first));
    return second;
  }
  // The second's `pre` follows a break at the first, and its `replace` is what precedes a break at the second alone.
  if (unbroken !== NULL && Disc.pre[second] !== NULL) prepend(Disc.replace, second, copyNode(Disc.pre[second]));
  prepend(Disc.pre, second, copyList(Disc.post[first]));
  prepend(Disc.replace, second, copyList(unbroken));
  extendAfterBreak(first, glyph);
  subtype[first] = DiscKind.First;
  subtype[second] = DiscKind.Second;
  return first;
}

/** Forms the ligatures between a discretionary and what follows it. Returns the discretionary to go on from. */
export function leaveDiscretionary(disc: NodeId): NodeId {
  if (Disc.replace[disc] === NULL && Disc.post[disc] === NULL) return disc;
  absorbFollowing(disc);
  const second = next[disc];
  const isPlainBreak = nodeType[second] === NodeType.Disc && (Disc.replace[second] | Disc.post[second]) === NULL;
  return isPlainBreak && joinsAfterBreak(disc, next[second]) ? spanTwoBreaks(disc, second) : disc;
}
