/** The setters of `node.direct`. Each ignores a node that lacks the field. */
import {
  Boundary,
  Box,
  type Column,
  Disc,
  Glue,
  Glyph,
  Kern,
  MathEdge,
  MathKernel,
  Noad,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  Penalty,
  prev,
  Rule,
  subtype,
} from "../../../core/nodes/index.js";
import { isNumber, type LuaResult, type LuaValue, NONE } from "../../runtime/api.js";
import { directionByNumber } from "./field-access.js";
import { setLanguagePart, setPost, setPre, setReplace } from "./field-tables.js";
import { writeField } from "./fields.js";
import { handle, orNil, toFont, toInt, toScaled } from "./handles.js";
import { noteLink } from "./new-links.js";
import {
  dataFieldOf,
  hasDirection,
  hasList,
  hasScripts,
  hasSize,
  hasWidth,
  isBox,
  isMathCharacter,
  sizedNode,
} from "./traits.js";
import { DIRECT } from "./userdata.js";

export function setfield(node: LuaValue, key: LuaValue, value: LuaValue): LuaResult {
  writeField(DIRECT, handle(node), key, value);
  return NONE;
}

export function setsubtype(value: LuaValue, kind: LuaValue): LuaResult {
  const node = handle(value);
  if (node !== NULL && isNumber(kind)) subtype[node] = toInt(kind);
  return NONE;
}

export function setnext(value: LuaValue, following: LuaValue): LuaResult {
  const node = handle(value);
  if (node !== NULL) next[node] = handle(following);
  noteLink(node);
  return NONE;
}

export function setprev(value: LuaValue, preceding: LuaValue): LuaResult {
  const node = handle(value);
  if (node !== NULL) prev[node] = handle(preceding);
  return NONE;
}

export function setboth(value: LuaValue, preceding: LuaValue, following: LuaValue): LuaResult {
  setprev(value, preceding);
  return setnext(value, following);
}

/** Links its arguments in a row. A nil cuts the list there, until a later node continues it. */
export function setlink(...nodes: LuaValue[]): LuaResult {
  let head = NULL;
  let tail = NULL;
  for (let i = 0; i < nodes.length; i++) {
    const node = handle(nodes[i]);
    if (node === tail) continue;
    if (tail !== NULL) next[tail] = node;
    if (node === NULL) continue;
    if (i > 0) prev[node] = tail;
    if (head === NULL) head = node;
    tail = node;
  }
  noteLink(head);
  return orNil(head);
}

export function setsplit(first: LuaValue, second: LuaValue): LuaResult {
  const left = handle(first);
  const right = handle(second);
  if (left === NULL || right === NULL) return NONE;
  if (left !== right) prev[next[left]] = next[prev[right]] = NULL;
  next[left] = prev[right] = NULL;
  return NONE;
}

export function setchar(value: LuaValue, char: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  const hasCharacter = type === NodeType.Glyph || isMathCharacter(type) || type === NodeType.Delimiter;
  if (hasCharacter && isNumber(char)) Glyph.char[node] = toInt(char);
  return NONE;
}

export function setfont(value: LuaValue, font: LuaValue, char: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] !== NodeType.Glyph) return NONE;
  Glyph.font[node] = toFont(font);
  return setchar(node, char);
}

export function setfam(value: LuaValue, family: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  if (!isNumber(family)) return NONE;
  if (type === NodeType.Noad || type === NodeType.Fraction) Noad.family[node] = toInt(family);
  else if (isMathCharacter(type) || type === NodeType.Delimiter) MathKernel.family[node] = toInt(family);
  return NONE;
}

export function setlang(value: LuaValue, language: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph && isNumber(language)) setLanguagePart(node, 0, toInt(language));
  return NONE;
}

export function setcomponents(value: LuaValue, list: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) Glyph.components[node] = handle(list);
  noteLink(node);
  return NONE;
}

export function setexpansion(value: LuaValue, factor: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) Glyph.expansion[node] = toInt(factor);
  else if (nodeType[node] === NodeType.Kern) Kern.expansion[node] = toInt(factor);
  return NONE;
}

function setIfGiven(column: Column, node: NodeId, value: LuaValue): void {
  if (isNumber(value)) column[node] = toScaled(value);
}

