/**
 * Inside a coroutine, Lua functions run as generators. A closure gets that form, over the same upvalues, when a
 * coroutine first calls it. Host functions run as they are, so a yield cannot cross them unless they bring a form.
 */
import { type Closure, inspectClosure } from "./closures.js";
import { callable, getMetamethod } from "./operations.js";
import { lua } from "./state.js";
import type { LuaFunction, LuaResult, LuaValue } from "./values.js";

export type Running = Generator<readonly LuaValue[], LuaResult, readonly LuaValue[]>;
export type Resumable = (...args: LuaValue[]) => Running;
type Shape = (result: LuaResult) => LuaValue;

/** Tells the calling generator to delegate to `finish()`. */
export const SUSPEND: readonly LuaValue[] = [];
/** Returned by a generator to have its caller run the pending one in its place. */
const TAIL_CALL: readonly LuaValue[] = [];

export const resumables: {
  /** null for a host function that has no such form. */
  readonly forms: WeakMap<LuaFunction, Resumable | null>;
  compile: ((closure: Closure) => Resumable) | undefined;
  pending: Running | undefined;
  shape: Shape | undefined;
} = { forms: new WeakMap(), compile: undefined, pending: undefined, shape: undefined };

/** Gives a host function the form that it has inside a coroutine. */
export function withResumable(host: LuaFunction, form: Resumable): LuaFunction {
  resumables.forms.set(host, form);
  return host;
}

function formOf(callee: LuaFunction): Resumable | null {
  let form = resumables.forms.get(callee);
  if (form === undefined) {
    const closure = inspectClosure(callee);
    form = (closure && resumables.compile?.(closure)) ?? null;
    resumables.forms.set(callee, form);
  }
  return form;
}

function $begin(callee: LuaValue, args: readonly LuaValue[]): LuaResult {
  if (typeof callee !== "function") {
    const handler = getMetamethod(callee, "__call");
    return typeof handler === "function" ? $begin(handler, [callee, ...args]) : callable(callee)();
  }
  const form = formOf(callee);
  if (form === null) return callee(...args);
  resumables.pending = form(...args);
  resumables.shape = undefined;
  return SUSPEND;
}
export const begin = $begin;

function $beginTail(callee: LuaValue, args: readonly LuaValue[]): LuaResult {
  const result = $begin(callee, args);
  return result === SUSPEND && (typeof callee !== "function" || callee.name[0] === "$") ? TAIL_CALL : result;
}
export const beginTail = $beginTail;

function* $finish(): Running {
  const { shape } = resumables;
  let result: LuaResult;
  do result = yield* resumables.pending as Running;
  while (result === TAIL_CALL);
  return shape === undefined ? result : shape(result);
}
export const finish = $finish;

function* $invoke(callee: LuaValue, args: readonly LuaValue[]): Running {
  const result = $begin(callee, args);
  return result === SUSPEND ? yield* $finish() : result;
}
/** Calls any value from inside a coroutine. */
export const invoke = $invoke;

function defer(handler: LuaValue, args: LuaValue[], shape: Shape): LuaValue {
  lua.deferral = undefined;
  const result = $begin(handler, args);
  if (result !== SUSPEND) return shape(result);
  resumables.shape = shape;
  return result as unknown as LuaValue;
}

/** Performs an operation whose metamethod may yield. */
export function attempt(operation: LuaFunction, left: LuaValue, right: LuaValue, third: LuaValue): LuaResult {
  lua.deferral = defer;
  try {
    return operation(left, right, third);
  } finally {
    lua.deferral = undefined;
  }
}
