/** `shipout`: a picture becomes a figure, in which polygonal pens have become outlines. */
import type { ByteString } from "../core/bytes.js";
import { type DashArray, dashArray } from "./dashes.js";
import { replace } from "./errors.js";
import { envelope } from "./geometry/envelope.js";
import { Knot, Path } from "./geometry/path.js";
import type { Pen } from "./geometry/pen.js";
import { formatNumber, roundToInteger } from "./numbers/arithmetic.js";
import { characterCode } from "./operators/unary.js";
import {
  type Bracket,
  type Color,
  ColorModel,
  type Item,
  isShape,
  Picture,
  pictureBox,
  type Shape,
  type Text,
} from "./picture.js";
import { printPictureDiagnostic } from "./picture-display.js";
import { print, printProgress, warn } from "./printing.js";
import { type Internal, mp } from "./state.js";
import { nextExpression } from "./syntax/expressions.js";
import { Command } from "./syntax/tokens.js";

export interface FigureShape extends Omit<Shape, "dash"> {
  /** With a polygonal pen, a fill has a second outline for the other side of its path. */
  readonly htap: Path | undefined;
  readonly dash: DashArray | undefined;
}

export type FigureObject = FigureShape | Text | Bracket | { readonly kind: "special"; readonly prescript: ByteString };

export interface Figure {
  objects: FigureObject[];
  /** Left, bottom, right, top. */
  readonly box: number[];
  readonly fileName: ByteString;
  readonly code: number;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly italicCorrection: number;
}

function actualColor(color: Color): Color {
  if (color.model !== ColorModel.Default) return color;
  const model = Math.trunc(mp.internals.defaultcolormodel.value);
  return {
    model,
    components:
      model === ColorModel.Cmyk
        ? [0, 0, 0, 1]
        : model >= ColorModel.Rgb
          ? [0, 0, 0]
          : model >= ColorModel.Grey
            ? [0]
            : [],
  };
}

/** A cycle is cut open at its first knot, where round caps hide the cut. */
function strokeOutline({ path, style }: Shape, pen: Pen): Path {
  if (!path.isCyclic) return envelope(path, pen, style);
  const [{ x, y, leftX, leftY, rightX, rightY }, ...inner] = path.knots;
  const knots = [new Knot(x, y, x, y, rightX, rightY), ...inner, new Knot(x, y, leftX, leftY, x, y)];
  return envelope(new Path(knots, false), pen, { ...style, cap: 1 });
}

function exportShape(shape: Shape): FigureShape {
  const { kind, pen, style, prescript, postscript } = shape;
  let { path } = shape;
  let htap: Path | undefined;
  if (pen && !pen.isElliptical) {
    if (kind === "fill") htap = envelope(path.reversed(), pen, style);
    path = kind === "fill" ? envelope(path, pen, style) : strokeOutline(shape, pen);
  }
  const pattern = shape.dash?.picture.dashes;
  const dash = pattern && dashArray(pattern, shape.dash?.scale ?? 1);
  return { kind, color: actualColor(shape.color), prescript, postscript, path, pen, style, htap, dash };
}

function exportItem(item: Item): FigureObject {
  return isShape(item) ? exportShape(item) : item.kind === "text" ? { ...item, color: actualColor(item.color) } : item;
}

const TEMPLATE_FIELDS: Record<string, keyof typeof mp.internals> = {
  j: "jobname",
  c: "charcode",
  o: "outputformat",
  d: "day",
  m: "month",
  y: "year",
  H: "hour",
  M: "minute",
};

function namedField(name: ByteString, code: number): ByteString {
  const symbol = mp.symbols.get(name);
  if (symbol?.command !== Command.Internal)
    warn(`requested identifier (${name}) in outputtemplate ${symbol ? "is not an internal" : "not found"}.`);
  else if (symbol.meaning === mp.internals.outputtemplate)
    warn("The appearance of outputtemplate inside outputtemplate is ignored.");
  else {
    const value = symbol.meaning === mp.internals.charcode ? code : (symbol.meaning as Internal).value;
    return typeof value === "number" ? formatNumber(value) : value;
  }
  return "";
}

export function outputFileName(): ByteString {
  const code = roundToInteger(mp.internals.charcode.value);
  return mp.internals.outputtemplate.value.replace(
    /%(\d*)(?:\{([^}]*)\}?|(.?))/gs,
    (_, width: string, name?: string, letter = "") => {
      if (name !== undefined) return name && namedField(name, code);
      if (letter === "c" && code < 0) return "ps";
      if (letter in TEMPLATE_FIELDS) {
        const { value } = mp.internals[TEMPLATE_FIELDS[letter]];
        return typeof value === "number" ? `${roundToInteger(value)}`.padStart(Number(width.slice(0, 2)), "0") : value;
      }
      if (letter !== "%" && letter !== "") warn(`requested format (${letter}) in outputtemplate is unknown.`);
      return letter;
    },
  );
}

export function shipOut(): void {
  const picture = nextExpression();
  if (!(picture instanceof Picture))
    return replace(picture, undefined, "Not a known picture", "I can only output known pictures.");
  const { charcode, charwd, charht, chardp, charic, tracingoutput } = mp.internals;
  const code = roundToInteger(charcode.value);
  mp.shippedCodes.add(characterCode(code));
  printProgress(code >= 0 ? `[${code}` : "[", 6);
  const { x, y } = pictureBox(picture);
  const specials = mp.specials.splice(0).map((prescript): FigureObject => ({ kind: "special", prescript }));
  mp.figures.push({
    objects: [...specials, ...picture.items.map(exportItem)],
    box: [x.min, y.min, x.max, y.max].map((edge) => (Math.abs(edge) < 0.00001 ? 0 : edge)),
    fileName: outputFileName(),
    code,
    width: charwd.value,
    height: charht.value,
    depth: chardp.value,
    italicCorrection: charic.value,
  });
  print("]");
  mp.shippedCount++;
  if (tracingoutput.value > 0) printPictureDiagnostic(picture, " (just shipped out)");
}
