import { TableModel } from "./hash-order.js";
import type { LuaValue } from "./values.js";

const NOT_INDEXED = new Array<number>(2).fill(0);
const SMALLEST_INTEGER = -(2 ** 31);
const LARGEST_INTEGER = 2 ** 31 - 1;
/** Larger tables move keys to their array, which forgets when they came. */
const MOST_KEYS_TO_ARRANGE = 31;

export function isSmallInteger(key: LuaValue): key is number {
  return typeof key === "number" && (key | 0) === key;
}

/**
 * The entries of a table that are neither in its array nor under a string, in the order in which they were added
 * until `arrange` changes it.
 * A cleared entry keeps its place until room is needed for a new key, so a traversal may clear keys.
 * Glyph and node numbers are the usual keys, and for them this is several times faster than a Map.
 */
export class Entries {
  /** Keys and values in turn. */
  declare items: LuaValue[];
  /** The length of `items` at which `compact` is due. */
  declare private limit: number;
  /** No 32-bit integer key lies outside these, so keys that come in order are added with no lookup. */
  declare private lowest: number;
  declare private highest: number;
  /**
   * An open-addressed index of 32-bit integer keys: each key, then where its value is, or 0 for a free slot.
   * It is built at the first lookup, which many tables of a font never see.
   */
  declare private slots: number[];
  /** Where the values of all other keys are. */
  declare private positions: Map<LuaValue, number> | undefined;
  /** How many keys the table's constructor gave in brackets. PUC Lua makes room for them all at once. */
  declare constructed: number;
  /** Whether the order is settled, because a traversal may have begun since the last key was added. */
  declare isArranged: boolean;

  constructor(items: LuaValue[]) {
    this.items = items;
    this.limit = Math.max(2 * items.length, 8);
    this.lowest = items.length > 0 ? SMALLEST_INTEGER : LARGEST_INTEGER;
    this.highest = items.length > 0 ? LARGEST_INTEGER : SMALLEST_INTEGER;
    this.slots = NOT_INDEXED;
    this.positions = undefined;
    this.constructed = items.length >> 1;
    this.isArranged = false;
  }

  /** False only if there is no integer key in this range. */
  mayHaveBetween(low: number, high: number): boolean {
    return high >= this.lowest && low <= this.highest;
  }

  /** Where the value of a key is, or 0. */
  find(key: LuaValue): number {
    const isInteger = typeof key === "number" && (key | 0) === key;
    if (isInteger && (key < this.lowest || key > this.highest)) return 0;
    if (this.slots === NOT_INDEXED) this.buildIndex();
    return isInteger ? this.slots[slotFor(this.slots, key | 0) + 1] : (this.positions?.get(key) ?? 0);
  }

  get(key: LuaValue): LuaValue {
    const position = this.find(key);
    return position === 0 ? undefined : this.items[position];
  }

  /** Stores a value, and says whether `compact` is now due. */
  set(key: LuaValue, value: LuaValue): boolean {
    const position = this.find(key);
    if (position > 0) this.items[position] = value;
    if (position > 0 || value === undefined) return false;
    this.isArranged = false;
    this.enter(key, this.items.push(key, value) - 1);
    return this.items.length >= this.limit;
  }

  /** Drops the cleared entries and makes room. */
  compact(): void {
    const { items } = this;
    let kept = 0;
    this.lowest = LARGEST_INTEGER;
    this.highest = SMALLEST_INTEGER;
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i];
      if (items[i + 1] === undefined) continue;
      if (isSmallInteger(key)) this.widenRange(key);
      items[kept++] = key;
      items[kept++] = items[i + 1];
    }
    if (kept < items.length) {
      items.length = kept;
      this.positions = undefined;
    }
    this.limit = Math.max(2 * kept, 8);
    this.slots = NOT_INDEXED;
  }

  /** Puts a few integer keys in PUC Lua's order. The keys of the table's array are taken to have come first. */
  arrange(array: LuaValue[]): void {
    const { items } = this;
    const count = this.isArranged ? 0 : items.length >> 1;
    this.isArranged = true;
    if (count < 2 || count > MOST_KEYS_TO_ARRANGE || array.length > MOST_KEYS_TO_ARRANGE) return;
    const values = new Map<number, LuaValue>();
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i];
      if (!isSmallInteger(key)) return;
      if (key < 1 || key > array.length) values.set(key, items[i + 1]);
    }
    const listed = array.flatMap((value, i) => (value === undefined ? [] : i + 1));
    const bracketed = Math.max(this.constructed - values.size, 0);
    const model = new TableModel(this.constructed > 0 ? Math.max(listed.length - bracketed, 0) : 0, this.constructed);
    for (const key of [...listed, ...values.keys()]) model.add(key);
    items.length = 0;
    for (const key of model.keys()) if (values.has(key)) items.push(key, values.get(key));
    this.slots = NOT_INDEXED;
  }

  private widenRange(key: number): void {
    if (key < this.lowest) this.lowest = key;
    if (key > this.highest) this.highest = key;
  }

  private buildIndex(): void {
    const { items } = this;
    const hasPositions = this.positions !== undefined;
    this.slots = new Array<number>(1 << (32 - Math.clz32(this.limit * 1.5 - 1))).fill(0);
    this.lowest = LARGEST_INTEGER;
    this.highest = SMALLEST_INTEGER;
    for (let i = 0; i < items.length; i += 2) {
      if (!hasPositions || typeof items[i] === "number") this.enter(items[i], i + 1);
    }
  }

  private enter(key: LuaValue, position: number): void {
    if (!isSmallInteger(key)) {
      this.positions ??= new Map();
      this.positions.set(key, position);
      return;
    }
    this.widenRange(key | 0);
    if (this.slots === NOT_INDEXED) return;
    const slot = slotFor(this.slots, key | 0);
    this.slots[slot] = key | 0;
    this.slots[slot + 1] = position;
  }
}

/** The slot that holds the key, or the free one where it belongs. */
function slotFor(slots: number[], key: number): number {
  const mask = slots.length - 2;
  let slot = (Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
  while (slots[slot + 1] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
  return slot;
}
