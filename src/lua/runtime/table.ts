/**
 * A table has three parts: an array for keys from 1, a plain object for string keys (so that V8's inline caches
 * serve `t.name`), and `Entries` for every other key. An integer key within the array's length is never in these.
 * All methods here are raw: they ignore metatables. Members that start with `$` belong to the runtime.
 */
import { Entries, isSmallInteger } from "./entries.js";
import { runtimeError } from "./errors.js";
import { checkKeyCount, noteArrayLength, noteGrowth, noteStore } from "./memory.js";
import { exactInteger, type LuaValue, WholeFloat } from "./values.js";

export type Hash = Record<string, LuaValue>;

/** What few tables need, kept apart so that the others stay small. */
export class RareParts {
  /** Builds the contents of a lazy table. */
  fill: ((table: LuaTable) => void) | undefined = undefined;
  /** The string keys in order, kept once `next` has been called by hand. */
  keys: string[] | undefined = undefined;
  keyPosition = 0;
  /** No key before this position has a value. */
  firstLiveKey = 0;
  /** How many more string keys may be set to nil before the dead ones are dropped. */
  removalsLeft = 64;
}

/** Shared by all tables that lack the part, and never written. */
export const NO_HASH: Hash = {};
export const NO_ARRAY: LuaValue[] = [undefined].slice(1);

const objectPrototype: unknown = Object.prototype;
/** Integer keys move from the entries to the array when they would fill one slot in this many. */
const SPARSEST_ARRAY = 4;
/** So many keys, such as a table over Unicode has, are worth a sparser array: hashing them costs more than its memory. */
const MANY_KEYS = 2048;
const SPARSEST_LARGE_ARRAY = 64;
const LARGEST_SPARSE_ARRAY = 1 << 18;
const FEWEST_KEYS_TO_MOVE = 32;
/** An array grows over so many missing keys, once it is this long. */
const WIDEST_GAP = 8;

export class LuaTable {
  declare $array: LuaValue[];
  /** Where the search for the length starts. */
  declare $border: number;
  declare $hash: Hash;
  /** The hash, while compiled code may store into it with no further check. */
  declare $open: Hash | undefined;
  declare $others: Entries | undefined;
  declare $rare: RareParts | undefined;
  /** Change it with `setMetatable`. */
  declare metatable: LuaTable | undefined;

  /** Takes over both arguments: `new LuaTable([1, 2], { name: "x" })`. */
  constructor(array: LuaValue[] = NO_ARRAY, hash?: Hash) {
    noteGrowth();
    this.$array = array;
    this.$border = array.length;
    this.$hash = hash ?? NO_HASH;
    this.$open = hash;
    this.$others = undefined;
    this.$rare = undefined;
    this.metatable = undefined;
  }

  /** A table that `fill` builds when it is first used. */
  static lazy(fill: (table: LuaTable) => void): LuaTable {
    const table = new LuaTable();
    table.$rareParts().fill = fill;
    return table;
  }

  $rareParts(): RareParts {
    this.$rare ??= new RareParts();
    return this.$rare;
  }

  /** Builds a lazy table, and says whether it had to. */
  $force(): boolean {
    const fill = this.$rare?.fill;
    if (fill === undefined) return false;
    this.$rare = undefined;
    fill(this);
    return true;
  }

  setMetatable(metatable: LuaTable | undefined): this {
    if (this.$rare !== undefined) this.$force();
    if (metatable?.$rare !== undefined) metatable.$force();
    this.metatable = metatable;
    this.$open = undefined;
    return this;
  }

  get(key: LuaValue): LuaValue {
    if (typeof key === "string") return this.getString(key);
    if (typeof key === "number" && (key | 0) === key) return this.getInteger(key | 0);
    return this.getOther(key instanceof WholeFloat ? floatKey(key) : key);
  }

  getString(key: string): LuaValue {
    const value = this.$hash[key];
    if (value === undefined) return this.$rare !== undefined && this.$force() ? this.getString(key) : undefined;
    // Only a function or the prototype itself can have come from Object.prototype.
    if (typeof value === "function" || value === objectPrototype) {
      return Object.hasOwn(this.$hash, key) ? value : this.$force() ? this.getString(key) : undefined;
    }
    return value;
  }

  /** `key` is a whole number. */
  getInteger(key: number): LuaValue {
    const array = this.$array;
    if (key > 0 && key <= array.length) return array[key - 1];
    if (this.$others !== undefined) return this.$others.get(key);
    return this.$rare !== undefined && this.$force() ? this.getInteger(key) : undefined;
  }

  private getOther(key: LuaValue): LuaValue {
    if (Number.isInteger(key)) return this.getInteger(key as number);
    if (this.$rare !== undefined) this.$force();
    return this.$others?.get(key);
  }

  set(key: LuaValue, value: LuaValue): void {
    if (typeof key === "string") this.setString(key, value);
    else if (typeof key === "number" && (key | 0) === key) this.setInteger(key | 0, value);
    else this.setOther(key instanceof WholeFloat ? floatKey(key) : key, value);
  }

