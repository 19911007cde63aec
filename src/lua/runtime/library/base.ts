import {
  argumentError,
  argumentTypeError,
  asString,
  checkFunction,
  checkInteger,
  checkOption,
  checkPresent,
  checkString,
  checkTable,
  optionalInteger,
  optionalString,
} from "../arguments.js";
import { collect, noteWeakTable } from "../collector.js";
import { rawEquals } from "../comparison.js";
import { asLuaError, errorWithValue, LuaError, runtimeError } from "../errors.js";
import { arrangeKeys, ipairsStep, next } from "../iteration.js";
import { loadFile, loadFileWithEnvironment, loadWithEnvironment } from "../load.js";
import { toNumber } from "../numbers.js";
import { call, getMetamethod, getMetatable, tostring } from "../operations.js";
import { protectedCall } from "../protect.js";
import { invoke, type Running, withResumable } from "../resumable.js";
import { positionOf, stackLevels } from "../stack.js";
import { lua, registerLibrary } from "../state.js";
import { LuaTable } from "../table.js";
import {
  all,
  first,
  float,
  integer,
  isMultiple,
  isTruthy,
  type LuaFunction,
  type LuaResult,
  type LuaValue,
  NONE,
  typeName,
} from "../values.js";

function print(...values: LuaValue[]): LuaResult {
  const convert = lua.globals.getString("tostring");
  values.forEach((value, i) => {
    const text = asString(first(call(convert, value)));
    if (text === undefined) throw runtimeError("'tostring' must return a string to 'print'");
    lua.write(i > 0 ? `\t${text}` : text);
  });
  lua.write("\n");
  return NONE;
}

function tonumber(...args: LuaValue[]): LuaValue {
  checkPresent(args.length, 1);
  return args[1] === undefined ? toNumber(args[0]) : parseInBase(args[0], checkInteger(args[1], 2));
}

function parseInBase(text: LuaValue, base: number): LuaValue {
  if (typeof text !== "string") throw argumentTypeError(text, 1, "string");
  if (base < 2 || base > 36) throw argumentError(2, "base out of range");
  return parseShortDigits(text, base) ?? parseAnyDigits(text, base);
}

/** The usual case: nothing but a few digits. */
function parseShortDigits(text: string, base: number): number | undefined {
  if (text.length === 0 || text.length > 10) return undefined;
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code <= 57 ? code - 48 : (code | 32) >= 97 ? (code | 32) - 87 : -1;
    if (digit < 0 || digit >= base) return undefined;
    value = value * base + digit;
  }
  return value;
}

function parseAnyDigits(text: string, base: number): LuaValue {
  const match = /^[ \t-\r]*([-+]?)([\da-z]+)[ \t-\r]*$/i.exec(text);
  if (match === null) return undefined;
  const digits = match[2];
  for (const digit of digits) if (Number.parseInt(digit, 36) >= base) return undefined;
  const exact = [...digits].reduce((sum, digit) => sum * BigInt(base) + BigInt(Number.parseInt(digit, 36)), 0n);
  return integer(match[1] === "-" ? -exact : exact);
}

function error(value: LuaValue, level: LuaValue): never {
  const depth = optionalInteger(level, 2, 1);
  throw errorWithValue(
    typeof value === "string" && depth > 0 ? positionOf(stackLevels(depth + 1)[depth]) + value : value,
  );
}

function assert(...args: LuaValue[]): LuaResult {
  if (isTruthy(args[0])) return args.length === 1 ? args[0] : args;
  checkPresent(args.length, 1);
  return error(args.length > 1 ? args[1] : "assertion failed!", 1);
}

export function checkMetatable(metatable: LuaValue, count: number): LuaTable | undefined {
  if (metatable instanceof LuaTable || (metatable === undefined && count >= 2)) return metatable;
  throw argumentError(2, "nil or table expected");
}

export function attachMetatable(table: LuaTable, metatable: LuaTable | undefined): LuaTable {
  table.setMetatable(metatable);
  if (metatable?.$hash.__gc !== undefined) lua.finalizable.add(table);
  if (metatable?.$hash.__mode !== undefined) noteWeakTable(table);
  return table;
}

function setmetatable(...args: LuaValue[]): LuaValue {
  const table = checkTable(args[0], 1);
  const metatable = checkMetatable(args[1], args.length);
  if (table.metatable?.$hash.__metatable !== undefined) throw runtimeError("cannot change a protected metatable");
  return attachMetatable(table, metatable);
}

function getmetatable(...args: LuaValue[]): LuaValue {
  checkPresent(args.length, 1);
  const metatable = getMetatable(args[0]);
  return metatable?.$hash.__metatable ?? metatable;
}

function traversal(event: string, step: LuaFunction, start: LuaValue): LuaFunction {
  return (...args) => {
    checkPresent(args.length, 1);
    const handler = getMetamethod(args[0], event);
    if (step === next) arrangeKeys(args[0]);
    if (handler === undefined) return [step, args[0], start];
    const [iterator, state, control] = all(call(handler, args[0]));
    return [iterator, state, control];
  };
}

function select(selector: LuaValue, ...values: LuaValue[]): LuaResult {
  if (typeof selector === "string" && selector[0] === "#") return values.length;
  const position = checkInteger(selector, 1);
  if (position === 0 || position < -values.length) throw argumentError(1, "index out of range");
  if (position === values.length) return values[position - 1];
  return values.slice(position < 0 ? position : position - 1);
}

function outcome(result: LuaResult | LuaError): LuaResult {
  if (result instanceof LuaError) return [false, result.value];
  return isMultiple(result) ? [true, ...result] : [true, result];
}

