// @kernel
/** `\the`, `\unexpanded` and `\detokenize` (§465). */

import { formatGlue } from "../../core/glue.js";
import { DIRECTION_NAMES } from "../../core/nodes/index.js";
import { withheldName } from "../../core/rewinding.js";
import { formatScaled, markedDecimals, type Scaled } from "../../core/scaled.js";
import { Cmd } from "../commands.js";
import { ListOrigin, pushBuilt } from "../input/stack.js";
import { definePrimitives, Level } from "../primitives.js";
import { quantity, scanQuantity } from "../scanning/quantities.js";
import { collectUnseenText } from "../scanning/token-lists.js";
import { Frozen } from "../tokens/control-sequences.js";
import { addToken, addTokens, builder, copyTokens, listEnd, listStart, memory } from "../tokens/memory.js";
import { addTextAsTokens, writeStoredTokens, writeString } from "../tokens/text.js";
import { csToken, Token } from "../tokens/token.js";
import { getXToken } from "./expand.js";

export const enum TheVariant {
  The = 0,
  Unexpanded = 1,
  Detokenize = 5,
}

definePrimitives("tex", Cmd.The, { the: TheVariant.The });
definePrimitives("etex", Cmd.The, { unexpanded: TheVariant.Unexpanded, detokenize: TheVariant.Detokenize });

/** Adds the digits of an integer to the builder. */
export function addInteger(value: number): void {
  if (value < 0) addToken(Token.Other + 0x2d);
  const first = builder.top;
  // The least integer has no opposite, so the digits are taken off the negative.
  let rest = value < 0 ? value : -value;
  do {
    addToken(Token.Zero - (rest % 10));
    rest = (rest / 10) | 0;
  } while (rest !== 0);
  for (let left = first, right = builder.top - 1; left < right; left++, right--) {
    const digit = memory[left];
    memory[left] = memory[right];
    memory[right] = digit;
  }
}

/** Adds what `formatScaled` gives, and `pt`. */
function addDimension(value: Scaled): void {
  if (value < 0) addToken(Token.Other + 0x2d);
  addInteger(Math.abs(value) >>> 16);
  addToken(Token.Other + 0x2e);
  const first = builder.top;
  // Its leading 1 keeps the zeros in place, and goes.
  addInteger(markedDecimals(value));
  copyTokens(first, first + 1, builder.top--);
  addToken(Token.Other + 0x70);
  addToken(Token.Other + 0x74);
}

/** A number, dimension, glue or direction that was just read, as `\the` writes it. */
export function formatQuantity(value: number): string {
  const { level, glue } = quantity;
  if (level <= Level.Attribute) return String(value);
  if (level === Level.Dimen) return `${formatScaled(value)}pt`;
  return level === Level.Direction ? DIRECTION_NAMES[value] : formatGlue(glue, level === Level.Glue ? "pt" : "mu");
}

/** Adds the result to the builder. */
export function collectThe(variant: TheVariant): void {
  if (variant !== TheVariant.The) {
    const start = collectUnseenText(false);
    if (variant === TheVariant.Unexpanded) return;
    if (withheldName.isStored) return withheldName.detokenize(start);
    writeStoredTokens(start, builder.top);
    builder.top = start;
    addTextAsTokens();
    return;
  }
  getXToken();
  const value = scanQuantity(Level.Tokens);
  if (quantity.level === Level.Tokens) addTokens(listStart(value), listEnd(value));
  else if (quantity.level === Level.Int) addInteger(value);
  else if (quantity.level === Level.Dimen) addDimension(value);
  else if (quantity.level === Level.FontIdentifier) addToken(csToken(Frozen.FirstFont + value));
  else {
    writeString(formatQuantity(value));
    addTextAsTokens();
  }
}

export function expandThe(variant: TheVariant): void {
  const start = builder.top;
  collectThe(variant);
  pushBuilt(start, ListOrigin.Inserted);
}
