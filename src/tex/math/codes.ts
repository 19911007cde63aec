/** What each character means in a formula: its math code and its delimiter code. */

import { CHARACTER_COUNT } from "../../core/code-tables.js";
import { defineFormatSection, packSparse, unpackSparse } from "../../core/format-sections.js";
import { escapeText } from "../../core/print.js";
import { reserveInt32 } from "../../core/reserve.js";
import { TracedTable } from "./traced-tables.js";

/** Classes 0 to 6 are the kinds of noad from ordinary to punctuation. */
export const enum MathClass {
  CurrentFamily = 7,
  Active,
}

export interface MathCharacter {
  readonly mathClass: number;
  readonly family: number;
  readonly char: number;
}

export interface DelimiterCode {
  /** Negative for a character that is no delimiter. */
  readonly smallFamily: number;
  readonly smallChar: number;
  readonly largeFamily: number;
  readonly largeChar: number;
}

export const CHARACTER_BITS = 0x1fffff;
const FAMILY_BITS = 0xff;
const ACTIVE_CODE = -2;

export const NULL_DELIMITER: DelimiterCode = delimiterCode(0, 0);
export const NO_DELIMITER: DelimiterCode = delimiterCode(-1, 0);

// A code is stored as its difference from the character, so that untouched memory holds the default.
const mathCodes = reserveInt32(CHARACTER_COUNT);
const delimiterCodes = new Map<number, DelimiterCode>();

export function mathCharacter(mathClass: number, family: number, char: number): MathCharacter {
  return { mathClass, family, char };
}

export function delimiterCode(smallFamily: number, smallChar: number, largeFamily = 0, largeChar = 0): DelimiterCode {
  return { smallFamily, smallChar, largeFamily, largeChar };
}

/** The number of `\Umathcodenum`, which wraps to 32 bits. */
export function packWide({ mathClass, family, char }: MathCharacter): number {
  return (((mathClass + 8 * family) << 21) + char) | 0;
}

/** The division rounds towards zero, so families from 128 do not survive a round trip: the same happens in LuaTeX. */
export function unpackWide(code: number): MathCharacter {
  const upper = (code / (CHARACTER_BITS + 1)) & 0x7ff;
  return mathCharacter(upper & 7, upper >> 3, code & CHARACTER_BITS);
}

/** The number of `\mathchar`. */
export function packNarrow({ mathClass, family, char }: MathCharacter): number {
  return (mathClass * 16 + family) * 256 + char;
}

export function unpackNarrow(code: number): MathCharacter {
  return mathCharacter(code >> 12, (code >> 8) & 0xf, code & 0xff);
}

/** Hexadecimal digits. The first takes whatever is left, and runs on through the alphabet. */
export function formatHex(value: number, digits: number): string {
  const shift = 4 * (digits - 1);
  const first = value >> shift;
  const rest = digits === 1 ? "" : (value & ((1 << shift) - 1)).toString(16).padStart(digits - 1, "0");
  return String.fromCharCode((first < 10 ? 48 + first : 55 + first) & 0xff) + rest.toUpperCase();
}

export function formatMathCharacter({ mathClass, family, char }: MathCharacter): string {
  return `"${formatHex(mathClass, 1)}"${formatHex(family, 2)}"${formatHex(char, 6)}`;
}

export function mathCodeOf(char: number): MathCharacter {
  if (char < 0 || char >= CHARACTER_COUNT) return mathCharacter(0, 0, char);
  const code = mathCodes[char] ^ char;
  if (code === ACTIVE_CODE) return mathCharacter(MathClass.Active, 0, 0);
  return mathCharacter((code >> 21) & 7, code >>> 24, code & CHARACTER_BITS);
}

export function delimiterCodeOf(char: number): DelimiterCode {
  return delimiterCodes.get(char) ?? NO_DELIMITER;
}

const mathCodeTable = new TracedTable<number>(
  (char) => mathCodes[char] ^ char,
  (char, code) => {
    mathCodes[char] = code ^ char;
  },
  (char) => `${escapeText()}Umathcode${char}=${formatMathCharacter(mathCodeOf(char))}`,
);

const delimiterCodeTable = new TracedTable<DelimiterCode>(
  delimiterCodeOf,
  (char, code) => delimiterCodes.set(char, code),
  (char) => {
    const { smallFamily, smallChar } = delimiterCodeOf(char);
    const text = smallFamily < 0 ? "-1" : `"${formatHex(smallFamily, 2)}${formatHex(smallChar, 6)}`;
    return `${escapeText()}Udelcode${char}=${text}`;
  },
);

export function assignMathCode(char: number, code: MathCharacter, isGlobal: boolean): void {
  const isActive = code.mathClass === MathClass.Active && code.family === 0 && code.char === 0;
  const packed = packWide(mathCharacter(code.mathClass & 7, code.family & FAMILY_BITS, code.char & CHARACTER_BITS));
  mathCodeTable.assign(char, isActive ? ACTIVE_CODE : packed, isGlobal);
}

/** Negative fields wrap around, as in LuaTeX, where not even `\delcode=-1` takes a delimiter code away. */
export function assignDelimiterCode(char: number, code: DelimiterCode, isGlobal: boolean): void {
  const wrapped = delimiterCode(
    code.smallFamily & FAMILY_BITS,
    code.smallChar & CHARACTER_BITS,
    code.largeFamily & FAMILY_BITS,
    code.largeChar & CHARACTER_BITS,
  );
  const isUnset = wrapped.smallFamily === FAMILY_BITS && wrapped.smallChar === CHARACTER_BITS;
  delimiterCodeTable.assign(char, isUnset ? NO_DELIMITER : wrapped, isGlobal);
}

export function initializeMathCodes(): void {
  for (let char = 0; char < 0x80; char++) {
    const family = /[a-z]/i.test(String.fromCharCode(char)) ? 1 : 0;
    const isDigit = char >= 0x30 && char <= 0x39;
    if (family === 1 || isDigit)
      mathCodeTable.set(char, packWide(mathCharacter(MathClass.CurrentFamily, family, char)));
  }
  delimiterCodes.set(".".charCodeAt(0), NULL_DELIMITER);
}

defineFormatSection("math codes", {
  dump: () => ({ math: packSparse(mathCodes), delimiters: [...delimiterCodes] }),
  restore({ math, delimiters }) {
    unpackSparse(mathCodes, math);
    for (const [char, code] of delimiters) delimiterCodes.set(char, code);
  },
});