function* $protectResumably(callee: LuaValue, args: LuaValue[], handler: LuaValue): Running {
  const { protection } = lua;
  lua.protection = { handler, callee, argumentCount: args.length };
  try {
    return outcome(yield* invoke(callee, args));
  } catch (thrown) {
    return outcome(asLuaError(thrown));
  } finally {
    lua.protection = protection;
  }
}

function pcall(...args: LuaValue[]): LuaResult {
  checkPresent(args.length, 1);
  return outcome(protectedCall(args.shift(), args));
}

function* pcallResumably(...args: LuaValue[]): Running {
  checkPresent(args.length, 1);
  return yield* $protectResumably(args[0], args.slice(1), undefined);
}

function xpcall(callee: LuaValue, handler: LuaValue, ...args: LuaValue[]): LuaResult {
  return outcome(protectedCall(callee, args, checkFunction(handler, 2)));
}

function* xpcallResumably(callee: LuaValue, handler: LuaValue, ...args: LuaValue[]): Running {
  return yield* $protectResumably(callee, args, checkFunction(handler, 2));
}

function readPieces(reader: LuaValue): string {
  let text = "";
  for (let piece = first(call(reader)); piece !== undefined && piece !== ""; piece = first(call(reader))) {
    if (asString(piece) === undefined) throw runtimeError("reader function must return a string");
    text += asString(piece);
  }
  return text;
}

function loaded(chunk: LuaFunction | string): LuaResult {
  return typeof chunk === "string" ? [undefined, chunk] : chunk;
}

function load(chunk: LuaValue, name: LuaValue, mode: LuaValue, ...environment: LuaValue[]): LuaResult {
  const chunkName = optionalString(name, 2, asString(chunk) ?? "=(load)");
  const text = asString(chunk) ?? protectedCall(readPieces, [checkFunction(chunk, 1)]);
  if (text instanceof LuaError) return [undefined, text.value];
  const globals = environment.length > 0 ? environment[0] : lua.globals;
  return loaded(loadWithEnvironment(text as string, chunkName, globals, optionalString(mode, 3, "bt")));
}

function optionalPath(path: LuaValue): string | undefined {
  return path === undefined ? undefined : checkString(path, 1);
}

function loadfile(path: LuaValue, mode: LuaValue, ...environment: LuaValue[]): LuaResult {
  const globals = environment.length > 0 ? environment[0] : lua.globals;
  return loaded(loadFileWithEnvironment(optionalPath(path), globals, optionalString(mode, 2, "bt")));
}

function mustLoad(path: LuaValue): LuaFunction {
  const chunk = loadFile(optionalPath(path));
  if (typeof chunk === "string") throw errorWithValue(chunk);
  return chunk;
}

/** V8 collects when it sees fit, so the settings are only remembered. */
/** One step promises nothing, and luaotfload takes one for every font. But a loop may wait for their effect. */
const STEPS_IN_A_CYCLE = 200;

function garbageControl(): LuaFunction {
  const settings = { isRunning: true, setpause: 200, setstepmul: 200 };
  const options = ["stop", "restart", "collect", "count", "step", "setpause", "setstepmul", "isrunning"] as const;
  let steps = 0;
  return (name, amount) => {
    const option = checkOption(name, 1, options, "collect");
    const value = optionalInteger(amount, 2, 0);
    if (option === "collect" || (option === "step" && (value > 0 || ++steps % STEPS_IN_A_CYCLE === 0))) collect();
    if (option === "count") return float(process.memoryUsage().heapUsed / 1024);
    if (option === "isrunning" || option === "step") return option === "step" || settings.isRunning;
    if (option === "stop" || option === "restart") settings.isRunning = option === "restart";
    if (option !== "setpause" && option !== "setstepmul") return 0;
    const previous = settings[option];
    settings[option] = value;
    return previous;
  };
}

function type(...args: LuaValue[]): LuaValue {
  if (args.length === 0) checkPresent(0, 1);
  return typeName(args[0]);
}

function rawlen(value: LuaValue): LuaValue {
  if (value instanceof LuaTable) return value.length();
  if (typeof value === "string") return value.length;
  throw argumentError(1, "table or string expected");
}

function rawequal(...args: LuaValue[]): LuaValue {
  checkPresent(args.length, args.length === 0 ? 1 : 2);
  return rawEquals(args[0], args[1]);
}

function rawget(...args: LuaValue[]): LuaValue {
  const table = checkTable(args[0], 1);
  checkPresent(args.length, 2);
  return table.get(args[1]);
}

function rawset(...args: LuaValue[]): LuaValue {
  const table = checkTable(args[0], 1);
  checkPresent(args.length, args.length < 2 ? 2 : 3);
  table.set(args[1], args[2]);
  return table;
}

export function openBase(): void {
  registerLibrary("_G", lua.globals).assign({
    ...{ assert, error, getmetatable, load, loadfile, next, print, select, setmetatable, tonumber, type },
    ...{ rawequal, rawget, rawlen, rawset },
    _VERSION: "Lua 5.3",
    collectgarbage: garbageControl(),
    dofile: withResumable(
      (path) => mustLoad(path)(),
      (path) => invoke(mustLoad(path), []),
    ),
    ipairs: traversal("__ipairs", ipairsStep, 0),
    pairs: traversal("__pairs", next, undefined),
    pcall: withResumable(pcall, pcallResumably),
    xpcall: withResumable(xpcall, xpcallResumably),
    tostring(...args: LuaValue[]): LuaValue {
      checkPresent(args.length, 1);
      return tostring(args[0]);
    },
  });
}
