/** Secondaries, tertiaries and expressions. Each starts at the current token and stops at the first that is not its. */
import { describeCommand } from "../display.js";
import { insertError } from "../errors.js";
import { Path } from "../geometry/path.js";
import { applyBinary, type Binary } from "../operators/binary.js";
import { mp } from "../state.js";
import { isPair, resolve, type Value } from "../values.js";
import { advance } from "./expansion.js";
import { backUp, capsule } from "./input.js";
import { callMacro, type Macro } from "./macros.js";
import { scanPath } from "./paths.js";
import { scanPrimary } from "./primaries.js";
import { Command, numberToken } from "./tokens.js";

/** A variable that is followed by the command `targetMark` stands for itself, not for its value. This marks none. */
export const NO_TARGET = Command.ValueParameter;

export function insertZero(level: string): void {
  const message = `${level} expression can't begin with \`${describeCommand(mp.token)}'`;
  backUp();
  insertError(
    numberToken(0),
    message,
    `I'm afraid I need some sort of value in order to continue,
so I've tentatively inserted \`0'. You may want to
delete this zero and insert something else;
see Chapter 27 of The METAFONTbook for an example.`,
  );
  advance();
}

function checkStart(level: string): void {
  if (mp.command < Command.TypeName || mp.command > Command.PlusOrMinus) insertZero(level);
}

/** Applies the current operator. The text of a macro takes the place of the operation, and is parsed from the start. */
function operate(left: Value, scanOperand: () => Value, macroCommand: Command, level: string): Value {
  const { token, command } = mp;
  const { meaning } = token;
  advance();
  const right = scanOperand();
  if (command !== macroCommand) return applyBinary(meaning as Binary, left, right);
  backUp();
  callMacro(meaning as Macro, [capsule(left), capsule(right)], token);
  advance();
  checkStart(level);
  return scanOperand();
}

export function scanSecondary(targetMark: Command = NO_TARGET): Value {
  checkStart("A secondary");
  let value = scanPrimary(targetMark);
  while (mp.command >= Command.And && mp.command <= Command.SecondaryOperator)
    value = operate(value, scanPrimary, Command.SecondaryMacro, "A secondary");
  return value;
}

export function scanTertiary(targetMark: Command = NO_TARGET): Value {
  checkStart("A tertiary");
  let value = scanSecondary(targetMark);
  while (mp.command >= Command.PlusOrMinus && mp.command <= Command.TertiaryOperator)
    value = operate(value, scanSecondary, Command.TertiaryMacro, "A tertiary");
  return value;
}

/** With the mark of an assignment, `=` ends the expression instead of comparing. */
export function scanExpression(targetMark: Command = NO_TARGET): Value {
  checkStart("An");
  let value = scanTertiary(targetMark);
  const last = targetMark === Command.Assignment ? Command.ExpressionOperator : Command.Equals;
  while (mp.command >= Command.LeftBrace && mp.command <= last) {
    if (mp.command <= Command.Ampersand && (value instanceof Path || isPair(value))) value = scanPath(value);
    else if (mp.command < Command.Ampersand) break;
    else value = operate(value, scanTertiary, Command.ExpressionMacro, "An");
  }
  return resolve(value);
}

/** The expression after the current token. */
export function nextExpression(): Value {
  advance();
  return scanExpression();
}
