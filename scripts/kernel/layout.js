// Where cells and arrays lie in the kernel's one memory.
//
// Shared arrays have the same address on every thread. All else is private: the engine's lies among the shared
// arrays, and each stage worker has an area at the end, whose start it is told.
import { Cell } from "./program.js";

export const MEMORY_BYTES = 2 ** 32 - 2 ** 16;
const MOST_WORKERS = 6;
const WORKER_BYTES = 44 * 2 ** 20;
const FIRST_WORKER = MEMORY_BYTES - MOST_WORKERS * WORKER_BYTES;
export const CELL_BYTES = 8192;

/** An address below 2 GB fits into the instruction that uses it. Small arrays come first, and then these. */
const BUSIEST = /^(node\.|(memory|modifierOf|nameStart|nameLength|nextInBucket|glyph\.width|breaks)\d*$)/;

const PAGE = 4096;
const CACHE_LINE = 64;
/** Left free after a large array, for loops that notice its end a few items late. */
const SLACK = 16 * PAGE;

export class Layout {
  addresses = new Map();
  #end = CELL_BYTES;
  #count = 0;

  /** A stage worker's layout takes the shared arrays from the `engine`'s, and its own addresses are relative. */
  constructor(cells, arrays, engine) {
    this.engine = engine;
    let offset = 0;
    for (const cell of cells.toSorted((a, b) => (b.type === "real") - (a.type === "real"))) {
      this.addresses.set(cell, offset);
      offset += cell.type === "real" ? 8 : 4;
    }
    if (offset > CELL_BYTES) throw new Error("the kernel has too many cells");
    const rank = ({ bytes, name }) => (bytes > 2 ** 23 && !BUSIEST.test(name) ? 2 ** 32 + bytes : bytes);
    const bySize = (a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1);
    for (const array of arrays.toSorted(bySize)) this.addresses.set(array, this.#addressFor(array));
    if (this.#end > (engine ? WORKER_BYTES : FIRST_WORKER))
      throw new Error(`the kernel's arrays need ${Math.ceil(this.#end / 2 ** 20)} MB, which is more than it has`);
  }

  sharedAddress(name) {
    return [...this.addresses].find(([{ sharedName }]) => sharedName === name)?.[1];
  }

  sharesWith(other) {
    const shared = [...this.addresses].filter(([{ sharedName }]) => sharedName !== undefined);
    return shared.every(([{ sharedName }, address]) => other.sharedAddress(sharedName) === address);
  }

  isRelative(item) {
    return this.engine !== undefined && (item instanceof Cell || item.sharedName === undefined);
  }

  #addressFor({ sharedName, bytes }) {
    if (this.engine && sharedName !== undefined) {
      if (this.engine.sharedAddress(sharedName) !== undefined) return this.engine.sharedAddress(sharedName);
      throw new Error(`only a stage worker's kernel uses ${sharedName}`);
    }
    const roundUp = (address, unit) => Math.ceil(address / unit) * unit;
    // Columns are read at the same index together. Page-aligned, they would all compete for one set of the L1 cache.
    const stagger = (this.#count++ * 5 * CACHE_LINE) % PAGE;
    const address = bytes < SLACK ? roundUp(this.#end, CACHE_LINE) : roundUp(this.#end, PAGE) + stagger;
    this.#end = address + bytes + (bytes < SLACK ? CACHE_LINE : SLACK);
    return address;
  }
}

/** An expression for the start of the area of the thread with this number. The engine is thread 0. */
export const areaOf = (thread) => `(${thread}&&${FIRST_WORKER - WORKER_BYTES}+${thread}*${WORKER_BYTES})`;
