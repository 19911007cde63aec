/** Lua's strings as token lists. Unlike TeX's reading of a line, this keeps every character and makes no new name. */

import { type ByteString, toBuffer } from "../../../core/bytes.js";
import { catcodeIn } from "../../../tex/codes/catcodes.js";
import { Catcode, Cmd } from "../../../tex/commands.js";
import { findName } from "../../../tex/tokens/control-sequences.js";
import { addToken, builder, storeBuilt } from "../../../tex/tokens/memory.js";
import { addTextAsTokens, writeString } from "../../../tex/tokens/text.js";
import { characterToken, csToken } from "../../../tex/tokens/token.js";
import { decodeAt, encodedLength } from "../../../tex/tokens/utf8.js";

function characterTokenOf(catcode: Catcode, code: number): number {
  // In a list, this catcode's number stands for a macro's argument.
  return characterToken(catcode === Catcode.EndOfLine ? Cmd.Other : (catcode as number), code);
}

/** Adds what follows an escape character, and returns the offset of the rest. */
function addControlSequence(bytes: Uint8Array, start: number, table: number, takesSymbols: boolean): number {
  let end = start;
  let code = 0;
  while (end < bytes.length) {
    code = decodeAt(bytes, end);
    if (catcodeIn(table, code) !== Catcode.Letter) break;
    end += encodedLength(code);
  }
  const isSpaceNext = end < bytes.length && catcodeIn(table, code) === Catcode.Space;
  if (takesSymbols && end === start && end < bytes.length && !isSpaceNext) end += encodedLength(code);
  const cs = takesSymbols && end === start ? 0 : findName(bytes, start, end);
  addToken(cs === 0 ? characterTokenOf(Catcode.Escape, code || bytes[start - 1]) : csToken(cs));
  return cs === 0 ? start : end + (isSpaceNext ? encodedLength(code) : 0);
}

/** Adds `source` to the builder, under a catcode table. `takesSymbols` allows names of one other character. */
export function addTokensOfText(source: ByteString, table: number, takesSymbols: boolean): void {
  const bytes = toBuffer(source);
  for (let offset = 0; offset < bytes.length; ) {
    const code = decodeAt(bytes, offset);
    const catcode = catcodeIn(table, code);
    offset += encodedLength(code);
    if (catcode === Catcode.Escape) offset = addControlSequence(bytes, offset, table, takesSymbols);
    else addToken(characterTokenOf(catcode, code));
  }
}

/** A stored list of other characters and spaces. */
export function storeText(source: ByteString): number {
  const start = builder.top;
  writeString(source);
  addTextAsTokens();
  return storeBuilt(start);
}
