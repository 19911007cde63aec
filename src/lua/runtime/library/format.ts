/** `string.format`. A format is read once and remembered. */
import { argumentError, checkInteger, checkLongInteger, checkNumber, checkString } from "../arguments.js";
import { runtimeError } from "../errors.js";
import { formatExponent, formatFixed, formatGeneral, isNegative } from "../numbers.js";
import { tostring } from "../operations.js";
import { isInteger, isNumber, type LuaValue, numberValue } from "../values.js";
import { splitFloat, timesPowerOfTwo } from "./math.js";

interface Directive {
  /** The literal text before it. */
  readonly before: string;
  readonly flags: string;
  readonly width: number;
  /** -1 if none is given. */
  readonly precision: number;
  readonly conversion: string;
  readonly mistake: string | undefined;
}

interface Format {
  readonly directives: Directive[];
  readonly ending: string;
}

const MOST_REMEMBERED_FORMATS = 1000;
const formats = new Map<string, Format>();

function readFormat(text: string): Format {
  const directives: Directive[] = [];
  const syntax = /%([-+ #0]*)(\d{0,2})(?:\.(\d{0,2}))?(.?)/gs;
  let before = "";
  let from = 0;
  for (let found = syntax.exec(text); found !== null; found = syntax.exec(text)) {
    before += text.slice(from, found.index);
    from = syntax.lastIndex;
    if (found[0] === "%%") {
      before += "%";
      continue;
    }
    const [, flags, width, precision, conversion] = found;
    const digits = precision === undefined ? -1 : Number(precision);
    directives.push({
      before,
      flags,
      width: Number(width),
      precision: digits,
      conversion,
      mistake: mistakeIn(flags, conversion),
    });
    before = "";
  }
  const format = { directives, ending: before + text.slice(from) };
  if (formats.size >= MOST_REMEMBERED_FORMATS) formats.clear();
  formats.set(text, format);
  return format;
}

function mistakeIn(flags: string, conversion: string): string | undefined {
  if (flags.length > 5) return "invalid format (repeated flags)";
  if (/\d/.test(conversion)) return "invalid format (width or precision too long)";
  if (/[cdiouxXaAeEfgGqs]/.test(conversion)) return undefined;
  return `invalid option '%${/[ -~]/.test(conversion) ? conversion : `<\\${conversion.charCodeAt(0) || 0}>`}' to 'format'`;
}

function padded({ flags, width }: Directive, text: string): string {
  if (text.length >= width) return text;
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}

/** Zeros go between the prefix (a sign or `0x`) and the digits. */
function paddedNumber(directive: Directive, prefix: string, digits: string, takesZeros: boolean): string {
  const { flags, width } = directive;
  if (takesZeros && flags.includes("0") && !flags.includes("-"))
    return prefix + digits.padStart(width - prefix.length, "0");
  return padded(directive, prefix + digits);
}

function signFor(flags: string, isBelowZero: boolean): string {
  return isBelowZero ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function formatInteger(directive: Directive, value: number | bigint): string {
  const { flags, precision, conversion } = directive;
  const isSigned = conversion === "d" || conversion === "i";
  if (isSigned && flags === "" && precision < 0) return padded(directive, `${value}`);
  const size = value >= 0 ? value : isSigned ? -value : BigInt.asUintN(64, BigInt(value));
  const radix = conversion === "o" ? 8 : isSigned || conversion === "u" ? 10 : 16;
  let digits = precision === 0 && value === 0 ? "" : size.toString(radix).padStart(precision, "0");
  let prefix = isSigned ? signFor(flags, value < 0) : "";
  if (flags.includes("#") && radix === 16 && value !== 0) prefix = `0${conversion}`;
  if (flags.includes("#") && radix === 8 && digits[0] !== "0") digits = `0${digits}`;
  return paddedNumber(directive, prefix, conversion === "X" ? digits.toUpperCase() : digits, precision < 0);
}

/** C's `%a` of a finite size, without the `0x`. */
function hexadecimalDigits(size: number, precision: number): string {
  const exponent = size === 0 ? 0 : Math.max(splitFloat(size)[1] - 1, -1022);
  const places = precision < 0 ? 13 : Math.min(precision, 13);
  const scaled = timesPowerOfTwo(size, 4 * places - exponent);
  const nearest = scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
  const digits = nearest.toString(16).padStart(places + 1, "0");
  const fraction = precision < 0 ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(precision, "0");
  return `${digits[0]}${fraction && `.${fraction}`}p${exponent < 0 ? "" : "+"}${exponent}`;
}

function formatFloat(directive: Directive, value: number): string {
  const { flags, conversion, width } = directive;
  const precision = directive.precision < 0 ? 6 : directive.precision;
  if (conversion === "f" && flags === "" && width === 0) return formatFixed(value, precision);
  const style = conversion.toLowerCase();
  const size = Math.abs(value);
  const hasDigits = Number.isFinite(value);
  let prefix = signFor(flags, isNegative(value) || Number.isNaN(value));
  let digits: string;
  if (!hasDigits) digits = Number.isNaN(value) ? "nan" : "inf";
  else if (style === "f") digits = formatFixed(size, precision);
  else if (style === "e") digits = formatExponent(size, precision);
  else if (style === "g") digits = formatGeneral(size, precision, flags.includes("#"));
  else [prefix, digits] = [`${prefix}0x`, hexadecimalDigits(size, directive.precision)];
  if (hasDigits && flags.includes("#") && !digits.includes(".")) digits = digits.replace(/[ep]|$/, ".$&");
  const text = paddedNumber(directive, prefix, digits, hasDigits);
  return style === conversion ? text : text.toUpperCase();
}

function escapeByte(byte: string, offset: number, text: string): string {
  if (byte === '"' || byte === "\\" || byte === "\n") return `\\${byte}`;
  return `\\${`${byte.charCodeAt(0)}`.padStart(/\d/.test(text[offset + 1] ?? "") ? 3 : 0, "0")}`;
}

function literal(value: LuaValue, position: number): string {
  if (typeof value === "string") return `"${value.replace(/["\\\0-\x1f\x7f]/g, escapeByte)}"`;
  if (value === -(2n ** 63n)) return "0x8000000000000000";
  if (value === undefined || typeof value === "boolean" || isInteger(value)) return tostring(value);
  if (!isNumber(value)) throw argumentError(position, "value has no literal form");
  const hexadecimal = { before: "", flags: "", width: 0, precision: -1, conversion: "a", mistake: undefined };
  return formatFloat(hexadecimal, numberValue(value));
}

function formatString(directive: Directive, text: string, position: number): string {
  const { flags, width, precision } = directive;
  if (flags === "" && width === 0 && precision < 0) return text;
  if (text.includes("\0")) throw argumentError(position, "string contains zeros");
  return padded(directive, precision < 0 ? text : text.slice(0, precision));
}

function convert(directive: Directive, value: LuaValue, position: number): string {
  switch (directive.conversion) {
    case "s":
      return formatString(directive, tostring(value), position);
    case "d":
    case "i":
    case "o":
    case "u":
    case "x":
    case "X":
      return formatInteger(directive, checkLongInteger(value, position));
    case "c":
      return padded(directive, String.fromCharCode(checkInteger(value, position) & 0xff));
    case "q":
      return literal(value, position);
    default:
      return formatFloat(directive, checkNumber(value, position));
  }
}

export function format(template: LuaValue, ...values: LuaValue[]): LuaValue {
  const text = checkString(template, 1);
  const { directives, ending } = formats.get(text) ?? readFormat(text);
  let result = "";
  for (let i = 0; i < directives.length; i++) {
    const directive = directives[i];
    if (i >= values.length) throw argumentError(i + 2, "no value");
    if (directive.mistake !== undefined) throw runtimeError(directive.mistake);
    result += directive.before + convert(directive, values[i], i + 2);
  }
  return result + ending;
}
