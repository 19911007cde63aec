/** `md5` and `sha2`. */
import { toBuffer } from "../../core/bytes.js";
import { loadPackage } from "../../core/load-on-demand.js";
import { md5 } from "../../core/md5.js";
import {
  argumentError,
  checkString,
  type LuaTable,
  type LuaValue,
  NONE,
  optionalString,
  runtimeError,
} from "../runtime/api.js";

const BLOCK = 16;

function digest(algorithm: string, bytes: string): Buffer {
  return loadPackage<typeof import("node:crypto")>("node:crypto")
    .createHash(algorithm)
    .update(bytes, "latin1")
    .digest();
}

function exclusiveOr(text: string, mask: Buffer): string {
  return Buffer.from(toBuffer(text).map((byte, i) => byte ^ mask[i])).toString("latin1");
}

/** Cipher feedback, with the MD5 of the previous enciphered block and the key as the mask. */
function applyCipher(text: string, givenKey: LuaValue, seed: string, isEnciphering: boolean): string {
  const key = checkString(givenKey, 2);
  if (key.length > 256) throw runtimeError("key too long (> 256)");
  let previous = seed.padEnd(BLOCK, "\0");
  let result = "";
  for (let start = 0; start < text.length; start += BLOCK) {
    const block = text.slice(start, start + BLOCK);
    const converted = exclusiveOr(block, md5(previous + key));
    previous = isEnciphering ? converted : block;
    result += converted;
  }
  return result;
}

export function fillMd5(library: LuaTable): void {
  const sum = (message: LuaValue): Buffer => md5(checkString(message, 1));
  library.assign({
    sum: (message) => sum(message).toString("latin1"),
    sumhexa: (message) => sum(message).toString("hex"),
    sumHEXA: (message) => sum(message).toString("hex").toUpperCase(),
    exor(givenText, givenMask) {
      const [text, mask] = [checkString(givenText, 1), checkString(givenMask, 2)];
      if (text.length !== mask.length) throw argumentError(2, "lengths must be equal");
      return exclusiveOr(text, toBuffer(mask));
    },
    crypt(message, key, givenSeed) {
      const seed = optionalString(givenSeed, 3, Date.now().toString(36));
      if (seed.length > BLOCK) throw runtimeError(`seed too long (> ${BLOCK})`);
      return String.fromCharCode(seed.length) + seed + applyCipher(checkString(message, 1), key, seed, true);
    },
    decrypt(given, key) {
      const text = checkString(given, 1);
      const start = text.charCodeAt(0) + 1;
      if (!(start <= text.length && start <= BLOCK + 1)) throw argumentError(1, "invalid cyphered string");
      return applyCipher(text.slice(start), key, text.slice(1, start), false);
    },
  });
}

export function fillSha2(library: LuaTable): void {
  for (const bits of [256, 384, 512]) {
    library.setString(`digest${bits}`, (bytes) =>
      typeof bytes === "string" ? digest(`sha${bits}`, bytes).toString("latin1") : NONE,
    );
  }
}
