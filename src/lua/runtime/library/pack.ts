/** `string.pack`, `unpack` and `packsize`, with the sizes of a little-endian 64-bit machine. */
import { toBuffer } from "../../../core/bytes.js";
import { argumentError, checkLongInteger, checkNumber, checkString, optionalInteger } from "../arguments.js";
import { runtimeError } from "../errors.js";
import { float, integer, type LuaInteger, type LuaResult, type LuaValue } from "../values.js";
import { absolutePosition } from "./search.js";

type Kind = "signed" | "unsigned" | "float" | "fixed" | "counted" | "terminated" | "padding" | "alignment" | "setting";

const LARGEST_SIZE = 2 ** 31 - 1;
const NATIVE_ALIGNMENT = 8;
const SIZES: Record<string, number | undefined> = { b: 1, h: 2, l: 8, j: 8, T: 8, f: 4, d: 8, n: 8 };

/** Steps through a format. Its fields describe the current option. */
class Layout {
  kind: Kind = "setting";
  size = 0;
  padding = 0;
  isLittleEndian = true;
  private alignment = 1;
  private position = 0;

  constructor(private readonly format: string) {}

  /** Reads the option that goes at `offset`, unless the format has ended. */
  advance(offset: number): boolean {
    if (this.position >= this.format.length) return false;
    const kind = this.option();
    let boundary = this.size;
    if (kind === "alignment") {
      if (this.position >= this.format.length || this.option() === "fixed" || this.size === 0) {
        throw argumentError(1, "invalid next option for option 'X'");
      }
      boundary = this.size;
      this.size = 0;
    }
    boundary = kind === "fixed" ? 1 : Math.max(Math.min(boundary, this.alignment), 1);
    if ((boundary & (boundary - 1)) !== 0) throw argumentError(1, "format asks for alignment not power of 2");
    this.padding = -offset & (boundary - 1);
    this.kind = kind;
    return true;
  }

  private option(): Kind {
    const letter = this.format[this.position++];
    this.size = SIZES[letter] ?? 0;
    if (this.size > 0) return letter === "T" ? "unsigned" : "fdn".includes(letter) ? "float" : "signed";
    if ("BHLJ".includes(letter)) this.size = SIZES[letter.toLowerCase()] as number;
    else if (letter === "i" || letter === "I" || letter === "s") this.size = this.integerSize(letter === "s" ? 8 : 4);
    else if (letter === "c") this.size = this.count(-1);
    else if (letter === "x") this.size = 1;
    else return letter === "z" ? "terminated" : letter === "X" ? "alignment" : this.setting(letter);
    if (this.size < 0) throw runtimeError("missing size for format option 'c'");
    if (letter === "c" || letter === "x") return letter === "c" ? "fixed" : "padding";
    return letter === "s" ? "counted" : letter === "i" ? "signed" : "unsigned";
  }

  private setting(letter: string): Kind {
    if (letter === "<" || letter === ">" || letter === "=") this.isLittleEndian = letter !== ">";
    else if (letter === "!") this.alignment = this.integerSize(NATIVE_ALIGNMENT);
    else if (letter !== " ") throw runtimeError(`invalid format option '${letter}'`);
    return "setting";
  }

  private count(fallback: number): number {
    const start = this.position;
    let count = 0;
    while (this.format[this.position] >= "0" && this.format[this.position] <= "9" && count <= (LARGEST_SIZE - 9) / 10) {
      count = count * 10 + Number(this.format[this.position++]);
    }
    return this.position === start ? fallback : count;
  }

  private integerSize(fallback: number): number {
    const size = this.count(fallback);
    if (size < 1 || size > 16) throw runtimeError(`integral size (${size}) out of limits [1,16]`);
    return size;
  }
}

function packInteger({ kind, size, isLittleEndian }: Layout, value: LuaInteger): string {
  let rest = kind === "signed" ? BigInt(value) : BigInt.asUintN(64, BigInt(value));
  let bytes = "";
  for (let i = 0; i < size; i++, rest >>= 8n) {
    const byte = String.fromCharCode(Number(rest & 0xffn));
    bytes = isLittleEndian ? bytes + byte : byte + bytes;
  }
  return bytes;
}

