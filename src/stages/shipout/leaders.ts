/** Leaders: glue that is filled with a rule or with copies of a box (tex.web §626 and §635). */
import {
  Box,
  Direction,
  Glue,
  GlueKind,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { centringOffset, lengthInLine, referenceOffset, shipBox } from "./boxes.js";
import { type Frame, isHorizontal, pen } from "./frame.js";
import { drawRuleInLine, drawRuleInStack } from "./rules.js";

/** Lets a last copy in although rounding has made the glue a little short. */
const SLACK = 10;

/** Places copies of `step`'s length between `start` and `start + size`; aligned ones lie on a grid through `anchor`. */
function repeat(
  glue: NodeId,
  start: Scaled,
  size: Scaled,
  step: Scaled,
  anchor: Scaled,
  place: (at: Scaled) => void,
): void {
  if (step <= 0 || size <= 0) return;
  const room = size + SLACK;
  const count = (room / step) | 0;
  const rest = room % step;
  const kind = subtype[glue];
  const gap = kind === GlueKind.XLeaders ? (rest / (count + 1)) | 0 : 0;
  let at = start + (((rest - (count - 1) * gap) / 2) | 0);
  if (kind === GlueKind.Leaders || kind === GlueKind.GLeaders) {
    at = start - ((start - anchor) % step);
    if (at < start) at += step;
  }
  const wasInLeaders = pen.isInLeaders;
  pen.isInLeaders = true;
  for (; at + step <= start + room; at += step + gap) {
    place(at);
    shipBox(Glue.leader[glue]);
  }
  pen.isInLeaders = wasInLeaders;
}

/** Where the outermost box's reference point lies along an axis of the page, for a walk along it or against it. */
function globalAnchor(frame: Frame, isAcrossPage: boolean, runsRightwards: boolean): Scaled {
  if (!isAcrossPage) return frame.originY - pen.shippedY;
  return runsRightwards ? pen.shippedX - frame.originX : frame.originX - pen.shippedX;
}

export function shipHorizontalLeaders(frame: Frame, glue: NodeId, size: Scaled): void {
  const leader = Glue.leader[glue];
  if (leader !== NULL && nodeType[leader] === NodeType.Rule) {
    drawRuleInLine(frame, leader, size, Box.height[leader], Box.depth[leader]);
    pen.observer?.glueOrRule(frame, glue);
    return;
  }
  const { direction } = frame;
  const isGlobal = subtype[glue] === GlueKind.GLeaders;
  const anchor = isGlobal ? globalAnchor(frame, isHorizontal(direction), direction === Direction.TLT) : 0;
  repeat(glue, frame.h, size, lengthInLine(leader, direction), anchor, (at) =>
    frame.movePen(at + referenceOffset(leader, direction), centringOffset(leader, direction) + Box.shift[leader]),
  );
  frame.h += size;
  if (size <= 0 || lengthInLine(leader, direction) <= 0) pen.observer?.glueOrRule(frame, glue);
}

export function shipVerticalLeaders(frame: Frame, glue: NodeId, size: Scaled): void {
  const leader = Glue.leader[glue];
  if (leader !== NULL && nodeType[leader] === NodeType.Rule) {
    drawRuleInStack(frame, leader, Box.width[leader], size);
    return;
  }
  const { direction } = frame;
  const isGlobal = subtype[glue] === GlueKind.GLeaders;
  const anchor = isGlobal
    ? globalAnchor(frame, !isHorizontal(direction), direction === Direction.LTL)
    : -Box.height[frame.box];
  repeat(glue, frame.v, size, Box.height[leader] + Box.depth[leader], anchor, (at) =>
    frame.movePen(Box.shift[leader], at + Box.height[leader]),
  );
  frame.v += size;
}
