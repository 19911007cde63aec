/** Roots (tex.web §737), and the delimiters that stretch over or under a formula. */
import {
  attributes,
  Box,
  Delimiter,
  freeNode,
  Glyph,
  ListKind,
  link,
  Noad,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  Radical,
  RuleKind,
  subtype,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { half, type Scaled, scaleTruncated } from "../../core/scaled.js";
import { MathConstant, UNDEFINED_MATH_CONSTANT } from "../../fonts/math-constants.js";
import { characterHeight } from "../../fonts/store.js";
import { boxUnderBar, chain, hpackFor, isGlyph, kernFor, ruleFor, stackFor } from "./boxes.js";
import { familyRuleThickness } from "./characters.js";
import { horizontalDelimiter, variant, verticalDelimiter } from "./delimiters.js";
import { cleanBox, replaceNucleus } from "./kernels.js";
import { hasOption, NoadOption, RadicalKind } from "./noads.js";
import { MathParameter, mathParameter, required, UNDEFINED_PARAMETER } from "./parameters.js";
import { crampedStyle, MathSize, MathStyle, sizeOfStyle, subscriptStyle, superscriptStyle } from "./styles.js";

export function makeRadical(noad: NodeId, style: MathStyle): void {
  const kind: RadicalKind = subtype[noad];
  if (kind === RadicalKind.HExtensible) replaceNucleus(noad, loneDelimiter(noad, style));
  else if (kind < RadicalKind.UnderDelimiter || kind > RadicalKind.HExtensible) replaceNucleus(noad, root(noad, style));
  else replaceNucleus(noad, delimiterStack(noad, kind, style));
}

function root(noad: NodeId, style: MathStyle): NodeId {
  const body = cleanBox(Noad.nucleus[noad], crampedStyle(style), ListKind.Nucleus);
  const delimiter = Radical.delimiter[noad];
  const family = Delimiter.smallFamily[delimiter];
  let gap = required(MathParameter.RadicalVgap, style);
  let thickness = familyRuleThickness(family, style, MathConstant.RadicalRuleThickness);
  if (thickness === UNDEFINED_MATH_CONSTANT) thickness = mathParameter(MathParameter.RadicalRule, style);
  const isGivenBySign = thickness === UNDEFINED_PARAMETER;
  if (isGivenBySign) thickness = required(MathParameter.FractionRule, style);
  const covered = Box.height[body] + Box.depth[body] + gap;
  const sign = verticalDelimiter(delimiter, covered + thickness, style);
  if (isGivenBySign) thickness = topPieceHeight(sign);

  const excess = Box.height[sign] + Box.depth[sign] - thickness - covered;
  if (excess > 0) gap += half(excess);
  Box.shift[sign] = Box.height[sign] - thickness - (Box.height[body] + gap);
  const bar = ruleFor(sign, thickness, RuleKind.Radical, style, family);
  link(sign, boxUnderBar(body, gap, bar, required(MathParameter.RadicalKern, style), ListKind.Radical));
  return hpackFor(noad, Radical.degree[noad] === NULL ? sign : withDegree(sign, Radical.degree[noad], style));
}

// A traditional root sign is as high above its baseline as its bar is thick.
function topPieceHeight(sign: NodeId): Scaled {
  const piece = Box.list[sign];
  const glyph = piece !== NULL && nodeType[piece] === NodeType.HList ? Box.list[piece] : NULL;
  return isGlyph(glyph) ? characterHeight(Glyph.font[glyph], Glyph.char[glyph]) : Box.height[sign];
}

function withDegree(sign: NodeId, degree: NodeId, style: MathStyle): NodeId {
  const box = cleanBox(degree, MathStyle.ScriptScript, ListKind.Degree);
  if (Box.width[box] === 0) {
    freeNode(box);
    return sign;
  }
  attributes[box] = attributes[degree];
  const before = required(MathParameter.RadicalDegreeBefore, style);
  const after = Math.max(required(MathParameter.RadicalDegreeAfter, style), -(Box.width[box] + before));
  const percent = required(MathParameter.RadicalDegreeRaise, style);
  Box.shift[box] = Box.depth[sign] + Box.shift[sign] - scaleTruncated(Box.height[sign] + Box.depth[sign], percent, 100);
  return chain(kernFor(degree, before), chain(box, kernFor(degree, after), sign));
}

/** `\Uhextensible`. */
function loneDelimiter(noad: NodeId, style: MathStyle): NodeId {
  const wanted = Radical.width[noad];
  let list = horizontalDelimiter(Radical.delimiter[noad], sizeOfStyle(style), wanted, style);
  let width = Box.width[list];
  if (!variant.isAssembled && wanted !== 0 && wanted !== width) {
    if (hasOption(noad, NoadOption.Middle)) list = chain(kernFor(noad, half(wanted - width)), list);
    if (hasOption(noad, NoadOption.Exact)) width = wanted;
  }
  const box = hpackFor(noad, list);
  Box.width[box] = width;
  return box;
}

function bodyStyle(kind: RadicalKind, style: MathStyle): MathStyle {
  const hasNewDefaults = values[Int.MathDefaultsMode] > 0;
  if (kind === RadicalKind.DelimiterUnder) return style;
  if (kind === RadicalKind.DelimiterOver) return hasNewDefaults ? crampedStyle(style) : style;
  return (kind === RadicalKind.OverDelimiter) === hasNewDefaults ? superscriptStyle(style) : subscriptStyle(style);
}

/** Aligns a fixed-size delimiter in the width that the noad asks for. */
function alignDelimiter(noad: NodeId, delimiter: NodeId): NodeId {
  const slack = Radical.width[noad] - Box.width[delimiter];
  let list = delimiter;
  if (hasOption(noad, NoadOption.Left)) list = chain(kernFor(noad, slack), delimiter);
  else if (hasOption(noad, NoadOption.Middle)) list = chain(kernFor(noad, half(slack)), delimiter);
  else if (!hasOption(noad, NoadOption.Right)) return delimiter;
  const box = hpackFor(noad, list);
  Box.width[box] = Radical.width[noad];
  return box;
}

function equaliseWidths(first: NodeId, second: NodeId, isCentred: boolean): void {
  const width = Math.max(Box.width[first], Box.width[second]);
  const narrower = Box.width[first] < width ? first : second;
  if (isCentred) Box.shift[narrower] += half(width - Box.width[narrower]);
  Box.width[narrower] = width;
}

/** In `\Uoverdelimiter` and `\Uunderdelimiter` the delimiter is on the baseline; in the other two the body is. */
function delimiterStack(noad: NodeId, kind: RadicalKind, style: MathStyle): NodeId {
  const body = cleanBox(Noad.nucleus[noad], bodyStyle(kind, style), ListKind.Nucleus);
  const isBodyBase = kind >= RadicalKind.DelimiterUnder;
  const size = Math.min(sizeOfStyle(style) + (isBodyBase ? 1 : 0), MathSize.ScriptScript);
  const wanted = Radical.width[noad];
  let delimiter = horizontalDelimiter(Radical.delimiter[noad], size, wanted || Box.width[body], style);
  const width = Box.width[delimiter];
  if (!variant.isAssembled && width >= Box.width[body] && wanted !== 0 && wanted !== width) {
    delimiter = alignDelimiter(noad, delimiter);
  }
  equaliseWidths(body, delimiter, wanted !== 0);

  const thickness = Box.height[delimiter] + Box.depth[delimiter];
  if (kind === RadicalKind.OverDelimiter || kind === RadicalKind.DelimiterOver) {
    const usual = required(MathParameter.OverDelimiterBgap, style);
    const gap = required(MathParameter.OverDelimiterVgap, style);
    if (isBodyBase) {
      const raise = Math.max(usual - thickness, gap + Box.height[body]);
      return stackFor(noad, delimiter, raise, body, 0, ListKind.OverDelimiter);
    }
    const raise = Math.max(usual, gap + Box.depth[body] + Box.height[delimiter]);
    return stackFor(noad, body, raise, delimiter, 0, ListKind.OverDelimiter);
  }
  const usual = required(MathParameter.UnderDelimiterBgap, style);
  const gap = required(MathParameter.UnderDelimiterVgap, style);
  if (isBodyBase) {
    const drop = Math.max(usual - thickness, gap + Box.depth[body]);
    return stackFor(noad, body, 0, delimiter, drop, ListKind.UnderDelimiter);
  }
  const drop = Math.max(usual, gap + Box.depth[delimiter] + Box.height[body]);
  return stackFor(noad, delimiter, 0, body, drop, ListKind.UnderDelimiter);
}
