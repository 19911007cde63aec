/** Lua 5.2's `bit32`. */
import {
  argumentError,
  checkInteger,
  checkLongInteger,
  type LuaTable,
  type LuaValue,
  optionalInteger,
  runtimeError,
} from "../runtime/api.js";

/** The low 32 bits, as a signed number. */
function bits(value: LuaValue, position: number): number {
  if (Number.isInteger(value)) return (value as number) | 0;
  const converted = checkLongInteger(value, position);
  return typeof converted === "bigint" ? Number(BigInt.asIntN(32, converted)) : converted | 0;
}

function shiftLeft(value: number, distance: number): number {
  if (distance <= -32 || distance >= 32) return 0;
  return distance < 0 ? value >>> -distance : (value << distance) >>> 0;
}

function rotateLeft(value: number, distance: number): number {
  return ((value << distance) | (value >>> -distance)) >>> 0;
}

/** The mask of a field, moved down to bit 0. `position` is that of the argument that says where the field starts. */
function fieldMask(start: number, givenWidth: LuaValue, position: number): number {
  const width = optionalInteger(givenWidth, position + 1, 1);
  if (start < 0) throw argumentError(position, "field cannot be negative");
  if (width <= 0) throw argumentError(position + 1, "width must be positive");
  if (start + width > 32) throw runtimeError("trying to access non-existent bits");
  return -1 >>> (32 - width);
}

function band(...values: LuaValue[]): number {
  if (values.length === 2) return (bits(values[0], 1) & bits(values[1], 2)) >>> 0;
  return values.reduce<number>((result, value, i) => result & bits(value, i + 1), -1) >>> 0;
}

export function fillBit32(library: LuaTable): void {
  library.assign({
    band,
    btest: (...values) => band(...values) !== 0,
    bor: (...values) => values.reduce<number>((result, value, i) => result | bits(value, i + 1), 0) >>> 0,
    bxor: (...values) => values.reduce<number>((result, value, i) => result ^ bits(value, i + 1), 0) >>> 0,
    bnot: (value) => ~bits(value, 1) >>> 0,
    lshift: (value, distance) => shiftLeft(bits(value, 1), checkInteger(distance, 2)),
    rshift: (value, distance) => shiftLeft(bits(value, 1), -checkInteger(distance, 2)),
    lrotate: (value, distance) => rotateLeft(bits(value, 1), bits(distance, 2)),
    rrotate: (value, distance) => rotateLeft(bits(value, 1), -bits(distance, 2)),
    arshift(givenValue, givenDistance) {
      const value = bits(givenValue, 1);
      const distance = checkInteger(givenDistance, 2);
      return distance < 0 ? shiftLeft(value, -distance) : (value >> Math.min(distance, 31)) >>> 0;
    },
    extract(value, givenStart, width) {
      const start = checkInteger(givenStart, 2);
      return ((bits(value, 1) >>> start) & fieldMask(start, width, 2)) >>> 0;
    },
    replace(value, field, givenStart, width) {
      const start = checkInteger(givenStart, 3);
      const mask = fieldMask(start, width, 3) << start;
      return ((bits(value, 1) & ~mask) | ((bits(field, 2) << start) & mask)) >>> 0;
    },
  });
}
