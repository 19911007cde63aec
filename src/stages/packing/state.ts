// @kernel
import { type NodeId, NULL } from "../../core/nodes/index.js";

/** What the size given to `hpack` or `vpack` means. The numbers are LuaTeX's. */
export const enum PackMode {
  Exactly,
  Additional,
  /** Exactly, with the fonts expanded or condensed before any glue gives. */
  ExpandFonts,
  /** The second step of `ExpandFonts`. */
  ApplyExpansion,
}

export const packing = {
  /** `\badness` */
  lastBadness: 0,
  /** For reports: the line where the paragraph began, its negative for an alignment, and otherwise 0. */
  beginLine: 0,
  isOutputActive: false,
};

/** What `hpack` has moved out of its lists since `beginMigration`: two lists, each null if it is empty. */
export const migration = {
  isActive: false,
  /** `\vadjust pre` material. */
  preHead: NULL as NodeId,
  preTail: NULL as NodeId,
  /** Insertions, marks and other `\vadjust` material. */
  head: NULL as NodeId,
  tail: NULL as NodeId,
};

/** Makes `hpack` move insertions, marks and adjustments into `migration` (§647). */
export function beginMigration(): void {
  migration.isActive = true;
  migration.preHead = migration.preTail = migration.head = migration.tail = NULL;
}

/** The lists stay in `migration` for the caller to take. */
export function endMigration(): void {
  migration.isActive = false;
}