export function setoffsets(value: LuaValue, first: LuaValue, second: LuaValue): LuaResult {
  const node = handle(value);
  const isGlyph = nodeType[node] === NodeType.Glyph;
  if (!isGlyph && nodeType[node] !== NodeType.Rule) return NONE;
  setIfGiven(isGlyph ? Glyph.xOffset : Rule.left, node, first);
  setIfGiven(isGlyph ? Glyph.yOffset : Rule.right, node, second);
  return NONE;
}

export function setdisc(...args: LuaValue[]): LuaResult {
  const node = handle(args[0]);
  if (nodeType[node] !== NodeType.Disc) return NONE;
  setPre(node, handle(args[1]));
  setPost(node, handle(args[2]));
  setReplace(node, handle(args[3]));
  noteLink(node);
  if (args.length > 4) subtype[node] = toInt(args[4]);
  if (args.length > 5) Disc.penalty[node] = toInt(args[5]);
  return NONE;
}

export function setlist(value: LuaValue, list: LuaValue): LuaResult {
  const node = handle(value);
  if (hasList(nodeType[node])) Box.list[node] = handle(list);
  noteLink(node);
  return NONE;
}

export function setleader(value: LuaValue, leader: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glue) Glue.leader[node] = handle(leader);
  noteLink(node);
  return NONE;
}

export function setpenalty(value: LuaValue, penalty: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Penalty || nodeType[node] === NodeType.Disc) Penalty.value[node] = toInt(penalty);
  return NONE;
}

export function setkern(value: LuaValue, amount: LuaValue, kind: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  if (type === NodeType.Math) MathEdge.surround[node] = toScaled(amount);
  if (type !== NodeType.Kern && type !== NodeType.MarginKern) return NONE;
  Kern.width[node] = toScaled(amount);
  return setsubtype(node, kind);
}

export function setwidth(value: LuaValue, width: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  if (hasWidth(type) || type === NodeType.Fraction || type === NodeType.Radical) Box.width[node] = toScaled(width);
  return NONE;
}

export function setheight(value: LuaValue, height: LuaValue): LuaResult {
  const node = handle(value);
  if (hasSize(nodeType[node]) || nodeType[node] === NodeType.Fence) Box.height[node] = toScaled(height);
  return NONE;
}

export function setdepth(value: LuaValue, depth: LuaValue): LuaResult {
  const node = handle(value);
  if (hasSize(nodeType[node]) || nodeType[node] === NodeType.Fence) Box.depth[node] = toScaled(depth);
  return NONE;
}

export function setwhd(value: LuaValue, width: LuaValue, height: LuaValue, depth: LuaValue): LuaResult {
  const node = sizedNode(handle(value));
  if (node === NULL) return NONE;
  setIfGiven(Box.width, node, width);
  setIfGiven(Box.height, node, height);
  setIfGiven(Box.depth, node, depth);
  return NONE;
}

export function setshift(value: LuaValue, shift: LuaValue): LuaResult {
  const node = handle(value);
  if (isBox(nodeType[node])) Box.shift[node] = toScaled(shift);
  return NONE;
}

export function setdir(value: LuaValue, name: LuaValue): LuaResult {
  return hasDirection(nodeType[handle(value)]) ? setfield(value, "dir", name) : NONE;
}

export function setdirection(value: LuaValue, direction: LuaValue, cancels: LuaValue): LuaResult {
  const node = handle(value);
  if (hasDirection(nodeType[node])) Box.direction[node] = directionByNumber(direction);
  if (nodeType[node] === NodeType.Dir && typeof cancels === "boolean") subtype[node] = Number(cancels);
  return NONE;
}

export function setdata(value: LuaValue, data: LuaValue): LuaResult {
  const node = handle(value);
  const name = dataFieldOf(node);
  if (name !== undefined) writeField(DIRECT, node, name, data);
  else if (nodeType[node] === NodeType.Glyph) Glyph.data[node] = toInt(data);
  else if (nodeType[node] === NodeType.Boundary) Boundary.value[node] = toInt(data);
  return NONE;
}

function setNoadPart(column: Column<NodeId>, value: LuaValue, part: LuaValue): LuaResult {
  const node = handle(value);
  if (hasScripts(nodeType[node])) column[node] = handle(part);
  noteLink(node);
  return NONE;
}

export const setnucleus = (node: LuaValue, part: LuaValue): LuaResult => setNoadPart(Noad.nucleus, node, part);
export const setsub = (node: LuaValue, part: LuaValue): LuaResult => setNoadPart(Noad.sub, node, part);
export const setsup = (node: LuaValue, part: LuaValue): LuaResult => setNoadPart(Noad.sup, node, part);
