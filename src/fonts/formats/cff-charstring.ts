/** Type 2 charstrings (Adobe Technical Note 5177): inlining their subroutines, drawing them and writing them. */
import { Cursor, DamagedFont } from "./binary.js";
import { type CffFont, type CffIndex, CffKey, type CffSubfont, dropDeltas, readCompactInteger } from "./cff.js";
import { standardEncoding } from "./glyph-names.js";
import { type Pen, RelativePen } from "./pen.js";

const enum Operator {
  HorizontalStems = 1,
  VerticalStems = 3,
  VerticalMove,
  Lines,
  HorizontalLines,
  VerticalLines,
  Curves,
  CallLocal = 10,
  Return,
  Escape,
  End = 14,
  VariationIndex,
  Blend,
  MaskedHorizontalStems = 18,
  HintMask,
  CounterMask,
  Move,
  HorizontalMove,
  MaskedVerticalStems,
  CurvesThenLine,
  LinesThenCurve,
  VerticalCurves,
  HorizontalCurves,
  CallGlobal = 29,
  VerticalFirstCurves,
  HorizontalFirstCurves,
  Divide = 0xc0c,
  HorizontalFlex = 0xc22,
  Flex,
  HorizontalFlex1,
  Flex1,
}

const MAX_DEPTH = 16;
const MAX_CALLS = 20_000;
const STEM_OPERATORS = new Set([
  Operator.HorizontalStems,
  Operator.VerticalStems,
  Operator.MaskedHorizontalStems,
  Operator.MaskedVerticalStems,
  Operator.HintMask,
  Operator.CounterMask,
]);

/** An operator that clears the stack, with its operands and, after a mask operator, the mask. */
interface Step {
  operator: Operator;
  operands: number[];
  mask: Uint8Array | undefined;
}

/** Reduces a glyph to its steps, without subroutines or blends. */
class StepReader {
  readonly steps: Step[] = [];
  private operands: number[] = [];
  private stems = 0;
  private calls = 0;
  private variation: number;

  constructor(
    private readonly font: CffFont,
    private readonly subfont: CffSubfont,
  ) {
    this.variation = subfont.privateDict.get(CffKey.VariationIndex)?.[0] ?? 0;
  }

  /** Returns true once the glyph has ended. */
  read(code: Uint8Array, depth: number): boolean {
    if (depth > MAX_DEPTH || ++this.calls > MAX_CALLS) throw new DamagedFont("subroutines are nested too deeply");
    const cursor = new Cursor(code);
    while (cursor.position < code.length) {
      const byte = cursor.uint8();
      if (byte === 255) this.operands.push(cursor.int32() / 0x10000);
      else if (byte >= 32 || byte === 28) this.operands.push(readCompactInteger(byte, cursor));
      else if (byte === Operator.Return) break;
      else if (byte === Operator.CallLocal || byte === Operator.CallGlobal) {
        const index = byte === Operator.CallLocal ? this.subfont.subroutines : this.font.globalSubroutines;
        if (this.read(this.subroutine(index), depth + 1)) return true;
      } else {
        this.operate(byte === Operator.Escape ? 0xc00 + cursor.uint8() : byte, cursor);
        if (byte === Operator.End) return true;
      }
    }
    return false;
  }

  private subroutine(index: CffIndex | undefined): Uint8Array {
    if (!index) throw new DamagedFont("subroutine called but no subroutine found");
    const bias = index.count < 1240 ? 107 : index.count < 33900 ? 1131 : 32768;
    return index.get((this.operands.pop() ?? Number.NaN) + bias);
  }

  private operate(operator: Operator, cursor: Cursor): void {
    const { operands } = this;
    if (operator === Operator.VariationIndex) this.variation = operands.pop() ?? 0;
    else if (operator === Operator.Blend) dropDeltas(operands, this.font.regionCounts[this.variation]);
    else if (operator === Operator.Divide) operands.push(1 / ((operands.pop() ?? 1) / (operands.pop() ?? 0)));
    else {
      if (STEM_OPERATORS.has(operator)) this.stems += operands.length >> 1;
      const masks = operator === Operator.HintMask || operator === Operator.CounterMask;
      this.steps.push({ operator, operands, mask: masks ? cursor.take((this.stems + 7) >> 3) : undefined });
      this.operands = [];
    }
  }
}

