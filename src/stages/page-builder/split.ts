/** Breaks a vertical list that is not the page: for `\vsplit` and for insertions (tex.web, part 44). */
import { fatalError, reportError } from "../../core/errors.js";
import { Order } from "../../core/glue.js";
import {
  Box,
  freeNode,
  Glue,
  link,
  type NodeId,
  NodeType,
  NULL,
  newTempHead,
  next,
  nodeType,
  Penalty,
  prev,
} from "../../core/nodes/index.js";
import { Skip } from "../../core/parameters.js";
import { EJECT_PENALTY, INFINITE_PENALTY, type Scaled } from "../../core/scaled.js";
import { newTopGlue } from "./contribute.js";
import { AWFUL_BAD, breakCost, precedesBreak, verticalBadness } from "./cost.js";
import { Page, pageNode } from "./state.js";

export interface VerticalBreak {
  /** Null for the end of the list. */
  place: NodeId;
  /** The natural height plus depth of what comes before it. */
  size: Scaled;
}

function hasNoSize(type: NodeType): boolean {
  return type === NodeType.Mark || type === NodeType.Insert || type === NodeType.Whatsit || type === NodeType.Boundary;
}

function penaltyAt(node: NodeId, before: NodeId): number {
  if (node === NULL) return EJECT_PENALTY;
  const type = nodeType[node];
  if (type === NodeType.Penalty) return Penalty.value[node];
  if (type === NodeType.Glue) return before !== NULL && precedesBreak(before) ? 0 : INFINITE_PENALTY;
  if (type === NodeType.Kern)
    return next[node] !== NULL && nodeType[next[node]] === NodeType.Glue ? 0 : INFINITE_PENALTY;
  if (type > NodeType.Rule && !hasNoSize(type)) fatalError(undefined, "This can't happen (vertbreak)");
  return INFINITE_PENALTY;
}

function ensureFiniteShrink(glue: NodeId): void {
  if (Glue.shrinkOrder[glue] === Order.Normal || Glue.shrink[glue] === 0) return;
  reportError(
    "Infinite glue shrinkage found in box being split",
    "The box you are \\vsplitting contains some infinitely",
    "shrinkable glue, e.g., `\\vss' or `\\vskip 0pt minus 1fil'.",
    "Such glue doesn't belong there; but you can safely proceed,",
    "since the offensive shrinkability has been made finite.",
  );
  Glue.shrinkOrder[glue] = Order.Normal;
}

/** The best place to break a list so that its first part is `goal` high (§970). */
export function findVerticalBreak(list: NodeId, goal: Scaled, maxDepth: Scaled): VerticalBreak {
  const best: VerticalBreak = { place: NULL, size: 0 };
  const stretch = [0, 0, 0, 0, 0];
  let leastCost = AWFUL_BAD;
  let height = 0;
  let depth = 0;
  let shrink = 0;
  for (let node = list, before = NULL; ; before = node, node = next[node]) {
    const penalty = penaltyAt(node, before);
    if (penalty < INFINITE_PENALTY) {
      const isInfinite = (stretch[Order.Fi] | stretch[Order.Fil] | stretch[Order.Fill] | stretch[Order.Filll]) !== 0;
      const cost = breakCost(verticalBadness(height, goal, stretch[Order.Normal], isInfinite, shrink), penalty, 0);
      if (cost <= leastCost) {
        leastCost = cost;
        best.place = node;
        best.size = (height + depth) | 0;
      }
      if (cost === AWFUL_BAD || penalty <= EJECT_PENALTY) return best;
    }
    const type = nodeType[node];
    if (type === NodeType.Glue) {
      stretch[Glue.stretchOrder[node]] = (stretch[Glue.stretchOrder[node]] + Glue.stretch[node]) | 0;
      shrink = (shrink + Glue.shrink[node]) | 0;
      ensureFiniteShrink(node);
    }
    if (type <= NodeType.Rule) {
      height = (height + depth + Box.height[node]) | 0;
      depth = Box.depth[node];
    } else if (type === NodeType.Glue || type === NodeType.Kern) {
      height = (height + depth + Glue.width[node]) | 0;
      depth = 0;
    }
    if (depth > maxDepth) {
      height = (height + depth - maxDepth) | 0;
      depth = maxDepth;
    }
  }
}

/**
 * Drops the glue, kerns and penalties before the first box of a list, and puts `\splittopskip` there (§968).
 * What is dropped becomes `\splitdiscards` if it is to be kept.
 */
export function pruneTop(list: NodeId, keepsDiscards: boolean): NodeId {
  const head = newTempHead();
  let kept = head;
  let discardsTail = NULL;
  link(head, list);
  for (let node = list; node !== NULL; node = next[kept]) {
    const type = nodeType[node];
    if (type <= NodeType.Rule) {
      link(kept, newTopGlue(Skip.SplitTopSkip, node));
      break;
    }
    if (hasNoSize(type)) {
      kept = node;
      continue;
    }
    if (type < NodeType.Glue || type > NodeType.Penalty) fatalError(undefined, "This can't happen (pruning)");
    link(kept, next[node]);
    next[node] = prev[node] = NULL;
    if (!keepsDiscards) freeNode(node);
    else if (discardsTail === NULL) pageNode[Page.SplitDiscards] = node;
    else link(discardsTail, node);
    discardsTail = node;
  }
  const pruned = next[head];
  if (pruned !== NULL) prev[pruned] = NULL;
  freeNode(head);
  return pruned;
}
