/** The debug checker: finds broken links, nodes that are freed or owned twice, and leaks. */
import { handleLimit, isLiveNode } from "./allocator.js";
import { FIRST_FREE_HANDLE, type NodeId, NULL, next, nodeType, prev, subtype } from "./columns.js";
import { schemaOf } from "./schema.js";
import { NodeType } from "./types.js";

function describe(node: NodeId): string {
  return `${schemaOf(nodeType[node], subtype[node]).name} node ${node}`;
}

function visit(head: NodeId, seen: Set<NodeId>, faults: string[]): void {
  for (let node = head, before = NULL; node !== NULL; before = node, node = next[node]) {
    if (!isLiveNode(node)) {
      faults.push(`freed node ${node} is still linked`);
      return;
    }
    if (seen.has(node)) {
      faults.push(`${describe(node)} is linked twice`);
      return;
    }
    seen.add(node);
    if (before !== NULL && nodeType[before] !== NodeType.Temp && prev[node] !== before) {
      faults.push(`${describe(node)} has a wrong prev link`);
    }
    for (const column of schemaOf(nodeType[node], subtype[node]).ownedLists) visit(column[node], seen, faults);
  }
}

/** The faults in these lists. */
export function checkLists(heads: readonly NodeId[]): string[] {
  const faults: string[] = [];
  const seen = new Set<NodeId>();
  for (const head of heads) visit(head, seen, faults);
  return faults;
}

/** The same, where these lists are all that should be alive: any other node is a leak. */
export function checkStore(heads: readonly NodeId[]): string[] {
  const faults: string[] = [];
  const seen = new Set<NodeId>();
  for (const head of heads) visit(head, seen, faults);
  for (let node = FIRST_FREE_HANDLE as NodeId; node < handleLimit(); node++) {
    const type = nodeType[node];
    const isShared = type === NodeType.Attribute || type === NodeType.AttributeList;
    if (type !== NodeType.Free && !isShared && !seen.has(node)) faults.push(`${describe(node)} has leaked`);
  }
  return faults;
}
