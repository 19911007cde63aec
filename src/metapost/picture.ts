/** Pictures: lists of fills, strokes and texts, with brackets for clipping and for set bounds. */
import type { ByteString } from "../core/bytes.js";
import { type DashPattern, mapDashes } from "./dashes.js";
import type { Font } from "./fonts.js";
import { Box, includeSquareCap, pathBox, penBox, Range } from "./geometry/bounds.js";
import type { LineStyle } from "./geometry/envelope.js";
import { linearPart, type Matrix, mapPath, mapX, mapY, type Path } from "./geometry/path.js";
import { convexPen, mapPen, meanScale, type Pen } from "./geometry/pen.js";
import { compareProducts, multiply } from "./numbers/arithmetic.js";
import { mp } from "./state.js";
import { Type } from "./values.js";

/** The values of `colormodel`. */
export const enum ColorModel {
  None = 1,
  Grey = 3,
  Rgb = 5,
  Cmyk = 7,
  Default = 9,
}

export interface Color {
  readonly model: ColorModel;
  readonly components: readonly number[];
}

export interface Paint {
  readonly color: Color;
  readonly prescript: ByteString | undefined;
  readonly postscript: ByteString | undefined;
}

export interface Shape extends Paint {
  readonly kind: "fill" | "outline";
  readonly path: Path;
  readonly pen: Pen | undefined;
  readonly style: LineStyle;
  readonly dash: { readonly picture: Picture; readonly scale: number } | undefined;
}

export interface Text extends Paint {
  readonly kind: "text";
  readonly text: ByteString;
  readonly font: Font;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly matrix: Matrix;
}

export type Bracket =
  | { readonly kind: "start_clip" | "start_bounds"; readonly path: Path }
  | { readonly kind: "stop_clip" | "stop_bounds" };

export type Item = Shape | Text | Bracket;

export const DEFAULT_COLOR: Color = { model: ColorModel.Default, components: [] };
export const isShape = (item: Item | undefined): item is Shape => item?.kind === "fill" || item?.kind === "outline";
export const isPainted = (item: Item | undefined): item is Shape | Text => isShape(item) || item?.kind === "text";

/** The bounding box of a picture's first `count` items. */
interface Measure {
  readonly box: Box;
  readonly count: number;
  /** The setting of `truecorners`, if it mattered. */
  readonly isTrue: boolean | undefined;
}

export class Picture {
  readonly type = Type.Picture;
  /** Both are kept through simple transformations, which rounds otherwise than finding them anew. */
  measure: Measure | undefined = undefined;
  dashes: DashPattern | undefined = undefined;

  /** The picture is the first `size` items, so the picture that extends it can use the same array. */
  constructor(
    private readonly store: Item[],
    readonly size = store.length,
  ) {}

  get items(): Item[] {
    return this.store.slice(0, this.size);
  }

  at(index: number): Item | undefined {
    return index < this.size ? this.store[index] : undefined;
  }

  plus(items: Item[]): Picture {
    const store = this.size > 0 && this.store.length === this.size ? this.store : this.items;
    for (const item of items) store.push(item);
    const picture = new Picture(store);
    picture.measure = this.measure;
    return picture;
  }
}

export const emptyPicture = (): Picture => new Picture([]);

export function currentLineStyle(): LineStyle {
  const { linejoin, linecap, miterlimit } = mp.internals;
  const choice = (value: number): number => (value > 1 ? 2 : value > 0 ? 1 : 0);
  return { join: choice(linejoin.value), cap: choice(linecap.value), miterLimit: Math.max(1, miterlimit.value) };
}

export function newShape(kind: Shape["kind"], path: Path, pen: Pen | undefined): Shape {
  const style = currentLineStyle();
  return { kind, color: DEFAULT_COLOR, prescript: undefined, postscript: undefined, path, pen, style, dash: undefined };
}

/** The index after an item, or after the bracket that closes it. */
function endOfComponent(picture: Picture, start: number): number {
  let index = start;
  let depth = 0;
  do {
    const { kind } = picture.at(index++) as Item;
    depth += kind.startsWith("start") ? 1 : kind.startsWith("stop") ? -1 : 0;
  } while (depth > 0);
  return index;
}

/** One pair of brackets round everything is left out. */
export function componentsOf(picture: Picture): Picture[] {
  const { items, size } = picture;
  const margin = Number(size > 1 && endOfComponent(picture, 0) === size);
  const components: Picture[] = [];
  for (let start = margin; start < size - margin; )
    components.push(new Picture(items.slice(start, (start = endOfComponent(picture, start)))));
  return components;
}

