// @kernel
/** The notations `^^M`, `^^0d`, `^^^^20ac` and `^^^^^^01d400`. */
import { reportError } from "../../core/errors.js";
import { lineBuffer } from "./sources.js";
import { line } from "./stack.js";

/** What `readCaretNotation` found: the character, and the position after the notation. */
export const caretNotation = { code: 0, end: 0 };

function hexDigit(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return byte >= 0x61 && byte <= 0x66 ? byte - 0x57 : -1;
}

function readHex(start: number, digits: number): boolean {
  if (start + digits > line.end) return false;
  let code = 0;
  for (let i = start; i < start + digits; i++) {
    const digit = hexDigit(lineBuffer[i]);
    if (digit < 0) return false;
    code = code * 16 + digit;
  }
  caretNotation.code = code;
  caretNotation.end = start + digits;
  return true;
}

/** Whether a notation begins with the superscript character `caret` that ends at `position`. */
export function readCaretNotation(caret: number, position: number): boolean {
  if (lineBuffer[position] !== caret || position + 1 >= line.end) return false;
  let carets = 2;
  while (carets < 6 && lineBuffer[position + carets - 1] === caret && lineBuffer[position + carets] === caret)
    carets += 2;
  const digitsStart = position + carets - 1;
  if (readHex(digitsStart, carets)) return true;
  if (carets > 2) {
    const isCutShort = digitsStart + carets > line.end;
    reportError(
      `${"^".repeat(carets)} needs ${carets === 4 ? "four" : "six"} hex digits${isCutShort ? ", end of input" : ""}`,
    );
  }
  const byte = lineBuffer[position + 1];
  caretNotation.code = byte ^ 0x40;
  caretNotation.end = position + 2;
  return byte < 0x80;
}
