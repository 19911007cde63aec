import type { LuaValue } from "./values.js";

/**
 * The entries of a table that are neither in its array nor under a string, in the order in which they were added.
 * A cleared entry keeps its place until the index is rebuilt for a new key, so a traversal may clear keys.
 * Glyph and node numbers are the usual keys, and for them this is several times faster than a Map.
 */
export class Entries {
  /** Keys and values in turn. */
  declare items: LuaValue[];
  /** An open-addressed index of 32-bit integer keys: each key, then where its value is, or 0 for a free slot. */
  declare private slots: number[];
  /** Where the values of all other keys are. */
  declare private positions: Map<LuaValue, number> | undefined;

  /** The index is built at the first lookup, which many tables of a font never see. */
  constructor(items: LuaValue[]) {
    this.items = items;
    this.slots = NOT_INDEXED;
    this.positions = undefined;
  }

  /** Where the value of a 32-bit integer key is, or 0. */
  private findInteger(key: number): number {
    if (this.slots === NOT_INDEXED) this.buildIndex();
    return this.slots[slotFor(this.slots, key) + 1];
  }

  /** Where the value of a key is, or 0. */
  find(key: LuaValue): number {
    if (typeof key === "number" && (key | 0) === key) return this.findInteger(key | 0);
    if (this.slots === NOT_INDEXED) this.buildIndex();
    return this.positions?.get(key) ?? 0;
  }

  get(key: LuaValue): LuaValue {
    const position = this.find(key);
    return position === 0 ? undefined : this.items[position];
  }

  /** Changes the value of a key that has a place, and says whether it has one. */
  replace(key: LuaValue, value: LuaValue): boolean {
    const position = this.find(key);
    if (position > 0) this.items[position] = value;
    return position > 0;
  }

  /** Whether `compact` must come before another `add`. */
  get isFull(): boolean {
    return this.items.length * 2 >= this.slots.length;
  }

  /** For a key that `replace` did not find. */
  add(key: LuaValue, value: LuaValue): void {
    this.enter(key, this.items.push(key, value) - 1);
  }

  /** Drops the cleared entries and makes room. */
  compact(): void {
    const { items } = this;
    let kept = 0;
    for (let i = 0; i < items.length; i += 2) {
      if (items[i + 1] === undefined) continue;
      items[kept++] = items[i];
      items[kept++] = items[i + 1];
    }
    if (kept < items.length) {
      items.length = kept;
      this.positions = undefined;
    }
    this.buildIndex();
  }

  private buildIndex(): void {
    const { items } = this;
    const hasPositions = this.positions !== undefined;
    let size = 16;
    while (size < items.length * 3) size *= 2;
    this.slots = new Array<number>(size).fill(0);
    for (let i = 0; i < items.length; i += 2) {
      if (!hasPositions || typeof items[i] === "number") this.enter(items[i], i + 1);
    }
  }

  private enter(key: LuaValue, position: number): void {
    if (typeof key === "number" && (key | 0) === key) {
      const slot = slotFor(this.slots, key | 0);
      this.slots[slot] = key | 0;
      this.slots[slot + 1] = position;
    } else {
      this.positions ??= new Map();
      this.positions.set(key, position);
    }
  }
}

const NOT_INDEXED = new Array<number>(2).fill(0);

/** The slot that holds the key, or the free one where it belongs. */
function slotFor(slots: number[], key: number): number {
  const mask = slots.length - 2;
  let slot = (Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
  while (slots[slot + 1] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
  return slot;
}
