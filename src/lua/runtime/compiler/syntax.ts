/** The syntax tree. Names are already resolved: a global is an index into `_ENV`. */
import type { LuaNumber } from "../values.js";

export interface Variable {
  readonly name: string;
  /** Undefined for the upvalues of the outermost function. */
  readonly owner: FunctionSyntax | undefined;
  readonly slot: number;
  /** Whether anything but its declaration stores into it. */
  isAssigned: boolean;
  isCaptured: boolean;
  initial: Expression | undefined;
  /** For the variable of a numeric loop that is known to count in integers: a bound on its size, in bits. */
  bits: number;
}

export interface FunctionSyntax {
  readonly kind: "function";
  readonly id: number;
  readonly line: number;
  lastLine: number;
  /** Where the parameters and the body stand in the source. */
  readonly start: number;
  end: number;
  readonly isMethod: boolean;
  readonly parameters: Variable[];
  isVararg: boolean;
  readonly upvalues: Variable[];
  slots: number;
  body: Statement[];
  /** Whether every `return` gives exactly one value, and the body ends in one. */
  returnsOneValue: boolean;
  /** The variable that `local function` declares. */
  self: Variable | undefined;
}

export type Constant = undefined | boolean | string | LuaNumber;

export interface ConstantSyntax {
  readonly kind: "constant";
  readonly value: Constant;
}

export interface VariableSyntax {
  readonly kind: "variable";
  readonly variable: Variable;
}

export interface IndexSyntax {
  readonly kind: "index";
  readonly object: Expression;
  readonly key: Expression;
  readonly line: number;
}

export interface CallSyntax {
  readonly kind: "call";
  /** The object, if there is a method. */
  readonly callee: Expression;
  readonly method: string | undefined;
  readonly args: Expression[];
  readonly line: number;
}

export interface BinarySyntax {
  readonly kind: "binary";
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
  readonly line: number;
}

export interface UnarySyntax {
  readonly kind: "unary";
  readonly operator: string;
  readonly operand: Expression;
  readonly line: number;
}

export interface Field {
  readonly key: Expression | undefined;
  readonly value: Expression;
}

export interface TableSyntax {
  readonly kind: "table";
  readonly fields: Field[];
  readonly line: number;
  /** The number of fields at all depths if all are plain data, and otherwise -1. */
  readonly dataSize: number;
}

export type Expression =
  | ConstantSyntax
  | VariableSyntax
  | IndexSyntax
  | CallSyntax
  | BinarySyntax
  | UnarySyntax
  | TableSyntax
  | FunctionSyntax
  | { readonly kind: "vararg" }
  | { readonly kind: "parentheses"; readonly inner: Expression };

export type Target = VariableSyntax | IndexSyntax;

export interface Label {
  readonly kind: "label";
  readonly name: string;
  readonly id: number;
  readonly line: number;
  isJumpedBackTo: boolean;
}

export interface Goto {
  readonly kind: "goto";
  readonly name: string;
  readonly line: number;
  label: Label | undefined;
}

export interface NumericFor {
  readonly kind: "numeric-for";
  readonly variable: Variable;
  readonly start: Expression;
  readonly limit: Expression;
  readonly step: Expression;
  readonly body: Statement[];
  readonly line: number;
}

export interface GenericFor {
  readonly kind: "generic-for";
  readonly variables: Variable[];
  readonly values: Expression[];
  readonly body: Statement[];
  readonly line: number;
}

export interface Assignment {
  readonly kind: "assignment";
  readonly targets: Target[];
  readonly values: Expression[];
  readonly line: number;
}

export interface Branch {
  readonly condition: Expression | undefined;
  readonly body: Statement[];
}

export type Statement =
  | CallSyntax
  | Assignment
  | NumericFor
  | GenericFor
  | Label
  | Goto
  | { readonly kind: "local"; readonly variables: Variable[]; readonly values: Expression[] }
  | { readonly kind: "local-function"; readonly variable: Variable; readonly value: FunctionSyntax }
  | { readonly kind: "if"; readonly branches: Branch[] }
  | { readonly kind: "while" | "repeat"; readonly condition: Expression; readonly body: Statement[] }
  | { readonly kind: "do"; readonly body: Statement[] }
  | { readonly kind: "return"; readonly values: Expression[] }
  /** A call of `collectgarbage`, with the number of locals in scope. */
  | { readonly kind: "collection"; readonly call: CallSyntax; readonly locals: number }
  | { readonly kind: "break" };

export function hasManyValues(expression: Expression | undefined): boolean {
  return expression?.kind === "call" || expression?.kind === "vararg";
}

export function stringConstant(expression: Expression | undefined): string | undefined {
  return expression?.kind === "constant" && typeof expression.value === "string" ? expression.value : undefined;
}

/** The text of a function, which is all that it takes to compile it. */
export interface Source {
  readonly text: string;
  readonly chunkName: string;
  /** Whether `string.dump` has dropped the positions and names. */
  readonly isStripped: boolean;
  /** Present if the text is the parameters and body of an inner function, and not a whole chunk. */
  readonly inner?: { readonly line: number; readonly isMethod: boolean; readonly upvalues: string[] };
}

/** `luaO_chunkid`: how messages name a chunk. */
export function shortSource(chunkName: string): string {
  if (chunkName[0] === "=") return chunkName.slice(1, 60);
  if (chunkName[0] === "@") return chunkName.length <= 60 ? chunkName.slice(1) : `...${chunkName.slice(-56)}`;
  const firstLine = chunkName.split("\n", 1)[0];
  const isWhole = firstLine.length === chunkName.length && firstLine.length < 45;
  return `[string "${isWhole ? firstLine : `${firstLine.slice(0, 45)}...`}"]`;
}
