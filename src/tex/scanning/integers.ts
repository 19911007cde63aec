// @kernel
/** Integers (§440). */
import { beginError, finishErrorWithValue, reportError } from "../../core/errors.js";
import { MAX_INTEGER } from "../../core/scaled.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getXToken } from "../expansion/expand.js";
import { takePrimitiveMeaning } from "../expansion/primitive-escape.js";
import { getToken } from "../input/next-token.js";
import { backError, backInput, input } from "../input/stack.js";
import { Level } from "../primitives.js";
import { characterOf, Frozen } from "../tokens/control-sequences.js";
import { braceBalance, Token } from "../tokens/token.js";
import { isQuantity, reportMissingNumber, scanQuantity } from "./quantities.js";
import { scanOptionalSpace } from "./syntax.js";

/** Other characters, as tokens. */
const enum Sign {
  Plus = (12 << 21) + 0x2b,
  Minus = (12 << 21) + 0x2d,
  Alphabetic = (12 << 21) + 0x60,
  Octal = (12 << 21) + 0x27,
  Hexadecimal = (12 << 21) + 0x22,
}

/** Reads spaces and signs, up to and including the next other token. Returns whether they negate. */
export function scanSigns(): boolean {
  let isNegative = false;
  for (;;) {
    if (getXToken() === Cmd.Space) continue;
    if (current.token === Sign.Minus) isNegative = !isNegative;
    else if (current.token !== Sign.Plus) return isNegative;
  }
}

export function scanInt(): number {
  return scanSigns() ? -scanUnsignedInt() | 0 : scanUnsignedInt();
}

export function isDigit(token: number): boolean {
  return token >= Token.Zero && token <= Token.Zero + 9;
}

/** Reads the number that begins with the current token. */
export function scanUnsignedInt(): number {
  if (!isDigit(current.token)) return isQuantity(current.cmd) ? scanQuantity(Level.Int) : scanUncommonInt();
  const value = scanDigits(10);
  if (current.cmd !== Cmd.Space) backInput();
  return value;
}

function digitValue(token: number, radix: number): number {
  if (isDigit(token)) return token - Token.Zero < radix ? token - Token.Zero : -1;
  if (radix !== 16) return -1;
  const code = token - (token >= Token.Other ? Token.Other : Token.Letter);
  return code >= 0x41 && code <= 0x46 ? code - 0x37 : -1;
}

/** Reads digits from the current token on, and leaves the token after them current. */
export function scanDigits(radix: number): number {
  let value = 0;
  let isTooBig = false;
  for (let digit = digitValue(current.token, radix); digit >= 0; digit = digitValue(current.token, radix)) {
    if (value < 1 << 26 || value <= (MAX_INTEGER - digit) / radix) value = (Math.imul(value, radix) + digit) | 0;
    else if (!isTooBig) {
      reportError(
        "Number too big",
        "I can only go up to 2147483647='17777777777=\"7FFFFFFF,",
        "so I'm using that number instead of yours.",
      );
      value = MAX_INTEGER;
      isTooBig = true;
    }
    getXToken();
  }
  return value;
}

function scanUncommonInt(): number {
  const { token } = current;
  if (token === Sign.Alphabetic) return scanAlphabeticConstant();
  if (current.cmd === Cmd.MathStyle) return current.chr;
  if (current.cs === Frozen.Primitive) {
    takePrimitiveMeaning();
    return scanUnsignedInt();
  }
  const radix = token === Sign.Octal ? 8 : token === Sign.Hexadecimal ? 16 : 10;
  if (radix !== 10) getXToken();
  if (digitValue(current.token, radix) < 0) {
    reportMissingNumber();
    return 0;
  }
  const value = scanDigits(radix);
  if (current.cmd !== Cmd.Space) backInput();
  return value;
}

function scanAlphabeticConstant(): number {
  getToken();
  const code = current.cs === 0 ? current.chr : characterOf(current.cs);
  input.alignState -= braceBalance(current.token);
  if (code >= 0 && code <= 0x10ffff) {
    scanOptionalSpace();
    return code;
  }
  backError(
    "Improper alphabetic constant",
    "A one-character control sequence belongs after a ` mark.",
    "So I'm essentially inserting \\0 here.",
  );
  return 0x30;
}

/** An integer from 0 to `highest`; any other becomes 0 after an error that calls it a bad `name`. */
export function scanBoundedInt(highest: number, name?: string): number {
  const value = scanInt();
  return value >= 0 && value <= highest ? value : reportOutOfRange(value, highest, name);
}

function reportOutOfRange(value: number, highest: number, name?: string): number {
  beginError(`Bad ${name ?? "number"}`);
  finishErrorWithValue(
    value,
    name === undefined
      ? `Since I expected to read a number between 0 and ${highest},`
      : `A ${name} must be between 0 and ${highest}.`,
    "I changed this one to zero.",
  );
  return 0;
}

export function scanRegisterNumber(): number {
  const value = scanInt();
  return value >>> 0 <= 0xffff ? value : reportOutOfRange(value, 0xffff, "register code");
}

export const scanCharacterCode = (): number => scanBoundedInt(0x10ffff, "character code");
export const scanMarkClass = (): number => scanBoundedInt(0xffff, "marks code");
export const scanMathFamily = (): number => scanBoundedInt(255, "math family");
export const scanReadStream = (): number => scanBoundedInt(15);
