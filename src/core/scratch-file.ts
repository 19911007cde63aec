/** Reading a file that is at once turned into something else. Fresh memory costs more in page faults than the read. */
import { closeSync, openSync, readSync } from "node:fs";
import type { ByteString } from "./bytes.js";

/** Pages that no file reaches cost nothing. */
const FIRST_SIZE = 1 << 23;
const scratch = { bytes: undefined as Buffer | undefined };

/** The bytes are valid until the next call. Throws as `node:fs` does. A pipe cannot be read `fromStart`. */
export function borrowFile(path: string | Buffer | number, fromStart = false): Buffer {
  const descriptor = typeof path === "number" ? path : openSync(path, "r");
  try {
    scratch.bytes ??= Buffer.allocUnsafeSlow(FIRST_SIZE);
    let { bytes } = scratch;
    for (let length = 0; ; ) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], 2 * length);
      const count = readSync(descriptor, bytes, length, bytes.length - length, fromStart ? length : null);
      if (count === 0) return bytes.subarray(0, length);
      length += count;
    }
  } finally {
    if (descriptor !== path) closeSync(descriptor);
  }
}

export function readByteString(path: string | Buffer | number): ByteString {
  return borrowFile(path).toString("latin1");
}
