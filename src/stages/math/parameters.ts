/**
 * The tables that math layout reads: a value for each `\Umath…` parameter in each style, and a font for each family
 * in each size. Only the front end writes them, through `tex/math`, so that groups restore them.
 */

import { reportError } from "../../core/errors.js";
import { reserveInt32 } from "../../core/reserve.js";
import { MAX_DIMEN, type Scaled } from "../../core/scaled.js";
import { type MathSize, type MathStyle, STYLE_NAMES, sizeOfStyle, styleOfSize } from "./styles.js";

/** A parameter's primitive is `\Umath` and its name here in lower case. */
export enum MathParameter {
  Quad,
  Axis,
  OperatorSize,
  OverbarKern,
  OverbarRule,
  OverbarVgap,
  UnderbarKern,
  UnderbarRule,
  UnderbarVgap,
  RadicalKern,
  RadicalRule,
  RadicalVgap,
  RadicalDegreeBefore,
  RadicalDegreeAfter,
  RadicalDegreeRaise,
  StackVgap,
  StackNumUp,
  StackDenomDown,
  FractionRule,
  FractionNumVgap,
  FractionNumUp,
  FractionDenomVgap,
  FractionDenomDown,
  FractionDelSize,
  SkewedFractionHgap,
  SkewedFractionVgap,
  LimitAboveVgap,
  LimitAboveBgap,
  LimitAboveKern,
  LimitBelowVgap,
  LimitBelowBgap,
  LimitBelowKern,
  NolimitSubFactor,
  NolimitSupFactor,
  UnderDelimiterVgap,
  UnderDelimiterBgap,
  OverDelimiterVgap,
  OverDelimiterBgap,
  SubShiftDrop,
  SupShiftDrop,
  SubShiftDown,
  SubSupShiftDown,
  SubTopMax,
  SupShiftUp,
  SupBottomMin,
  SupSubBottomMax,
  SubsupVgap,
  SpaceAfterScript,
  ConnectorOverlapMin,
  /** The first of the spacings: one for each pair of `SPACING_CLASSES`. */
  FirstSpacing,
}

export const SPACING_CLASSES: readonly string[] = ["ord", "op", "bin", "rel", "open", "close", "punct", "inner"];
export const UNDEFINED_PARAMETER = MAX_DIMEN;

export const parameterValues = reserveInt32(8 << 8);
export const familyFonts = reserveInt32(3 << 8);

/** By `MathParameter`, as Lua names them. */
export function mathParameterNames(): string[] {
  const lengths = Array.from({ length: MathParameter.FirstSpacing }, (_, i) => MathParameter[i].toLowerCase());
  return [...lengths, ...SPACING_CLASSES.flatMap((left) => SPACING_CLASSES.map((right) => `${left}${right}spacing`))];
}

export function parameterIndex(parameter: MathParameter, style: MathStyle): number {
  return parameter + (style << 8);
}

export function familyIndex(family: number, size: MathSize): number {
  return family + (size << 8);
}

export function familyFont(family: number, size: MathSize): number {
  const index = familyIndex(family, size);
  return index >= 0 && index < familyFonts.length ? familyFonts[index] : 0;
}

/** The value, or `UNDEFINED_PARAMETER`. */
export function mathParameter(parameter: MathParameter, style: MathStyle): number {
  return parameterValues[parameterIndex(parameter, style)];
}

/** The value, or zero after an error. */
export function required(parameter: MathParameter, style: MathStyle): Scaled {
  const value = mathParameter(parameter, style);
  if (value !== UNDEFINED_PARAMETER) return value;
  reportUnset(parameter, style);
  return 0;
}

function reportUnset(parameter: MathParameter, style: MathStyle): void {
  const name = MathParameter[parameter].replace(/\B[A-Z]/g, "_$&").toLowerCase();
  reportError(
    `Math error: parameter \\Umath${name}\\${STYLE_NAMES[style]}style is not set`,
    "Sorry, but I can't typeset math unless various parameters have",
    "been set. This is normally done by loading special math fonts",
    "into the math family slots. Your font set is lacking at least",
    "the parameter mentioned earlier.",
  );
}

/** The axis depends on the size alone: display styles use the text style's. */
export function axisHeight(style: MathStyle): Scaled {
  return required(MathParameter.Axis, styleOfSize(sizeOfStyle(style)));
}
