// @kernel
/** Choosing and skipping the branches of conditionals (§494). The tests are in `condition-tests.ts`. */
import { capacityExceeded, reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic, escapeText, print } from "../../core/print.js";
import { Cmd, Query } from "../commands.js";
import { current } from "../current.js";
import { getToken } from "../input/next-token.js";
import { Scanning, scanner } from "../input/runaway.js";
import { backInput, input, insertToken, line } from "../input/stack.js";
import { describeCommand, traceCommand } from "../meaning.js";
import { noteConditionalEnd } from "../nesting-warnings.js";
import { definePrimitives, onDescribe, onRead } from "../primitives.js";
import { scanInt } from "../scanning/integers.js";
import { intValue } from "../scanning/quantities.js";
import { commandOf, Frozen } from "../tokens/control-sequences.js";
import { memory } from "../tokens/memory.js";
import { csToken, Token } from "../tokens/token.js";
import {
  Branch,
  CONDITION_CAPACITY,
  conditionals,
  conditionLimits,
  conditionLines,
  conditionTests,
  innermostTest,
  Test,
} from "./condition-stack.js";
import { evaluateTest } from "./condition-tests.js";

definePrimitives("tex", Cmd.FiOrElse, { fi: Branch.Fi, else: Branch.Else, or: Branch.Or });
definePrimitives("etex", Cmd.LastItem, {
  currentiflevel: Query.IfLevel,
  currentiftype: Query.IfType,
  currentifbranch: Query.IfBranch,
});

/** Passes over the tokens at hand that cannot matter to a skip. */
function skipInertTokens(): void {
  let { position, alignState } = input;
  for (const { end } = input; position < end; position++) {
    const token = memory[position];
    if (token >= Token.FirstCs) {
      const cmd = commandOf[token - Token.FirstCs];
      if (cmd === Cmd.IfTest || cmd === Cmd.FiOrElse || cmd >= Cmd.OuterCall || (cmd | 1) === Cmd.CarRet) break;
    } else if (token < Token.MathShift) alignState += token < Token.RightBrace ? 1 : -1;
    else if (token < Token.FirstInert || token >= Token.Match) break;
  }
  input.position = position;
  input.alignState = alignState;
}

/** Skips to the next `\fi`, `\else` or `\or` outside nested conditionals, and returns which it is. */
function skipBranch(): Branch {
  const { status } = scanner;
  scanner.status = Scanning.Skipping;
  conditionals.skippedFromLine = line.number;
  for (let nesting = 0; ; ) {
    skipInertTokens();
    const cmd = getToken();
    if (cmd === Cmd.IfTest) nesting++;
    else if (cmd === Cmd.FiOrElse) {
      if (nesting === 0) break;
      if (current.chr === Branch.Fi) nesting--;
    }
  }
  scanner.status = status;
  if (values[Int.TracingIfs] > 0) traceCommand();
  return current.chr;
}

function endConditional(): void {
  noteConditionalEnd(conditionals.depth);
  conditionals.depth--;
}

/** Skips a branch of the conditional at `depth`. Its test may have left other conditionals open, which end first. */
function skipOwnBranch(depth: number): Branch {
  for (;;) {
    const branch = skipBranch();
    if (conditionals.depth === depth) return branch;
    if (branch === Branch.Fi) endConditional();
  }
}

function traceOutcome(outcome: string): void {
  beginDiagnostic();
  print(`{${outcome}}`);
  endDiagnostic(false);
}

function reportExtra(name: string): void {
  reportError(`Extra ${name}`, "I'm ignoring this; it doesn't match any \\if.");
}

export function beginConditional(test: Test): void {
  if (test === Test.Condition) return;
  if (values[Int.TracingIfs] > 0 && values[Int.TracingCommands] <= 1) traceCommand();
  const depth = ++conditionals.depth;
  if (depth === CONDITION_CAPACITY) capacityExceeded("conditional levels", CONDITION_CAPACITY);
  conditionTests[depth] = test;
  conditionLimits[depth] = Branch.Test;
  conditionLines[depth] = line.number;
  const branch = test === Test.Case ? chooseCase(depth) : chooseBranch(test, depth);
  if (branch === Branch.Fi) endConditional();
  else if (branch === Branch.Else) conditionLimits[depth] = Branch.Fi;
}

/** Returns the token that ended the skipping, or `None` if the chosen branch begins here. */
function chooseBranch(test: Test, depth: number): Branch {
  const isTrue = evaluateTest(test & (Test.Unless - 1)) === test < Test.Unless;
  if (values[Int.TracingCommands] > 1) traceOutcome(String(isTrue));
  if (isTrue) {
    conditionLimits[depth] = Branch.Else;
    return Branch.None;
  }
  for (;;) {
    const branch = skipOwnBranch(depth);
    if (branch !== Branch.Or) return branch;
    reportExtra("\\or");
  }
}

function chooseCase(depth: number): Branch {
  const chosen = scanInt();
  if (values[Int.TracingCommands] > 1) traceOutcome(`case ${chosen}`);
  for (let skipped = 0; skipped !== chosen; skipped++) {
    const branch = skipOwnBranch(depth);
    if (branch !== Branch.Or) return branch;
  }
  conditionLimits[depth] = Branch.Or;
  return Branch.None;
}

/** Expands `\fi`, `\else` or `\or`. */
export function continueConditional(branch: Branch): void {
  if (values[Int.TracingIfs] > 0 && values[Int.TracingCommands] <= 1) traceCommand();
  const limit = conditionLimits[conditionals.depth];
  if (branch <= limit) {
    if (branch !== Branch.Fi) while (skipBranch() !== Branch.Fi);
    endConditional();
  } else if (limit === Branch.Test) insertRelax();
  else reportExtra(describeCommand(Cmd.FiOrElse, branch));
}

/** Postpones the current token, which came while a number or a name was still being read. */
export function insertRelax(): void {
  backInput();
  insertToken(csToken(Frozen.Relax));
}

onDescribe(Cmd.IfTest, (test) =>
  test < Test.Unless ? undefined : `${escapeText()}unless${describeCommand(Cmd.IfTest, test - Test.Unless)}`,
);

onRead(Cmd.LastItem, () => intValue(conditionals.depth), Query.IfLevel);
onRead(
  Cmd.LastItem,
  () => {
    const test = innermostTest();
    return intValue(conditionals.depth === 0 ? 0 : test < Test.Unless ? test + 1 : Test.Unless - test - 1);
  },
  Query.IfType,
);
onRead(
  Cmd.LastItem,
  () => {
    const limit = conditionLimits[conditionals.depth];
    return intValue(limit >= Branch.Else ? 1 : limit === Branch.Fi ? -1 : 0);
  },
  Query.IfBranch,
);
