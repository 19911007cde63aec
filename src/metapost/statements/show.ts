/** `show` and its kin. */
import {
  describeCell,
  describeCommand,
  describeForm,
  describeMacro,
  describeTokens,
  describeValue,
  describeVariable,
  OPERATOR_DEFINERS,
} from "../display.js";
import { complain, reportError } from "../errors.js";
import { Path } from "../geometry/path.js";
import { Pen } from "../geometry/pen.js";
import { forEachDependent, isWorthShowing } from "../linear.js";
import { Picture } from "../picture.js";
import { printPathDiagnostic, printPenDiagnostic, printPictureDiagnostic } from "../picture-display.js";
import { isTracingOffline, newLine, print, printOnNewLine, printWithout } from "../printing.js";
import { Interaction, mp } from "../state.js";
import { advance } from "../syntax/expansion.js";
import { nextExpression } from "../syntax/expressions.js";
import { isAt, readToken } from "../syntax/input.js";
import type { Macro } from "../syntax/macros.js";
import { Command, type Token } from "../syntax/tokens.js";
import { release, resolve, TYPE_NAMES, Type, typeName, Unknown, type Value } from "../values.js";
import { Variable } from "../variables.js";

function showValue(value: Value): void {
  printOnNewLine(">> ");
  if (!(value instanceof Path || value instanceof Pen || value instanceof Picture))
    return print(describeValue(value, 2));
  if (isTracingOffline()) printWithout(mp.log, () => print(`${typeName(value)} (see the transcript file)`));
  if (value instanceof Path) printPathDiagnostic(value);
  else if (value instanceof Pen) printPenDiagnostic(value);
  else printPictureDiagnostic(value);
}

function showValues(): void {
  do {
    const value = nextExpression();
    showValue(value);
    release(value);
  } while (isAt(Command.Comma));
}

function showToken(token: Token): void {
  if (token.name === "") return printOnNewLine(`> ${describeTokens([token])}`);
  printOnNewLine(`> ${token.name}=${token.isOuter ? "(outer) " : ""}${describeCommand(token)}`);
  if (token.command !== Command.Macro && !OPERATOR_DEFINERS.has(token.command)) return;
  const macro = token.meaning as Macro;
  newLine();
  print(token.command === Command.Macro ? describeMacro(macro) : describeTokens(macro.body, 1000));
}

function describeContents({ type, value }: Variable): string {
  if (value !== undefined)
    return resolve(value) instanceof Unknown ? typeName(resolve(value)) : describeValue(value, 0);
  return type === Type.Known ? "numeric" : `${type < Type.Transform ? "unknown " : ""}${TYPE_NAMES[type]}`;
}

function showVariable(variable: Variable): void {
  const { macro } = variable;
  if (macro) {
    printOnNewLine(`${describeVariable(variable)}${macro.nameParts === 3 ? "@#" : ""}=macro:`);
    print(describeMacro(macro, Math.max(5, mp.options.printLine - mp.log.column - 15)));
  } else if (variable.type !== Type.Undefined)
    printOnNewLine(`${describeVariable(variable)}=${describeContents(variable)}`);
  const isCollective = (child: Variable): number => Number((child.suffix as Token).name === "[]");
  variable
    .attributes()
    .sort((first, second) => isCollective(second) - isCollective(first))
    .forEach(showVariable);
  variable.elements().forEach(showVariable);
}

function showEach(show: (token: Token) => void): void {
  do {
    readToken();
    show(mp.token);
    advance();
  } while (isAt(Command.Comma));
}

function showDependencies(): void {
  forEachDependent((cell) => {
    if (isWorthShowing(cell))
      printOnNewLine(`${describeCell(cell)}${cell.type === Type.Dependent ? "=" : " = "}${describeForm(cell)}`);
  });
  advance();
}

function showStatistics(): void {
  printOnNewLine(`Symbolic tokens ${mp.symbols.size}`);
  newLine();
  advance();
}

function stopIfAsked(): void {
  if (mp.internals.showstopping.value <= 0) return;
  const isStopping = mp.interaction === Interaction.ErrorStop;
  if (!isStopping) mp.errorCount--;
  const report = isAt(Command.Semicolon) ? reportError : complain;
  report("OK", isStopping ? "This isn't an error message; I'm just showing something." : "");
}

function showing(action: () => void): () => void {
  return () => {
    action();
    stopIfAsked();
  };
}

export const SHOW_STATEMENTS = {
  show: showing(showValues),
  showtoken: showing(() => showEach(showToken)),
  showvariable: showing(() =>
    showEach((token) => (token.meaning instanceof Variable ? showVariable(token.meaning) : showToken(token))),
  ),
  showdependencies: showing(showDependencies),
  showstats: showing(showStatistics),
};
