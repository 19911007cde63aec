/** A length-limited prefix code for deflate (RFC 1951, section 3.2.2). Building one allocates nothing. */

const SYMBOL_BITS = 9;
const SYMBOL_MASK = (1 << SYMBOL_BITS) - 1;

// A leaf is its count above its symbol, so that sorting the numbers sorts by count.
const leaves = new Int32Array(1 << SYMBOL_BITS);
const weights = new Int32Array(2 << SYMBOL_BITS);
const parents = new Int32Array(2 << SYMBOL_BITS);
const leavesOfLength = new Int32Array(16);
const nextCode = new Int32Array(16);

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
  const depths = weights;
  const root = 2 * leafCount - 2;
  let excess = -(1 << maxLength);
  leavesOfLength.fill(0);
  depths[root] = 0;
  for (let node = root - 1; node >= 0; node--) {
    depths[node] = depths[parents[node]] + 1;
    if (node >= leafCount) continue;
    const length = Math.min(depths[node], maxLength);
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

export class PrefixCode {
  /** How often each symbol occurs; below 2^22. */
  readonly counts: Int32Array;
  readonly lengths: Uint8Array;
  /** In the order in which the bits are written. */
  readonly codes: Uint16Array;

  constructor(
    readonly size: number,
    private readonly maxLength: number,
  ) {
    this.counts = new Int32Array(size);
    this.lengths = new Uint8Array(size);
    this.codes = new Uint16Array(size);
  }

  /** Makes the code from the counts, and clears them. */
  build(): void {
    const { lengths, codes, maxLength } = this;
    const leafCount = this.sortLeaves();
    joinTrees(leafCount);
    countLengths(leafCount, maxLength);
    lengths.fill(0);
    for (let length = maxLength, leaf = 0; length > 0; length--) {
      for (let i = leavesOfLength[length]; i > 0; i--) lengths[leaves[leaf++] & SYMBOL_MASK] = length;
    }
    for (let length = 1, code = 0; length <= maxLength; code = (code + leavesOfLength[length++]) << 1) {
      nextCode[length] = code;
    }
    for (let symbol = 0; symbol < this.size; symbol++) {
      const length = lengths[symbol];
      if (length !== 0) codes[symbol] = reversed(nextCode[length]++, length);
    }
  }

  /** One more than the last symbol that has a code, but at least `minimum`. */
  usedSize(minimum: number): number {
    let size = this.size;
    while (size > minimum && this.lengths[size - 1] === 0) size--;
    return size;
  }

  private sortLeaves(): number {
    const { counts } = this;
    let leafCount = 0;
    for (let symbol = 0; symbol < this.size; symbol++) {
      if (counts[symbol] !== 0) leaves[leafCount++] = (counts[symbol] << SYMBOL_BITS) | symbol;
    }
    // A complete code needs two symbols.
    for (let symbol = 0; leafCount < 2; symbol++) if (counts[symbol] === 0) leaves[leafCount++] = symbol;
    counts.fill(0);
    leaves.subarray(0, leafCount).sort();
    return leafCount;
  }
}
