// @kernel
/** One pass over a paragraph, which tries each legal break (tex.web §866). */
import { fatalError, reportError, warn } from "../../core/errors.js";
import { Order } from "../../core/glue.js";
import {
  Dir,
  DirKind,
  Disc,
  DiscKind,
  Glue,
  Glyph,
  Kern,
  KernKind,
  LocalPar,
  MathEdge,
  MathKind,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  Penalty,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { EJECT_PENALTY } from "../../core/scaled.js";
import { characterWidth } from "../../fonts/store.js";
import { actsAsGlue, isVerticalText } from "../packing/index.js";
import { ANCHOR, Break, breaks, search, Total, totals } from "./search.js";
import { offerBreak, resetBreaks } from "./try-break.js";
import { addBranch, addGlue, addMaterial, isExplicitKern } from "./widths.js";

const scan = { isOutsideFormula: true };

/** Once for each paragraph (§826). */
export function reportInfiniteShrink(): void {
  if (search.hasReportedShrink) return;
  search.hasReportedShrink = true;
  reportError(
    "Infinite glue shrinkage found in a paragraph",
    "The paragraph just ended includes some glue that has",
    "infinite shrinkability, e.g., `\\hskip 0pt minus 1fil'.",
    "Such glue doesn't belong there---it allows a paragraph",
    "of any length to fit on one line. But it's safe to proceed,",
    "since the offensive shrinkability has been made finite.",
  );
}

export function allowsBreakAtGlueAfter(node: NodeId): boolean {
  const type = nodeType[node];
  if (type === NodeType.Glyph || type <= NodeType.Whatsit) return true;
  if (type === NodeType.Kern) return subtype[node] === KernKind.Font || subtype[node] === KernKind.Accent;
  return type === NodeType.Dir && values[Int.BreakAfterDirMode] === 1;
}

function noteInfiniteGlue(glue: NodeId): void {
  if (Glue.stretchOrder[glue] !== Order.Normal) {
    search.hasInfiniteStretch = true;
    search.canStopEarly = false;
  }
  if (Glue.shrinkOrder[glue] === Order.Normal || Glue.shrink[glue] === 0) return;
  reportInfiniteShrink();
  Glue.shrinkOrder[glue] = Order.Normal;
}

function passGlue(glue: NodeId): void {
  if (scan.isOutsideFormula && allowsBreakAtGlueAfter(prev[glue])) offerBreak(glue, 0, 0);
  if ((Glue.stretchOrder[glue] | Glue.shrinkOrder[glue]) !== Order.Normal) noteInfiniteGlue(glue);
  addGlue(glue, totals, 0);
}

function passKernLike(node: NodeId, width: number): void {
  if (scan.isOutsideFormula && nodeType[next[node]] === NodeType.Glue) offerBreak(node, 0, 0);
  totals[Total.Width] += width;
}

function tryDiscretionary(disc: NodeId): void {
  const width = totals[Total.Width];
  const fontStretch = totals[Total.FontStretch];
  const fontShrink = totals[Total.FontShrink];
  addBranch(Disc.pre[disc], totals, 0, 1);
  offerBreak(disc, Disc.penalty[disc], 1);
  // Of two breaks within one ligature, the second is tried from the first.
  const isPaired =
    subtype[disc] === DiscKind.First && Disc.pre[disc] !== NULL && nodeType[next[disc]] === NodeType.Disc;
  if (isPaired) offerBreak(next[disc], Disc.penalty[disc], 1);
  totals[Total.Width] = width;
  totals[Total.FontStretch] = fontStretch;
  totals[Total.FontShrink] = fontShrink;
  // LuaTeX takes away the second's `pre` without having added it, and so misjudges the rest of the line.
  if (isPaired) addBranch(Disc.pre[next[disc]], totals, 0, -1);
}

function passDiscretionary(disc: NodeId): void {
  if (subtype[disc] === DiscKind.Second) return;
  if (search.triesHyphens || subtype[disc] <= DiscKind.Automatic) tryDiscretionary(disc);
  addBranch(Disc.replace[disc], totals, 0, 1);
}

function passDir(node: NodeId): void {
  const { directions } = search;
  search.hasDirNodes = true;
  if (subtype[node] === DirKind.Begin) directions.push(Dir.direction[node]);
  else directions.pop();
  search.direction = directions.at(-1) ?? search.direction;
}

function passLocalPar(node: NodeId): void {
  search.localPar = node;
  if (LocalPar.rightWidth[node] !== 0) search.canStopEarly = false;
}

function passOther(node: NodeId): void {
  const type = nodeType[node];
  if (type === NodeType.Penalty) offerBreak(node, Penalty.value[node], 0);
  else if (type === NodeType.Kern && isExplicitKern(node)) passKernLike(node, Kern.width[node]);
  else if (type <= NodeType.Rule || type === NodeType.Kern || type === NodeType.Glyph) addMaterial(node, totals, 0, 1);
  else if (type === NodeType.LocalPar) passLocalPar(node);
  else if (type === NodeType.Dir) passDir(node);
  else if (type === NodeType.Math) {
    scan.isOutsideFormula = subtype[node] === MathKind.End;
    if (actsAsGlue(node)) passGlue(node);
    else passKernLike(node, MathEdge.surround[node]);
  } else if (type === NodeType.GlueSpec) warn("parbuilder", "found a glue_spec in a paragraph");
  else if (type > NodeType.Whatsit) fatalError("parbuilder", `weird node ${type} in paragraph`);
}

/** Adds the widths of the plain glyphs and font kerns from `first`, and returns the node after them. */
function passText(first: NodeId): NodeId {
  let width = totals[Total.Width];
  let node = first;
  for (; ; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glyph && Glyph.expansion[node] === 0) {
      width = (width + characterWidth(Glyph.font[node], Glyph.char[node])) | 0;
    } else if (type === NodeType.Kern && subtype[node] === KernKind.Font) width = (width + Kern.width[node]) | 0;
    else break;
  }
  totals[Total.Width] = width;
  return node;
}

const hasActiveBreaks = (): boolean => breaks[ANCHOR + Break.NextActive] !== ANCHOR;

/** Returns whether some way of breaking reaches the end. Those that do are then the active breaks. */
export function runPass(): boolean {
  if (nodeType[search.last] === NodeType.Glyph) fatalError("linebreak", "invalid list tail, probably missing glue");
  scan.isOutsideFormula = true;
  search.localPar = nodeType[search.first] === NodeType.LocalPar ? search.first : NULL;
  resetBreaks();
  const expandsFonts = search.adjustSpacing > 1;
  for (let node = search.first; node !== NULL; node = next[node]) {
    if (!expandsFonts && !isVerticalText(search.direction)) node = passText(node);
    const type = nodeType[node];
    if (type === NodeType.Glue) passGlue(node);
    else if (type === NodeType.Disc) passDiscretionary(node);
    else if (node !== NULL) passOther(node);
    if (!hasActiveBreaks()) return false;
  }
  offerBreak(NULL, EJECT_PENALTY, 1);
  return hasActiveBreaks();
}
