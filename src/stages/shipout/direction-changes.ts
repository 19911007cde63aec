/** Dir nodes: a stretch of a line that runs another way is walked as if it were a box of its own. */
import {
  Box,
  Dir,
  Direction,
  DirKind,
  Disc,
  Kern,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { glyphWidthIn, widthOfGlyph } from "../packing/dimensions.js";
import { lengthInLine } from "./boxes.js";
import { areOpposite, areParallel, type Frame, pen } from "./frame.js";
import { hasGlue } from "./glyphs.js";

/** How the walk goes on after the stretch. */
export type Turn = Pick<Frame, "direction" | "originX" | "originY" | "h">;

function rigidWidth(node: NodeId): Scaled {
  switch (nodeType[node]) {
    case NodeType.Glyph:
      return widthOfGlyph(node);
    case NodeType.HList:
    case NodeType.VList:
    case NodeType.Rule:
    case NodeType.MarginKern:
      return Box.width[node];
    case NodeType.Kern:
      return Kern.width[node] + Kern.expansion[node];
    case NodeType.Disc: {
      let width = 0;
      for (let part = Disc.replace[node]; part !== NULL; part = next[part]) width += rigidWidth(part);
      return width;
    }
    default:
      return 0;
  }
}

function stretchLength(frame: Frame, start: NodeId): Scaled {
  const { flexibility, flexed } = frame;
  const direction = Box.direction[frame.box];
  let length = 0;
  for (let node = next[start], depth = 1; node !== NULL && depth > 0; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph) length += glyphWidthIn(direction, node);
    else if (type <= NodeType.VList) length += lengthInLine(node, direction);
    else if (type === NodeType.Glue) length += frame.setGlue(node);
    else if (type === NodeType.Math) length += hasGlue(node) ? frame.setGlue(node) : MathEdge.surround[node];
    else if (type === NodeType.Dir) depth += subtype[node] === DirKind.Begin ? 1 : -1;
    else length += rigidWidth(node);
  }
  frame.flexibility = flexibility;
  frame.flexed = flexed;
  return length;
}

export function turn(frame: Frame, node: NodeId, turns: Turn[]): void {
  if (subtype[node] !== DirKind.Begin) {
    Object.assign(frame, turns.pop());
    return;
  }
  const { direction, originX, originY, h } = frame;
  const inner = Math.max(Dir.direction[node], Direction.TLT);
  const end = areParallel(inner, direction) ? h + stretchLength(frame, node) : h;
  turns.push({ direction, originX, originY, h: end });
  frame.movePen(areOpposite(inner, direction) ? end : h, 0);
  frame.originX = pen.x;
  frame.originY = pen.y;
  frame.direction = inner;
  frame.h = 0;
}
