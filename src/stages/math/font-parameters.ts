/** The math parameters that a font brings along when it is given to a family. */
import { Int, values } from "../../core/parameters.js";
import { scaleTruncated } from "../../core/scaled.js";
import {
  MathConstant as Constant,
  hasMathConstants,
  mathConstant,
  UNDEFINED_MATH_CONSTANT,
} from "../../fonts/math-constants.js";
import { FontParameter, fontParameter, fontParameterCount, fontSize } from "../../fonts/store.js";
import { familyFont, MathParameter as Parameter } from "./parameters.js";
import { MathSize, MathStyle, styleOfSize } from "./styles.js";

export type ParameterSetter = (parameter: Parameter, style: MathStyle, value: number) => void;

const SYMBOL_FAMILY = 2;
const EXTENSION_FAMILY = 3;

/** The `\fontdimen`s of families 2 and 3 (tex.web §700, §701). */
const enum SymbolDimension {
  DisplayNumerator = 8,
  Numerator,
  StackedNumerator,
  DisplayDenominator,
  Denominator,
  DisplaySuperscript,
  Superscript,
  CrampedSuperscript,
  Subscript,
  PairedSubscript,
  SuperscriptDrop,
  SubscriptDrop,
  DisplayDelimiter,
  Delimiter,
  Axis,
}

const enum ExtensionDimension {
  RuleThickness = 8,
  GapAbove,
  GapBelow,
  BaselineAbove,
  BaselineBelow,
  LimitPadding,
}

/** Sets parameters in the styles of one size. The order of the calls shows under `\tracingassigns`. */
class SizeSetter {
  constructor(
    readonly size: MathSize,
    readonly define: ParameterSetter,
  ) {}

  pair(parameter: Parameter, style: MathStyle, value: number, cramped = value): void {
    this.define(parameter, style, value);
    this.define(parameter, style + 1, cramped);
  }

  inline(parameter: Parameter, value: number, cramped = value): void {
    this.pair(parameter, styleOfSize(this.size), value, cramped);
  }

  display(parameter: Parameter, value: number, cramped = value): void {
    if (this.size === MathSize.Text) this.pair(parameter, MathStyle.Display, value, cramped);
  }

  all(parameter: Parameter, value: number, displayValue = value): void {
    this.inline(parameter, value);
    this.display(parameter, displayValue);
  }
}

export function applyFontParameters(family: number, size: MathSize, font: number, define: ParameterSetter): void {
  const set = new SizeSetter(size, define);
  if (hasMathConstants(font)) {
    if (values[Int.MathOld] === 0) applyOpenTypeFont(set, font);
  } else if (family === SYMBOL_FAMILY && fontParameterCount[font] >= SymbolDimension.Axis) {
    applySymbolFont(set, font);
  } else if (family === EXTENSION_FAMILY && fontParameterCount[font] >= ExtensionDimension.LimitPadding) {
    applyExtensionFont(set, font);
  }
}

