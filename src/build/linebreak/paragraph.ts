/** Runs the breaker on a node list and describes the lines, without cutting the list. */
import { Order } from "../../core/glue.js";
import {
  Disc,
  DiscKind,
  freeList,
  freeNode,
  Kern,
  link,
  type NodeId,
  NodeType,
  NULL,
  newGlue,
  newPenalty,
  newTempHead,
  next,
  nodeType,
  PenaltyKind,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { INFINITE_BADNESS, INFINITE_PENALTY, UNITY } from "../../core/scaled.js";
import { bestEnd, findBreaks } from "../../stages/linebreak/find-breaks.js";
import { lineIndent, lineWidth } from "../../stages/linebreak/index.js";
import { FITNESS_BITS, FITNESS_MASK, rateShrinking, rateStretching } from "../../stages/linebreak/rating.js";
import { Break, breaks, Fitness, START, Total } from "../../stages/linebreak/search.js";
import { addGlue, addMaterial, isExplicitKern } from "../../stages/linebreak/widths.js";
import type { Line, Paragraph } from "./api.js";
import type { Settings } from "./parameters.js";

export const OVERFULL_BADNESS = 1000000;
/** By `Fitness`. */
export const FITNESS_NAMES = ["very loose", "loose", "decent", "tight"] as const;

/** Lends the head of an empty list, and frees all that is then after it. */
export function withList<Result>(use: (head: NodeId) => Result): Result {
  const head = newTempHead();
  try {
    return use(head);
  } finally {
    freeList(head);
  }
}

/** tex.web §816. Returns the new tail. */
export function endParagraph(tail: NodeId, { parFillSkip }: Settings): NodeId {
  const last = nodeType[tail] === NodeType.Glue ? prev[tail] : tail;
  const penalty = newPenalty(INFINITE_PENALTY, PenaltyKind.Line);
  link(penalty, newGlue(parFillSkip));
  link(last, penalty);
  if (last !== tail) freeNode(tail);
  return next[penalty];
}

function isDiscardable(node: NodeId): boolean {
  const type = nodeType[node];
  return type === NodeType.Glue || type === NodeType.Penalty || (type === NodeType.Kern && isExplicitKern(node));
}

function visitBranch(first: NodeId, visit: (node: NodeId) => void): void {
  for (let node = first; node !== NULL; node = next[node]) visit(node);
}

/** Visits what is set between the breaks `from`, which may be the list's head, and `to` (§881). */
export function visitLine(from: NodeId, to: NodeId, visit: (node: NodeId) => void): void {
  let node = next[from];
  if (nodeType[from] === NodeType.Disc && Disc.post[from] !== NULL) visitBranch(Disc.post[from], visit);
  else if (nodeType[from] !== NodeType.Temp) while (node !== to && isDiscardable(node)) node = next[node];
  const endsAtDisc = nodeType[to] === NodeType.Disc;
  // The second break in a ligature has all that precedes it as its replacement text.
  const endsAtSecond = endsAtDisc && subtype[to] === DiscKind.Second;
  for (; node !== to; node = next[node]) {
    if (nodeType[node] !== NodeType.Disc) visit(node);
    else if (subtype[node] !== DiscKind.Second && !(endsAtSecond && next[node] === to))
      visitBranch(Disc.replace[node], visit);
  }
  if (endsAtDisc) visitBranch(endsAtSecond && from !== prev[to] ? Disc.replace[to] : Disc.pre[to], visit);
}

const sums = new Int32Array(Total.Count);

function addNode(node: NodeId): void {
  const type = nodeType[node];
  if (type === NodeType.Kern) sums[Total.Width] += Kern.width[node];
  else if (type === NodeType.Glue) addGlue(node, sums, 0);
  else if (type !== NodeType.Penalty) addMaterial(node, sums, 0, 1);
}

/** Lines count from 1. */
export function measureLine(from: NodeId, to: NodeId, number: number, { breaker }: Settings, demerits: number): Line {
  const { leftSkip, rightSkip } = breaker;
  for (let i = 0; i < Total.Count; i++) sums[i] = 0;
  sums[Total.Width] = leftSkip.width + rightSkip.width;
  sums[Total.Shrink] = leftSkip.shrink + rightSkip.shrink;
  sums[Total.Stretch + leftSkip.stretchOrder] += leftSkip.stretch;
  sums[Total.Stretch + rightSkip.stretchOrder] += rightSkip.stretch;
  visitLine(from, to, addNode);
  const width = lineWidth(breaker, number);
  const shortfall = width - sums[Total.Width];
  let infinite = 0;
  for (let order = Order.Fi; order <= Order.Filll; order++) infinite |= sums[Total.Stretch + order];
  const flexibility = sums[shortfall > 0 ? Total.Stretch : Total.Shrink];
  const isNatural = shortfall === 0 || (shortfall > 0 && infinite !== 0);
  const rate = shortfall > 0 ? rateStretching : rateShrinking;
  const rating = isNatural ? Fitness.Decent : rate(Math.abs(shortfall), flexibility);
  return {
    indent: lineIndent(breaker, number) / UNITY,
    width: width / UNITY,
    naturalWidth: sums[Total.Width] / UNITY,
    ratio: isNatural || flexibility === 0 ? 0 : Math.max(shortfall / flexibility, -1),
    badness: rating >> FITNESS_BITS > INFINITE_BADNESS ? OVERFULL_BADNESS : rating >> FITNESS_BITS,
    demerits,
    fitness: FITNESS_NAMES[rating & FITNESS_MASK],
    hyphenated: nodeType[to] === NodeType.Disc,
  };
}

/** Ends and breaks the list. `ends` has the node at which each line ends, null for the last. */
export function breakList(head: NodeId, tail: NodeId, settings: Settings): Paragraph & { ends: NodeId[] } {
  if (tail === head) return { lines: [], demerits: 0, looseness: 0, ends: [] };
  const { nodes: ends, demerits, looseness } = findBreaks(head, endParagraph(tail, settings), settings.breaker);
  const costs: number[] = [];
  for (let record = bestEnd(); record !== START; record = breaks[record + Break.Previous]) {
    costs.push(breaks[record + Break.Demerits] - breaks[breaks[record + Break.Previous] + Break.Demerits]);
  }
  costs.reverse();
  const lines = ends.map((end, i) => measureLine(i === 0 ? head : ends[i - 1], end, i + 1, settings, costs[i]));
  return { lines, demerits, looseness, ends };
}
