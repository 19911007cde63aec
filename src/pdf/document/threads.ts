/** Article threads: rings of beads, each a rectangle on a page. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { Direction, type NodeId, PdfArea, payloadOf, subtype, WhatsitType } from "../../core/nodes/index.js";
import { Dim, values } from "../../core/parameters.js";
import { RUNNING } from "../../core/scaled.js";
import { corners, type Extent, extentOf, type Place, type Rectangle, rectangleAt } from "./areas.js";
import { describeIdentifier } from "./destinations.js";
import { bigPoints, dictionary, referenceArray, referenceEntry } from "./notation.js";
import { addObject, newObject, objectFor, writeObject } from "./objects.js";
import {
  backendError,
  currentPage,
  type Identifier,
  optionalTextOf,
  pdfDocument,
  type Sheet,
  textOf,
} from "./state.js";
import { PdfDim } from "./variables.js";

export interface Bead {
  readonly number: number;
  readonly pageObject: number;
  readonly attributes: ByteString | undefined;
  readonly rectangle: Rectangle;
  /** The value of `/R`, once the page is finished. */
  area: ByteString;
}

export interface RunningThread {
  readonly identifier: Identifier;
  readonly extent: Extent;
  readonly level: number;
}

const WORDS_PER_BEAD = 5;

function addBead(identifier: Identifier, place: Place, extent: Extent, attributes?: ByteString): void {
  const page = currentPage("threads");
  const thread = objectFor(pdfDocument.threads, identifier, "thread");
  const rectangle = rectangleAt(place, extent, values[PdfDim.ThreadMargin]);
  const bead = { number: newObject(), pageObject: pdfDocument.pageObject, attributes, rectangle, area: "" };
  if (!pdfDocument.beads.get(thread)?.push(bead)) pdfDocument.beads.set(thread, [bead]);
  page.beads.push(bead);
  pdfDocument.lastBead = bead;
  pdfDocument.extraWords += WORDS_PER_BEAD;
}

export function placeThread(node: NodeId, place: Place): void {
  const payload = payloadOf(node);
  const identifier = PdfArea.isNamed[node] > 0 ? textOf(payload.thread_id) : PdfArea.id[node];
  const extent = extentOf(node);
  if (subtype[node] === WhatsitType.PdfStartThread)
    pdfDocument.runningThread = { identifier, extent, level: place.level };
  addBead(identifier, place, extent, optionalTextOf(payload.thread_attr));
}

/** At the start of a vertical box. */
export function continueThread(place: Place): void {
  const thread = pdfDocument.runningThread;
  if (thread?.level !== place.level || thread.extent.depth !== RUNNING || !pdfDocument.lastBead) return;
  addBead(thread.identifier, place, thread.extent);
}

export function endThread({ level, direction, x, y }: Place): void {
  const { runningThread, lastBead } = pdfDocument;
  if ((runningThread?.level ?? 0) !== level) {
    backendError("'endthread' ended up in different nesting level than 'startthread'");
  }
  pdfDocument.lastBead = undefined;
  if (runningThread?.extent.depth !== RUNNING || !lastBead) return;
  const margin = values[PdfDim.ThreadMargin];
  if (direction === Direction.LTL) lastBead.rectangle.right = x + margin;
  else if (direction === Direction.RTT) lastBead.rectangle.left = x - margin;
  else lastBead.rectangle.bottom = y - margin;
}

export function writeBeadAreas(page: Sheet): void {
  for (const bead of page.beads) bead.area = referenceEntry("R", addObject(`[ ${corners(bead.rectangle)} ]`));
}

type FinishedBead = Omit<Bead, "rectangle">;

/** A thread that is only referred to gets the last page as its bead. */
function substituteBead(identifier: Identifier): FinishedBead {
  warn("pdf backend", `unknown thread destination ${describeIdentifier(identifier)}`);
  const area = `/R [ 0 0 ${bigPoints(values[Dim.PageWidth])} ${bigPoints(values[Dim.PageHeight])} ]`;
  return { number: newObject(), pageObject: pdfDocument.pageObject, attributes: undefined, area };
}

function writeThread(identifier: Identifier, thread: number): void {
  const beads: FinishedBead[] = pdfDocument.beads.get(thread) ?? [substituteBead(identifier)];
  const attributes = beads.findLast((bead) => bead.attributes !== undefined)?.attributes;
  writeObject(
    thread,
    dictionary(attributes ?? `/I << /Title (${identifier}) >>`, referenceEntry("F", beads[0].number)),
  );
  beads.forEach(({ number, pageObject, area }, index) => {
    const source = dictionary(
      index === 0 && referenceEntry("T", thread),
      referenceEntry("V", beads.at(index - 1)?.number),
      referenceEntry("N", beads[(index + 1) % beads.length].number),
      referenceEntry("P", pageObject),
      area,
    );
    writeObject(number, source);
  });
}

/** The catalog's `/Threads`, or 0 if it needs none. */
export function writeThreads(): number {
  const threads = [...pdfDocument.threads].reverse();
  if (threads.length === 0) return 0;
  const list = addObject(referenceArray(threads.map(([, number]) => number)));
  for (const [identifier, number] of threads) writeThread(identifier, number);
  return list;
}