function packNumber(layout: Layout, value: LuaValue, position: number): string {
  const { kind, size } = layout;
  if (kind === "float") {
    const number = checkNumber(value, position);
    const bytes = Buffer.from((size === 4 ? Float32Array.of(number) : Float64Array.of(number)).buffer);
    return (layout.isLittleEndian ? bytes : bytes.reverse()).toString("latin1");
  }
  const number = checkLongInteger(value, position);
  const least = kind === "signed" ? -(2 ** (8 * size - 1)) : 0;
  if (size < 8 && (number < least || number >= (least === 0 ? 2 ** (8 * size) : -least))) {
    throw argumentError(position, `${kind === "signed" ? "integer" : "unsigned"} overflow`);
  }
  return packInteger(layout, number);
}

function packValue(layout: Layout, value: LuaValue, position: number): string {
  const { kind, size } = layout;
  if (kind === "signed" || kind === "unsigned" || kind === "float") return packNumber(layout, value, position);
  const text = checkString(value, position);
  if (kind === "fixed") {
    if (text.length > size) throw argumentError(position, "string longer than given size");
    return text.padEnd(size, "\0");
  }
  if (kind === "counted") {
    if (text.length >= 2 ** (8 * size)) throw argumentError(position, "string length does not fit in given size");
    return packInteger(layout, text.length) + text;
  }
  if (text.includes("\0")) throw argumentError(position, "string contains zeros");
  return `${text}\0`;
}

function holdsValue({ kind }: Layout): boolean {
  return kind !== "padding" && kind !== "alignment" && kind !== "setting";
}

export function pack(format: LuaValue, ...values: LuaValue[]): LuaValue {
  const layout = new Layout(checkString(format, 1));
  let bytes = "";
  for (let used = 0; layout.advance(bytes.length); ) {
    bytes += "\0".repeat(layout.padding);
    bytes += holdsValue(layout) ? packValue(layout, values[used], 2 + used++) : "\0".repeat(layout.size);
  }
  return bytes;
}

export function packsize(format: LuaValue): LuaValue {
  const layout = new Layout(checkString(format, 1));
  let total = 0;
  while (layout.advance(total)) {
    total += layout.padding + layout.size;
    if (total > LARGEST_SIZE) throw argumentError(1, "format result too large");
    if (layout.kind === "counted" || layout.kind === "terminated") throw argumentError(1, "variable-length format");
  }
  return total;
}

function unpackInteger({ kind, size, isLittleEndian }: Layout, data: string, offset: number): LuaInteger {
  const byteAt = (rank: number): number => data.charCodeAt(offset + (isLittleEndian ? size - 1 - rank : rank));
  if (size <= 6) {
    let small = kind === "signed" && byteAt(0) >= 0x80 ? -1 : 0;
    for (let rank = 0; rank < size; rank++) small = small * 256 + byteAt(rank);
    return small;
  }
  let value = 0n;
  for (let rank = 0; rank < size; rank++) value = (value << 8n) | BigInt(byteAt(rank));
  if (kind === "signed") value = BigInt.asIntN(8 * size, value);
  if (value !== (kind === "signed" ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value))) {
    throw runtimeError(`${size}-byte integer does not fit into Lua Integer`);
  }
  return integer(value);
}

function unpackValue(layout: Layout, data: string, offset: number): LuaValue {
  const { kind, size } = layout;
  if (kind === "signed" || kind === "unsigned") return unpackInteger(layout, data, offset);
  if (kind === "fixed") return data.slice(offset, offset + size);
  if (kind === "float") {
    const bytes = toBuffer(data.slice(offset, offset + size));
    if (!layout.isLittleEndian) bytes.reverse();
    return float(size === 4 ? bytes.readFloatLE() : bytes.readDoubleLE());
  }
  const start = offset + size;
  const end = kind === "counted" ? start + Number(unpackInteger(layout, data, offset)) : data.indexOf("\0", start);
  if (kind === "counted" && (end < start || end > data.length)) throw argumentError(2, "data string too short");
  return data.slice(start, end < 0 ? undefined : end);
}

export function unpack(format: LuaValue, subject: LuaValue, start: LuaValue): LuaResult {
  const layout = new Layout(checkString(format, 1));
  const data = checkString(subject, 2);
  let offset = absolutePosition(optionalInteger(start, 3, 1), data) - 1;
  if (offset < 0 || offset > data.length) throw argumentError(3, "initial position out of string");
  const values: LuaValue[] = [];
  while (layout.advance(offset)) {
    offset += layout.padding;
    if (offset + layout.size > data.length) throw argumentError(2, "data string too short");
    if (holdsValue(layout)) values.push(unpackValue(layout, data, offset));
    if (layout.kind === "counted" || layout.kind === "terminated") offset += (values.at(-1) as string).length;
    offset += layout.kind === "terminated" ? 1 : layout.size;
  }
  values.push(offset + 1);
  return values;
}
