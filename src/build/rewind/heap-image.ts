/**
 * A copy of everything that the engine's modules can reach, TeX's state and Lua's heap alike. It is put back into the
 * same objects, so closures and optimised code stay valid. What cannot be copied makes the copy fail, never wrong.
 */

import { keptObjects } from "../../core/rewinding.js";
import { Pattern } from "../../lua/modules/lpeg/pattern.js";
import { inspectClosure, type Upvalue, upvalueEdits } from "../../lua/runtime/closures.js";
import { Entries } from "../../lua/runtime/entries.js";
import { LuaTable } from "../../lua/runtime/table.js";
import type { LuaFunction, LuaValue } from "../../lua/runtime/values.js";
import { type Callable, exchangeCaptures, hasCaptures, topLevel } from "./captures.js";
import type { BufferImage, ReservedMemory } from "./reserved-memory.js";
import { TableCopies } from "./table-copies.js";

type Fields = Record<string, unknown>;
type WasmMemory = { readonly buffer: ArrayBuffer };

export class NotRewindable extends Error {}

const HOLE = Symbol("hole");
const sourceOf = (callee: Callable): string => Function.prototype.toString.call(callee);
/** Like `Object.is`, which is a call, except that a NaN differs from itself. */
const isSame = (one: unknown, other: unknown): boolean => one === other && (one !== 0 || Object.is(one, other));
const isSameList = (one: readonly unknown[], other: readonly unknown[]): boolean =>
  one.length === other.length && one.every((item, i) => isSame(item, other[i]));

/** A class that extends one of JavaScript's own has state outside its fields. */
function isPlainClass(callee: Callable): boolean {
  const parent = Object.getPrototypeOf(callee);
  return sourceOf(callee).startsWith("class") && (parent === Function.prototype || isPlainClass(parent));
}

/** Objects and arrays number in the millions, so their copies lie in one list each: the owner, a length, the items. */
class Copies {
  readonly tables = new TableCopies();
  readonly objects: unknown[] = [];
  readonly arrays: unknown[] = [];
  readonly collections: [Map<unknown, unknown> | Set<unknown>, keys: unknown[], values: unknown[]][] = [];
  readonly expressions: [RegExp, lastIndex: number][] = [];
  readonly views: [view: Buffer, bytes: Buffer][] = [];
  readonly buffers: [ArrayBufferLike, BufferImage][] = [];
  readonly memories: [WasmMemory, BufferImage][] = [];
  readonly closures: [Callable, assignable: unknown[]][] = [];
  readonly luaClosures: [replace: (upvalues: Upvalue[]) => void, Upvalue[]][] = [];
}

class Walk {
  readonly copies = new Copies();
  private readonly seen = new Set<unknown>([keptObjects, ...keptObjects]);
  private readonly waiting: object[] = [];
  /** The prototypes of the engine's classes, whose instances have no state but their fields. */
  private readonly ownPrototypes = new Set<unknown>();

  constructor(private readonly memory: ReservedMemory) {
    for (const root of exchangeCaptures(topLevel()).flat())
      if (typeof root === "function" && isPlainClass(root as Callable)) this.ownPrototypes.add(root.prototype);
    for (const kept of keptObjects) this.ownPrototypes.delete(kept);
    this.reach(topLevel());
    for (let next = this.waiting.pop(); next !== undefined; next = this.waiting.pop()) this.visit(next);
  }

  private reach(value: unknown): void {
    if ((typeof value !== "object" && typeof value !== "function") || value === null) return;
    const { seen } = this;
    const { size } = seen;
    if (seen.add(value).size > size) this.waiting.push(value);
  }

  private reachAll(values: readonly unknown[]): void {
    for (const value of values) this.reach(value);
  }

  private visit(object: object): void {
    if (typeof object === "function") return this.visitFunction(object as Callable);
    if (Array.isArray(object)) return this.visitArray(object);
    const prototype = Object.getPrototypeOf(object);
    if (prototype === LuaTable.prototype) return this.visitTable(object as LuaTable);
    if (prototype === Entries.prototype) this.reachItems((object as Entries).items);
    // A pattern never changes its meaning, and its plan is compiled code.
    if (prototype === Pattern.prototype) return this.reachAll(Object.values(object));
    if (prototype === Object.prototype || prototype === null || this.ownPrototypes.has(prototype))
      this.visitFields(object as Fields);
    else if (!keptObjects.has(prototype)) this.visitBuiltIn(object);
  }

  private reachItems(items: LuaValue[]): void {
    const { seen } = this;
    const { size } = seen;
    if (seen.add(items).size === size) return;
    this.copies.tables.addArray(items);
    this.reachAll(items);
  }

  private visitTable(table: LuaTable): void {
    this.copies.tables.addTable(table);
    this.reachItems(table.$array);
    this.reach(table.$hash);
    this.reach(table.$others);
    this.reach(table.$rare);
    this.reach(table.metatable);
  }

  private visitFields(object: Fields): void {
    const { objects } = this.copies;
    const start = objects.push(object, 0);
    for (const key in object) {
      const value = object[key];
      objects.push(key, value);
      this.reach(value);
    }
    objects[start - 1] = objects.length - start;
  }

  private visitArray(array: unknown[]): void {
    const { arrays } = this.copies;
    arrays.push(array, array.length);
    for (let i = 0; i < array.length; i++) {
      const value = array[i];
      arrays.push(value === undefined && !(i in array) ? HOLE : value);
      this.reach(value);
    }
  }

