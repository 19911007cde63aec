/** Expressions. Every piece of text that is returned binds as tightly as a JavaScript call. */
import type { HelperName } from "../helpers.js";
import { callValue } from "./calls.js";
import { tableConstructor } from "./constructors.js";
import { integerBits, isBoolean, isComparison, isEqualOnlyToItself, isUnboxedNumber } from "./inference.js";
import {
  type BinarySyntax,
  type Expression,
  type FunctionSyntax,
  type IndexSyntax,
  stringConstant,
  type UnarySyntax,
} from "./syntax.js";
import { quote, type Writer } from "./writer.js";

const BINARY_HELPERS: Record<string, HelperName> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "modulo",
  "^": "power",
  "//": "floorDivide",
  "&": "bitAnd",
  "|": "bitOr",
  "~": "bitXor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  "..": "concat",
};
const UNARY_HELPERS: Record<string, HelperName> = { "-": "negate", "~": "bitNot", "#": "length" };
/** See `Userdata`. */
const QUICK_FIELDS = new Set([".id", ".subtype", ".next", ".prev", ".char", ".font"]);
const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** The first value of an expression. */
export function value(writer: Writer, expression: Expression): string {
  const { temporaries } = writer;
  const text = valueByKind(writer, expression);
  writer.temporaries = temporaries;
  return text;
}

function valueByKind(writer: Writer, expression: Expression): string {
  switch (expression.kind) {
    case "constant":
      return expression.value === undefined ? "(void 0)" : writer.constant(expression.value);
    case "variable":
      return writer.place(expression.variable);
    case "index":
      return indexValue(writer, expression);
    case "call":
      return callValue(writer, expression);
    case "binary":
      return binary(writer, expression);
    case "unary":
      return unary(writer, expression);
    case "table":
      return tableConstructor(writer, expression);
    case "function":
      return closure(writer, expression);
    case "vararg":
      return "rest[0]";
    case "parentheses":
      return value(writer, expression.inner);
  }
}

/** Text that can be repeated for the value of an expression. What computes it is added to `steps`. */
export function hold(writer: Writer, expression: Expression, steps: string[]): string {
  const text = value(writer, expression);
  const isStable =
    expression.kind === "variable" ? !writer.isCell(expression.variable) : expression.kind === "constant";
  return isStable ? text : holdText(writer, text, steps);
}

export function holdText(writer: Writer, text: string, steps: string[]): string {
  const temporary = writer.temporary();
  steps.push(`${temporary}=${text}`);
  return temporary;
}

/** Like `hold`, for text that goes before a dot. */
export function holdObject(writer: Writer, expression: Expression, steps: string[]): string {
  const text = hold(writer, expression, steps);
  return expression.kind === "constant" ? `(${text})` : text;
}

export function sequence(steps: string[], last: string): string {
  return steps.length === 0 ? `(${last})` : `(${steps.join()},${last})`;
}

/** How to reach a constant key in a table's hash, unless Object.prototype could get in the way. */
export function property(name: string | undefined): string | undefined {
  if (name === undefined || name in Object.prototype) return undefined;
  return IDENTIFIER.test(name) ? `.${name}` : `[${quote(name)}]`;
}

export function optional(access: string): string {
  return access[0] === "." ? `?${access}` : `?.${access}`;
}

function indexValue(writer: Writer, { object, key, line }: IndexSyntax): string {
  const site = writer.site(line, "o", object);
  const access = writer.inlines ? property(stringConstant(key)) : undefined;
  if (access === undefined && !(writer.inlines && integerBits(writer, key) > 0)) {
    return writer.operation("index", site, `${value(writer, object)},${value(writer, key)}`);
  }
  const steps: string[] = [];
  const table = holdObject(writer, object, steps);
  const name = hold(writer, key, steps);
  if (access !== undefined) {
    const quick = QUICK_FIELDS.has(access) ? `${table}?.$${access.slice(1)}?.()??` : "";
    return sequence(
      steps,
      `${table}?.$hash${optional(access)}??${quick}${writer.operation("absent", site, `${table},${name}`)}`,
    );
  }
  const item = `(${name}>0?${table}?.$array?.[${name}-1]:void 0)`;
  return sequence(steps, `${item}??${writer.operation("index", site, `${table},${name}`)}`);
}

export function closure(writer: Writer, syntax: FunctionSyntax): string {
  const captured = syntax.upvalues.map((variable) => writer.holder(variable));
  return `${writer.isResumable ? `F[${syntax.id}]` : `f${syntax.id}`}(${captured.join()})`;
}

/** A JavaScript boolean: whether the expression is true in Lua's sense. */
export function condition(writer: Writer, expression: Expression): string {
  if (expression.kind === "parentheses") return condition(writer, expression.inner);
  if (expression.kind === "constant") return `${expression.value !== undefined && expression.value !== false}`;
  if (expression.kind === "binary" && (expression.operator === "and" || expression.operator === "or")) {
    const operator = expression.operator === "and" ? "&&" : "||";
    return `(${condition(writer, expression.left)}${operator}${condition(writer, expression.right)})`;
  }
  if (isBoolean(writer, expression)) return value(writer, expression);
  const { temporaries } = writer;
  const steps: string[] = [];
  const held = holdForTruth(writer, expression, steps);
  writer.temporaries = temporaries;
  return sequence(steps, truth(held));
}

