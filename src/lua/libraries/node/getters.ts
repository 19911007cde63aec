/** The getters of `node.direct`. Shapers call them for every glyph, so each is small enough for V8 to inline. */
import {
  Boundary,
  Box,
  Delimiter,
  Disc,
  Glue,
  Glyph,
  Kern,
  languageOf,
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
  WhatsitType,
} from "../../../core/nodes/index.js";
import { characterDepth, characterHeight, characterWidth } from "../../../fonts/store.js";
import { familyFont } from "../../../stages/math/index.js";
import { isNumber, isTruthy, type LuaResult, type LuaValue, NONE, WholeFloat } from "../../runtime/api.js";
import { detached } from "./field-access.js";
import { readField } from "./fields.js";
import { handle, lastKnownType, lastOf, orNil, toInt } from "./handles.js";
import {
  dataFieldOf,
  hasDirection,
  hasList,
  hasScripts,
  hasSize,
  hasWidth,
  isBox,
  isMathCharacter,
  PROTECTED,
  sizedNode,
} from "./traits.js";
import { DIRECT } from "./userdata.js";

/** LuaTeX keeps its zero glue at address 0. */
function typeForLua(node: NodeId): NodeType {
  return node === NULL ? NodeType.GlueSpec : lastKnownType(node);
}

export function getid(value: LuaValue): LuaResult {
  const node = handle(value);
  return node === NULL ? undefined : lastKnownType(node);
}

export function getsubtype(value: LuaValue): LuaResult {
  const node = handle(value);
  return node === NULL ? undefined : subtype[node];
}

export function getnext(value: LuaValue): LuaResult {
  const node = handle(value);
  return node === NULL ? undefined : orNil(next[node]);
}

export function getprev(value: LuaValue): LuaResult {
  const node = handle(value);
  return node === NULL ? undefined : orNil(prev[node]);
}

export function getboth(value: LuaValue): LuaResult {
  const node = handle(value);
  return [orNil(node && prev[node]), orNil(node && next[node])];
}

export function getfield(value: LuaValue, key: LuaValue): LuaResult {
  const node = handle(value);
  return node === NULL ? undefined : readField(DIRECT, node, key);
}

function mathFamily(node: NodeId): number | undefined {
  if (nodeType[node] === NodeType.Delimiter) return Delimiter.smallFamily[node];
  return isMathCharacter(nodeType[node]) ? MathKernel.family[node] : undefined;
}

export function getfont(value: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return Glyph.font[node];
  const family = mathFamily(node);
  return family === undefined ? undefined : familyFont(family, 0);
}

export function getchar(value: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  return type === NodeType.Glyph || isMathCharacter(type) || type === NodeType.Delimiter ? Glyph.char[node] : undefined;
}

export function getfam(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Noad || nodeType[node] === NodeType.Fraction
    ? Noad.family[node]
    : mathFamily(node);
}

export function is_char(value: LuaValue, font: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] !== NodeType.Glyph) return [undefined, typeForLua(node)];
  if (subtype[node] >= PROTECTED) return false;
  if (typeof font === "number") return font === Glyph.font[node] && font !== 0 ? Glyph.char[node] : false;
  return font !== undefined && isNumber(font) ? is_char(node, toInt(font)) : Glyph.char[node];
}

export function is_glyph(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Glyph ? [Glyph.char[node], Glyph.font[node]] : [false, typeForLua(node)];
}

export function getlang(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Glyph ? languageOf(Glyph.language[node]) : undefined;
}

export function getcomponents(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Glyph ? orNil(Glyph.components[node]) : undefined;
}

export function getexpansion(value: LuaValue): LuaValue {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return Glyph.expansion[node];
  return nodeType[node] === NodeType.Kern ? Kern.expansion[node] : undefined;
}

export function getoffsets(value: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return [Glyph.xOffset[node], Glyph.yOffset[node]];
  return nodeType[node] === NodeType.Rule ? [Rule.left[node], Rule.right[node]] : NONE;
}

export function getdisc(value: LuaValue, wantsTails: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] !== NodeType.Disc) return NONE;
  const pre = Disc.pre[node];
  const post = Disc.post[node];
  const replace = Disc.replace[node];
  if (wantsTails !== true) return [orNil(pre), orNil(post), orNil(replace)];
  return [orNil(pre), orNil(post), orNil(replace), orNil(lastOf(pre)), orNil(lastOf(post)), orNil(lastOf(replace))];
}

