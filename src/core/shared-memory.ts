/**
 * Named arrays that an engine shares with its stage workers.
 *
 * Each array is reserved once at its full size: untouched pages cost no memory, and a fixed buffer reads four times
 * faster than a growable one. A stage worker receives its engine's buffers before it loads any other module, so the
 * same declaration yields the same memory on every thread.
 */
export type SharedBuffers = Record<string, SharedArrayBuffer>;

const inherited = (globalThis as { quoinSharedBuffers?: SharedBuffers }).quoinSharedBuffers;

/** Every buffer declared so far, to hand to a stage worker. */
export const sharedBuffers: SharedBuffers = inherited ?? {};

/** False on a stage worker, which must not initialise shared arrays again. */
export const ownsSharedMemory: boolean = inherited === undefined;

const CACHE_LINE = 64;
const LINES_PER_PAGE = 64;

// Columns are read at the same index together. Page-aligned, they would all compete for one set of the L1 cache.
function staggerOf(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = (hash * 31 + name.charCodeAt(i) * 5) % LINES_PER_PAGE;
  return hash * CACHE_LINE;
}

// The allocator hands out large blocks 16 bytes into a page; this brings an array to the start of a cache line.
const ALIGNMENT_PADDING = 48;

function reserve(name: string, byteLength: number): [SharedArrayBuffer, number] {
  const offset = staggerOf(name) + ALIGNMENT_PADDING;
  sharedBuffers[name] ??= new SharedArrayBuffer(offset + byteLength);
  return [sharedBuffers[name], offset];
}

export function sharedUint8(name: string, length: number): Uint8Array {
  return new Uint8Array(...reserve(name, length), length);
}

export function sharedUint16(name: string, length: number): Uint16Array {
  return new Uint16Array(...reserve(name, length * 2), length);
}

export function sharedInt32(name: string, length: number): Int32Array {
  return new Int32Array(...reserve(name, length * 4), length);
}

export function sharedFloat64(name: string, length: number): Float64Array {
  return new Float64Array(...reserve(name, length * 8), length);
}
