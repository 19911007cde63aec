/**
 * Turns a source into one JavaScript function of (C, K, F, helpers…) that returns a factory for each Lua function.
 * A factory takes the upvalues and makes a closure, so closures are flat: a variable that is never assigned is
 * copied, and any other is shared through a `Cell`. V8 compiles a function only when it is first called.
 */
import { prototypeComment } from "../annotations.js";
import type { HelperName } from "../helpers.js";
import { parse } from "./parser.js";
import { block, holders, makeCells } from "./statements.js";
import type { Constant, FunctionSyntax, Source } from "./syntax.js";
import { type Options, ScriptWriter, Writer } from "./writer.js";

export interface Generated {
  readonly code: string;
  readonly helpers: HelperName[];
  readonly data: Constant[];
}

const UPVALUE_SURGERY = /upvaluejoin|upvalueid|setupvalue/;

function scriptFor(source: Source, options: Omit<Options, "sharesAllUpvalues">): ScriptWriter {
  const sharesAllUpvalues = source.inner !== undefined || UPVALUE_SURGERY.test(source.text);
  return new ScriptWriter({ ...options, sharesAllUpvalues });
}

/** Throws a `SyntaxProblem`. */
export function generate(source: Source, liftsLiterals: boolean): Generated {
  const functions = parse(source);
  const script = scriptFor(source, { isResumable: false, liftsLiterals });
  const [main] = functions;
  const factories = functions.map((syntax) => factory(script, syntax)).join("");
  // The first entry makes the outermost function from plain values.
  const writer = new Writer(script, main);
  const upvalues = main.upvalues.map((variable, i) =>
    writer.isCell(variable) ? `new ${writer.helper("Cell")}(${i === 0 ? "first$" : ""})` : "first$",
  );
  const entries = [`first$=>f0(${upvalues.join()})`, ...functions.slice(1).map(({ id }) => `f${id}`)];
  return wrap(script, `${factories}return[${entries.join()}]`);
}

/** The factory of one function's generator form. Its inner functions come from the ordinary factories, `F`. */
export function generateResumable(source: Source, syntax: FunctionSyntax): Generated {
  const script = scriptFor(source, { isResumable: true, liftsLiterals: false });
  return wrap(script, `${factory(script, syntax)}return[f${syntax.id}]`);
}

function wrap(script: ScriptWriter, body: string): Generated {
  const helpers = [...script.helpers];
  const floats = [...script.floats].map(([digits, name]) => `var ${name}=new WholeFloat(${digits});`);
  const code = `(function(${["C", "K", "F", ...helpers].join()}){"use strict";${floats.join("")}${body}})`;
  return { code, helpers, data: script.data };
}

function factory(script: ScriptWriter, syntax: FunctionSyntax): string {
  const writer = new Writer(script, syntax);
  const { id, parameters, self } = syntax;
  const upvalues = holders(writer, syntax.upvalues).join();
  const ending = syntax.body.at(-1)?.kind === "return" ? "" : `return ${writer.helper("NONE")}`;
  const body = makeCells(writer, parameters) + block(writer, syntax.body) + ending;
  const locals = writer.isResumable ? ["r"] : [];
  for (let slot = parameters.length; slot < syntax.slots; slot++) locals.push(`v${slot}`);
  for (let i = 0; i < writer.mostTemporaries; i++) locals.push(`t${i}`);
  const signature = [...holders(writer, parameters), ...(syntax.isVararg ? ["...rest"] : [])].join();
  const head = `function${writer.isResumable ? "* " : ""}${prototypeComment(syntax)}$${id}(${signature})`;
  const declarations = locals.length > 0 ? `var ${locals.join()};` : "";
  if (writer.isResumable) return `function f${id}(${upvalues}){return ${head}{${declarations}${body}}}`;
  // Called on the probe, a closure returns its chunk, or a function that reveals chunk and upvalues or replaces these.
  // That keeps the lists out of its own bytecode, whose size decides whether V8 inlines it.
  const reveal = upvalues === "" ? " C" : ` all$=>all$?[${upvalues}]=all$:[C,${upvalues}]`;
  const probe = `if(this===${writer.helper("PROBE")})return${reveal};`;
  const capturesItself = self !== undefined && syntax.upvalues.includes(self) && !writer.isCell(self);
  const result = `${capturesItself ? `${writer.holder(self)}=` : ""}${head}{${probe}${declarations}${body}}`;
  return `function f${id}(${upvalues}){return ${result}}`;
}
