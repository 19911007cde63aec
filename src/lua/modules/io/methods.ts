/** `read`, `write`, `lines` and `seek` for any stream. `position` is that of the first of the given arguments. */
import {
  argumentError,
  checkInteger,
  checkOption,
  checkString,
  first,
  formatGeneral,
  isInteger,
  isMultiple,
  isNumber,
  type LuaFunction,
  type LuaResult,
  type LuaValue,
  NONE,
  numberValue,
  optionalInteger,
  parseNumber,
  runtimeError,
} from "../../runtime/api.js";
import { attempt } from "../system-errors.js";
import { END_OF_FILE, type Stream } from "./stream.js";

const LONGEST_NUMERAL = 200;

/** Reads the longest prefix that looks like a numeral, whether or not it is one. */
function readNumber(stream: Stream): LuaValue {
  let numeral = "";
  const accept = (allowed: RegExp): boolean => {
    const byte = stream.peekByte();
    if (byte === END_OF_FILE || !allowed.test(String.fromCharCode(byte))) return false;
    // One mark past the limit spoils the numeral, and ends it.
    if (numeral.length >= LONGEST_NUMERAL) numeral += "?";
    else numeral += String.fromCharCode(stream.readByte());
    return numeral.length <= LONGEST_NUMERAL;
  };
  const acceptAll = (allowed: RegExp): number => {
    let count = 0;
    while (accept(allowed)) count++;
    return count;
  };
  while (accept(/[\t-\r ]/)) numeral = "";
  accept(/[-+]/);
  const startsWithZero = accept(/0/);
  const isHexadecimal = startsWithZero && accept(/[xX]/);
  const digit = isHexadecimal ? /[\da-fA-F]/ : /\d/;
  let digits = Number(startsWithZero && !isHexadecimal) + acceptAll(digit);
  if (accept(/\./)) digits += acceptAll(digit);
  if (digits > 0 && accept(isHexadecimal ? /[pP]/ : /[eE]/)) {
    accept(/[-+]/);
    acceptAll(/\d/);
  }
  return parseNumber(numeral);
}

function readOne(stream: Stream, format: LuaValue, position: number): LuaValue {
  if (isNumber(format)) {
    const count = checkInteger(format, position);
    return stream.peekByte() === END_OF_FILE ? undefined : stream.readBytes(count);
  }
  const text = checkString(format, position);
  const letter = text[text[0] === "*" ? 1 : 0];
  if (letter === "l" || letter === "L") return stream.readLine(letter === "L");
  if (letter === "a") return stream.readBytes(Number.POSITIVE_INFINITY);
  if (letter === "n") return readNumber(stream);
  throw argumentError(position, "invalid format");
}

export function read(stream: Stream, formats: readonly LuaValue[], position: number): LuaResult {
  return attempt(() => {
    if (formats.length <= 1)
      return formats.length === 0 ? stream.readLine(false) : readOne(stream, formats[0], position);
    const values: LuaValue[] = [];
    do values.push(readOne(stream, formats[values.length], position + values.length));
    while (values.length < formats.length && values.at(-1) !== undefined);
    return values;
  });
}

export function write(stream: Stream, values: readonly LuaValue[], position: number): LuaResult {
  return attempt(() => {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      // Unlike `tostring`, this gives a whole float no ".0".
      const isFloat = isNumber(value) && !isInteger(value) && Number.isFinite(numberValue(value));
      stream.write(isFloat ? formatGeneral(numberValue(value), 14, false) : checkString(value, position + i));
    }
    return stream;
  });
}

export function lines(stream: Stream, formats: readonly LuaValue[], closesAtEnd: boolean): LuaFunction {
  if (formats.length > 250) throw argumentError(252, "too many arguments");
  return () => {
    if (stream.isClosed) throw runtimeError("file is already closed");
    const result = read(stream, formats, 2);
    if (first(result) !== undefined) return result;
    if (isMultiple(result) && result.length > 1) throw runtimeError(result[1] as string);
    if (closesAtEnd) stream.close();
    return NONE;
  };
}

export function seek(stream: Stream, whence: LuaValue, offset: LuaValue): LuaResult {
  const origin = checkOption(whence, 2, ["set", "cur", "end"], "cur");
  const distance = optionalInteger(offset, 3, 0);
  return attempt(() => stream.seek(origin, distance));
}
