/** The kerns, rules and boxes that formulas are built from. Each takes its attributes from the node that it serves. */
import { Order } from "../../core/glue.js";
import {
  attributes,
  Box,
  Direction,
  freeNode,
  GlueKind,
  Glyph,
  KernKind,
  ListKind,
  link,
  type NodeId,
  NodeType,
  NULL,
  newEmptyBox,
  newGlueOf,
  newKern,
  newNode,
  next,
  nodeType,
  prev,
  Rule,
  RuleKind,
  subtype,
  tailOf,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled, UNITY } from "../../core/scaled.js";
import { characterWidth, glyphDepth, glyphHeight, glyphSlot } from "../../fonts/store.js";
import { hpack, PackMode, packing, vpack } from "../packing/index.js";
import { familyFont } from "./parameters.js";
import { type MathStyle, sizeOfStyle } from "./styles.js";

export function isGlyph(node: NodeId): boolean {
  return node !== NULL && nodeType[node] === NodeType.Glyph;
}

/** Links two or three nodes, and returns the first. */
export function chain(first: NodeId, second: NodeId, third: NodeId = NULL): NodeId {
  link(first, second);
  if (third !== NULL) link(second, third);
  return first;
}

export function kernFor(owner: NodeId, width: Scaled, kind: KernKind = KernKind.Font): NodeId {
  const kern = newKern(width, kind);
  attributes[kern] = attributes[owner];
  return kern;
}

export function newBox(type: NodeType.HList | NodeType.VList, kind: ListKind, attributeList: NodeId): NodeId {
  const box = newEmptyBox();
  nodeType[box] = type;
  subtype[box] = kind;
  attributes[box] = attributeList;
  return box;
}

export function naturalBox(list: NodeId): NodeId {
  return hpack(list, 0, PackMode.Additional, Direction.Unset);
}

export function hpackFor(owner: NodeId, list: NodeId, kind: ListKind = ListKind.Unknown): NodeId {
  const box = naturalBox(list);
  subtype[box] = kind;
  attributes[box] = attributes[owner];
  return box;
}

export function vpackFor(owner: NodeId, list: NodeId, kind: ListKind): NodeId {
  const box = vpack(list, 0, PackMode.Additional, MAX_DIMEN, values[Int.MathDirection]);
  subtype[box] = kind;
  attributes[box] = attributes[owner];
  return box;
}

/** Frees a box and returns its contents. */
export function unbox(box: NodeId): NodeId {
  const list = Box.list[box];
  Box.list[box] = NULL;
  freeNode(box);
  if (list !== NULL) prev[list] = NULL;
  return list;
}

/** A bar (§704). Under `\mathrulesmode` it records its purpose, size and font for `process_rule`. */
export function ruleFor(owner: NodeId, thickness: Scaled, kind: RuleKind, style: MathStyle, family: number): NodeId {
  const isTagged = values[Int.MathRulesMode] !== 0;
  const rule = newNode(NodeType.Rule, isTagged ? kind : RuleKind.Normal);
  if (isTagged) {
    Rule.index[rule] = sizeOfStyle(style);
    Rule.transform[rule] = familyFont(family, sizeOfStyle(style));
  }
  Rule.direction[rule] = values[Int.MathDirection];
  Rule.height[rule] = thickness;
  Rule.depth[rule] = 0;
  attributes[rule] = attributes[owner];
  return rule;
}

/** A box under a bar, with `gap` between them and `padding` on top (§705). */
export function boxUnderBar(box: NodeId, gap: Scaled, bar: NodeId, padding: Scaled, kind: ListKind): NodeId {
  return vpackFor(bar, chain(kernFor(bar, padding), chain(bar, kernFor(bar, gap), box)), kind);
}

/** A box of two boxes, one over the other, with their baselines at the given distances from its own. */
export function stackFor(
  owner: NodeId,
  upper: NodeId,
  raise: Scaled,
  lower: NodeId,
  drop: Scaled,
  kind: ListKind,
): NodeId {
  const stack = newBox(NodeType.VList, kind, attributes[owner]);
  Box.width[stack] = Box.width[upper];
  Box.height[stack] = raise + Box.height[upper];
  Box.depth[stack] = drop + Box.depth[lower];
  Box.list[stack] = chain(upper, kernFor(owner, gapBetween(upper, raise, lower, drop)), lower);
  return stack;
}

export function gapBetween(upper: NodeId, raise: Scaled, lower: NodeId, drop: Scaled): Scaled {
  return raise - Box.depth[upper] - (Box.height[lower] - drop);
}

function newCentringGlue(attributeList: NodeId): NodeId {
  const glue = newGlueOf(GlueKind.User, 0, UNITY, UNITY, Order.Fil, Order.Fil);
  attributes[glue] = attributeList;
  return glue;
}

/** A box of the given width with this one's contents in its middle (§715). */
export function centreInWidth(original: NodeId, width: Scaled): NodeId {
  if (Box.width[original] === width || Box.list[original] === NULL) {
    Box.width[original] = width;
    return original;
  }
  const box = nodeType[original] === NodeType.VList ? hpackFor(original, original) : original;
  const attributeList = attributes[box];
  const first = Box.list[box];
  if (isGlyph(first) && next[first] === NULL) {
    const italic = Box.width[box] - characterWidth(Glyph.font[first], Glyph.char[first]);
    if (italic !== 0) link(first, kernFor(box, italic));
  }
  link(tailOf(unbox(box)), newCentringGlue(attributeList));
  const centred = hpack(chain(newCentringGlue(attributeList), first), width, PackMode.Exactly, Direction.Unset);
  attributes[centred] = attributeList;
  return centred;
}

/** The result of `measure`. */
export const extent = { height: 0, depth: 0 };

/** Finds the height and depth that a list would have in a box, without packing it where it is simple. */
export function measure(list: NodeId): void {
  const direction = values[Int.TextDirection];
  let height = 0;
  let depth = 0;
  let node = direction <= Direction.TRT ? list : NULL;
  for (; node !== NULL; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph && Glyph.yOffset[node] === 0) {
      const slot = glyphSlot(Glyph.font[node], Glyph.char[node]);
      height = Math.max(height, glyphHeight[slot]);
      depth = Math.max(depth, glyphDepth[slot]);
    } else if (type <= NodeType.VList && Box.direction[node] === direction) {
      height = Math.max(height, Box.height[node] - Box.shift[node]);
      depth = Math.max(depth, Box.depth[node] + Box.shift[node]);
    } else if (type !== NodeType.Kern) break;
  }
  if (node !== NULL || direction > Direction.TRT) {
    const box = naturalBox(list);
    height = Box.height[box];
    depth = Box.depth[box];
    unbox(box);
  }
  packing.lastBadness = 0;
  extent.height = height;
  extent.depth = depth;
}
