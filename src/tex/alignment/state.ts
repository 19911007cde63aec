/** The alignments in progress (tex.web, part 37). "Width" stands for height in a `\valign`, whose rows are vertical. */
import type { GlueSpec } from "../../core/glue.js";
import type { NodeId } from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import type { BoxSpec } from "../boxes/index.js";

/** The width of a column that has no entry of its own yet. */
export const NO_WIDTH = -0x40000000;

export interface Column {
  /** The two halves of the template. The second ends in `\endtemplate`. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  /** The glue that follows the column. */
  tabSkip: GlueSpec;
  /** Whether the column comes from repeating the preamble. */
  readonly isRepeat: boolean;
  width: Scaled;
  /** The widest entry that starts here, by the number of further columns that it spans. */
  readonly spans: Map<number, Scaled>;
}

export interface Preamble {
  readonly firstTabSkip: GlueSpec;
  readonly columns: Column[];
  /** The column to copy when a row needs one more, or -1 if the preamble does not repeat. */
  nextToRepeat: number;
}

export interface Alignment extends Preamble {
  readonly isHorizontal: boolean;
  readonly spec: BoxSpec;
  readonly outer: Alignment | undefined;
  readonly outerAlignState: number;
  /** Where the current entry ends so far, and where it began. */
  column: number;
  spanStart: number;
  isTemplateOmitted: boolean;
  /** The modifier of the `&`, `\span` or `\cr` that ended the entry. */
  delimiter: number;
  isInNoAlign: boolean;
  /** What has migrated out of the row's entries, as lists to go before and after the row. */
  readonly migratedBefore: NodeId[];
  readonly migratedAfter: NodeId[];
}

export const alignments = { innermost: undefined as Alignment | undefined };

export function newColumn(before: Int32Array, after: Int32Array, tabSkip: GlueSpec, isRepeat: boolean): Column {
  return { before, after, tabSkip, isRepeat, width: NO_WIDTH, spans: new Map() };
}

/** Makes room for an entry that starts in column `start` and spans `extra` more. */
export function widenColumns(start: Column, extra: number, width: Scaled): void {
  if (extra === 0) start.width = Math.max(start.width, width);
  else start.spans.set(extra, Math.max(start.spans.get(extra) ?? width, width));
}
