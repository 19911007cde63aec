/** `\pdffeedback` and `\pdfvariable`, which expand to a value and to a parameter. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError, reportError, warn } from "../../core/errors.js";
import { formatScaled } from "../../core/scaled.js";
import { FontType, fontSize, fontType } from "../../fonts/store.js";
import { newColorStack } from "../../pdf/document/color-stacks.js";
import { formOf } from "../../pdf/document/forms.js";
import { pageObjectOf } from "../../pdf/document/objects.js";
import { useFont } from "../../pdf/document/sheets.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { PdfDim, PdfInt, PdfToks } from "../../pdf/document/variables.js";
import { pdfFontObject } from "../../pdf/fonts/index.js";
import { Cmd } from "../commands.js";
import { backUp, insertText } from "../input/stack.js";
import { scanInt, scanKeyword } from "../scanning/index.js";
import { characterToken } from "../tokens/token.js";
import { scanChoice, scanLiteralMode, scanText } from "./operands.js";
import { creationDateText, wantsPdf } from "./output-file.js";
import { scanRealFont } from "./pdf-extension.js";

function scanFontOwner(question: string): number {
  const font = scanRealFont(` when asking '${question}'`);
  if (fontType[font] === FontType.Virtual) fatalError("font", "command cannot be used with virtual font");
  return useFont(font);
}

function scanColorStack(): number {
  const restartsOnPage = scanKeyword("page");
  const mode = scanLiteralMode();
  const number = newColorStack(scanText(), mode, restartsOnPage);
  if (number >= 0) return number;
  reportError(
    "Too many color stacks",
    "The number of color stacks is limited to 32768.",
    "I'll use the default color stack 0 here.",
  );
  return 0;
}

const FEEDBACK: Readonly<Record<string, () => ByteString | number>> = {
  lastlink: () => pdfDocument.lastLink,
  retval: () => 0,
  lastobj: () => pdfDocument.lastObject,
  lastannot: () => pdfDocument.lastAnnotation,
  xformname: () => formOf(scanInt()).index,
  creationdate: creationDateText,
  fontname: () => scanFontOwner("fontname"),
  fontobjnum: () => pdfFontObject[scanFontOwner("objnum")],
  fontsize: () => `${formatScaled(fontSize[scanRealFont(" when asking 'fontsize'")])}pt`,
  pageref() {
    const page = scanInt();
    return page > 0 ? pageObjectOf(page) : backendError("invalid page number when asking 'pageref'");
  },
  colorstackinit: scanColorStack,
  version: () => 140,
  revision: () => "0",
};

export function expandFeedback(format: "pdf" | "dvi"): void {
  const complaint = `unexpected use of \\${format}feedback`;
  if (wantsPdf() !== (format === "pdf")) {
    reportError(complaint);
    return;
  }
  const keyword = format === "pdf" ? scanChoice(Object.keys(FEEDBACK)) : undefined;
  if (keyword === undefined) warn(`${format} backend`, complaint);
  else insertText(`${FEEDBACK[keyword]()}`);
}

/** The token of each variable, by keyword. */
const variableTokens = new Map<string, number>();

function listVariables(cmd: Cmd, slots: Readonly<Record<string, number | string>>): void {
  for (const [name, slot] of Object.entries(slots)) {
    if (typeof slot === "number") variableTokens.set(name.toLowerCase(), characterToken(cmd, slot));
  }
}

export function expandVariable(format: "pdf" | "dvi"): void {
  if (variableTokens.size === 0) {
    listVariables(Cmd.AssignInt, PdfInt);
    listVariables(Cmd.AssignDimen, PdfDim);
    listVariables(Cmd.AssignToks, PdfToks);
  }
  const token = format === "pdf" ? variableTokens.get(scanChoice(variableTokens.keys()) ?? "") : undefined;
  if (token === undefined) warn(`${format} backend`, `unexpected use of \\${format}variable`);
  else backUp(token);
}
