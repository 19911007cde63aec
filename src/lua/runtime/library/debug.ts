import { type Prototype, readPrototype } from "../annotations.js";
import {
  argumentError,
  asString,
  checkFunction,
  checkInteger,
  checkPresent,
  checkUserdata,
  optionalInteger,
  optionalString,
} from "../arguments.js";
import { Cell, type Closure, type HostClosure, inspectClosure, type Upvalue } from "../closures.js";
import { parse } from "../compiler/parser.js";
import { shortSource } from "../compiler/syntax.js";
import { runtimeError } from "../errors.js";
import { getMetatable } from "../operations.js";
import { resumables } from "../resumable.js";
import { currentLine, type Level, stackLevels, type Unit } from "../stack.js";
import { lua, registerLazyLibrary } from "../state.js";
import { type Hash, LuaTable } from "../table.js";
import { calledName, traceback } from "../traceback.js";
import { type LuaFunction, type LuaResult, LuaThread, type LuaValue, NONE, typeName, Userdata } from "../values.js";
import { attachMetatable, checkMetatable } from "./base.js";
import { isRunning } from "./coroutine.js";

class UpvalueIdentity extends Userdata {
  readonly metatable = undefined;
}

const attached = { identities: new WeakMap<object, UpvalueIdentity>(), userValues: new WeakMap<Userdata, LuaValue>() };

/** Drops a leading thread. Only the stack of the running one can be seen. */
function afterThread(args: LuaValue[]): { rest: LuaValue[]; skipped: number; isVisible: boolean } {
  const [thread] = args;
  if (!(thread instanceof LuaThread)) return { rest: args, skipped: 0, isVisible: true };
  return { rest: args.slice(1), skipped: 1, isVisible: isRunning(thread) };
}

function sourceFields(unit: Unit | undefined, prototype: Prototype | undefined): Hash {
  const source = unit?.chunkName ?? "=[C]";
  const what = prototype === undefined ? "C" : prototype.line === 0 ? "main" : "Lua";
  const lines = { linedefined: prototype?.line ?? -1, lastlinedefined: prototype?.lastLine ?? -1 };
  return { source, short_src: shortSource(source), what, ...lines };
}

interface Subject {
  readonly unit: Unit | undefined;
  readonly id: number;
  readonly func?: LuaFunction;
  readonly level?: Level;
  readonly caller?: Level;
}

function describe({ unit, id, func, level, caller }: Subject, options: string): LuaTable {
  const prototype = unit && readPrototype(unit.code, id);
  const info = new LuaTable(undefined, options.includes("S") ? sourceFields(unit, prototype) : {});
  if (options.includes("l")) info.assign({ currentline: level === undefined ? -1 : currentLine(level) });
  if (options.includes("u")) {
    const nups = prototype?.upvalues.length ?? 0;
    info.assign({ nups, nparams: prototype?.parameterCount ?? 0, isvararg: prototype?.isVararg ?? true });
  }
  if (options.includes("n")) {
    const called = level && calledName(level, caller);
    info.assign({ name: called?.name, namewhat: called?.role ?? "" });
  }
  if (options.includes("t")) info.assign({ istailcall: level?.isTailCalled ?? false });
  return options.includes("f") ? info.assign({ func }) : info;
}

function getinfo(...args: LuaValue[]): LuaValue {
  const { rest, skipped, isVisible } = afterThread(args);
  const [subject] = rest;
  const options = optionalString(rest[1], skipped + 2, "flnStu");
  if (/[^flnStuL]/.test(options)) throw argumentError(skipped + 2, "invalid option");
  if (typeof subject === "function") {
    const closure = inspectClosure(subject);
    return describe({ unit: closure?.chunk.unit, id: closure?.id ?? 0, func: subject }, options);
  }
  const depth = checkInteger(subject, skipped + 1);
  if (depth < 0 || !isVisible) return undefined;
  const [level, caller] = stackLevels(depth + 2).slice(depth);
  if (level?.unit === undefined) return level && describe({ unit: undefined, id: 0, level, caller }, options);
  const { unit, id } = level;
  return describe({ unit, id, func: id === 0 ? unit.main : undefined, level, caller }, options);
}

interface UpvalueSlot {
  readonly callee: LuaFunction;
  /** Undefined for a library function. */
  readonly closure: Closure | undefined;
  readonly position: number;
  readonly name: string;
  readonly held: Upvalue;
}

function findUpvalue(value: LuaValue, number: LuaValue, argument: number): UpvalueSlot | undefined {
  const position = checkInteger(number, argument + 1) - 1;
  const callee = checkFunction(value, argument);
  const closure = inspectClosure(callee);
  if (closure === undefined) {
    const held = (callee as HostClosure).upvalues?.[position];
    return held && { callee, closure, position, name: "", held };
  }
  if (position < 0 || position >= closure.upvalues.length) return undefined;
  const { unit } = closure.chunk;
  const name = unit.isStripped ? "(*no name)" : readPrototype(unit.code, closure.id).upvalues[position];
  return { callee, closure, position, name, held: closure.upvalues[position] };
}

function checkUpvalue(value: LuaValue, number: LuaValue, argument: number): UpvalueSlot {
  const slot = findUpvalue(value, number, argument);
  if (slot === undefined) throw argumentError(argument + 1, "invalid upvalue index");
  return slot;
}

function valueIn(held: Upvalue): LuaValue {
  return held instanceof Cell ? held.value : held;
}

function replace({ callee, closure, position }: UpvalueSlot, held: Upvalue): void {
  if (closure === undefined) throw argumentError(1, "Lua function expected");
  closure.replaceUpvalues(closure.upvalues.with(position, held));
  resumables.forms.delete(callee);
}

