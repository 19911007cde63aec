// @kernel
/** Finds the characters at the edges of a line, which may stick into the margins. */
import {
  Boundary,
  BoundaryKind,
  Box,
  Disc,
  Kern,
  KernKind,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  repairPrevLinks,
  Side,
  subtype,
} from "../../core/nodes/index.js";
import { hasNoGlue } from "./widths.js";

const hasNoSize = (node: NodeId): boolean => (Box.width[node] | Box.height[node] | Box.depth[node]) === 0;
const isEmptyBox = (node: NodeId): boolean =>
  nodeType[node] === NodeType.HList && Box.list[node] === NULL && hasNoSize(node);
const isFilledBox = (node: NodeId): boolean => nodeType[node] === NodeType.HList && Box.list[node] !== NULL;

/** Whether a character can protrude through this node. */
export function isTransparent(node: NodeId): boolean {
  const type = nodeType[node];
  switch (type) {
    case NodeType.Glue:
      return hasNoGlue(node);
    case NodeType.Disc:
      return (Disc.pre[node] | Disc.post[node] | Disc.replace[node]) === NULL;
    case NodeType.Kern:
      return Kern.width[node] === 0 || subtype[node] === KernKind.Font;
    case NodeType.Rule:
      return hasNoSize(node);
    case NodeType.Math:
      return MathEdge.surround[node] === 0 || hasNoGlue(node);
    case NodeType.HList:
      return isEmptyBox(node);
    default:
      return type >= NodeType.Insert && type <= NodeType.Penalty;
  }
}

/** \protrusionboundary 1 hides the next node from the left margin, 2 the previous one from the right, 3 both. */
function hidesNeighbour(node: NodeId, side: Side): boolean {
  if (nodeType[node] !== NodeType.Boundary || subtype[node] !== BoundaryKind.Protrusion) return false;
  return Boundary.value[node] === 3 || Boundary.value[node] === (side === Side.Left ? 1 : 2);
}

function skipLineOpening(first: NodeId, skipsDiscardables: boolean): NodeId {
  let node = first;
  while (next[node] !== NULL && isEmptyBox(node)) node = next[node];
  if (node !== first) return node;
  if (nodeType[node] === NodeType.LocalPar) return next[node];
  while (skipsDiscardables && next[node] !== NULL && nodeType[node] > NodeType.Dir) {
    if (nodeType[node] === NodeType.Glyph) break;
    node = next[node];
  }
  return node;
}

/** The node that is visibly first in the line from `first`. */
export function leftmostNode(first: NodeId, skipsDiscardables: boolean): NodeId {
  const node = skipLineOpening(first, skipsDiscardables);
  return nodeType[node] === NodeType.Glyph ? node : searchRightwards(node);
}

function searchRightwards(first: NodeId): NodeId {
  let node = first;
  const enclosing: NodeId[] = [];
  for (;;) {
    if (isFilledBox(node)) {
      enclosing.push(node);
      node = Box.list[node];
    } else if (!isTransparent(node)) return node;
    else if (next[node] !== NULL) node = stepRight(node);
    else {
      // After a box with nothing visible in it, LuaTeX takes the next node, whatever that is.
      while (next[node] === NULL && enclosing.length > 0) node = enclosing.pop() as NodeId;
      return next[node] === NULL ? node : next[node];
    }
  }
}

function stepRight(node: NodeId): NodeId {
  const from = hidesNeighbour(node, Side.Left) ? next[node] : node;
  return next[from] === NULL ? from : next[from];
}

/** The node that is visibly last in the line from `first` to `last`. */
export function rightmostNode(first: NodeId, last: NodeId): NodeId {
  return last === NULL || nodeType[last] === NodeType.Glyph ? last : searchLeftwards(first, last);
}

function searchLeftwards(first: NodeId, last: NodeId): NodeId {
  const enclosing: NodeId[] = [];
  let limit = first;
  let node = last;
  for (let before = NULL; before !== node; ) {
    before = node;
    while (isFilledBox(node)) {
      enclosing.push(limit, node);
      limit = Box.list[node];
      node = repairPrevLinks(limit);
    }
    while (isTransparent(node)) {
      while (node === limit && enclosing.length > 0) {
        node = enclosing.pop() as NodeId;
        limit = enclosing.pop() as NodeId;
      }
      if (node === limit) return node;
      if (prev[node] !== NULL && hidesNeighbour(node, Side.Right)) node = prev[node];
      if (prev[node] === NULL) return node;
      node = prev[node];
    }
  }
  return node;
}
