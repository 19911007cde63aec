/** Runs Type 1 charstrings, to draw glyphs or to learn what they depend on. */
import { DamagedFont } from "./binary.js";
import { NOTDEF, standardEncoding } from "./glyph-names.js";
import { type Pen, RelativePen } from "./pen.js";
import type { Type1Font } from "./type1.js";

const enum Operator {
  VerticalMove = 4,
  Line,
  HorizontalLine,
  VerticalLine,
  Curve,
  Call = 10,
  Return,
  Escape,
  SideBearingAndWidth,
  End,
  Move = 21,
  HorizontalMove,
  VerticalCurve = 30,
  HorizontalCurve,
  Accented = 38,
  FullSideBearingAndWidth,
  Divide = 44,
  CallOther = 48,
  Pop,
}

const MAX_DEPTH = 16;
const MAX_CALLS = 20_000;
/** How many values the multiple-master procedures 14 to 18 leave. */
const BLEND_RESULTS = [1, 2, 3, 4, 6];

/** Glyph names by glyph index, as LuaTeX numbers them: `.notdef`, then the others in the order of the file. */
export function type1GlyphOrder(font: Type1Font): string[] {
  return [NOTDEF, ...[...font.glyphs.entries.keys()].filter((name) => name !== NOTDEF)];
}

export class Type1Interpreter {
  /** What the runs so far have used. */
  readonly usedGlyphs = new Set<string>();
  readonly usedSubroutines = new Map<number, Uint8Array>();
  private pen = new RelativePen(undefined);
  private readonly stack: number[] = [];
  private results: number[] = [];
  private flex: number[] | undefined;
  private width = 0;
  /** Of the glyph that ran last. */
  sideBearing = 0;
  private calls = 0;

  constructor(private readonly font: Type1Font) {}

  /** Returns the advance width. */
  run(name: string, pen?: Pen): number {
    this.pen = new RelativePen(pen);
    this.calls = 0;
    this.runGlyph(name, 0, 0, 0);
    return this.width;
  }

  private runGlyph(name: string, x: number, y: number, depth: number): void {
    const entry = this.font.glyphs.entries.get(name);
    this.width = 0;
    if (!entry) return;
    this.usedGlyphs.add(name);
    this.pen.move(x - this.pen.x, y - this.pen.y);
    this.stack.length = 0;
    this.flex = undefined;
    this.execute(this.font.charstring(entry), depth);
  }

  private subroutine(index: number): Uint8Array {
    let code = this.usedSubroutines.get(index);
    if (!code) {
      const entry = this.font.subroutines.entries.get(index);
      if (!entry) throw new DamagedFont(`cannot call subr '${index}'`);
      code = this.font.charstring(entry);
      this.usedSubroutines.set(index, code);
    }
    return code;
  }

  /** Returns true once the glyph has ended. */
  private execute(code: Uint8Array, depth: number): boolean {
    if (depth > MAX_DEPTH || ++this.calls > MAX_CALLS) throw new DamagedFont("subroutines are nested too deeply");
    const { stack } = this;
    for (let i = 0; i < code.length; ) {
      const byte = code[i++];
      if (byte === 255) stack.push((code[i++] << 24) | (code[i++] << 16) | (code[i++] << 8) | code[i++]);
      else if (byte > 250) stack.push(-(byte - 251) * 256 - code[i++] - 108);
      else if (byte > 246) stack.push((byte - 247) * 256 + code[i++] + 108);
      else if (byte >= 32) stack.push(byte - 139);
      else if (byte === Operator.Return) break;
      else if (byte === Operator.Call) {
        if (this.execute(this.subroutine(stack.pop() ?? -1), depth + 1)) return true;
      } else if (this.operate(byte === Operator.Escape ? 32 + code[i++] : byte, depth)) return true;
    }
    return false;
  }

  private operate(operator: Operator, depth: number): boolean {
    const { stack } = this;
    if (operator === Operator.End) return true;
    if (operator === Operator.Accented) {
      const [accentBearing, x, y, base, accent] = stack;
      const { width, sideBearing } = this;
      this.runGlyph(standardEncoding()[base], 0, 0, depth + 1);
      this.runGlyph(standardEncoding()[accent], sideBearing + x - accentBearing, y, depth + 1);
      this.width = width;
      this.sideBearing = sideBearing;
      return true;
    }
    if (operator === Operator.Divide) stack.push(1 / ((stack.pop() ?? 1) / (stack.pop() ?? 0)));
    else if (operator === Operator.Pop) stack.push(this.results.shift() ?? 0);
    else if (operator === Operator.CallOther) this.callOther();
    else {
      this.draw(operator);
      stack.length = 0;
    }
    return false;
  }

  /** The standard procedures: 1 starts a flex, 0 ends it, 3 replaces hints. */
  private callOther(): void {
    const procedure = this.stack.pop() ?? 0;
    const count = this.stack.pop() ?? 0;
    const values = this.stack.splice(this.stack.length - count);
    const blended = BLEND_RESULTS[procedure - 14];
    this.results = blended ? values.slice(0, blended) : values.reverse();
    if (procedure === 1) this.flex = [];
    if (procedure !== 0 || this.flex?.length !== 14) return;
    const steps = this.flex;
    this.flex = undefined;
    // The first step only goes to a reference point.
    this.pen.curve(steps[0] + steps[2], steps[1] + steps[3], steps[4], steps[5], steps[6], steps[7]);
    this.pen.curve(steps[8], steps[9], steps[10], steps[11], steps[12], steps[13]);
  }

  private move(dx: number, dy: number): void {
    if (this.flex) this.flex.push(dx, dy);
    else this.pen.move(dx, dy);
  }

  private draw(operator: Operator): void {
    const { stack, pen } = this;
    if (operator === Operator.Curve) pen.curve(stack[0], stack[1], stack[2], stack[3], stack[4], stack[5]);
    else if (operator === Operator.VerticalCurve) pen.curve(0, stack[0], stack[1], stack[2], stack[3], 0);
    else if (operator === Operator.HorizontalCurve) pen.curve(stack[0], 0, stack[1], stack[2], 0, stack[3]);
    else if (operator === Operator.Line) pen.line(stack[0], stack[1]);
    else if (operator === Operator.HorizontalLine) pen.line(stack[0], 0);
    else if (operator === Operator.VerticalLine) pen.line(0, stack[0]);
    else if (operator === Operator.Move) this.move(stack[stack.length - 2], stack[stack.length - 1]);
    else if (operator === Operator.HorizontalMove) this.move(stack[stack.length - 1], 0);
    else if (operator === Operator.VerticalMove) this.move(0, stack[stack.length - 1]);
    else if (operator === Operator.SideBearingAndWidth || operator === Operator.FullSideBearingAndWidth) {
      const full = operator === Operator.FullSideBearingAndWidth;
      this.sideBearing = stack[0];
      this.width = stack[full ? 2 : 1];
      pen.move(stack[0], full ? stack[1] : 0);
    }
  }
}
