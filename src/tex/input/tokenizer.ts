// @kernel
/** Turns the bytes of the current line into tokens (§343). */
import { reportError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { catcodeIn } from "../codes/catcodes.js";
import { Catcode } from "../commands.js";
import { activeCharacter, Frozen, internName, symbols } from "../tokens/control-sequences.js";
import { COMMAND_SHIFT, Token } from "../tokens/token.js";
import { decodeAt, encodeAt, encodedLength } from "../tokens/utf8.js";
import { caretNotation, readCaretNotation } from "./carets.js";
import { lineBuffer } from "./sources.js";
import { LineCatcodes, LineState, line } from "./stack.js";
import { dialogue } from "./stop.js";

/** What `tokenFromLine` returns when the line is used up, or an error may have changed the input. */
export const NO_TOKEN = -1;

function catcodeInLine(code: number): Catcode {
  const table = line.catcodes;
  if (table >= LineCatcodes.Current) return catcodeIn(table < 0 ? values[Int.CatcodeTable] : table, code);
  if (table === LineCatcodes.Verbatim) return code === 0x20 ? Catcode.Space : Catcode.Other;
  return -table - 0xff;
}

function characterAt(position: number): number {
  const byte = lineBuffer[position];
  return byte < 0x80 ? byte : decodeAt(lineBuffer, position);
}

export function tokenFromLine(): number {
  while (line.position < line.end) {
    let code = characterAt(line.position);
    line.position += code < 0x80 ? 1 : encodedLength(code);
    let catcode = catcodeInLine(code);
    while (catcode === Catcode.Superscript && readCaretNotation(code, line.position)) {
      line.position = caretNotation.end;
      code = caretNotation.code;
      catcode = catcodeInLine(code);
    }
    switch (catcode) {
      case Catcode.Escape:
        return Token.FirstCs + readControlSequence();
      case Catcode.Space:
        if (line.state !== LineState.MidLine) continue;
        line.state = LineState.SkipBlanks;
        return Token.Space;
      case Catcode.EndOfLine:
        line.position = line.end;
        if (line.state === LineState.SkipBlanks) return NO_TOKEN;
        return line.state === LineState.NewLine ? symbols.parToken : Token.Space;
      case Catcode.Comment:
        line.position = line.end;
        return NO_TOKEN;
      case Catcode.Ignored:
        continue;
      case Catcode.Invalid:
        reportInvalidCharacter();
        return NO_TOKEN;
      default:
        line.state = LineState.MidLine;
        return catcode === Catcode.Active ? Token.FirstCs + activeCharacter(code) : (catcode << COMMAND_SHIFT) + code;
    }
  }
  return NO_TOKEN;
}

function readControlSequence(): number {
  const start = line.position;
  line.state = LineState.MidLine;
  if (start >= line.end) return Frozen.Empty;
  let end = start;
  while (end < line.end) {
    const code = characterAt(end);
    const catcode = catcodeInLine(code);
    const after = end + (code < 0x80 ? 1 : encodedLength(code));
    if (catcode === Catcode.Letter) {
      end = after;
      // LuaTeX does not skip blanks after a one-letter name at the very end of a line.
      if (after < line.end) line.state = LineState.SkipBlanks;
    } else if (catcode === Catcode.Superscript && readCaretNotation(code, after)) replaceCaretNotation(end);
    else {
      if (end > start) break;
      line.state = catcode === Catcode.Space ? LineState.SkipBlanks : LineState.MidLine;
      end = after;
      break;
    }
  }
  line.position = end;
  return internName(lineBuffer, start, end);
}

// Inside a name the notation is replaced in the buffer, so that the name's bytes are contiguous (§355).
function replaceCaretNotation(position: number): void {
  const after = encodeAt(lineBuffer, position, caretNotation.code);
  lineBuffer.copyWithin(after, caretNotation.end, line.end);
  line.end -= caretNotation.end - after;
}

function reportInvalidCharacter(): void {
  dialogue.allowsDeletions = false;
  reportError(
    "Text line contains an invalid character",
    "A funny symbol that I can't read has just been input.",
    "Continue, and I'll forget that it ever happened.",
  );
  dialogue.allowsDeletions = true;
}
