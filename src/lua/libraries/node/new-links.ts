/** Lua can edit a box or the current list in place, so on its return the links that it made are checked for cycles. */
import { fatalError } from "../../../core/errors.js";
import { NODE_CAPACITY } from "../../../core/nodes/columns.js";
import { isLiveNode, type NodeId, NULL, next, nodeType, subtype } from "../../../core/nodes/index.js";
import { schemaOf } from "../../../core/nodes/schema.js";
import { reserveInt32 } from "../../../core/reserve.js";
import { CYCLIC, DEEPEST_NESTING } from "./handles.js";

const REMEMBERED_LINKS = 1 << 20;
const LAST_WALK = 0x7000_0000;

/** The nodes that Lua has linked from, in a ring. */
const linkedFrom = reserveInt32(REMEMBERED_LINKS);
/** By node: the number of the last walk along a list that passed it. No check passes a node twice. */
const passedBy = reserveInt32(NODE_CAPACITY);
const links = { count: 0, latestWalk: 0, firstWalkOfCheck: 0 };

export function noteLink(node: NodeId): void {
  linkedFrom[links.count & (REMEMBERED_LINKS - 1)] = node;
  links.count = (links.count + 1) & 0xfffffff;
}

export function forgetLinks(): void {
  links.count = 0;
}

/** `openWalks` are those of the lists that enclose this one. */
function leadsIntoCycle(head: NodeId, openWalks: number[]): boolean {
  const walk = ++links.latestWalk;
  if (openWalks.push(walk) > DEEPEST_NESTING) return true;
  for (let node = head; node !== NULL && isLiveNode(node); node = next[node]) {
    if (passedBy[node] >= links.firstWalkOfCheck) {
      if (openWalks.includes(passedBy[node])) return true;
      break;
    }
    passedBy[node] = walk;
    for (const sublists of schemaOf(nodeType[node], subtype[node]).ownedLists) {
      if (sublists[node] !== NULL && leadsIntoCycle(sublists[node], openWalks)) return true;
    }
  }
  openWalks.pop();
  return false;
}

export function rejectNewCycles(): void {
  if (links.count === 0) return;
  if (links.latestWalk > LAST_WALK) {
    passedBy.fill(0);
    links.latestWalk = 0;
  }
  links.firstWalkOfCheck = links.latestWalk + 1;
  const count = Math.min(links.count, REMEMBERED_LINKS);
  const openWalks: number[] = [];
  forgetLinks();
  for (let i = 0; i < count; i++) {
    if (leadsIntoCycle(linkedFrom[i] as NodeId, openWalks)) fatalError("node lib", CYCLIC);
  }
}
