/** Sets of bytes: sixteen words of sixteen bits, so that every word is a small integer to V8. Never changed once made. */
export type ByteSet = readonly number[];

export const NO_BYTES: ByteSet = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
export const ALL_BYTES: ByteSet = difference(
  NO_BYTES.map(() => 0xffff),
  NO_BYTES,
);

export function hasByte(set: ByteSet, byte: number): boolean {
  return ((set[byte >> 4] >> (byte & 15)) & 1) !== 0;
}

export function setOfBytes(bytes: string): ByteSet {
  const set = NO_BYTES.slice();
  for (let i = 0; i < bytes.length; i++) set[bytes.charCodeAt(i) >> 4] |= 1 << (bytes.charCodeAt(i) & 15);
  return set;
}

/** Each range is two characters: its first and its last byte. */
export function setOfRanges(ranges: readonly string[]): ByteSet {
  const set = NO_BYTES.slice();
  for (const range of ranges) {
    for (let byte = range.charCodeAt(0); byte <= range.charCodeAt(1); byte++) set[byte >> 4] |= 1 << (byte & 15);
  }
  return set;
}

export function union(left: ByteSet, right: ByteSet): ByteSet {
  const set = left.slice();
  for (let i = 0; i < 16; i++) set[i] |= right[i];
  return set;
}

export function difference(left: ByteSet, right: ByteSet): ByteSet {
  const set = NO_BYTES.slice();
  for (let i = 0; i < 16; i++) set[i] = left[i] & ~right[i];
  return set;
}

export function overlap(left: ByteSet, right: ByteSet): boolean {
  return left.some((word, i) => (word & right[i]) !== 0);
}

export function rangesOf(set: ByteSet): [first: number, last: number][] {
  const ranges: [number, number][] = [];
  for (let byte = 0; byte < 256; byte++) {
    if (!hasByte(set, byte)) continue;
    const first = byte;
    while (byte < 255 && hasByte(set, byte + 1)) byte++;
    ranges.push([first, byte]);
  }
  return ranges;
}

/** The byte that a set lacks, if it has all the others. */
export function onlyMissingByte(set: ByteSet): number | undefined {
  const missing = difference(ALL_BYTES, set);
  const at = missing.findIndex((word) => word !== 0);
  const word = missing[at];
  const isAlone = at >= 0 && (word & (word - 1)) === 0 && missing.every((other, i) => i === at || other === 0);
  return isAlone ? 16 * at + 31 - Math.clz32(word) : undefined;
}
