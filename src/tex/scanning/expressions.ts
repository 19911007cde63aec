// @kernel
/** `\numexpr`, `\dimexpr`, `\glueexpr` and `\muexpr`. */

import { fatalError, reportError } from "../../core/errors.js";
import { type GlueSpec, glueSpec, Order, ZERO_GLUE } from "../../core/glue.js";
import type { Real } from "../../core/kernel.js";
import { MAX_DIMEN, MAX_INTEGER, scaleRounded } from "../../core/scaled.js";
import { Cmd, Modifier, Query } from "../commands.js";
import { current } from "../current.js";
import { getToken } from "../input/next-token.js";
import { backError, backInput, backUp } from "../input/stack.js";
import { definePrimitives, Level, onRead } from "../primitives.js";
import { scanDimen, scanGlue } from "./dimensions.js";
import { isDigit, scanDigits, scanInt } from "./integers.js";
import { glueValue, isQuantity, scanQuantity } from "./quantities.js";
import { getNonBlank } from "./syntax.js";

definePrimitives("etex", Cmd.LastItem, {
  numexpr: Query.NumExpr,
  dimexpr: Query.DimExpr,
  glueexpr: Query.GlueExpr,
  muexpr: Query.MuExpr,
});

/** Other characters, as tokens. */
const enum Operator {
  None = 0,
  Open = (12 << 21) + 0x28,
  Close,
  Times,
  Plus,
  Minus = Plus + 2,
  Over = Plus + 4,
}

const MAX_NESTING = 1000;

const expression = {
  nesting: 0,
  hasOverflowed: false,
  /** The final `\relax`, if TeX would have backed it up and read it again. */
  skippedBackUp: 0,

  /** The operator after the factor that was read last. */ operator: Operator.None as Operator,
};

function bounded(value: Real, limit: number): number {
  if (value >= -limit && value <= limit) return value | 0;
  expression.hasOverflowed = true;
  return 0;
}

function scaled(value: number, numerator: number, denominator: number, limit: number): number {
  return bounded(denominator === 0 ? Number.POSITIVE_INFINITY : scaleRounded(value, numerator, denominator), limit);
}

function scanOperator(isNested: boolean): void {
  takeOperator(getNonBlank(), isNested);
}

function takeOperator(cmd: Cmd, isNested: boolean): void {
  const { token } = current;
  const isOperator =
    token === Operator.Plus || token === Operator.Minus || token === Operator.Times || token === Operator.Over;
  if (!isOperator && isNested && token !== Operator.Close) {
    backError("Missing ) inserted for expression", "I was expecting to see `+', `-', `*', `/', or `)'. Didn't.");
  } else if (!isOperator && !isNested && cmd !== Cmd.Relax) backInput();
  expression.operator = isOperator ? token : Operator.None;
}

/** Reads a factor and the operator after it. `limit` tells integers from dimensions. */
function scanFactor(limit: number, isNested: boolean): number {
  let cmd = getNonBlank();
  let value: number;
  if (limit === MAX_INTEGER && isDigit(current.token)) {
    value = scanDigits(10);
    cmd = current.cmd;
    // An unexpandable token that ends the digits need not be backed up to be read again.
    const isRelax = cmd === Cmd.Relax && current.chr === Modifier.Relax;
    if (cmd === Cmd.Other || isRelax) {
      expression.skippedBackUp = isRelax && !isNested ? current.token : 0;
      takeOperator(cmd, isNested);
      return value;
    }
    if (cmd !== Cmd.Space) backInput();
  } else if (current.token === Operator.Open) value = scanSum(limit, true);
  else if (limit === MAX_INTEGER && isQuantity(cmd)) value = scanQuantity(Level.Int);
  else {
    backInput();
    value = limit === MAX_INTEGER ? scanInt() : scanDimen();
  }
  scanOperator(isNested);
  return bounded(value, limit);
}

function isMultiplicative(): boolean {
  return expression.operator === Operator.Times || expression.operator === Operator.Over;
}

function scanTerm(limit: number, isNested: boolean): number {
  let term = scanFactor(limit, isNested);
  while (isMultiplicative()) {
    const isProduct = expression.operator === Operator.Times;
    const factor = scanFactor(MAX_INTEGER, isNested);
    if (!isProduct) term = scaled(term, 1, factor, MAX_INTEGER);
    else if (expression.operator !== Operator.Over) term = bounded(term * factor, limit);
    else term = scaled(term, factor, scanFactor(MAX_INTEGER, isNested), limit);
  }
  return term;
}

