/** Argument checks with Lua's messages. Positions count from 1; the function's name is found from the call. */
import { errorWithValue, type LuaError } from "./errors.js";
import { numberToString, toInteger, toNumber } from "./numbers.js";
import { describeType } from "./operations.js";
import { positionOf, stackLevels } from "./stack.js";
import { lua } from "./state.js";
import { LuaTable } from "./table.js";
import { isNumber, type LuaFunction, type LuaInteger, type LuaValue, numberValue } from "./values.js";

/** The name under which a loaded module offers a function, such as `string.rep`. */
function libraryName(callee: LuaValue): string | undefined {
  let found: string | undefined;
  lua.loaded.forEach((library, libraryKey) => {
    if (!(library instanceof LuaTable) || callee === undefined) return;
    const key = Object.keys(library.$hash).find((name) => library.$hash[name] === callee);
    if (key !== undefined) found ??= libraryKey === "_G" ? key : `${libraryKey}.${key}`;
  });
  return found;
}

function badArgument(position: number, problem: (isMissing: boolean) => string): LuaError {
  const caller = stackLevels(2)[1];
  const site = caller?.site;
  // Without Lua code as its caller, the function was most likely called by `pcall`.
  const protection = site === undefined ? lua.protection : undefined;
  const text = problem(position > (site?.argumentCount ?? protection?.argumentCount ?? position));
  const callee = site?.isCall ? site.operands[0] : undefined;
  const name = site?.isIterator ? "for iterator" : (callee?.name ?? libraryName(protection?.callee) ?? "?");
  const shown = callee?.role === "method" ? position - 1 : position;
  const message = shown === 0 ? `calling '${name}' on bad self` : `bad argument #${shown} to '${name}'`;
  return errorWithValue(`${positionOf(caller)}${message} (${text})`);
}

/** "bad argument #position to 'name' (problem)". Throw the result. */
export function argumentError(position: number, problem: string): LuaError {
  return badArgument(position, () => problem);
}

/** "bad argument #position to 'name' (expected expected, got …)". Throw the result. */
export function argumentTypeError(value: LuaValue, position: number, expected: string): LuaError {
  return badArgument(position, (isMissing) => {
    return `${expected} expected, got ${isMissing && value === undefined ? "no value" : describeType(value)}`;
  });
}

/** All 64 bits. */
export function checkLongInteger(value: LuaValue, position: number): LuaInteger {
  const converted = toInteger(value);
  if (converted !== undefined) return converted;
  if (toNumber(value) === undefined) throw argumentTypeError(value, position, "number");
  throw argumentError(position, "number has no integer representation");
}

/** Rounded past 2^53. */
export function checkInteger(value: LuaValue, position: number): number {
  return Number.isInteger(value) ? (value as number) : Number(checkLongInteger(value, position));
}

export function optionalInteger(value: LuaValue, position: number, fallback: number): number {
  return value === undefined ? fallback : checkInteger(value, position);
}

export function checkNumber(value: LuaValue, position: number): number {
  if (typeof value === "number") return value;
  const converted = toNumber(value);
  if (converted === undefined) throw argumentTypeError(value, position, "number");
  return numberValue(converted);
}

export function optionalNumber(value: LuaValue, position: number, fallback: number): number {
  return value === undefined ? fallback : checkNumber(value, position);
}

export function checkString(value: LuaValue, position: number): string {
  if (typeof value === "string") return value;
  if (isNumber(value)) return numberToString(value);
  throw argumentTypeError(value, position, "string");
}

export function optionalString(value: LuaValue, position: number, fallback: string): string {
  return value === undefined ? fallback : checkString(value, position);
}

export function checkTable(value: LuaValue, position: number): LuaTable {
  if (value instanceof LuaTable) return value;
  throw argumentTypeError(value, position, "table");
}

export function checkFunction(value: LuaValue, position: number): LuaFunction {
  if (typeof value === "function") return value;
  throw argumentTypeError(value, position, "function");
}

export function checkUserdata<Instance>(
  value: LuaValue,
  position: number,
  kind: abstract new (...args: never[]) => Instance,
  name: string,
): Instance {
  if (value instanceof kind) return value;
  throw argumentTypeError(value, position, name);
}

export function checkOption<Option extends string>(
  value: LuaValue,
  position: number,
  options: readonly Option[],
  fallback?: Option,
): Option {
  const name = checkString(value ?? fallback, position) as Option;
  if (options.includes(name)) return name;
  throw argumentError(position, `invalid option '${name}'`);
}

/** `luaL_checkany`; `count` is the number of arguments that were passed. */
export function checkPresent(count: number, position: number): void {
  if (count < position) throw argumentError(position, "value expected");
}

/** `lua_tostring`: a string, or a number as text. */
export function asString(value: LuaValue): string | undefined {
  if (typeof value === "string") return value;
  return isNumber(value) ? numberToString(value) : undefined;
}

/** `lua_tonumber`: 0 for what is not a number. */
export function numberOrZero(value: LuaValue): number {
  return typeof value === "number" ? value : numberValue(toNumber(value) ?? 0);
}

/** `lua_tointeger`: 0 for what is not exactly an integer. */
export function integerOrZero(value: LuaValue): number {
  return Number.isInteger(value) ? (value as number) : Number(toInteger(value) ?? 0);
}
