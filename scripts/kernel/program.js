// The top level of a bundle: its functions, and what its other names stand for before anything runs.
// esbuild has inlined the enums, and has renamed variables so that no name hides another.
import { parse } from "acorn";
import { fieldOf, isFunction, isUndefined, mathFunctionOf, variablesOf } from "./syntax.js";
import { ARRAY_KINDS, isArrayType, isInt32, isNumeric } from "./types.js";

const INTRINSICS = "src/core/kernel.ts";
const RESERVATION = /^(reserve|shared)(Uint8|Uint16|Int32|Float64|Buffer)$/;

const FOLDERS = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "**": (left, right) => left ** right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
  "|": (left, right) => left | right,
  "&": (left, right) => left & right,
};
const UNARY_FOLDERS = { "-": (value) => 0 - value, "~": (value) => ~value, "!": (value) => !value };

const packed = (text) => Buffer.from(text.padEnd(4, "\0"), "latin1").readInt32LE();

export const isConstant = (value) => typeof value === "number" || typeof value === "boolean";
export const typeOfConstant = (value) => (typeof value === "boolean" ? "bool" : isInt32(value) ? "int" : "real");

/** An array from `core/reserve.ts` or `core/shared-memory.ts`. */
export class ReservedArray {
  constructor(call, length, name) {
    const [, sharing, kind] = RESERVATION.exec(call.callee.name);
    this.call = call;
    this.isBuffer = kind === "Buffer";
    this.kind = ARRAY_KINDS[this.isBuffer ? "Uint8" : kind];
    this.length = length;
    this.bytes = length * 2 ** this.kind.shift;
    this.sharedName = sharing === "shared" ? call.arguments[0].value : undefined;
    this.name = this.sharedName ?? name;
  }
}

/** A field of a state object. A number or a truth value lives in its cell; of anything else the cell is a `Presence`. */
export class Cell {
  constructor(object, field, property, type) {
    Object.assign(this, { object, field, property, type });
  }
}

/** An object literal at the top level. */
export class StaticObject {
  fields = new Map();

  constructor(literal, binding) {
    Object.assign(this, { literal, binding });
  }
}

/** A `DataView` from `viewOf`. */
export class WordView {
  constructor(array) {
    this.array = array;
  }
}

export class Program {
  bindings = new Map();
  /** By the call that makes them. */
  arrays = new Map();
  #values = new Map();

  /** `assumed` gives the values that some constants have wherever the kernel runs. */
  constructor(source, annotations, assumed) {
    this.source = source;
    const files = [];
    const onComment = (_, text, start) => /^ src\/\S+$/.test(text) && files.push({ path: text.trim(), start });
    this.tree = parse(source, { ecmaVersion: "latest", onComment });
    const { assigned } = variablesOf(this.tree);
    let file;
    for (const statement of this.tree.body) {
      while (files[0]?.start < statement.start) file = files.shift().path;
      for (const node of statement.declarations ?? [statement]) {
        const name = node.id?.name;
        if (name === undefined || assigned.has(name) || node.init === null) continue;
        const value = node.init ?? node;
        const signature = isFunction(value) ? annotations.signatureOf(file, name) : undefined;
        this.bindings.set(name, { name, file, value, signature, isKernel: annotations.isKernelFile(file) });
      }
    }
    for (const [name, value] of Object.entries(assumed)) this.#values.set(name, value);
  }

  /** The functions of kernel files that take and give only what WebAssembly can. */
  candidates() {
    const isPassable = (type) => isNumeric(type) || isArrayType(type);
    return [...this.bindings.values()].filter(({ isKernel, signature, value }) => {
      if (!isKernel || signature?.result === undefined || isArrayType(signature.result)) return false;
      return signature.parameters.length === value.params.length && signature.parameters.every(isPassable);
    });
  }

