/** The width and indentation of each line (tex.web §847). Lines count from 1. */
import { Dim, Int, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import type { LineBreakParameters } from "./parameters.js";

export type ParagraphShape = Pick<LineBreakParameters, "hsize" | "hangIndent" | "hangAfter" | "parShape">;

/** All later lines are alike. */
export function lastSpecialLine({ parShape, hangIndent, hangAfter }: ParagraphShape): number {
  if (parShape !== undefined) return (parShape.length >> 1) - 1;
  return hangIndent === 0 ? 0 : Math.abs(hangAfter);
}

function hangingOf({ hangIndent, hangAfter }: ParagraphShape, line: number): Scaled {
  return (hangAfter < 0 ? line <= -hangAfter : line > hangAfter) ? hangIndent : 0;
}

const shapeIndex = (parShape: Int32Array, line: number): number => Math.min(2 * line, parShape.length) - 2;

export function lineWidth(shape: ParagraphShape, line: number): Scaled {
  const { parShape } = shape;
  if (parShape !== undefined) return parShape[shapeIndex(parShape, line) + 1];
  return (shape.hsize - Math.abs(hangingOf(shape, line))) | 0;
}

/** \shapemode 1 mirrors hanging indentation, 2 mirrors \parshape, and 3 both. */
function isMirroredBy(mode: 1 | 2): boolean {
  const current = Math.abs(values[Int.ShapeMode]);
  return current === mode || current === 3;
}

export function hangsMirrored(shape: ParagraphShape, line: number): boolean {
  return shape.parShape === undefined && hangingOf(shape, line) !== 0 && isMirroredBy(1);
}

export function lineIndent(shape: ParagraphShape, line: number): Scaled {
  const { parShape } = shape;
  if (parShape === undefined) {
    const hanging = hangingOf(shape, line);
    return Math.max(isMirroredBy(1) ? -hanging | 0 : hanging, 0);
  }
  const indent = parShape[shapeIndex(parShape, line)];
  return isMirroredBy(2) ? (values[Dim.HSize] - lineWidth(shape, line) - indent) | 0 : indent;
}
