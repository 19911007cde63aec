/** The kinds of field, and how Lua's values convert to each. */
import { type Column, DIRECTION_NAMES, Direction, type NodeId, NULL, prev } from "../../../core/nodes/index.js";
import { isNumber, type LuaValue, runtimeError } from "../../runtime/api.js";
import { toInt, toScaled } from "./handles.js";

/** How nodes pass to and from Lua: in wrappers for `node`, and as integers for `node.direct`. */
export interface Flavor {
  readonly isDirect: boolean;
  /** An argument that must be a node; `node.direct` takes null too. */
  node(value: LuaValue): NodeId;
  optional(value: LuaValue): NodeId;
  /** A field's new value: null for whatever is not a node. */
  link(value: LuaValue): NodeId;
  wrap(node: NodeId): LuaValue;
}

export interface FieldAccess {
  readonly read: (node: NodeId, flavor: Flavor) => LuaValue;
  readonly write: ((node: NodeId, value: LuaValue, flavor: Flavor) => void) | undefined;
}

export type Fields = Record<string, FieldAccess | undefined>;

export function access(read: FieldAccess["read"], write?: FieldAccess["write"]): FieldAccess {
  return { read, write };
}

export function numberField(column: Column, convert: (value: LuaValue) => number = toInt): FieldAccess {
  return access(
    (node) => column[node],
    (node, value) => {
      column[node] = convert(value);
    },
  );
}

export const scaledField = (column: Column): FieldAccess => numberField(column, toScaled);

export function linkField(column: Column<NodeId>): FieldAccess {
  return access(
    (node, flavor) => flavor.wrap(column[node]),
    (node, value, flavor) => {
      column[node] = flavor.link(value);
    },
  );
}

/** Lua never sees a `prev` on the first node of a box. */
export function detached(head: NodeId): NodeId {
  prev[head] = NULL;
  return head;
}

export function headField(column: Column<NodeId>): FieldAccess {
  return access((node, flavor) => flavor.wrap(detached(column[node])), linkField(column).write);
}

export function directionByName(value: LuaValue): Direction {
  if (typeof value !== "string") throw runtimeError("Direction specifiers have to be strings");
  const direction = DIRECTION_NAMES.indexOf(value);
  if (direction < 0) throw runtimeError(`Bad direction specifier ${value}`);
  return direction;
}

export function directionByNumber(value: LuaValue): Direction {
  if (!isNumber(value)) throw runtimeError("Direction specifiers have to be numbers");
  const direction = toInt(value);
  return direction < Direction.TLT || direction > Direction.RTT ? Direction.TLT : direction;
}
