import { type ByteString, toBuffer } from "./bytes.js";
import { loadPackage } from "./load-on-demand.js";

/** Loading `node:crypto` takes as long as digesting this much here, and every PDF needs one short digest. */
const LONGEST_OWN_MESSAGE = 2048;
const BLOCK_BYTES = 64;
const ROTATIONS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];
/** For each round, the first word that it takes and its stride. */
const WORD_ORDER = [0, 1, 1, 5, 5, 3, 0, 7];

function mix(round: number, second: number, third: number, fourth: number): number {
  if (round === 0) return (second & third) | (~second & fourth);
  if (round === 1) return (fourth & second) | (~fourth & third);
  return round === 2 ? second ^ third ^ fourth : third ^ (second | ~fourth);
}

/** RFC 1321, section 3.4. */
function addBlock(state: Int32Array, message: Buffer, start: number): void {
  let [first, second, third, fourth] = state;
  for (let i = 0; i < 64; i++) {
    const round = i >> 4;
    const word = message.readInt32LE(start + 4 * ((WORD_ORDER[2 * round] + i * WORD_ORDER[2 * round + 1]) & 15));
    const sum =
      (first + mix(round, second, third, fourth) + word + Math.floor(Math.abs(Math.sin(i + 1)) * 2 ** 32)) | 0;
    const rotation = ROTATIONS[4 * round + (i & 3)];
    first = fourth;
    fourth = third;
    third = second;
    second = (second + ((sum << rotation) | (sum >>> (32 - rotation)))) | 0;
  }
  state.set([state[0] + first, state[1] + second, state[2] + third, state[3] + fourth]);
}

export function md5(bytes: ByteString): Buffer {
  if (bytes.length > LONGEST_OWN_MESSAGE) {
    return loadPackage<typeof import("node:crypto")>("node:crypto").createHash("md5").update(bytes, "latin1").digest();
  }
  const message = toBuffer(`${bytes}\x80`.padEnd((bytes.length + 8 + BLOCK_BYTES) & -BLOCK_BYTES, "\0"));
  message.writeUInt32LE(8 * bytes.length, message.length - 8);
  const state = Int32Array.of(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476);
  for (let start = 0; start < message.length; start += BLOCK_BYTES) addBlock(state, message, start);
  const digest = Buffer.allocUnsafe(16);
  for (let i = 0; i < 4; i++) digest.writeInt32LE(state[i], 4 * i);
  return digest;
}
