/** Reading math characters and delimiters in their three notations. */
import { reportError } from "../../core/errors.js";
import { Delimiter, type NodeId, NodeType, newNode } from "../../core/nodes/index.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { backError } from "../input/stack.js";
import { getNonBlankNonRelax, scanCharacterCode, scanInt } from "../scanning/index.js";
import {
  CHARACTER_BITS,
  type DelimiterCode,
  delimiterCode,
  delimiterCodeOf,
  type MathCharacter,
  mathCharacter,
  NO_DELIMITER,
  NULL_DELIMITER,
  unpackNarrow,
  unpackWide,
} from "./codes.js";

/** Also the modifiers of `\mathchar`, `\Umathchar` and `\Umathcharnum`. */
export const enum Notation {
  /** TeX's one number. */
  Narrow,
  /** A number for each field. */
  Fields,
  /** LuaTeX's one number. */
  Wide,
}

const LAST_CHARACTER = 0x10ffff;
const LAST_NARROW_CODE = 0x8000;
const BLANK = mathCharacter(0, 0, 0);

function rejectCode<Code>(message: string, replacement: Code): Code {
  reportError(message, "I'm going to use 0 instead of that illegal code value.");
  return replacement;
}

export function scanMathCharacter(notation: Notation): MathCharacter {
  const first = scanInt();
  if (notation === Notation.Fields) {
    const code = mathCharacter(first, scanInt(), scanCharacterCode());
    return first < 0 || first > 7 || code.family > 255 ? rejectCode("Invalid math code", BLANK) : code;
  }
  if (notation === Notation.Narrow && first <= LAST_NARROW_CODE) {
    return first < 0 ? rejectCode(`Bad mathchar (${first})`, BLANK) : unpackNarrow(first);
  }
  const code = unpackWide(first);
  if (code.char <= LAST_CHARACTER) return code;
  return rejectCode(
    `Invalid math code${notation === Notation.Narrow ? " during > 0x8000 mathcode fallback" : ""}`,
    BLANK,
  );
}

function unpackDelimiter(code: number): DelimiterCode {
  return delimiterCode((code / 0x100000) | 0, ((code % 0x100000) / 0x1000) | 0, (code >> 8) & 0xf, (code % 0x100) | 0);
}

/** A delimiter code without a class, as `\delcode` and its kin take it. */
export function scanDelimiterCode(notation: Notation): DelimiterCode {
  const first = scanInt();
  let code: DelimiterCode;
  if (notation === Notation.Narrow) {
    if (first <= 0xffffff) return unpackDelimiter(first);
    code = NO_DELIMITER;
  } else if (notation === Notation.Fields) code = delimiterCode(first, scanCharacterCode());
  else code = delimiterCode((first / (CHARACTER_BITS + 1)) | 0, first & CHARACTER_BITS);
  const isValid = code.smallFamily >= 0 && code.smallFamily <= 255 && code.smallChar <= LAST_CHARACTER;
  return isValid ? code : rejectCode("Invalid delimiter code", NULL_DELIMITER);
}

/** The operand of `\delimiter` or `\Udelimiter`: a class and a delimiter code. */
export function scanClassedDelimiter(notation: Notation): [mathClass: number, code: DelimiterCode] {
  const first = scanInt();
  if (notation === Notation.Fields) return [first, scanDelimiterCode(notation)];
  return [(first / 0x1000000) | 0, unpackDelimiter(first & 0xffffff)];
}

export function scanDelimiterAsCharacter(notation: Notation): MathCharacter {
  const [mathClass, { smallFamily, smallChar }] = scanClassedDelimiter(notation);
  return mathCharacter(mathClass, smallFamily, smallChar);
}

/** What follows `\left`, or `NO_DELIMITER` after reading a token that is none (§1160). */
export function scanDelimiterToken(): DelimiterCode {
  const cmd = getNonBlankNonRelax();
  if (cmd === Cmd.Letter || cmd === Cmd.Other) return delimiterCodeOf(current.chr);
  return cmd === Cmd.DelimNum ? scanClassedDelimiter(current.chr)[1] : NO_DELIMITER;
}

export function newDelimiter(code: DelimiterCode): NodeId {
  const delimiter = newNode(NodeType.Delimiter);
  Delimiter.smallFamily[delimiter] = code.smallFamily;
  Delimiter.smallChar[delimiter] = code.smallChar;
  Delimiter.largeFamily[delimiter] = code.largeFamily;
  Delimiter.largeChar[delimiter] = code.largeChar;
  return delimiter;
}

export function scanDelimiter(): NodeId {
  const code = scanDelimiterToken();
  if (code.smallFamily >= 0) return newDelimiter(code);
  backError(
    "Missing delimiter (. inserted)",
    "I was expecting to see something like `(' or `\\{' or",
    "`\\}' here. If you typed, e.g., `{' instead of `\\{', you",
    "should probably delete the `{' by typing `1' now, so that",
    "braces don't get unbalanced. Otherwise just proceed",
    "Acceptable delimiters are characters whose \\delcode is",
    "nonnegative, or you can use `\\delimiter <delimiter code>'.",
  );
  return newDelimiter(NULL_DELIMITER);
}
