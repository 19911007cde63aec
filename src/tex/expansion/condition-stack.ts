// @kernel
/** The conditionals that are open (§489), outermost at index 1. */
import { reserveInt32, reserveUint8 } from "../../core/reserve.js";

/** The modifiers of `Cmd.IfTest`. */
export const enum Test {
  Char,
  Cat,
  Num,
  Dim,
  Odd,
  VMode,
  HMode,
  MMode,
  Inner,
  Void,
  HBox,
  VBox,
  X,
  Eof,
  True,
  False,
  Case,
  Defined,
  CsName,
  FontChar,
  InCsName,
  Primitive,
  AbsNum,
  AbsDim,
  Condition,
  Unless = 32,
}

/** The modifiers of `Cmd.FiOrElse`. A conditional accepts those up to its limit. */
export const enum Branch {
  None,
  /** The limit while the test is being evaluated. */
  Test,
  Fi,
  Else,
  Or,
}

export const CONDITION_CAPACITY = 1 << 22;
export const conditionTests = reserveUint8(CONDITION_CAPACITY);
export const conditionLimits = reserveUint8(CONDITION_CAPACITY);
export const conditionLines = reserveInt32(CONDITION_CAPACITY);

export const conditionals = { depth: 0, skippedFromLine: 0 };

export const innermostTest = (): Test => conditionTests[conditionals.depth];

export function describeEntryLine(lineNumber: number): string {
  return lineNumber === 0 ? "" : ` entered on line ${lineNumber}`;
}