function scanSum(limit: number, isNested: boolean): number {
  let sum = scanTerm(limit, isNested);
  while (expression.operator !== Operator.None) {
    const sign = expression.operator === Operator.Minus ? -1 : 1;
    sum = bounded(sum + sign * scanTerm(limit, isNested), limit);
  }
  return sum;
}

type GlueLevel = Level.Glue | Level.MuGlue;

export function mapGlue(glue: GlueSpec, change: (amount: number) => number): GlueSpec {
  return glueSpec(change(glue.width), change(glue.stretch), change(glue.shrink), glue.stretchOrder, glue.shrinkOrder);
}

function normalize({ width, stretch, shrink, stretchOrder, shrinkOrder }: GlueSpec): GlueSpec {
  return glueSpec(
    width,
    stretch,
    shrink,
    stretch === 0 ? Order.Normal : stretchOrder,
    shrink === 0 ? Order.Normal : shrinkOrder,
  );
}

/** Combines like orders with `add`; of unlike ones the higher wins, with no change of sign (§1239). */
export function combineGlue(left: GlueSpec, right: GlueSpec, add: (left: number, right: number) => number): GlueSpec {
  let { stretch, shrink, stretchOrder, shrinkOrder } = normalize(left);
  if (stretchOrder === right.stretchOrder) stretch = add(stretch, right.stretch);
  else if (stretchOrder < right.stretchOrder && right.stretch !== 0) ({ stretch, stretchOrder } = right);
  if (shrinkOrder === right.shrinkOrder) shrink = add(shrink, right.shrink);
  else if (shrinkOrder < right.shrinkOrder && right.shrink !== 0) ({ shrink, shrinkOrder } = right);
  return glueSpec(add(left.width, right.width), stretch, shrink, stretchOrder, shrinkOrder);
}

function scanGlueTerm(level: GlueLevel, isNested: boolean): GlueSpec {
  getNonBlank();
  const isParenthesized = current.token === Operator.Open;
  if (!isParenthesized) backInput();
  let term = isParenthesized ? scanGlueSum(level, true) : scanGlue(level);
  scanOperator(isNested);
  term = mapGlue(term, (amount) => bounded(amount, MAX_DIMEN));
  if (expression.operator !== Operator.None) term = normalize(term);
  while (isMultiplicative()) {
    const isProduct = expression.operator === Operator.Times;
    const factor = scanFactor(MAX_INTEGER, isNested);
    const divisor = !isProduct ? factor : expression.operator === Operator.Over ? scanFactor(MAX_INTEGER, isNested) : 1;
    term = mapGlue(term, (amount) => scaled(amount, isProduct ? factor : 1, divisor, MAX_DIMEN));
  }
  return term;
}

function scanGlueSum(level: GlueLevel, isNested: boolean): GlueSpec {
  let sum = scanGlueTerm(level, isNested);
  while (expression.operator !== Operator.None) {
    const sign = expression.operator === Operator.Minus ? -1 : 1;
    sum = normalize(
      combineGlue(sum, scanGlueTerm(level, isNested), (left, right) => bounded(left + sign * right, MAX_DIMEN)),
    );
  }
  return sum;
}

function beginExpression(): boolean {
  if (++expression.nesting > MAX_NESTING) fatalError("tex", `\\*expr can only be nested ${MAX_NESTING} deep`);
  const outer = expression.hasOverflowed;
  expression.hasOverflowed = false;
  return outer;
}

function showAsReadAgain(token: number): void {
  backUp(token);
  getToken();
}

/** Returns whether the value is good. */
function endExpression(outerHasOverflowed: boolean): boolean {
  const { hasOverflowed } = expression;
  if (hasOverflowed && expression.skippedBackUp !== 0) showAsReadAgain(expression.skippedBackUp);
  expression.skippedBackUp = 0;
  if (hasOverflowed)
    reportError("Arithmetic overflow", "I can't evaluate this expression,", "since the result is out of range.");
  expression.hasOverflowed = outerHasOverflowed;
  expression.nesting--;
  return !hasOverflowed;
}

/** `limit` is `MAX_INTEGER` for `\numexpr`, and `MAX_DIMEN` for `\dimexpr`. */
export function evaluateExpression(limit: number): number {
  const outer = beginExpression();
  const value = scanSum(limit, false);
  return endExpression(outer) ? value : 0;
}

function evaluateGlue(level: GlueLevel): number {
  const outer = beginExpression();
  const glue = scanGlueSum(level, false);
  return glueValue(endExpression(outer) ? glue : ZERO_GLUE, level);
}

onRead(Cmd.LastItem, () => evaluateGlue(Level.Glue), Query.GlueExpr);
onRead(Cmd.LastItem, () => evaluateGlue(Level.MuGlue), Query.MuExpr);
