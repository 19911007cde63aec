/** Calls of macros. */
import { describeArgument, describeMacro, macroName } from "../display.js";
import { backError, reportError, reportMissing } from "../errors.js";
import { diagnose, newLine, print, printOnNewLine, trace } from "../printing.js";
import { mp } from "../state.js";
import { advance } from "./expansion.js";
import { nextExpression, scanExpression, scanSecondary, scanTertiary } from "./expressions.js";
import {
  type Argument,
  backUp,
  capsule,
  frozen,
  isAt,
  keepToken,
  NO_TOKENS,
  popSpentFrames,
  pushTokens,
  readToken,
  Source,
  stopRunaway,
} from "./input.js";
import { scanPrimary, scanSuffix } from "./primaries.js";
import { Command, Token } from "./tokens.js";

export type ParameterKind = "expr" | "suffix" | "text" | "primary" | "secondary" | "tertiary" | "of";

export interface Macro {
  /** How many parameters hold parts of the name: 0, or 2 for a `vardef`, or 3 with `@#`. */
  readonly nameParts: number;
  readonly delimited: ParameterKind[];
  undelimited: ParameterKind | undefined;
  body: Token[];
}

const MAY_DELETE = "You might want to delete some tokens before continuing.";
const END_OF_PARAMETERS = `I've gotten to the end of the macro parameter list.\n${MAY_DELETE}`;

const closes = (left: Token): boolean => mp.command === Command.RightDelimiter && mp.token.meaning === left;

/** A text ends at the delimiter that matches `left`, or without one at the end of the statement. */
function scanText(left: Token | undefined): Token[] {
  const text: Token[] = [];
  mp.runaway = (isEndOfFile) => {
    const ending = left ? new Token(")", Command.RightDelimiter, left) : frozen("endgroup");
    stopRunaway(isEndOfFile, "a text argument", "It seems that a right delimiter was left out,", ending, [
      "text",
      text,
    ]);
  };
  for (let depth = 1; ; text.push(keepToken())) {
    readToken();
    const { command } = mp;
    if (left) {
      if (closes(left) && --depth === 0) break;
      if (command === Command.LeftDelimiter && mp.token.meaning === left.meaning) depth++;
    } else if (command > Command.Comma) {
      if (depth === 1) break;
      if (command === Command.EndGroup) depth--;
    } else if (command === Command.BeginGroup) depth++;
  }
  mp.runaway = undefined;
  return text;
}

function describeBinding(argument: Argument, position: number, isText: boolean): string {
  const kind = Array.isArray(argument) ? (isText ? "TEXT" : "SUFFIX") : "EXPR";
  return `(${kind}${position})<-${describeArgument(argument, 1, 1000)}`;
}

function bind(values: Argument[], argument: Argument, kind: ParameterKind): void {
  if (mp.internals.tracingmacros.value > 0) trace(describeBinding(argument, values.length, kind === "text"));
  values.push(argument);
}

function scanDelimitedArgument(kind: ParameterKind, left: Token): Argument {
  if (kind === "expr") return capsule(nextExpression());
  if (kind === "text") return scanText(left);
  advance();
  return scanSuffix();
}

function scanDelimitedArguments(kinds: ParameterKind[], values: Argument[], name: Token | undefined): void {
  // The left delimiter, for as long as a comma keeps it open.
  let left: Token | undefined;
  for (let i = 0; i < kinds.length; i++) {
    const kind = kinds[i];
    if (!left) {
      advance();
      if (!isAt(Command.LeftDelimiter)) {
        backError(
          `Missing argument to ${macroName(name, values)}`,
          `That macro has more parameters than you thought.
I'll continue by pretending that each missing argument
is either zero or null.`,
        );
        bind(values, kind === "expr" ? capsule(0) : NO_TOKENS, kind);
        continue;
      }
      left = mp.token;
    }
    const argument = scanDelimitedArgument(kind, left);
    if (closes(left)) left = undefined;
    else if (isAt(Command.Comma)) {
      // The next argument follows.
    } else if (i + 1 < kinds.length)
      reportMissing(
        ",",
        `I've finished reading a macro argument and am about to\nread another; the arguments weren't delimited correctly.\n${MAY_DELETE}`,
      );
    else {
      reportMissing((left.meaning as Token).name, END_OF_PARAMETERS);
      left = undefined;
    }
    bind(values, argument, kind);
  }
  if (left)
    reportError(
      `Too many arguments to ${macroName(name, values)}; Missing \`${(left.meaning as Token).name}' has been inserted`,
      `I'm going to assume that the comma I just read was a\nright delimiter, and then I'll begin expanding the macro.\n${MAY_DELETE}`,
    );
}

function scanUndelimitedSuffix(): Token[] {
  if (!isAt(Command.LeftDelimiter)) return scanSuffix();
  const left = mp.token;
  advance();
  const suffix = scanSuffix();
  if (!closes(left)) reportMissing((left.meaning as Token).name, END_OF_PARAMETERS);
  advance();
  return suffix;
}

export function reportMissingOf(name: string): void {
  backError(`Missing \`of' has been inserted for ${name}`, "I've got the first argument; will look now for the other.");
}

function scanUndelimitedArgument(kind: ParameterKind, values: Argument[], name: Token | undefined): Argument {
  if (kind === "text") return scanText(undefined);
  advance();
  if (kind === "suffix") return scanUndelimitedSuffix();
  if (isAt(Command.Equals) || isAt(Command.Assignment)) advance();
  if (kind === "expr") return capsule(scanExpression());
  if (kind === "secondary") return capsule(scanSecondary());
  if (kind === "tertiary") return capsule(scanTertiary());
  if (kind === "of") {
    bind(values, capsule(scanExpression()), kind);
    if (!isAt(Command.Of)) reportMissingOf(macroName(name, values));
    advance();
  }
  return capsule(scanPrimary());
}

function traceCall(macro: Macro, values: Argument[], name: Token | undefined): void {
  diagnose(() => {
    newLine();
    print(`${macroName(name, values)}${values.length === 3 ? "@#" : ""}${describeMacro(macro)}`);
    for (const [position, argument] of values.entries()) printOnNewLine(describeBinding(argument, position, false));
  });
}

/** `values` holds the arguments that are already known: the parts of a name, or the operands. */
export function callMacro(macro: Macro, values: Argument[], name: Token | undefined): void {
  if (mp.internals.tracingmacros.value > 0) traceCall(macro, values, name);
  if (macro.delimited.length > 0) scanDelimitedArguments(macro.delimited, values, name);
  if (macro.undelimited) {
    const argument = scanUndelimitedArgument(macro.undelimited, values, name);
    backUp();
    bind(values, argument, macro.undelimited);
  }
  popSpentFrames();
  const frame = pushTokens(macro.body, Source.Macro);
  frame.parameters = values;
  frame.name = name;
  if (values.length > mp.mostParameters) mp.mostParameters = values.length;
}
