import { describeCommand } from "../display.js";
import { backError, complain } from "../errors.js";
import { printOnNewLine } from "../printing.js";
import { mp } from "../state.js";
import { advance, traceCommand } from "../syntax/expansion.js";
import { scanExpression } from "../syntax/expressions.js";
import { isAt, skipTo } from "../syntax/input.js";
import { type Action, Command } from "../syntax/tokens.js";
import { release, VACUOUS, type Value } from "../values.js";
import { continueChain } from "./equations.js";

const WILL_IGNORE = `everything up to the next \`;'. Please insert a semicolon
now in front of anything that you don't want me to delete.
(See Chapter 27 of The METAFONTbook for an example.)`;

/** An equation, an assignment, a title, or the value of a group. */
function runExpression(): Value {
  const value = scanExpression(Command.Assignment);
  if (mp.command >= Command.EndGroup) return value;
  if (isAt(Command.Equals) || isAt(Command.Assignment)) release(continueChain(value));
  else if (typeof value === "string") {
    if (mp.internals.tracingtitles.value > 0) printOnNewLine(value);
  } else if (value !== VACUOUS) {
    complain(
      "Isolated expression",
      `I couldn't find an \`=' or \`:=' after the
expression that is shown above this error message,
so I guess I'll just ignore it and carry on.`,
      value,
    );
    release(value);
  }
  return VACUOUS;
}

/** Runs the statement after the current token, and stops at the token that ends it. */
export function runStatement(): Value {
  let value: Value = VACUOUS;
  advance();
  if (mp.command <= Command.TypeName) {
    traceCommand(0);
    (mp.token.meaning as Action).run();
  } else if (mp.command <= Command.PlusOrMinus) value = runExpression();
  else if (mp.command < Command.Semicolon)
    complain(
      `A statement can't begin with \`${describeCommand(mp.token)}'`,
      `I was looking for the beginning of a new statement.\nIf you just proceed without changing anything, I'll ignore\n${WILL_IGNORE}`,
    );
  if (mp.command < Command.Semicolon) {
    backError(
      "Extra tokens will be flushed",
      `I've just read as much of that statement as I could fathom,
so a semicolon should have been next. It's very puzzling...
but I'll try to get myself back together, by ignoring
${WILL_IGNORE}`,
    );
    skipTo(Command.Semicolon);
  }
  mp.errorCount = 0;
  return value;
}
