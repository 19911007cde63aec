/** Node handles and numbers as Lua passes them, and the guards that keep a damaged list from hanging the engine. */

import { Order } from "../../../core/glue.js";
import { NODE_CAPACITY } from "../../../core/nodes/columns.js";
import { isLiveNode, listRisks, type NodeId, NodeType, NULL, next, nodeType, prev } from "../../../core/nodes/index.js";
import { reserveUint8 } from "../../../core/reserve.js";
import { MAX_FONTS } from "../../../fonts/store.js";
import { integerOrZero, type LuaError, type LuaValue, numberOrZero, runtimeError } from "../../runtime/api.js";
import { Fault, visit } from "./list-walk.js";

export const CYCLIC = "the node list is cyclic";
export const HOLDS_FREED_NODE = "the node list holds a node that has been freed";

/** `lua_tointeger`, cut to 32 bits. */
export function toInt(value: LuaValue): number {
  return typeof value === "number" && (value | 0) === value ? value | 0 : integerOrZero(value) | 0;
}

/** LuaTeX rounds what it takes for a dimension. */
export function toScaled(value: LuaValue): number {
  return typeof value === "number" && (value | 0) === value ? value | 0 : Math.floor(numberOrZero(value) + 0.5) | 0;
}

/** The engine indexes tables by these two without a check of its own. */
export function toOrder(value: LuaValue): Order {
  const order = toInt(value);
  if (order >>> 0 > Order.Filll) throw runtimeError(`${order} is not an order of glue`);
  return order;
}

export function toFont(value: LuaValue): number {
  const font = toInt(value);
  if (font >>> 0 >= MAX_FONTS) throw runtimeError(`${font} is not a valid font`);
  return font;
}

/** A direct node, or null for what is not a number. It may have been freed. */
export function handle(value: LuaValue): NodeId {
  if (typeof value === "number" && value >>> 0 === value && value < NODE_CAPACITY) return (value | 0) as NodeId;
  return value === undefined ? NULL : unusualHandle(value);
}

function unusualHandle(value: LuaValue): NodeId {
  const number = integerOrZero(value);
  if (number < 0 || number >= NODE_CAPACITY) throw runtimeError(`${number} is not a node`);
  return number as NodeId;
}

export function freedNodeError(node: NodeId): LuaError {
  return runtimeError(`node ${node} has been freed, or never existed`);
}

/** The type of a node that Lua has seen go, plus one. */
const formerTypes = reserveUint8(NODE_CAPACITY);

/** Whether Lua has freed a node since it last returned to TeX, and at all. */
export const freeing = { hasHappened: false, hasEverHappened: false };

export function noteFreeing(node: NodeId, type: NodeType): void {
  freeing.hasHappened = freeing.hasEverHappened = true;
  formerTypes[node] = type + 1;
}

/** In LuaTeX a freed node keeps its fields until its memory is used again, and packages rely on that by accident. */
export function lastKnownType(node: NodeId): NodeType {
  const type = nodeType[node];
  if (type !== NodeType.Free) return type;
  if (formerTypes[node] === 0) throw freedNodeError(node);
  return formerTypes[node] - 1;
}

/** A direct node that is alive, or null. */
export function liveHandle(value: LuaValue): NodeId {
  const node = handle(value);
  if (node !== NULL && !isLiveNode(node)) throw freedNodeError(node);
  return node;
}

export function orNil(node: NodeId): NodeId | undefined {
  return node === NULL ? undefined : node;
}

/** Counts one step of a walk along a list. No sound list is longer than the store. */
export function step(steps: number): number {
  if (steps > NODE_CAPACITY) throw runtimeError(CYCLIC);
  return steps + 1;
}

export function lastOf(head: NodeId): NodeId {
  let last = head;
  if (last !== NULL) for (let steps = 0; next[last] !== NULL; steps = step(steps)) last = next[last];
  return last;
}

/** What `node.new` made last, until it may have been linked or handed to the engine. */
export const newest = { node: NULL, risksBefore: 0 };

export function noteNew(node: NodeId): NodeId {
  newest.node = node;
  newest.risksBefore = listRisks.count;
  return node;
}

/** Nothing leads to such a node and it leads nowhere, so inserting it closes no cycle. */
export function isUntouched(node: NodeId): boolean {
  return node === newest.node && listRisks.count === newest.risksBefore && (next[node] | prev[node]) === NULL;
}

/** Why the engine could not work on the nodes from `head` up to `end`, if there is a reason. */
export function listFault(head: NodeId, end: NodeId = NULL): string | undefined {
  newest.node = NULL;
  const outcome = visit(head, end, NODE_CAPACITY, 0);
  if (outcome >= 0) return undefined;
  return outcome === Fault.Cyclic ? CYCLIC : HOLDS_FREED_NODE;
}

/** Returns `head`, or raises its fault as a Lua error. */
export function soundList(head: NodeId, end: NodeId = NULL): NodeId {
  const fault = listFault(head, end);
  if (fault !== undefined) throw runtimeError(fault);
  return head;
}
