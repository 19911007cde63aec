/** `def`, `vardef` and the definitions of operators. */
import type { ByteString } from "../../core/bytes.js";
import { describeVariable } from "../display.js";
import { backError, insertError, reportError, reportMissing } from "../errors.js";
import { mp } from "../state.js";
import { Type } from "../values.js";
import { ANY_SUBSCRIPT, clearSymbol, findVariable, forEachMatch, rootOf, Variable } from "../variables.js";
import { advance } from "./expansion.js";
import { backUp, frozen, isAt, keepToken, popSpentFrames, readToken, setToken, stopRunaway } from "./input.js";
import { symbol } from "./lexer.js";
import type { Macro, ParameterKind } from "./macros.js";
import { checkDelimiter } from "./primaries.js";
import { Command, Token } from "./tokens.js";

export const PRETENDING_EQUALS = "But don't worry; I'll pretend that an equals sign";

/** The parts of a `vardef` macro's name, which are its first parameters. */
const NAME_PARTS = ["#@", "@", "@#"];

export function readSymbol(): Token {
  for (;;) {
    readToken();
    const { token } = mp;
    if (token.name !== "" && mp.frozen.get(token.name) !== token) return token;
    popSpentFrames();
    insertError(
      symbol(" INACCESSIBLE"),
      "Missing symbolic token inserted",
      `Sorry: You can't redefine ${token.name === "" ? "a number, string, or expr" : "my error-recovery tokens"}.
I've inserted an inaccessible symbol so that your
definition will be completed without mixing me up too badly.`,
    );
  }
}

export function readClearedSymbol(): Token {
  const token = readSymbol();
  clearSymbol(token);
  return token;
}

function parameterToken(kind: ParameterKind, position: number): Token {
  if (kind === "suffix" || kind === "text")
    return new Token(`(${kind.toUpperCase()}${position})`, Command.ListParameter, position);
  return new Token(`(EXPR${position})`, Command.ValueParameter, position);
}

/** Gathers tokens up to the `enddef` or `endfor` that balances, with placeholders for the parameters. */
export function scanBody(body: Token[], bracket: Command, parameters: Map<Token, Token>, nameParts: number): void {
  for (let depth = 1; ; ) {
    readToken();
    let replacement = parameters.get(mp.token);
    if (replacement) {
      // A parameter hides whatever its symbol means.
    } else if (mp.command === bracket) {
      depth += mp.token.keyword.startsWith("end") ? -1 : 1;
      if (depth === 0) break;
    } else if (mp.command === Command.MacroSpecial) {
      const part = NAME_PARTS.indexOf(mp.token.keyword);
      if (part < 0) readToken();
      else if (part < nameParts) replacement = parameterToken("suffix", part);
    }
    body.push(replacement ?? keepToken());
  }
  mp.runaway = undefined;
}

class Heading {
  readonly macro: Macro;
  readonly parameters = new Map<Token, Token>();
  private count: number;

  constructor(nameParts: number) {
    this.macro = { nameParts, delimited: [], undelimited: undefined, body: [] };
    this.count = nameParts;
  }

  guard(name: () => ByteString): void {
    const suspicion = "I suspect you have forgotten an `enddef',";
    mp.runaway = (isEndOfFile) =>
      stopRunaway(isEndOfFile, `the definition of ${name()}`, suspicion, frozen("enddef"), [
        "definition",
        this.macro.body,
      ]);
  }

  readParameter(kind: ParameterKind): void {
    this.parameters.set(readSymbol(), parameterToken(kind, this.count++));
  }

  private scanDelimitedGroup(): void {
    const left = mp.token;
    readToken();
    let kind = (isAt(Command.ParameterKind) ? mp.token.keyword : "") as ParameterKind;
    if (kind !== "expr" && kind !== "suffix" && kind !== "text") {
      backError(
        "Missing parameter type; `expr' will be assumed",
        "You should've had `expr' or `suffix' or `text' here.",
      );
      kind = "expr";
    }
    do {
      this.macro.delimited.push(kind);
      this.readParameter(kind);
      readToken();
    } while (isAt(Command.Comma));
    checkDelimiter(left, left.meaning as Token);
  }

  scanParameters(): void {
    const { macro } = this;
    for (; isAt(Command.LeftDelimiter); readToken()) this.scanDelimitedGroup();
    if (!isAt(Command.ParameterKind)) return;
    macro.undelimited = mp.token.keyword as ParameterKind;
    this.readParameter(macro.undelimited);
    readToken();
    if (macro.undelimited !== "expr" || !isAt(Command.Of)) return;
    macro.undelimited = "of";
    this.readParameter("expr");
    readToken();
  }

  scanText(): void {
    if (!isAt(Command.Equals) && !isAt(Command.Assignment))
      reportMissing(
        "=",
        `The next thing in this \`def' should have been \`=',
because I've already looked at the definition heading.
${PRETENDING_EQUALS}
was present. Everything from here to \`enddef'
will be the replacement text of this macro.`,
      );
    scanBody(this.macro.body, Command.Definition, this.parameters, this.macro.nameParts);
  }
}

export function defineMacro(): void {
  const name = readClearedSymbol();
  const heading = new Heading(0);
  readToken();
  heading.guard(() => name.name);
  name.define(Command.Macro, heading.macro);
  heading.scanParameters();
  heading.scanText();
  advance();
}

export function defineOperator(command: Command): void {
  const heading = new Heading(0);
  heading.readParameter("expr");
  const name = readClearedSymbol();
  heading.readParameter("expr");
  readToken();
  heading.guard(() => name.name);
  heading.scanText();
  name.define(command, heading.macro);
  advance();
}

/** A name whose subscripts are all `[]`. */
export function scanDeclaredName(): Token[] {
  const root = readSymbol();
  if (root.command !== Command.Tag) clearSymbol(root);
  const name = [root];
  for (advance(); ; advance()) {
    const { token } = mp;
    if (isAt(Command.Tag) || isAt(Command.Internal)) name.push(token);
    else if (!isAt(Command.LeftBracket)) break;
    else {
      advance();
      if (!isAt(Command.RightBracket)) {
        backUp();
        setToken(token);
        break;
      }
      name.push(ANY_SUBSCRIPT);
    }
  }
  if (root.command !== Command.Tag) clearSymbol(root);
  return name;
}

export function defineVariableMacro(): void {
  const name = scanDeclaredName();
  forEachMatch(rootOf(name[0]), name.slice(1), (match) => match.clear());
  const found = findVariable(name);
  if (!found)
    reportError(
      "This variable already starts with a macro",
      "After `vardef a' you can't say `vardef a.b'.\nSo I'll have to discard this definition.",
    );
  const variable = found ?? new Variable(undefined, symbol("a bad variable"));
  const hasSuffix = isAt(Command.MacroSpecial) && mp.token.keyword === "@#";
  const heading = new Heading(hasSuffix ? 3 : 2);
  heading.guard(() => describeVariable(variable));
  if (hasSuffix) readToken();
  variable.type = Type.Undefined;
  variable.macro = heading.macro;
  heading.scanParameters();
  heading.scanText();
  heading.macro.body = [symbol("begingroup"), ...heading.macro.body, symbol("endgroup")];
  advance();
}
