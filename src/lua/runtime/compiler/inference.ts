/** What is known of a value before the program runs. Facts flow only through variables that are never assigned. */
import type { Expression, FunctionSyntax } from "./syntax.js";
import type { Writer } from "./writer.js";

const COMPARISONS = new Set(["==", "~=", "<", "<=", ">", ">="]);
const SAFE_BITS = 53;

/** The expression behind parentheses and fixed variables. It tells facts only, and must not be compiled again. */
export function origin(writer: Writer, expression: Expression): Expression {
  if (expression.kind === "parentheses") return origin(writer, expression.inner);
  if (expression.kind !== "variable") return expression;
  const { variable } = expression;
  // `debug.setupvalue` can change what a function has captured.
  if (variable.isAssigned || variable.initial === undefined || writer.isCell(variable)) return expression;
  return variable.owner === writer.syntax ? origin(writer, variable.initial) : expression;
}

export function isComparison(operator: string): boolean {
  return COMPARISONS.has(operator);
}

export function isBoolean(writer: Writer, expression: Expression): boolean {
  const source = origin(writer, expression);
  if (source.kind === "constant") return typeof source.value === "boolean";
  if (source.kind === "unary") return source.operator === "not";
  if (source.kind !== "binary") return false;
  if (source.operator !== "and" && source.operator !== "or") return isComparison(source.operator);
  return isBoolean(writer, source.right) && isBoolean(writer, source.left);
}

/** For an expression that is surely an unboxed integer, a bound on its size in bits. Otherwise 0. */
export function integerBits(writer: Writer, expression: Expression): number {
  const source = origin(writer, expression);
  if (source.kind === "variable") {
    const { variable } = source;
    return variable.isAssigned || writer.isCell(variable) || variable.owner !== writer.syntax ? 0 : variable.bits;
  }
  if (source.kind === "constant") {
    return typeof source.value === "number" && (source.value | 0) === source.value ? 32 : 0;
  }
  if (source.kind !== "binary" || (source.operator !== "+" && source.operator !== "-")) return 0;
  const right = integerBits(writer, source.right);
  const left = right && integerBits(writer, source.left);
  const bits = left && Math.max(left, right) + 1;
  return bits < SAFE_BITS ? bits : 0;
}

export function isUnboxedNumber(writer: Writer, expression: Expression): boolean {
  const source = origin(writer, expression);
  return source.kind === "constant" ? typeof source.value === "number" : integerBits(writer, source) > 0;
}

/** Whether only the identical JavaScript value equals this one. */
export function isEqualOnlyToItself(writer: Writer, expression: Expression): boolean {
  const source = origin(writer, expression);
  if (source.kind !== "constant") return isBoolean(writer, source);
  return source.value === undefined || typeof source.value === "string" || typeof source.value === "boolean";
}

export function knownFunction(writer: Writer, expression: Expression): FunctionSyntax | undefined {
  const source = origin(writer, expression);
  return source.kind === "function" ? source : undefined;
}
