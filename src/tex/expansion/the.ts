/** `\the`, `\unexpanded` and `\detokenize` (§465). */

import { formatGlue } from "../../core/glue.js";
import { DIRECTION_NAMES } from "../../core/nodes/index.js";
import { withheldName } from "../../core/rewinding.js";
import { formatScaled } from "../../core/scaled.js";
import { Cmd } from "../commands.js";
import { ListOrigin, pushBuilt } from "../input/stack.js";
import { definePrimitives, Level, onExpand } from "../primitives.js";
import { quantity, scanQuantity } from "../scanning/quantities.js";
import { collectUnseenText } from "../scanning/token-lists.js";
import { Frozen } from "../tokens/control-sequences.js";
import { addToken, addTokens, builder, listEnd, listStart, memory } from "../tokens/memory.js";
import { addTextAsTokens, writeString, writeTokens } from "../tokens/text.js";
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
  const magnitude = Math.abs(value);
  let unit = 1;
  while (unit < 1e9 && unit * 10 <= magnitude) unit *= 10;
  for (; unit > 0; unit = (unit / 10) | 0) addToken(Token.Zero + (((magnitude / unit) >>> 0) % 10));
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
    writeTokens(memory, start, builder.top);
    builder.top = start;
    addTextAsTokens();
    return;
  }
  getXToken();
  const value = scanQuantity(Level.Tokens);
  if (quantity.level === Level.Tokens) addTokens(listStart(value), listEnd(value));
  else if (quantity.level === Level.Int) addInteger(value);
  else if (quantity.level === Level.FontIdentifier) addToken(csToken(Frozen.FirstFont + value));
  else {
    writeString(formatQuantity(value));
    addTextAsTokens();
  }
}

onExpand(Cmd.The, (variant) => {
  const start = builder.top;
  collectThe(variant);
  pushBuilt(start, ListOrigin.Inserted);
});