  setString(key: string, value: LuaValue): void {
    noteStore(this.$hash);
    const hash = this.$open;
    if (hash !== undefined && value !== undefined && this.$rare === undefined && key !== "__proto__") hash[key] = value;
    else this.setStringWithCare(key, value);
  }

  private setStringWithCare(key: string, value: LuaValue): void {
    const isEmpty = this.$hash === NO_HASH && this.$rare === undefined;
    const isNew = isEmpty || this.getString(key) === undefined;
    if (value === undefined) {
      if (isNew) return;
      this.$hash[key] = undefined;
      this.$rareParts().removalsLeft--;
      return;
    }
    if (isNew) this.prepareForKey(key);
    if (isNew && key === "__proto__") {
      Object.defineProperty(this.$hash, key, { value, writable: true, enumerable: true, configurable: true });
    } else {
      this.$hash[key] = value;
    }
  }

  private prepareForKey(key: string): void {
    const rare = this.$rare;
    if (this.$hash === NO_HASH) this.$hash = hashStartingWith(key);
    else if (rare !== undefined && rare.removalsLeft < 0) this.dropDeadKeys(rare);
    if (rare?.keys === undefined) {
      if (this.metatable === undefined) this.$open = this.$hash;
    } else if (Object.hasOwn(this.$hash, key)) {
      rare.firstLiveKey = 0;
    } else {
      rare.keys.push(key);
    }
  }

  /** Only a new key gets here, so no traversal is under way. */
  private dropDeadKeys(rare: RareParts): void {
    const live = Object.create(null) as Hash;
    rare.removalsLeft = 64;
    for (const key of Object.keys(this.$hash)) {
      if (this.$hash[key] === undefined) continue;
      live[key] = this.$hash[key];
      rare.removalsLeft++;
    }
    this.$hash = live;
    rare.keys = undefined;
  }

  /** `key` is a whole number. */
  setInteger(key: number, value: LuaValue): void {
    const array = this.$array;
    if (key > 0 && key <= array.length) {
      array[key - 1] = value;
      if (key === this.$border + 1 && value !== undefined) this.$border = key;
    } else if (key === array.length + 1 && key > 1 && value !== undefined && this.$others === undefined) {
      array.push(value);
      if ((key & 15) === 0) noteArrayLength(key);
      if (key === this.$border + 1) this.$border = key;
    } else {
      this.setOutsideArray(key, value);
    }
  }

  private setOutsideArray(key: number, value: LuaValue): void {
    const size = this.$array.length;
    const others = this.$others;
    if (this.$rare !== undefined && this.$force()) this.setInteger(key, value);
    else if (value === undefined || key <= size) this.setEntry(key, value);
    else if (key === size + 1 && others?.get(key) === undefined) this.extendArray(key, value);
    else if (key > size + WIDEST_GAP || size < WIDEST_GAP || others?.mayHaveBetween(size + 1, key))
      this.setEntry(key, value);
    else this.extendArray(key, value);
  }

  private extendArray(key: number, value: LuaValue): void {
    const others = this.$others;
    noteArrayLength(key);
    while (this.$array.length < key - 1) this.$array.push(undefined);
    if (key > 1) this.$array.push(value);
    else this.$array = others === undefined ? arrayWithRoom(value) : [value];
    if (key === this.$border + 1) this.$border = key;
    for (let next = key + 1; others?.get(next) !== undefined; next++) {
      this.$array.push(others.get(next));
      others.set(next, undefined);
    }
  }

  private setOther(key: LuaValue, value: LuaValue): void {
    if (key === undefined) throw runtimeError("table index is nil");
    if (Number.isNaN(key)) throw runtimeError("table index is NaN");
    if (this.$rare !== undefined) this.$force();
    if (Number.isInteger(key)) this.setInteger(key as number, value);
    else this.setEntry(key, value);
  }

  private setEntry(key: LuaValue, value: LuaValue): void {
    if (value !== undefined) this.$others ??= new Entries(NO_ARRAY.slice());
    const others = this.$others;
    noteGrowth();
    if (!others?.set(key, value)) return;
    if (others.items.length >= 2 * FEWEST_KEYS_TO_MOVE) this.moveDenseKeysToArray(others.items);
    others.compact();
    checkKeyCount(others.items.length / 2);
  }