function stepsOf(font: CffFont, glyph: number): Step[] {
  const reader = new StepReader(font, font.subfonts[font.subfontIndex(glyph)]);
  reader.read(font.charstrings.get(glyph), 0);
  return reader.steps;
}

/** Appends an integer of 16 bits, as dictionaries and charstrings both write it. */
export function writeCompactInteger(bytes: number[], value: number): void {
  const magnitude = Math.abs(value) - 108;
  if (magnitude < 0) bytes.push(value + 139);
  else if (magnitude < 1024) bytes.push((magnitude >> 8) + (value > 0 ? 247 : 251), magnitude & 0xff);
  else bytes.push(28, (value >> 8) & 0xff, value & 0xff);
}

function writeStep(bytes: number[], operator: Operator, operands: readonly number[]): void {
  for (const value of operands) {
    const fixed = Math.round(value * 0x10000);
    if ((fixed & 0xffff) === 0) writeCompactInteger(bytes, fixed >> 16);
    else bytes.push(255, (fixed >> 24) & 0xff, (fixed >> 16) & 0xff, (fixed >> 8) & 0xff, fixed & 0xff);
  }
  if (operator > 0xff) bytes.push(Operator.Escape);
  bytes.push(operator & 0xff);
}

/** A pen that writes a charstring without hints. */
export class CharstringPen implements Pen {
  private readonly steps: Step[] = [];
  private x = 0;
  private y = 0;

  private add(operator: Operator, points: number[]): void {
    const operands: number[] = [];
    for (let i = 0; i < points.length; i += 2) {
      operands.push(points[i] - this.x, points[i + 1] - this.y);
      this.x = points[i];
      this.y = points[i + 1];
    }
    this.steps.push({ operator, operands, mask: undefined });
  }

  moveTo(...point: number[]): void {
    this.add(Operator.Move, point);
  }

  lineTo(...point: number[]): void {
    this.add(Operator.Lines, point);
  }

  curveTo(...points: number[]): void {
    this.add(Operator.Curves, points);
  }

  /** `width` is relative to the font's nominal width; without one the glyph has the default width. */
  finish(width: number | undefined): Uint8Array {
    this.add(Operator.End, []);
    if (width !== undefined) this.steps[0].operands.unshift(width);
    return writeSteps(this.steps);
  }
}

function writeSteps(steps: readonly Step[]): Uint8Array {
  const bytes: number[] = [];
  for (const { operator, operands, mask } of steps) {
    writeStep(bytes, operator, operands);
    if (mask) bytes.push(...mask);
  }
  return Uint8Array.from(bytes);
}

function isAccented({ operator, operands }: Step): boolean {
  return operator === Operator.End && operands.length >= 4;
}

/** A glyph's charstring in CFF 1, in a form that depends on no subroutine and no other glyph. */
export function selfContainedCharstring(font: CffFont, glyph: number): Uint8Array {
  const steps = stepsOf(font, glyph);
  if (font.version === 1 && !steps.some(isAccented)) return writeSteps(steps);
  // CFF2 allows more operands than CFF 1, and a CID-keyed font cannot name the parts of an accented glyph.
  const pen = new CharstringPen();
  return pen.finish(drawSteps(font, steps, new RelativePen(pen), 0));
}

/** Draws a glyph, and returns its advance width as the charstring has it. */
export function drawCffGlyph(font: CffFont, glyph: number, pen: Pen): number {
  const { privateDict } = font.subfonts[font.subfontIndex(glyph)];
  const width = drawSteps(font, stepsOf(font, glyph), new RelativePen(pen), 0);
  return (width ?? 0) + (privateDict.get(width === undefined ? CffKey.DefaultWidth : CffKey.NominalWidth)?.[0] ?? 0);
}

function drawSteps(font: CffFont, steps: Step[], pen: RelativePen, depth: number): number | undefined {
  if (steps.length === 0) return undefined;
  const { operator, operands } = steps[0];
  const usualParity = operator === Operator.HorizontalMove || operator === Operator.VerticalMove ? 1 : 0;
  const width = font.version === 1 && operands.length % 2 !== usualParity ? operands.shift() : undefined;
  for (const step of steps) {
    if (!isAccented(step)) drawStep(step, pen);
    else if (depth === 0) {
      const [x, y, base, accent] = step.operands;
      const names = font.charset().map((id) => font.string(id));
      for (const [code, originX, originY] of [
        [base, 0, 0],
        [accent, x, y],
      ]) {
        pen.move(originX - pen.x, originY - pen.y);
        drawSteps(font, stepsOf(font, names.indexOf(standardEncoding()[code])), pen, 1);
      }
    }
  }
  return width;
}

