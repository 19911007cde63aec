/**
 * The state of the matches in progress. A match that a capture function starts works above its caller's captures.
 * A capture is recorded when it ends, so it follows the captures nested in it, and backtracking only resets `top`.
 */
import { type LuaValue, NONE } from "../../runtime/api.js";
import type { Pattern } from "./pattern.js";
import type { Plan } from "./plan.js";

export const enum Slot {
  /** The next capture at the same level, filled in when values are computed. */
  Next,
  Start,
  End,
  /** Where the nested captures begin. */
  Nested,
  Size,
}

export const machine = {
  captures: new Int32Array(256),
  /** The pattern of each capture. */
  patterns: [] as Pattern[],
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

/** Makes room for `words` more. */
export function reserveCaptures(words: number): void {
  if (machine.top + words <= machine.captures.length) return;
  const larger = new Int32Array(2 * (machine.top + words));
  larger.set(machine.captures.subarray(0, machine.top));
  machine.captures = larger;
}

export function recordCapture(pattern: Pattern, start: number, end: number, nested: number): void {
  const { top } = machine;
  if (top === machine.captures.length) reserveCaptures(Slot.Size);
  const { captures } = machine;
  machine.patterns[top >> 2] = pattern;
  captures[top + Slot.Start] = start;
  captures[top + Slot.End] = end;
  captures[top + Slot.Nested] = nested;
  machine.top = top + Slot.Size;
}
