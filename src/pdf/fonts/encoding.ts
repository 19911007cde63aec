/** Encoding files, and the dictionaries that give their glyph names to codes. */
import { type ByteString, fromBuffer } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { reportFileEnd, reportFileStart } from "../../core/file-reports.js";
import { FileCategory } from "../../core/hooks.js";
import { findFontFile, readFontFile } from "../../fonts/font-files.js";
import { emptyEncoding } from "../../fonts/formats/glyph-names.js";
import { namesOfArray } from "../../fonts/formats/type1.js";

export function readEncodingFile(name: ByteString): string[] {
  const path = findFontFile("Enc", name);
  if (path === undefined) fatalError("type 1", `cannot find encoding file '${name}' for reading`);
  const bytes = readFontFile("Enc", path);
  if (!bytes?.length) fatalError("type 1", `cannot open encoding file '${path}' for reading`);
  reportFileStart(FileCategory.Map, path);
  const text = fromBuffer(bytes)
    .replace(/%[^\r\n]*/g, "")
    .trimStart();
  const vector = /^\/[^[]*\[([^\]]*)(\]?)/.exec(text);
  if (!vector) fatalError("type 1", `invalid encoding vector (a name or '[' missing): '${text.split(/[\r\n]/)[0]}'`);
  if (vector[2] === "") fatalError("type 1", "unexpected end of file");
  const names = namesOfArray(vector[1]);
  if (names.length > 256) fatalError("type 1", "encoding vector contains more than 256 names");
  reportFileEnd(FileCategory.Map);
  return Object.assign(emptyEncoding(), names);
}

/** `codes` ascend. */
export function encodingDictionary(codes: readonly number[], nameOf: (code: number) => string): ByteString {
  const differences = codes.map((code, i) => `${codes[i - 1] === code - 1 ? "" : `${code} `}/${nameOf(code)}`);
  return `<< /Type /Encoding /Differences [ ${differences.join(" ")} ] >>`;
}

/** The widths from the first code to the last, with zero for those in between that are not used. */
export function widthArray(codes: readonly number[], widthOf: (code: number) => string): ByteString {
  const widths = new Array<string>(codes[codes.length - 1] - codes[0] + 1).fill("0");
  for (const code of codes) widths[code - codes[0]] = widthOf(code);
  return `[ ${widths.join(" ")} ]`;
}
