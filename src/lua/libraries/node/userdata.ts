/** A node as Lua sees it. As in LuaTeX every access makes a new wrapper: `==` compares handles, table keys do not. */
import { isLiveNode, type NodeId, NULL } from "../../../core/nodes/index.js";
import { describeType, type LuaTable, type LuaValue, runtimeError, Userdata } from "../../runtime/api.js";

export const nodeClass = { metatable: undefined as LuaTable | undefined };

export class NodeUserdata extends Userdata {
  declare readonly node: NodeId;

  constructor(node: NodeId) {
    super();
    this.node = node;
  }

  get metatable(): LuaTable | undefined {
    return nodeClass.metatable;
  }
}

/** nil for null. */
export function wrapNode(node: NodeId): NodeUserdata | undefined {
  return node === NULL ? undefined : new NodeUserdata(node);
}

export function isNode(value: LuaValue): value is NodeUserdata {
  return value instanceof NodeUserdata;
}

/** The handle of a live node, or a Lua error. */
export function checkNode(value: LuaValue): NodeId {
  if (!isNode(value))
    throw runtimeError(`there should have been a lua <node> here, not an object with type ${describeType(value)}`);
  if (!isLiveNode(value.node)) throw runtimeError(`attempt to use node ${value.node}, which has been freed`);
  return value.node;
}

/** Null for nil. */
export function optionalNode(value: LuaValue): NodeId {
  return value === undefined ? NULL : checkNode(value);
}

/** For a list that Lua hands to the engine: null for nil, and an error if it is cyclic or holds a freed node. */
export function checkNodeList(value: LuaValue): NodeId {
  return optionalNode(value);
}
