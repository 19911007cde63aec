/** Fractions with and without a rule (tex.web §743), and skewed ones. */
import { warn } from "../../core/errors.js";
import {
  attributes,
  Box,
  Fraction,
  insertAfter,
  Kern,
  ListKind,
  Noad,
  type NodeId,
  NodeType,
  NULL,
  next,
  RuleKind,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { half, MAX_INTEGER, type Scaled } from "../../core/scaled.js";
import { MathConstant, UNDEFINED_MATH_CONSTANT } from "../../fonts/math-constants.js";
import { centreInWidth, chain, gapBetween, hpackFor, kernFor, newBox, ruleFor, stackFor } from "./boxes.js";
import { familyRuleThickness } from "./characters.js";
import { verticalDelimiter } from "./delimiters.js";
import { cleanBox } from "./kernels.js";
import { DEFAULT_THICKNESS, hasOption, NoadOption } from "./noads.js";
import { axisHeight, MathParameter, required } from "./parameters.js";
import { denominatorStyle, type MathStyle, numeratorStyle } from "./styles.js";

export function translateFraction(noad: NodeId, style: MathStyle): void {
  const family = settleThickness(noad, style);
  let numerator = cleanBox(Fraction.numerator[noad], numeratorStyle(style), ListKind.Numerator);
  let denominator = cleanBox(Fraction.denominator[noad], denominatorStyle(style), ListKind.Denominator);
  let body: NodeId;
  if (Fraction.middle[noad] !== NULL) body = skewedFraction(noad, numerator, denominator, style);
  else {
    const width = Math.max(Box.width[numerator], Box.width[denominator]);
    numerator = centreInWidth(numerator, width);
    denominator = centreInWidth(denominator, width);
    body =
      Fraction.thickness[noad] === 0
        ? plainStack(noad, numerator, denominator, style)
        : ruledStack(noad, numerator, denominator, style, family);
  }
  const size = required(MathParameter.FractionDelSize, style);
  const left = verticalDelimiter(Fraction.left[noad], size, style);
  const right = verticalDelimiter(Fraction.right[noad], size, style);
  Noad.translation[noad] = hpackFor(noad, chain(left, body, right), ListKind.Fraction);
}

/** Makes the noad's thickness a length, and returns the family that the rule belongs to. */
function settleThickness(noad: NodeId, style: MathStyle): number {
  const own = familyRuleThickness(Fraction.family[noad], style, MathConstant.FractionRuleThickness);
  if (own !== UNDEFINED_MATH_CONSTANT && Fraction.thickness[noad] !== 0) {
    Fraction.thickness[noad] = own;
    return Fraction.family[noad];
  }
  if (Fraction.thickness[noad] === DEFAULT_THICKNESS) {
    Fraction.thickness[noad] = required(MathParameter.FractionRule, style);
  }
  return values[Int.MathRulesFam];
}

function plainStack(noad: NodeId, numerator: NodeId, denominator: NodeId, style: MathStyle): NodeId {
  const raise = required(MathParameter.StackNumUp, style);
  const drop = required(MathParameter.StackDenomDown, style);
  const missing = required(MathParameter.StackVgap, style) - gapBetween(numerator, raise, denominator, drop);
  const spread = Math.max(half(missing), 0);
  return stackFor(noad, numerator, raise + spread, denominator, drop + spread, ListKind.Fraction);
}

/** The gaps around a rule grow with its thickness, unless the fraction is `exact`. */
function clearance(noad: NodeId, usualGap: Scaled, style: MathStyle): Scaled {
  if (hasOption(noad, NoadOption.Exact)) return usualGap;
  const gap = (usualGap * Fraction.thickness[noad]) / required(MathParameter.FractionRule, style);
  if (Math.abs(gap) + 0.5 < MAX_INTEGER) return (gap > 0 ? gap + 0.5 : gap - 0.5) | 0;
  if (!Number.isNaN(gap)) warn("internal", "arithmetic number too big");
  return ~MAX_INTEGER;
}

function ruledStack(noad: NodeId, numerator: NodeId, denominator: NodeId, style: MathStyle, family: number): NodeId {
  const thickness = Fraction.thickness[noad];
  let raise = required(MathParameter.FractionNumUp, style);
  let drop = required(MathParameter.FractionDenomDown, style);
  const usualAbove = required(MathParameter.FractionNumVgap, style);
  const usualBelow = required(MathParameter.FractionDenomVgap, style);
  const above = clearance(noad, usualAbove, style);
  const below = clearance(noad, usualBelow, style);
  const ruleTop = axisHeight(style) + half(thickness);
  const ruleBottom = axisHeight(style) - half(thickness);
  raise += Math.max((above - (raise - Box.depth[numerator] - ruleTop)) | 0, 0);
  drop += Math.max((below - (drop - Box.height[denominator] + ruleBottom)) | 0, 0);
  const stack = stackFor(noad, numerator, raise, denominator, drop, ListKind.Fraction);
  if (hasOption(noad, NoadOption.NoRule)) return stack;
  const upperKern = next[numerator];
  const rule = ruleFor(noad, thickness, RuleKind.Fraction, style, family);
  Kern.width[upperKern] = raise - Box.depth[numerator] - ruleTop;
  insertAfter(upperKern, rule);
  insertAfter(rule, kernFor(noad, ruleBottom - (Box.height[denominator] - drop)));
  return stack;
}

function wrapShifted(noad: NodeId, inner: NodeId, shift: Scaled, kind: ListKind): NodeId {
  const box = newBox(NodeType.HList, kind, attributes[noad]);
  Box.list[box] = inner;
  Box.width[box] = Box.width[inner];
  Box.height[box] = Box.height[inner] - (kind === ListKind.Numerator ? shift : 0);
  Box.depth[box] = Box.depth[inner] + (kind === ListKind.Denominator ? shift : 0);
  Box.shift[box] = shift;
  return box;
}

function skewedFraction(noad: NodeId, numerator: NodeId, denominator: NodeId, style: MathStyle): NodeId {
  const slash = verticalDelimiter(Fraction.middle[noad], 0, style);
  let offset = required(MathParameter.SkewedFractionVgap, style);
  if (!hasOption(noad, NoadOption.NoAxis)) offset += half(axisHeight(style));
  const upper = wrapShifted(noad, numerator, -offset, ListKind.Numerator);
  const lower = wrapShifted(noad, denominator, offset, ListKind.Denominator);
  const gap = required(MathParameter.SkewedFractionHgap, style);
  const isExact = hasOption(noad, NoadOption.Exact);
  const before = kernFor(noad, isExact ? -half(gap) : half(gap - Box.width[slash]));
  const after = kernFor(noad, isExact ? -half(gap) : half(gap + Box.width[slash]));
  if (!isExact) Box.width[slash] = 0;

  const box = newBox(NodeType.HList, ListKind.Fraction, attributes[noad]);
  Box.width[box] = Box.width[upper] + Box.width[lower] + (isExact ? Box.width[slash] - gap : gap);
  Box.height[box] = Math.max(Box.height[upper], Box.height[lower], Box.height[slash]);
  Box.depth[box] = Math.max(Box.depth[upper], Box.depth[lower], Box.depth[slash]);
  Box.list[box] = chain(upper, before, chain(slash, after, lower));
  return box;
}
