// @kernel
/** A length-limited prefix code for deflate (RFC 1951, section 3.2.2). Building one allocates nothing. */
import { reserveInt32, reserveUint8, reserveUint16 } from "../../core/reserve.js";

const SYMBOL_BITS = 9;
const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;

/** Where the symbols of each of a block's three codes start in the arrays below. */
export const enum Alphabet {
  Literal = 0,
  Distance = 288,
  Header = 320,
  End = 340,
}

/** How often each symbol occurs; below 2^22. */
export const symbolCounts = reserveInt32(Alphabet.End);
export const codeLengths = reserveUint8(Alphabet.End);
/** In the order in which the bits are written. */
export const codes = reserveUint16(Alphabet.End);

// A leaf is its count above its symbol, so that sorting the numbers sorts by count.
const leaves = reserveInt32(1 << SYMBOL_BITS);
const weights = reserveInt32(2 << SYMBOL_BITS);
const parents = reserveInt32(2 << SYMBOL_BITS);
const leavesOfLength = reserveInt32(16);
const nextCode = reserveInt32(16);

function reversed(code: number, length: number): number {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length);
}

/** Joins the two lightest trees until one is left. Leaves and joined trees are two queues, both in rising order. */
function joinTrees(leafCount: number): void {
  for (let i = 0; i < leafCount; i++) weights[i] = leaves[i] >> SYMBOL_BITS;
  let leaf = 0;
  let tree = leafCount;
  for (let joined = leafCount; joined < 2 * leafCount - 1; joined++) {
    let weight = 0;
    for (let i = 0; i < 2; i++) {
      const lightest = leaf < leafCount && (tree === joined || weights[leaf] <= weights[tree]) ? leaf++ : tree++;
      weight += weights[lightest];
      parents[lightest] = joined;
    }
    weights[joined] = weight;
  }
}

function countLengths(leafCount: number, maxLength: number): void {
  // The weights have served, and become depths.
  const root = 2 * leafCount - 2;
  let excess = -(1 << maxLength);
  for (let length = 0; length <= maxLength; length++) leavesOfLength[length] = 0;
  weights[root] = 0;
  for (let node = root - 1; node >= 0; node--) {
    weights[node] = weights[parents[node]] + 1;
    if (node >= leafCount) continue;
    const length = Math.min(weights[node], maxLength);
    leavesOfLength[length]++;
    excess += 1 << (maxLength - length);
  }
  // Each leaf that is pushed down a level makes room for one of those that were cut short.
  for (; excess > 0; excess--) {
    let length = maxLength - 1;
    while (leavesOfLength[length] === 0) length--;
    leavesOfLength[length]--;
    leavesOfLength[length + 1] += 2;
    leavesOfLength[maxLength]--;
  }
}

/** Shell's sort. Returns how many symbols occur. */
function sortLeaves(alphabet: Alphabet, size: number): number {
  let leafCount = 0;
  for (let symbol = 0; symbol < size; symbol++) {
    if (symbolCounts[alphabet + symbol] !== 0)
      leaves[leafCount++] = (symbolCounts[alphabet + symbol] << SYMBOL_BITS) | symbol;
  }
  // A complete code needs two symbols.
  for (let symbol = 0; leafCount < 2; symbol++) if (symbolCounts[alphabet + symbol] === 0) leaves[leafCount++] = symbol;
  for (let gap = 13; gap > 0; gap = (gap / 3) | 0) {
    for (let i = gap; i < leafCount; i++) {
      const leaf = leaves[i];
      let place = i;
      for (; place >= gap && leaves[place - gap] > leaf; place -= gap) leaves[place] = leaves[place - gap];
      leaves[place] = leaf;
    }
  }
  return leafCount;
}

/** Makes the code for an alphabet of `size` symbols from its counts, and clears them. */
export function buildCode(alphabet: Alphabet, size: number, maxLength: number): void {
  const leafCount = sortLeaves(alphabet, size);
  joinTrees(leafCount);
  countLengths(leafCount, maxLength);
  for (let symbol = alphabet; symbol < alphabet + size; symbol++) symbolCounts[symbol] = codeLengths[symbol] = 0;
  for (let length = maxLength, leaf = 0; length > 0; length--) {
    for (let i = leavesOfLength[length]; i > 0; i--) codeLengths[alphabet + (leaves[leaf++] & SYMBOL_MASK)] = length;
  }
  for (let length = 1, code = 0; length <= maxLength; code = (code + leavesOfLength[length++]) << 1) {
    nextCode[length] = code;
  }
  for (let symbol = alphabet; symbol < alphabet + size; symbol++) {
    const length = codeLengths[symbol];
    if (length !== 0) codes[symbol] = reversed(nextCode[length]++, length);
  }
}

/** One more than the last of `size` symbols that has a code, but at least `minimum`. */
export function usedSize(alphabet: Alphabet, size: number, minimum: number): number {
  let used = size;
  while (used > minimum && codeLengths[alphabet + used - 1] === 0) used--;
  return used;
}
