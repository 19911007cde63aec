// @kernel
/** What a break costs, in a page or a split box (§974, §1005). */
import { type NodeId, NodeType, nodeType } from "../../core/nodes/index.js";
import { badness, EJECT_PENALTY, INFINITE_BADNESS, type Scaled } from "../../core/scaled.js";

export const AWFUL_BAD = 0x3fffffff;
const DEPLORABLE = 100000;

/** Whether glue after this node is a place to break. */
export function precedesBreak(node: NodeId): boolean {
  return nodeType[node] <= NodeType.Whatsit;
}

export function verticalBadness(
  total: Scaled,
  goal: Scaled,
  stretch: Scaled,
  isInfinite: boolean,
  shrink: Scaled,
): number {
  if (total < goal) return isInfinite ? 0 : badness(goal - total, stretch);
  return total - goal > shrink ? AWFUL_BAD : badness(total - goal, shrink);
}

export function breakCost(breakBadness: number, penalty: number, insertPenalties: number): number {
  if (breakBadness === AWFUL_BAD) return AWFUL_BAD;
  if (penalty <= EJECT_PENALTY) return penalty;
  return breakBadness < INFINITE_BADNESS ? (breakBadness + penalty + insertPenalties) | 0 : DEPLORABLE;
}
