/**
 * Generated code carries its debug information in comments, so that it costs nothing until an error asks for it:
 * V8's stack trace gives an offset, and the comment before that offset gives the Lua line and the operands.
 */
import type { FunctionSyntax } from "./compiler/syntax.js";

/**
 * `c` is a call and `t` a tail call, followed by the number of arguments if that is fixed; `i` calls the iterator of
 * a loop; `o` is any other operation.
 */
export type SiteKind = `${"c" | "t"}${number | ""}` | "i" | "o";

const ROLES = ["global", "local", "upvalue", "field", "method", "constant"] as const;
export type Role = (typeof ROLES)[number];

export interface Operand {
  readonly role: Role;
  readonly name: string;
}

export interface Site {
  readonly line: number;
  readonly isCall: boolean;
  readonly isTailCall: boolean;
  readonly isIterator: boolean;
  readonly argumentCount: number | undefined;
  readonly operands: (Operand | undefined)[];
}

export interface Prototype {
  readonly id: number;
  readonly line: number;
  readonly lastLine: number;
  readonly start: number;
  readonly end: number;
  readonly parameterCount: number;
  readonly isVararg: boolean;
  readonly isMethod: boolean;
  readonly upvalues: string[];
}

const UNSAFE = /[^\w?]/g;

export function describeOperand(role: Role, name: string): string {
  return role[0] + name.replace(UNSAFE, (byte) => `%${byte.charCodeAt(0)};`);
}

export function siteComment(line: number, kind: SiteKind, operands: string[]): string {
  return `/*${line},${kind},${operands.join()}*/`;
}

function commentAt(code: string, start: number): string[] {
  return code.slice(start + 2, code.indexOf("*/", start + 2)).split(",");
}

function readOperand(text: string): Operand | undefined {
  const role = ROLES.find((candidate) => candidate[0] === text[0]);
  return role && { role, name: text.slice(1).replace(/%(\d+);/g, (_, code) => String.fromCharCode(Number(code))) };
}

export function readSite(code: string, offset: number): Site {
  const [line, kind, ...operands] = commentAt(code, code.lastIndexOf("/*", offset));
  const isCall = kind[0] === "c" || kind[0] === "t";
  return {
    line: Number(line),
    isCall: isCall || kind === "i",
    isTailCall: kind[0] === "t",
    isIterator: kind === "i",
    argumentCount: isCall && kind.length > 1 ? Number(kind.slice(1)) : undefined,
    operands: kind === "f" ? [] : operands.map(readOperand),
  };
}

/** Stands before a function, and also serves as the site of whatever precedes the function's first site. */
export function prototypeComment(syntax: FunctionSyntax): string {
  const { line, lastLine, start, end, parameters, isVararg, isMethod, upvalues } = syntax;
  const numbers = [lastLine, start, end, parameters.length, Number(isVararg), Number(isMethod)];
  return `/*${[line, "f", ...numbers, ...upvalues.map(({ name }) => name)].join()}*/`;
}

export function readPrototype(code: string, id: number): Prototype {
  const [line, , ...rest] = commentAt(code, code.lastIndexOf("/*", code.indexOf(`*/$${id}(`)));
  const [lastLine, start, end, parameterCount, vararg, method] = rest.map(Number);
  const flags = { isVararg: vararg === 1, isMethod: method === 1 };
  return { id, line: Number(line), lastLine, start, end, parameterCount, ...flags, upvalues: rest.slice(6) };
}
