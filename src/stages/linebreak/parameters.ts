/** Everything that decides how a paragraph is broken and what goes between its lines. */
import type { GlueSpec } from "../../core/glue.js";
import type { Direction } from "../../core/nodes/index.js";
import { Dim, glueAt, Int, Skip, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";

export interface LineBreakParameters {
  direction: Direction;
  pretolerance: number;
  tolerance: number;
  emergencyStretch: Scaled;
  looseness: number;
  tracingParagraphs: number;
  adjustSpacing: number;
  protrudeChars: number;
  linePenalty: number;
  adjDemerits: number;
  doubleHyphenDemerits: number;
  finalHyphenDemerits: number;
  lastLineFit: number;
  hsize: Scaled;
  hangIndent: Scaled;
  hangAfter: number;
  /** The indentation and the width of each line, in turn. Never empty. */
  parShape: Int32Array | undefined;
  leftSkip: GlueSpec;
  rightSkip: GlueSpec;
  interLinePenalty: number;
  clubPenalty: number;
  widowPenalty: number;
  brokenPenalty: number;
  /** e-TeX's arrays, never empty. Each replaces the single penalty of its name. */
  interLinePenalties: Int32Array | undefined;
  clubPenalties: Int32Array | undefined;
  widowPenalties: Int32Array | undefined;
  /** How many lines the paragraph has already. */
  prevGraf: number;
  /** The text directions that were open before a display, outermost first. */
  openDirections: readonly Direction[];
}

const NO_DIRECTIONS: readonly Direction[] = [];

/** The parameters in `values`. Shapes and penalty arrays are not there: the front end adds them. */
export function parametersFromValues(prevGraf: number, isBeforeDisplay = false): LineBreakParameters {
  return {
    direction: values[Int.ParDirection],
    pretolerance: values[Int.Pretolerance],
    tolerance: values[Int.Tolerance],
    emergencyStretch: values[Dim.EmergencyStretch],
    looseness: values[Int.Looseness],
    tracingParagraphs: values[Int.TracingParagraphs],
    adjustSpacing: values[Int.AdjustSpacing],
    protrudeChars: values[Int.ProtrudeChars],
    linePenalty: values[Int.LinePenalty],
    adjDemerits: values[Int.AdjDemerits],
    doubleHyphenDemerits: values[Int.DoubleHyphenDemerits],
    finalHyphenDemerits: values[Int.FinalHyphenDemerits],
    lastLineFit: values[Int.LastLineFit],
    hsize: values[Dim.HSize],
    hangIndent: values[Dim.HangIndent],
    hangAfter: values[Int.HangAfter],
    parShape: undefined,
    leftSkip: glueAt(Skip.LeftSkip),
    rightSkip: glueAt(Skip.RightSkip),
    interLinePenalty: values[Int.InterLinePenalty],
    clubPenalty: values[Int.ClubPenalty],
    widowPenalty: values[isBeforeDisplay ? Int.DisplayWidowPenalty : Int.WidowPenalty],
    brokenPenalty: values[Int.BrokenPenalty],
    interLinePenalties: undefined,
    clubPenalties: undefined,
    widowPenalties: undefined,
    prevGraf,
    openDirections: NO_DIRECTIONS,
  };
}
