// @kernel
/** Walks a list that Lua may have damaged. */
import { Box, Disc, type NodeId, NodeType, NULL, next, nodeType, subtype } from "../../../core/nodes/index.js";
import { schemaOf } from "../../../core/nodes/schema.js";

export const DEEPEST_NESTING = 5000;

export const enum Fault {
  Cyclic = -1,
  Freed = -2,
}

/** The budget that is left after visiting a list and its sublists, or a fault. */
export function visit(head: NodeId, end: NodeId, budget: number, depth: number): number | Fault {
  if (depth > DEEPEST_NESTING) return Fault.Cyclic;
  let left = budget;
  for (let node = head; node !== end && node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (--left < 0) return Fault.Cyclic;
    if (type === NodeType.Glyph || type === NodeType.Glue || type <= NodeType.VList) {
      if (Box.list[node] === NULL) continue;
      left = visit(Box.list[node], NULL, left, depth + 1);
    } else if (type === NodeType.Kern || type === NodeType.Penalty) continue;
    else if (type === NodeType.Disc) left = visitBranches(node, left, depth + 1);
    else left = type === NodeType.Free ? Fault.Freed : visitSublists(node, left, depth + 1);
    if (left < 0) break;
  }
  return left;
}

function visitBranches(disc: NodeId, budget: number, depth: number): number | Fault {
  let left = visit(Disc.pre[disc], NULL, budget, depth);
  if (left >= 0) left = visit(Disc.post[disc], NULL, left, depth);
  return left < 0 ? left : visit(Disc.replace[disc], NULL, left, depth);
}

function visitSublists(node: NodeId, budget: number, depth: number): number | Fault {
  const owned = schemaOf(nodeType[node], subtype[node]).ownedLists;
  let left = budget;
  for (let i = 0; i < owned.length && left >= 0; i++) left = visit(owned[i][node], NULL, left, depth);
  return left;
}