function applyOpenTypeFont(set: SizeSetter, font: number): void {
  const take = (parameter: Parameter, constant: Constant, displayConstant = constant): void =>
    set.all(parameter, mathConstant(font, constant), mathConstant(font, displayConstant));
  set.all(Parameter.Quad, fontSize[font]);
  take(Parameter.Axis, Constant.AxisHeight);
  take(Parameter.OverbarKern, Constant.OverbarExtraAscender);
  take(Parameter.OverbarRule, Constant.OverbarRuleThickness);
  take(Parameter.OverbarVgap, Constant.OverbarVerticalGap);
  take(Parameter.UnderbarKern, Constant.UnderbarExtraDescender);
  take(Parameter.UnderbarRule, Constant.UnderbarRuleThickness);
  take(Parameter.UnderbarVgap, Constant.UnderbarVerticalGap);
  take(Parameter.UnderDelimiterVgap, Constant.StretchStackGapAboveMin);
  take(Parameter.UnderDelimiterBgap, Constant.StretchStackBottomShiftDown);
  take(Parameter.OverDelimiterVgap, Constant.StretchStackGapBelowMin);
  take(Parameter.OverDelimiterBgap, Constant.StretchStackTopShiftUp);
  take(Parameter.StackNumUp, Constant.StackTopShiftUp, Constant.StackTopDisplayStyleShiftUp);
  take(Parameter.StackDenomDown, Constant.StackBottomShiftDown, Constant.StackBottomDisplayStyleShiftDown);
  take(Parameter.StackVgap, Constant.StackGapMin, Constant.StackDisplayStyleGapMin);
  take(Parameter.RadicalKern, Constant.RadicalExtraAscender);
  set.display(Parameter.OperatorSize, mathConstant(font, Constant.DisplayOperatorMinHeight));
  take(Parameter.RadicalRule, Constant.RadicalRuleThickness);
  take(Parameter.RadicalVgap, Constant.RadicalVerticalGap, Constant.RadicalDisplayStyleVerticalGap);
  take(Parameter.RadicalDegreeBefore, Constant.RadicalKernBeforeDegree);
  take(Parameter.RadicalDegreeAfter, Constant.RadicalKernAfterDegree);
  take(Parameter.RadicalDegreeRaise, Constant.RadicalDegreeBottomRaisePercent);

  const raise = mathConstant(font, Constant.SuperscriptShiftUp);
  const crampedRaise = mathConstant(font, Constant.SuperscriptShiftUpCramped);
  set.display(Parameter.SupShiftUp, raise, crampedRaise);
  set.inline(Parameter.SupShiftUp, raise, crampedRaise);
  take(Parameter.SubShiftDrop, Constant.SubscriptBaselineDropMin);
  take(Parameter.SupShiftDrop, Constant.SuperscriptBaselineDropMax);
  take(Parameter.SubShiftDown, Constant.SubscriptShiftDown);
  const hasPairedShift = mathConstant(font, Constant.SubscriptShiftDownWithSuperscript) !== UNDEFINED_MATH_CONSTANT;
  take(
    Parameter.SubSupShiftDown,
    hasPairedShift ? Constant.SubscriptShiftDownWithSuperscript : Constant.SubscriptShiftDown,
  );
  take(Parameter.SubTopMax, Constant.SubscriptTopMax);
  take(Parameter.SupBottomMin, Constant.SuperscriptBottomMin);
  take(Parameter.SupSubBottomMax, Constant.SuperscriptBottomMaxWithSubscript);
  take(Parameter.SubsupVgap, Constant.SubSuperscriptGapMin);

  take(Parameter.LimitAboveVgap, Constant.UpperLimitGapMin);
  take(Parameter.LimitAboveBgap, Constant.UpperLimitBaselineRiseMin);
  set.all(Parameter.LimitAboveKern, 0);
  take(Parameter.LimitBelowVgap, Constant.LowerLimitGapMin);
  take(Parameter.LimitBelowBgap, Constant.LowerLimitBaselineDropMin);
  set.all(Parameter.LimitBelowKern, 0);
  take(Parameter.NolimitSubFactor, Constant.NoLimitSubFactor);
  take(Parameter.NolimitSupFactor, Constant.NoLimitSupFactor);

  take(Parameter.FractionRule, Constant.FractionRuleThickness);
  take(Parameter.FractionNumVgap, Constant.FractionNumeratorGapMin, Constant.FractionNumeratorDisplayStyleGapMin);
  take(Parameter.FractionNumUp, Constant.FractionNumeratorShiftUp, Constant.FractionNumeratorDisplayStyleShiftUp);
  take(Parameter.FractionDenomVgap, Constant.FractionDenominatorGapMin, Constant.FractionDenominatorDisplayStyleGapMin);
  take(
    Parameter.FractionDenomDown,
    Constant.FractionDenominatorShiftDown,
    Constant.FractionDenominatorDisplayStyleShiftDown,
  );
  take(Parameter.FractionDelSize, Constant.FractionDelimiterSize, Constant.FractionDelimiterDisplayStyleSize);
  take(Parameter.SkewedFractionHgap, Constant.SkewedFractionHorizontalGap);
  take(Parameter.SkewedFractionVgap, Constant.SkewedFractionVerticalGap);
  take(Parameter.SpaceAfterScript, Constant.SpaceAfterScript);
  take(Parameter.ConnectorOverlapMin, Constant.MinConnectorOverlap);
}

