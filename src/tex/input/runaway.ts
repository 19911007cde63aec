// @kernel
/** What is being scanned, and the errors when a file ends or an outer macro appears in the middle of it (§336). */
import { reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { endLine, printOnNewLine, printText } from "../../core/print.js";
import { Cmd } from "../commands.js";
import { conditionals, innermostTest } from "../expansion/condition-stack.js";
import { limits } from "../limits.js";
import { describeCommand } from "../meaning.js";
import { Frozen, symbols } from "../tokens/control-sequences.js";
import { builder, memory } from "../tokens/memory.js";
import { describeCsWithBackslash, showTokens } from "../tokens/text.js";
import { CLOSE_BRACE_TOKEN, csToken } from "../tokens/token.js";
import { innermostSource, SourceKind } from "./sources.js";
import { input, insertToken, ListOrigin, prependToken, pushToken, topOrigin } from "./stack.js";
import { dialogue } from "./stop.js";

export const enum Scanning {
  Nothing,
  Skipping,
  Definition,
  Argument,
  Preamble,
  Text,
}

export const scanner = {
  /** Set by `getTokenToCopy`. */
  isCopying: false,
  status: Scanning.Nothing as Scanning,
  /** The control sequence on whose behalf the scanning is done. */
  owner: 0,
  /** Where the definition, text or template that is being collected starts in the builder. */
  textStart: 0,
  argumentStart: 0,
  argumentEnd: 0,
  /** The token that must not occur in the argument: `\par`, or none. */
  forbiddenToken: 0,
  /** The argument was cut off by an error that has been reported, so the inserted `\par` ends it silently. */
  isArgumentAbandoned: false,
};

const WORDING: Readonly<Record<number, readonly [runaway: string, scanned: string]>> = {
  [Scanning.Definition]: ["definition", "definition"],
  [Scanning.Argument]: ["argument", "use"],
  [Scanning.Preamble]: ["preamble", "preamble"],
  [Scanning.Text]: ["text", "text"],
};

/** Shows the beginning of the text that has not ended. */
export function showRunaway(): void {
  if (scanner.status <= Scanning.Skipping) return;
  printOnNewLine(`Runaway ${WORDING[scanner.status][0]}`);
  printText("?");
  endLine();
  const isArgument = scanner.status === Scanning.Argument;
  const start = isArgument ? scanner.argumentStart : scanner.textStart;
  printText(showTokens(memory, limits.error_line - 10, start, isArgument ? scanner.argumentEnd : builder.top));
}

/** Recovers if the outer macro `cs`, or the end of a file if that is 0, interrupts a scan. Returns whether it did. */
export function checkInterruption(cs: number): boolean {
  if (scanner.status === Scanning.Nothing || values[Int.SuppressOuterError] !== 0) return false;
  dialogue.allowsDeletions = false;
  const isFromRead = topOrigin() === ListOrigin.Lines && innermostSource().kind === SourceKind.Read;
  if (cs !== 0 && !isFromRead) pushToken(csToken(cs), ListOrigin.BackedUp);
  if (scanner.status === Scanning.Skipping) reportIncompleteConditional(cs !== 0);
  else reportRunaway(cs !== 0);
  dialogue.allowsDeletions = true;
  return true;
}

function reportRunaway(isOuterMacro: boolean): void {
  const { status } = scanner;
  showRunaway();
  pushToken(status === Scanning.Argument ? symbols.parToken : CLOSE_BRACE_TOKEN, ListOrigin.Inserted);
  if (status === Scanning.Argument) {
    scanner.isArgumentAbandoned = true;
    scanner.forbiddenToken = symbols.parToken;
  }
  if (status === Scanning.Preamble) {
    prependToken(csToken(Frozen.Cr));
    input.alignState = -1000000;
  }
  const cause = isOuterMacro ? "Forbidden control sequence found" : "File ended";
  reportError(
    `${cause} while scanning ${WORDING[status][1]} of ${describeCsWithBackslash(scanner.owner)}`,
    "I suspect you have forgotten a `}', causing me",
    "to read past where you wanted me to stop.",
    "I'll try to recover; but if the error is serious,",
    "you'd better type `E' or `X' now and fix your file.",
  );
}

function reportIncompleteConditional(isOuterMacro: boolean): void {
  insertToken(csToken(Frozen.Fi));
  reportError(
    `Incomplete ${describeCommand(Cmd.IfTest, innermostTest())}; all text was ignored after line ${conditionals.skippedFromLine}`,
    isOuterMacro
      ? "A forbidden control sequence occurred in skipped text."
      : "The file ended while I was skipping conditional text.",
    "This kind of error happens when you say `\\if...' and forget",
    "the matching `\\fi'. I've inserted a `\\fi'; this might work.",
  );
}
