import { constant, ExpressionParser } from "./expression-parser.js";
import { Lexer } from "./lexer.js";
import { FunctionScope, newVariable } from "./scopes.js";
import {
  type Branch,
  type Expression,
  type FunctionSyntax,
  type Goto,
  hasManyValues,
  type Label,
  type Source,
  type Statement,
  stringConstant,
  type Target,
  type Variable,
} from "./syntax.js";

/** All the functions of a source, by id, the outermost first. Throws a `SyntaxProblem`. */
export function parse(source: Source): FunctionSyntax[] {
  return new Parser(new Lexer(source.text, source.inner?.line ?? 1)).chunk(source);
}

class Parser extends ExpressionParser {
  private readonly functions: FunctionSyntax[] = [];
  private labels = 0;

  chunk({ inner }: Source): FunctionSyntax[] {
    this.lexer.advance();
    const main = this.openFunction(inner?.line ?? 0, inner?.isMethod ?? false);
    for (const name of inner?.upvalues ?? ["_ENV"]) {
      main.upvalues.push({ ...newVariable(name, undefined, 0), isCaptured: true });
    }
    if (inner === undefined) {
      main.isVararg = true;
      main.body = this.statements();
      this.expect("<eof>");
      this.closeFunction();
    } else {
      this.parametersAndBody(main);
    }
    return this.functions;
  }

  private openFunction(line: number, isMethod: boolean): FunctionSyntax {
    const syntax: FunctionSyntax = {
      kind: "function",
      id: this.functions.length,
      line,
      lastLine: 0,
      start: this.lexer.start,
      end: 0,
      isMethod,
      parameters: [],
      isVararg: false,
      upvalues: [],
      slots: 0,
      body: [],
      returnsOneValue: true,
      self: undefined,
    };
    this.functions.push(syntax);
    this.scope = new FunctionScope(syntax, this.scope, this.lexer);
    this.scope.enterBlock(false);
    return syntax;
  }

  private closeFunction(): void {
    const { syntax, parent } = this.scope;
    syntax.end = this.lexer.lastEnd;
    syntax.returnsOneValue &&= syntax.body.at(-1)?.kind === "return";
    this.scope.leaveBlock();
    this.scope = parent as FunctionScope;
  }

  protected functionBody(line: number, isMethod: boolean): FunctionSyntax {
    return this.parametersAndBody(this.openFunction(line, isMethod));
  }

  private parametersAndBody(syntax: FunctionSyntax): FunctionSyntax {
    this.expect("(");
    if (syntax.isMethod) syntax.parameters.push(this.scope.declare("self"));
    if (this.lexer.token !== ")") {
      do {
        if (this.accept("...")) syntax.isVararg = true;
        else if (this.lexer.token === "<name>") syntax.parameters.push(this.scope.declare(this.name()));
        else throw this.lexer.problem("<name> or '...' expected");
      } while (!syntax.isVararg && this.accept(","));
    }
    this.scope.activate(syntax.parameters);
    this.expect(")");
    syntax.body = this.statements();
    syntax.lastLine = this.lexer.line;
    this.expectClosing("end", "function", syntax.line);
    this.closeFunction();
    return syntax;
  }

  private isAtBlockEnd(): boolean {
    const { token } = this.lexer;
    return token === "end" || token === "else" || token === "elseif" || token === "until" || token === "<eof>";
  }

  private statements(): Statement[] {
    const list: Statement[] = [];
    while (!this.isAtBlockEnd() && list.at(-1)?.kind !== "return") {
      this.nest(1);
      if (this.lexer.token === "::") this.labelRun(list);
      else if (!this.accept(";")) list.push(this.statement());
      this.nest(-1);
    }
    return list;
  }

  private block(isLoop: boolean, variables: Variable[] = []): Statement[] {
    this.scope.enterBlock(isLoop);
    this.scope.activate(variables);
    const body = this.statements();
    this.scope.leaveBlock();
    return body;
  }

  private labelRun(list: Statement[]): void {
    const run: Label[] = [];
    for (let line = this.lexer.line; this.accept("::"); line = this.lexer.line) {
      const label: Label = { kind: "label", name: this.name(), id: ++this.labels, line, isJumpedBackTo: false };
      this.scope.addLabel(label);
      this.expect("::");
      run.push(label);
      while (this.accept(";"));
    }
    for (const label of run) this.scope.resolveJumpsTo(label, this.isAtBlockEnd() && this.lexer.token !== "until");
    list.push(...run);
  }

