// @kernel
/** Lua can edit any list in place, so on its return the links that it made are checked for cycles. */

import { fatalError } from "../../../core/errors.js";
import { handleLimit } from "../../../core/nodes/allocator.js";
import { FIRST_FREE_HANDLE, NODE_ROOM } from "../../../core/nodes/columns.js";
import {
  Box,
  Disc,
  isLiveNode,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  noteListRisk,
  subtype,
} from "../../../core/nodes/index.js";
import { schemaOf } from "../../../core/nodes/schema.js";
import { reserveInt32 } from "../../../core/reserve.js";
import { CYCLIC, freeing, HOLDS_FREED_NODE, listFault, newest } from "./handles.js";
import { DEEPEST_NESTING } from "./list-walk.js";

const REMEMBERED_LINKS = 1 << 20;
const LAST_WALK = 0x7000_0000;

/** The nodes that Lua has linked from. If they are too many, every node is checked. */
const linkedFrom = reserveInt32(REMEMBERED_LINKS);
/** By node: the number of the last walk along a list that passed it. No check passes a node twice. */
const passedBy = reserveInt32(NODE_ROOM);
/** By depth: the walks along the lists that enclose the current one. */
const openWalks = reserveInt32(DEEPEST_NESTING + 1);
const links = { count: 0, latestWalk: 0, firstWalkOfCheck: 0, metFreedNode: false };

export function noteLink(node: NodeId): void {
  noteListRisk();
  if (links.count < REMEMBERED_LINKS) linkedFrom[links.count++] = node;
}

function isOpen(walk: number, depth: number): boolean {
  for (let i = depth; i >= 0 && openWalks[i] >= walk; i--) if (openWalks[i] === walk) return true;
  return false;
}

function leadsIntoCycle(head: NodeId, depth: number): boolean {
  if (depth > DEEPEST_NESTING) return true;
  const { firstWalkOfCheck } = links;
  const walk = ++links.latestWalk;
  openWalks[depth] = walk;
  for (let node = head; node !== NULL; node = next[node]) {
    if (passedBy[node] >= firstWalkOfCheck) return isOpen(passedBy[node], depth);
    passedBy[node] = walk;
    const type = nodeType[node];
    if (type === NodeType.Glyph || type === NodeType.Glue || type <= NodeType.VList) {
      if (Box.list[node] !== NULL && leadsIntoCycle(Box.list[node], depth + 1)) return true;
    } else if (type === NodeType.Disc) {
      if (hasCyclicBranch(node, depth + 1)) return true;
    } else if (type === NodeType.Free) {
      links.metFreedNode = true;
      break;
    } else if (type !== NodeType.Kern && type !== NodeType.Penalty && holdsCycle(node, depth + 1)) return true;
  }
  return false;
}

const isCyclic = (list: NodeId, depth: number): boolean => list !== NULL && leadsIntoCycle(list, depth);

function hasCyclicBranch(disc: NodeId, depth: number): boolean {
  return isCyclic(Disc.pre[disc], depth) || isCyclic(Disc.post[disc], depth) || isCyclic(Disc.replace[disc], depth);
}

function holdsCycle(node: NodeId, depth: number): boolean {
  const owned = schemaOf(nodeType[node], subtype[node]).ownedLists;
  for (let i = 0; i < owned.length; i++) {
    if (owned[i][node] !== NULL && leadsIntoCycle(owned[i][node], depth)) return true;
  }
  return false;
}

function beginCheck(): void {
  if (links.latestWalk > LAST_WALK) {
    passedBy.fill(0);
    links.latestWalk = 0;
  }
  links.firstWalkOfCheck = links.latestWalk + 1;
  links.metFreedNode = false;
}

function anyNodeLeadsIntoCycle(): boolean {
  for (let node = 1, limit = handleLimit(); node < limit; node++) {
    // The page builder's records of insertions are a ring.
    const isRecord = nodeType[node] === NodeType.PageInsert || nodeType[node] === NodeType.SplitInsert;
    if (isRecord) passedBy[node] = links.firstWalkOfCheck;
  }
  links.latestWalk++;
  for (let node = FIRST_FREE_HANDLE, limit = handleLimit(); node < limit; node++) {
    if (isLiveNode(node) && leadsIntoCycle(node as NodeId, 0)) return true;
  }
  return false;
}

/** A freed node behind a link is no fault here: what Lua has dropped may lead to one. */
function newLinkLeadsIntoCycle(): boolean {
  const { count, firstWalkOfCheck } = links;
  links.count = 0;
  if (count === REMEMBERED_LINKS) return anyNodeLeadsIntoCycle();
  for (let i = 0; i < count; i++) {
    const node = linkedFrom[i] as NodeId;
    if (passedBy[node] < firstWalkOfCheck && leadsIntoCycle(node, 0)) return true;
  }
  return false;
}

export function rejectNewCycles(area = "node lib"): void {
  if (links.count === 0) return;
  beginCheck();
  if (newLinkLeadsIntoCycle()) fatalError(area, CYCLIC);
}

/** The fault of a list that a callback gives back, or else a cycle that it made elsewhere. One walk serves both. */
export function faultAfterCallback(head: NodeId): string | undefined {
  if (links.count === 0) return listFault(head);
  newest.node = NULL;
  beginCheck();
  if (leadsIntoCycle(head, 0)) return CYCLIC;
  if (links.metFreedNode) return HOLDS_FREED_NODE;
  return newLinkLeadsIntoCycle() ? "it has made another node list cyclic" : undefined;
}

/** After the engine has failed: the damage in any list, if Lua may be to blame for it. */
export function faultInAnyList(): string | undefined {
  beginCheck();
  if (anyNodeLeadsIntoCycle()) return CYCLIC;
  return links.metFreedNode && freeing.hasEverHappened ? HOLDS_FREED_NODE : undefined;
}
