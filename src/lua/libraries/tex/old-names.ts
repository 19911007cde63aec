/** What `tex` had in LuaTeX 0.9x and lost later. These are found on demand, so `pairs(tex)` lists what 1.15 has. */

import { values } from "../../../core/parameters.js";
import { formatScaled } from "../../../core/scaled.js";
import { isFont } from "../../../fonts/registry.js";
import { fontSize } from "../../../fonts/store.js";
import { formOf } from "../../../pdf/document/forms.js";
import { imageOfObject } from "../../../pdf/document/images.js";
import { pageObjectOf } from "../../../pdf/document/objects.js";
import { useFont } from "../../../pdf/document/sheets.js";
import { pdfDocument } from "../../../pdf/document/state.js";
import { PdfToks } from "../../../pdf/document/variables.js";
import { pdfFontObject } from "../../../pdf/fonts/columns.js";
import { lastSaved } from "../../../tex/backend/index.js";
import { Cmd, Query } from "../../../tex/commands.js";
import { randomStream } from "../../../tex/expansion/random-numbers.js";
import { line } from "../../../tex/input/stack.js";
import { Level, type Reader, readers } from "../../../tex/primitives.js";
import { listToString } from "../../../tex/tokens/text.js";
import { checkInteger, type Hash, integerOrZero, isTruthy, type LuaValue, runtimeError } from "../../runtime/api.js";
import { procedure } from "./arguments.js";

export const OLD_TOKEN_PARAMETERS: ReadonlyMap<LuaValue, number> = new Map([
  ["pdfpageattr", PdfToks.PageAttr],
  ["pdfpagesattr", PdfToks.PagesAttr],
  ["pdfpageresources", PdfToks.PageResources],
  ["pdfpkmode", PdfToks.PkMode],
]);

export function checkFont(value: LuaValue): number {
  const font = integerOrZero(value);
  if (!isFont(font)) throw runtimeError(`${font} is not a valid font`);
  return font;
}

const query = (which: Query): number => (readers.get(Cmd.LastItem, which) as Reader)(which, Level.Int);

function setLineNumber(number: LuaValue, isRelative: LuaValue): void {
  line.number = (checkInteger(number, 1) + (isTruthy(isRelative) ? line.number : 0)) | 0;
}

const FUNCTIONS: Hash = {
  getlinenumber: () => line.number,
  setlinenumber: procedure(setLineNumber),
  pdffontname: (font) => String(useFont(checkFont(font))),
  pdffontobjnum: (font) => String(pdfFontObject[useFont(checkFont(font))]),
  pdffontsize: (font) => `${formatScaled(fontSize[checkFont(font)])}pt`,
  pdfpageref: (pageNumber) => String(pageObjectOf(Math.max(1, checkInteger(pageNumber, 1)))),
  pdfxformname: (form) => String(formOf(checkInteger(form, 1)).index),
};

const VALUES: Readonly<Record<string, () => LuaValue>> = {
  pdfnormaldeviate: () => String(randomStream().normal()),
  pdfrandomseed: () => randomStream().seed,
  pdflastobj: () => pdfDocument.lastObject,
  pdflastannot: () => pdfDocument.lastAnnotation,
  pdflastlink: () => pdfDocument.lastLink,
  pdflastxform: () => lastSaved.box,
  pdflastximage: () => lastSaved.image,
  pdflastximagepages: () => lastSaved.imagePages,
  pdflastximagecolordepth: () => (lastSaved.image === 0 ? 0 : imageOfObject(lastSaved.image).colorDepth),
  pdflastxpos: () => query(Query.LastXPos),
  pdflastypos: () => query(Query.LastYPos),
};

export function readOldName(name: LuaValue): LuaValue {
  if (typeof name !== "string") return undefined;
  if (Object.hasOwn(FUNCTIONS, name)) return FUNCTIONS[name];
  if (Object.hasOwn(VALUES, name)) return VALUES[name]();
  const slot = OLD_TOKEN_PARAMETERS.get(name);
  return slot === undefined ? undefined : listToString(values[slot]);
}
