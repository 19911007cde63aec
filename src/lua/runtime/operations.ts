/** Indexing, calling, length and `tostring`, with metamethods. */
import { operandError, runtimeError } from "./errors.js";
import { numberToString } from "./numbers.js";
import { lua } from "./state.js";
import { LuaTable } from "./table.js";
import { first, isNumber, type LuaFunction, type LuaResult, type LuaValue, typeName, Userdata } from "./values.js";

const LONGEST_METATABLE_CHAIN = 2000;

export function getMetatable(value: LuaValue): LuaTable | undefined {
  if (value instanceof LuaTable) {
    if (value.$rare !== undefined) value.$force();
    return value.metatable;
  }
  if (typeof value === "string") return lua.stringMetatable;
  return value instanceof Userdata ? value.metatable : lua.typeMetatables[typeName(value)];
}

/** `event` starts with two underscores. */
export function getMetamethod(value: LuaValue, event: string): LuaValue {
  return getMetatable(value)?.$hash[event];
}

/** The name of a value's type in error messages. */
export function describeType(value: LuaValue): string {
  const name = typeof value === "object" ? getMetamethod(value, "__name") : undefined;
  return typeof name === "string" ? name : typeName(value);
}

/** `object[key]`. */
export function index(object: LuaValue, key: LuaValue): LuaValue {
  if (!(object instanceof LuaTable)) return indexByMetatable(object, key);
  const value = object.get(key);
  return value !== undefined || object.metatable === undefined ? value : indexByMetatable(object, key);
}

/** By `__index` function: whether a key is sure to have a true value. It spares the function a look at that value. */
export const truthTellers = new Map<LuaValue, (key: LuaValue) => boolean>();

/** `object[key]`, where only its truth matters. */
export function indexForTruth(object: LuaValue, key: LuaValue): LuaValue {
  const isInherited = object instanceof LuaTable && object.get(key) === undefined;
  return (isInherited && truthTellers.get(object.metatable?.$hash.__index)?.(key)) || index(object, key);
}

/** The rest of `object[key]`, once a table is known to lack the key. */
export function indexByMetatable(object: LuaValue, key: LuaValue): LuaValue {
  let current = object;
  for (let depth = 0; depth < LONGEST_METATABLE_CHAIN; depth++) {
    let handler: LuaValue;
    if (current instanceof LuaTable) {
      handler = current.metatable?.$hash.__index;
      if (handler === undefined) return undefined;
    } else {
      const field = current instanceof Userdata ? current.getField(key) : null;
      if (field !== null) return field;
      handler = getMetatable(current)?.$hash.__index;
      if (handler === undefined) throw operandError("index", describeType(current), depth === 0 ? 0 : -1);
    }
    if (typeof handler === "function") {
      return lua.deferral === undefined ? first(handler(current, key)) : lua.deferral(handler, [current, key], first);
    }
    if (handler instanceof LuaTable) {
      const value = handler.get(key);
      if (value !== undefined) return value;
    }
    current = handler;
  }
  throw runtimeError("'__index' chain too long; possible loop");
}

/** `object[key] = value`. The result matters only to a coroutine. */
export function setIndex(object: LuaValue, key: LuaValue, value: LuaValue): LuaValue {
  if (!(object instanceof LuaTable) || object.metatable !== undefined || object.$rare !== undefined) {
    return setIndexByMetatable(object, key, value);
  }
  object.set(key, value);
  return undefined;
}

function setIndexByMetatable(object: LuaValue, key: LuaValue, value: LuaValue): LuaValue {
  let current = object;
  for (let depth = 0; depth < LONGEST_METATABLE_CHAIN; depth++) {
    if (current instanceof Userdata && current.setField(key, value)) return undefined;
    const handler = getMetatable(current)?.$hash.__newindex;
    if (current instanceof LuaTable && (handler === undefined || current.get(key) !== undefined)) {
      current.set(key, value);
      return undefined;
    }
    if (handler === undefined) throw operandError("index", describeType(current), depth === 0 ? 0 : -1);
    if (typeof handler === "function") {
      if (lua.deferral !== undefined) return lua.deferral(handler, [current, key, value], first);
      handler(current, key, value);
      return undefined;
    }
    current = handler;
  }
  throw runtimeError("'__newindex' chain too long; possible loop");
}

/** A function that does what calling the value does: its `__call`, or the error. */
export function callable(value: LuaValue): LuaFunction {
  return typeof value === "function" ? value : callableObject(value);
}

function callableObject(value: LuaValue): LuaFunction {
  function $callObject(this: unknown, ...args: LuaValue[]): LuaResult {
    const handler = getMetamethod(value, "__call");
    if (typeof handler !== "function") throw operandError("call", describeType(value), 0);
    return handler.call(this, value, ...args);
  }
  return $callObject;
}

/** Calls any value. Use `first` or `all` on the result. */
export function call(callee: LuaValue, ...args: LuaValue[]): LuaResult {
  return callable(callee)(...args);
}

/** The last step of an operation: calls its metamethod and gives the result the operation's `shape`. */
export function callMetamethod<Value extends LuaValue>(
  handler: LuaValue,
  left: LuaValue,
  right: LuaValue,
  shape: (result: LuaResult) => Value,
): Value {
  if (lua.deferral !== undefined) return lua.deferral(handler, [left, right], shape) as Value;
  if (typeof handler === "function") return shape(handler(left, right));
  if (getMetamethod(handler, "__call") === undefined) throw operandError("call", describeType(handler), -1);
  return shape(callableObject(handler)(left, right));
}

/** `#value`. */
export function length(value: LuaValue): LuaValue {
  if (value instanceof LuaTable && value.metatable === undefined) return value.length();
  return typeof value === "string" ? value.length : lengthByMetatable(value);
}

function lengthByMetatable(value: LuaValue): LuaValue {
  const handler = getMetatable(value)?.$hash.__len;
  if (handler !== undefined) return callMetamethod(handler, value, value, first);
  if (value instanceof LuaTable) return value.length();
  throw operandError("get length of", describeType(value), 0);
}

const addresses = { known: new WeakMap<object, number>(), last: 0x55d000000000 };

/** A made-up address that stays the same for an object, as `%p` prints it. */
export function addressOf(object: object): string {
  let address = addresses.known.get(object);
  if (address === undefined) {
    addresses.last += 0x40;
    address = addresses.last;
    addresses.known.set(object, address);
  }
  return `0x${address.toString(16)}`;
}

/** Lua's `tostring`. */
export function tostring(value: LuaValue): string {
  const handler = getMetatable(value)?.$hash.__tostring;
  const shown = handler === undefined ? value : first(callable(handler)(value));
  if (typeof shown === "string") return shown;
  if (isNumber(shown)) return numberToString(shown);
  if (handler !== undefined) throw runtimeError("'__tostring' must return a string");
  if (value === undefined || typeof value === "boolean") return `${value ?? "nil"}`;
  return `${describeType(value)}: ${addressOf(value as object)}`;
}
