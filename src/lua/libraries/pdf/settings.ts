/** The `get…` and `set…` pairs of the `pdf` library. Unlike assignments in TeX, they ignore groups. */
import { values } from "../../../core/parameters.js";
import { clamp, MAX_INTEGER } from "../../../core/scaled.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { PdfDim, PdfInt } from "../../../pdf/document/variables.js";
import { type Hash, integerOrZero, isNumber, type LuaValue, NONE, numberOrZero } from "../../runtime/api.js";

/** The value to store, or `undefined` to ignore the call. */
type Conversion = (value: LuaValue) => number | undefined;

const TEXTS = [
  "catalog",
  "info",
  "names",
  "trailer",
  "trailerid",
  "pageresources",
  "pageattributes",
  "pagesattributes",
  "xformresources",
  "xformattributes",
];

const roundedLength = (value: LuaValue): number => Math.floor(numberOrZero(value) + 0.5);

function clampedTo(lowest: number, highest: number): (value: LuaValue) => number {
  return (value) => clamp(integerOrZero(value), lowest, highest);
}

function onlyWithin(lowest: number, highest: number): Conversion {
  return (value) => (clampedTo(lowest, highest)(value) === integerOrZero(value) ? integerOrZero(value) : undefined);
}

function numericSettings(): Record<string, readonly [number, Conversion]> {
  return {
    compresslevel: [PdfInt.CompressLevel, clampedTo(0, 9)],
    objcompresslevel: [PdfInt.ObjCompressLevel, clampedTo(0, 9)],
    recompress: [PdfInt.Recompress, clampedTo(0, 9)],
    decimaldigits: [PdfInt.DecimalDigits, clampedTo(0, MAX_INTEGER)],
    majorversion: [PdfInt.MajorVersion, onlyWithin(1, 2)],
    minorversion: [PdfInt.MinorVersion, onlyWithin(0, 9)],
    gentounicode: [PdfInt.GenToUnicode, integerOrZero],
    omitcidset: [PdfInt.OmitCidSet, integerOrZero],
    omitcharset: [PdfInt.OmitCharSet, integerOrZero],
    imageresolution: [PdfInt.ImageResolution, integerOrZero],
    inclusionerrorlevel: [PdfInt.InclusionErrorLevel, integerOrZero],
    ignoreunknownimages: [PdfInt.IgnoreUnknownImages, integerOrZero],
    suppressoptionalinfo: [PdfInt.SuppressOptionalInfo, integerOrZero],
    threadmargin: [PdfDim.ThreadMargin, roundedLength],
    destmargin: [PdfDim.DestMargin, roundedLength],
    linkmargin: [PdfDim.LinkMargin, roundedLength],
    xformmargin: [PdfDim.XFormMargin, roundedLength],
  };
}

function pairedSettings(): Hash {
  return {
    getorigin: () => [values[PdfDim.HOrigin], values[PdfDim.VOrigin]],
    setorigin(x: LuaValue) {
      // LuaTeX takes the first argument for the second too.
      values[PdfDim.HOrigin] = values[PdfDim.VOrigin] = isNumber(x) ? roundedLength(x) : 0;
      return NONE;
    },
    getpkresolution: () => [values[PdfInt.PkResolution], values[PdfInt.PkFixedDpi]],
    setpkresolution(resolution: LuaValue, isFixed: LuaValue) {
      if (isNumber(resolution)) values[PdfInt.PkResolution] = clampedTo(72, 8000)(resolution);
      // LuaTeX stores the first argument here too.
      if (isNumber(isFixed)) values[PdfInt.PkFixedDpi] = integerOrZero(resolution);
      return NONE;
    },
  };
}

export function settingFunctions(): Hash {
  const functions = pairedSettings();
  for (const [name, [slot, convert]] of Object.entries(numericSettings())) {
    functions[`get${name}`] = () => values[slot];
    functions[`set${name}`] = (value: LuaValue) => {
      if (isNumber(value)) values[slot] = convert(value) ?? values[slot];
      return NONE;
    };
  }
  for (const name of TEXTS) {
    functions[`get${name}`] = () => pdfDocument.fromLua[name];
    functions[`set${name}`] = (...args: LuaValue[]) => {
      const text = args.at(-1);
      if (typeof text === "string") pdfDocument.fromLua[name] = text;
      return NONE;
    };
  }
  return functions;
}
