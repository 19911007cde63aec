/** HarfBuzz from harfbuzzjs. The package's own loader is asynchronous, so its WebAssembly is instantiated here. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ByteString } from "../../core/bytes.js";

type Exports = Record<`hb_${string}` | "malloc" | "free" | "__wasm_call_ctors", (...args: number[]) => number> & {
  readonly memory: { readonly buffer: ArrayBuffer };
};

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const FIRST_SECTION = 8;
/** Section 5, of 5 bytes: one memory, without a maximum, of 16,384 pages (1 GiB). */
const MEMORY_SECTION = [5, 5, 1, 0, 0x80, 0x80, 0x01];
const wasm = {
  exports: undefined as Exports | undefined,
  bytes: Buffer.alloc(0),
  words: new Int32Array(0),
  scratch: 0,
  scratchSize: 0,
};

/**
 * Gives the module all its memory at the start. Growing would detach the old buffer, after which V8 checks every access
 * to every typed array on the thread. Untouched pages cost nothing.
 */
function withRoom(module: Buffer): Buffer {
  for (let start = FIRST_SECTION; start < module.length; ) {
    let end = start + 1;
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      size |= (module[end] & 0x7f) << shift;
      more = module[end++] > 0x7f;
    }
    end += size;
    if (module[start] === MEMORY_SECTION[0])
      return Buffer.concat([module.subarray(0, start), Buffer.from(MEMORY_SECTION), module.subarray(end)]);
    start = end;
  }
  throw new Error("harfbuzzjs has no memory of its own");
}

function abort(): never {
  throw new Error("HarfBuzz stopped on an internal error");
}

export function harfBuzz(): Exports {
  if (wasm.exports) return wasm.exports;
  const module = new WebAssembly.Module(
    withRoom(readFileSync(createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz.wasm"))),
  );
  const env = {
    emscripten_resize_heap: () => 0,
    _abort_js: abort,
    _setitimer_js: () => 0,
    _emscripten_runtime_keepalive_clear: () => 0,
  };
  wasm.exports = new WebAssembly.Instance(module, { env, wasi_snapshot_preview1: { proc_exit: abort } }).exports;
  wasm.exports.__wasm_call_ctors();
  return wasm.exports;
}

export function heap(): Buffer {
  if (wasm.bytes.length === 0) wasm.bytes = Buffer.from(harfBuzz().memory.buffer);
  return wasm.bytes;
}

export function heapWords(): Int32Array {
  if (wasm.words.length === 0) wasm.words = new Int32Array(harfBuzz().memory.buffer);
  return wasm.words;
}

export function wordsAt(address: number, count: number): Int32Array {
  return heapWords().slice(address >>> 2, (address >>> 2) + count);
}

export function allocate(size: number): number {
  const address = harfBuzz().malloc(size) >>> 0;
  if (address === 0) throw new Error("HarfBuzz is out of memory");
  return address;
}

/** Room for the arguments and results of one call. */
export function scratch(size: number): number {
  if (size > wasm.scratchSize) {
    harfBuzz().free(wasm.scratch);
    wasm.scratchSize = 2 * size + 1024;
    wasm.scratch = allocate(wasm.scratchSize);
  }
  return wasm.scratch;
}

export function scratchWords(words: ArrayLike<number>): number {
  const address = scratch(4 * words.length + 4);
  heapWords().set(words, address >>> 2);
  return address;
}

/** A C string, with `room` free bytes before it. Returns the address of the room. */
export function scratchString(text: ByteString, room = 0): number {
  const address = scratch(room + text.length + 1);
  heap().write(`${text}\0`, address + room, "latin1");
  return address;
}

export function stringAt(address: number): ByteString {
  return heap().toString("latin1", address, heap().indexOf(0, address));
}

/** The content of a blob, which is then released. */
export function takeBlob(blob: number): Buffer {
  const start = harfBuzz().hb_blob_get_data(blob, 0) >>> 0;
  const data = Buffer.from(heap().subarray(start, start + harfBuzz().hb_blob_get_length(blob)));
  harfBuzz().hb_blob_destroy(blob);
  return data;
}

/** All records of `size` words from a function that takes an offset, a count and an array, and returns the total. */
export function listRecords(
  size: number,
  list: (offset: number, count: number, records: number) => number,
): Int32Array[] {
  const total = list(0, 0, 0);
  const count = scratch(4 + 4 * size * total);
  heapWords()[count >>> 2] = total;
  list(0, count, count + 4);
  return Array.from({ length: total }, (_, i) => wordsAt(count + 4 + 4 * size * i, size));
}

export function floatOfBits(word: number): number {
  return new Float32Array(Int32Array.of(word).buffer)[0];
}

export function bitsOfFloat(value: number): number {
  return new Int32Array(Float32Array.of(value).buffer)[0];
}
