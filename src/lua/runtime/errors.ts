import { type Level, levelOfError, positionOf, stackLevels } from "./stack.js";
import { lua } from "./state.js";
import { first, type LuaValue } from "./values.js";

/** A Lua error in flight. It is no `Error`, since capturing a JavaScript stack would only cost time. */
export class LuaError {
  constructor(public value: LuaValue) {}
}

const DEEPEST_HANDLER = 100;
const handlers = { depth: 0 };

/** `lua_error`: any value, as the message handler in force leaves it. Throw the result. */
function $raise(value: LuaValue): LuaError {
  lua.deferral = undefined;
  const handler = lua.protection?.handler;
  if (handler === undefined) return new LuaError(value);
  if (typeof handler !== "function" || handlers.depth >= DEEPEST_HANDLER)
    return new LuaError("error in error handling");
  handlers.depth++;
  try {
    return new LuaError(first(handler(value)));
  } catch (error) {
    if (error instanceof LuaError) return error;
    if (isStackOverflow(error)) return new LuaError("error in error handling");
    throw error;
  } finally {
    handlers.depth--;
  }
}
export const errorWithValue = $raise;

function runningPosition(level: Level | undefined): string {
  return level?.unit?.isStripped ? "?:-1: " : positionOf(level);
}

/** `luaL_error`: the message gets the position of the calling Lua code. Throw the result. */
export function runtimeError(message: string): LuaError {
  const [running, caller] = stackLevels(2);
  return $raise((running?.unit === undefined ? positionOf(caller) : runningPosition(running)) + message);
}

/** An error of the language itself. `message` is given the description of operand number `operand`, if it has one. */
function $operationError(message: (variable: string) => string, operand = -1): LuaError {
  const [running] = stackLevels(1);
  const variable = running?.unit?.isStripped ? undefined : running?.site?.operands[operand];
  return $raise(runningPosition(running) + message(variable ? ` (${variable.role} '${variable.name}')` : ""));
}
export const operationError = $operationError;

/** "attempt to `action` a `type` value". */
function $operandError(action: string, type: string, operand: number): LuaError {
  return $operationError((variable) => `attempt to ${action} a ${type} value${variable}`, operand);
}
export const operandError = $operandError;

const TOO_LARGE =
  /^Invalid (string|(typed )?array) length|maximum size|^Cannot create a string longer|allocation failed/;

export function isStackOverflow(error: unknown): error is RangeError {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** The Lua error that an exception stands for. Throws the exception again if it stands for none. */
export function asLuaError(error: unknown): LuaError {
  if (error instanceof LuaError) return error;
  if (isStackOverflow(error)) return $raise(`${runningPosition(levelOfError(error))}stack overflow`);
  const isTooLarge = error instanceof Error && TOO_LARGE.test(error.message);
  if (isTooLarge) return new LuaError("not enough memory");
  throw error;
}
