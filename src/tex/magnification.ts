/** `\mag`, which must not change once it has been used (§288). */
import { beginError, finishErrorWithValue } from "../core/errors.js";
import { Int, values } from "../core/parameters.js";
import { printOnNewLine } from "../core/print.js";
import { type Scaled, scaleTruncated } from "../core/scaled.js";
import { assignWord } from "./assign/slots.js";

export const ONE_INCH: Scaled = 4736287;

export const magnification = {
  /** The value that has been used, or 0. */
  fixed: 0,
  trueInch: ONE_INCH,
  /** The back end sets this once it has begun a PDF file, after which `true` units are ordinary ones. */
  isIgnored: false,
};

export function prepareMagnification(): number {
  const { fixed } = magnification;
  if (fixed > 0 && values[Int.Mag] !== fixed) {
    beginError(`Incompatible magnification (${values[Int.Mag]});`);
    printOnNewLine(" the previous value will be retained");
    finishErrorWithValue(
      fixed,
      "I can handle only one magnification ratio per job. So I've",
      "reverted to the magnification you used earlier on this run.",
    );
    assignWord(Int.Mag, fixed, true);
  }
  if (values[Int.Mag] <= 0 || values[Int.Mag] > 32768) {
    beginError("Illegal magnification has been changed to 1000");
    finishErrorWithValue(values[Int.Mag], "The magnification ratio must be between 1 and 32768.");
    assignWord(Int.Mag, 1000, true);
  }
  const mag = values[Int.Mag];
  if (fixed === 0 && mag !== 1000) magnification.trueInch = scaleTruncated(473628672, 10, mag);
  magnification.fixed = mag;
  return mag;
}

/** What a `true` unit is divided by, in thousandths. */
export function trueMagnification(): number {
  if (!magnification.isIgnored) return prepareMagnification();
  magnification.trueInch = ONE_INCH;
  return 1000;
}
