/**
 * Copies of the engine's reserved arrays. They span gigabytes, of which a document touches a few megabytes, and reading
 * the rest would take seconds. Linux tells which pages have been touched; elsewhere there are no checkpoints.
 */
import { openSync, readSync } from "node:fs";

const PAGE = 4096;
const ENTRY_BYTES = 8;
/** In the last byte of an entry of the page map: either top bit, for a page in memory or in swap. */
const LEAST_TOUCHED = 0x40;
/** A smaller buffer is copied whole. */
const SMALLEST_SPARSE = 1 << 17;
const PROBE_BYTES = 200;
const ZEROS = Buffer.alloc(1 << 16);

/** The touched stretches of a buffer in order, each with its offset. */
export type BufferImage = readonly (readonly [offset: number, bytes: Buffer])[];

/** The first page from `start` on that is not as said. There are a million, so this loop is kept apart and simple. */
function skipPages(entries: Uint8Array, start: number, count: number, isTouched: boolean): number {
  let page = start;
  while (page < count && entries[(page + 1) * ENTRY_BYTES - 1] >= LEAST_TOUCHED === isTouched) page++;
  return page;
}

export class ReservedMemory {
  private readonly pageMap = openSync("/proc/self/pagemap", "r");
  private readonly currentCall = openSync("/proc/thread-self/syscall", "r");
  private entries = Buffer.alloc(0);

  /** Throws where the system does not answer as expected. */
  constructor() {
    const sample = new SharedArrayBuffer(1 << 26);
    const places = [5_000_000, 50_000_000];
    for (const place of places) new Uint8Array(sample)[place] = 1;
    const stretches = this.touchedStretches(sample);
    const covers = (place: number): boolean => stretches.some(([start, end]) => start <= place && place < end);
    if (!places.every(covers) || covers(25_000_000)) throw new Error("the page map does not match the memory");
  }

  /** A thread that reads its own current system call sees that call's arguments, and so the address it reads to. */
  private addressOf(buffer: ArrayBufferLike): number {
    const head = Buffer.from(buffer, 0, PROBE_BYTES);
    const saved = Buffer.from(head);
    const words = head.toString("latin1", 0, readSync(this.currentCall, head, 0, PROBE_BYTES, 0)).split(" ");
    head.set(saved);
    if (Number(words[3]) !== PROBE_BYTES) throw new Error("the system does not tell addresses");
    return Number(words[2]);
  }

  private touchedStretches(buffer: ArrayBufferLike): [start: number, end: number][] {
    const { byteLength } = buffer;
    if (byteLength < SMALLEST_SPARSE) return [[0, byteLength]];
    const address = this.addressOf(buffer);
    const skew = address % PAGE;
    const size = ENTRY_BYTES * Math.ceil((skew + byteLength) / PAGE);
    if (this.entries.length < size) this.entries = Buffer.alloc(size);
    const { entries } = this;
    if (readSync(this.pageMap, entries, 0, size, ENTRY_BYTES * Math.floor(address / PAGE)) !== size)
      throw new Error("the page map is cut short");
    const offsetOf = (page: number): number => Math.min(Math.max(page * PAGE - skew, 0), byteLength);
    const stretches: [number, number][] = [];
    for (let count = size / ENTRY_BYTES, page = 0; page < count; ) {
      const first = skipPages(entries, page, count, false);
      page = skipPages(entries, first, count, true);
      if (page > first) stretches.push([offsetOf(first), offsetOf(page)]);
    }
    return stretches;
  }

  /** Pages that an earlier pass touched and a rewind has cleared are left out. */
  copy(buffer: ArrayBufferLike): BufferImage {
    const bytes = Buffer.from(buffer);
    const image: [number, Buffer][] = [];
    for (const [start, end] of this.touchedStretches(buffer)) {
      for (let offset = start; offset < end; offset += ZEROS.length) {
        const block = bytes.subarray(offset, Math.min(offset + ZEROS.length, end));
        if (ZEROS.compare(block, 0, block.length, 0, block.length) !== 0) image.push([offset, Buffer.from(block)]);
      }
    }
    return image;
  }

  restore(buffer: ArrayBufferLike, image: BufferImage): void {
    const bytes = Buffer.from(buffer);
    let next = 0;
    for (const [start, end] of this.touchedStretches(buffer)) {
      let cleared = start;
      for (; next < image.length && image[next][0] < end; next++) {
        const [offset, block] = image[next];
        if (offset > cleared) bytes.fill(0, cleared, offset);
        cleared = Math.max(cleared, offset + block.length);
      }
      if (cleared < end) bytes.fill(0, cleared, end);
    }
    // Unlike `set`, this copies whole words also into shared memory.
    for (const [offset, block] of image) bytes.fill(block, offset, offset + block.length);
  }
}
