/** Packed bitmap fonts, as described in the program PKtype. */
import { Cursor, DamagedFont } from "./binary.js";

export interface Bitmap {
  character: number;
  width: number;
  height: number;
  /** From the top left pixel to the reference point, rightwards and downwards. */
  xOffset: number;
  yOffset: number;
  /** From the top, each padded to whole bytes; a set bit is ink. */
  rows: Uint8Array;
}

const PREAMBLE = 247;
const IDENTIFICATION = 89;
const SPECIAL = 240;
const NUMERIC_SPECIAL = 244;
const POSTAMBLE = 245;
const NO_OPERATION = 246;
const UNPACKED = 14;
const MAX_PIXELS = 1 << 26;

class RunLengths {
  /** How often the current row is repeated. */
  repeats = 0;
  private position = 0;

  constructor(
    private readonly data: Uint8Array,
    private readonly threshold: number,
  ) {}

  private nibble(): number {
    if (this.position >= 2 * this.data.length) throw new DamagedFont("bad pk file, a character ends prematurely");
    return (this.data[this.position >> 1] >> (this.position++ & 1 ? 0 : 4)) & 15;
  }

  next(): number {
    const { threshold } = this;
    const first = this.nibble();
    if (first >= 14) {
      this.repeats = first === 14 ? this.next() : 1;
      return this.next();
    }
    if (first > threshold) return (first - threshold - 1) * 16 + this.nibble() + threshold + 1;
    if (first > 0) return first;
    let digits = 0;
    let value = 0;
    for (; value === 0; digits++) value = this.nibble();
    for (; digits > 0; digits--) value = value * 16 + this.nibble();
    return value - 15 + (13 - threshold) * 16 + threshold;
  }
}

function unpack(data: Uint8Array, flags: number, width: number, height: number): Uint8Array {
  if (width < 0 || height < 0 || (width || 1) * height > MAX_PIXELS)
    throw new DamagedFont("bad pk file, a character is too large");
  const stride = (width + 7) >> 3;
  const rows = new Uint8Array(stride * height);
  const runs = flags >> 4 === UNPACKED ? undefined : new RunLengths(data, flags >> 4);
  let ink = (flags & 8) === 0;
  for (let y = 0, left = 0; y < height; y++) {
    for (let x = 0; x < width; x++, left--) {
      if (!runs) ink = (data[(y * width + x) >> 3] & (0x80 >> ((y * width + x) & 7))) !== 0;
      else if (left === 0) {
        left = runs.next();
        ink = !ink;
      }
      if (ink) rows[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
    }
    for (; runs && runs.repeats > 0 && y < height; runs.repeats--, y++) {
      rows.copyWithin((y + 1) * stride, y * stride, (y + 1) * stride);
    }
  }
  return rows;
}

function readCharacter(file: Cursor, flags: number, wanted: (character: number) => boolean): Bitmap | undefined {
  const size = (flags & 7) === 7 ? 4 : flags & 4 ? 2 : 1;
  const length = size === 4 ? file.int32() : ((flags & 3) << (8 * size)) + file.unsigned(size);
  const character = file.unsigned(size === 4 ? 4 : 1);
  const packet = new Cursor(file.take(length), size === 4 ? 12 : 3 + size);
  if (!wanted(character)) return undefined;
  const [width, height] = packet.list(2, () => packet.unsigned(size));
  const [xOffset, yOffset] = packet.list(2, () => packet.signed(size));
  const rows = unpack(packet.bytes.subarray(packet.position), flags, width, height);
  return { character, width, height, xOffset, yOffset, rows };
}

export function readPk(bytes: Uint8Array, wanted: (character: number) => boolean): Bitmap[] {
  const file = new Cursor(bytes);
  if (file.uint8() !== PREAMBLE) throw new DamagedFont("bad pk file, expected pre");
  if (file.uint8() !== IDENTIFICATION) throw new DamagedFont("bad version of pk file");
  file.skip(file.uint8() + 16);
  const bitmaps: Bitmap[] = [];
  for (let command = file.uint8(); command !== POSTAMBLE; command = file.uint8()) {
    if (command < SPECIAL) {
      const bitmap = readCharacter(file, command, wanted);
      if (bitmap) bitmaps.push(bitmap);
    } else if (command <= NUMERIC_SPECIAL)
      file.skip(command === NUMERIC_SPECIAL ? 4 : file.unsigned(command - SPECIAL + 1));
    else if (command !== NO_OPERATION) throw new DamagedFont(`unexpected pk command ${command}`);
  }
  return bitmaps;
}
