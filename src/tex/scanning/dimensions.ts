// @kernel
/** Dimensions and glue (§448, §461). Intermediate values are doubles, so overflow is simply a large magnitude. */

import { reportError } from "../../core/errors.js";
import { type GlueSpec, glueSpec, Order } from "../../core/glue.js";
import type { Real } from "../../core/kernel.js";
import { Dim, Slot, values } from "../../core/parameters.js";
import { MAX_DIMEN, type Scaled, scaleTruncated, UNITY } from "../../core/scaled.js";
import { fontParameter } from "../../fonts/store.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { getXToken } from "../expansion/expand.js";
import { backInput, ListOrigin, pushToken } from "../input/stack.js";
import { trueMagnification } from "../magnification.js";
import { Level } from "../primitives.js";
import { Token } from "../tokens/token.js";
import { isDigit, scanDigits, scanSigns, scanUnsignedInt } from "./integers.js";
import { isQuantity, quantity, reportIncompatibleGlue, scanQuantity } from "./quantities.js";
import { getNonBlank, scanKeyword, scanOptionalSpace } from "./syntax.js";

export const enum Units {
  Ordinary = 0,
  Mu = 1,
  /** Also `fil` and its kin; their order is left in `scannedOrder`. */
  Infinite = 2,
}

export const scannedOrder = { value: Order.Normal as Order };

const X_HEIGHT = 5;
const QUAD = 6;

const isPoint = (token: number): boolean => token === Token.Other + 0x2e || token === Token.Other + 0x2c;

export function scanDimen(units: Units = Units.Ordinary): Scaled {
  const isNegative = scanSigns();
  const value = isQuantity(current.cmd) ? scanFromQuantity(units) : scanFromConstant(units);
  return isNegative ? -value | 0 : value;
}

export const scanMuDimen = (): Scaled => scanDimen(Units.Mu);

function scanFromQuantity(units: Units): Scaled {
  const level = units & Units.Mu ? Level.MuGlue : Level.Dimen;
  const value = scanQuantity(level);
  if (quantity.level === level) {
    scannedOrder.value = Order.Normal;
    return checkRange(value);
  }
  if (units & Units.Mu && quantity.level !== Level.Int) reportIncompatibleGlue();
  return scanUnitsAfter(value, 0, units);
}

function scanFromConstant(units: Units): Scaled {
  if (!isDigit(current.token) && !isPoint(current.token)) return scanUnitsAfter(scanUnsignedInt(), 0, units);
  const whole = scanDigits(10);
  const fraction = isPoint(current.token) ? scanDecimals() : 0;
  if (current.cmd !== Cmd.Space) backInput();
  return scanUnitsAfter(whole, fraction, units);
}

function scanDecimals(): Scaled {
  // The first nine digits, and eight more. Later ones cannot matter.
  let high = 0;
  let low = 0;
  let highUnit = 1e8;
  let lowUnit = 1e7;
  for (getXToken(); isDigit(current.token); getXToken()) {
    const digit = current.token - Token.Zero;
    if (highUnit === 0) {
      low += Math.imul(digit, lowUnit);
      lowUnit = (lowUnit / 10) | 0;
    }
    high += Math.imul(digit, highUnit);
    highUnit = (highUnit / 10) | 0;
  }
  const doubled = (high * 2 * UNITY + Math.floor((low * 2 * UNITY) / 1e8)) / 1e9;
  return ((doubled | 0) + 1) >> 1;
}

function checkRange(value: Real): Scaled {
  if (Math.abs(value) <= MAX_DIMEN) return value | 0;
  reportError(
    "Dimension too large",
    "I can't work with sizes bigger than about 19 feet.",
    "Continue and I'll use the largest value I can.",
  );
  return MAX_DIMEN;
}

/** Reads the unit that follows a factor. */
export function scanUnitsAfter(whole: number, fraction: Scaled, units: Units): Scaled {
  const value = checkRange(scaleByUnit(Math.abs(whole), fraction, units));
  return whole < 0 ? -value | 0 : value;
}

function scaleByUnit(whole: Real, fraction: Scaled, units: Units): Real {
  let order = Order.Normal;
  let value = whole * UNITY + fraction;
  if (units & Units.Infinite && scanKeyword("fi")) {
    for (order = Order.Fi; order < Order.Filll && scanKeyword("l"); ) order++;
  } else if (isQuantity(getNonBlank())) {
    const unit = scanQuantity(units & Units.Mu ? Level.MuGlue : Level.Dimen);
    if (units & Units.Mu && quantity.level !== Level.MuGlue) reportIncompatibleGlue();
    scannedOrder.value = order;
    return multiple(whole, fraction, unit);
  } else if (units & Units.Mu) scanMu();
  else if (!scanPoints()) value = scaleByNamedUnit(whole, fraction);
  scanOptionalSpace();
  scannedOrder.value = order;
  return value;
}