function includeShape(box: Box, { kind, path, pen, style }: Shape): void {
  box.include(pen ? pathBox(path).widen(penBox(pen)) : pathBox(path));
  if (kind === "fill" || !pen || style.cap !== 2 || path.isCyclic || path.length === 0) return;
  includeSquareCap(box, path.at(0), path.at(1), pen);
  includeSquareCap(box, path.at(path.length), path.at(path.length - 1), pen);
}

function textRange({ width, height, depth }: Text, origin: number, perWidth: number, perHeight: number): Range {
  const run = multiply(perWidth, width);
  const bottom = multiply(perHeight, -depth);
  const top = multiply(perHeight, height);
  return new Range(
    origin + Math.min(bottom, top) + Math.min(run, 0),
    origin + Math.max(bottom, top) + Math.max(run, 0),
  );
}

/** Tells whether set bounds were among the items. */
function includeItems(box: Box, picture: Picture, start: number, end: number, isTrue: boolean): boolean {
  let hasBounds = false;
  for (let index = start; index < end; index++) {
    const item = picture.at(index) as Item;
    if (isShape(item)) includeShape(box, item);
    else if (item.kind === "text") {
      const { 0: x, 1: y, 2: xx, 3: xy, 4: yx, 5: yy } = item.matrix;
      box.include(new Box(textRange(item, x, xx, xy), textRange(item, y, yx, yy)));
    } else if (item.kind === "start_clip") {
      const inner = new Box();
      const first = index + 1;
      index = endOfComponent(picture, index) - 1;
      if (includeItems(inner, picture, first, index, isTrue)) hasBounds = true;
      box.include(inner.intersect(pathBox(item.path)));
    } else if (item.kind === "start_bounds") {
      hasBounds = true;
      if (isTrue) continue;
      box.include(pathBox(item.path));
      index = endOfComponent(picture, index) - 1;
    }
  }
  return hasBounds;
}

export function pictureBox(picture: Picture): Box {
  const isTrue = mp.internals.truecorners.value > 0;
  const known = picture.measure?.isTrue === !isTrue ? undefined : picture.measure;
  if (known?.count === picture.size) return known.box;
  const box = known?.box.clone() ?? new Box();
  const hasBounds = includeItems(box, picture, known?.count ?? 0, picture.size, isTrue);
  picture.measure = { box, count: picture.size, isTrue: hasBounds ? isTrue : known?.isTrue };
  return box;
}

function mapMeasure(measure: Measure, { 0: x, 1: y, 2: xx, 3: xy, 4: yx, 5: yy }: Matrix): Measure | undefined {
  const swapsAxes = xx === 0 && yy === 0;
  if (!swapsAxes && (xy !== 0 || yx !== 0)) return undefined;
  const across = swapsAxes ? measure.box.y : measure.box.x;
  const up = swapsAxes ? measure.box.x : measure.box.y;
  if (across.min > across.max) return { ...measure, box: new Box(across, up) };
  const mapRange = ({ min, max }: Range, factor: number, shift: number): Range =>
    new Range(multiply(factor < 0 ? max : min, factor) + shift, multiply(factor < 0 ? min : max, factor) + shift);
  return { ...measure, box: new Box(mapRange(across, xx + xy, x), mapRange(up, yx + yy, y)) };
}

export function mapPicture(picture: Picture, matrix: Matrix): Picture {
  const linear = linearPart(matrix);
  const scale = meanScale(matrix);
  const isMirror = compareProducts(matrix[2], matrix[5], matrix[3], matrix[4]) < 0;
  const pens = new Map<Pen, Pen>();
  const penImage = (pen: Pen): Pen => {
    let image = pens.get(pen) ?? mapPen(pen, linear);
    if (!pens.has(pen) && isMirror && !pen.isElliptical) image = convexPen(image.knots);
    pens.set(pen, image);
    return image;
  };
  const mapItem = (item: Item): Item => {
    if (isShape(item)) {
      const dash = item.dash && scale !== 0 ? { ...item.dash, scale: multiply(item.dash.scale, scale) } : item.dash;
      return { ...item, path: mapPath(item.path, matrix), pen: item.pen && penImage(item.pen), dash };
    }
    if (item.kind !== "text") return "path" in item ? { ...item, path: mapPath(item.path, matrix) } : item;
    const { 0: x, 1: y, 2: xx, 3: xy, 4: yx, 5: yy } = item.matrix;
    const axes = [mapX(linear, xx, yx), mapX(linear, xy, yy), mapY(linear, xx, yx), mapY(linear, xy, yy)];
    return { ...item, matrix: [mapX(matrix, x, y), mapY(matrix, x, y), ...axes] };
  };
  const image = new Picture(picture.items.map(mapItem));
  image.measure = picture.measure && mapMeasure(picture.measure, matrix);
  image.dashes = picture.dashes && mapDashes(picture.dashes, matrix);
  return image;
}
