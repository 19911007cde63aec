/** `save`, `restore` and `setmatrix`, which the document follows so that links move with what they enclose. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { round } from "../../core/scaled.js";
import type { Rectangle } from "./areas.js";
import { LiteralMode } from "./content.js";
import { writeLiteral } from "./graphics.js";
import { currentSheet, pdfDocument } from "./state.js";

export type Matrix = readonly [number, number, number, number, number, number];

export interface SavedState {
  readonly x: number;
  readonly y: number;
  readonly matrixCount: number;
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
const FOUR_NUMBERS = new RegExp(`^${"\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)(?!\\d)".repeat(4)}`);

export function hasMatrix(): boolean {
  return pdfDocument.matrices.length > 0;
}

export function saveGraphics(x: number, y: number): void {
  pdfDocument.savedStates.push({ x, y, matrixCount: pdfDocument.matrices.length });
  writeLiteral("q", LiteralMode.Origin, x, y);
}

export function restoreGraphics(x: number, y: number): void {
  const saved = pdfDocument.savedStates.pop();
  if (saved === undefined) warn("pdf backend", "'restore' is missing a 'save'");
  else {
    if (saved.x !== x || saved.y !== y) {
      warn("pdf backend", `misplaced 'restore' by (${x - saved.x}sp, ${y - saved.y}sp)`);
    }
    pdfDocument.matrices.length = saved.matrixCount;
  }
  writeLiteral("Q", LiteralMode.Origin, x, y);
}

function followMatrix(operands: ByteString, x: number, y: number): void {
  const numbers = FOUR_NUMBERS.exec(operands);
  if (numbers === null) {
    warn("pdf backend", `unrecognized format of setmatrix: ${operands}`);
    return;
  }
  const [xx, xy, yx, yy] = numbers.slice(1).map(Number);
  const outer = pdfDocument.matrices.at(-1) ?? IDENTITY;
  const row = (alongX: number, alongY: number): [number, number] => [
    alongX * outer[0] + alongY * outer[2],
    alongX * outer[1] + alongY * outer[3],
  ];
  const [shiftX, shiftY] = row(x * (1 - xx) - y * yx, y * (1 - yy) - x * xy);
  pdfDocument.matrices.push([...row(xx, xy), ...row(yx, yy), shiftX + outer[4], shiftY + outer[5]]);
}

export function setMatrix(operands: ByteString, x: number, y: number): void {
  if (currentSheet().form === undefined) followMatrix(operands, x, y);
  writeLiteral(`${operands} 0 0 cm`, LiteralMode.Origin, x, y);
}

/** The upright rectangle around the image of this one. */
export function transformRectangle(rectangle: Rectangle): Rectangle {
  pdfDocument.lastTransformed = rectangle;
  const matrix = pdfDocument.matrices.at(-1) ?? IDENTITY;
  const images = (axis: number): number[] =>
    [rectangle.left, rectangle.right].flatMap((x) =>
      [rectangle.bottom, rectangle.top].map((y) => round(x * matrix[axis] + y * matrix[axis + 2] + matrix[axis + 4])),
    );
  const [xs, ys] = [images(0), images(1)];
  return { left: Math.min(...xs), bottom: Math.min(...ys), right: Math.max(...xs), top: Math.max(...ys) };
}
