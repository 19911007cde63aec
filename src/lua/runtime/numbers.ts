/** Conversions between numbers and text. */
import { formatGeneral } from "../../core/float-format.js";
import { exactInteger, float, integer, isNumber, type LuaInteger, type LuaNumber, type LuaValue } from "./values.js";

export { formatExponent, formatFixed, formatGeneral, isNegative, powerOfTwo } from "../../core/float-format.js";

const PLAIN_FRACTION = /^-?\d+\.\d+$/;
const DECIMAL = /^[ \t-\r]*([-+]?(?:\d+(\.\d*)?|(\.\d+))([eE][-+]?\d+)?)[ \t-\r]*$/;
const HEXADECIMAL = /^[ \t-\r]*([-+]?)0[xX]([\da-fA-F]*)(?:\.([\da-fA-F]*))?(?:[pP]([-+]?\d+))?[ \t-\r]*$/;

export function parseNumber(text: string): LuaNumber | undefined {
  let small = 0;
  const start = text[0] === "-" ? 1 : 0;
  let position = start;
  for (; position < text.length && position < 15; position++) {
    const digit = text.charCodeAt(position) - 48;
    if (digit < 0 || digit > 9) break;
    small = small * 10 + digit;
  }
  if (position === text.length) return position === start ? undefined : start > 0 ? 0 - small : small;
  if (PLAIN_FRACTION.test(text)) return float(Number(text));
  const decimal = DECIMAL.exec(text);
  if (decimal === null) return parseHexadecimal(text);
  const value = Number(decimal[1]);
  if ((decimal[2] ?? decimal[3] ?? decimal[4]) !== undefined) return float(value);
  if (Number.isSafeInteger(value)) return value + 0;
  const exact = BigInt(decimal[1]);
  return BigInt.asIntN(64, exact) === exact ? exact : float(value);
}

function parseHexadecimal(text: string): LuaNumber | undefined {
  const match = HEXADECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction, exponent] = match;
  const digits = whole + (fraction ?? "");
  if (digits === "") return undefined;
  if (fraction === undefined && exponent === undefined)
    return integer(BigInt(`0x${digits}`) * (sign === "-" ? -1n : 1n));
  const significant = digits.replace(/^0+/, "");
  const kept = significant.slice(0, 30);
  const power = Number(exponent ?? 0) + 4 * (significant.length - kept.length - (fraction?.length ?? 0));
  const half = Math.trunc(power / 2);
  const value = kept === "" ? 0 : Number(BigInt(`0x${kept}`)) * 2 ** half * 2 ** (power - half);
  return float(sign === "-" ? -value : value);
}

/** A number, or a string that reads as one. */
export function toNumber(value: LuaValue): LuaNumber | undefined {
  if (isNumber(value)) return value;
  return typeof value === "string" ? parseNumber(value) : undefined;
}

/** The integer that a number or a string equals exactly, like `lua_tointegerx`. */
export function toInteger(value: LuaValue): LuaInteger | undefined {
  const number = toNumber(value);
  if (typeof number === "object") return exactInteger(number.value);
  return typeof number === "bigint" || Number.isInteger(number) ? number : undefined;
}

export function numberToString(value: LuaNumber): string {
  if (typeof value === "bigint" || Number.isInteger(value)) return `${value}`;
  const text = formatGeneral(typeof value === "number" ? value : value.value, 14, false);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}
