/** Receives a glyph's outline in absolute font units. Contours close by themselves. */
export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
}

/** Turns the relative steps of a charstring into calls of a pen. A move counts only once something is drawn. */
export class RelativePen {
  x = 0;
  y = 0;
  private moved = true;

  constructor(private readonly pen: Pen | undefined) {}

  move(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.moved = true;
  }

  line(dx: number, dy: number): void {
    this.begin();
    this.x += dx;
    this.y += dy;
    this.pen?.lineTo(this.x, this.y);
  }

  curve(dx1: number, dy1: number, dx2: number, dy2: number, dx3: number, dy3: number): void {
    this.begin();
    const x1 = this.x + dx1;
    const y1 = this.y + dy1;
    this.x = x1 + dx2 + dx3;
    this.y = y1 + dy2 + dy3;
    this.pen?.curveTo(x1, y1, x1 + dx2, y1 + dy2, this.x, this.y);
  }

  private begin(): void {
    if (this.moved) this.pen?.moveTo(this.x, this.y);
    this.moved = false;
  }
}
