// @kernel
/**
 * The state of the search for a paragraph's breaks (tex.web, part 38). It is private to the thread.
 *
 * A feasible break is a record in `breaks`, named by its offset. Where TeX keeps differences between neighbouring
 * active nodes, a record holds the running totals at which its next line starts, so a line's size is one subtraction.
 * Totals may wrap around 32 bits in a long paragraph; their differences do not.
 */

import { Direction, NULL } from "../../core/nodes/index.js";
import { reserveInt32 } from "../../core/reserve.js";
import { ownsSharedMemory } from "../../core/shared-memory.js";
import { parametersFromValues } from "./parameters.js";

export const enum Total {
  Width,
  /** One for each order of infinity. */
  Stretch,
  Shrink = 6,
  FontStretch,
  FontShrink,
  Count,
}

/** A record starts with its `Total`s. */
export const enum Break {
  NextActive = 9,
  /** The number of the line that starts here. */
  Line,
  Demerits,
  Fitness,
  IsHyphenated,
  /** Null at the start and the end of the paragraph. */
  Node,
  Previous,
  /** The local_par node that is in force here. */
  LocalPar,
  /** For \lastlinefit: by how much the line that ends here was short, and the glue that made up for it. */
  Shortfall,
  Flexibility,
  Size,
}

export const enum Fitness {
  VeryLoose,
  Loose,
  Decent,
  Tight,
}

/** The record before the first active one and after the last. */
export const ANCHOR = 0;
/** The record for the start of the paragraph. */
export const START = Break.Size;
export const AWFUL_DEMERITS = 0x3fffffff;
export const BEYOND_ALL_LINES = 0x3fffffff;
/** A worker gets only short paragraphs with few classes of lines. */
export const MAX_BREAKS = ownsSharedMemory ? 1 << 22 : 1 << 17;

export const breaks = reserveInt32(MAX_BREAKS * Break.Size);
/** From the start of the paragraph to the place being tried. */
export const totals = reserveInt32(Total.Count);
/** What every line has: \leftskip, \rightskip and any emergency stretch. */
export const background = reserveInt32(Total.Count);

export const search = {
  parameters: parametersFromValues(0),
  // The parameters that the inner loops read, where the kernel can.
  linePenalty: 0,
  adjDemerits: 0,
  doubleHyphenDemerits: 0,
  finalHyphenDemerits: 0,
  adjustSpacing: 0,
  protrudeChars: 0,
  tracingParagraphs: 0,
  looseness: 0,
  prevGraf: 0,
  first: NULL,
  last: NULL,
  threshold: 0,
  triesHyphens: false,
  isFinalPass: false,
  /** Later lines are alike, so that breaks for them compete whatever their line numbers. */
  easyLine: 0,
  easyWidth: 0,
  nextRecord: 0,
  lastActive: 0,
  localPar: NULL,
  direction: Direction.TLT as Direction,
  directions: [] as Direction[],
  hasDirNodes: false,
  hasInfiniteStretch: false,
  hasReportedShrink: false,
  fitsLastLine: false,
  /** Protrusion or expansion counts when lines are rated. */
  isMicrotypographic: false,
  /**
   * While each break starts a line that is no wider and no more stretchable than the one before, a line that is too
   * loose rules out all later active breaks. Negative widths and infinite stretch end this for the pass.
   */
  canStopEarly: false,
  /** The least ratio (§108) whose badness exceeds the threshold. */
  looseRatio: 0,
  /** The limits that all expandable fonts of the paragraph share, or -1 until one is met. */
  expansionStep: 0,
  maxStretch: 0,
  maxShrink: 0,
};

/** One total of the line from the break `record` to the place being tried. */
export function lineTotal(record: number, total: number): number {
  return (totals[total] - breaks[record + total]) | 0;
}
