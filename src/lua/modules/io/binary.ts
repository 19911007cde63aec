/** `fio` and `sio`: the numbers of font files, read from a file or from a position in a string. */
import {
  checkInteger,
  checkString,
  float,
  type Hash,
  integerOrZero,
  LuaTable,
  type LuaValue,
  NONE,
} from "../../runtime/api.js";
import { explain } from "../system-errors.js";
import { checkFile } from "./files.js";
import type { Stream, Whence } from "./stream.js";

/** LuaTeX's cardinals are C `int`s, so those of four bytes are signed too. */
function extend(value: number, size: number, isSigned: boolean): number {
  return isSigned ? (value << (32 - 8 * size)) >> (32 - 8 * size) : value;
}

function reverseBytes(value: number, size: number): number {
  const reversed = (value << 24) | ((value & 0xff00) << 8) | ((value >> 8) & 0xff00) | (value >>> 24);
  return size === 4 ? reversed : reversed >>> (32 - 8 * size);
}

/** A big-endian number, or undefined where the data ends first. */
function fromFile(file: Stream, size: number): number | undefined {
  let value = 0;
  for (let i = 0; i < size; i++) {
    const byte = file.readByte();
    if (byte < 0) return undefined;
    value = (value << 8) | byte;
  }
  return value;
}

function fromString(text: string, start: number, size: number): number | undefined {
  if (start < 0 || start + size > text.length) return undefined;
  let value = 0;
  for (let i = 0; i < size; i++) value = (value << 8) | text.charCodeAt(start + i);
  return value;
}

/** The readers that both libraries have. `reader` makes one from a size and a conversion. */
function scalarReaders(reader: (size: number, convert: (value: number) => LuaValue) => LuaValue): Hash {
  const readers: Hash = {
    readfixed2: reader(2, (value) => float(value / 256)),
    readfixed4: reader(4, (value) => float(value / 65536)),
    read2dot14: reader(2, (value) => float(extend(value, 2, true) / 16384)),
  };
  for (const size of [1, 2, 3, 4]) {
    readers[`readcardinal${size}`] = reader(size, (value) => value);
    readers[`readinteger${size}`] = reader(size, (value) => extend(value, size, true));
    readers[`readcardinal${size}le`] = reader(size, (value) => reverseBytes(value, size));
    readers[`readinteger${size}le`] = reader(size, (value) => extend(reverseBytes(value, size), size, true));
  }
  return readers;
}

function listOf(
  next: (index: number, size: number) => number | undefined,
  count: LuaValue,
  givenSize: LuaValue,
  isSigned: boolean,
): LuaValue[] {
  const size = integerOrZero(givenSize);
  const wanted = size >= 1 && size <= 4 ? integerOrZero(count) : 0;
  const values = NONE.slice();
  for (let i = 0; i < wanted; i++) {
    const value = next(i, size);
    if (value === undefined) break;
    values.push(extend(value, size, isSigned));
  }
  return values;
}

function listFromFile(value: LuaValue, count: LuaValue, size: LuaValue, isSigned: boolean): LuaValue[] {
  const file = checkFile(value, 1);
  return listOf((_, bytes) => fromFile(file, bytes), count, size, isSigned);
}

function listFromString(
  value: LuaValue,
  position: LuaValue,
  count: LuaValue,
  size: LuaValue,
  isSigned: boolean,
): LuaValue[] {
  const text = checkString(value, 1);
  const start = checkInteger(position, 2) - 1;
  return listOf((i, bytes) => fromString(text, start + i * bytes, bytes), count, size, isSigned);
}

function moveTo(value: LuaValue, whence: Whence, offset: LuaValue): number | undefined {
  const file = checkFile(value, 1);
  try {
    return file.seek(whence, integerOrZero(offset));
  } catch (error) {
    explain(error);
    return undefined;
  }
}

export function fillFio(library: LuaTable): void {
  library.assign({
    ...scalarReaders((size, convert) => (file) => {
      const value = fromFile(checkFile(file, 1), size);
      return value === undefined ? value : convert(value);
    }),
    readcardinaltable: (file, count, size) => new LuaTable(listFromFile(file, count, size, false)),
    readintegertable: (file, count, size) => new LuaTable(listFromFile(file, count, size, true)),
    readbytetable: (file, count) => new LuaTable(listFromFile(file, count, 1, false)),
    readbytes: (file, count) => listFromFile(file, count, 1, false),
    readline: (file) => checkFile(file, 1).readTextLine(),
    getposition: (file) => moveTo(file, "cur", 0),
    setposition: (file, position) => moveTo(file, "set", position) && 0,
    skipposition: (file, distance) => moveTo(file, "cur", distance) && 0,
  });
}

export function fillSio(library: LuaTable): void {
  library.assign({
    ...scalarReaders((size, convert) => (text, position) => {
      const value = fromString(checkString(text, 1), checkInteger(position, 2) - 1, size);
      return value === undefined ? value : convert(value);
    }),
    readcardinaltable: (text, position, count, size) =>
      new LuaTable(listFromString(text, position, count, size, false)),
    readintegertable: (text, position, count, size) => new LuaTable(listFromString(text, position, count, size, true)),
    readbytes: (text, position, count) => listFromString(text, position, count, 1, false),
    readbytetable(text, position, count) {
      if (fromString(checkString(text, 1), checkInteger(position, 2) - 1, 1) === undefined) return undefined;
      return new LuaTable(listFromString(text, position, count, 1, false));
    },
  });
}
