/** What the benchmark and its threads tell each other. */
import type { BreakParameters } from "../api.js";
import type { CapturedParagraph } from "../capture.js";

export interface Breaker {
  /** The index of the first item. */
  readonly base: number;
  /** Makes items and parameters into what `run` takes. Only `run` is timed. */
  readonly convert: (value: unknown) => unknown;
  readonly run: (items: unknown, parameters: unknown) => unknown;
  readonly indexesOf: (result: unknown) => unknown;
}

export interface ThreadData {
  /** Absent for Quoin's own breaker. */
  readonly path: string | undefined;
  readonly paragraphs: readonly CapturedParagraph[];
  /** The next turn to take, so that the threads share the work evenly. */
  readonly turn: Int32Array;
}

export type Request =
  /** Breaks every paragraph once with these changes, which stay in force, and replies with the breaks. */
  | { readonly type: "case"; readonly changes: BreakParameters }
  /** Takes turns, going round the paragraphs, until this many are taken. */
  | { readonly type: "run"; readonly turns: number };

export interface Reply {
  readonly breaks?: number[][];
  readonly fault?: string;
}
