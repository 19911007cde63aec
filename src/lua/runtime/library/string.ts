import {
  argumentError,
  checkFunction,
  checkInteger,
  checkString,
  optionalInteger,
  optionalString,
} from "../arguments.js";
import { runtimeError } from "../errors.js";
import { dumpFunction } from "../load.js";
import { lua, registerLibrary } from "../state.js";
import { LuaTable } from "../table.js";
import { isTruthy, type LuaResult, type LuaValue } from "../values.js";
import { format } from "./format.js";
import { pack, packsize, unpack } from "./pack.js";
import { absolutePosition, find, gmatch, gsub, match } from "./search.js";

const NOT_ASCII = /[^\0-\x7f]/;

function isPositionIn(text: string, position: LuaValue): position is number {
  return typeof position === "number" && (position | 0) === position && position > 0 && position <= text.length;
}

function byte(subject: LuaValue, from: LuaValue, to: LuaValue): LuaResult {
  const position = from ?? 1;
  if (typeof subject === "string" && to === undefined && isPositionIn(subject, position))
    return subject.charCodeAt(position - 1);
  return bytes(subject, from, to);
}

function bytes(subject: LuaValue, from: LuaValue, to: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const start = absolutePosition(optionalInteger(from, 2, 1), text);
  const end = to === undefined ? start : absolutePosition(checkInteger(to, 3), text);
  const codes: number[] = [];
  for (let i = Math.max(start, 1); i <= end && i <= text.length; i++) codes.push(text.charCodeAt(i - 1));
  return codes;
}

function char(...codes: LuaValue[]): LuaValue {
  let text = "";
  for (let i = 0; i < codes.length; i++) {
    const code = checkInteger(codes[i], i + 1);
    if (code < 0 || code > 255) throw argumentError(i + 1, "value out of range");
    text += String.fromCharCode(code);
  }
  return text;
}

function sub(subject: LuaValue, from: LuaValue, to: LuaValue): LuaValue {
  if (typeof subject === "string" && isPositionIn(subject, from) && typeof to === "number" && to === from)
    return subject[from - 1];
  return substring(subject, from, to);
}

function substring(subject: LuaValue, from: LuaValue, to: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  const start = absolutePosition(checkInteger(from, 2), text);
  const end = to === undefined ? text.length : absolutePosition(checkInteger(to, 3), text);
  return text.slice(start > 1 ? start - 1 : 0, end);
}

function lower(subject: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  return NOT_ASCII.test(text) ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text.toLowerCase();
}

function upper(subject: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  return NOT_ASCII.test(text) ? text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : text.toUpperCase();
}

function rep(subject: LuaValue, times: LuaValue, between: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  const count = checkInteger(times, 2);
  const unit = text + optionalString(between, 3, "");
  if (count <= 0 || unit === "") return "";
  if (unit.length * count >= 2 ** 31) throw runtimeError("resulting string too large");
  return unit.repeat(count - 1) + text;
}

function reverse(subject: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  let reversed = "";
  for (let i = text.length - 1; i >= 0; i--) reversed += text[i];
  return reversed;
}

function dump(callee: LuaValue, strip: LuaValue): LuaValue {
  const text = dumpFunction(checkFunction(callee, 1), isTruthy(strip));
  if (text === undefined) throw runtimeError("unable to dump given function");
  return text;
}

export function openString(): void {
  const len = (subject: LuaValue): LuaValue => checkString(subject, 1).length;
  const library = registerLibrary("string", {
    ...{ byte, char, dump, find, format, gmatch, gsub, len, lower, match },
    ...{ pack, packsize, rep, reverse, sub, unpack, upper },
  });
  lua.stringMetatable = new LuaTable(undefined, { __index: library });
}