  private visitFunction(callee: Callable): void {
    const text = sourceOf(callee);
    if (hasCaptures(text)) {
      const [assignable, constant] = exchangeCaptures(callee);
      if (assignable.length > 0) this.copies.closures.push([callee, assignable]);
      this.reachAll(assignable);
      this.reachAll(constant);
    } else if (callee.name.startsWith("bound ")) throw new NotRewindable(`the function ${callee.name}`);
    else {
      const { upvalues, replaceUpvalues } = inspectClosure(callee as LuaFunction) ?? {};
      if (upvalues?.length && replaceUpvalues) this.copies.luaClosures.push([replaceUpvalues, upvalues]);
      // A class may have static fields.
      if (upvalues === undefined && text.startsWith("class")) this.visitFields(callee as unknown as Fields);
      this.reachAll(upvalues ?? []);
    }
  }

  /** Between two calls, an instance's state is its memory. Its table of functions is never written. */
  private visitWebAssembly(object: object): void {
    const kind = Object.prototype.toString.call(object);
    if (kind === "[object WebAssembly.Table]") return;
    if (kind !== "[object WebAssembly.Memory]")
      throw new NotRewindable(`an object of the class ${object.constructor?.name}`);
    const memory = object as WasmMemory;
    this.copies.memories.push([memory, this.memory.copy(memory.buffer)]);
  }

  private visitBuiltIn(object: object): void {
    const { copies } = this;
    if (object instanceof Map || object instanceof Set) {
      const keys = [...object.keys()];
      const values = object instanceof Map ? [...object.values()] : [];
      copies.collections.push([object, keys, values]);
      this.reachAll(keys);
      this.reachAll(values);
    } else if (object instanceof RegExp) copies.expressions.push([object, object.lastIndex]);
    else if (object instanceof SharedArrayBuffer || object instanceof ArrayBuffer)
      copies.buffers.push([object, this.memory.copy(object)]);
    else if (!ArrayBuffer.isView(object)) this.visitWebAssembly(object);
    else if (object.buffer instanceof SharedArrayBuffer || object.buffer.byteLength > Buffer.poolSize)
      this.reach(object.buffer);
    else if (object.byteLength > 0) {
      // Only the view is the engine's: short buffers lie in a pool that Node uses too.
      const view = Buffer.from(object.buffer, object.byteOffset, object.byteLength);
      copies.views.push([view, Buffer.from(view)]);
    }
  }
}

/** Gives an object exactly the saved keys again, in their order, which is that of Lua's `pairs`. */
function rebuildFields(object: Fields, saved: readonly unknown[], start: number, end: number): void {
  const keys = Object.keys(object);
  let agreeing = 0;
  while (start + 2 * agreeing < end && keys[agreeing] === saved[start + 2 * agreeing]) agreeing++;
  // V8 keeps an object fast if it loses its latest key.
  for (let i = keys.length - 1; i >= agreeing; i--) delete object[keys[i]];
  for (let at = start; at < end; at += 2) {
    const key = saved[at] as string;
    const value = saved[at + 1];
    if (at < start + 2 * agreeing) object[key] = value;
    else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  }
}

function restoreObjects(saved: readonly unknown[]): void {
  for (let start = 2, end = 0; start <= saved.length; start = end + 2) {
    const object = saved[start - 2] as Fields;
    end = start + (saved[start - 1] as number);
    let at = start;
    for (const key in object) {
      if (at === end || key !== saved[at]) {
        at = -1;
        break;
      }
      // A field with only a getter refuses, and is computed from others.
      if (!isSame(object[key], saved[at + 1])) Reflect.set(object, key, saved[at + 1]);
      at += 2;
    }
    if (at !== end) rebuildFields(object, saved, start, end);
  }
}

function restoreArrays(saved: readonly unknown[]): void {
  for (let start = 2, length = 0; start <= saved.length; start += length + 2) {
    const array = saved[start - 2] as unknown[];
    length = saved[start - 1] as number;
    if (array.length > length) array.length = length;
    for (let i = 0; i < length; i++) {
      const value = saved[start + i];
      if (value === HOLE) delete array[i];
      else if (!isSame(array[i], value) || (value === undefined && !(i in array))) array[i] = value;
    }
    if (array.length < length) array.length = length;
  }
}

export class HeapImage {
  private readonly copies: Copies;
  private knownEdits = upvalueEdits.count;

  constructor(private readonly memory: ReservedMemory) {
    this.copies = new Walk(memory).copies;
  }

  /** No engine code may be on the stack. */
  restore(): void {
    const { copies } = this;
    copies.tables.restore();
    restoreObjects(copies.objects);
    restoreArrays(copies.arrays);
    for (const [collection, keys, values] of copies.collections) {
      const isMap = collection instanceof Map;
      if (isSameList([...collection.keys()], keys) && (!isMap || isSameList([...collection.values()], values)))
        continue;
      collection.clear();
      for (let i = 0; i < keys.length; i++) isMap ? collection.set(keys[i], values[i]) : collection.add(keys[i]);
    }
    for (const [expression, lastIndex] of copies.expressions) expression.lastIndex = lastIndex;
    for (const [view, bytes] of copies.views) view.set(bytes);
    for (const [memory, image] of copies.memories) this.memory.restore(memory.buffer, image);
    // The old buffer of a WebAssembly memory that has grown since is empty.
    for (const [buffer, image] of copies.buffers) if (buffer.byteLength > 0) this.memory.restore(buffer, image);
    for (const [closure, assignable] of copies.closures) exchangeCaptures(closure, assignable);
    if (upvalueEdits.count !== this.knownEdits) for (const [replace, upvalues] of copies.luaClosures) replace(upvalues);
    this.knownEdits = upvalueEdits.count;
  }
}
