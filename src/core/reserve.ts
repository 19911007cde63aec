/**
 * Arrays for one thread that are reserved at their full size, large or small.
 *
 * They lie in shared buffers although nothing shares them. V8 counts an ordinary buffer as used memory however little
 * of it is touched, and answers with garbage collections; and it keeps the data of a very short array on its heap,
 * where compiled code must look up the address at every access.
 */
export const reserveInt32 = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const reserveUint16 = (length: number): Uint16Array => new Uint16Array(new SharedArrayBuffer(2 * length));
export const reserveUint8 = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));
export const reserveBuffer = (length: number): Buffer => Buffer.from(new SharedArrayBuffer(length));
