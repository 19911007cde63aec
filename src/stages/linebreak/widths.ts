// @kernel
/** What nodes add to the breaker's totals. */
import { fatalError } from "../../core/errors.js";
import {
  Box,
  Glue,
  Glyph,
  Kern,
  KernKind,
  MathEdge,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { NODE_SCHEMAS } from "../../core/nodes/schema.js";
import { fontExpansionStep, fontMaxShrink, fontMaxStretch } from "../../fonts/store.js";
import { boxWidthIn, glyphShrink, glyphStretch, glyphWidthIn, kernShrink, kernStretch } from "../packing/index.js";
import { search, Total } from "./search.js";

function rejectMixedFonts(what: string): never {
  fatalError("font expansion", `using fonts with different ${what} of expansion in one paragraph is not allowed`);
}

function isExpandable(glyph: NodeId): boolean {
  const font = Glyph.font[glyph];
  const step = fontExpansionStep[font];
  const stretch = fontMaxStretch[font];
  const shrink = fontMaxShrink[font];
  if (step === 0 || (stretch === 0 && shrink === 0)) return false;
  if (search.expansionStep >= 0 && search.expansionStep !== step) rejectMixedFonts("step");
  if (stretch !== 0 && search.maxStretch >= 0 && search.maxStretch !== stretch) rejectMixedFonts("limit");
  search.expansionStep = step;
  if (stretch !== 0) search.maxStretch = stretch;
  // LuaTeX negates this limit, which both skips its check and flips the sign of a condensed line's shortfall.
  if (shrink !== 0) search.maxShrink = -shrink;
  return true;
}

/** Adds a glyph, box, rule or kern to the totals at `target[offset]`, or takes it away for a `sign` of -1. */
export function addMaterial(node: NodeId, target: Int32Array, offset: number, sign: number): void {
  const type = nodeType[node];
  const { adjustSpacing } = search;
  if (type === NodeType.Glyph) {
    target[offset + Total.Width] += Math.imul(sign, glyphWidthIn(search.direction, node));
    if (adjustSpacing <= 1 || !isExpandable(node)) return;
    target[offset + Total.FontStretch] += Math.imul(sign, glyphStretch(node));
    target[offset + Total.FontShrink] += Math.imul(sign, glyphShrink(node));
  } else if (type === NodeType.Kern) {
    target[offset + Total.Width] += Math.imul(sign, Kern.width[node]);
    if (adjustSpacing !== 2 || subtype[node] !== KernKind.Font) return;
    if (nodeType[prev[node]] !== NodeType.Glyph || !isExpandable(prev[node])) return;
    target[offset + Total.FontStretch] += Math.imul(sign, kernStretch(prev[node], node));
    target[offset + Total.FontShrink] += Math.imul(sign, kernShrink(prev[node], node));
  } else if (type <= NodeType.Rule) {
    const width = type === NodeType.Rule ? Box.width[node] : boxWidthIn(search.direction, node);
    target[offset + Total.Width] += Math.imul(sign, width);
  } else if (type !== NodeType.Disc) {
    const detail = type === NodeType.Whatsit ? ` and subtype ${subtype[node]}` : "";
    fatalError("linebreak", `invalid node with type ${NODE_SCHEMAS[type]?.name}${detail} found in discretionary`);
  }
}

/** The same for a branch of a discretionary. */
export function addBranch(list: NodeId, target: Int32Array, offset: number, sign: number): void {
  for (let node = list; node !== NULL; node = next[node]) addMaterial(node, target, offset, sign);
}

export function addGlue(glue: NodeId, target: Int32Array, offset: number): void {
  target[offset + Total.Width] += Glue.width[glue];
  target[offset + Total.Stretch + Glue.stretchOrder[glue]] += Glue.stretch[glue];
  target[offset + Total.Shrink] += Glue.shrink[glue];
}

export function hasNoGlue(node: NodeId): boolean {
  return (Glue.width[node] | Glue.stretch[node] | Glue.shrink[node]) === 0;
}

/** Whether a kern is one that a line may break at, and that vanishes at a break. */
export function isExplicitKern(kern: NodeId): boolean {
  return subtype[kern] === KernKind.User || subtype[kern] === KernKind.Italic;
}

/** Adds the nodes from `first` that vanish after a break (§837). */
export function addDiscardables(first: NodeId, target: Int32Array, offset: number): void {
  for (let node = first; ; node = next[node]) {
    const type = nodeType[node];
    if (type === NodeType.Glue) addGlue(node, target, offset);
    else if (type === NodeType.Math) {
      if (hasNoGlue(node)) target[offset + Total.Width] += MathEdge.surround[node];
      else addGlue(node, target, offset);
    } else if (type === NodeType.Kern && isExplicitKern(node)) target[offset + Total.Width] += Kern.width[node];
    else if (type !== NodeType.Penalty) return;
  }
}
