// @kernel

import { type ByteString, toBuffer } from "../core/bytes.js";
import type { Real } from "../core/kernel.js";

export function reference(objectNumber: number): ByteString {
  return `${objectNumber} 0 R`;
}

/** The inside of a literal string, with delimiters escaped and everything but printable ASCII in octal. */
export function escapeString(bytes: ByteString): ByteString {
  return bytes.replace(/[^ -~]|[()\\]/g, (byte) =>
    "()\\".includes(byte) ? `\\${byte}` : `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
}

export function literalString(bytes: ByteString): ByteString {
  return `(${escapeString(bytes)})`;
}

export function hexString(bytes: ByteString): ByteString {
  return `<${toBuffer(bytes).toString("hex").toUpperCase()}>`;
}

/** A string that a document gave: left alone if it already is `(…)` or `<hex>`, else put in parentheses. */
export function userString(bytes: ByteString): ByteString {
  return /^(\(.*\)|<[0-9A-Fa-f]*>)$/s.test(bytes) ? bytes : `(${bytes})`;
}

/** A name with its slash; delimiters and bytes outside printable ASCII are written as `#xx`. */
export function pdfName(bytes: ByteString): ByteString {
  return `/${bytes.replace(/[^!-~]|[#%()/<>[\]{}]/g, (byte) => `#${hexString(byte).slice(1, -1)}`)}`;
}

/** The integer `mantissa` divided by 10^`digits`, without trailing zeros: `fixedPoint(-1500, 3)` is `-1.5`. */
export function fixedPoint(mantissa: number, digits: number): ByteString {
  if (mantissa < 0) return `-${fixedPoint(-mantissa, digits)}`;
  const unit = 10 ** digits;
  let fraction = mantissa % unit;
  const whole = (mantissa - fraction) / unit;
  if (fraction === 0) return `${whole}`;
  let width = digits;
  for (; fraction % 10 === 0; width--) fraction /= 10;
  return `${whole}.${`${fraction}`.padStart(width, "0")}`;
}

/** Rounds halves away from zero, as C does and `Math.round` does not. */
export function roundAway(value: Real): Real {
  return value < 0 ? 0 - Math.floor(0.5 - value) : Math.floor(value + 0.5);
}

/** A number rounded to `digits` decimals, never in exponent form. */
export function real(value: number, digits = 9): ByteString {
  return fixedPoint(roundAway(value * 10 ** digits), digits);
}