function drawRun(values: number[], pen: RelativePen, start: number, end: number, stride: 2 | 6): void {
  for (let i = start; i + stride <= end; i += stride) {
    if (stride === 2) pen.line(values[i], values[i + 1]);
    else pen.curve(values[i], values[i + 1], values[i + 2], values[i + 3], values[i + 4], values[i + 5]);
  }
}

function drawAlternatingCurves(values: number[], pen: RelativePen, horizontalFirst: boolean): void {
  for (let i = 0, horizontal = horizontalFirst; i + 4 <= values.length; i += 4, horizontal = !horizontal) {
    const last = i + 5 === values.length ? values[i + 4] : 0;
    if (horizontal) pen.curve(values[i], 0, values[i + 1], values[i + 2], last, values[i + 3]);
    else pen.curve(0, values[i], values[i + 1], values[i + 2], values[i + 3], last);
  }
}

function drawParallelCurves(values: number[], pen: RelativePen, horizontal: boolean): void {
  for (let i = values.length % 2; i + 4 <= values.length; i += 4) {
    const first = i === 1 ? values[0] : 0;
    if (horizontal) pen.curve(values[i], first, values[i + 1], values[i + 2], values[i + 3], 0);
    else pen.curve(first, values[i], values[i + 1], values[i + 2], 0, values[i + 3]);
  }
}

/** The twelve coordinates of the two curves of a flex. */
function flexCurves({ operator, operands }: Step): number[] {
  const sum = (indexes: number[]): number => indexes.reduce((total, index) => total + operands[index], 0);
  const pick = (indexes: number[]): number[] => indexes.map((index) => operands[index] ?? 0);
  if (operator === Operator.Flex) return operands;
  if (operator === Operator.HorizontalFlex)
    return [...pick([0, -1, 1, 2, 3, -1, 4, -1, 5]), -operands[2], operands[6], 0];
  if (operator === Operator.HorizontalFlex1) return [...pick([0, 1, 2, 3, 4, -1, 5, -1, 6, 7, 8]), -sum([1, 3, 7])];
  const dx = sum([0, 2, 4, 6, 8]);
  const dy = sum([1, 3, 5, 7, 9]);
  return [...operands.slice(0, 10), ...(Math.abs(dx) > Math.abs(dy) ? [operands[10], -dy] : [-dx, operands[10]])];
}

function drawStep(step: Step, pen: RelativePen): void {
  const { operator, operands } = step;
  const count = operands.length;
  if (operator === Operator.Move) pen.move(operands[0], operands[1]);
  else if (operator === Operator.HorizontalMove) pen.move(operands[0], 0);
  else if (operator === Operator.VerticalMove) pen.move(0, operands[0]);
  else if (operator === Operator.HorizontalLines || operator === Operator.VerticalLines) {
    for (let i = 0; i < count; i++) {
      if ((i % 2 === 0) === (operator === Operator.HorizontalLines)) pen.line(operands[i], 0);
      else pen.line(0, operands[i]);
    }
  } else if (operator === Operator.Curves || operator === Operator.CurvesThenLine) {
    drawRun(operands, pen, 0, count, 6);
    drawRun(operands, pen, count - (count % 6), count, 2);
  } else if (operator === Operator.Lines || operator === Operator.LinesThenCurve) {
    const linesEnd = operator === Operator.Lines ? count : count - 6;
    drawRun(operands, pen, 0, linesEnd, 2);
    drawRun(operands, pen, linesEnd, count, 6);
  } else if (operator === Operator.HorizontalCurves || operator === Operator.VerticalCurves) {
    drawParallelCurves(operands, pen, operator === Operator.HorizontalCurves);
  } else if (operator === Operator.HorizontalFirstCurves || operator === Operator.VerticalFirstCurves) {
    drawAlternatingCurves(operands, pen, operator === Operator.HorizontalFirstCurves);
  } else if (operator >= Operator.HorizontalFlex) drawRun(flexCurves(step), pen, 0, 12, 6);
}
