/** METAFONT's statements for a font's metrics. They matter only with `fontmaking`, so they are read and checked. */
import { replace } from "../errors.js";
import { roundToInteger } from "../numbers/arithmetic.js";
import { mp } from "../state.js";
import { advance } from "../syntax/expansion.js";
import { scanExpression } from "../syntax/expressions.js";
import { isAt } from "../syntax/input.js";
import { Command } from "../syntax/tokens.js";

const SEPARATORS = [Command.Colon, Command.DoubleColon, Command.Comma, Command.LigatureStep];

function scanEntry(isDimension: boolean): void {
  const value = scanExpression();
  if (
    typeof value === "string"
      ? value.length === 1
      : typeof value === "number" && (isDimension || roundToInteger(value) >> 8 === 0)
  )
    return;
  replace(
    value,
    0,
    "Invalid code has been replaced by 0",
    "I was looking for a number between 0 and 255, or for a\nstring of length 1. Didn't find it; will use 0 instead.",
  );
}

export function scanMetricStatement(): void {
  const hasDimensions = mp.token.keyword === "fontdimen" || mp.token.keyword === "headerbyte";
  do {
    const isKern = mp.token.keyword === "kern";
    advance();
    while (isAt(Command.SkipTo) || isAt(Command.BoundaryLabel)) advance();
    scanEntry(hasDimensions || isKern);
  } while (SEPARATORS.includes(mp.command));
}
