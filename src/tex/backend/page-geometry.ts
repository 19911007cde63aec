/** The size of a page or form, and the place of the shipped box on it. */
import { Box, Direction, type NodeId } from "../../core/nodes/index.js";
import { Dim, Int, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import { downwards, rightwards } from "../../pdf/document/areas.js";
import { isHorizontal, type Placement } from "../../stages/shipout/frame.js";

/** The box's extent across the page and down it. */
function extentOnPage(box: NodeId, direction: Direction): [Scaled, Scaled] {
  const total = Box.height[box] + Box.depth[box];
  return isHorizontal(direction) ? [Box.width[box], total] : [total, Box.width[box]];
}

/** `left` and `top` are the distances of TeX's origin from the edges. */
export function placeOnPage(box: NodeId, left: Scaled, top: Scaled, trueInch: Scaled): Placement {
  const direction: Direction = values[Int.PageDirection];
  const startsRight = direction === Direction.TRT || direction === Direction.RTT;
  const [across, down] = extentOnPage(box, direction);
  const sideMargin = values[startsRight ? Dim.PageRightOffset : Dim.PageLeftOffset];
  const width = values[Dim.PageWidth] > 0 ? values[Dim.PageWidth] : across + 2 * sideMargin;
  const height = values[Dim.PageHeight] > 0 ? values[Dim.PageHeight] : down + 2 * values[Dim.PageTopOffset];
  const x = left + (startsRight ? width - sideMargin - trueInch : values[Dim.HOffset]);
  const y = height - top - values[Dim.VOffset];
  return {
    width: width | 0,
    height: height | 0,
    x: (x + rightwards(direction, 0, Box.height[box])) | 0,
    y: (y - downwards(direction, 0, Box.height[box])) | 0,
  };
}

export function placeInForm(box: NodeId): Placement {
  const direction: Direction = Box.direction[box];
  const [width, height] = extentOnPage(box, direction);
  if (isHorizontal(direction)) return { width, height, x: direction === Direction.TRT ? width : 0, y: Box.depth[box] };
  return { width, height, x: direction === Direction.LTL ? Box.height[box] : Box.depth[box], y: height };
}
