/** Editing, copying, freeing and counting lists. */
import { handleLimit } from "../../../core/nodes/allocator.js";
import { FIRST_FREE_HANDLE } from "../../../core/nodes/columns.js";
import {
  attributes,
  copyList,
  copyNode,
  freeNode,
  insertAfter,
  link,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../../core/nodes/index.js";
import { removeTail } from "../../../tex/lists/editing.js";
import { appendNode, nest } from "../../../tex/nest.js";
import { type Hash, type LuaResult, type LuaValue, NONE, runtimeError } from "../../runtime/api.js";
import { currentAttributes, hasAttributes } from "./attributes.js";
import type { Flavor } from "./field-access.js";
import { isUntouched, lastOf, liveHandle, noteFreeing, orNil, soundList, step, toInt } from "./handles.js";
import { noteLink } from "./new-links.js";
import { checkNode, optionalNode, wrapNode } from "./userdata.js";

/** The node before `node`. Where its `prev` is wrong, the list is searched and its back links mended. */
function predecessor(head: NodeId, node: NodeId, action: string): NodeId {
  const before = prev[node];
  if (before !== NULL && next[before] === node) return before;
  for (let other = head, steps = 0; next[other] !== NULL; other = next[other], steps = step(steps)) {
    if (next[other] === node) return other;
    prev[next[other]] = other;
  }
  throw runtimeError(`Attempt to ${action}() a non-existing node`);
}

/** Returns the new head. The node keeps its links. */
function remove(head: NodeId, node: NodeId, action: string): NodeId {
  const before = node === head ? prev[node] : predecessor(head, node, action);
  if (before !== NULL) next[before] = next[node];
  if (next[node] !== NULL) prev[next[node]] = before;
  // A head's back link may be stale.
  if (node === head && before !== NULL) noteLink(before);
  return node === head ? next[node] : head;
}

function isolate(node: NodeId): NodeId {
  next[node] = prev[node] = NULL;
  return node;
}

/** Returns the new head. */
function placeBefore(head: NodeId, anchor: NodeId, node: NodeId): NodeId {
  if (head === NULL) return isolate(node);
  const following = anchor || lastOf(head);
  if (node === following || !isUntouched(node)) noteLink(node);
  if (following !== head) link(predecessor(head, following, "node.insert_before"), node);
  link(node, following);
  return following === head ? node : head;
}

function placeAfter(head: NodeId, anchor: NodeId, node: NodeId): NodeId {
  if (head === NULL) return isolate(node);
  const preceding = anchor || lastOf(head);
  if (node === preceding || !isUntouched(node)) noteLink(node);
  insertAfter(preceding, node);
  return head;
}

function slide(head: NodeId): NodeId {
  let last = head;
  for (let steps = 0; last !== NULL && next[last] !== NULL; steps = step(steps)) {
    prev[next[last]] = last;
    last = next[last];
  }
  return last;
}

function copy(node: NodeId): NodeId {
  if (node === NULL) return NULL;
  const type = nodeType[node];
  if (type !== NodeType.Kern && type !== NodeType.Penalty) soundList(node, next[node] === node ? NULL : next[node]);
  return copyNode(node);
}

/** Returns the node that followed. */
function free(node: NodeId): NodeId {
  if (node === NULL) return NULL;
  const following = next[node];
  noteFreeing(node, nodeType[node]);
  freeNode(node);
  return following;
}

export const directListFunctions = {
  copy: (node: LuaValue): LuaResult => orNil(copy(liveHandle(node))),
  free: (node: LuaValue): LuaResult => orNil(free(liveHandle(node))),
  tail: (head: LuaValue): LuaResult => orNil(lastOf(liveHandle(head))),
  slide: (head: LuaValue): LuaResult => orNil(slide(liveHandle(head))),
  remove(first: LuaValue, current: LuaValue): LuaResult {
    const head = liveHandle(first);
    const node = liveHandle(current);
    if (head === NULL || node === NULL) return [orNil(head), undefined];
    return [orNil(remove(head, node, "node.direct.remove")), orNil(next[node])];
  },
  insert_before(head: LuaValue, anchor: LuaValue, value: LuaValue): LuaResult {
    const node = liveHandle(value);
    return node === NULL ? [head, anchor] : [placeBefore(liveHandle(head), liveHandle(anchor), node), node];
  },
  insert_after(head: LuaValue, anchor: LuaValue, value: LuaValue): LuaResult {
    const node = liveHandle(value);
    return node === NULL ? [anchor, value] : [placeAfter(liveHandle(head), liveHandle(anchor), node), node];
  },
};

function wrappedInsertion(name: string, place: typeof placeAfter): (...args: LuaValue[]) => LuaResult {
  return (...args) => {
    if (args.length < 3) throw runtimeError(`Not enough arguments for node.${name}()`);
    if (args[2] === undefined) return [args[0], args[1]];
    const node = checkNode(args[2]);
    return [wrapNode(place(optionalNode(args[0]), optionalNode(args[1]), node)), wrapNode(node)];
  };
}

export const wrappedListFunctions = (): Hash => ({
  copy: (node) => wrapNode(copy(optionalNode(node))),
  free: (node) => wrapNode(free(optionalNode(node))),
  tail: (head) => wrapNode(lastOf(optionalNode(head))),
  slide: (head) => wrapNode(slide(optionalNode(head))),
  remove(...args) {
    if (args.length < 2) throw runtimeError("Not enough arguments for node.remove()");
    const head = checkNode(args[0]);
    if (args[1] === undefined) return [args[0], undefined];
    const node = checkNode(args[1]);
    return [wrapNode(remove(head, node, "node.remove")), wrapNode(next[node])];
  },
  insert_before: wrappedInsertion("insert_before", placeBefore),
  insert_after: wrappedInsertion("insert_after", placeAfter),
});

/** Of any type, if `type` is negative. */
function count(type: number, head: NodeId, end: NodeId): number {
  let found = 0;
  for (let node = head, steps = 0; node !== end && node !== NULL; node = next[node], steps = step(steps)) {
    if (type < 0 || nodeType[node] === type) found++;
  }
  return found;
}

function write(head: NodeId): void {
  if (head !== NULL && lastOf(head) === nest.list.tail) throw runtimeError("the node is in the current list already");
  for (let node = soundList(head); node !== NULL; node = next[node]) {
    appendNode(node);
    if (hasAttributes(nodeType[node]) && attributes[node] === NULL) attributes[node] = currentAttributes();
  }
  noteLink(head);
}

function copyOfEveryNode(): NodeId {
  const used: NodeId[] = [];
  for (let node = FIRST_FREE_HANDLE; node < handleLimit(); node++) {
    if (nodeType[node] !== NodeType.Free) used.push(node as NodeId);
  }
  const copies = used.map(copy);
  for (let i = 1; i < copies.length; i++) link(copies[i - 1], copies[i]);
  return copies[0] ?? NULL;
}

export function listFunctions(flavor: Flavor): Hash {
  const { optional, wrap } = flavor;
  return {
    copy_list(head, last) {
      const end = optional(last);
      const first = soundList(optional(head), end);
      return first === NULL ? undefined : wrap(copyList(first, end));
    },
    flush_node(node) {
      free(optional(node));
      return NONE;
    },
    flush_list(head) {
      for (let node = soundList(optional(head)); node !== NULL; ) node = free(node);
      return NONE;
    },
    length: (head, end) => count(-1, optional(head), optional(end)),
    count: (type, head, end) => count(toInt(type), optional(head), optional(end)),
    end_of_math(head) {
      for (let node = optional(head), steps = 0; node !== NULL; node = next[node], steps = step(steps)) {
        if (nodeType[node] === NodeType.Math && subtype[node] === MathKind.End) return wrap(node);
      }
      return NONE;
    },
    write(...heads) {
      for (const head of heads) write(flavor.node(head));
      return NONE;
    },
    last_node() {
      const node = nest.list.tail === nest.list.head ? NULL : removeTail();
      return flavor.isDirect ? node : wrap(node);
    },
    usedlist: () => wrap(copyOfEveryNode()),
  };
}
