/** What source files with a kernel mark need in order to be compiled to WebAssembly. See docs/kernel.md. */

/** In those files a `number` is a 32-bit integer, and this is any other. */
export type Real = number;

/** The first value of a variable or a state object's field that is a `Real`. */
export const real = (value: number): Real => value;

/** A view whose little-endian `getInt32` and `setInt32` the kernel can do. */
export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Up to four ASCII characters as a constant, the first in its lowest byte. */
export function ascii(text: string): number {
  return Buffer.from(text.padEnd(4, "\0"), "latin1").readInt32LE();
}

declare const $kernel: { readonly memory: unknown } | undefined;

/** The memory that holds the arrays of the kernel, if it is in use. A stage worker needs it. */
export const kernelMemory = (): unknown => (typeof $kernel === "undefined" ? undefined : $kernel.memory);
