/** A figure as SVG. With `prologues` 3 its texts are outlines. */
import { type ByteString, toBuffer } from "../../core/bytes.js";
import { formatFixed } from "../../core/float-format.js";
import { type Figure, type FigureObject, type FigureShape, outputFileName } from "../figure.js";
import { characterDimension, type Font, fontSize, NULL_FONT } from "../fonts.js";
import type { Path } from "../geometry/path.js";
import type { Pen } from "../geometry/pen.js";
import { contoursOf, programOf } from "../outlines.js";
import type { Color, Text } from "../picture.js";
import { VERSION } from "../primitives.js";
import { warn } from "../printing.js";
import { mp } from "../state.js";
import { creationDate, isStraight, strokeGeometry } from "./stroke.js";

type Attributes = Record<string, string | undefined>;
type Placer = (x: number, y: number) => string;

const fixed = (value: number): string => formatFixed(value, 6);
const list = (separator: string, ...values: number[]): string => values.map(fixed).join(separator);

function paintOf({ components }: Color): string {
  if (components.length === 0) return "black";
  const [first, , , black] = components;
  const channels =
    black !== undefined
      ? components.slice(0, 3).map((ink) => 1 - Math.min(1, ink + black))
      : components.length === 1
        ? [first, first, first]
        : components;
  return `rgb(${channels.map((channel) => `${fixed(100 * channel)}%`)})`;
}

function pathData(path: Path, place: Placer): string {
  let data = `M${place(path.knots[0].x, path.knots[0].y)}`;
  for (let i = 0; i < path.length; i++) {
    const [from, to] = [path.at(i), path.at(i + 1)];
    if (!isStraight(from, to))
      data += `C${place(from.rightX, from.rightY)},${place(to.leftX, to.leftY)},${place(to.x, to.y)}`;
    else if (i + 1 < path.knots.length) data += `L${place(to.x, to.y)}`;
  }
  return data + (path.isCyclic ? "Z" : path.length === 0 ? "l0 0" : "");
}

function strokeStyle({ kind, color, style, dash }: FigureShape, width: number): string {
  let text = `stroke:${paintOf(color)}; stroke-width: ${fixed(width)};`;
  if (kind === "fill") return `${text}fill: ${paintOf(color)};`;
  if (style.cap > 0) text += `stroke-linecap: ${style.cap === 1 ? "round" : "square"};`;
  if (dash) text += `stroke-dasharray: ${list(" ", ...dash.lengths)} ;`;
  if (style.join > 0) text += `stroke-linejoin: ${style.join === 1 ? "round" : "bevel"};`;
  if (style.miterLimit !== 4) text += `stroke-miterlimit: ${fixed(style.miterLimit)};`;
  return `${text}fill: none;`;
}

function escapeText(text: ByteString): ByteString {
  return text.replace(/[\0-\b\v\f\x0e-\x1f\x7f-\x84\x86-\x9f&<>]/g, (character) => {
    if ("&<>".includes(character)) return `&#${character.charCodeAt(0)};`;
    warn(`The character ${character.charCodeAt(0)} cannot be output in SVG unless prologues:=3;`);
    return "";
  });
}

class SvgWriter {
  text: ByteString = `<!-- Created by MetaPost ${VERSION} on ${creationDate()} -->`;
  private readonly openTags: string[] = [];
  private shiftX = 0;
  private shiftY = 0;
  private readonly place: Placer = (x, y) => list(" ", x + this.shiftX, -(y + this.shiftY));

  constructor(private readonly usesOutlines: boolean) {}

  private open(tag: string, attributes: Attributes = {}): void {
    const pairs = Object.entries(attributes).map(([name, value]) => (value === undefined ? "" : ` ${name}="${value}"`));
    this.text += `\n${"  ".repeat(this.openTags.length)}<${tag}${pairs.join("")}>`;
    this.openTags.push(tag);
  }

  close(count = 1): void {
    for (let i = 0; i < count; i++) {
      const tag = this.openTags.pop();
      this.text += `\n${"  ".repeat(this.openTags.length)}</${tag}>`;
    }
  }

  private leaf(tag: string, attributes: Attributes, content = ""): void {
    this.open(tag, attributes);
    this.text += `${content}</${this.openTags.pop()}>`;
  }

  private verbatim(text: ByteString | undefined): void {
    if (text !== undefined) this.text += `${this.text.endsWith("\n") ? "" : "\n"}${text}\n`;
  }

  begin(box: number[]): void {
    const [left, bottom, right, top] = box[0] > box[2] ? [0, 0, 0, 0] : box;
    const [width, height] = [Math.max(0, -left) + right, Math.max(0, -bottom) + top];
    // MetaPost shifts by whole points only.
    this.shiftX = Math.trunc(Math.max(0, -left));
    this.shiftY = Math.trunc(Math.max(0, -bottom) - height) + 0;
    this.open("svg", {
      version: "1.1",
      xmlns: "http://www.w3.org/2000/svg",
      "xmlns:xlink": "http://www.w3.org/1999/xlink",
      width: fixed(width),
      height: fixed(height),
      viewBox: `0 0 ${list(" ", width, height)}`,
    });
    this.text += `\n<!-- Original BoundingBox: ${list(" ", ...box)} -->`;
  }

