/** The limit on what one image or compressed stream may unpack to. A small file can ask for any amount. */
import { capacityExceeded } from "./errors.js";

const SETTING = "QUOIN_MAX_DECODED_MB";
const DEFAULT_MEGABYTES = 1024;
/** A `Buffer` of Node 20 holds no more. */
const MOST_MEGABYTES = 4095;

function limitInMegabytes(): number {
  const chosen = Math.floor(Number(process.env[SETTING]));
  return chosen > 0 ? Math.min(chosen, MOST_MEGABYTES) : DEFAULT_MEGABYTES;
}

export function checkDecodedSize(bytes: number): void {
  const limit = limitInMegabytes();
  if (bytes > limit * 2 ** 20) capacityExceeded("megabytes of a decoded image or stream", limit, SETTING);
}

/** Runs one of zlib's decoders, which must be given `options`. */
export function decodeWithinLimit(decode: (options: { maxOutputLength: number }) => Buffer): Buffer {
  try {
    return decode({ maxOutputLength: limitInMegabytes() * 2 ** 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") checkDecodedSize(Number.POSITIVE_INFINITY);
    throw error;
  }
}