function applySymbolFont(set: SizeSetter, font: number): void {
  const take = (parameter: Parameter, dimension: SymbolDimension, displayDimension = dimension): void =>
    set.all(parameter, fontParameter(font, dimension), fontParameter(font, displayDimension));
  const quad = fontParameter(font, FontParameter.Quad);
  const xHeight = Math.abs(fontParameter(font, FontParameter.XHeight));
  set.all(Parameter.Quad, quad);
  take(Parameter.Axis, SymbolDimension.Axis);
  take(Parameter.StackNumUp, SymbolDimension.StackedNumerator, SymbolDimension.DisplayNumerator);
  take(Parameter.StackDenomDown, SymbolDimension.Denominator, SymbolDimension.DisplayDenominator);
  take(Parameter.FractionNumUp, SymbolDimension.Numerator, SymbolDimension.DisplayNumerator);
  take(Parameter.FractionDenomDown, SymbolDimension.Denominator, SymbolDimension.DisplayDenominator);
  take(Parameter.FractionDelSize, SymbolDimension.Delimiter, SymbolDimension.DisplayDelimiter);
  set.all(Parameter.SkewedFractionHgap, 0);
  set.all(Parameter.SkewedFractionVgap, 0);
  applyScriptDrops(set, font);
  const crampedRaise = fontParameter(font, SymbolDimension.CrampedSuperscript);
  set.display(Parameter.SupShiftUp, fontParameter(font, SymbolDimension.DisplaySuperscript), crampedRaise);
  set.inline(Parameter.SupShiftUp, fontParameter(font, SymbolDimension.Superscript), crampedRaise);
  take(Parameter.SubShiftDown, SymbolDimension.Subscript);
  take(Parameter.SubSupShiftDown, SymbolDimension.PairedSubscript);
  set.all(Parameter.SubTopMax, scaleTruncated(xHeight, 4, 5));
  set.all(Parameter.SupBottomMin, xHeight >> 2);
  set.all(Parameter.SupSubBottomMax, scaleTruncated(xHeight, 4, 5));
  applyDisplayRadicalGap(set);
  set.all(Parameter.RadicalDegreeRaise, 60);
  set.all(Parameter.RadicalDegreeBefore, scaleTruncated(quad, 5, 18));
  set.all(Parameter.RadicalDegreeAfter, scaleTruncated(quad, -10, 18));
}

// The drops of a style come from the font of its scripts.
function applyScriptDrops(set: SizeSetter, font: number): void {
  if (set.size === MathSize.Text) return;
  const first = set.size === MathSize.Script ? MathStyle.Display : MathStyle.Script;
  const take = (parameter: Parameter, dimension: SymbolDimension): void => {
    set.pair(parameter, first, fontParameter(font, dimension));
    set.pair(parameter, first + 2, fontParameter(font, dimension));
  };
  take(Parameter.SubShiftDrop, SymbolDimension.SubscriptDrop);
  take(Parameter.SupShiftDrop, SymbolDimension.SuperscriptDrop);
}

// The one parameter that depends on both families.
function applyDisplayRadicalGap(set: SizeSetter): void {
  const thickness = fontParameter(familyFont(EXTENSION_FAMILY, set.size), ExtensionDimension.RuleThickness);
  const xHeight = fontParameter(familyFont(SYMBOL_FAMILY, set.size), FontParameter.XHeight);
  set.display(Parameter.RadicalVgap, thickness + (Math.abs(xHeight) >> 2));
}

function applyExtensionFont(set: SizeSetter, font: number): void {
  const take = (parameter: Parameter, dimension: ExtensionDimension): void =>
    set.all(parameter, fontParameter(font, dimension));
  const thickness = fontParameter(font, ExtensionDimension.RuleThickness);
  // A bar's kern, rule and gap follow one another.
  for (const kern of [Parameter.OverbarKern, Parameter.UnderbarKern]) {
    const bar = [thickness, thickness, 3 * thickness];
    for (let i = 0; i < bar.length; i++) set.inline(kern + i, bar[i]);
    for (let i = 0; i < bar.length; i++) set.display(kern + i, bar[i]);
  }
  set.all(Parameter.RadicalKern, thickness);
  set.inline(Parameter.RadicalVgap, thickness + (Math.abs(thickness) >> 2));
  set.all(Parameter.StackVgap, 3 * thickness, 7 * thickness);
  set.all(Parameter.FractionRule, thickness);
  set.all(Parameter.FractionNumVgap, thickness, 3 * thickness);
  set.all(Parameter.FractionDenomVgap, thickness, 3 * thickness);
  take(Parameter.LimitAboveVgap, ExtensionDimension.GapAbove);
  take(Parameter.LimitAboveBgap, ExtensionDimension.BaselineAbove);
  take(Parameter.LimitAboveKern, ExtensionDimension.LimitPadding);
  take(Parameter.LimitBelowVgap, ExtensionDimension.GapBelow);
  take(Parameter.LimitBelowBgap, ExtensionDimension.BaselineBelow);
  take(Parameter.LimitBelowKern, ExtensionDimension.LimitPadding);
  set.all(Parameter.NolimitSubFactor, UNDEFINED_MATH_CONSTANT);
  set.all(Parameter.NolimitSupFactor, UNDEFINED_MATH_CONSTANT);
  set.all(Parameter.SubsupVgap, 4 * thickness);
  set.all(Parameter.ConnectorOverlapMin, 0);
  take(Parameter.UnderDelimiterVgap, ExtensionDimension.GapBelow);
  take(Parameter.UnderDelimiterBgap, ExtensionDimension.BaselineBelow);
  take(Parameter.OverDelimiterVgap, ExtensionDimension.GapAbove);
  take(Parameter.OverDelimiterBgap, ExtensionDimension.BaselineAbove);
  applyDisplayRadicalGap(set);
}
