// One function being compiled: its variables, the types of its expressions, and its instructions.
// An instruction is an array of its name and operands. Variables, labels, callees and addresses stay symbolic.
import { Cell, isConstant, ReservedArray, typeOfConstant } from "./program.js";
import { fieldOf, mathFunctionOf } from "./syntax.js";
import { isArrayType, isNumeric, isWhole, join } from "./types.js";

/** A product with a constant up to this is taken to fit 32 bits. Any other is a real until it is stored. */
const SMALL_FACTOR = 256;

export const isComparison = (operator) => /^([<>]=?|[!=]==?)$/.test(operator);
export const isBitwise = (operator) => /^([&|^]|<<|>>>?)$/.test(operator);

/** Thrown when a variable turns out to have a wider type than its first value. The function is compiled again. */
export class Retyped {}

export class Writer {
  code = [];
  variables = new Map();
  /** The labels that `break` and `continue` lead to. */
  exits = {};

  /** `compiled` has the functions that can be called directly, and `retyped` the types learnt in earlier attempts. */
  constructor(program, compiled, binding, retyped, isChecked) {
    Object.assign(this, { program, compiled, binding, retyped, isChecked });
  }

  emit(...instruction) {
    this.code.push(instruction);
  }

  /** Emits a block, which leaves a value of `type`. A branch to its label goes to its end, or to a loop's start. */
  block(type, emitBody, kind = "block") {
    const label = {};
    this.emit(kind, label, type);
    emitBody(label);
    this.emit("end");
  }

  declare(identifier, type) {
    const variable = { identifier, type: this.retyped.get(identifier) ?? type };
    this.variables.set(identifier.name, variable);
    return variable;
  }

  /** Takes the value on the stack into a new variable. */
  keep(type) {
    const variable = { type };
    this.emit("local.set", variable);
    return variable;
  }

  scoped(emitBody) {
    const { variables, exits } = this;
    this.variables = new Map(variables);
    try {
      emitBody();
    } finally {
      Object.assign(this, { variables, exits });
    }
  }

  /** Makes sure that a variable can hold a value of `type`. Parameters are as they were declared. */
  widen(variable, type) {
    const wider = variable.type === "never" ? type : join(variable.type, type);
    if (variable.isParameter || wider === undefined || wider === variable.type) return;
    this.retyped.set(variable.identifier, wider);
    throw new Retyped();
  }

  constantOf(node) {
    const value = this.program.evaluate(node);
    return isConstant(value) ? value : undefined;
  }

  cellOf(node) {
    const value = fieldOf(node) && this.program.evaluate(node);
    return value instanceof Cell ? value : undefined;
  }

  typeOf(node) {
    const value = this.program.evaluate(node);
    if (isConstant(value)) return typeOfConstant(value);
    if (value instanceof ReservedArray) return value.kind;
    if (value instanceof Cell) return value.type;
    switch (node.type) {
      case "Identifier":
        return this.variables.get(node.name)?.type;
      case "MemberExpression":
        return node.computed ? this.typeOf(node.object)?.element : undefined;
      case "UnaryExpression":
        if (node.operator === "!") return "bool";
        return node.operator === "~" ? "int" : node.operator === "void" ? undefined : this.#sumType([node.argument]);
      case "BinaryExpression":
        return this.#binaryType(node);
      case "LogicalExpression":
        return node.operator === "??" ? undefined : join(this.typeOf(node.left), this.typeOf(node.right));
      case "ConditionalExpression":
        return join(this.typeOf(node.consequent), this.typeOf(node.alternate));
      case "SequenceExpression":
        return this.typeOf(node.expressions.at(-1));
      case "AssignmentExpression":
        return this.typeOf(node.operator === "=" ? node.right : node.left);
      case "UpdateExpression":
        return this.typeOf(node.argument);
      case "CallExpression":
        return this.#callType(node);
      default:
        return undefined;
    }
  }

  #sumType(operands) {
    const type = operands.reduce((sum, operand) => join(sum, this.typeOf(operand)), "int");
    return isNumeric(type) ? type : undefined;
  }

  #binaryType({ operator, left, right }) {
    if (isComparison(operator)) return "bool";
    if (isBitwise(operator)) return operator === ">>>" && this.constantOf(right) === 0 ? "real" : "int";
    const type = /^[-+*/%]$/.test(operator) ? this.#sumType([left, right]) : undefined;
    if (type === undefined || (operator !== "*" && operator !== "/")) return type;
    const isSmall = (factor) => Math.abs(this.constantOf(factor)) <= SMALL_FACTOR || this.typeOf(factor) === "bool";
    return operator === "*" && (isSmall(left) || isSmall(right)) ? type : "real";
  }

  #callType(node) {
    const name = mathFunctionOf(node);
    if (name === "imul" || name === "clz32" || name === "sign" || fieldOf(node.callee) === "getInt32") return "int";
    if (name === "abs" || name === "min" || name === "max") return this.#sumType(node.arguments);
    if (name !== undefined || this.program.intrinsicOf(node) === "real") return "real";
    const result = this.program.bindings.get(node.callee.name)?.signature?.result;
    return isArrayType(result) ? undefined : result;
  }

  /** Whether the low 32 bits of a sum or product follow from those of its operands. */
  isMadeOfIntegers(node) {
    if (isWhole(this.typeOf(node)) || Number.isInteger(this.constantOf(node)) || node.operator === ">>>") return true;
    if (node.type !== "BinaryExpression" || !/^[-+*]$/.test(node.operator)) return false;
    return this.isMadeOfIntegers(node.left) && this.isMadeOfIntegers(node.right);
  }
}
