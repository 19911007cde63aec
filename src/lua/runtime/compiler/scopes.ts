/** Resolves names and labels while the parser reads, with Lua's limits and messages. */
import { type Lexer, SyntaxProblem } from "./lexer.js";
import type { FunctionSyntax, Goto, Label, Variable } from "./syntax.js";

const MOST_LOCALS = 200;
const MOST_UPVALUES = 255;

interface PendingGoto {
  readonly jump: Goto;
  /** How many locals are in scope at the jump. */
  locals: number;
}

interface Block {
  readonly locals: number;
  readonly isLoop: boolean;
  readonly labels: Label[];
  gotos: PendingGoto[];
}

export function newVariable(name: string, owner: FunctionSyntax | undefined, slot: number): Variable {
  return { name, owner, slot, isAssigned: false, isCaptured: false, initial: undefined, bits: 0 };
}

export class FunctionScope {
  private readonly locals: Variable[] = [];
  private readonly blocks: Block[] = [];
  private declared = 0;

  constructor(
    readonly syntax: FunctionSyntax,
    readonly parent: FunctionScope | undefined,
    private readonly lexer: Lexer,
  ) {}

  limitProblem(what: string, limit: number): SyntaxProblem {
    const where = this.syntax.line === 0 ? "main function" : `function at line ${this.syntax.line}`;
    return this.lexer.problem(`too many ${what} (limit is ${limit}) in ${where}`);
  }

  /** Makes a local, which is not in scope until it is activated. */
  declare(name: string): Variable {
    const slot = this.locals.length + this.declared++;
    if (slot >= MOST_LOCALS) throw this.limitProblem("local variables", MOST_LOCALS);
    this.syntax.slots = Math.max(this.syntax.slots, slot + 1);
    return newVariable(name, this.syntax, slot);
  }

  get localCount(): number {
    return this.locals.length;
  }

  activate(variables: Variable[]): void {
    this.locals.push(...variables);
    this.declared = 0;
  }

  find(name: string): Variable | undefined {
    for (let i = this.locals.length - 1; i >= 0; i--) if (this.locals[i].name === name) return this.locals[i];
    const { upvalues } = this.syntax;
    for (const upvalue of upvalues) if (upvalue.name === name) return upvalue;
    const outer = this.parent?.find(name);
    if (outer === undefined) return undefined;
    if (upvalues.length >= MOST_UPVALUES) throw this.limitProblem("upvalues", MOST_UPVALUES);
    outer.isCaptured = true;
    upvalues.push(outer);
    return outer;
  }

  enterBlock(isLoop: boolean): void {
    this.blocks.push({ locals: this.locals.length, isLoop, labels: [], gotos: [] });
  }

  leaveBlock(): void {
    const block = this.blocks.pop() as Block;
    this.locals.length = block.locals;
    for (const { jump } of block.gotos) {
      if (block.isLoop && jump.name === "break") continue;
      if (this.blocks.length > 0) this.addGoto(jump);
      else if (jump.name === "break") throw this.problem(`<break> at line ${jump.line} not inside a loop`);
      else throw this.problem(`no visible label '${jump.name}' for <goto> at line ${jump.line}`);
    }
  }

  /** `break` counts as a jump to a label of that name. */
  addGoto(jump: Goto): void {
    const block = this.blocks[this.blocks.length - 1];
    jump.label = block.labels.find((label) => label.name === jump.name);
    if (jump.label === undefined) block.gotos.push({ jump, locals: this.locals.length });
    else jump.label.isJumpedBackTo = true;
  }

  addLabel(label: Label): void {
    const { labels } = this.blocks[this.blocks.length - 1];
    const earlier = labels.find(({ name }) => name === label.name);
    if (earlier !== undefined) throw this.problem(`label '${label.name}' already defined on line ${earlier.line}`);
    labels.push(label);
  }

  /** At the end of its block, a label is outside the scope of the block's locals. */
  resolveJumpsTo(label: Label, endsBlock: boolean): void {
    const block = this.blocks[this.blocks.length - 1];
    block.gotos = block.gotos.filter(({ jump, locals }) => {
      if (jump.name !== label.name) return true;
      if (!endsBlock && locals < this.locals.length) {
        const local = this.locals[locals].name;
        throw this.problem(`<goto ${jump.name}> at line ${jump.line} jumps into the scope of local '${local}'`);
      }
      jump.label = label;
      return false;
    });
  }

  private problem(message: string): SyntaxProblem {
    return new SyntaxProblem(this.lexer.line, message);
  }
}
