/** The attributes of nodes. Lists are interned, so a change gives the node another list. */
import { warn } from "../../../core/errors.js";
import {
  attributes,
  attributeValue,
  internAttributeList,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  withAttribute,
} from "../../../core/nodes/index.js";
import { Slot, UNSET_ATTRIBUTE, values } from "../../../core/parameters.js";
import {
  checkInteger,
  checkNumber,
  type Hash,
  type LuaResult,
  type LuaValue,
  NONE,
  optionalNumber,
  runtimeError,
} from "../../runtime/api.js";
import type { Flavor } from "./field-access.js";
import { handle, lastOf, liveHandle, step, toInt } from "./handles.js";

export function hasAttributes(type: NodeType): boolean {
  return type <= NodeType.Glyph && type !== NodeType.Unset;
}

export const currentAttributes = (): NodeId => values[Slot.CurrentAttributes] as NodeId;

export function attributeOf(node: NodeId, index: number): number | undefined {
  const list = attributes[node];
  if (list === NULL || !hasAttributes(nodeType[node])) return undefined;
  const value = attributeValue(list, index);
  return value === UNSET_ATTRIBUTE ? undefined : value;
}

export function setAttribute(node: NodeId, index: number, value: number): void {
  if (hasAttributes(nodeType[node])) attributes[node] = withAttribute(attributes[node], index, value);
}

/** `list` may be one that Lua has copied or put together. */
export function assignAttributeList(node: NodeId, list: NodeId): void {
  if (!hasAttributes(nodeType[node])) return;
  if (list !== NULL && nodeType[list] !== NodeType.AttributeList) throw runtimeError("an attribute list is expected");
  lastOf(list);
  attributes[node] = internAttributeList(list);
}

export function matchingAttribute(node: NodeId, index: LuaValue, wanted: LuaValue): number | undefined {
  const value = attributeOf(node, toInt(index));
  if (wanted === undefined) return value;
  return wanted === UNSET_ATTRIBUTE || checkInteger(wanted, 3) === value ? value : undefined;
}

export function setAttributeFromLua(node: NodeId, index: LuaValue, value: LuaValue, count: number): LuaResult {
  if (count !== 3 && node !== NULL) throw runtimeError("incorrect number of arguments");
  setAttribute(node, toInt(index), toInt(value));
  return NONE;
}

export const directAttributeFunctions = {
  get_attribute: (node: LuaValue, index: LuaValue): LuaResult => attributeOf(handle(node), toInt(index)),
  has_attribute: (node: LuaValue, index: LuaValue, wanted: LuaValue): LuaResult =>
    matchingAttribute(handle(node), index, wanted),
  set_attribute: (...args: LuaValue[]): LuaResult =>
    setAttributeFromLua(handle(args[0]), args[1], args[2], args.length),
  getattributelist(value: LuaValue): LuaResult {
    const node = handle(value);
    return hasAttributes(nodeType[node]) && attributes[node] !== NULL ? attributes[node] : undefined;
  },
  setattributelist(value: LuaValue, source: LuaValue): LuaResult {
    const node = handle(value);
    const other = source === true ? currentAttributes() : liveHandle(source);
    if (nodeType[other] === NodeType.AttributeList) assignAttributeList(node, other);
    else if (hasAttributes(nodeType[node]))
      attributes[node] = hasAttributes(nodeType[other]) ? attributes[other] : NULL;
    return NONE;
  },
};

export function attributeFunctions(flavor: Flavor): Hash {
  return {
    current_attr(...args: LuaValue[]): LuaResult {
      if (args.length === 0 || flavor.isDirect) return flavor.wrap(currentAttributes());
      warn("node lib", "assignment via node.current_attr(<list>) is not supported (yet)");
      return NONE;
    },
    find_attribute(head: LuaValue, index: LuaValue): LuaResult {
      for (let node = flavor.node(head), steps = 0; node !== NULL; node = next[node], steps = step(steps)) {
        const value = attributeOf(node, toInt(index));
        if (value !== undefined) return [value, flavor.wrap(node)];
      }
      return NONE;
    },
    unset_attribute(...args: LuaValue[]): LuaResult {
      if (args.length > 3) throw runtimeError("incorrect number of arguments");
      if (flavor.isDirect && handle(args[0]) === NULL) return undefined;
      const index = checkNumber(args[1], 2) | 0;
      const wanted = optionalNumber(args[2], 3, UNSET_ATTRIBUTE) | 0;
      const node = flavor.node(args[0]);
      if (!hasAttributes(nodeType[node])) return 0;
      const value = attributeOf(node, index);
      if (wanted === UNSET_ATTRIBUTE || wanted === value) setAttribute(node, index, UNSET_ATTRIBUTE);
      return value;
    },
  };
}
