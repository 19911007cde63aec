/** `\overline`, `\underline` and `\vcenter` (tex.web §734 to §736). */
import { fatalError } from "../../core/errors.js";
import {
  Box,
  ListKind,
  MathKernel,
  Noad,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  RuleKind,
} from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import { half } from "../../core/scaled.js";
import { MathConstant, UNDEFINED_MATH_CONSTANT } from "../../fonts/math-constants.js";
import { boxUnderBar, chain, kernFor, ruleFor, vpackFor } from "./boxes.js";
import { familyRuleThickness } from "./characters.js";
import { cleanBox, replaceNucleus } from "./kernels.js";
import { axisHeight, MathParameter, required } from "./parameters.js";
import { crampedStyle, type MathStyle } from "./styles.js";

function newBar(noad: NodeId, style: MathStyle, kind: RuleKind.Over | RuleKind.Under): NodeId {
  const isOver = kind === RuleKind.Over;
  const owner = isOver ? Noad.nucleus[noad] : noad;
  const usual = required(isOver ? MathParameter.OverbarRule : MathParameter.UnderbarRule, style);
  const constant = isOver ? MathConstant.OverbarRuleThickness : MathConstant.UnderbarRuleThickness;
  const own = familyRuleThickness(Noad.family[noad], style, constant);
  if (own === UNDEFINED_MATH_CONSTANT) return ruleFor(owner, usual, kind, style, values[Int.MathRulesFam]);
  return ruleFor(owner, own, kind, style, Noad.family[noad]);
}

export function makeOverline(noad: NodeId, style: MathStyle): void {
  const bar = newBar(noad, style, RuleKind.Over);
  const padding = required(MathParameter.OverbarKern, style);
  const gap = required(MathParameter.OverbarVgap, style);
  const body = cleanBox(Noad.nucleus[noad], crampedStyle(style), ListKind.Nucleus);
  replaceNucleus(noad, boxUnderBar(body, gap, bar, padding, ListKind.Over));
}

export function makeUnderline(noad: NodeId, style: MathStyle): void {
  const bar = newBar(noad, style, RuleKind.Under);
  const body = cleanBox(Noad.nucleus[noad], style, ListKind.Nucleus);
  const gap = kernFor(noad, required(MathParameter.UnderbarVgap, style));
  const box = vpackFor(noad, chain(body, gap, bar), ListKind.Under);
  Box.depth[box] += Box.height[box] + required(MathParameter.UnderbarKern, style) - Box.height[body];
  Box.height[box] = Box.height[body];
  replaceNucleus(noad, box);
}

export function makeVCenter(noad: NodeId, style: MathStyle): void {
  const box = MathKernel.list[Noad.nucleus[noad]];
  if (box === NULL || nodeType[box] !== NodeType.VList)
    fatalError("math", "the nucleus of a vcenter noad must be a vlist");
  const total = Box.height[box] + Box.depth[box];
  Box.height[box] = axisHeight(style) + half(total);
  Box.depth[box] = total - Box.height[box];
}
