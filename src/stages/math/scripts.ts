/** Subscripts and superscripts (tex.web §756). */
import { Box, ListKind, Noad, type NodeId, NodeType, NULL, nodeType } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { half, type Scaled } from "../../core/scaled.js";
import { chain, extent, gapBetween, isGlyph, kernFor, measure, vpackFor } from "./boxes.js";
import { appendToTranslation, cleanBox } from "./kernels.js";
import { firstGlyphOfScript, scriptKern } from "./math-kerns.js";
import { hasOption, NoadOption } from "./noads.js";
import { MathParameter, required } from "./parameters.js";
import { type MathStyle, subscriptStyle, superscriptStyle } from "./styles.js";

/** By `\mathscriptsmode`, from 1: how many halves of the extra drop of a paired subscript each script moves. */
const FIXED_SUBSCRIPT_HALVES = [0, 0, 2, 2, 1, 0];
const FIXED_SUPERSCRIPT_HALVES = [0, 0, 0, 2, 1, 2];

function hasFixedShifts(): boolean {
  return values[Int.MathScriptsMode] > 0 && values[Int.MathScriptsMode] < FIXED_SUBSCRIPT_HALVES.length;
}

function fixedShift(usual: MathParameter, halvesByMode: readonly number[], style: MathStyle): Scaled {
  const halves = halvesByMode[values[Int.MathScriptsMode]];
  if (halves === 0) return required(usual, style);
  const extra = required(MathParameter.SubSupShiftDown, style) - required(MathParameter.SubShiftDown, style);
  return required(usual, style) + (halves === 1 ? half(extra) : extra);
}

function scriptBox(noad: NodeId, isSuperscript: boolean, style: MathStyle): NodeId {
  const option = isSuperscript ? NoadOption.NoSuperscript : NoadOption.NoSubscript;
  const keepsStyle = nodeType[noad] === NodeType.Noad && hasOption(noad, option);
  const box = isSuperscript
    ? cleanBox(Noad.sup[noad], keepsStyle ? style : superscriptStyle(style), ListKind.Sup)
    : cleanBox(Noad.sub[noad], keepsStyle ? style : subscriptStyle(style), ListKind.Sub);
  Box.width[box] += required(MathParameter.SpaceAfterScript, style);
  return box;
}

function superscriptRaise(box: NodeId, least: Scaled, style: MathStyle): Scaled {
  if (hasFixedShifts()) return fixedShift(MathParameter.SupShiftUp, FIXED_SUPERSCRIPT_HALVES, style);
  const usual = required(MathParameter.SupShiftUp, style);
  return Math.max(least, usual, Box.depth[box] + required(MathParameter.SupBottomMin, style));
}

function subscriptDrop(box: NodeId, least: Scaled, isPaired: boolean, style: MathStyle): Scaled {
  if (hasFixedShifts()) return fixedShift(MathParameter.SubShiftDown, FIXED_SUBSCRIPT_HALVES, style);
  if (isPaired) return Math.max(least, required(MathParameter.SubSupShiftDown, style));
  const usual = required(MathParameter.SubShiftDown, style);
  return Math.max(least, usual, Box.height[box] - required(MathParameter.SubTopMax, style));
}

function appendScript(noad: NodeId, kern: Scaled, box: NodeId, shift: Scaled): void {
  Box.shift[box] = shift;
  appendToTranslation(noad, kern === 0 ? box : chain(kernFor(noad, kern), box));
}

/**
 * Appends the scripts to the translation of the nucleus. `italic` moves a superscript to the right of a subscript;
 * the offsets move each script whether or not the other is there.
 */
export function attachScripts(
  noad: NodeId,
  style: MathStyle,
  italic: Scaled,
  supOffset: Scaled,
  subOffset: Scaled,
): void {
  const base = Noad.translation[noad];
  const isOnGlyph = isGlyph(base);
  let raise = 0;
  let drop = 0;
  if (!isOnGlyph) {
    measure(base);
    raise = extent.height - required(MathParameter.SupShiftDrop, style);
    drop = extent.depth + required(MathParameter.SubShiftDrop, style);
  }
  const subGlyph = isOnGlyph ? firstGlyphOfScript(Noad.sub[noad], style) : undefined;
  const supGlyph = isOnGlyph ? firstGlyphOfScript(Noad.sup[noad], style) : undefined;
  if (Noad.sup[noad] === NULL) {
    const sub = scriptBox(noad, false, style);
    drop = subscriptDrop(sub, drop, false, style);
    appendScript(noad, scriptKern(base, subGlyph, false, drop) + subOffset, sub, drop);
    return;
  }
  const sup = scriptBox(noad, true, style);
  raise = superscriptRaise(sup, raise, style);
  if (Noad.sub[noad] === NULL) {
    appendScript(noad, scriptKern(base, supGlyph, true, raise) + supOffset, sup, -raise);
    return;
  }
  const sub = scriptBox(noad, false, style);
  drop = subscriptDrop(sub, drop, true, style);
  const missing = hasFixedShifts() ? 0 : required(MathParameter.SubsupVgap, style) - gapBetween(sup, raise, sub, drop);
  if (missing > 0) {
    const lift = Math.max(required(MathParameter.SupSubBottomMax, style) - (raise - Box.depth[sup]), 0);
    raise += lift;
    drop += missing - lift;
  }
  const subKern = scriptKern(base, subGlyph, false, drop) + subOffset;
  Box.shift[sup] = scriptKern(base, supGlyph, true, raise) + supOffset + italic - subKern;
  const pair = vpackFor(noad, chain(sup, kernFor(noad, gapBetween(sup, raise, sub, drop)), sub), ListKind.Scripts);
  appendScript(noad, subKern, pair, drop);
}
