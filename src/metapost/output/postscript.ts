/** A figure as PostScript. */
import type { ByteString } from "../../core/bytes.js";
import { type Figure, type FigureObject, type FigureShape, outputFileName } from "../figure.js";
import { fontSize, NULL_FONT } from "../fonts.js";
import type { Path } from "../geometry/path.js";
import type { Pen } from "../geometry/pen.js";
import { EPSILON } from "../numbers/arithmetic.js";
import type { Color, Text } from "../picture.js";
import { mp } from "../state.js";
import { Prolog } from "./postscript-prolog.js";
import { PostScriptText } from "./postscript-text.js";
import { ASPECT_BOUND, isStraight, penSize, perWidth, spread } from "./stroke.js";

/** What each setting was last made, so that only changes are written. */
type Settings = Partial<Record<"color" | "width" | "dash" | "cap" | "join" | "miterLimit", string | number>>;

/** By the number of components: the operator, and the room that it may need. */
const COLOR_OPERATORS: Record<number, [string, number]> = {
  1: ["setgray", 16],
  3: ["setrgbcolor", 36],
  4: ["setcmykcolor", 45],
};

/** PostScript cannot stroke through a singular map, so a flat pen gets a little thickness. */
function thicken([x, y, xx, xy, yx, yy]: number[]): number[] {
  const least = 4 * (ASPECT_BOUND + EPSILON);
  const determinant = xx * yy - xy * yx;
  if (Math.abs(determinant) >= least) return [x, y, xx, xy, yx, yy];
  const sign = determinant >= 0 ? 1 : -1;
  const correction = (partner: number): number => (sign * least - determinant + sign * Math.abs(partner)) / partner;
  if (Math.abs(xx) + Math.abs(yy) >= Math.abs(xy) + Math.abs(yy))
    return Math.abs(xx) > Math.abs(yy)
      ? [x, y, xx, xy, yx, yy + correction(xx)]
      : [x, y, xx + correction(yy), xy, yx, yy];
  return Math.abs(xy) > Math.abs(yx)
    ? [x, y, xx, xy, yx + correction(xy), yy]
    : [x, y, xx, xy + correction(yx), yx, yy];
}

class Painter {
  private settings: Settings = {};
  private readonly saved: Settings[] = [];

  constructor(
    private readonly out: PostScriptText,
    private readonly prolog: Prolog,
  ) {}

  private changes(setting: keyof Settings, value: string | number): boolean {
    const isNew = this.settings[setting] !== value;
    this.settings[setting] = value;
    return isNew;
  }

  private setColor({ components }: Color): void {
    if (!this.changes("color", components.join()) || components.length === 0) return;
    const [operator, room] = COLOR_OPERATORS[components.length];
    this.out.reserve(room);
    for (const component of components) this.out.put(" ").number(component);
    this.out.command(` ${operator}`);
  }

  /** The width is rounded to device pixels in the direction that matters more. */
  private setWidth({ knots, isCyclic }: Path, pen: Pen): number {
    const { out } = this;
    const { wide, high } = penSize(pen);
    const inner = (values: number[]): number[] => (isCyclic ? values : values.slice(1, -1));
    const isFlat = spread(inner(knots.flatMap((knot) => [knot.leftY, knot.y, knot.rightY]))) <= high;
    const isNarrow = !isFlat && spread(inner(knots.flatMap((knot) => [knot.leftX, knot.x, knot.rightX]))) <= wide;
    const isHorizontal = high / (isNarrow ? ASPECT_BOUND : EPSILON) < wide / (isFlat ? ASPECT_BOUND : EPSILON);
    const width = isHorizontal ? wide : high;
    if (!this.changes("width", `${width} ${isHorizontal}`)) return width;
    if (isHorizontal)
      out
        .reserve(13)
        .put(" ")
        .number(width)
        .command(" 0 dtransform exch truncate exch idtransform pop setlinewidth", " hlw");
    else if (out.isTerse) out.reserve(13).put(" ").number(width).print(" vlw");
    else out.reserve(15).print(" 0 ").number(width).print(" dtransform truncate idtransform setlinewidth pop");
    return width;
  }

  private setLineStyle({ kind, path, style, dash }: FigureShape): void {
    const { out } = this;
    if (this.changes("dash", dash ? `${dash.lengths} ${dash.offset}` : "")) {
      if (!dash) out.command(" [] 0 setdash", " rd");
      else {
        out.reserve(28).print(" [");
        for (const length of dash.lengths) out.reserve(13).number(length).put(" ");
        out.reserve(22).print("] ").number(dash.offset).command(" setdash");
      }
    }
    if (kind === "outline" && (!path.isCyclic || dash) && this.changes("cap", style.cap))
      out.reserve(13).put(` ${style.cap}`).command(" setlinecap");
    if (this.changes("join", style.join)) out.reserve(14).put(` ${style.join}`).command(" setlinejoin");
    if (this.changes("miterLimit", style.miterLimit))
      out.reserve(27).put(" ").number(style.miterLimit).command(" setmiterlimit");
  }