  /** The function of `core/kernel.ts` that a node calls, if any. */
  intrinsicOf({ callee }) {
    return this.bindings.get(callee?.name)?.file === INTRINSICS ? callee.name.replace(/\d+$/, "") : undefined;
  }

  valueOfName(name) {
    if (!this.#values.has(name)) {
      const binding = this.bindings.get(name);
      this.#values.set(name, undefined);
      if (binding !== undefined) this.#values.set(name, this.evaluate(binding.value, binding));
    }
    return this.#values.get(name);
  }

  /** A constant, an instance of one of the classes above, or `undefined`. `binding` is the declaration it is part of. */
  evaluate(node, binding) {
    switch (node.type) {
      case "Literal":
        return isConstant(node.value) ? node.value : undefined;
      case "Identifier":
        return this.valueOfName(node.name);
      case "UnaryExpression":
        return this.#fold(UNARY_FOLDERS[node.operator], [node.argument]);
      case "BinaryExpression":
        return this.#fold(FOLDERS[node.operator], [node.left, node.right]);
      case "ConditionalExpression": {
        const test = this.evaluate(node.test);
        return isConstant(test) ? this.evaluate(test ? node.consequent : node.alternate) : undefined;
      }
      case "ObjectExpression":
        return binding && new StaticObject(node, binding);
      case "MemberExpression":
        return node.computed ? undefined : this.#evaluateMember(node);
      case "CallExpression":
        return this.#evaluateCall(node, binding);
      default:
        return undefined;
    }
  }

  #fold(operation, operands) {
    const values = operation && operands.map((operand) => this.evaluate(operand));
    return values?.every(isConstant) ? operation(...values) : undefined;
  }

  #evaluateMember(node) {
    if (node.object.name === "Number") return isConstant(Number[fieldOf(node)]) ? Number[fieldOf(node)] : undefined;
    const object = this.evaluate(node.object);
    if (object instanceof ReservedArray) return fieldOf(node) === "length" ? object.length : undefined;
    return object instanceof StaticObject ? this.fieldOf(object, fieldOf(node)) : undefined;
  }

  fieldOf(object, field) {
    if (!object.fields.has(field)) object.fields.set(field, this.#evaluateField(object, field));
    return object.fields.get(field);
  }

  #evaluateField(object, field) {
    const { literal, binding } = object;
    const property = literal.properties.find(({ key }) => key?.name === field);
    const value = property && this.evaluate(property.value, binding);
    if (value instanceof ReservedArray) return value;
    if (!binding.isKernel || binding.value !== literal) return undefined;
    if (property === undefined || isUndefined(property.value)) return new Cell(object, field, property, undefined);
    if (isConstant(value)) return new Cell(object, field, property, typeOfConstant(value));
    if (property.value.operator === "|") return new Cell(object, field, property, "int");
    return this.intrinsicOf(property.value) === "real" ? new Cell(object, field, property, "real") : undefined;
  }

  #evaluateCall(node, binding) {
    const { callee, arguments: operands } = node;
    if (/^(min|max)$/.test(mathFunctionOf(node))) return this.#fold(Math[fieldOf(callee)], operands);
    if (this.intrinsicOf(node) === "ascii") return packed(operands[0].value ?? operands[0].quasis[0].value.cooked);
    if (binding === undefined) return undefined;
    if (this.intrinsicOf(node) === "viewOf") return new WordView(this.evaluate(operands[0]));
    if (RESERVATION.test(callee.name)) {
      const length = this.evaluate(operands.at(-1));
      if (typeof length === "number") this.arrays.set(node, new ReservedArray(node, length, binding.name));
      return this.arrays.get(node);
    }
    // A function that only casts.
    const { params, body } = this.bindings.get(callee.name)?.value ?? {};
    const isIdentity = params?.length === 1 && body.type === "Identifier" && body.name === params[0].name;
    return isIdentity && this.intrinsicOf(node) !== "real" ? this.evaluate(operands[0], binding) : undefined;
  }
}
