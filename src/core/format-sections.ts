/**
 * The parts of the engine's state that `\dump` stores. A module that has such state registers it when it loads.
 * A section's value is plain data (objects, arrays, numbers, strings, Maps) with its bulk in typed arrays, which
 * come back as views of the file.
 */
export interface FormatSection<Stored = unknown> {
  dump(): Stored;
  restore(stored: Stored): void;
}

export const formatSections = new Map<string, FormatSection>();

export function defineFormatSection<Stored>(name: string, section: FormatSection<Stored>): void {
  formatSections.set(name, section);
}

type Words = Int32Array | Uint16Array | Uint8Array;

/** The parts of a mostly empty array that are not zero. */
export interface SparseArray<Kind extends Words = Words> {
  /** Start and end of each run. */
  readonly runs: Int32Array;
  readonly data: Kind;
}

const BLOCK = 256;

export function packSparse<Kind extends Words>(array: Kind, length = array.length): SparseArray<Kind> {
  const runs: number[] = [];
  let total = 0;
  for (let start = 0; start < length; start += BLOCK) {
    const end = Math.min(start + BLOCK, length);
    let firstSet = start;
    while (firstSet < end && array[firstSet] === 0) firstSet++;
    if (firstSet === end) continue;
    if (runs.at(-1) === start) runs[runs.length - 1] = end;
    else runs.push(start, end);
    total += end - start;
  }
  const data = new (array.constructor as new (length: number) => Kind)(total);
  for (let i = 0, offset = 0; i < runs.length; offset += runs[i + 1] - runs[i], i += 2) {
    data.set(array.subarray(runs[i], runs[i + 1]), offset);
  }
  return { runs: Int32Array.from(runs), data };
}

/** Fills an array that is still all zero. */
export function unpackSparse(array: Words, { runs, data }: SparseArray): void {
  for (let i = 0, offset = 0; i < runs.length; offset += runs[i + 1] - runs[i], i += 2) {
    array.set(data.subarray(offset, offset + runs[i + 1] - runs[i]), runs[i]);
  }
}
