/** Ships one box as a PDF page or form, handing over as much as can be to the executor. */
import type { NodeId } from "../../core/nodes/index.js";
import { nodeObservers } from "../../core/nodes/observers.js";
import { revision } from "../../core/revision.js";
import { restartColors } from "../../pdf/document/color-stacks.js";
import { beginContent, content, endContent } from "../../pdf/document/content.js";
import type { Form } from "../../pdf/document/forms.js";
import { entries } from "../../pdf/document/notation.js";
import { beginSheet, checkSavesAreRestored, endSheet } from "../../pdf/document/sheets.js";
import { pdfDocument, type Sheet } from "../../pdf/document/state.js";
import type { PendingBytes } from "../../pdf/writer.js";
import { shipOutermostBox } from "./boxes.js";
import { type Placement, pen } from "./frame.js";
import { pageExecutor } from "./page-job.js";
import { pdfDevice } from "./pdf-device.js";
import { useFontRevision } from "./ready-glyphs.js";
import { surveyPage } from "./survey.js";

function writeDeflated(sheet: Sheet, bytes: Uint8Array | PendingBytes): void {
  pdfDocument.writer.writeEncodedStream(
    sheet.streamObject,
    entries(sheet.streamEntries, "/Filter /FlateDecode"),
    bytes,
  );
}

/** Whether nothing but the box itself decides what the page's stream holds. */
function standsAlone(sheet: Sheet): boolean {
  const { writer, openLinks, lastBead, nameSuffix } = pdfDocument;
  const continuesNothing = content.length === 0 && openLinks.length === 0 && lastBead === undefined;
  const isObserved = nodeObservers.fates !== undefined || pen.observer !== undefined;
  return continuesNothing && !sheet.form && writer.compressLevel > 0 && nameSuffix === "" && !isObserved;
}

function handOver(sheet: Sheet, box: NodeId, { x, y }: Placement): boolean {
  const fonts = standsAlone(sheet) && pageExecutor.wantsPages() ? surveyPage(box) : undefined;
  if (fonts === undefined) return false;
  const { digits, writer } = pdfDocument;
  sheet.fonts = fonts;
  writeDeflated(
    sheet,
    pageExecutor.render({ box, x, y, digits, compressLevel: writer.compressLevel, fontRevision: revision.count }),
  );
  return true;
}

function renderHere(sheet: Sheet, box: NodeId, { x, y }: Placement): void {
  const { writer } = pdfDocument;
  pen.device = pdfDevice;
  shipOutermostBox(box, x, y);
  const bytes = endContent();
  checkSavesAreRestored(sheet);
  sheet.fonts = content.fonts;
  if (writer.compressLevel === 0) writer.writeEncodedStream(sheet.streamObject, sheet.streamEntries, bytes);
  else writeDeflated(sheet, pageExecutor.deflate(bytes, writer.compressLevel));
}

/** Returns whether a job has taken the box over; if not, the caller frees it. */
export function shipPdfSheet(box: NodeId, placement: Placement, form?: Form): boolean {
  const outer = pdfDocument.sheet;
  const sheet = beginSheet(form, placement.width, placement.height);
  useFontRevision(revision.count);
  beginContent(pdfDocument.digits, pdfDocument.nameSuffix);
  pen.x = placement.x;
  pen.y = placement.y;
  if (!form) restartColors(pen.x, pen.y);
  const isHandedOver = handOver(sheet, box, placement);
  if (!isHandedOver) renderHere(sheet, box, placement);
  endSheet(sheet);
  pdfDocument.sheet = outer;
  return isHandedOver;
}
