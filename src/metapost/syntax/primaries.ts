/** Primaries and suffixes. */
import { describeTokens } from "../display.js";
import { backError, checkOverflow, complain, replace, reportError, reportMissing, showValue } from "../errors.js";
import { copyNumeric, type Numeric } from "../linear.js";
import { divide } from "../numbers/arithmetic.js";
import { applyBinary, type Binary, MINUS, multiplyByRatio, PLUS, TIMES } from "../operators/binary.js";
import { applyUnary, type Unary } from "../operators/unary.js";
import { type Internal, mp } from "../state.js";
import { runStatement } from "../statements/statement.js";
import { copy, hasIndependentPart, isNumeric, isVector, release, resolve, Tuple, Type, type Value } from "../values.js";
import { beginGroup, endGroup, findVariable, genericSuffix, type Variable } from "../variables.js";
import { advance, traceCommand } from "./expansion.js";
import { insertZero, NO_TARGET, nextExpression } from "./expressions.js";
import { backUp, capsule, currentLine, frozen, isAt, pushTokens, Source, setToken } from "./input.js";
import { callMacro, type Macro, reportMissingOf } from "./macros.js";
import { type Action, Command, numberToken, type Token } from "./tokens.js";

const BRACKET_EXPECTED = "so a right bracket should have come next.\nI shall pretend that one was there.";

/** The name of each later part of a pair or colour, and the help for when it is not numeric. */
const LATER_PARTS = [
  [
    "ypart",
    `I've started to scan a pair \`(a,b)' or a color \`(a,b,c)';
but after finding a nice \`a' I found a \`b' that isn't
of numeric type. So I've changed that part to zero.
(The b that I didn't like appears above the error message.)`,
  ],
  [
    "third part",
    `I've just scanned a color \`(a,b,c)' or cmykcolor(a,b,c,d); but the \`c'
isn't of numeric type. So I've changed that part to zero.
(The c that I didn't like appears above the error message.)`,
  ],
  [
    "blackpart",
    `I've just scanned a cmykcolor \`(c,m,y,k)'; but the \`k' isn't
of numeric type. So I've changed that part to zero.
(The k that I didn't like appears above the error message.)`,
  ],
];

export function checkDelimiter(left: Token, right: Token): void {
  if (mp.command === Command.RightDelimiter && mp.token.meaning === left) return;
  if (mp.token !== right)
    reportMissing(
      right.name,
      "I found no right delimiter to match a left one. So I've\nput one in, behind the scenes; this may fix the problem.",
    );
  else
    reportError(
      `The token \`${right.name}' is no longer a right delimiter`,
      `Strange: This token has lost its former meaning!
I'll read it as a right delimiter this time;
but watch out, I'll probably miss it later.`,
    );
}

/** An independent value counts as new when it becomes part of a tuple. */
function adopt(part: Numeric): Numeric {
  if (!hasIndependentPart(part)) return part;
  const successor = copyNumeric(part);
  release(part);
  return successor;
}

function scanPart(position: number): Numeric {
  const value = nextExpression();
  if (isNumeric(value)) return adopt(value);
  const [name, help] = LATER_PARTS[position - 1];
  return replace(value, 0, `Nonnumeric ${name} has been replaced by 0`, help);
}

function scanTuple(first: Numeric): Tuple {
  const second = scanPart(1);
  const parts = [adopt(first), second];
  while (parts.length < 4 && isAt(Command.Comma)) parts.push(scanPart(parts.length));
  return new Tuple(parts.length === 2 ? Type.Pair : parts.length === 3 ? Type.Color : Type.CmykColor, parts);
}

function scanDelimited(): Value {
  const left = mp.token;
  const right = left.meaning as Token;
  const first = nextExpression();
  const value = isAt(Command.Comma) && isNumeric(first) ? scanTuple(first) : first;
  checkDelimiter(left, right);
  return value;
}

function runStatements(): Value {
  for (;;) {
    const value = runStatement();
    if (mp.command !== Command.Semicolon) return value;
  }
}

function scanGroup(): Value {
  const line = currentLine();
  traceCommand(0);
  beginGroup();
  const value = runStatements();
  if (!isAt(Command.EndGroup)) {
    backError(
      `A group begun on line ${line} never ended`,
      "I saw a `begingroup' back there that hasn't been matched\nby `endgroup'. So I've inserted `endgroup' now.",
    );
    setToken(frozen("endgroup"));
  }
  endGroup();
  traceCommand(0);
  return value;
}

/** A number or a ratio of two, which multiplies a primary that follows it. */
function scanNumeric(): Value {
  const numerator = mp.token.meaning as number;
  let denominator = 0;
  let value = numerator;
  advance();
  if (isAt(Command.Slash)) {
    advance();
    if (!isAt(Command.Number)) {
      backUp();
      setToken(frozen("/"));
      return value;
    }
    denominator = mp.token.meaning as number;
    if (denominator === 0) reportError("Division by zero", "I'll pretend that you meant to divide by 1.");
    else value = divide(numerator, denominator);
    checkOverflow();
    advance();
  }
  if (mp.command < Command.TypeName || mp.command >= Command.Number) return value;
  const factor = scanPrimary();
  if (Math.abs(numerator) >= Math.abs(denominator) || !isVector(factor)) return applyBinary(TIMES, value, factor);
  return multiplyByRatio(numerator, denominator, factor);
}

