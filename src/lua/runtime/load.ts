/** Loading chunks from text, dumps and files. A dump holds the function's source, which the code cache knows. */
import { readFileSync } from "node:fs";
import { toPath } from "../../core/bytes.js";
import { readPrototype } from "./annotations.js";
import { instantiate, postponedSource } from "./chunks.js";
import { inspectClosure } from "./closures.js";
import { SyntaxProblem } from "./compiler/lexer.js";
import { type Source, shortSource } from "./compiler/syntax.js";
import { isStackOverflow } from "./errors.js";
import { lua } from "./state.js";
import type { LuaFunction, LuaValue } from "./values.js";

/** Lua 5.3's signature with a format number of our own, so that each program refuses the other's dumps. */
const SIGNATURE = "\x1bLuaS";
const FORMAT = "Q1";

function sourceOf(callee: LuaFunction): Source | undefined {
  const closure = inspectClosure(callee);
  if (closure === undefined || closure.id === 0) return closure?.chunk.source;
  const { source, unit } = closure.chunk;
  const { start, end, line, isMethod, upvalues } = readPrototype(unit.code, closure.id);
  return { ...source, text: source.text.slice(start, end), inner: { line, isMethod, upvalues } };
}

/** Undefined for a host function. */
export function dumpFunction(callee: LuaFunction, strip = false): string | undefined {
  const source = postponedSource(callee) ?? sourceOf(callee);
  if (source === undefined) return undefined;
  const { text, inner } = source;
  const isStripped = strip || source.isStripped;
  const header = JSON.stringify([text.length, isStripped ? "=?" : source.chunkName, isStripped, inner]);
  return `${SIGNATURE}${FORMAT}${header}\n${text}`;
}

/** These end up in generated JavaScript, and a dump can come from anywhere. */
function isSoundInner({ line, isMethod, upvalues }: NonNullable<Source["inner"]>): boolean {
  const isName = (name: unknown): boolean => typeof name === "string" && /^[\w\x80-\xff]+$/.test(name);
  return Number.isInteger(line) && typeof isMethod === "boolean" && Array.isArray(upvalues) && upvalues.every(isName);
}

/** The source, or what is wrong with the dump. */
function readDump(dump: string): Source | string {
  const start = SIGNATURE.length + FORMAT.length;
  if (dump.length < start) return "truncated";
  if (!dump.startsWith(SIGNATURE.slice(0, -1))) return "not a";
  if (!dump.startsWith(SIGNATURE)) return "version mismatch in";
  if (!dump.startsWith(FORMAT, SIGNATURE.length)) return "format mismatch in";
  const end = dump.indexOf("\n", start) + 1;
  if (end === 0) return "truncated";
  try {
    const [length, chunkName, isStripped, inner] = JSON.parse(dump.slice(start, end));
    if (!(dump.length >= end + length)) return "truncated";
    if (inner && !isSoundInner(inner)) return "corrupted";
    return {
      text: dump.slice(end, end + length),
      chunkName: `${chunkName}`,
      isStripped: isStripped === true,
      inner: inner ?? undefined,
    };
  } catch {
    return "corrupted";
  }
}

/** `load`, with an environment that may be nil. */
export function loadWithEnvironment(
  text: string,
  chunkName: string,
  environment: LuaValue,
  mode: string,
): LuaFunction | string {
  const isDump = text[0] === SIGNATURE[0];
  const kind = isDump ? "binary" : "text";
  if (!mode.includes(kind[0])) return `attempt to load a ${kind} chunk (mode is '${mode}')`;
  const source = isDump ? readDump(text) : { text, chunkName, isStripped: false };
  if (typeof source === "string") {
    const name = chunkName[0] === SIGNATURE[0] ? "binary string" : chunkName.replace(/^[@=]/, "");
    return `${name}: ${source} precompiled chunk`;
  }
  try {
    return instantiate(source, environment);
  } catch (error) {
    if (error instanceof SyntaxProblem) return `${shortSource(source.chunkName)}:${error.line}: ${error.message}`;
    // Lua limits nesting, but not a chain such as `a + b + c`, which both compilers follow by recursion.
    if (isStackOverflow(error)) return `${shortSource(source.chunkName)}: stack overflow while compiling`;
    throw error;
  }
}

/** Compiles a source or a dump. A string is the error message. */
export function loadChunk(text: string, chunkName: string, environment: LuaValue = lua.globals): LuaFunction | string {
  return loadWithEnvironment(text, chunkName, environment, "bt");
}

function readFile(path: string | undefined): string {
  return readFileSync(path === undefined ? 0 : toPath(path), "latin1");
}

function fileProblem(error: NodeJS.ErrnoException, name: string): string {
  const reason = /^\w+: ([^,]*)/.exec(error.message)?.[1] ?? error.message;
  if (error.code === "EISDIR") return `cannot read ${name}: Is a directory`;
  return `cannot open ${name}: ${reason[0].toUpperCase()}${reason.slice(1)}`;
}

/** `loadfile`, with an environment that may be nil. */
export function loadFileWithEnvironment(
  path: string | undefined,
  environment: LuaValue,
  mode: string,
): LuaFunction | string {
  let text: string;
  try {
    text = (lua.readFile ?? readFile)(path);
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    return fileProblem(error as NodeJS.ErrnoException, path ?? "stdin");
  }
  if (text.startsWith("\xef\xbb\xbf")) text = text.slice(3);
  if (text[0] === "#") text = text.replace(/^[^\n]*(\n(?=\x1b))?/, "");
  return loadWithEnvironment(text, path === undefined ? "=stdin" : `@${path}`, environment, mode);
}

/** Compiles a file, or standard input. A string is the error message. */
export function loadFile(path: string | undefined): LuaFunction | string {
  return loadFileWithEnvironment(path, lua.globals, "bt");
}
