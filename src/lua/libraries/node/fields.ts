/** Reading and writing any field by its name. */
import {
  attributes,
  Box,
  Glyph,
  Kern,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../../core/nodes/index.js";
import { NODE_SCHEMAS } from "../../../core/nodes/schema.js";
import { asString, isNumber, type LuaValue, runtimeError } from "../../runtime/api.js";
import { assignAttributeList, attributeOf, hasAttributes, setAttribute } from "./attributes.js";
import type { Flavor } from "./field-access.js";
import { fieldsOf } from "./field-tables.js";
import { lastKnownType, toInt } from "./handles.js";
import { noteLink } from "./new-links.js";

export type { Flavor };

function readSubtype(flavor: Flavor, node: NodeId, type: NodeType): LuaValue {
  if (flavor.isDirect) return subtype[node];
  const isHidden = type === NodeType.LocalPar || (type > NodeType.Glyph && !SHOW_THEIR_SUBTYPE.includes(type));
  return isHidden ? undefined : subtype[node];
}

const SHOW_THEIR_SUBTYPE = [NodeType.PageInsert, NodeType.SplitInsert, NodeType.Attribute, NodeType.AttributeList];

export function readField(flavor: Flavor, node: NodeId, key: LuaValue): LuaValue {
  // A freed node keeps this link in LuaTeX, and packages do step back from a list that they have just freed.
  if (key === "prev") return flavor.wrap(prev[node]);
  const type = lastKnownType(node);
  if (typeof key !== "string") return isNumber(key) ? attributeOf(node, toInt(key)) : undefined;
  switch (key) {
    case "subtype":
      return readSubtype(flavor, node, type);
    case "id":
      return type;
    case "next":
      return flavor.wrap(next[node]);
    case "attr":
      if (!hasAttributes(type)) return undefined;
      return flavor.isDirect ? attributes[node] : flavor.wrap(attributes[node]);
    default:
      return commonNumber(node, type, key) ?? fieldsOf(node, type).get(key)?.read(node, flavor);
  }
}

/** A shortcut past the tables for the numbers that loops read most. */
function commonNumber(node: NodeId, type: NodeType, key: string): number | undefined {
  if (type === NodeType.Glyph) {
    if (key === "font") return Glyph.font[node];
    if (key === "char") return Glyph.char[node];
    if (key === "xoffset") return Glyph.xOffset[node];
    return key === "yoffset" ? Glyph.yOffset[node] : undefined;
  }
  if (type === NodeType.Kern) return key === "kern" ? Kern.width[node] : undefined;
  return key === "width" && (type <= NodeType.Rule || type === NodeType.Glue) ? Box.width[node] : undefined;
}

function neighbour(flavor: Flavor, value: LuaValue, name: string): NodeId {
  const node = flavor.link(value);
  if (nodeType[node] === NodeType.GlueSpec)
    throw runtimeError(`You can't assign a glue_spec node to a ${name} field\n`);
  return node;
}

function refuse(node: NodeId, type: NodeType, key: LuaValue): never {
  const { name, fields } = NODE_SCHEMAS[type];
  if (fields.length === 0 && type !== NodeType.Whatsit && type !== NodeType.AttributeList) {
    throw runtimeError(`You can't assign to this ${name} node (${node})\n`);
  }
  throw runtimeError(`You cannot set field ${asString(key) ?? "(null)"} in a node of type ${name}`);
}

function writeSubtype(node: NodeId, type: NodeType, value: LuaValue): void {
  if (type === NodeType.Penalty || type === NodeType.Style || type === NodeType.Unset) return;
  if (type === NodeType.Attribute || type === NodeType.AttributeList) return;
  const isHidden = type > NodeType.Glyph && !SHOW_THEIR_SUBTYPE.includes(type);
  if (isHidden || type === NodeType.Dir || type === NodeType.LocalPar) refuse(node, type, "subtype");
  subtype[node] = toInt(value);
}

export function writeField(flavor: Flavor, node: NodeId, key: LuaValue, value: LuaValue): void {
  if (node === NULL) throw runtimeError("a node is expected, to set a field of");
  const type = lastKnownType(node);
  if (typeof value === "object" || flavor.isDirect) noteLink(node);
  if (key === "next") next[node] = neighbour(flavor, value, key);
  else if (key === "prev") prev[node] = neighbour(flavor, value, key);
  else if (key === "attr") assignAttributeList(node, flavor.link(value));
  else if (key === "subtype") writeSubtype(node, type, value);
  else if (isNumber(key)) setAttribute(node, toInt(key), toInt(value));
  else {
    const write = fieldsOf(node, type).get(key as string)?.write;
    if (write !== undefined) write(node, value, flavor);
    else if (type !== NodeType.Style) refuse(node, type, key);
  }
}
