/** Math units, and the glue between neighbouring noads (tex.web §716, §764). */
import { type GlueSpec, Order, ZERO_GLUE } from "../../core/glue.js";
import {
  Glue,
  GlueKind,
  type NoadKind,
  type NodeId,
  NULL,
  newGlue,
  newParameterGlue,
  subtype,
} from "../../core/nodes/index.js";
import { GLUE_WORDS, glueAt, Skip } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled, UNITY } from "../../core/scaled.js";
import { MathParameter, mathParameter, parameterIndex, parameterValues, UNDEFINED_PARAMETER } from "./parameters.js";
import { MathStyle } from "./styles.js";

/** The value of a spacing parameter: nothing, one of three `\…muskip`s, or glue from `customSpacings`. */
export const enum Spacing {
  None = 0,
  Thin = 16,
  Medium,
  Thick,
  FirstCustom,
}

/** Every distinct glue that a spacing parameter has been given. */
export const customSpacings: GlueSpec[] = [];

/** A row for each class on the left. 1 is thin, 2 medium and 3 thick; a, b and c are the same, but not in scripts. */
const DEFAULT_SPACINGS = "01bc000a 110c000a bb00b00b cc00c00c 00000000 01bc000a aa0aaaaa a1bca0aa";

/** By `NoadKind`: its place in `SPACING_CLASSES`. */
const CLASS_OF_KIND = [0, 1, 1, 1, 2, 3, 4, 5, 6, 7];

/** Gives every parameter the value that it has before any font is loaded. */
export function resetMathParameters(): void {
  parameterValues.fill(UNDEFINED_PARAMETER);
  const codes = DEFAULT_SPACINGS.replaceAll(" ", "");
  for (let pair = 0; pair < codes.length; pair++) {
    const textOnly = "abc".indexOf(codes[pair]);
    const step = textOnly < 0 ? "123".indexOf(codes[pair]) : textOnly;
    for (let style = MathStyle.Display; style <= MathStyle.CrampedScriptScript; style++) {
      const isAbsent = step < 0 || (textOnly >= 0 && style >= MathStyle.Script);
      parameterValues[parameterIndex(MathParameter.FirstSpacing + pair, style)] = isAbsent ? 0 : Spacing.Thin + step;
    }
  }
}

export function spacingOfGlue(glue: GlueSpec): Spacing {
  const known = customSpacings.findIndex(
    (other) =>
      other.width === glue.width &&
      other.stretch === glue.stretch &&
      other.shrink === glue.shrink &&
      other.stretchOrder === glue.stretchOrder &&
      other.shrinkOrder === glue.shrinkOrder,
  );
  return Spacing.FirstCustom + (known >= 0 ? known : customSpacings.push(glue) - 1);
}

function slotOfSpacing(spacing: Spacing): Skip {
  return Skip.ThinMuSkip + (spacing - Spacing.Thin) * GLUE_WORDS;
}

export function glueOfSpacing(spacing: Spacing): GlueSpec {
  if (spacing >= Spacing.FirstCustom) return customSpacings[spacing - Spacing.FirstCustom] ?? ZERO_GLUE;
  return spacing < Spacing.Thin ? ZERO_GLUE : glueAt(slotOfSpacing(spacing));
}

/** An amount in math units as a length, or zero if that is too large. */
export function convertMu(amount: Scaled, mu: Scaled): Scaled {
  const wholePoints = mu >> 16;
  const length = wholePoints * amount + (((amount * (mu & 0xffff)) / UNITY) | 0);
  return wholePoints !== 0 && Math.abs(length) > MAX_DIMEN ? 0 : length;
}

export function convertMuGlue(glue: NodeId, mu: Scaled): void {
  Glue.width[glue] = convertMu(Glue.width[glue], mu);
  if (Glue.stretchOrder[glue] === Order.Normal) Glue.stretch[glue] = convertMu(Glue.stretch[glue], mu);
  if (Glue.shrinkOrder[glue] === Order.Normal) Glue.shrink[glue] = convertMu(Glue.shrink[glue], mu);
  if (subtype[glue] === GlueKind.Mu) subtype[glue] = GlueKind.User;
}

/** The glue between two kinds of noad up to `Inner`, or null. */
export function newSpacing(left: NoadKind, right: NoadKind, style: MathStyle, mu: Scaled): NodeId {
  const spacing = mathParameter(MathParameter.FirstSpacing + 8 * CLASS_OF_KIND[left] + CLASS_OF_KIND[right], style);
  if (spacing === Spacing.None) return NULL;
  const glue =
    spacing < Spacing.FirstCustom ? newParameterGlue(slotOfSpacing(spacing)) : newGlue(glueOfSpacing(spacing));
  convertMuGlue(glue, mu);
  return glue;
}
