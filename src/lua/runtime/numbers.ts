/** Conversions between numbers and text. */
import { exactInteger, float, integer, isNumber, type LuaInteger, type LuaNumber, type LuaValue } from "./values.js";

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

export function powerOfTwo(exponent: number): number {
  return exponent < 31 ? 1 << exponent : 2 ** exponent;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function formatSpecial(value: number): string {
  // The NaN that x86 makes of 0/0 has its sign bit set.
  if (Number.isNaN(value)) return "-nan";
  return value < 0 ? "-inf" : "inf";
}

/** JavaScript rounds an exact tie away from zero, and C to even. Takes all the digits of a possible tie. */
function isTieToRoundDown(digits: string, kept: number): boolean {
  return /^50*$/.test(digits.slice(kept)) && Number(digits[digits[kept - 1] === "." ? kept - 2 : kept - 1]) % 2 === 0;
}

/** C's `%.Nf`. */
export function formatFixed(value: number, precision: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const sign = isNegative(value) ? "-" : "";
  const size = Math.abs(value);
  if (size >= 1e21) return sign + BigInt(size) + (precision > 0 ? `.${"0".repeat(precision)}` : "");
  // A tie is an odd multiple of 2^-(precision + 1).
  if (precision < 100 && (size * powerOfTwo(precision + 1)) % 2 === 1) {
    const digits = size.toFixed(precision + 1);
    if (isTieToRoundDown(digits, digits.length - 1)) return sign + digits.slice(0, precision > 0 ? -1 : -2);
  }
  return sign + size.toFixed(precision);
}

/** C's `%.Ne`. */
export function formatExponent(value: number, precision: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const size = Math.abs(value);
  let [digits, exponent] = size.toExponential(precision).split("e");
  if (precision < 99 && size.toExponential(precision + 1).includes("5e")) {
    const [exact, exactExponent] = size.toExponential(100).split("e");
    if (isTieToRoundDown(exact, precision + 2)) {
      digits = exact.slice(0, precision > 0 ? precision + 2 : 1);
      exponent = exactExponent;
    }
  }
  return `${isNegative(value) ? "-" : ""}${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** C's `%.Ng`. */
export function formatGeneral(value: number, precision: number, keepZeros: boolean): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const digits = Math.max(precision, 1);
  if (!keepZeros && digits <= 15 && Math.abs(value) >= 1e-4) {
    const shortest = `${value}`;
    if (shortest.length <= digits && Math.abs(value) < 1e15) return shortest;
  }
  const scientific = formatExponent(value, digits - 1);
  const exponent = Number(scientific.slice(scientific.indexOf("e") + 1));
  const text =
    exponent < -4 || exponent >= digits ? scientific : formatFixed(value, Math.min(digits - 1 - exponent, 100));
  return keepZeros || !text.includes(".") ? text : text.replace(/\.?0*(e|$)/, "$1");
}
