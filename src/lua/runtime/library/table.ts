import {
  argumentError,
  argumentTypeError,
  asString,
  checkFunction,
  checkInteger,
  checkLongInteger,
  optionalInteger,
  optionalString,
} from "../arguments.js";
import { add } from "../arithmetic.js";
import { equals, lessThan } from "../comparison.js";
import { runtimeError } from "../errors.js";
import { toInteger } from "../numbers.js";
import { getMetamethod, index, length, setIndex } from "../operations.js";
import { registerLibrary } from "../state.js";
import { LuaTable } from "../table.js";
import { first, isTruthy, type LuaInteger, type LuaResult, type LuaValue, NONE, typeName } from "../values.js";
import { quicksort } from "./sort.js";

const LARGEST_INTEGER = 2n ** 63n - 1n;
const MOST_RESULTS = 1000000;
const READ = ["__index"];
const WRITE = ["__newindex"];
const MEASURE = ["__index", "__len"];
const EDIT = ["__index", "__newindex", "__len"];

/** Anything with the needed metamethods can stand for a table. */
function checkList(list: LuaValue, position: number, events: string[]): void {
  if (list instanceof LuaTable || events.every((event) => getMetamethod(list, event) !== undefined)) return;
  throw argumentTypeError(list, position, "table");
}

function lengthOf(list: LuaValue): number {
  const size = length(list);
  if (Number.isInteger(size)) return size as number;
  if (toInteger(size) === undefined) throw runtimeError("object length is not an integer");
  return Number(toInteger(size));
}

/** The array of a table that has no metatable and holds its first `size` items there. */
function plainArray(list: LuaValue, size: number): LuaValue[] | undefined {
  return list instanceof LuaTable && list.metatable === undefined && size <= list.$array.length
    ? list.$array
    : undefined;
}

function insert(list: LuaValue, ...args: LuaValue[]): LuaResult {
  checkList(list, 1, EDIT);
  const size = lengthOf(list);
  if (args.length === 1) setIndex(list, size + 1, args[0]);
  else if (args.length === 2) insertAt(list, size, checkInteger(args[0], 2), args[1]);
  else throw runtimeError("wrong number of arguments to 'insert'");
  return NONE;
}

function insertAt(list: LuaValue, size: number, position: number, value: LuaValue): void {
  if (position < 1 || position > size + 1) throw argumentError(2, "position out of bounds");
  if (position <= size) setIndex(list, size + 1, index(list, size));
  const array = plainArray(list, size);
  if (array !== undefined) for (let i = size - 1; i >= position; i--) array[i] = array[i - 1];
  else for (let i = size; i > position; i--) setIndex(list, i, index(list, i - 1));
  setIndex(list, position, value);
}

function remove(list: LuaValue, where: LuaValue): LuaValue {
  checkList(list, 1, EDIT);
  const size = lengthOf(list);
  let position = optionalInteger(where, 2, size);
  if (position !== size && (position < 1 || position > size + 1)) throw argumentError(1, "position out of bounds");
  const removed = index(list, position);
  const array = plainArray(list, size);
  if (array !== undefined) for (; position < size; position++) array[position - 1] = array[position];
  else for (; position < size; position++) setIndex(list, position, index(list, position + 1));
  setIndex(list, position, undefined);
  return removed;
}

function optionalIndex(value: LuaValue, position: number): LuaInteger | undefined {
  return value === undefined ? undefined : checkLongInteger(value, position);
}

function countFrom(start: LuaInteger, end: LuaInteger): number {
  return (typeof start === "number" && typeof end === "number" ? end - start : Number(BigInt(end) - BigInt(start))) + 1;
}

function concat(list: LuaValue, between: LuaValue, from: LuaValue, to: LuaValue): LuaValue {
  checkList(list, 1, MEASURE);
  const size = lengthOf(list);
  const separator = optionalString(between, 2, "");
  const start = optionalIndex(from, 3) ?? 1;
  const count = countFrom(start, optionalIndex(to, 4) ?? size);
  let text = "";
  for (let i = 0; i < count; i++) {
    const item = index(list, add(start, i));
    const piece = asString(item);
    if (piece === undefined) {
      throw runtimeError(`invalid value (${typeName(item)}) at index ${add(start, i)} in table for 'concat'`);
    }
    text = i > 0 ? text + separator + piece : piece;
  }
  return text;
}

function unpack(list: LuaValue, from: LuaValue, to: LuaValue): LuaResult {
  const start = optionalIndex(from, 2) ?? 1;
  const count = countFrom(start, optionalIndex(to, 3) ?? lengthOf(list));
  if (count <= 0) return NONE;
  if (count >= MOST_RESULTS) throw runtimeError("too many results to unpack");
  const values = start === 1 ? plainArray(list, count)?.slice(0, count) : undefined;
  if (values !== undefined) return values;
  const items: LuaValue[] = [];
  for (let i = 0; i < count; i++) items.push(index(list, add(start, i)));
  return items;
}

function move(source: LuaValue, from: LuaValue, to: LuaValue, at: LuaValue, other: LuaValue): LuaValue {
  const [start, end, place] = [from, to, at].map((bound, i) => checkLongInteger(bound, i + 2));
  const target = other ?? source;
  checkList(source, 1, READ);
  checkList(target, other === undefined ? 1 : 5, WRITE);
  if (end < start) return target;
  const span = BigInt(end) - BigInt(start);
  if (span >= LARGEST_INTEGER) throw argumentError(3, "too many elements to move");
  if (BigInt(place) + span > LARGEST_INTEGER) throw argumentError(4, "destination wrap around");
  const isForward = place > end || place <= start || !equals(source, target);
  const [firstSource, firstTarget] = isForward ? [start, place] : [end, add(place, span)];
  for (let i = 0, count = Number(span) + 1; i < count; i++) {
    const offset = isForward ? i : 0 - i;
    setIndex(target, add(firstTarget, offset), index(source, add(firstSource, offset)));
  }
  return target;
}

function ascending(left: LuaValue, right: LuaValue): boolean {
  return typeof left === "number" && typeof right === "number" ? left < right : lessThan(left, right);
}

function sort(list: LuaValue, order: LuaValue): LuaResult {
  checkList(list, 1, EDIT);
  const size = lengthOf(list);
  if (size < 2) return NONE;
  if (size >= 2 ** 31 - 1) throw argumentError(1, "array too big");
  const compare = order === undefined ? undefined : checkFunction(order, 2);
  const array = plainArray(list, size);
  const items = array ?? Array.from({ length: size }, (_, i) => index(list, i + 1));
  quicksort(items, 0, size - 1, compare ? (left, right) => isTruthy(first(compare(left, right))) : ascending);
  if (array === undefined) for (let i = 0; i < size; i++) setIndex(list, i + 1, items[i]);
  return NONE;
}

export function openTable(): void {
  const pack = (...values: LuaValue[]): LuaValue => new LuaTable(values, { n: values.length });
  registerLibrary("table", { concat, insert, move, pack, remove, sort, unpack });
}