  private defineGlyph(font: Font, code: number): void {
    const entry = programOf(font)?.entry;
    if (!entry) return;
    const scale = fontSize(font) / 1000;
    const skew = entry.slant ? ` skewX(${fixed(-entry.slant * 0.09)})` : "";
    this.open("g", {
      transform: `scale(${list(",", (scale * (entry.extend || 1000)) / 1000, scale)})${skew}`,
      id: `GLYPH${font.name}_${code}`,
    });
    const contours = contoursOf(font, code).map((path) => pathData(path, (x, y) => list(" ", x, -y)).slice(0, -1));
    this.leaf("path", { style: "fill-rule: evenodd;", d: contours.join("") });
    this.close();
  }

  defineGlyphs(texts: Text[]): void {
    if (texts.length === 0) return;
    this.open("defs");
    for (const font of mp.fonts.values()) {
      const codes = new Set(texts.flatMap((text) => (text.font === font ? [...toBuffer(text.text)] : [])));
      for (const code of [...codes].sort((first, second) => first - second)) this.defineGlyph(font, code);
    }
    this.close();
  }

  private show({ text, font, matrix, color }: Text): void {
    const [x, y, xx, xy, yx, yy] = matrix;
    const start =
      xx === 1 && yy === 1 && xy === 0 && yx === 0 ? "translate(" : `matrix(${list(",", xx, -yx, -xy, yy)},`;
    this.open("g", { transform: `${start}${this.place(x, y)})`, style: `fill: ${paintOf(color)};` });
    let advance = 0;
    if (!this.usesOutlines) this.leaf("text", { "font-size": fixed(fontSize(font)) }, escapeText(text));
    else
      for (const code of toBuffer(text)) {
        this.leaf("use", {
          "xlink:href": `#GLYPH${font.name}_${code}`,
          x: advance === 0 ? undefined : fixed(advance / 100),
        });
        advance += characterDimension(font, code, 0);
      }
    this.close();
  }

  private stroke(shape: FigureShape, pen: Pen): void {
    const { width, matrix } = strokeGeometry(shape.path, pen);
    const style = strokeStyle(shape, width);
    if (matrix.join() === "0,0,1,0,0,1") return this.leaf("path", { d: pathData(shape.path, this.place), style });
    const flip = width === 0 || width === 1 ? 1 : -1;
    const [x, y, xx, xy, yx, yy] = matrix.map((entry, i) => (i === 3 || i === 4 ? flip * entry : entry));
    const determinant = xx * yy - yx * xy;
    const inPenSpace: Placer = (pointX, pointY) => {
      const [across, down] = [pointX + this.shiftX, -(pointY + this.shiftY)];
      return list(" ", (yy * across - xy * down) / determinant, (xx * down - yx * across) / determinant);
    };
    this.open("g", { transform: `matrix(${list(",", xx, yx, xy, yy, x, y)})` });
    this.leaf("path", { d: pathData(shape.path, inPenSpace), style });
    this.close();
  }

  private clip(path: Path): void {
    const id = `CLIP${++mp.clipCount}`;
    this.open("g");
    this.open("defs");
    this.open("clipPath", { id });
    this.leaf("path", { d: pathData(path, this.place), style: "fill: black; stroke: none;" });
    this.close(2);
    this.open("g", { "clip-path": `url(#${id});` });
  }

  write(object: FigureObject): void {
    if ("prescript" in object) this.verbatim(object.prescript);
    if (object.kind === "start_clip") this.clip(object.path);
    if (object.kind === "stop_clip") this.close(2);
    if (!("color" in object)) return;
    if (object.kind === "text") {
      if (isVisibleText(object)) this.show(object);
    } else if (object.pen?.isElliptical) this.stroke(object, object.pen);
    else
      for (const path of [object.path, object.htap])
        if (path)
          this.leaf("path", { d: pathData(path, this.place), style: `fill: ${paintOf(object.color)};stroke: none;` });
    this.verbatim(object.postscript);
  }
}

const isVisibleText = (object: FigureObject): boolean =>
  object.kind === "text" && object.font !== NULL_FONT && object.text !== "";

export function writeSvg(figure: Figure, prologues: number): ByteString {
  const writer = new SvgWriter(prologues === 3);
  mp.internals.outputfilename.value = outputFileName();
  writer.begin(figure.box);
  if (prologues === 3) writer.defineGlyphs(figure.objects.filter(isVisibleText) as Text[]);
  for (const object of figure.objects) writer.write(object);
  writer.close();
  return `${writer.text}\n`;
}
