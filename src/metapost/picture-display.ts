/** Paths, pens and pictures as `show` and tracing write them. */
import { dashArray } from "./dashes.js";
import { atCurrentLine } from "./errors.js";
import type { Path } from "./geometry/path.js";
import type { Pen } from "./geometry/pen.js";
import { formatNumber } from "./numbers/arithmetic.js";
import { type Color, ColorModel, type Item, type Picture, type Shape } from "./picture.js";
import { diagnose, newLine, print, printOnNewLine } from "./printing.js";

const tuple = (...parts: readonly number[]): string => `(${parts.map(formatNumber)})`;

function pathLines(path: Path): string[] {
  const lines = path.knots.map(({ x, y, rightX, rightY }, i) => {
    const { leftX, leftY } = path.at(i + 1);
    const controls = i < path.length ? `..controls ${tuple(rightX, rightY)} and ${tuple(leftX, leftY)}` : "";
    return `${i > 0 ? " .." : ""}${tuple(x, y)}${controls}`;
  });
  return path.isCyclic ? [...lines, " ..cycle"] : lines;
}

function penLines(pen: Pen): string[] {
  if (pen.isElliptical) return [`pencircle transformed ${tuple(...pen.matrix)}`];
  return [...pen.knots.map(({ x, y }, i) => `${i > 0 ? " .. " : ""}${tuple(x, y)}`), " .. cycle"];
}

function describeColor({ model, components }: Color): string {
  if (!components.some((component) => component > 0)) return "";
  return `${model === ColorModel.Grey ? "greyed" : model === ColorModel.Rgb ? "colored" : "processcolored"} ${tuple(...components)}`;
}

function dashLines({ dash, pen }: Shape): string[] {
  const pattern = dash?.picture.dashes;
  if (!dash || !pattern) return [];
  const { lengths, offset } = dashArray(pattern, pen?.isElliptical ? dash.scale : 1);
  const steps = lengths.map((length, i) => `${i % 2 === 0 ? "on" : "off"} ${formatNumber(length)}`).join(" ");
  const remark = pen?.isElliptical && pattern.period !== 0 ? "" : " (this will be ignored)";
  return [`dashed (${steps}) shifted ${formatNumber(0 - offset)}${remark}`];
}

function shapeLines(shape: Shape): string[] {
  const { kind, color, path, pen, style } = shape;
  const ends = kind === "fill" ? "" : `${["butt", "round", "square"][style.cap]} ends, `;
  const joins = [`mitered joins limited ${formatNumber(style.miterLimit)}`, "round joins", "beveled joins"][style.join];
  return [
    `Filled ${kind === "fill" ? "contour" : "pen stroke"} ${describeColor(color)}:`,
    ...pathLines(path),
    ...dashLines(shape),
    ...(pen ? [`${ends}${joins} with pen`, ...penLines(pen)] : [""]),
  ];
}

function itemLines(item: Item): string[] {
  switch (item.kind) {
    case "text":
      return [
        `"${item.text}" infont "${item.font.name}"`,
        `${describeColor(item.color)}transformed ${tuple(...item.matrix)}`,
      ];
    case "start_clip":
      return ["clipping path:", ...pathLines(item.path)];
    case "start_bounds":
      return ["setbounds path:", ...pathLines(item.path)];
    case "stop_clip":
      return ["stop clipping"];
    case "stop_bounds":
      return ["end of setbounds"];
    default:
      return shapeLines(item);
  }
}

/** With a remark this is a trace, which starts on a new line. */
function printBlock(subject: string, remark: string, lines: string[], last?: string): void {
  diagnose(() => {
    (remark ? printOnNewLine : print)(atCurrentLine(subject, remark));
    for (const line of lines) {
      if (line.startsWith(" ..") || line.startsWith("dashed (")) printOnNewLine("");
      else newLine();
      print(line);
    }
    if (last) printOnNewLine(last);
  }, true);
}

export function printPathDiagnostic(path: Path, remark = ""): void {
  printBlock("Path", remark, pathLines(path));
}

export function printPenDiagnostic(pen: Pen): void {
  printBlock("Pen", "", penLines(pen));
}

export function printPictureDiagnostic(picture: Picture, remark = ""): void {
  printBlock("Edge structure", remark, picture.items.flatMap(itemLines), "End edges");
}
