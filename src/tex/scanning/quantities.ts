// @kernel
/** Internal quantities: what registers, parameters and queries yield (§413). */

import { reportError } from "../../core/errors.js";
import { type GlueSpec, glueSpec, ZERO_GLUE } from "../../core/glue.js";
import { values } from "../../core/parameters.js";
import { MAX_DIMEN, MAX_INTEGER, type Scaled } from "../../core/scaled.js";
import { Cmd, Query } from "../commands.js";
import { current } from "../current.js";
import { backError } from "../input/stack.js";
import { describeCommand } from "../meaning.js";
import { Level, readers } from "../primitives.js";
import { evaluateExpression } from "./expressions.js";

/** The kind of the quantity that was read last and, if it is glue, the whole of it. */
export const quantity = { level: Level.Int as Level, glue: ZERO_GLUE };

/** For a direction, a font or a stored token list. */
export function valueOfLevel(level: Level, value: number): number {
  quantity.level = level;
  return value;
}

export function intValue(value: number): number {
  quantity.level = Level.Int;
  return value;
}

export function dimenValue(value: Scaled): number {
  quantity.level = Level.Dimen;
  return value;
}

export function glueValue(glue: GlueSpec, level: Level.Glue | Level.MuGlue = Level.Glue): number {
  quantity.level = level;
  quantity.glue = glue;
  return glue.width;
}

/** The zero that stands in for a quantity after an error. */
export function zeroValue(wanted: Level): number {
  return wanted === Level.Tokens ? intValue(0) : dimenValue(0);
}

export function isQuantity(cmd: Cmd): boolean {
  return cmd >= Cmd.FirstQuantity && cmd <= Cmd.LastQuantity;
}

export function reportIncompatibleGlue(): void {
  reportError("Incompatible glue units", "I'm going to assume that 1mu=1pt when they're mixed.");
}

export function reportMissingNumber(): void {
  backError(
    "Missing number, treated as zero",
    "A number should have been here; I inserted `0'.",
    "(If you can't figure out why I needed to see a number,",
    "look up `weird error' in the index to The TeXbook.)",
  );
}

/** For a token list or a font where `wanted` may be less: returns false after the error. */
export function acceptsTokens(wanted: Level): boolean {
  if (wanted !== Level.Tokens) reportMissingNumber();
  return wanted === Level.Tokens;
}

export function reportUnreadable(wanted: Level): number {
  reportError(
    `You can't use \`${describeCommand(current.cmd, current.chr)}' after \\the`,
    "I'm forgetting what you said and using zero instead.",
  );
  return zeroValue(wanted);
}

/** The commonest readers are called by name, so that they stay inside the kernel. */
export function readQuantity(cmd: Cmd, modifier: number, wanted: Level): number {
  if (cmd === Cmd.CharGiven) return intValue(modifier);
  if (cmd === Cmd.AssignInt) return intValue(values[modifier]);
  if (cmd === Cmd.AssignDimen) return dimenValue(values[modifier]);
  if (cmd === Cmd.LastItem && modifier === Query.NumExpr) return intValue(evaluateExpression(MAX_INTEGER));
  if (cmd === Cmd.LastItem && modifier === Query.DimExpr) return dimenValue(evaluateExpression(MAX_DIMEN));
  if (cmd === Cmd.AssignToks)
    return acceptsTokens(wanted) ? valueOfLevel(Level.Tokens, values[modifier]) : dimenValue(0);
  return readByTable(cmd, modifier, wanted);
}

function readByTable(cmd: Cmd, modifier: number, wanted: Level): number {
  const reader = readers.get(cmd, modifier);
  return reader === undefined ? reportUnreadable(wanted) : reader(modifier, wanted);
}

/** Reads the quantity that the current token begins, coerced down to `wanted` at most. Glue yields its width. */
export function scanQuantity(wanted: Level): number {
  const value = readQuantity(current.cmd, current.chr, wanted);
  if (quantity.level > wanted) coerce(value, wanted);
  return value;
}

function coerce(value: number, wanted: Level): void {
  if (quantity.level > Level.MuGlue) quantity.glue = glueSpec(value);
  if (quantity.level >= Level.MuGlue && wanted < Level.MuGlue) {
    const { glue } = quantity;
    reportIncompatibleGlue();
    quantity.glue = glue;
  }
  quantity.level = wanted;
}
