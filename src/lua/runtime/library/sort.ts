/** Documents show the order of items that compare equal, so this makes the same comparisons and swaps as PUC Lua. */
import { runtimeError } from "../errors.js";
import type { LuaValue } from "../values.js";

type Order = (left: LuaValue, right: LuaValue) => boolean;

const LONGEST_WITH_MIDDLE_PIVOT = 100;

function swap(items: LuaValue[], i: number, j: number): void {
  const item = items[i];
  items[i] = items[j];
  items[j] = item;
}

/** Splits the range around the pivot, which is its last item but one, and returns where the pivot ends up. */
function partition(items: LuaValue[], low: number, high: number, isBefore: Order): number {
  const pivot = items[high - 1];
  for (let i = low, j = high - 1; ; swap(items, i, j)) {
    while (isBefore(items[++i], pivot)) if (i === high - 1) throw runtimeError("invalid order function for sorting");
    while (isBefore(pivot, items[--j])) if (j < i) throw runtimeError("invalid order function for sorting");
    if (j < i) {
      swap(items, high - 1, i);
      return i;
    }
  }
}

export function quicksort(items: LuaValue[], from: number, to: number, isBefore: Order, seed = 0): void {
  let low = from;
  let high = to;
  let scatter = seed;
  while (low < high) {
    if (isBefore(items[high], items[low])) swap(items, low, high);
    if (high - low === 1) return;
    const quarter = (high - low) >>> 2;
    const isShort = high - low < LONGEST_WITH_MIDDLE_PIVOT || scatter === 0;
    const middle = isShort ? (low + high) >>> 1 : low + quarter + (scatter % (2 * quarter));
    if (isBefore(items[middle], items[low])) swap(items, middle, low);
    else if (isBefore(items[high], items[middle])) swap(items, middle, high);
    if (high - low === 2) return;
    swap(items, middle, high - 1);
    const split = partition(items, low, high, isBefore);
    const shorter = Math.min(split - low, high - split);
    if (split - low < high - split) {
      quicksort(items, low, split - 1, isBefore, scatter);
      low = split + 1;
    } else {
      quicksort(items, split + 1, high, isBefore, scatter);
      high = split - 1;
    }
    // PUC Lua answers a bad split with pivots from the clock. Ours repeat from run to run.
    if ((high - low) >> 7 > shorter) scatter = (Math.imul(scatter, 1103515245) + 12345 + high) >>> 1;
  }
}
