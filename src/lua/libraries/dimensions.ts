import { Dim, Slot, values } from "../../core/parameters.js";
import { fractionFromDigits, MAX_DIMEN, MAX_INTEGER, type Scaled, scaleTruncated, UNITY } from "../../core/scaled.js";
import { fontParameter } from "../../fonts/store.js";
import { trueMagnification } from "../../tex/magnification.js";
import { UNIT_RATIOS } from "../../tex/scanning/dimensions.js";
import { runtimeError } from "../runtime/api.js";

const DIMENSION = /^([-+ ]*)(?:'([0-7]+)|"([0-9A-Fa-f]+)|(?=[\d.,])(\d*)(?:[.,](\d*))?) *(true *)?(.{0,2}) ?(.*)$/s;

function applyUnit(whole: number, fraction: Scaled, unit: string, isTrue: boolean): number {
  if (!isTrue && (unit === "em" || unit === "ex" || unit === "px")) {
    const size = unit === "px" ? values[Dim.PxDimen] : fontParameter(values[Slot.CurrentFont], unit === "em" ? 6 : 5);
    return whole * size + scaleTruncated(size, fraction, UNITY);
  }
  const factor = scaleTruncated(whole * UNITY + fraction, 1000, isTrue ? trueMagnification() : 1000);
  if (unit === "sp") return Math.floor(factor / UNITY);
  const ratio = UNIT_RATIOS.get(unit === "mu" && !isTrue ? "pt" : unit);
  if (ratio === undefined) throw runtimeError("Illegal unit of measure (pt inserted)");
  return scaleTruncated(factor, ratio[0], ratio[1]);
}

/** A dimension that Lua gives as text, such as "-1.5cm". */
export function parseDimension(text: string): Scaled {
  const parts = DIMENSION.exec(text);
  if (parts === null) throw runtimeError("Missing number, treated as zero");
  const [, signs, octal, hexadecimal, decimal, decimals = "", isTrue, unit, rest] = parts;
  const whole = octal ? Number.parseInt(octal, 8) : hexadecimal ? Number.parseInt(hexadecimal, 16) : Number(decimal);
  if (whole > MAX_INTEGER) throw runtimeError("Number too big");
  const digits = Array.from(decimals.slice(0, 17), Number);
  const value = applyUnit(whole, fractionFromDigits(digits, digits.length), unit, isTrue !== undefined);
  if (Math.abs(value) > MAX_DIMEN) throw runtimeError("Dimension too large");
  if (rest !== "") throw runtimeError("conversion failed (trailing junk?)");
  return signs.split("-").length % 2 === 0 ? -value | 0 : value | 0;
}
