/** Where the walk over a shipped box stands, and the device that it draws on. */

import type { ByteString } from "../../core/bytes.js";
import { Box, Direction, type NodeId } from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { downwards, type Place, rightwards } from "../../pdf/document/areas.js";
import type { LiteralMode } from "../../pdf/document/content.js";
import { flexing, setGlueIn } from "./flexing.js";

/** An output format. It draws at the pen, which has the position on the page. */
export interface Device {
  /** Whether glyphs go to the PDF content stream, so that `setTextRun` can take over. */
  readonly takesTextRuns: boolean;
  /** `expansion` is in thousandths. */
  glyph(font: number, char: number, expansion: number): void;
  /** The pen is at the bottom left corner. A virtual font's rule has no node. */
  rule(node: NodeId, width: Scaled, height: Scaled): void;
  whatsit(node: NodeId, frame: Frame): void;
  /** From a virtual font. Without a text it only sets the mode. */
  literal(text: ByteString | undefined, mode: LiteralMode): void;
  /** From a virtual font. */
  image(index: number): void;
  enterBox(frame: Frame): void;
  leaveBox(frame: Frame): void;
}

/** Told of the places that SyncTeX records. Kerns, math nodes and empty boxes in a line come before the walk passes them. */
export interface WalkObserver {
  enterBox(frame: Frame): void;
  leaveBox(frame: Frame): void;
  emptyBox(frame: Frame, box: NodeId): void;
  textEnd(frame: Frame): void;
  math(frame: Frame, node: NodeId): void;
  kern(frame: Frame, node: NodeId): void;
  glueOrRule(frame: Frame, node: NodeId): void;
}

/** The size of a page or form, and where on it the reference point of its box lies. */
export interface Placement {
  readonly width: Scaled;
  readonly height: Scaled;
  readonly x: Scaled;
  readonly y: Scaled;
}

export const pen = {
  /** From the bottom left corner of the page. */
  x: 0,
  y: 0,
  direction: Direction.TLT as Direction,
  /** The reference point of the outermost box, to which `\gleaders` align. */
  shippedX: 0,
  shippedY: 0,
  /** The level of the innermost box being walked, or -1. */
  level: -1,
  isInLeaders: false,
  /** What the last `\savepos` found. */
  savedX: 0,
  savedY: 0,
  device: undefined as unknown as Device,
  observer: undefined as WalkObserver | undefined,
};

/** One box being walked. It starts at the pen. */
export class Frame implements Place {
  readonly level: number = pen.level + 1;
  direction: Direction;
  /** The point on the page from which `h` and `v` count. */
  originX: Scaled = pen.x;
  originY: Scaled = pen.y;
  h: Scaled = 0;
  v: Scaled = 0;
  /** The flexibility of the glue so far, and the length that it has been given (§625). */
  flexibility = 0;
  flexed: Scaled = 0;

  constructor(readonly box: NodeId) {
    const direction = Box.direction[box];
    this.direction = direction >= Direction.TLT && direction <= Direction.RTT ? direction : Direction.TLT;
  }

  get x(): Scaled {
    return this.originX + rightwards(this.direction, this.h, this.v);
  }

  get y(): Scaled {
    return this.originY - downwards(this.direction, this.h, this.v);
  }

  movePen(h: Scaled, v: Scaled): void {
    const { direction } = this;
    pen.direction = direction;
    pen.x = (this.originX + rightwards(direction, h, v)) | 0;
    pen.y = (this.originY - downwards(direction, h, v)) | 0;
  }

  /** The size of the next glue. */
  setGlue(glue: NodeId): Scaled {
    flexing.flexibility = this.flexibility;
    flexing.flexed = this.flexed;
    const size = setGlueIn(this.box, glue);
    this.flexibility = flexing.flexibility;
    this.flexed = flexing.flexed;
    return size;
  }
}

export function isHorizontal(direction: Direction): boolean {
  return direction <= Direction.TRT;
}

/** As in LuaTeX, a box that Lua has left without a direction is parallel to nothing. */
export function areParallel(first: Direction, second: Direction): boolean {
  return first !== Direction.Unset && isHorizontal(first) === isHorizontal(second);
}

export function areOpposite(first: Direction, second: Direction): boolean {
  return (first === Direction.TRT) !== (second === Direction.TRT) && isHorizontal(first) && isHorizontal(second);
}

/** Whether the lines of `stacked` follow each other the way that the text of `running` runs. */
export function stacksAlong(stacked: Direction, running: Direction): boolean {
  if (stacked === Direction.Unset) return false;
  if (isHorizontal(stacked)) return !isHorizontal(running);
  return running === (stacked === Direction.LTL ? Direction.TLT : Direction.TRT);
}