function multiple(whole: Real, fraction: Scaled, unit: Scaled): Real {
  return whole * unit + (fraction === 0 ? 0 : scaleTruncated(unit, fraction, UNITY));
}

const RECOVERY_HELP = [
  "To recover gracefully from this error, it's best to",
  "delete the erroneous units; e.g., type `2' to delete",
  "two letters. (See Chapter 27 of The TeXbook.)",
];

function scanMu(): void {
  backInput();
  if (scanKeyword("mu")) return;
  reportError(
    "Illegal unit of measure (mu inserted)",
    "The unit of measurement in math glue must be mu.",
    ...RECOVERY_HELP,
  );
}

/** Points per unit. */
export const UNIT_RATIOS: ReadonlyMap<string, readonly [number, number]> = new Map([
  ["pt", [1, 1]],
  ["mm", [7227, 2540]],
  ["cm", [7227, 254]],
  ["bp", [7227, 7200]],
  ["in", [7227, 100]],
  ["dd", [1238, 1157]],
  ["cc", [14856, 1157]],
  ["pc", [12, 1]],
  ["nd", [685, 642]],
  ["nc", [1370, 107]],
]);

// Nearly every unit is this one, and the keywords that TeX would try first leave no trace.
function scanPoints(): boolean {
  const first = current.token;
  if (current.cs !== 0 || current.chr !== 0x70) {
    backInput();
    return false;
  }
  getXToken();
  if (current.cs === 0 && (current.chr as number) === 0x74) return true;
  backInput();
  pushToken(first, ListOrigin.BackedUp);
  return false;
}

function scaleByNamedUnit(whole: Real, fraction: Scaled): Real {
  if (scanKeyword("em")) return multiple(whole, fraction, fontParameter(values[Slot.CurrentFont], QUAD));
  if (scanKeyword("ex")) return multiple(whole, fraction, fontParameter(values[Slot.CurrentFont], X_HEIGHT));
  if (scanKeyword("px")) return multiple(whole, fraction, values[Dim.PxDimen]);
  const factor = whole * UNITY + fraction;
  for (let isTrue = false; ; isTrue = true) {
    if (scanKeyword("sp")) return whole;
    for (const [name, [numerator, denominator]] of UNIT_RATIOS) {
      if (!scanKeyword(name)) continue;
      return scaleTruncated(
        isTrue ? scaleTruncated(factor, 1000, trueMagnification()) : factor,
        numerator,
        denominator,
      );
    }
    if (isTrue || !scanKeyword("true")) break;
  }
  reportError(
    "Illegal unit of measure (pt inserted)",
    "Dimensions can be in units of em, ex, in, pt, pc,",
    "cm, mm, dd, cc, nd, nc, bp, or sp; but yours is a new one!",
    "I'll assume that you meant to say pt, for printer's points.",
    ...RECOVERY_HELP,
  );
  return factor;
}

export function negateGlue(glue: GlueSpec): GlueSpec {
  return glueSpec(-glue.width | 0, -glue.stretch | 0, -glue.shrink | 0, glue.stretchOrder, glue.shrinkOrder);
}

export function scanGlue(level: Level.Glue | Level.MuGlue = Level.Glue): GlueSpec {
  const units = level === Level.MuGlue ? Units.Mu : Units.Ordinary;
  const isNegative = scanSigns();
  let width: Scaled;
  if (isQuantity(current.cmd)) {
    width = scanQuantity(level);
    const { glue, level: found } = quantity;
    if (found !== level && (found >= Level.Glue || (found !== Level.Int && units === Units.Mu)))
      reportIncompatibleGlue();
    if (found >= Level.Glue) return isNegative ? negateGlue(glue) : glue;
    if (found === Level.Int) width = scanUnitsAfter(width, 0, units);
  } else width = scanFromConstant(units);
  const stretch = scanFlexibility("plus", units);
  const stretchOrder = scannedOrder.value;
  const shrink = scanFlexibility("minus", units);
  return glueSpec(isNegative ? -width | 0 : width, stretch, shrink, stretchOrder, scannedOrder.value);
}

export const scanMuGlue = (): GlueSpec => scanGlue(Level.MuGlue);

function scanFlexibility(keyword: string, units: Units): Scaled {
  if (scanKeyword(keyword)) return scanDimen(units | Units.Infinite);
  scannedOrder.value = Order.Normal;
  return 0;
}
