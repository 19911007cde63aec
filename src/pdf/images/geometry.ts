import type { ByteString } from "../../core/bytes.js";
import { fatalError, warn } from "../../core/errors.js";
import { RUNNING, round } from "../../core/scaled.js";
import { fixedPoint, roundAway } from "../syntax.js";
import { type Image, isForm } from "./image.js";

export interface Dimensions {
  width: number;
  height: number;
  depth: number;
}

export interface ImagePlacement {
  /** The first four operands of `cm`. */
  matrix: ByteString;
  /** From the bottom left corner of the image's box to the matrix's origin, in unrounded scaled points, y up. */
  x: number;
  y: number;
}

const HUNDRED_INCHES = 7227 * 65536;
const HUNDRED_BIG_POINTS = Math.trunc(HUNDRED_INCHES / 72);

export function fromBigPoints(length: number): number {
  return round(length * (HUNDRED_BIG_POINTS / 100));
}

export function toBigPoints(length: number): number {
  return (length * 100) / HUNDRED_BIG_POINTS;
}

export function proportion(length: number, numerator: number, denominator: number): number {
  const result = roundAway((length * numerator) / denominator);
  if (Math.abs(result) < 0x7fffffff) return result;
  if (!Number.isNaN(result)) warn("internal", "arithmetic number too big");
  return -0x80000000;
}

function naturalSize(image: Image, transform: number, defaultResolution: number): [number, number] {
  if (image.boundingBox !== undefined && (isForm(image) || image.omitBoundingBox)) {
    const [left, bottom, right, top] = image.boundingBox;
    Object.assign(image, { xOrigin: left, yOrigin: bottom, xSize: right - left, ySize: top - bottom });
  } else if (image.omitBoundingBox) fatalError("pdf backend", "use boundingbox to pass dimensions");
  let { xSize, ySize, xResolution, yResolution } = image;
  if (image.omitBoundingBox) return [xSize, ySize];
  if (xSize <= 0 || ySize <= 0 || xResolution < 0 || yResolution < 0) {
    fatalError("pdf backend", "invalid image dimensions");
  }
  if (xResolution > 65535 || yResolution > 65535) {
    xResolution = 0;
    warn("pdf backend", "too large image resolution ignored");
  }
  if (!isForm(image)) {
    if (xResolution === 0 || yResolution === 0) {
      xResolution = yResolution = defaultResolution > 0 ? Math.min(defaultResolution, 65535) : 72;
    }
    xSize = proportion(HUNDRED_INCHES, xSize, 100 * xResolution);
    ySize = proportion(HUNDRED_INCHES, ySize, 100 * yResolution);
  }
  return (transform - image.rotation) & 1 ? [ySize, xSize] : [xSize, ySize];
}

/** Completes the `RUNNING` parts of `wanted` so that the image keeps its shape. */
export function scaleImage(image: Image, wanted: Dimensions, transform: number, defaultResolution: number): Dimensions {
  const [naturalWidth, naturalHeight] = naturalSize(image, transform, defaultResolution);
  let { width, height } = wanted;
  const depth = wanted.depth === RUNNING ? 0 : wanted.depth;
  if (height === RUNNING) {
    height = (width === RUNNING ? naturalHeight : proportion(width, naturalHeight, naturalWidth)) - depth;
    if (width === RUNNING) width = naturalWidth;
  } else if (width === RUNNING) width = proportion(height + depth, naturalWidth, naturalHeight);
  return { width, height, depth };
}

/** `transform` counts quarter turns anticlockwise; from 4 on, the image is mirrored first. */
export function placeImage(image: Image, size: Dimensions, transform: number): ImagePlacement {
  const form = isForm(image);
  const mirror = transform & 4 ? -1 : 1;
  const turns = (transform + image.rotation) & 3;
  const [cosine, sine] = [[1, 0, -1, 0][turns], [0, 1, 0, -1][turns]];
  const { width } = size;
  const height = size.height + size.depth;
  // In millionths for forms. A bitmap is a unit square, scaled in ten-thousandths of a big point.
  const xScale = (mirror * 1e6) / (form ? image.xSize : HUNDRED_BIG_POINTS);
  const yScale = 1e6 / (form ? image.ySize : HUNDRED_BIG_POINTS);
  const entries = [cosine * xScale * width, sine * xScale * height, -sine * yScale * width, cosine * yScale * height];
  const xOrigin = form ? (mirror * image.xOrigin) / image.xSize : 0;
  const yOrigin = form ? image.yOrigin / image.ySize : 0;
  const corner = (turns + (mirror < 0 ? 1 : 0)) & 3;
  return {
    matrix: entries.map((entry) => fixedPoint(roundAway(entry), form ? 6 : 4)).join(" "),
    x: (corner === 1 || corner === 2 ? width : 0) - (cosine * xOrigin - sine * yOrigin) * width,
    y: (corner >= 2 ? height : 0) - (sine * xOrigin + cosine * yOrigin) * height,
  };
}
