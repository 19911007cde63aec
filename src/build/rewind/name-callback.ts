/**
 * Puts off the calls of a `process_jobname` callback, which LaTeX has, until somebody could tell. That works for a
 * function that uses nothing but string methods and tables of its own. A copy of it shows what it will return, for any
 * name, and the first use of one of its tables has the calls made up for.
 */
import { isUtf8 } from "node:buffer";
import type { ByteString } from "../../core/bytes.js";
import { noteIndividuality } from "../../core/rewinding.js";
import { callRecord } from "../../lua/engine/calls.js";
import { registeredCallback } from "../../lua/libraries/callback/index.js";
import { all, LuaError, type LuaFunction, LuaTable, type LuaValue, lua, protectedCall } from "../../lua/runtime/api.js";
import { type Factory, inspectClosure, type Upvalue } from "../../lua/runtime/closures.js";
import { NO_ARRAY, NO_HASH } from "../../lua/runtime/table.js";

interface Callback {
  readonly handler: LuaValue;
  readonly factory: Factory;
  readonly upvalues: readonly Upvalue[];
  readonly ownTables: readonly LuaTable[];
  /** With the library's own string methods, as they were at the time. */
  readonly stringMetatable: LuaTable;
}

const postponed = { callback: undefined as Callback | undefined, count: 0, name: "" };

const isBlank = (value: Upvalue): value is LuaTable =>
  value instanceof LuaTable &&
  value.$array === NO_ARRAY &&
  value.$hash === NO_HASH &&
  (value.$others ?? value.$rare ?? value.metatable) === undefined;

function libraryMethods(): LuaTable {
  const methods = new LuaTable();
  const present = lua.stringMetatable?.getString("__index");
  if (present instanceof LuaTable)
    present.forEach((method, name) => {
      if (typeof method === "function" && inspectClosure(method) === undefined) methods.set(name, method);
    });
  return methods;
}

function hasMethodsOf({ stringMetatable }: Callback): boolean {
  const present = libraryMethods();
  let isSame = true;
  (stringMetatable.getString("__index") as LuaTable).forEach((method, name) => {
    isSame &&= present.get(name) === method;
  });
  return isSame;
}

function examine(handler: LuaValue): Callback | undefined {
  const closure = typeof handler === "function" ? inspectClosure(handler) : undefined;
  const isAllowed = (value: Upvalue): boolean =>
    value === lua.globals || isBlank(value) || (typeof value !== "object" && typeof value !== "function");
  if (!closure?.upvalues.every(isAllowed)) return undefined;
  // Any other method is an error.
  const methods = libraryMethods().setMetatable(new LuaTable(undefined, { __index: true }));
  const stringMetatable = new LuaTable(undefined, { __index: methods });
  const { chunk, id, upvalues } = closure;
  return { handler, factory: chunk.factories[id], upvalues, ownTables: upvalues.filter(isBlank), stringMetatable };
}

/** What the calls return, with `undefined` for a failure. */
function callWith(callback: Callback, upvalues: readonly Upvalue[], name: ByteString, count: number): LuaValue[] {
  const { stringMetatable, deferral } = lua;
  const copy: LuaFunction = callback.factory(...upvalues);
  Object.assign(lua, { stringMetatable: callback.stringMetatable, deferral: undefined });
  const outcomes = Array.from({ length: count }, () => protectedCall(copy, [name]));
  Object.assign(lua, { stringMetatable, deferral });
  return outcomes.map((outcome) => (outcome instanceof LuaError ? undefined : all(outcome)[0]));
}

/** The one text that all the calls would return, if they keep to themselves. */
function rehearse(callback: Callback, name: ByteString, count: number): ByteString | undefined {
  let usesGlobals = false;
  const doubles = new Map<Upvalue, Upvalue>(callback.ownTables.map((table) => [table, new LuaTable()]));
  const globals = LuaTable.lazy(() => void (usesGlobals = true));
  const upvalues = callback.upvalues.map(
    (value) => doubles.get(value) ?? (value instanceof LuaTable ? globals : value),
  );
  const [first, ...others] = callWith(callback, upvalues, name, count);
  const isText = typeof first === "string" && first !== "" && isUtf8(Buffer.from(first, "latin1"));
  return isText && !usesGlobals && others.every((other) => other === first) ? first : undefined;
}

/** Makes the calls that have been put off. */
export function catchUpOnCallback(): void {
  const { callback, name, count } = postponed;
  if (callback === undefined) return;
  Object.assign(postponed, { callback: undefined, count: 0 });
  noteIndividuality("the job's name");
  for (const table of callback.ownTables) table.$rare = undefined;
  callWith(callback, callback.upvalues, name, count);
}

/** Puts off one more call, and returns what it will give; or returns `undefined`, and then it has to be made now. */
export function postponeCallback(name: ByteString): ByteString | undefined {
  const handler = registeredCallback("process_jobname");
  const callback = postponed.callback ?? examine(handler);
  const upvalues = callback?.handler === handler ? inspectClosure(handler as LuaFunction)?.upvalues : undefined;
  if (callback === undefined || !upvalues?.every((value, i) => value === callback.upvalues[i])) return undefined;
  if (!hasMethodsOf(callback)) return undefined;
  const result = rehearse(callback, name, postponed.count + 1);
  if (result === undefined) return undefined;
  Object.assign(postponed, { callback, name, count: postponed.count + 1 });
  for (const table of callback.ownTables) table.$rareParts().fill = catchUpOnCallback;
  callRecord.callbacks++;
  return result;
}

/** Has the calls be for another name, and returns what they will give. Without any, that is the name itself. */
export function redirectCallback(name: ByteString): ByteString | undefined {
  const { callback, count } = postponed;
  postponed.name = name;
  return callback === undefined ? name : rehearse(callback, name, count);
}
