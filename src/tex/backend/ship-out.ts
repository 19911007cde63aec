/** `\shipout` (tex.web §638), and the same for a form. */

import { reportError, warn } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { Box, freeList, type NodeId, NULL } from "../../core/nodes/index.js";
import { Dim, Int, Slot, values } from "../../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  endLine,
  print,
  printer,
  printOnNewLine,
  printText,
  separateItem,
} from "../../core/print.js";
import { enterStage, leaveStage, Stage } from "../../core/profile.js";
import { MAX_DIMEN } from "../../core/scaled.js";
import type { Form } from "../../pdf/document/forms.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { PdfDim } from "../../pdf/document/variables.js";
import { showBox } from "../../stages/display/index.js";
import { dviFile, shipDviPage } from "../../stages/shipout/dvi.js";
import { pen } from "../../stages/shipout/frame.js";
import { shipPdfSheet } from "../../stages/shipout/pdf-sheet.js";
import { magnification } from "../magnification.js";
import { beginSynctexSheet, endSynctexSheet } from "../synctex/index.js";
import { fixOutputFormat, output, startOutput } from "./output-file.js";
import { placeInForm, placeOnPage } from "./page-geometry.js";

/** `deadCycles` counts the output routines since a box was last shipped out. */
export const shipments = { deadCycles: 0, reportedAt: 0 };

const isTracing = (): boolean => values[Int.TracingOutput] > 0;

export const pagesShipped = (): number => (output.format === "PDF" ? pdfDocument.pageCount : dviFile.pageCount);

function beginShipping(): void {
  if (pen.level >= 0) backendError("a box cannot be shipped out while another is being drawn");
  startOutput();
  fixOutputFormat();
  beginSynctexSheet(output.format === "PDF", pagesShipped());
  if (!isTracing() || hooks.startPageNumber !== undefined) return;
  printOnNewLine("");
  endLine();
  print("Completed box being shipped out");
}

function printPageNumber(): void {
  let last = 9;
  while (last > 0 && values[Slot.Counts + last] === 0) last--;
  separateItem(7);
  let text = `[${values[Slot.Counts]}`;
  for (let i = 1; i <= last; i++) text += `.${values[Slot.Counts + i]}`;
  printText(text);
}

function displayBox(box: NodeId, heading?: string): void {
  beginDiagnostic();
  if (heading) printOnNewLine(heading);
  showBox(box);
  endDiagnostic(true);
}

function rejectHugeBox(box: NodeId): boolean {
  const bottom = (Box.height[box] + Box.depth[box] + values[Dim.VOffset]) | 0;
  const right = (Box.width[box] + values[Dim.HOffset]) | 0;
  if (Math.max(Box.height[box], Box.depth[box], bottom, right) <= MAX_DIMEN) {
    dviFile.tallestPage = Math.max(dviFile.tallestPage, bottom);
    dviFile.widestPage = Math.max(dviFile.widestPage, right);
    return false;
  }
  reportError(
    "Huge page cannot be shipped out",
    "The page just created is more than 18 feet tall or",
    "more than 18 feet wide, so I suspect something went wrong.",
  );
  if (!isTracing()) displayBox(box, "The following box has been deleted:");
  return true;
}

/** Returns whether the box has been taken over. */
function drawPage(box: NodeId): boolean {
  const inch = magnification.trueInch;
  if (output.format === "PDF")
    return shipPdfSheet(box, placeOnPage(box, values[PdfDim.HOrigin], values[PdfDim.VOrigin], inch));
  shipDviPage(box, placeOnPage(box, inch, inch, inch), inch);
  return false;
}

/** Ships a page, and frees its box. */
export function shipOut(box: NodeId): void {
  beginShipping();
  const { startPageNumber, stopPageNumber } = hooks;
  if (startPageNumber) startPageNumber();
  else if (startPageNumber === undefined) printPageNumber();
  if (isTracing()) {
    if (startPageNumber === undefined) printText("]");
    displayBox(box);
  }
  if (Box.direction[box] !== values[Int.PageDirection]) {
    warn("backend", "pagedir differs from bodydir, the output may be placed wrongly on the page");
  }
  enterStage(Stage.Shipout);
  const isTakenOver = !rejectHugeBox(box) && drawPage(box);
  if (!isTracing() && stopPageNumber === undefined) printText("]");
  showProgress();
  shipments.deadCycles = 0;
  if (!isTakenOver) freeList(box);
  leaveStage();
  if (stopPageNumber) stopPageNumber();
  endSynctexSheet(pagesShipped());
}

const PROGRESS_INTERVAL_MS = 100;

/** A write to the terminal for each page would cost more than drawing it. */
function showProgress(): void {
  const now = Date.now();
  if (now - shipments.reportedAt < PROGRESS_INTERVAL_MS) return;
  shipments.reportedAt = now;
  printer.terminal.flush();
}

export function shipForm(form: Form): void {
  const { box } = form;
  form.box = NULL;
  beginShipping();
  if (!rejectHugeBox(box)) shipPdfSheet(box, placeInForm(box), form);
  shipments.deadCycles = 0;
  freeList(box);
  endSynctexSheet(pagesShipped());
}