  private trace(path: Path): PostScriptText {
    const { out } = this;
    out.reserve(40).command("newpath ").pair(path.knots[0].x, path.knots[0].y).command("moveto");
    for (let i = 0; i < path.length; i++) {
      const [from, to] = [path.at(i), path.at(i + 1)];
      out.newLine();
      if (!isStraight(from, to))
        out.pair(from.rightX, from.rightY).pair(to.leftX, to.leftY).pair(to.x, to.y).command("curveto");
      else if (i + 1 < path.knots.length) out.pair(to.x, to.y).command("lineto");
    }
    return path.isCyclic ? out.command(" closepath") : path.length === 0 ? out.command(" 0 0 rlineto") : out;
  }

  private stroke(shape: FigureShape, pen: Pen): void {
    const { out } = this;
    const matrix = perWidth(pen, this.setWidth(shape.path, pen));
    this.setLineStyle(shape);
    const [x, y, xx, xy, yx, yy] = thicken(matrix);
    const isTransformed = matrix.join() !== "0,0,1,0,0,1";
    out.line();
    if (isTransformed) out.command("gsave ");
    if (x !== 0 || y !== 0) out.pair(x, y).print("translate ");
    this.trace(shape.path);
    if (shape.kind === "fill") out.line(out.isTerse ? "B" : "gsave fill grestore");
    else if (out.isTerse) out.newLine();
    if (xy !== 0 || yx !== 0)
      (out.isTerse ? out.print(" [") : out.newLine().put("[")).pair(xx, yx).pair(xy, yy).command("0 0] concat");
    else if (xx !== 1 || yy !== 1) (out.isTerse ? out.print(" ") : out.newLine()).pair(xx, yy).command("scale", " s");
    out.command(" stroke", " S");
    if (isTransformed) out.command(" grestore");
  }

  private show(text: Text): void {
    const { out } = this;
    const scale = this.prolog.scaleOf(text);
    const [x, y, xx, xy, yx, yy] = text.matrix;
    const isTransformed = xx !== scale || yy !== scale || xy !== 0 || yx !== 0;
    out.line();
    if (isTransformed)
      out
        .command("gsave [")
        .pair(xx / scale, yx / scale)
        .pair(xy / scale, yy / scale);
    out
      .pair(x, y)
      .command(isTransformed ? "] concat 0 0 moveto" : "moveto")
      .newLine();
    out
      .string(text.text)
      .name(text.font.name, false)
      .reserve(18)
      .put(" ")
      .number(fontSize(text.font) * scale)
      .print(" fshow");
    if (isTransformed) out.command(" grestore");
  }

  private paint(object: FigureShape | Text): void {
    const { out } = this;
    if (object.prescript) out.line(object.prescript).newLine();
    this.setColor(object.color);
    if (object.kind === "text") {
      if (object.font !== NULL_FONT && object.text !== "") this.show(object);
    } else if (object.pen?.isElliptical) this.stroke(object, object.pen);
    else
      for (const path of [object.path, object.htap]) {
        out.line();
        if (path) this.trace(path).command(" fill");
      }
    out.line();
    if (object.postscript) out.print(object.postscript).newLine();
  }

  write(object: FigureObject): void {
    const { out } = this;
    if ("color" in object) this.paint(object);
    else if (object.kind === "special") out.print(object.prescript).newLine();
    else if (object.kind === "start_clip") {
      out.command("gsave ");
      this.trace(object.path).command(" clip").newLine();
      this.saved.push({ ...this.settings });
    } else if (object.kind === "stop_clip") {
      out.command("grestore").newLine();
      const outer = this.saved.pop();
      this.settings = (mp.internals.restoreclipcolor.value > 0 && outer) || {};
    }
  }
}

export function writePostScript(figure: Figure, prologues: number, procset: number): ByteString {
  const { internals } = mp;
  const out = new PostScriptText();
  const level = prologues < 0 ? Math.floor(internals.prologues.value) : prologues;
  const prolog = new Prolog(out, figure, level, (procset < 0 ? Math.floor(internals.mpprocset.value) : procset) > 0);
  internals.outputfilename.value = outputFileName();
  prolog.write();
  const painter = new Painter(out, prolog);
  for (const object of figure.objects) painter.write(object);
  return out.command("showpage").line("%%EOF").newLine().text;
}
