// @kernel
/** Takes one line off the front of a paragraph and gives it its margins (tex.web §880). */
import { frontEnd } from "../../core/front-end.js";
import { type GlueSpec, isZeroGlue, ZERO_GLUE } from "../../core/glue.js";
import {
  attributes,
  Box,
  type Column,
  copyList,
  Dir,
  type Direction,
  DirKind,
  Disc,
  DiscKind,
  freeList,
  GlueKind,
  insertAfter,
  Kern,
  ListKind,
  link,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  newGlue,
  newNode,
  next,
  nodeType,
  prev,
  Side,
  setGlue,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { newMarginKern, protrusionOf } from "../packing/index.js";
import type { LineBreakParameters } from "./parameters.js";
import { leftmostNode, rightmostNode } from "./protrusion.js";
import { isExplicitKern } from "./widths.js";

/** A paragraph that is being cut into lines. */
export interface Cutting {
  /** A temp node, before what is left of the paragraph. */
  readonly head: NodeId;
  readonly parameters: LineBreakParameters;
  /** The \parfillskip that the engine appended, or null. */
  readonly finalGlue: NodeId;
  readonly hasDirNodes: boolean;
  /** The text directions that are open at the start of the next line, outermost first. */
  openDirections: readonly Direction[];
}

export function newDir(direction: Direction, kind: DirKind, level: number): NodeId {
  const node = newNode(NodeType.Dir, kind);
  Dir.direction[node] = direction;
  Dir.level[node] = level;
  return node;
}

function withAttributesOf(model: NodeId, node: NodeId): NodeId {
  attributes[node] = attributes[model];
  return node;
}

function flattenMath(math: NodeId): void {
  MathEdge.surround[math] = 0;
  setGlue(math, ZERO_GLUE);
}

function isDiscardable(node: NodeId): boolean {
  const type = nodeType[node];
  if (type === NodeType.Kern) return isExplicitKern(node);
  return type > NodeType.Dir && type !== NodeType.Glyph && node !== NULL;
}

const isIndent = (node: NodeId): boolean => nodeType[node] === NodeType.HList && subtype[node] === ListKind.Indent;

function flattenLeadingMath(head: NodeId): void {
  let node = next[head];
  while (nodeType[node] !== NodeType.Math && (isDiscardable(node) || isIndent(node))) node = next[node];
  if (nodeType[node] === NodeType.Math) flattenMath(node);
}

/** Frees what vanishes at the start of the line that will break at `nextBreak` (§879). */
export function pruneLineStart(head: NodeId, nextBreak: NodeId): void {
  let node = next[head];
  for (; ; node = next[node]) {
    if (nodeType[node] === NodeType.Math) flattenMath(node);
    if (node === nextBreak || !(isDiscardable(node) || nodeType[node] === NodeType.LocalPar)) break;
  }
  const first = next[head];
  if (node === first) return;
  if (node !== NULL) next[prev[node]] = NULL;
  link(head, node);
  freeList(first);
}

function takeBranch(branch: Column<NodeId>, disc: NodeId): NodeId {
  const list = branch[disc];
  branch[disc] = NULL;
  return list;
}

function spliceAfter(anchor: NodeId, list: NodeId): void {
  if (list === NULL) return;
  link(tailOf(list), next[anchor]);
  link(anchor, list);
}

/** §882, and the pairs of discretionaries that ligaturing makes. */
function breakDiscretionary(disc: NodeId): void {
  const before = prev[disc];
  const after = next[disc];
  if (subtype[disc] === DiscKind.Second && nodeType[before] === NodeType.Disc) {
    freeList(takeBranch(Disc.pre, before));
    freeList(takeBranch(Disc.post, before));
    freeList(takeBranch(Disc.replace, before));
    freeList(takeBranch(Disc.pre, disc));
    spliceAfter(before, takeBranch(Disc.replace, disc));
  } else {
    if (subtype[disc] === DiscKind.First && nodeType[after] === NodeType.Disc) {
      subtype[after] = DiscKind.Regular;
      freeList(Disc.replace[after]);
      Disc.replace[after] = takeBranch(Disc.post, disc);
    }
    freeList(takeBranch(Disc.replace, disc));
    spliceAfter(before, takeBranch(Disc.pre, disc));
  }
  spliceAfter(disc, takeBranch(Disc.post, disc));
}

function reopenDirections({ head, openDirections }: Cutting): void {
  for (let i = openDirections.length - 1; i >= 0; i--) {
    insertAfter(head, withAttributesOf(head, newDir(openDirections[i], DirKind.Begin, frontEnd.groupLevel())));
  }
}

/** Closes, after `last`, the directions that are open at `breakNode`. Returns the new last node. */
function closeDirections(cutting: Cutting, breakNode: NodeId, last: NodeId): NodeId {
  const open: Direction[] = [];
  for (let node = next[cutting.head]; node !== breakNode && node !== NULL; node = next[node]) {
    if (nodeType[node] !== NodeType.Dir) continue;
    if (subtype[node] === DirKind.Begin) open.push(Dir.direction[node]);
    else if (open.at(-1) === Dir.direction[node]) open.pop();
  }
  cutting.openDirections = open;
  let tail = last;
  for (let i = open.length - 1; i >= 0; i--) {
    insertAfter(tail, withAttributesOf(tail, newDir(open[i], DirKind.Cancel, frontEnd.groupLevel())));
    tail = next[tail];
  }
  return tail;
}

/** Puts a margin kern after `anchor` if the line's last character protrudes. */
function protrudeRight(head: NodeId, anchor: NodeId): void {
  const glyph = rightmostNode(next[head], anchor);
  const amount = protrusionOf(glyph, Side.Right);
  if (amount !== 0) insertAfter(anchor, withAttributesOf(glyph, newMarginKern(-amount, glyph, Side.Right)));
}

function marginGlue(glue: GlueSpec, kind: GlueKind, model: NodeId): NodeId {
  return withAttributesOf(model, newGlue(glue, kind));
}

/** Changes the break into the line's right edge, and returns the \rightskip (§881). */
function finishRightEdge(cutting: Cutting, breakNode: NodeId, rightBox: NodeId): NodeId {
  const { head, parameters } = cutting;
  const type = nodeType[breakNode];
  const end = breakNode === NULL ? tailOf(head) : breakNode;
  if (type === NodeType.Disc) breakDiscretionary(breakNode);
  else if (type === NodeType.Math) flattenMath(breakNode);
  else if (type === NodeType.Kern) Kern.width[breakNode] = 0;
  const endsInGlue = type === NodeType.Glue || (breakNode === NULL && end === cutting.finalGlue);
  let last = endsInGlue ? prev[end] : end;
  if (cutting.hasDirNodes || cutting.openDirections.length > 0) last = closeDirections(cutting, breakNode, last);
  if (rightBox !== NULL) {
    insertAfter(last, copyList(rightBox));
    last = next[last];
  }
  if (endsInGlue) last = end;
  if (parameters.protrudeChars > 0 && last !== head) {
    const goesLast = type === NodeType.Disc && last !== breakNode;
    const following = next[last];
    protrudeRight(head, goesLast ? last : prev[last]);
    if (next[last] !== following) last = next[last];
  }
  if (type === NodeType.Glue) {
    setGlue(breakNode, parameters.rightSkip);
    subtype[breakNode] = GlueKind.RightSkip;
    return breakNode;
  }
  insertAfter(last, marginGlue(parameters.rightSkip, GlueKind.RightSkip, last));
  return next[last];
}

function prepend(node: NodeId, list: NodeId): NodeId {
  link(node, list);
  return node;
}

/** Returns the new first node (§887). In the first line, the local box goes after the indentation. */
function finishLeftEdge(line: NodeId, parameters: LineBreakParameters, leftBox: NodeId, isFirstLine: boolean): NodeId {
  let first = line;
  if (leftBox !== NULL) {
    const second = next[first];
    const isIndented = isFirstLine && nodeType[second] === NodeType.HList && Box.list[second] === NULL;
    if (isIndented) insertAfter(second, copyList(leftBox));
    else first = prepend(copyList(leftBox), first);
  }
  if (parameters.protrudeChars > 0) {
    const glyph = leftmostNode(first, false);
    const amount = protrusionOf(glyph, Side.Left);
    if (amount !== 0) first = prepend(withAttributesOf(first, newMarginKern(-amount, glyph, Side.Left)), first);
  }
  if (isZeroGlue(parameters.leftSkip)) return first;
  return prepend(marginGlue(parameters.leftSkip, GlueKind.LeftSkip, first), first);
}

/** Returns the list of the line that ends at `breakNode`, or with the paragraph if that is null. */
export function cutLine(
  cutting: Cutting,
  breakNode: NodeId,
  leftBox: NodeId,
  rightBox: NodeId,
  isFirstLine: boolean,
): NodeId {
  const { head } = cutting;
  reopenDirections(cutting);
  flattenLeadingMath(head);
  const rightSkip = finishRightEdge(cutting, breakNode, rightBox);
  const first = next[head];
  link(head, next[rightSkip]);
  next[rightSkip] = prev[first] = NULL;
  return finishLeftEdge(first, cutting.parameters, leftBox, isFirstLine);
}
