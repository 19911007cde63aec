import { WholeFloat } from "../values.js";
import type { Lexer } from "./lexer.js";
import type { FunctionScope } from "./scopes.js";
import type { Constant, Expression, Field, FunctionSyntax, TableSyntax } from "./syntax.js";

const DEEPEST_NESTING = 200;
const MOST_REGISTERS = 255;
const UNARY_PRIORITY = 12;
const PRIORITIES = new Map(
  ["or", "and", "< > <= >= ~= ==", "|", "~", "&", "<< >>", "", "..", "+ -", "* / // %", "", "", "^"].flatMap(
    (operators, i) => operators.split(" ").map((operator): [string, number] => [operator, i + 1]),
  ),
);

export function constant(value: Constant): Expression {
  return { kind: "constant", value };
}

/** How many fields an expression adds to a table of plain data, or -1 if it is not such data. */
function dataSize(expression: Expression): number {
  if (expression.kind === "table") return expression.dataSize;
  if (expression.kind !== "constant") return -1;
  const { value } = expression;
  if (value instanceof WholeFloat) return Object.is(value.value, -0) ? -1 : 0;
  return typeof value === "string" || typeof value === "boolean" || Number.isFinite(value) ? 0 : -1;
}

function isDataKey(key: Expression): boolean {
  return key.kind === "constant" && typeof key.value !== "object" && dataSize(key) === 0;
}

export abstract class ExpressionParser {
  protected scope!: FunctionScope;
  private depth = 1;

  constructor(protected readonly lexer: Lexer) {}

  protected abstract functionBody(line: number, isMethod: boolean): FunctionSyntax;

  protected accept(token: string): boolean {
    if (this.lexer.token !== token) return false;
    this.lexer.advance();
    return true;
  }

  protected expect(token: string): void {
    if (!this.accept(token)) throw this.lexer.problem(`${token[0] === "<" ? token : `'${token}'`} expected`);
  }

  protected expectClosing(token: string, opener: string, line: number): void {
    if (this.lexer.token === token || line === this.lexer.line) this.expect(token);
    else throw this.lexer.problem(`'${token}' expected (to close '${opener}' at line ${line})`);
  }

  protected name(): string {
    const { text } = this.lexer;
    this.expect("<name>");
    return text;
  }

  protected checkNesting(extra: number): void {
    if (this.depth + extra > DEEPEST_NESTING) throw this.scope.limitProblem("C levels", DEEPEST_NESTING);
  }

  protected nest(levels: number): void {
    this.depth += levels;
    this.checkNesting(0);
  }

  protected expressionList(): Expression[] {
    const list = [this.expression()];
    while (this.accept(",")) list.push(this.expression());
    if (list.length >= MOST_REGISTERS) throw this.lexer.problem("function or expression needs too many registers");
    return list;
  }

  protected expression(limit = 0): Expression {
    const { lexer } = this;
    this.nest(1);
    let left = this.unary();
    for (;;) {
      const { token: operator, line } = lexer;
      const priority = PRIORITIES.get(operator) ?? 0;
      if (priority <= limit) break;
      lexer.advance();
      const right = this.expression(operator === ".." || operator === "^" ? priority - 1 : priority);
      left = { kind: "binary", operator, left, right, line };
    }
    this.depth--;
    return left;
  }

  private unary(): Expression {
    const { token: operator, line } = this.lexer;
    if (operator !== "not" && operator !== "-" && operator !== "#" && operator !== "~") return this.simple();
    this.lexer.advance();
    const operand = this.expression(UNARY_PRIORITY);
    if (operator === "-" && operand.kind === "constant") {
      if (typeof operand.value === "number") return constant(0 - operand.value);
      if (operand.value instanceof WholeFloat) return constant(new WholeFloat(-operand.value.value));
    }
    return { kind: "unary", operator, operand, line };
  }

  private simple(): Expression {
    const { lexer } = this;
    switch (lexer.token) {
      case "<number>":
        return this.literal(lexer.number);
      case "<string>":
        return this.literal(lexer.text);
      case "nil":
        return this.literal(undefined);
      case "true":
      case "false":
        return this.literal(lexer.token === "true");
      case "{":
        return this.table();
      case "...":
        if (!this.scope.syntax.isVararg) throw lexer.problem("cannot use '...' outside a vararg function");
        lexer.advance();
        return { kind: "vararg" };
      case "function":
        lexer.advance();
        return this.functionBody(lexer.line, false);
      default:
        return this.suffixed();
    }
  }

  private literal(value: Constant): Expression {
    this.lexer.advance();
    return constant(value);
  }

  protected variable(): Expression {
    const name = this.name();
    const variable = this.scope.find(name);
    if (variable !== undefined) return { kind: "variable", variable };
    // A dumped function lacks _ENV only if it names no global.
    const environment = this.scope.find("_ENV");
    if (environment === undefined) throw this.lexer.problem("corrupted precompiled chunk");
    // `module` replaces the environment of its caller.
    if (name === "module") environment.isAssigned = true;
    return this.indexed({ kind: "variable", variable: environment }, constant(name));
  }

  protected indexed(object: Expression, key: Expression): Expression {
    return { kind: "index", object, key, line: this.lexer.lastLine };
  }

  private primary(): Expression {
    const { token, line } = this.lexer;
    if (token === "<name>") return this.variable();
    if (!this.accept("(")) throw this.lexer.problem("unexpected symbol");
    const inner = this.expression();
    this.expectClosing(")", "(", line);
    return { kind: "parentheses", inner };
  }

  protected suffixed(): Expression {
    const { line } = this.lexer;
    let result = this.primary();
    for (;;) {
      const { token } = this.lexer;
      if (this.accept(".")) {
        result = this.indexed(result, constant(this.name()));
      } else if (token === "[") {
        result = this.indexed(result, this.bracketed());
      } else if (token === "(" || token === ":" || token === "<string>" || token === "{") {
        const method = this.accept(":") ? this.name() : undefined;
        result = { kind: "call", callee: result, method, args: this.callArguments(line), line };
      } else {
        return result;
      }
    }
  }

  private bracketed(): Expression {
    this.lexer.advance();
    const key = this.expression();
    this.expect("]");
    return key;
  }

  private callArguments(line: number): Expression[] {
    const { token } = this.lexer;
    if (token === "<string>" || token === "{") return [this.simple()];
    if (!this.accept("(")) throw this.lexer.problem("function arguments expected");
    const args = this.lexer.token === ")" ? [] : this.expressionList();
    this.expectClosing(")", "(", line);
    return args;
  }

  private table(): TableSyntax {
    const { lexer } = this;
    const { line } = lexer;
    const fields: Field[] = [];
    let size = 0;
    lexer.advance();
    while (lexer.token !== "}") {
      let key: Expression | undefined;
      if (lexer.token === "[") key = this.bracketed();
      else if (lexer.token === "<name>" && lexer.isBeforeAssignment()) key = constant(this.name());
      if (key !== undefined) this.expect("=");
      const value = this.expression();
      fields.push({ key, value });
      const isData = size >= 0 && dataSize(value) >= 0 && (key === undefined || isDataKey(key));
      size = isData ? size + 1 + dataSize(value) : -1;
      if (!this.accept(",") && !this.accept(";")) break;
    }
    this.expectClosing("}", "{", line);
    return { kind: "table", fields, line, dataSize: size };
  }
}
