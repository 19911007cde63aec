import { fontDescriptor } from "./registry.js";

/** OpenType's math constants and LuaTeX's additions, in LuaTeX's numbering. The names are the keys of `MathConstants`. */
export enum MathConstant {
  ScriptPercentScaleDown = 1,
  ScriptScriptPercentScaleDown,
  DelimitedSubFormulaMinHeight,
  DisplayOperatorMinHeight,
  MathLeading,
  AxisHeight,
  AccentBaseHeight,
  FlattenedAccentBaseHeight,
  SubscriptShiftDown,
  SubscriptTopMax,
  SubscriptBaselineDropMin,
  SuperscriptShiftUp,
  SuperscriptShiftUpCramped,
  SuperscriptBottomMin,
  SuperscriptBaselineDropMax,
  SubSuperscriptGapMin,
  SuperscriptBottomMaxWithSubscript,
  SpaceAfterScript,
  UpperLimitGapMin,
  UpperLimitBaselineRiseMin,
  LowerLimitGapMin,
  LowerLimitBaselineDropMin,
  StackTopShiftUp,
  StackTopDisplayStyleShiftUp,
  StackBottomShiftDown,
  StackBottomDisplayStyleShiftDown,
  StackGapMin,
  StackDisplayStyleGapMin,
  StretchStackTopShiftUp,
  StretchStackBottomShiftDown,
  StretchStackGapAboveMin,
  StretchStackGapBelowMin,
  FractionNumeratorShiftUp,
  FractionNumeratorDisplayStyleShiftUp,
  FractionDenominatorShiftDown,
  FractionDenominatorDisplayStyleShiftDown,
  FractionNumeratorGapMin,
  FractionNumeratorDisplayStyleGapMin,
  FractionRuleThickness,
  FractionDenominatorGapMin,
  FractionDenominatorDisplayStyleGapMin,
  SkewedFractionHorizontalGap,
  SkewedFractionVerticalGap,
  OverbarVerticalGap,
  OverbarRuleThickness,
  OverbarExtraAscender,
  UnderbarVerticalGap,
  UnderbarRuleThickness,
  UnderbarExtraDescender,
  RadicalVerticalGap,
  RadicalDisplayStyleVerticalGap,
  RadicalRuleThickness,
  RadicalExtraAscender,
  RadicalKernBeforeDegree,
  RadicalKernAfterDegree,
  RadicalDegreeBottomRaisePercent,
  MinConnectorOverlap,
  SubscriptShiftDownWithSuperscript,
  FractionDelimiterSize,
  FractionDelimiterDisplayStyleSize,
  NoLimitSubFactor,
  NoLimitSupFactor,
}

export const UNDEFINED_MATH_CONSTANT = 0x3fffffff;

export function mathConstant(font: number, constant: MathConstant): number {
  return fontDescriptor(font).mathConstants[constant] ?? UNDEFINED_MATH_CONSTANT;
}

export function hasMathConstants(font: number): boolean {
  return fontDescriptor(font).mathConstants.length > 0;
}
