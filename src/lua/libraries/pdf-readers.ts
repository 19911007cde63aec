import { openEpdf } from "./epdf/index.js";
import { openPdfe } from "./pdfe/index.js";
import { openPdfScanner } from "./pdfscanner/index.js";

/** These need no TeX, so scripts have them too. */
export function openPdfReaders(): void {
  openPdfe();
  openPdfScanner();
  openEpdf();
}
