/** Large operators and their limits (tex.web §749). */
import {
  attributes,
  Box,
  Delimiter,
  freeNode,
  Glyph,
  ListKind,
  link,
  MathKernel,
  Noad,
  NoadKind,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  nodeType,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { half, type Scaled, scaleRounded } from "../../core/scaled.js";
import { characterItalic } from "../../fonts/store.js";
import { centreInWidth, chain, isGlyph, kernFor, newBox } from "./boxes.js";
import { fetchFont, isOpenTypeMath, latest, NO_CHARACTER, nextLarger, totalHeight } from "./characters.js";
import { MAX_VARIANTS, variant, verticalDelimiter } from "./delimiters.js";
import { cleanBox, hasScripts, isCharacter, replaceNucleus, translateNucleus } from "./kernels.js";
import { axisHeight, MathParameter, mathParameter, required, UNDEFINED_PARAMETER } from "./parameters.js";
import { attachScripts } from "./scripts.js";
import { MathStyle, subscriptStyle, superscriptStyle } from "./styles.js";

/** Values of `\mathnolimitsmode`: how the italic correction of an OpenType operator moves its scripts. */
const enum NoLimitsMode {
  SubscriptBack,
  ByFactors,
  HalfBack = 3,
  HalfEach,
  /** From here on, the mode is the subscript's share in thousandths. */
  FirstShare = 16,
}

/** Settles where the limits go and boxes a character nucleus. Returns its italic correction. */
export function prepareOperator(noad: NodeId, style: MathStyle): Scaled {
  const isDisplay = style < MathStyle.Text;
  if (isDisplay && subtype[noad] === NoadKind.Op) subtype[noad] = NoadKind.OpLimits;
  const nucleus = Noad.nucleus[noad];
  if (!isCharacter(nucleus)) return 0;
  const font = fetchFont(nucleus, style);
  const leastSize = isDisplay ? mathParameter(MathParameter.OperatorSize, style) : UNDEFINED_PARAMETER;
  let box: NodeId;
  let italic: Scaled;
  if (leastSize !== UNDEFINED_PARAMETER) {
    box = operatorOfSize(nucleus, leastSize, style);
    italic = variant.italic;
  } else {
    if (isDisplay) MathKernel.char[nucleus] = tallerVariant(font, MathKernel.char[nucleus]);
    italic = characterItalic(font, MathKernel.char[nucleus]);
    box = cleanBox(nucleus, style, ListKind.Nucleus);
    Box.shift[box] = half(Box.height[box] - Box.depth[box]) - axisHeight(style);
  }
  if (Noad.sub[noad] !== NULL && subtype[noad] !== NoadKind.OpLimits && !isOpenTypeMath(font)) Box.width[box] -= italic;
  replaceNucleus(noad, box);
  return italic;
}

function operatorOfSize(nucleus: NodeId, size: Scaled, style: MathStyle): NodeId {
  const delimiter = newNode(NodeType.Delimiter);
  attributes[delimiter] = attributes[nucleus];
  Delimiter.smallFamily[delimiter] = MathKernel.family[nucleus];
  Delimiter.smallChar[delimiter] = MathKernel.char[nucleus];
  const box = verticalDelimiter(delimiter, size, style);
  freeNode(delimiter);
  return box;
}

function tallerVariant(font: number, first: number): number {
  let char = first;
  for (let count = 0; count < MAX_VARIANTS && totalHeight(font, char) <= totalHeight(font, first); count++) {
    const larger = nextLarger(font, char);
    if (larger === NO_CHARACTER) break;
    char = larger;
  }
  return char;
}

function shareOf(italic: Scaled, factor: MathParameter, style: MathStyle): Scaled {
  const thousandths = mathParameter(factor, style);
  return thousandths === UNDEFINED_PARAMETER ? 0 : scaleRounded(italic, thousandths, 1000);
}

/** An operator with `\nolimits`. */
export function translateWithSideScripts(noad: NodeId, style: MathStyle, italic: Scaled): void {
  const isOpenType = isOpenTypeMath(latest.font);
  translateNucleus(noad, style, italic);
  if (!hasScripts(noad)) return;
  if (!isOpenType) {
    attachScripts(noad, style, italic, 0, 0);
    return;
  }
  const mode = values[Int.MathNoLimitsMode];
  let forward = mode === NoLimitsMode.HalfEach ? half(italic) : 0;
  let back = 0;
  if (mode === NoLimitsMode.SubscriptBack) back = italic;
  else if (mode === NoLimitsMode.HalfBack || mode === NoLimitsMode.HalfEach) back = half(italic);
  else if (mode >= NoLimitsMode.FirstShare) back = scaleRounded(italic, mode, 1000);
  else if (mode === NoLimitsMode.ByFactors) {
    forward = shareOf(italic, MathParameter.NolimitSupFactor, style);
    back = shareOf(italic, MathParameter.NolimitSubFactor, style);
  }
  attachScripts(noad, style, 0, forward, -back);
}

function italicOfLastGlyph(box: NodeId, fallback: Scaled): Scaled {
  let italic = fallback;
  if (box === NULL || nodeType[box] !== NodeType.HList) return italic;
  for (let node = Box.list[box]; node !== NULL; node = next[node]) {
    if (isGlyph(node)) italic = characterItalic(Glyph.font[node], Glyph.char[node]);
  }
  return italic;
}

function limitBox(kernel: NodeId, style: MathStyle, kind: ListKind): NodeId {
  return kernel === NULL ? NULL : cleanBox(kernel, style, kind);
}

function widthOfLimit(box: NodeId): Scaled {
  return box === NULL ? 0 : Box.width[box];
}

/** An operator with its limits above and below (§750). */
export function translateWithLimits(noad: NodeId, style: MathStyle, italic: Scaled): void {
  const nucleus = Noad.nucleus[noad];
  const givenBox = nodeType[nucleus] === NodeType.SubBox ? MathKernel.list[nucleus] : NULL;
  const upper = limitBox(Noad.sup[noad], superscriptStyle(style), ListKind.Sup);
  latest.fenceItalic = 0;
  const unpadded = cleanBox(nucleus, style, ListKind.Nucleus);
  const openTypeItalic = givenBox === NULL ? latest.fenceItalic : italicOfLastGlyph(givenBox, italic);
  const lower = limitBox(Noad.sub[noad], subscriptStyle(style), ListKind.Sub);
  const skew = half(isOpenTypeMath(latest.font) ? openTypeItalic : italic);

  const width = Math.max(widthOfLimit(upper), Box.width[unpadded], widthOfLimit(lower));
  const operator = centreInWidth(unpadded, width);
  const stack = newBox(NodeType.VList, ListKind.Limits, attributes[noad]);
  Box.width[stack] = width;
  Box.height[stack] = Box.height[operator];
  Box.depth[stack] = Box.depth[operator];
  Box.list[stack] = operator;
  if (upper !== NULL) addUpperLimit(stack, centreInWidth(upper, width), skew, style);
  if (lower !== NULL) addLowerLimit(stack, operator, centreInWidth(lower, width), skew, style);
  Noad.translation[noad] = stack;
}

function addUpperLimit(stack: NodeId, limit: NodeId, skew: Scaled, style: MathStyle): void {
  const usualGap = required(MathParameter.LimitAboveBgap, style) - Box.depth[limit];
  const gap = Math.max(usualGap, required(MathParameter.LimitAboveVgap, style));
  const padding = required(MathParameter.LimitAboveKern, style);
  Box.shift[limit] = skew;
  Box.list[stack] = chain(kernFor(stack, padding), chain(limit, kernFor(stack, gap), Box.list[stack]));
  Box.height[stack] += padding + Box.height[limit] + Box.depth[limit] + gap;
}

function addLowerLimit(stack: NodeId, operator: NodeId, limit: NodeId, skew: Scaled, style: MathStyle): void {
  const usualGap = required(MathParameter.LimitBelowBgap, style) - Box.height[limit];
  const gap = Math.max(usualGap, required(MathParameter.LimitBelowVgap, style));
  const padding = required(MathParameter.LimitBelowKern, style);
  Box.shift[limit] = -skew;
  link(operator, chain(kernFor(stack, gap), limit, kernFor(stack, padding)));
  Box.depth[stack] += padding + Box.height[limit] + Box.depth[limit] + gap;
}
