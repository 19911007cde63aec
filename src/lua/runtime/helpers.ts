/** What generated code can refer to. */
import { add, divide, floorDivide, modulo, multiply, negate, power, subtract } from "./arithmetic.js";
import { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from "./bitwise.js";
import { Cell, enterTail, leaveTail, PROBE } from "./closures.js";
import { concat, equals, lessOrEqual, lessThan, objectsEqual } from "./comparison.js";
import { readData, withEntries } from "./data.js";
import { operationError } from "./errors.js";
import { cursorFor } from "./iteration.js";
import { noteGrowth } from "./memory.js";
import { toNumber } from "./numbers.js";
import { callable, index, indexByMetatable, indexForTruth, length, setIndex } from "./operations.js";
import { attempt, begin, beginTail, finish, SUSPEND } from "./resumable.js";
import { lua } from "./state.js";
import { type Hash, LuaTable, NO_HASH } from "./table.js";
import {
  all,
  first,
  float,
  isInteger,
  isMultiple,
  type LuaNumber,
  type LuaResult,
  type LuaValue,
  NONE,
  numberValue,
  Userdata,
  WholeFloat,
} from "./values.js";

/** The rest of `object.key` when the object's own hash has nothing. */
function absent(object: LuaValue, key: string): LuaValue {
  if (!(object instanceof LuaTable)) return fieldOfOther(object, key);
  if (object.metatable !== undefined) return indexByMetatable(object, key);
  return object.$rare === undefined ? undefined : index(object, key);
}

function fieldOfOther(object: LuaValue, key: string): LuaValue {
  const field = object instanceof Userdata ? object.getField(key) : null;
  return field === null ? indexByMetatable(object, key) : field;
}

/** The hash in which an object most likely finds its methods. */
function inherited(object: LuaValue): Hash {
  const metatable = typeof object === "string" ? lua.stringMetatable : (object as Userdata | undefined)?.metatable;
  return (metatable?.$hash.__index as LuaTable | undefined)?.$hash ?? NO_HASH;
}

/** The hash of a table, if a field can be stored into it directly. */
function writable(object: LuaValue): Hash | undefined {
  if (!(object instanceof LuaTable) || object.metatable?.$hash.__newindex !== undefined) return undefined;
  if (object.$rare !== undefined && (object.$rare.keys ?? object.$rare.fill) !== undefined) return undefined;
  if (object.$hash === NO_HASH) object.$hash = {};
  if (object.metatable === undefined) object.$open = object.$hash;
  return object.$hash;
}

function appended(values: LuaValue[], more: LuaResult): LuaValue[] {
  if (!isMultiple(more)) values.push(more);
  else for (let i = 0; i < more.length; i++) values.push(more[i]);
  return values;
}

function loopNumber(value: LuaValue, role: string): LuaNumber {
  const number = toNumber(value);
  if (number === undefined) throw operationError(() => `'for' ${role} must be a number`);
  return number;
}

function loopLimit(value: LuaValue): number {
  return numberValue(loopNumber(value, "limit"));
}

/** A loop counts in integers only if its start and its step are integers. */
function loopStart(start: LuaValue, step: LuaValue): LuaValue {
  if (isInteger(start) && isInteger(step)) return start;
  const stride = numberValue(loopNumber(step, "step"));
  return float(numberValue(loopNumber(start, "initial value")) - stride + stride);
}

function loopContinues(counter: LuaNumber, limit: LuaNumber, step: LuaNumber): boolean {
  if (typeof counter === "number" && typeof limit === "number" && typeof step === "number") {
    return step > 0 ? counter <= limit : limit <= counter;
  }
  return numberValue(step) > 0 ? lessOrEqual(counter, limit) : lessOrEqual(limit, counter);
}

export function allHelpers() {
  return {
    ...{ Cell, LuaTable, NONE, PROBE, SUSPEND, WholeFloat },
    ...{ add, subtract, multiply, divide, modulo, power, floorDivide, negate },
    ...{ bitAnd, bitOr, bitXor, bitNot, shiftLeft, shiftRight },
    ...{ concat, equals, objectsEqual, lessThan, lessOrEqual, length },
    ...{ index, indexForTruth, absent, inherited, setIndex, writable, readData, withEntries },
    ...{ callable, first, all, isMultiple, appended, enterTail, leaveTail },
    ...{ attempt, begin, beginTail, finish },
    ...{ loopNumber, loopLimit, loopStart, loopContinues, cursorFor, noteGrowth },
  };
}

export type HelperName = keyof ReturnType<typeof allHelpers>;
