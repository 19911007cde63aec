/**
 * A short array for hot loops. V8 keeps the data of a typed array of up to 64 bytes on its heap, where it can move, so
 * compiled code must look up its address at every access. With a buffer of its own, the address is a constant.
 */
export function pinnedInt32(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * length));
}
