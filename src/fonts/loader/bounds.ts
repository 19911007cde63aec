import type { Pen } from "../formats/pen.js";

/** The parameters in (0, 1) at which one coordinate of a cubic curve turns. */
function turningPoints(start: number, first: number, second: number, end: number): number[] {
  const square = end - start + 3 * (first - second);
  const linear = 2 * (start - 2 * first + second);
  const constant = first - start;
  const root = Math.sqrt(linear * linear - 4 * square * constant);
  const times =
    square === 0 ? [-constant / linear] : [(-linear + root) / (2 * square), (-linear - root) / (2 * square)];
  return times.filter((time) => time > 0 && time < 1);
}

function roundHalfToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** Finds the box around an outline: exactly, or from its points and control points alone. */
export class BoundsPen implements Pen {
  private readonly low = [Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity];
  private point = [0, 0];

  constructor(private readonly isExact: boolean) {}

  private include(axis: number, value: number): void {
    this.low[axis] = Math.min(this.low[axis], value);
    this.high[axis] = Math.max(this.high[axis], value);
  }

  moveTo(x: number, y: number): void {
    this.point = [x, y];
    this.include(0, x);
    this.include(1, y);
  }

  lineTo(x: number, y: number): void {
    this.moveTo(x, y);
  }

  curveTo(...points: number[]): void {
    if (!this.isExact) for (let i = 0; i < 4; i++) this.include(i % 2, points[i]);
    for (let axis = 0; this.isExact && axis < 2; axis++) {
      const [start, first, second, end] = [this.point[axis], points[axis], points[axis + 2], points[axis + 4]];
      for (const time of turningPoints(start, first, second, end)) {
        const rest = 1 - time;
        this.include(axis, rest ** 3 * start + 3 * rest * time * (rest * first + time * second) + time ** 3 * end);
      }
    }
    this.moveTo(points[4], points[5]);
  }

  /** In whole units: an exact box is cut off towards zero, the other is rounded. All zero for an empty glyph. */
  get box(): number[] {
    return [...this.low, ...this.high].map((value) => (this.isExact ? Math.fround(value) : roundHalfToEven(value)) | 0);
  }
}