  private moveDenseKeysToArray(items: LuaValue[]): void {
    const length = this.$array.length;
    const limit = denseLimit(items, length);
    if (limit === 0) return;
    let array = length === 0 ? NO_ARRAY.slice() : this.$array;
    if (limit > 2 * MANY_KEYS && limit <= LARGEST_SPARSE_ARRAY) array = padded(array, limit - 1);
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i];
      if (!isArrayKey(key) || key >= limit || items[i + 1] === undefined) continue;
      while (array.length < key) array.push(undefined);
      array[key - 1] = items[i + 1];
      items[i + 1] = undefined;
    }
    this.$array = array;
  }

  /** Keeps the keys up to `length` in the array, however few of them have values. */
  reserveArray(length: number): void {
    const array = this.$array === NO_ARRAY ? NO_ARRAY.slice() : this.$array;
    const items = this.$others?.items ?? NO_ARRAY;
    while (array.length < length) array.push(undefined);
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i];
      if (!isArrayKey(key) || key > length || items[i + 1] === undefined) continue;
      array[key - 1] = items[i + 1];
      items[i + 1] = undefined;
    }
    this.$array = array;
  }

  /** The raw `#`. */
  length(): number {
    const array = this.$array;
    const border = this.$border;
    if (border > 0 && array[border - 1] !== undefined) {
      if (border < array.length ? array[border] === undefined : this.$others === undefined) return border;
    }
    return this.findBorder();
  }

  private findBorder(): number {
    if (this.$rare !== undefined) this.$force();
    const array = this.$array;
    let low = this.$border;
    if (low > 0 && array[low - 1] === undefined) {
      // Short lists with holes get the border that PUC Lua's binary search finds.
      let high = low;
      low = high > 16 && array[high - 2] !== undefined ? high - 1 : 0;
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if (array[middle - 1] === undefined) high = middle;
        else low = middle;
      }
    } else {
      while (low < array.length && array[low] !== undefined) low++;
    }
    this.$border = low;
    if (low === array.length) while (this.$others?.get(low + 1) !== undefined) low++;
    return low;
  }

  push(value: LuaValue): void {
    this.setInteger(this.length() + 1, value);
  }

  /** Visits every entry in the order of `next`. The visitor may change or clear existing keys. */
  forEach(visit: (value: LuaValue, key: LuaValue) => void): void {
    this.$force();
    for (let i = 0; i < this.$array.length; i++) {
      if (this.$array[i] !== undefined) visit(this.$array[i], i + 1);
    }
    const items = this.$others?.items ?? NO_ARRAY;
    for (let i = 0; i < items.length; i += 2) if (items[i + 1] !== undefined) visit(items[i + 1], entryKey(items[i]));
    for (const key of Object.keys(this.$hash)) {
      const value = this.$hash[key];
      if (value !== undefined) visit(value, key);
    }
  }

  /** Sets many string keys at once. */
  assign(fields: Hash): this {
    for (const key of Object.keys(fields)) this.setString(key, fields[key]);
    return this;
  }
}

const MOST_FIRST_KEYS = 600;
const firstKeys = new Set<string>();

/**
 * Tables with computed keys are often copies of records, and gain from sharing a shape. But V8 shares only so many
 * shapes that branch from the empty object, so once the first keys are too varied, new ones start a dictionary.
 */
function hashStartingWith(key: string): Hash {
  if (firstKeys.has(key)) return {};
  if (firstKeys.size >= MOST_FIRST_KEYS) return Object.create(null) as Hash;
  firstKeys.add(key);
  return {};
}

function isArrayKey(key: LuaValue): key is number {
  return isSmallInteger(key) && key > 0;
}

/** The largest power of two below which the keys of some entries are dense enough to join an array, or 0. */
function denseLimit(items: LuaValue[], arrayLength: number): number {
  const countByBits = new Array<number>(33).fill(0);
  for (let i = 0; i < items.length; i += 2) {
    const key = items[i];
    if (isArrayKey(key) && items[i + 1] !== undefined) countByBits[32 - Math.clz32(key)]++;
  }
  let limit = 0;
  for (let bits = 1, count = 0; bits < 27; bits++) {
    count += countByBits[bits];
    const sparsest = count >= MANY_KEYS && 1 << bits <= LARGEST_SPARSE_ARRAY ? SPARSEST_LARGE_ARRAY : SPARSEST_ARRAY;
    if (countByBits[bits] > 0 && count * sparsest >= (1 << bits) - arrayLength) limit = 1 << bits;
  }
  return limit;
}

/** A copy with nils up to `length`. Unlike `fill`, `concat` makes an array of the kind that all other tables have. */
function padded(array: LuaValue[], length: number): LuaValue[] {
  let block: LuaValue[] = [undefined];
  while (block.length < MANY_KEYS) block = block.concat(block);
  const blocks: LuaValue[][] = [];
  for (let missing = length - array.length; missing > 0; missing -= block.length) {
    blocks.push(missing < block.length ? block.slice(0, missing) : block);
  }
  return array.concat(...blocks);
}

/** V8 would grow a one-element array to 17 slots at the next push, and most lists are short. */
function arrayWithRoom(value: LuaValue): LuaValue[] {
  return [value, undefined, undefined, undefined];
}

function floatKey(key: WholeFloat): LuaValue {
  return exactInteger(key.value) ?? key.value;
}

/** Floats too large for an integer are kept unboxed as keys. */
export function entryKey(key: LuaValue): LuaValue {
  return typeof key === "number" && Math.abs(key) >= 2 ** 63 && Number.isFinite(key) ? new WholeFloat(key) : key;
}
