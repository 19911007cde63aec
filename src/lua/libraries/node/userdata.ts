/** A node as Lua sees it. As in LuaTeX every access makes a new wrapper: `==` compares handles, table keys do not. */
import { fatalError } from "../../../core/errors.js";
import { Glyph, type NodeId, NodeType, NULL, next, nodeType, prev, subtype } from "../../../core/nodes/index.js";
import { type LuaTable, type LuaValue, typeName, Userdata } from "../../runtime/api.js";
import { type Flavor, readField, writeField } from "./fields.js";
import { freedNodeError, liveHandle, orNil, soundList } from "./handles.js";

export const nodeClass = { metatable: undefined as LuaTable | undefined };

export class NodeUserdata implements Userdata {
  declare readonly node: NodeId;

  constructor(node: NodeId) {
    this.node = node;
  }

  get metatable(): LuaTable | undefined {
    return nodeClass.metatable;
  }

  $id(): LuaValue {
    const type = nodeType[this.node];
    return type === NodeType.Free ? undefined : type;
  }

  $subtype(): LuaValue {
    const type = nodeType[this.node];
    return type <= NodeType.Glyph && type !== NodeType.LocalPar ? subtype[this.node] : undefined;
  }

  $next(): LuaValue {
    return nodeType[this.node] === NodeType.Free ? undefined : wrapNode(next[this.node]);
  }

  $prev(): LuaValue {
    return wrapNode(prev[this.node]);
  }

  $char(): LuaValue {
    return nodeType[this.node] === NodeType.Glyph ? Glyph.char[this.node] : undefined;
  }

  $font(): LuaValue {
    return nodeType[this.node] === NodeType.Glyph ? Glyph.font[this.node] : undefined;
  }

  getField(key: LuaValue): LuaValue | null {
    return readField(WRAPPED, this.node, key);
  }

  setField(key: LuaValue, value: LuaValue): boolean {
    writeField(WRAPPED, this.node, key, value);
    return true;
  }
}

// With `extends`, the constructor would be too long for V8 to inline it everywhere.
Object.setPrototypeOf(NodeUserdata.prototype, Userdata.prototype);

/** nil for null. */
export function wrapNode(node: NodeId): NodeUserdata | undefined {
  return node === NULL ? undefined : new NodeUserdata(node);
}

export function isNode(value: LuaValue): value is NodeUserdata {
  return value instanceof NodeUserdata;
}

/** The handle in a wrapper, whose node may have been freed. Anything else ends the run, as it does in LuaTeX. */
export function unwrapNode(value: LuaValue): NodeId {
  if (value instanceof NodeUserdata) return value.node;
  return fatalError("node lib", `lua <node> expected, not an object with type ${typeName(value)}`);
}

/** The handle of a live node. */
export function checkNode(value: LuaValue): NodeId {
  const node = unwrapNode(value);
  if (nodeType[node] === NodeType.Free) throw freedNodeError(node);
  return node;
}

/** Null for nil. */
export function optionalNode(value: LuaValue): NodeId {
  return value === undefined ? NULL : checkNode(value);
}

/** For a list that Lua hands to the engine: null for nil, and an error if it is cyclic or holds a freed node. */
export function checkNodeList(value: LuaValue): NodeId {
  return soundList(optionalNode(value));
}

export const WRAPPED: Flavor = {
  isDirect: false,
  node: checkNode,
  optional: optionalNode,
  link: (value) => (value instanceof Userdata ? checkNode(value) : NULL),
  wrap: wrapNode,
};

export const DIRECT: Flavor = {
  isDirect: true,
  node: liveHandle,
  optional: liveHandle,
  link: liveHandle,
  wrap: orNil,
};
