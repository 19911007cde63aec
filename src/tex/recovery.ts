/** Errors about a command in the wrong mode or group, and the repairs that TeX tries (§1047, §1064). */
import { beginError, finishError, reportError } from "../core/errors.js";
import { escapeText, print, printText } from "../core/print.js";
import { current } from "./current.js";
import { Group, groups } from "./groups.js";
import { backInput, insertToken, ListOrigin, pushTokens } from "./input/stack.js";
import { describeCommand } from "./meaning.js";
import { describeMode, nest } from "./nest.js";
import { Frozen, symbols } from "./tokens/control-sequences.js";
import { CLOSE_BRACE_TOKEN, csToken, DOLLAR_TOKEN, otherToken } from "./tokens/token.js";

/** Begins "You can't use `…' in … mode". */
export function beginYouCant(): void {
  beginError("You can't use `");
  printText(describeCommand(current.cmd, current.chr));
  print(`' in ${describeMode(nest.list.mode)}`);
}

export function reportIllegalCase(): void {
  beginYouCant();
  finishError(
    "Sorry, but I'm not programmed to handle this case;",
    "I'll just pretend that you didn't ask for it.",
    "If you're in the wrong mode, you might be able to",
    "return to the right one by typing `I}' or `I$' or `I\\par'.",
  );
}

/** Whether the mode is an outer one. If not, the current command is reported. */
export function isPrivileged(): boolean {
  if (nest.list.mode <= 0) reportIllegalCase();
  return nest.list.mode > 0;
}

export function insertDollarSign(): void {
  backInput();
  insertToken(DOLLAR_TOKEN);
  reportError(
    "Missing $ inserted",
    "I've inserted a begin-math/end-math symbol since I think",
    "you left one out. Proceed, with fingers crossed.",
  );
}

/** Backs up the current token behind a `\par`. */
export function insertPar(): void {
  backInput();
  insertToken(symbols.parToken);
}

/** What ends the innermost group, as text and as tokens. */
export function groupCloser(): [text: string, tokens: number[]] {
  if (groups.kind === Group.SemiSimple) return [`${escapeText()}endgroup`, [csToken(Frozen.EndGroup)]];
  if (groups.kind === Group.MathLeft) return [`${escapeText()}right.`, [csToken(Frozen.Right), otherToken(".")]];
  return groups.kind === Group.MathShift ? ["$", [DOLLAR_TOKEN]] : ["}", [CLOSE_BRACE_TOKEN]];
}

/** The current command needs another group than the innermost: ends that one first (`off_save`). */
export function closeWrongGroup(): void {
  if (groups.kind === Group.Bottom) {
    reportError(
      `Extra ${describeCommand(current.cmd, current.chr)}`,
      "Things are pretty mixed up, but I think the worst is over.",
    );
    return;
  }
  const [text, tokens] = groupCloser();
  backInput();
  pushTokens(tokens, ListOrigin.Inserted);
  reportError(
    `Missing ${text} inserted`,
    "I've inserted something that you may have forgotten.",
    "(See the <inserted text> above.)",
    "With luck, this will get me unwedged. But if you",
    "really didn't forget anything, try typing `2' now; then",
    "my insertion and my current dilemma will both disappear.",
  );
}
