import { formatScaled, type Scaled } from "./scaled.js";

/** Orders of infinity. LuaTeX has `fi` below `fil`. */
export const enum Order {
  Normal,
  Fi,
  Fil,
  Fill,
  Filll,
}

/** A glue value outside the node store. */
export interface GlueSpec {
  readonly width: Scaled;
  readonly stretch: Scaled;
  readonly shrink: Scaled;
  readonly stretchOrder: Order;
  readonly shrinkOrder: Order;
}

export function glueSpec(
  width: Scaled,
  stretch: Scaled = 0,
  shrink: Scaled = 0,
  stretchOrder: Order = Order.Normal,
  shrinkOrder: Order = Order.Normal,
): GlueSpec {
  return { width, stretch, shrink, stretchOrder, shrinkOrder };
}

export const ZERO_GLUE: GlueSpec = glueSpec(0);

export function isZeroGlue(glue: GlueSpec): boolean {
  return glue.width === 0 && glue.stretch === 0 && glue.shrink === 0;
}

export function formatFlexibility(amount: Scaled, order: Order, unit: string): string {
  if (order === Order.Normal) return formatScaled(amount) + unit;
  return formatScaled(amount) + (order < 0 || order > Order.Filll ? "foul" : `fi${"l".repeat(order - 1)}`);
}

export function formatGlue(glue: GlueSpec, unit: string): string {
  let text = formatScaled(glue.width) + unit;
  if (glue.stretch !== 0) text += ` plus ${formatFlexibility(glue.stretch, glue.stretchOrder, unit)}`;
  if (glue.shrink !== 0) text += ` minus ${formatFlexibility(glue.shrink, glue.shrinkOrder, unit)}`;
  return text;
}
