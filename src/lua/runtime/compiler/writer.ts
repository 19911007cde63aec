/**
 * The state of code generation. Generated code names locals `v0`, upvalues `u0`, temporaries `t0`, factories `f0`
 * and functions `$0`, so no Lua name becomes a JavaScript name.
 */
import { describeOperand, type SiteKind, siteComment } from "../annotations.js";
import type { HelperName } from "../helpers.js";
import { WholeFloat } from "../values.js";
import { type Constant, type Expression, type FunctionSyntax, stringConstant, type Variable } from "./syntax.js";

export interface Options {
  /** Whether to write the generator form, which a coroutine can suspend. */
  readonly isResumable: boolean;
  /** Whether every captured variable is a cell, as `debug.upvaluejoin` needs. */
  readonly sharesAllUpvalues: boolean;
  /** Whether run-once literals stay out of the code, so that chunks that differ only in them share it. */
  readonly liftsLiterals: boolean;
}

/** What the functions of one script share. */
export class ScriptWriter {
  readonly helpers = new Set<HelperName>();
  /** Reached as `K[n]`: lifted literals, and the text of data tables. */
  readonly data: Constant[] = [];
  readonly floats = new Map<string, string>();

  constructor(readonly options: Options) {}

  addData(value: Constant): number {
    return this.data.push(value) - 1;
  }
}

const NEEDS_ESCAPE = /["\\\n\r*]/;

export function quote(text: string): string {
  // A star is escaped so that nothing but an annotation looks like a comment.
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).replaceAll("*", "\\x2a") : `"${text}"`;
}

export class Writer {
  /** The temporaries in use. Whoever takes some puts the count back. */
  temporaries = 0;
  mostTemporaries = 0;
  loopDepth = 0;
  /** The JavaScript label of the innermost loop. */
  loopLabel = "";
  /** The statement that jumps to each Lua label. */
  readonly jumps = new Map<number, string>();
  readonly isResumable: boolean;

  constructor(
    readonly script: ScriptWriter,
    readonly syntax: FunctionSyntax,
  ) {
    this.isResumable = script.options.isResumable;
  }

  get runsOnce(): boolean {
    return this.syntax.line === 0 && this.loopDepth === 0;
  }

  /** Whether to spell out fast paths. Code that runs once is shorter, and so sooner ready, with calls to helpers. */
  get inlines(): boolean {
    return !this.isResumable && !this.runsOnce;
  }

  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, this.temporaries + 1);
    return `t${this.temporaries++}`;
  }

  helper(name: HelperName): string {
    this.script.helpers.add(name);
    return name;
  }

  /** The annotation that lets an error name this line and these operands. It stands right before a call. */
  site(line: number, kind: SiteKind, ...operands: Expression[]): string {
    return siteComment(line, kind, operands.map(this.describe, this));
  }

  /** A call to a helper that may run a metamethod. */
  operation(name: HelperName, site: string, operands: string): string {
    if (!this.isResumable) return `${site}${this.helper(name)}(${operands})`;
    return this.suspendable(site, `${this.helper("attempt")}(${this.helper(name)},${operands})`);
  }

  /** `start` gives its result, or asks for a generator to be run. */
  suspendable(site: string, start: string): string {
    const finish = `yield*${site}${this.helper("finish")}()`;
    return `((r=${site}${start})===${this.helper("SUSPEND")}?${finish}:r)`;
  }

  isCell(variable: Variable): boolean {
    return variable.isCaptured && (variable.isAssigned || this.script.options.sharesAllUpvalues);
  }

  /** The JavaScript variable that holds the value, or its cell. */
  holder(variable: Variable): string {
    return variable.owner === this.syntax ? `v${variable.slot}` : `u${this.syntax.upvalues.indexOf(variable)}`;
  }

  place(variable: Variable): string {
    return this.isCell(variable) ? `${this.holder(variable)}.value` : this.holder(variable);
  }

  declare(variable: Variable, value: string): string {
    return `${this.holder(variable)}=${this.isCell(variable) ? `new ${this.helper("Cell")}(${value})` : value}`;
  }

  constant(value: Constant): string {
    if (value === undefined) return "void 0";
    if (typeof value === "boolean") return `${value}`;
    if (this.runsOnce && this.script.options.liftsLiterals) return `K[${this.script.addData(value)}]`;
    if (typeof value === "string") return quote(value);
    if (value instanceof WholeFloat) return this.wholeFloat(Object.is(value.value, -0) ? "-0" : `${value.value}`);
    return typeof value === "bigint" ? `(${value}n)` : value < 0 ? `(${value})` : `${value}`;
  }

  private wholeFloat(digits: string): string {
    const { floats } = this.script;
    if (!floats.has(digits)) floats.set(digits, `k${floats.size}`);
    this.helper("WholeFloat");
    return floats.get(digits) as string;
  }

  describe(operand: Expression): string {
    if (operand.kind === "parentheses") return this.describe(operand.inner);
    if (operand.kind === "variable") {
      return describeOperand(operand.variable.owner === this.syntax ? "local" : "upvalue", operand.variable.name);
    }
    if (operand.kind !== "index") return "";
    const isGlobal = operand.object.kind === "variable" && operand.object.variable.name === "_ENV";
    return describeOperand(isGlobal ? "global" : "field", stringConstant(operand.key) ?? "?");
  }
}
