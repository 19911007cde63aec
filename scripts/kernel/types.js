// What the kernel compiler knows about values, and how it learns that from TypeScript's annotations.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

/** Thrown where code is outside the kernel's subset. The nearest enclosing part that can stays in JavaScript. */
export class Unsupported {
  constructor(node, reason = node.type) {
    this.node = node;
    this.reason = reason;
  }
}

/** A type is "int", "bool", "real", "void", "never", one of these kinds of array, or `undefined` for anything else. */
export const ARRAY_KINDS = {
  Uint8: { name: "Uint8Array", shift: 0, element: "int", load: "i32.load8_u", store: "i32.store8" },
  Uint16: { name: "Uint16Array", shift: 1, element: "int", load: "i32.load16_u", store: "i32.store16" },
  Int32: { name: "Int32Array", shift: 2, element: "int", load: "i32.load", store: "i32.store" },
  Float64: { name: "Float64Array", shift: 3, element: "real", load: "f64.load", store: "f64.store" },
};

export const isArrayType = (type) => typeof type === "object";
export const isWhole = (type) => type === "int" || type === "bool";
export const isNumeric = (type) => isWhole(type) || type === "real";
export const isInt32 = (value) => value === (value | 0);
export const wasmType = (type) => (type === "real" ? "f64" : type === "void" || type === "never" ? undefined : "i32");

/** The type of a value that is one or the other. */
export function join(first, second) {
  if (first === second || second === "never") return first;
  if (first === "never") return second;
  return isNumeric(first) && isNumeric(second) ? (first === "real" || second === "real" ? "real" : "int") : undefined;
}

const NAMED_TYPES = {
  number: "int",
  NodeId: "int",
  Scaled: "int",
  Real: "real",
  boolean: "bool",
  void: "void",
  never: "never",
  "Column<NodeId>": ARRAY_KINDS.Int32,
  ...Object.fromEntries(Object.values(ARRAY_KINDS).map((kind) => [kind.name, kind])),
};

const FUNCTION =
  /^(?:export )?(?:function (\w+)\(([^{}]*?)\): ([^{=]+) \{$|const (\w+) = \(([^{}]*?)\): ([^{=]+) =>)/gm;
const KERNEL_MARK = /^(\/\/| \*) @kernel\b/m;

/** The declared types of the top-level functions of some source files. They are formatted, so patterns will do. */
export class Annotations {
  #texts = new Map();
  #signatures = new Map();
  /** By name, the files that declare such an enum. */
  #enums = new Map();

  constructor(paths, read = (path) => readFileSync(path, "utf8")) {
    for (const path of paths) {
      this.#texts.set(path, read(path));
      for (const [, name] of this.#texts.get(path).matchAll(/\benum (\w+) \{/g))
        this.#enums.set(name, [...(this.#enums.get(name) ?? []), path]);
    }
  }

  isKernelFile(path) {
    return KERNEL_MARK.test(this.#texts.get(path) ?? "");
  }

  /** `name` is the bundle's, which may have gained a number. */
  signatureOf(path, name) {
    if (!this.#signatures.has(path)) this.#signatures.set(path, this.#readSignatures(path));
    const signatures = this.#signatures.get(path);
    return signatures.get(name) ?? signatures.get(name.replace(/\d+$/, ""));
  }

  #readSignatures(path) {
    const signatures = new Map();
    const isKernel = this.isKernelFile(path);
    for (const match of (this.#texts.get(path) ?? "").matchAll(FUNCTION)) {
      const [name, list, result] = match.slice(1).filter((part) => part !== undefined);
      const parameters = list.split(",").filter((text) => text.trim() !== "");
      signatures.set(name, {
        parameters: parameters.map((text) => this.#parameterType(text, path)),
        // Elsewhere a number may be any number.
        result: isKernel || !/^(number|Scaled)$/.test(result) ? this.#typeOf(result, path) : undefined,
      });
    }
    return signatures;
  }

  #parameterType(text, path) {
    const [, annotation, initial] = /^\s*\w+(?:: ([^=]+?))?(?: = (.+))?\s*$/.exec(text) ?? [];
    if (annotation !== undefined) return this.#typeOf(annotation, path);
    return initial === "true" || initial === "false" ? "bool" : /^[-\w.]+$/.test(initial ?? "") ? "int" : undefined;
  }

  /** Whether the name is that of an enum in this file: its own, or one from a file or from a folder's index. */
  #isEnum(name, path) {
    if (!this.#enums.has(name)) return false;
    const [, module] =
      new RegExp(`^import [^;]*\\b${name}\\b[^;]*from "(.+)\\.js";`, "m").exec(this.#texts.get(path)) ?? [];
    const origin = module === undefined ? path : posix.join(posix.dirname(path), `${module}.ts`);
    return this.#enums.get(name).some((file) => file.startsWith(origin.replace(/index\.ts$/, "")));
  }

  #typeOf(annotation, path) {
    if (/^\w+ is /.test(annotation)) return "bool";
    const types = annotation.split(" | ").map((part) => {
      if (/^-?\d+$/.test(part) || this.#isEnum(part.split(".")[0], path)) return "int";
      return Object.hasOwn(NAMED_TYPES, part) ? NAMED_TYPES[part] : undefined;
    });
    return types.every((type) => type === types[0]) ? types[0] : undefined;
  }
}