/** Code that only asks whether there is a `tex.jobname` does not depend on it, so documents can share its effects. */
function holdForTruth(writer: Writer, expression: Expression, steps: string[]): string {
  if (expression.kind !== "index" || stringConstant(expression.key) !== "jobname")
    return hold(writer, expression, steps);
  const { object, key, line } = expression;
  const operands = `${value(writer, object)},${value(writer, key)}`;
  return holdText(writer, writer.operation("indexForTruth", writer.site(line, "o", object), operands), steps);
}

function truth(held: string): string {
  return `${held}!==void 0&&${held}!==false`;
}

function unary(writer: Writer, { operator, operand, line }: UnarySyntax): string {
  if (operator === "not") return `(!${condition(writer, operand)})`;
  return writer.operation(UNARY_HELPERS[operator], writer.site(line, "o", operand), value(writer, operand));
}

function binary(writer: Writer, expression: BinarySyntax): string {
  const { operator, left, right, line } = expression;
  if (operator === "and" || operator === "or") return logical(writer, expression);
  if (operator === "==") return equality(writer, expression);
  if (operator === "~=") return `(!${equality(writer, expression)})`;
  if (isComparison(operator)) return ordering(writer, expression);
  if (integerBits(writer, expression) > 0) return `(${value(writer, left)}${operator}${value(writer, right)})`;
  const site = writer.site(line, "o", left, right);
  const helper = BINARY_HELPERS[operator];
  if (!hasIntegerPath(writer, expression)) {
    return writer.operation(helper, site, `${value(writer, left)},${value(writer, right)}`);
  }
  const steps: string[] = [];
  const sides = [hold(writer, left, steps), hold(writer, right, steps)];
  const checks = sides
    .filter((_, i) => integerBits(writer, i === 0 ? left : right) === 0)
    .map((side) => `typeof ${side}=="number"&&(${side}|0)===${side}`);
  if (operator === "%") checks.push(`${sides[0]}>=0`);
  return sequence(
    steps,
    `${checks.join("&&") || true}?${sides.join(operator)}:${writer.operation(helper, site, sides.join())}`,
  );
}

/** Whether to spell out the case of small integers. V8 then learns at each place that no other case occurs. */
function hasIntegerPath(writer: Writer, { operator, left, right }: BinarySyntax): boolean {
  if (!writer.inlines) return false;
  if (operator === "+" || operator === "-") return writer.loopDepth > 0 || integerBits(writer, right) > 0;
  if (operator === "%") return isSmallFactor(right);
  // The variable of a loop may be too large for an exact product.
  const isFactor = (side: Expression): boolean => isSmallFactor(side) || integerBits(writer, side) === 0;
  return operator === "*" && [left, right].some(isSmallFactor) && [left, right].every(isFactor);
}

/** A positive integer constant whose product with a 32-bit integer is exact. */
function isSmallFactor(expression: Expression): boolean {
  const factor = expression.kind === "constant" ? expression.value : undefined;
  return typeof factor === "number" && Number.isInteger(factor) && factor > 0 && factor < 2 ** 21;
}

function logical(writer: Writer, { operator, left, right }: BinarySyntax): string {
  if (isBoolean(writer, left)) {
    return `(${value(writer, left)}${operator === "and" ? "&&" : "||"}${value(writer, right)})`;
  }
  const steps: string[] = [];
  const held = hold(writer, left, steps);
  const other = value(writer, right);
  return sequence(steps, `${truth(held)}?${operator === "and" ? `${other}:${held}` : `${held}:${other}`}`);
}

function equality(writer: Writer, { left, right, line }: BinarySyntax): string {
  const unsure = [left, right].map((side) => !isUnboxedNumber(writer, side));
  if (isEqualOnlyToItself(writer, left) || isEqualOnlyToItself(writer, right) || !unsure.includes(true)) {
    return `(${value(writer, left)}===${value(writer, right)})`;
  }
  const site = writer.site(line, "o");
  if (!writer.inlines) return writer.operation("equals", site, `${value(writer, left)},${value(writer, right)}`);
  const steps: string[] = [];
  const sides = [hold(writer, left, steps), hold(writer, right, steps)];
  const boxed = sides.filter((_, i) => unsure[i]).map((side) => `typeof ${side}=="object"`);
  const general = writer.operation("objectsEqual", site, sides.join());
  return sequence(steps, `${sides.join("===")}||(${boxed.join("||")})&&${general}`);
}

function ordering(writer: Writer, { operator, left, right, line }: BinarySyntax): string {
  const unsure = [left, right].map((side) => !isUnboxedNumber(writer, side));
  if (!unsure.includes(true)) return `(${value(writer, left)}${operator}${value(writer, right)})`;
  const steps: string[] = [];
  const sides = [hold(writer, left, steps), hold(writer, right, steps)];
  const ascending = operator[0] === "<" ? sides : sides.toReversed();
  const helper = operator.length === 1 ? "lessThan" : "lessOrEqual";
  const general = writer.operation(helper, writer.site(line, "o"), ascending.join());
  if (!writer.inlines) return sequence(steps, general);
  const plain = sides.filter((_, i) => unsure[i]).map((side) => `typeof ${side}=="number"`);
  return sequence(steps, `${plain.join("&&")}?${sides.join(operator)}:${general}`);
}
