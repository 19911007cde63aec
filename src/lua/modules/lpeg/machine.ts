/**
 * The state of the matches in progress. A match that a capture function starts works above its caller's captures.
 * A capture is recorded when it ends, so it follows the captures nested in it, and backtracking only resets `top`.
 */
import { type LuaValue, NONE } from "../../runtime/api.js";
import type { Pattern } from "./pattern.js";
import type { Plan } from "./plan.js";

export const enum Slot {
  Pattern,
  Start,
  End,
  /** Where the nested captures begin. */
  Nested,
  /** The next capture at the same level, filled in when values are computed. */
  Next,
  Size,
}

export const machine = {
  captures: [undefined] as (Pattern | number | undefined)[],
  top: 0,
  /** The first capture of the innermost match, its subject and its extra arguments. */
  base: 0,
  subject: "",
  extras: NONE as readonly LuaValue[],
  /** A tail call stores its rule here and returns `-2 - position`. */
  nextRule: undefined as Plan | undefined,
  stackDepth: 0,
  stackLimit: 400,
};

export function recordCapture(pattern: Pattern, start: number, end: number, nested: number): void {
  const { captures, top } = machine;
  captures[top] = pattern;
  captures[top + Slot.Start] = start;
  captures[top + Slot.End] = end;
  captures[top + Slot.Nested] = nested;
  captures[top + Slot.Next] = 0;
  machine.top = top + Slot.Size;
}