export function getlist(value: LuaValue): LuaResult {
  const node = handle(value);
  return hasList(nodeType[node]) ? orNil(detached(Box.list[node])) : undefined;
}

export function getleader(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Glue ? orNil(Glue.leader[node]) : undefined;
}

export function getpenalty(value: LuaValue): LuaResult {
  const node = handle(value);
  return nodeType[node] === NodeType.Penalty || nodeType[node] === NodeType.Disc ? Penalty.value[node] : undefined;
}

/** LuaTeX gives a kern's amount here, and a glyph's width in `getwidth`, as floats. */
export function getkern(value: LuaValue, wantsExpansion: LuaValue): LuaResult {
  const node = handle(value);
  const type = nodeType[node];
  if (type === NodeType.MarginKern) return Kern.width[node];
  if (type !== NodeType.Kern) return type === NodeType.Math ? MathEdge.surround[node] : undefined;
  const amount = new WholeFloat(Kern.width[node]);
  return isTruthy(wantsExpansion) ? [amount, Kern.expansion[node]] : amount;
}

function widthOf(node: NodeId): LuaValue {
  const type = nodeType[node];
  if (type === NodeType.Glyph) return new WholeFloat(characterWidth(Glyph.font[node], Glyph.char[node]));
  return hasWidth(type) ? Box.width[node] : undefined;
}

const isExpandable = (type: NodeType): boolean => type === NodeType.Glyph || type === NodeType.Kern;

export function getwidth(value: LuaValue, wantsExpansion: LuaValue): LuaResult {
  const node = handle(value);
  return isTruthy(wantsExpansion) && isExpandable(nodeType[node]) ? [widthOf(node), getexpansion(node)] : widthOf(node);
}

const hasHeight = (type: NodeType): boolean => hasSize(type) || type === NodeType.Insert || type === NodeType.Fence;

export function getheight(value: LuaValue): LuaValue {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return characterHeight(Glyph.font[node], Glyph.char[node]);
  return hasHeight(nodeType[node]) ? Box.height[node] : undefined;
}

export function getdepth(value: LuaValue): LuaValue {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return characterDepth(Glyph.font[node], Glyph.char[node]);
  return hasHeight(nodeType[node]) ? Box.depth[node] : undefined;
}

export function getwhd(value: LuaValue, wantsExpansion: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) {
    const size = [characterWidth(Glyph.font[node], Glyph.char[node]), getheight(node), getdepth(node)];
    return isTruthy(wantsExpansion) ? [...size, Glyph.expansion[node]] : size;
  }
  const sized = sizedNode(node);
  return sized === NULL ? NONE : [Box.width[sized], Box.height[sized], Box.depth[sized]];
}

export function getshift(value: LuaValue): LuaResult {
  const node = handle(value);
  return isBox(nodeType[node]) ? Box.shift[node] : undefined;
}

export function getdir(value: LuaValue): LuaResult {
  const node = handle(value);
  return hasDirection(nodeType[node]) ? readField(DIRECT, node, "dir") : undefined;
}

export function getdirection(value: LuaValue): LuaResult {
  const node = handle(value);
  const direction = hasDirection(nodeType[node]) && Box.direction[node] >= 0 ? Box.direction[node] : undefined;
  return nodeType[node] === NodeType.Dir ? [direction, subtype[node] !== 0] : direction;
}

export function getdata(value: LuaValue): LuaResult {
  const node = handle(value);
  if (nodeType[node] === NodeType.Glyph) return Glyph.data[node];
  if (nodeType[node] === NodeType.Boundary) return Boundary.value[node];
  const name = dataFieldOf(node);
  if (name === undefined) return undefined;
  const data = readField(DIRECT, node, name);
  return subtype[node] === WhatsitType.PdfLiteral ? [data, readField(DIRECT, node, "mode")] : data;
}

export function getnucleus(value: LuaValue): LuaResult {
  const node = handle(value);
  return hasScripts(nodeType[node]) ? orNil(Noad.nucleus[node]) : undefined;
}

export function getsub(value: LuaValue): LuaResult {
  const node = handle(value);
  return hasScripts(nodeType[node]) ? orNil(Noad.sub[node]) : undefined;
}

export function getsup(value: LuaValue): LuaResult {
  const node = handle(value);
  return hasScripts(nodeType[node]) ? orNil(Noad.sup[node]) : undefined;
}
