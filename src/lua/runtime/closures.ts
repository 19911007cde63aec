/** Looking into compiled closures, and tail calls between them. */
import { keptAcrossRewinds } from "../../core/rewinding.js";
import type { Constant, FunctionSyntax, Source } from "./compiler/syntax.js";
import { functionId, type Unit } from "./stack.js";
import { lua } from "./state.js";
import type { LuaFunction, LuaResult, LuaValue } from "./values.js";

/** A captured variable that is assigned. */
export class Cell {
  declare value: LuaValue;

  constructor(value: LuaValue) {
    this.value = value;
  }
}

export type Upvalue = LuaValue | Cell;
export type Factory = (...upvalues: Upvalue[]) => LuaFunction;

/** One load of a source. */
export interface Chunk {
  readonly source: Source;
  readonly unit: Unit;
  readonly data: readonly Constant[];
  factories: Factory[];
  /** Made when a coroutine first calls one of the functions. */
  resumable: { readonly syntax: FunctionSyntax[]; readonly factories: Map<number, Factory> } | undefined;
}

export interface Closure {
  readonly id: number;
  readonly chunk: Chunk;
  readonly upvalues: Upvalue[];
  readonly replaceUpvalues: (upvalues: Upvalue[]) => void;
}

/** A library function with upvalues for `debug` to see. As in PUC Lua, changing them does not affect it. */
export type HostClosure = LuaFunction & { upvalues?: Cell[] };

/** The receiver on which a compiled function describes itself instead of running. */
export const PROBE = {};

/** While this stands still, every closure has the upvalues that it had, and a rewind need not look at them. */
export const upvalueEdits = keptAcrossRewinds({ count: 0 });

/** Undefined for a host function. */
export function inspectClosure(callee: LuaFunction): Closure | undefined {
  const id = functionId(callee.name);
  if (Number.isNaN(id)) return undefined;
  const answer = callee.call(PROBE) as unknown as Chunk | ((replacement?: Upvalue[]) => [Chunk, ...Upvalue[]]);
  if (typeof answer !== "function") return { id, chunk: answer, upvalues: [], replaceUpvalues: () => {} };
  const [chunk, ...upvalues] = answer();
  const replaceUpvalues = (replacement: Upvalue[]): void => {
    upvalueEdits.count++;
    answer(replacement);
  };
  return { id, chunk, upvalues, replaceUpvalues };
}

/**
 * A tail call is a plain call until this many are on the stack. The next one becomes a trampoline: it calls with the
 * receiver `BOUNCE`, by which the callee knows to hand its own tail call back instead of making it.
 */
const DEEPEST_PLAIN_TAIL_CALL = 100;
const BOUNCE: readonly LuaValue[] = [];
const bounced: { callee: LuaFunction; args: LuaValue[] } = { callee: () => undefined, args: [] };

export function enterTail(receiver: unknown, callee: LuaFunction): LuaFunction {
  return ++lua.tailDepth > DEEPEST_PLAIN_TAIL_CALL ? trampoline(receiver, callee) : callee;
}

export function leaveTail(result: LuaResult): LuaResult {
  lua.tailDepth--;
  return result;
}

function trampoline(receiver: unknown, callee: LuaFunction): LuaFunction {
  function $bounce(...args: LuaValue[]): LuaResult {
    // A host function is called from here, so that its errors name this line.
    if (receiver === BOUNCE && callee.name[0] === "$") {
      bounced.callee = callee;
      bounced.args = args;
      return BOUNCE;
    }
    let result = callee.apply(BOUNCE, args);
    while (result === BOUNCE) result = bounced.callee.apply(BOUNCE, bounced.args);
    return result;
  }
  return $bounce;
}
