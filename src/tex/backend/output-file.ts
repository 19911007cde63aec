/** The output file: its format, which is fixed by the first write, and its opening and closing. */

import { openSync, rmSync } from "node:fs";
import { type ByteString, toPath } from "../../core/bytes.js";
import { beginError, warn } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { Int, values } from "../../core/parameters.js";
import { endLine, History, print, printer, printInt, printOnNewLine, printText } from "../../core/print.js";
import { noteIndividuality } from "../../core/rewinding.js";
import { banner } from "../../core/version.js";
import { isOutputAllowed, openOutputFile } from "../../files/index.js";
import { creationDate, documentStatistics, finishDocument } from "../../pdf/document/finish.js";
import { startDocument } from "../../pdf/document/start.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { closeDviPage, dviFile, dviLength, finishDviFile, startDviFile } from "../../stages/shipout/dvi.js";
import { promptForFileName } from "../io/open.js";
import { jobName } from "../job.js";
import { prepareMagnification } from "../magnification.js";

export const output = {
  format: undefined as "PDF" | "DVI" | undefined,
  fileName: undefined as ByteString | undefined,
  /** Where the file is, which may be in the output directory. */
  path: undefined as ByteString | undefined,
  isFinished: false,
  /** Set by `--utc`. */
  usesUtc: false,
  /** Set by `--output-comment`. */
  dviComment: undefined as ByteString | undefined,
};

export function wantsPdf(): boolean {
  return values[Int.OutputMode] > 0;
}

export function fixOutputFormat(): void {
  const wanted = wantsPdf() ? "PDF" : "DVI";
  output.format ??= wanted;
  if (output.format !== wanted)
    backendError("\\outputmode can only be changed before anything is written to the output");
}

function createFile(name: ByteString): { descriptor: number; path: ByteString } | undefined {
  if (!hooks.findOutputFile) return isOutputAllowed(name) ? openOutputFile(name) : undefined;
  const path = hooks.findOutputFile(name);
  try {
    return path ? { descriptor: openSync(toPath(path), "w"), path } : undefined;
  } catch {
    return undefined;
  }
}

function openFile(extension: string): number {
  for (let name = jobName() + extension; ; name = promptForFileName(name, "file name for output", extension)) {
    const file = createFile(name);
    if (file === undefined) continue;
    output.fileName = name;
    output.path = file.path;
    return file.descriptor;
  }
}

function dviComment(): ByteString {
  const pair = (value: number): string => `${Math.abs(Math.trunc(value)) % 100}`.padStart(2, "0");
  const date = `${values[Int.Year]}.${pair(values[Int.Month])}.${pair(values[Int.Day])}`;
  return output.dviComment ?? ` LuaTeX output ${date}:${pair(values[Int.Time] / 60)}${pair(values[Int.Time] % 60)}`;
}

/** Opens the file, unless that has happened. */
export function startOutput(): void {
  if (output.fileName !== undefined) return;
  fixOutputFormat();
  if (output.format === "DVI") startDviFile(openFile(".dvi"), prepareMagnification(), dviComment());
  else if (values[Int.DraftMode] <= 0) startDocument(openFile(".pdf"), jobName());
  else {
    output.fileName = `${jobName()}.pdf`;
    startDocument(undefined, jobName());
  }
}

export function warnUnlessPdfOutput(
  operation: string,
  complain = (message: ByteString): void => warn("pdf backend", message),
): void {
  if (output.format ? output.format === "DVI" : !wantsPdf()) {
    complain(`${operation} not allowed in DVI mode (outputmode = ${values[Int.OutputMode]})`);
  }
}

export function requirePdfOutput(operation: string): void {
  warnUnlessPdfOutput(operation, backendError);
  startOutput();
}

export function creationDateText(): ByteString {
  noteIndividuality("the time of day");
  return creationDate(output.usesUtc);
}

/** Reports the end of the run, unless `stop_run` takes that over. */
function report(action: () => void): void {
  if (hooks.stopRun) hooks.stopRun();
  else if (hooks.stopRun === undefined) action();
}

function printSummary(pageCount: number, size: number): void {
  printOnNewLine(`Output written on ${output.fileName} (`);
  printInt(pageCount);
  print(" page");
  if (pageCount !== 1) printText("s");
  print(", ");
  printInt(size);
  print(" bytes).");
}

function finishDvi(hasFailed: boolean): void {
  if (hasFailed) beginError(" ==> Fatal error occurred, bad output DVI file produced!");
  if (output.fileName !== undefined) closeDviPage();
  if (dviFile.pageCount > 0) finishDviFile(prepareMagnification());
  report(() => {
    if (dviFile.pageCount > 0) printSummary(dviFile.pageCount, dviLength());
    else {
      printOnNewLine("No pages of output.");
      endLine();
    }
  });
}

function discardPdf(): void {
  pdfDocument.writer.abandon();
  if (output.path !== undefined) rmSync(toPath(output.path), { force: true });
  output.path = undefined;
}

function finishPdf(): void {
  if (pdfDocument.pageCount === 0 && !pdfDocument.isForced) {
    report(() => warn("pdf backend", "no pages of output."));
    const hasContent = pdfDocument.writer.streamCount > 0 && !pdfDocument.isDraft;
    discardPdf();
    if (hasContent) backendError("already written content discarded, no output file produced.");
  } else if (pdfDocument.isDraft) {
    report(() => {});
    warn("pdf backend", "draftmode enabled, not changing output pdf");
  } else {
    startOutput();
    const size = finishDocument(output.fileName ?? "", { name: "LuaTeX-1.15.0", banner: banner() }, creationDateText());
    output.path = undefined;
    report(() => {
      printSummary(pdfDocument.pageCount, size);
      endLine();
    });
  }
  if (hooks.stopRun === undefined) printer.log?.write(documentStatistics());
}

/** Completes the file at the end of the run, or cleans up after a fatal error. Once it has returned it does no more. */
export function finishOutput(): void {
  if (output.isFinished) return;
  const hasFailed = printer.history === History.Fatal;
  output.format ??= wantsPdf() ? "PDF" : "DVI";
  if (output.format === "DVI") finishDvi(hasFailed);
  else if (!hasFailed) finishPdf();
  else {
    discardPdf();
    beginError(" ==> Fatal error occurred, no output PDF file produced!");
  }
  output.isFinished = true;
}
