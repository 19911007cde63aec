// @kernel
/**
 * A zlib compressor (RFC 1950 and 1951) for short content streams. It takes the latest match of four bytes or more
 * without searching on, and writes one block. A page is so short that a deeper search finds little more.
 */
import { viewOf } from "../../core/kernel.js";
import { reserveInt32, reserveUint8, reserveUint16 } from "../../core/reserve.js";
import { Alphabet, buildCode, codeLengths, codes, symbolCounts, usedSize } from "./huffman.js";

/** Positions are stored in 16 bits, and every distance must fit deflate's window. */
export const MAX_QUICK_LENGTH = 0x8000;

const HASH_BITS = 12;
const MIN_MATCH = 4;
const MAX_MATCH = 258;
const END_OF_BLOCK = 256;
/** A head is a literal symbol, or this plus a match's length less three. */
const FIRST_MATCH_HEAD = 257;
/** Seven zero bits, which push the last byte out. */
const PADDING_HEAD = FIRST_MATCH_HEAD + 256;
/** A distance symbol that never gets a code. */
const NO_DISTANCE = 30 << 10;
const REPEAT_ZERO_SHORT = 17;
const REPEAT_ZERO_LONG = 18;
const LITERAL_SYMBOLS = 286;
const DISTANCE_SYMBOLS = 31;
const HEADER_SYMBOLS = 19;
const headerOrder = reserveUint8(HEADER_SYMBOLS);
headerOrder.set([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

const latestPositions = reserveUint16(1 << HASH_BITS);
/** From the lowest bit: a head (10 bits), a distance's symbol (5), the number of its extra bits (4), and those. */
const tokens = reserveInt32(MAX_QUICK_LENGTH + 2);
// The input has a buffer of its own, so that the compiler knows where it is. Words are read past its end.
const input = reserveUint8(MAX_QUICK_LENGTH + 8);
const inputWords = viewOf(input);
const output = reserveUint8(2 * MAX_QUICK_LENGTH + 1024);
const outputWords = viewOf(output);

const headBits = reserveInt32(PADDING_HEAD + 1);
const lengthSymbols = reserveUint16(256);
const search = { longestMatch: 0 };
const headerTokens = reserveInt32(286 + 30);

/** Fewer than eight bits wait in `bits`. */
const sink = { length: 0, bits: 0, bitCount: 0 };

function writeBits(value: number, count: number): void {
  const bits = sink.bits | (value << sink.bitCount);
  const total = sink.bitCount + count;
  outputWords.setInt32(sink.length, bits, true);
  sink.length += total >> 3;
  sink.bits = bits >>> (total & 24);
  sink.bitCount = total & 7;
}

function hashOf(word: number): number {
  return Math.imul(word, 0x9e3779b1 | 0) >>> (32 - HASH_BITS);
}

/** Of a match's length less three. */
function lengthExtraBits(value: number): number {
  return value < 8 || value === 255 ? 0 : 29 - Math.clz32(value);
}

function lengthSymbol(value: number): number {
  const extra = lengthExtraBits(value);
  return value === 255 ? 285 : 257 + 4 * extra + (value >> extra);
}

/** Counts a match, and returns its token. */
function matchToken(length: number, distance: number): number {
  const offset = distance - 1;
  const extra = 30 - Math.clz32(offset | 2);
  const range = 2 * extra + (offset >> extra);
  symbolCounts[Alphabet.Literal + lengthSymbols[length - 3]]++;
  symbolCounts[Alphabet.Distance + range]++;
  if (length > search.longestMatch) search.longestMatch = length;
  return (FIRST_MATCH_HEAD + length - 3) | (range << 10) | (extra << 15) | ((offset & ((1 << extra) - 1)) << 19);
}

function matchLength(earlier: number, position: number, longest: number): number {
  for (let length = MIN_MATCH; length < longest; length += 4) {
    const difference = inputWords.getInt32(earlier + length, true) ^ inputWords.getInt32(position + length, true);
    if (difference !== 0) return Math.min(length + ((31 - Math.clz32(difference & -difference)) >> 3), longest);
  }
  return longest;
}

/** Fills `tokens` and counts their symbols. Returns how many there are. */
function findMatches(size: number): number {
  let count = 0;
  for (let i = 0; i < latestPositions.length; i += 2) latestPositions[i] = latestPositions[i + 1] = 0;
  search.longestMatch = 0;
  for (let position = 0; position < size; ) {
    const word = inputWords.getInt32(position, true);
    const hash = hashOf(word);
    const earlier = latestPositions[hash];
    latestPositions[hash] = position;
    if (inputWords.getInt32(earlier, true) !== word || earlier === position || position + MIN_MATCH > size) {
      symbolCounts[Alphabet.Literal + (word & 0xff)]++;
      tokens[count++] = (word & 0xff) | NO_DISTANCE;
      position++;
      continue;
    }
    const length = matchLength(earlier, position, Math.min(size - position, MAX_MATCH));
    tokens[count++] = matchToken(length, position - earlier);
    const end = position + length;
    latestPositions[hashOf(inputWords.getInt32(position + 1, true))] = position + 1;
    latestPositions[hashOf(inputWords.getInt32(end - 2, true))] = end - 2;
    latestPositions[hashOf(inputWords.getInt32(end - 1, true))] = end - 1;
    position = end;
  }
  return count;
}

/** Appends a code's lengths to `headerTokens`, each with a repeat count above it. Returns the new count. */
function listLengths(alphabet: Alphabet, size: number, start: number): number {
  let count = start;
  for (let symbol = 0; symbol < size; ) {
    let zeros = 0;
    while (symbol + zeros < size && zeros < 138 && codeLengths[alphabet + symbol + zeros] === 0) zeros++;
    const token = zeros < 3 ? codeLengths[alphabet + symbol] : zeros < 11 ? REPEAT_ZERO_SHORT : REPEAT_ZERO_LONG;
    symbolCounts[Alphabet.Header + token]++;
    headerTokens[count++] = token | (zeros << 8);
    symbol += zeros < 3 ? 1 : zeros;
  }
  return count;
}

function writeBlockHeader(): void {
  const literalSize = usedSize(Alphabet.Literal, LITERAL_SYMBOLS, 257);
  const distanceSize = usedSize(Alphabet.Distance, DISTANCE_SYMBOLS, 1);
  const count = listLengths(Alphabet.Distance, distanceSize, listLengths(Alphabet.Literal, literalSize, 0));
  buildCode(Alphabet.Header, HEADER_SYMBOLS, 7);
  const lastBlockWithOwnCodes = 5;
  writeBits(lastBlockWithOwnCodes, 3);
  writeBits(literalSize - 257, 5);
  writeBits(distanceSize - 1, 5);
  writeBits(HEADER_SYMBOLS - 4, 4);
  for (let i = 0; i < HEADER_SYMBOLS; i++) writeBits(codeLengths[Alphabet.Header + headerOrder[i]], 3);
  for (let i = 0; i < count; i++) {
    const symbol = headerTokens[i] & 0xff;
    writeBits(codes[Alphabet.Header + symbol], codeLengths[Alphabet.Header + symbol]);
    if (symbol === REPEAT_ZERO_SHORT) writeBits((headerTokens[i] >> 8) - 3, 3);
    else if (symbol === REPEAT_ZERO_LONG) writeBits((headerTokens[i] >> 8) - 11, 7);
  }
}

/** Puts the bits of each head into one word, above their number. */
function tabulateHeads(): void {
  headBits[PADDING_HEAD] = 7;
  for (let symbol = 0; symbol <= END_OF_BLOCK; symbol++)
    headBits[symbol] = (codes[Alphabet.Literal + symbol] << 5) | codeLengths[Alphabet.Literal + symbol];
  for (let length = 0; length <= search.longestMatch - 3; length++) {
    const symbol = lengthSymbols[length];
    const extra = lengthExtraBits(length);
    const bits =
      codes[Alphabet.Literal + symbol] | ((length & ((1 << extra) - 1)) << codeLengths[Alphabet.Literal + symbol]);
    headBits[FIRST_MATCH_HEAD + length] = (bits << 5) | (codeLengths[Alphabet.Literal + symbol] + extra);
  }
}

/**
 * Ends the block and returns the output's length. Literals and matches alternate at random, so they take the same
 * path: a literal has a distance of no bits.
 */
function writeTokens(count: number): number {
  let { length, bits, bitCount } = sink;
  for (let i = 0; i < count; i++) {
    const token = tokens[i];
    const head = headBits[token & 0x3ff];
    bits |= (head >> 5) << bitCount;
    bitCount += head & 31;
    outputWords.setInt32(length, bits, true);
    length = (length + (bitCount >> 3)) | 0;
    bits >>= bitCount & 24;
    bitCount &= 7;
    const range = Alphabet.Distance + ((token >> 10) & 31);
    bits |= (codes[range] | ((token >>> 19) << codeLengths[range])) << bitCount;
    bitCount += codeLengths[range] + ((token >> 15) & 15);
    outputWords.setInt32(length, bits, true);
    length = (length + (bitCount >> 3)) | 0;
    bits >>= bitCount & 24;
    bitCount &= 7;
  }
  return length;
}

function adlerChecksum(size: number): number {
  let sum = 1;
  let sumOfSums = 0;
  // 2,048 bytes cannot overflow the sums.
  for (let position = 0; position < size; sum %= 65521, sumOfSums %= 65521) {
    const end = Math.min(position + 2048, size);
    for (; position + 4 <= end; position += 4) {
      const word = inputWords.getInt32(position, true);
      const even = word & 0xff00ff;
      const odd = (word >>> 8) & 0xff00ff;
      // A product's upper half is the sum of both halves of one factor, weighted by those of the other.
      sumOfSums = (sumOfSums + (sum << 2) + ((Math.imul(even, 0x40002) + Math.imul(odd, 0x30001)) >>> 16)) | 0;
      sum = (sum + (Math.imul(even + odd, 0x10001) >>> 16)) | 0;
    }
    for (; position < end; position++) sumOfSums += sum += input[position];
  }
  return (sumOfSums << 16) | sum;
}

/** Compresses the start of `input`, and returns the length of the output before its checksum. */
function deflateInput(size: number): number {
  if (lengthSymbols[0] === 0) for (let length = 0; length < 256; length++) lengthSymbols[length] = lengthSymbol(length);
  for (let i = 0; i < 8; i++) input[size + i] = 0;
  const count = findMatches(size);
  tokens[count] = END_OF_BLOCK | NO_DISTANCE;
  tokens[count + 1] = PADDING_HEAD | NO_DISTANCE;
  symbolCounts[Alphabet.Literal + END_OF_BLOCK] = 1;
  buildCode(Alphabet.Literal, LITERAL_SYMBOLS, 15);
  // With its extra bits and those that wait, a distance fits one word.
  buildCode(Alphabet.Distance, DISTANCE_SYMBOLS, 11);
  sink.length = sink.bits = sink.bitCount = 0;
  const zlibHeader = 0x5e78;
  writeBits(zlibHeader, 16);
  writeBlockHeader();
  tabulateHeads();
  return writeTokens(count + 2);
}

/** Compresses at most `MAX_QUICK_LENGTH` bytes. The result is valid until the next call. */
export function deflateQuickly(bytes: Uint8Array): Uint8Array {
  input.set(bytes);
  const length = deflateInput(bytes.length);
  outputWords.setInt32(length, adlerChecksum(bytes.length));
  return output.subarray(0, length + 4);
}