function scanOfOperation(): Value {
  const operator = mp.token.meaning as Binary;
  const left = nextExpression();
  if (!isAt(Command.Of)) reportMissingOf(operator.name);
  advance();
  return applyBinary(operator, left, scanPrimary());
}

function scanInternal(targetMark: Command): Value {
  const internal = mp.token.meaning as Internal;
  const { value } = internal;
  advance();
  return targetMark === Command.Assignment && isAt(targetMark) ? { type: Type.Target, name: [], internal } : value;
}

function checkSubscript(value: Value): number {
  if (typeof value === "number") return value;
  showValue(value);
  reportError(
    "Improper subscript has been replaced by zero",
    `A bracketed subscript must have a known numeric value;
unfortunately, what I found was the value that appears just
above this error message. So I'll try a zero subscript.`,
  );
  release(value);
  return 0;
}

/** A bracket and an expression turned out to belong to something else. */
function unreadBracket(value: Value): void {
  backUp();
  pushTokens(capsule(value).alone, Source.BackedUp);
  setToken(frozen("["));
}

const isAtSuffix = (): boolean => mp.command >= Command.Internal && mp.command <= Command.Number;

/** Moves on in a variable's name, and tells whether it goes on. A bracketed subscript becomes a number. */
function advanceInName(): boolean {
  advance();
  if (isAt(Command.LeftBracket)) {
    const subscript = nextExpression();
    if (isAt(Command.RightBracket)) setToken(numberToken(checkSubscript(subscript)));
    else unreadBracket(subscript);
  }
  return isAtSuffix();
}

function callVariableMacro(macro: Macro, name: Token[]): void {
  const parts = [name.slice(0, -1), name[name.length - 1].alone];
  if (macro.nameParts === 3) {
    const suffix: Token[] = [];
    while (advanceInName()) suffix.push(mp.token);
    backUp();
    parts.push(suffix);
  }
  callMacro(macro, parts, undefined);
  advance();
}

export function reportObliterated(name: Token[], help: string): void {
  complain(`Variable ${describeTokens(name, 1000)} has been obliterated`, help);
}

/** Gives nothing if the name was that of a macro, whose text is now being read. */
function scanVariable(targetMark: Command): Value | undefined {
  const root = mp.token;
  let name = root.alone;
  for (
    let generic = root.meaning as Variable | undefined;
    ;
    generic = generic?.children?.get(genericSuffix(mp.token))
  ) {
    if (generic?.macro) {
      callVariableMacro(generic.macro, name);
      return undefined;
    }
    if (!advanceInName()) break;
    if (name.length === 1) name = [root, mp.token];
    else name.push(mp.token);
  }
  if (mp.command === targetMark) return { type: Type.Target, name, internal: undefined };
  const variable = findVariable(name);
  if (variable) return copy(variable.currentValue());
  reportObliterated(
    name,
    `While I was evaluating the suffix of this variable,
something was redefined, and it's no longer a variable!
In order to get back on my feet, I've inserted \`0' instead.`,
  );
  return 0;
}

/** `t[a,b]`, if that is what the bracket begins. */
function scanMediation(ratio: Value): Value {
  const start = nextExpression();
  if (!isAt(Command.Comma)) {
    unreadBracket(start);
    return ratio;
  }
  const end = nextExpression();
  if (!isAt(Command.RightBracket))
    reportMissing("]", `I've scanned an expression of the form \`a[b,c',\n${BRACKET_EXPECTED}`);
  const value = applyBinary(PLUS, start, applyBinary(TIMES, ratio, applyBinary(MINUS, end, copy(start))));
  advance();
  return value;
}

function thenAdvance(value: Value): Value {
  advance();
  return value;
}

function scanAtom(targetMark: Command): Value | undefined {
  const { meaning } = mp.token;
  switch (mp.command) {
    case Command.Tag:
      return scanVariable(targetMark);
    case Command.Number:
      return scanNumeric();
    case Command.Capsule:
    case Command.String:
      return thenAdvance(copy(meaning as Value));
    case Command.LeftDelimiter:
      return thenAdvance(scanDelimited());
    case Command.BeginGroup:
      return thenAdvance(scanGroup());
    case Command.Internal:
      return scanInternal(targetMark);
    case Command.Nullary:
      traceCommand(2);
      return thenAdvance((meaning as Action<Value>).run());
    case Command.Unary:
    case Command.TypeName:
    case Command.Cycle:
    case Command.PlusOrMinus:
      advance();
      return applyUnary(meaning as Unary, scanPrimary());
    case Command.OfOperator:
      return scanOfOperation();
    case Command.SuffixOperator:
      advance();
      return (meaning as Action<Value>).run();
    default:
      insertZero("A primary");
      return undefined;
  }
}

export function scanPrimary(targetMark: Command = NO_TARGET): Value {
  let value: Value | undefined;
  do {
    if (mp.hasOverflowed) checkOverflow();
    value = scanAtom(targetMark);
  } while (value === undefined);
  return resolve(mp.command === Command.LeftBracket && isNumeric(value) ? scanMediation(value) : value);
}

export function scanSuffix(): Token[] {
  const suffix: Token[] = [];
  for (; ; advance()) {
    if (isAt(Command.LeftBracket)) {
      suffix.push(numberToken(checkSubscript(nextExpression())));
      if (!isAt(Command.RightBracket))
        reportMissing("]", `I've seen a \`[' and a subscript value, in a suffix,\n${BRACKET_EXPECTED}`);
    } else if (isAtSuffix()) suffix.push(mp.token);
    else return suffix;
  }
}
