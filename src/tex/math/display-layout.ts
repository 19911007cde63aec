/** Placing a displayed formula and its number on the vertical list (tex.web §1199). */

import { Order } from "../../core/glue.js";
import {
  Box,
  Direction,
  KernKind,
  ListKind,
  type NodeId,
  NodeType,
  NULL,
  newKern,
  newParameterGlue,
  newPenalty,
  nodeType,
  PenaltyKind,
  subtype,
} from "../../core/nodes/index.js";
import { Dim, Int, isZeroGlueAt, Skip, values } from "../../core/parameters.js";
import { half, INFINITE_PENALTY, type Scaled, scaleRounded } from "../../core/scaled.js";
import { chain, unbox } from "../../stages/math/boxes.js";
import { MathParameter, required } from "../../stages/math/parameters.js";
import { MathStyle } from "../../stages/math/styles.js";
import {
  beginMigration,
  endMigration,
  highestOrder,
  hpack,
  migration,
  PackMode,
  totalShrink,
} from "../../stages/packing/index.js";
import { appendToVerticalList } from "../boxes/index.js";
import { appendList } from "../lists/editing.js";
import { appendNode, nest } from "../nest.js";

/** Values of `\mathdisplayskipmode`. Any other puts the skips in always. */
const enum DisplaySkipMode {
  UnlessZero = 2,
  Never,
}

export function appendDisplaySkip(slot: Skip): void {
  const mode = values[Int.MathDisplaySkipMode];
  if (mode === DisplaySkipMode.Never || (mode === DisplaySkipMode.UnlessZero && isZeroGlueAt(slot))) return;
  appendNode(newParameterGlue(slot));
}

function packEquation(list: NodeId, size: Scaled = 0, mode: PackMode = PackMode.Additional): NodeId {
  const box = hpack(list, size, mode);
  subtype[box] = ListKind.Equation;
  return box;
}

/** Squeezes a formula that has just been packed into the line. Says whether its number still fits beside it. */
function fitInLine(formula: NodeId, number: NodeId): [formula: NodeId, isNumberBeside: boolean] {
  const lineWidth = values[Dim.DisplayWidth];
  const hasNumber = number !== NULL && Box.width[number] !== 0;
  let reserved = 0;
  if (number !== NULL) {
    const gap = scaleRounded(values[Int.MathEqnoGapStep], required(MathParameter.Quad, MathStyle.Text), 1000);
    reserved = Box.width[number] + gap;
  }
  const width = Box.width[formula];
  if (width + reserved <= lineWidth) return [formula, hasNumber];
  const canShrink =
    width - totalShrink[Order.Normal] + reserved <= lineWidth || highestOrder(totalShrink) !== Order.Normal;
  if (hasNumber && canShrink) return [packEquation(unbox(formula), lineWidth - reserved, PackMode.Exactly), true];
  return [width > lineWidth ? packEquation(unbox(formula), lineWidth, PackMode.Exactly) : formula, false];
}

/** Centred, unless that comes too close to the number (§1202). */
function offsetInLine(formula: NodeId, numberWidth: Scaled): Scaled {
  const room = values[Dim.DisplayWidth] - Box.width[formula];
  if (numberWidth <= 0 || half(room) >= 2 * numberWidth) return half(room);
  const first = Box.list[formula];
  return first !== NULL && nodeType[first] === NodeType.Glue ? 0 : half(room - numberWidth);
}

function lineWithNumber(formula: NodeId, number: NodeId, offset: Scaled, isNumberFirst: boolean): NodeId {
  const space = (width: Scaled): NodeId => newKern(width, KernKind.Font);
  const between = values[Dim.DisplayWidth] - Box.width[formula] - Box.width[number] - offset;
  const margin = between + Box.width[number];
  const isSwapped = values[Int.PreDisplayDirection] < 0;
  const isLeftToRight = values[Int.MathDirection] === Direction.TLT;
  if (isNumberFirst) {
    if (isLeftToRight || !isSwapped) chain(formula, space(isLeftToRight ? margin : between));
    return packEquation(chain(number, space(between), formula));
  }
  const list = chain(formula, space(between), number);
  return packEquation(isSwapped ? list : chain(space(isLeftToRight ? offset : margin), list));
}

function appendNumberPenalty(): void {
  appendNode(newPenalty(INFINITE_PENALTY, PenaltyKind.EquationNumber));
}

/** `number` may be null. `isLeqno` puts it on the left, unless the paragraph runs against the math direction. */
export function appendDisplay(hlist: NodeId, number: NodeId, isLeqno: boolean): void {
  const isNumberFirst = number !== NULL && isLeqno !== values[Int.PreDisplayDirection] < 0;
  const indent = values[Dim.DisplayIndent];
  if (number !== NULL) subtype[number] = ListKind.EquationNumber;
  beginMigration();
  const natural = packEquation(hlist);
  endMigration();
  const { head: adjustments, preHead: preAdjustments } = migration;
  const [formula, isNumberBeside] = fitInLine(natural, number);
  const isNumberApart = number !== NULL && !isNumberBeside;
  const offset = offsetInLine(formula, isNumberBeside ? Box.width[number] : 0);
  const isMirrored = values[Int.MathEqDirMode] > 0 && nest.list.isMathDirectionReversed;
  const needsFullSkips = offset + indent <= values[Dim.PreDisplaySize] || isNumberFirst !== isMirrored;

  // LuaTeX gives this penalty the subtype of the one after the display.
  appendNode(newPenalty(values[Int.PreDisplayPenalty], PenaltyKind.AfterDisplay));
  if (isNumberApart && isNumberFirst) {
    appendToVerticalList(number, "equation_number");
    appendNumberPenalty();
  } else appendDisplaySkip(needsFullSkips ? Skip.AboveDisplaySkip : Skip.AboveDisplayShortSkip);

  const line = isNumberBeside ? lineWithNumber(formula, number, offset, isNumberFirst) : formula;
  Box.shift[line] = indent + (isNumberBeside ? 0 : offset);
  appendToVerticalList(line, "equation");

  const isNumberBelow = isNumberApart && !isNumberFirst;
  if (isNumberBelow) {
    appendNumberPenalty();
    Box.shift[number] = indent + values[Dim.DisplayWidth] - Box.width[number];
    appendToVerticalList(number, "equation_number");
  }
  appendList(adjustments);
  appendList(preAdjustments);
  appendNode(newPenalty(values[Int.PostDisplayPenalty], PenaltyKind.AfterDisplay));
  if (!isNumberBelow) appendDisplaySkip(needsFullSkips ? Skip.BelowDisplaySkip : Skip.BelowDisplayShortSkip);
}
