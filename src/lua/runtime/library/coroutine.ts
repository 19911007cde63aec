import { argumentError, checkFunction } from "../arguments.js";
import { asLuaError, errorWithValue, LuaError } from "../errors.js";
import { invoke, type Running, withResumable } from "../resumable.js";
import { positionOf, stackLevels } from "../stack.js";
import { lua, type Protection, registerLibrary } from "../state.js";
import { all, type LuaResult, LuaThread, type LuaValue } from "../values.js";

const DEEPEST_RESUME = 197;

class Coroutine extends LuaThread {
  status: LuaThread["status"] = "suspended";
  running: Running | undefined = undefined;
  protection: Protection | undefined = undefined;

  constructor(readonly body: LuaValue) {
    super();
  }
}

const threads = { current: undefined as unknown as Coroutine, depth: 0 };

export function isRunning(thread: LuaThread): boolean {
  return thread === threads.current;
}

/** The values that the coroutine yields or returns, or its error. */
function $resume(thread: Coroutine, args: readonly LuaValue[]): readonly LuaValue[] | LuaError {
  if (thread.status !== "suspended") {
    return new LuaError(`cannot resume ${thread.status === "dead" ? "dead" : "non-suspended"} coroutine`);
  }
  if (threads.depth >= DEEPEST_RESUME) return new LuaError("C stack overflow");
  const { protection, tailDepth } = lua;
  const resumer = threads.current;
  let outcome: LuaThread["status"] = "dead";
  resumer.status = "normal";
  thread.status = "running";
  threads.current = thread;
  threads.depth++;
  lua.protection = thread.protection;
  try {
    thread.running ??= invoke(thread.body, args);
    const { done, value } = thread.running.next(args);
    if (!done) outcome = "suspended";
    return all(value);
  } catch (error) {
    return asLuaError(error);
  } finally {
    thread.status = outcome;
    thread.protection = lua.protection;
    resumer.status = "running";
    threads.current = resumer;
    threads.depth--;
    lua.protection = protection;
    lua.tailDepth = tailDepth;
  }
}

function checkCoroutine(value: LuaValue): Coroutine {
  if (value instanceof Coroutine) return value;
  throw argumentError(1, "thread expected");
}

function resume(thread: LuaValue, ...args: LuaValue[]): LuaResult {
  const result = $resume(checkCoroutine(thread), args);
  return result instanceof LuaError ? [false, result.value] : [true, ...result];
}

function wrap(body: LuaValue): LuaValue {
  const thread = new Coroutine(checkFunction(body, 1));
  return (...args) => {
    const result = $resume(thread, args);
    if (!(result instanceof LuaError)) return result;
    throw errorWithValue(
      typeof result.value === "string" ? positionOf(stackLevels(2)[1]) + result.value : result.value,
    );
  };
}

function cannotYield(): never {
  throw errorWithValue(
    `attempt to yield ${threads.depth > 0 ? "across a C-call boundary" : "from outside a coroutine"}`,
  );
}

function* yieldValues(...values: LuaValue[]): Running {
  return yield values;
}

export function openCoroutine(): void {
  const main = new Coroutine(undefined);
  main.status = "running";
  Object.assign(threads, { current: main, depth: 0 });
  lua.registry.setInteger(1, main);
  registerLibrary("coroutine", {
    create: (body) => new Coroutine(checkFunction(body, 1)),
    // Only code that can yield calls the resumable form.
    isyieldable: withResumable(
      () => false,
      () => invoke(() => true, []),
    ),
    resume,
    running: () => [threads.current, threads.current === main],
    status: (thread) => checkCoroutine(thread).status,
    wrap,
    yield: withResumable(cannotYield, yieldValues),
  });
}