/**
 * Packages patch a library by setting one of its local functions or tables. Every closure has its own copy of those,
 * so this finds the others: among the members of global and loaded tables, and from there through upvalues.
 */
function sharersOf({ callee, closure, position, name, held }: UpvalueSlot): UpvalueSlot[] {
  if (closure === undefined || (typeof held !== "function" && !(held instanceof LuaTable))) return [];
  const functions = parse(closure.chunk.source);
  const variable = functions[closure.id].upvalues[position];
  if (variable.owner?.line !== 0) return [];
  const members = (value: LuaValue): LuaValue[] => (value instanceof LuaTable ? Object.values(value.$hash) : []);
  const libraries = [...members(lua.globals), ...members(lua.loaded)];
  const reached = new Set([callee, ...libraries, ...libraries.flatMap(members)]);
  const sharers: UpvalueSlot[] = [];
  for (const other of reached) {
    const sibling = typeof other === "function" ? inspectClosure(other) : undefined;
    if (sibling?.chunk !== closure.chunk) continue;
    for (const value of sibling.upvalues.map(valueIn)) for (const next of [value, ...members(value)]) reached.add(next);
    const place = functions[sibling.id].upvalues.indexOf(variable);
    if (other !== callee && sibling.upvalues[place] === held)
      sharers.push({ callee: other as LuaFunction, closure: sibling, position: place, name, held });
  }
  return sharers;
}

function getupvalue(callee: LuaValue, number: LuaValue): LuaResult {
  const slot = findUpvalue(callee, number, 1);
  return slot === undefined ? NONE : [slot.name, valueIn(slot.held)];
}

function setupvalue(...args: LuaValue[]): LuaResult {
  checkPresent(args.length, 3);
  const slot = findUpvalue(args[0], args[1], 1);
  if (slot === undefined) return NONE;
  if (slot.held instanceof Cell) slot.held.value = args[2];
  else for (const sharer of [slot, ...sharersOf(slot)]) replace(sharer, args[2]);
  return slot.name;
}

function upvaluejoin(callee: LuaValue, number: LuaValue, other: LuaValue, otherNumber: LuaValue): LuaResult {
  const slot = checkUpvalue(callee, number, 1);
  const { held } = checkUpvalue(other, otherNumber, 3);
  if (slot.held instanceof Cell) replace(slot, held instanceof Cell ? held : new Cell(held));
  else replace(slot, valueIn(held));
  return NONE;
}

function upvalueid(callee: LuaValue, number: LuaValue): LuaValue {
  const slot = checkUpvalue(callee, number, 1);
  // A copied upvalue has no identity but that of its value.
  const key = Object(slot.held) as object;
  if (!attached.identities.has(key)) attached.identities.set(key, new UpvalueIdentity());
  return attached.identities.get(key);
}

function setmetatable(...args: LuaValue[]): LuaValue {
  const [object] = args;
  const metatable = checkMetatable(args[1], args.length);
  if (object instanceof LuaTable) attachMetatable(object, metatable);
  else if (object instanceof Userdata)
    Object.defineProperty(object, "metatable", { value: metatable, configurable: true });
  else if (typeof object === "string") lua.stringMetatable = metatable;
  else lua.typeMetatables[typeName(object)] = metatable;
  return object;
}

function tracebackOf(...args: LuaValue[]): LuaValue {
  const { rest, skipped, isVisible } = afterThread(args);
  const message = asString(rest[0]);
  if (message === undefined && rest[0] !== undefined) return rest[0];
  const level = optionalInteger(rest[1], skipped + 2, 1);
  return traceback(message, isVisible && level >= 0 ? level : Number.POSITIVE_INFINITY);
}

function unavailable(name: string): never {
  throw runtimeError(`'debug.${name}' is not available in Quoin, which compiles Lua to JavaScript`);
}

/** Running functions do not show their locals. But `pcall(debug.getlocal, 4, 1)` only asks whether that level exists. */
function getlocal(...args: LuaValue[]): LuaValue {
  const { rest, skipped } = afterThread(args);
  const [subject] = rest;
  const position = checkInteger(rest[1], skipped + 2);
  if (typeof subject === "function") {
    const closure = inspectClosure(subject);
    if (closure === undefined || closure.chunk.unit.isStripped) return undefined;
    return parse(closure.chunk.source)[closure.id].parameters[position - 1]?.name;
  }
  const depth = checkInteger(subject, skipped + 1);
  if (stackLevels(depth + 1)[depth] === undefined) throw argumentError(skipped + 1, "level out of range");
  return lua.protection?.callee === getlocal ? undefined : unavailable("getlocal");
}

export function openDebug(): void {
  registerLazyLibrary("debug", (library) =>
    library.assign({
      ...{ getinfo, getupvalue, setupvalue, upvalueid, upvaluejoin, setmetatable, traceback: tracebackOf },
      debug: () => unavailable("debug"),
      gethook: () => [undefined, "", 0],
      getlocal,
      getmetatable: getMetatable,
      getregistry: () => lua.registry,
      getuservalue: (object) => (object instanceof Userdata ? attached.userValues.get(object) : undefined),
      sethook: (...args) => (afterThread(args).rest[0] === undefined ? NONE : unavailable("sethook")),
      setlocal: () => unavailable("setlocal"),
      setuservalue(object: LuaValue, value: LuaValue): LuaValue {
        attached.userValues.set(checkUserdata(object, 1, Userdata, "userdata"), value);
        return object;
      },
    }),
  );
}
