/** The statements that give symbols and variables their meanings and types. */
import { backError, complain, reportMissing } from "../errors.js";
import type { Internal } from "../state.js";
import { mp } from "../state.js";
import { PRETENDING_EQUALS, readClearedSymbol, readSymbol, scanDeclaredName } from "../syntax/definitions.js";
import { advance } from "../syntax/expansion.js";
import { backUp, isAt, skipTo } from "../syntax/input.js";
import { Command, type Token } from "../syntax/tokens.js";
import { release, type Type } from "../values.js";
import { clearSymbol, findVariable, forEachMatch, rootOf, saveInternal } from "../variables.js";
import { runStatement } from "./statement.js";

function skipIllegalSuffix(): void {
  complain(
    "Illegal suffix of declared variable will be flushed",
    `Variables in declarations must consist entirely of
names and collective subscripts, e.g., \`x[]a'.
${isAt(Command.Number) ? "Explicit subscripts like `x15a' aren't permitted." : "Are you trying to use a reserved word in a variable name?"}
I'm going to discard the junk I found here,
up to the next comma or the end of the declaration.`,
  );
  skipTo(Command.Comma);
}

export function declareVariables(type: Type): void {
  do {
    const name = scanDeclaredName();
    forEachMatch(rootOf(name[0]), name.slice(1), (match) => match.reset());
    const variable = findVariable(name);
    if (variable) variable.type = type;
    else
      complain(
        "Declared variable conflicts with previous vardef",
        "You can't use, e.g., `numeric foo[]' after `vardef foo'.\nProceed, and I'll ignore the illegal redeclaration.",
      );
    if (mp.command < Command.Comma) skipIllegalSuffix();
  } while (isAt(Command.Comma));
}

/** For a list of symbols with commas between them. */
export function forEachSymbol(action: (symbol: Token) => void): void {
  do {
    action(readSymbol());
    advance();
  } while (isAt(Command.Comma));
}

export function declareInternals(): void {
  advance();
  const type = isAt(Command.TypeName) ? mp.token.keyword : "";
  if (type !== "string" && type !== "numeric") backUp();
  forEachSymbol((symbol) => {
    clearSymbol(symbol);
    symbol.define(Command.Internal, { name: symbol.name, value: type === "string" ? "" : 0 });
  });
}

export function declareDelimiters(): void {
  const left = readClearedSymbol();
  const right = readClearedSymbol();
  left.define(Command.LeftDelimiter, right);
  right.define(Command.RightDelimiter, left);
  advance();
}

export function runLet(): void {
  const symbol = readSymbol();
  advance();
  if (!isAt(Command.Equals) && !isAt(Command.Assignment))
    reportMissing(
      "=",
      `You should have said \`let symbol = something'.\n${PRETENDING_EQUALS}\nwas present. The next token I read will be \`something'.`,
    );
  const { command, meaning } = readSymbol();
  clearSymbol(symbol);
  if (command !== Command.Tag) symbol.define(command, meaning);
  advance();
}

export function runInterim(): void {
  advance();
  if (isAt(Command.Internal)) {
    saveInternal(mp.token.meaning as Internal);
    backUp();
  } else
    backError(
      `The token \`${mp.token.name || "(%CAPSULE)"}' isn't an internal quantity`,
      "Something like `tracingonline' should follow `interim'.",
    );
  release(runStatement());
}
