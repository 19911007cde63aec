/** Rules, whose running dimensions come from the enclosing box. */
import { Box, Direction, type NodeId, Rule } from "../../core/nodes/index.js";
import { RUNNING, type Scaled } from "../../core/scaled.js";
import { areParallel, type Frame, isHorizontal, pen } from "./frame.js";

function isTurned(rule: NodeId, frame: Frame): boolean {
  return Rule.direction[rule] >= 0 && !areParallel(Rule.direction[rule], frame.direction);
}

/** `top` and `bottom` are cut off the rule's height and depth. */
export function drawRuleInLine(
  frame: Frame,
  rule: NodeId,
  width: Scaled,
  ownHeight: Scaled,
  ownDepth: Scaled,
  top = 0,
  bottom = 0,
): void {
  const height = (ownHeight === RUNNING ? Box.height[frame.box] : ownHeight) - top;
  const depth = (ownDepth === RUNNING ? Box.depth[frame.box] : ownDepth) - bottom;
  const { direction, h } = frame;
  frame.h += width;
  if (height + depth <= 0 || width <= 0) return;
  frame.movePen(direction === Direction.TLT ? h : h + width, direction === Direction.LTL ? -height : depth);
  pen.y += top;
  if (isHorizontal(direction)) pen.device.rule(rule, width, height + depth);
  else pen.device.rule(rule, height + depth, width);
}

/** `left` and `right` are cut off the rule's width. */
export function drawRuleInStack(
  frame: Frame,
  rule: NodeId,
  ownWidth: Scaled,
  height: Scaled,
  left = 0,
  right = 0,
): void {
  const width = (ownWidth === RUNNING ? Box.width[frame.box] : ownWidth) - left - right;
  const { direction, v } = frame;
  frame.v += height;
  if (height <= 0 || width <= 0) return;
  frame.movePen(direction === Direction.TLT ? 0 : width, direction === Direction.LTL ? v : v + height);
  pen.x += left;
  if (isHorizontal(direction)) pen.device.rule(rule, width, height);
  else pen.device.rule(rule, height, width);
}

export function shipRuleInLine(frame: Frame, rule: NodeId): void {
  const { width, height, depth, left, right } = Rule;
  const half = (width[rule] / 2) | 0;
  if (isTurned(rule, frame))
    drawRuleInLine(frame, rule, height[rule] + depth[rule], half, half, left[rule], right[rule]);
  else drawRuleInLine(frame, rule, width[rule], height[rule], depth[rule], left[rule], right[rule]);
}

export function shipRuleInStack(frame: Frame, rule: NodeId): void {
  const { width, left, right } = Rule;
  const total = (Rule.height[rule] + Rule.depth[rule]) | 0;
  if (isTurned(rule, frame)) drawRuleInStack(frame, rule, total, 2 * ((width[rule] / 2) | 0), left[rule], right[rule]);
  else drawRuleInStack(frame, rule, width[rule], total, left[rule], right[rule]);
}
