/** The rectangles of annotations, links, destinations and threads. */
import type { ByteString } from "../../core/bytes.js";
import { Box, Direction, type NodeId, PdfArea } from "../../core/nodes/index.js";
import { RUNNING, type Scaled } from "../../core/scaled.js";
import { hasMatrix, transformRectangle } from "./matrices.js";
import { bigPoints } from "./notation.js";

export interface Rectangle {
  left: number;
  bottom: number;
  right: number;
  top: number;
}

/** Any of the three may be `RUNNING`. */
export interface Extent {
  readonly width: Scaled;
  readonly height: Scaled;
  readonly depth: Scaled;
}

/** A place inside a box that is being shipped out. */
export interface Place {
  readonly box: NodeId;
  readonly direction: Direction;
  /** How many boxes enclose this one. */
  readonly level: number;
  /** From the box's reference point, along its lines and across them. */
  readonly h: Scaled;
  readonly v: Scaled;
  /** On the page. */
  readonly x: Scaled;
  readonly y: Scaled;
}

/** How far a move along the lines and across them goes to the right. */
export function rightwards(direction: Direction, h: Scaled, v: Scaled): Scaled {
  if (direction === Direction.TLT) return h;
  return direction === Direction.TRT ? 0 - h : direction === Direction.LTL ? v : 0 - v;
}

export function downwards(direction: Direction, h: Scaled, v: Scaled): Scaled {
  return direction <= Direction.TRT ? v : h;
}

export function extentOf(node: NodeId): Extent {
  return { width: PdfArea.width[node], height: PdfArea.height[node], depth: PdfArea.depth[node] };
}

export function widened({ left, bottom, right, top }: Rectangle, margin: Scaled): Rectangle {
  return { left: left - margin, bottom: bottom - margin, right: right + margin, top: top + margin };
}

export function rectangleAt(place: Place, extent: Extent, margin: Scaled): Rectangle {
  const { box, direction, x, y } = place;
  const below = extent.depth === RUNNING ? Box.depth[box] - place.v : extent.depth;
  const above = extent.height === RUNNING ? -Box.height[box] - place.v : -extent.height;
  const along = extent.width === RUNNING ? Box.width[box] - place.h : extent.width;
  const rectangle = {
    left: x + rightwards(direction, 0, below),
    bottom: y - downwards(direction, 0, below),
    right: x + rightwards(direction, along, above),
    top: y - downwards(direction, along, above),
  };
  return widened(hasMatrix() ? transformRectangle(rectangle) : rectangle, margin);
}

export function corners({ left, bottom, right, top }: Rectangle): ByteString {
  const { min, max } = Math;
  return [min(left, right), min(bottom, top), max(left, right), max(bottom, top)].map(bigPoints).join(" ");
}
