/** Opening and closing the groups and lists of a formula. */
import { Fraction, link, MathKernel, type NodeId, NodeType, NULL, next, prev } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { newListKernel } from "../../stages/math/noads.js";
import type { MathStyle } from "../../stages/math/styles.js";
import { assignWord } from "../assign/slots.js";
import { closeGroup, type Group, type GroupHandler, groups, openGroup } from "../groups.js";
import { Mode, nest, popNest, pushNest } from "../nest.js";
import { enterTextDirection, leaveTextDirection, type TextDirection } from "../paragraphs/index.js";

/** By the depth of a math group: the text directions that were open outside it. */
const outerDirections: (TextDirection | undefined)[] = [];

/** Starts a math list in a group of its own (§1136). */
export function beginMathList(kind: Group, handler: GroupHandler, style: MathStyle): void {
  const direction = values[Int.MathDirection];
  if (direction !== values[Int.TextDirection]) nest.list.isMathDirectionReversed = true;
  const list = pushNest(Mode.Math);
  list.incompleteNoad = NULL;
  list.mathStyle = style;
  outerDirections[groups.depth + 1] = enterTextDirection(direction);
  openGroup(kind, handler);
  assignWord(Int.BodyDirection, direction);
  assignWord(Int.ParDirection, direction);
  assignWord(Int.TextDirection, direction);
}

export function closeMathGroup(): void {
  closeGroup();
  leaveTextDirection(outerDirections[groups.depth + 1]);
}

/** Takes the nodes out of the current list. */
export function takeCurrentList(): NodeId {
  const { list } = nest;
  const first = next[list.head];
  next[list.head] = NULL;
  list.tail = list.head;
  if (first !== NULL) prev[first] = NULL;
  return first;
}

/** Ends the current math list, with a closing `\middle` or `\right` if there is one, and returns it (§1184). */
export function finishMathList(fence: NodeId = NULL): NodeId {
  const { incompleteNoad: fraction, delimiter: lastFence, tail } = nest.list;
  if (fraction === NULL) link(tail, fence);
  const contents = takeCurrentList();
  popNest();
  if (fraction === NULL) return contents;
  Fraction.denominator[fraction] = newListKernel(NodeType.SubMList, contents);
  if (fence === NULL) return fraction;
  // The fences and whatever stands between them stay outside the fraction.
  const numerator = Fraction.numerator[fraction];
  const leftFence = MathKernel.list[numerator];
  MathKernel.list[numerator] = next[lastFence];
  if (next[lastFence] !== NULL) prev[next[lastFence]] = NULL;
  link(lastFence, fraction);
  link(fraction, fence);
  return leftFence;
}