  private statement(): Statement {
    const { token, line } = this.lexer;
    switch (token) {
      case "if":
        return this.ifStatement(line);
      case "while": {
        this.lexer.advance();
        const condition = this.expression();
        return { kind: "while", condition, body: this.doBlock("while", line, []) };
      }
      case "do":
        return { kind: "do", body: this.doBlock("do", line, []) };
      case "for":
        return this.forStatement(line);
      case "repeat":
        return this.repeatStatement(line);
      case "function":
        return this.functionStatement(line);
      case "local":
        this.lexer.advance();
        return this.accept("function") ? this.localFunction() : this.localStatement();
      case "return":
        return this.returnStatement();
      case "break":
      case "goto": {
        this.lexer.advance();
        const jump: Goto = { kind: "goto", name: token === "goto" ? this.name() : token, line, label: undefined };
        this.scope.addGoto(jump);
        return token === "goto" ? jump : { kind: "break" };
      }
      default:
        return this.expressionStatement();
    }
  }

  private doBlock(opener: string, line: number, variables: Variable[]): Statement[] {
    this.expect("do");
    const body = this.block(opener !== "do", variables);
    this.expectClosing("end", opener, line);
    return body;
  }

  private ifStatement(line: number): Statement {
    const branches: Branch[] = [];
    do {
      this.lexer.advance();
      const condition = this.expression();
      this.expect("then");
      branches.push({ condition, body: this.block(false) });
    } while (this.lexer.token === "elseif");
    if (this.accept("else")) branches.push({ condition: undefined, body: this.block(false) });
    this.expectClosing("end", "if", line);
    return { kind: "if", branches };
  }

  private forStatement(forLine: number): Statement {
    this.lexer.advance();
    const variables = this.declarations();
    if (variables.length === 1 && this.accept("=")) {
      const start = this.expression();
      this.expect(",");
      const limit = this.expression();
      const step = this.accept(",") ? this.expression() : constant(1);
      const { line } = this.lexer;
      const body = this.doBlock("for", forLine, variables);
      return { kind: "numeric-for", variable: variables[0], start, limit, step, body, line };
    }
    if (variables.length === 1 && this.lexer.token !== "in") throw this.lexer.problem("'=' or 'in' expected");
    this.expect("in");
    const { line } = this.lexer;
    const values = this.expressionList();
    return { kind: "generic-for", variables, values, body: this.doBlock("for", forLine, variables), line };
  }

  private declarations(): Variable[] {
    const variables: Variable[] = [];
    do variables.push(this.scope.declare(this.name()));
    while (this.accept(","));
    return variables;
  }

  private repeatStatement(line: number): Statement {
    this.lexer.advance();
    this.scope.enterBlock(true);
    const body = this.statements();
    this.expectClosing("until", "repeat", line);
    const condition = this.expression();
    this.scope.leaveBlock();
    return { kind: "repeat", condition, body };
  }

  private functionStatement(line: number): Statement {
    this.lexer.advance();
    let target = this.variable();
    while (this.accept(".")) target = this.indexed(target, constant(this.name()));
    const isMethod = this.accept(":");
    if (isMethod) target = this.indexed(target, constant(this.name()));
    return { kind: "assignment", targets: [this.target(target)], values: [this.functionBody(line, isMethod)], line };
  }

  private localFunction(): Statement {
    const variable = this.scope.declare(this.name());
    this.scope.activate([variable]);
    const value = this.functionBody(this.lexer.line, false);
    variable.initial = value;
    value.self = variable;
    return { kind: "local-function", variable, value };
  }

  private localStatement(): Statement {
    const variables = this.declarations();
    const values = this.accept("=") ? this.expressionList() : [];
    variables.forEach((variable, i) => {
      // A table is left out, so that the tree of a large one is not reachable from everywhere.
      if (values[i]?.kind !== "table") variable.initial = values[i];
    });
    this.scope.activate(variables);
    return { kind: "local", variables, values };
  }

  private returnStatement(): Statement {
    this.lexer.advance();
    const values = this.isAtBlockEnd() || this.lexer.token === ";" ? [] : this.expressionList();
    this.accept(";");
    if (values.length !== 1 || hasManyValues(values[0])) this.scope.syntax.returnsOneValue = false;
    return { kind: "return", values };
  }

  private target(expression: Expression): Target {
    if (expression.kind === "variable") expression.variable.isAssigned = true;
    else if (expression.kind !== "index") throw this.lexer.problem("syntax error");
    return expression;
  }

  private expressionStatement(): Statement {
    const first = this.suffixed();
    if (this.lexer.token !== "=" && this.lexer.token !== ",") {
      if (first.kind !== "call") throw this.lexer.problem("syntax error");
      const collects = first.callee.kind === "index" && stringConstant(first.callee.key) === "collectgarbage";
      return collects ? { kind: "collection", call: first, locals: this.scope.localCount } : first;
    }
    const targets = [this.target(first)];
    while (this.accept(",")) {
      targets.push(this.target(this.suffixed()));
      this.checkNesting(targets.length - 1);
    }
    this.expect("=");
    const values = this.expressionList();
    return { kind: "assignment", targets, values, line: this.lexer.lastLine };
  }
}
