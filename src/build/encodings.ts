/** Source files as people save them, turned into the UTF-8 that TeX reads. */
import { isUtf8 } from "node:buffer";

/** Node 20 decodes windows-1252 as Latin-1 in some releases, which loses these characters of 0x80 to 0x9f. */
const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function isKnownEncoding(name: string): boolean {
  try {
    return new TextDecoder(name).encoding !== "";
  } catch {
    return false;
  }
}

/** Without a mark, UTF-16 shows in the zero half of the ASCII characters that markup consists of. */
function wideEncodingOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.toString("latin1", 0, 8);
  if (/^([^\0]\0){4}/.test(start)) return "utf-16le";
  return /^(\0[^\0]){4}/.test(start) ? "utf-16be" : undefined;
}

function decodeLegacy(bytes: Buffer, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  if (decoder.encoding !== "windows-1252") return decoder.decode(bytes);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_EXTRAS[byte.charCodeAt(0) - 0x80]);
}

/** Bytes that are not UTF-8 stay as they are unless `legacyEncoding` is given: a package may be about to decode them. */
export function toUtf8(bytes: Buffer, legacyEncoding: string | undefined): Buffer {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return toUtf8(bytes.subarray(3), legacyEncoding);
  const wide = wideEncodingOf(bytes);
  if (wide !== undefined) return Buffer.from(new TextDecoder(wide).decode(bytes));
  return legacyEncoding === undefined || isUtf8(bytes) ? bytes : Buffer.from(decodeLegacy(bytes, legacyEncoding));
}
