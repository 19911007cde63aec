// @kernel
/** How bad a line is (tex.web §851), with font expansion, protrusion and e-TeX's \lastlinefit. */
import { Order } from "../../core/glue.js";
import { Disc, Glue, type NodeId, NodeType, NULL, nodeType, prev, Side, tailOf } from "../../core/nodes/index.js";
import { badness, clamp, INFINITE_BADNESS, MAX_DIMEN, type Scaled, scaleRounded } from "../../core/scaled.js";
import { protrusionOf } from "../packing/index.js";
import { leftmostNode, rightmostNode } from "./protrusion.js";
import { Break, breaks, Fitness, lineTotal, search, Total } from "./search.js";

/** A rating is a badness, shifted left by this, plus a `Fitness`. */
export const FITNESS_BITS = 2;
export const FITNESS_MASK = 3;

export function rateStretching(shortfall: Scaled, stretch: Scaled): number {
  const found = badness(shortfall, stretch);
  return (found << FITNESS_BITS) | (found > 99 ? Fitness.VeryLoose : found > 12 ? Fitness.Loose : Fitness.Decent);
}

export function rateShrinking(excess: Scaled, shrink: Scaled): number {
  const found = excess > shrink ? INFINITE_BADNESS + 1 : badness(excess, shrink);
  return (found << FITNESS_BITS) | (found > 12 ? Fitness.Tight : Fitness.Decent);
}

export function stretchesInfinitely(record: number): boolean {
  for (let order = Order.Fi; order <= Order.Filll; order++) {
    if (lineTotal(record, Total.Stretch + order) !== 0) return true;
  }
  return false;
}

/** How far the line that starts after a break at `node` sticks into the left margin. */
export function leftProtrusion(node: NodeId): Scaled {
  const post = nodeType[node] === NodeType.Disc ? Disc.post[node] : NULL;
  return protrusionOf(post !== NULL ? post : leftmostNode(node, true), Side.Left);
}

function rightProtrusion(record: number, node: NodeId): Scaled {
  if (node === NULL) return 0;
  const pre = nodeType[node] === NodeType.Disc ? Disc.pre[node] : NULL;
  const first = (breaks[record + Break.Node] as NodeId) || search.first;
  return protrusionOf(pre !== NULL ? tailOf(pre) : rightmostNode(first, prev[node]), Side.Right);
}

/** Where the fonts can take up all of the difference, half a step of expansion is taken to remain. */
function halfStep(give: Scaled, limit: number): Scaled {
  return (((give / ((limit / search.expansionStep) | 0)) | 0) / 2) | 0;
}

/** What is left for the glue of the line from `record` to `node`, after protrusion and expansion. */
export function remainingShortfall(record: number, node: NodeId, natural: Scaled): Scaled {
  const shortfall = search.protrudeChars > 1 ? (natural + rightProtrusion(record, node)) | 0 : natural;
  const stretch = lineTotal(record, Total.FontStretch);
  const shrink = lineTotal(record, Total.FontShrink);
  if (shortfall > 0 && stretch > 0) {
    return stretch > shortfall ? halfStep(stretch, search.maxStretch) : shortfall - stretch;
  }
  if (shortfall < 0 && shrink > 0) {
    return shrink > -shortfall ? -halfStep(shrink, search.maxShrink) | 0 : shortfall + shrink;
  }
  return shortfall;
}

/** What \lastlinefit keeps of the line that `rateWithLastLineFit` saw last. */
export const lineFit = { shortfall: 0, flexibility: 0 };

/** By how much the glue of the last line should stretch or shrink to resemble that of the line before. */
function lastLineAdjustment(record: number): Scaled {
  const previousShortfall = breaks[record + Break.Shortfall];
  const previousFlexibility = breaks[record + Break.Flexibility];
  if (previousShortfall === 0 || previousFlexibility <= 0) return 0;
  for (let order = Order.Fi; order <= Order.Filll; order++) {
    const ofParFillSkip = Glue.stretchOrder[search.last] === order ? Glue.stretch[search.last] : 0;
    if (lineTotal(record, Total.Stretch + order) !== ofParFillSkip) return 0;
  }
  const available = lineTotal(record, previousShortfall > 0 ? Total.Stretch : Total.Shrink);
  if (available <= 0) return 0;
  const alike = scaleRounded(available, previousShortfall, previousFlexibility);
  if (Math.abs(alike) > MAX_DIMEN) return clamp(alike, -MAX_DIMEN, MAX_DIMEN);
  return scaleRounded(alike, Math.min(search.parameters.lastLineFit, 1000), 1000);
}

export function rateWithLastLineFit(record: number, node: NodeId, shortfall: Scaled): number {
  const stretch = lineTotal(record, Total.Stretch);
  const shrink = lineTotal(record, Total.Shrink);
  lineFit.shortfall = lineFit.flexibility = 0;
  if (shortfall > 0 && stretchesInfinitely(record)) {
    const adjustment = node === NULL ? lastLineAdjustment(record) : 0;
    if (adjustment === 0) return Fitness.Decent;
    lineFit.shortfall = shortfall;
    lineFit.flexibility = adjustment > 0 ? Math.min(adjustment, shortfall) : Math.max(adjustment, -shrink);
    return adjustment > 0 ? rateStretching(lineFit.flexibility, stretch) : rateShrinking(-lineFit.flexibility, shrink);
  }
  if (node !== NULL && shortfall !== 0) {
    lineFit.shortfall = shortfall;
    lineFit.flexibility = shortfall > 0 ? stretch : shrink;
  }
  return shortfall > 0 ? rateStretching(shortfall, stretch) : rateShrinking(-shortfall | 0, shrink);
}
