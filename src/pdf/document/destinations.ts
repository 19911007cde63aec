/** Destinations, and the tree of their names. */
import type { ByteString } from "../../core/bytes.js";
import { warn } from "../../core/errors.js";
import { type NodeId, PdfArea, payloadOf } from "../../core/nodes/index.js";
import { values } from "../../core/parameters.js";
import { reference, userString } from "../syntax.js";
import { corners, extentOf, type Place, rectangleAt } from "./areas.js";
import { hasMatrix } from "./matrices.js";
import { bigPoints, chunksOf, dictionary, referenceArray, referenceEntry } from "./notation.js";
import { addObject, objectFor, writeObject } from "./objects.js";
import { currentPage, type Identifier, pdfDocument, textOf } from "./state.js";
import { PdfDim } from "./variables.js";

/** By a node's `destinationType`. In lower case they are the keywords. */
export const VIEWS = ["XYZ", "Fit", "FitH", "FitV", "FitB", "FitBH", "FitBV", "FitR"] as const;

export interface Destination {
  readonly number: number;
  readonly source: ByteString;
}

const NAMES_PER_NODE = 32;

function identifierOf(node: NodeId): Identifier {
  return PdfArea.isNamed[node] > 0 ? textOf(payloadOf(node).dest_id) : PdfArea.id[node];
}

/** A structure destination has the number of its structure element. */
function tableOf(node: NodeId): Map<Identifier, number> {
  return PdfArea.objectNumber[node] === 0 ? pdfDocument.destinations : pdfDocument.structureDestinations;
}

export function describeIdentifier(identifier: Identifier): ByteString {
  return `${typeof identifier === "string" ? "name" : "num"} '${identifier}'`;
}

/** Warns and returns true if an earlier page has this destination. */
export function rejectDuplicate(node: NodeId): boolean {
  const identifier = identifierOf(node);
  if (!pdfDocument.placedDestinations.has(tableOf(node).get(identifier) ?? 0)) return false;
  warn("pdf backend", `ignoring duplicate destination with the ${describeIdentifier(identifier)}`);
  return true;
}

function viewOf(node: NodeId, place: Place): ByteString {
  const view = VIEWS[PdfArea.destinationType[node]] ?? "Fit";
  if (view === "Fit" || view === "FitB") return `/${view}`;
  const area =
    view === "FitR" || hasMatrix() ? rectangleAt(place, extentOf(node), values[PdfDim.DestMargin]) : undefined;
  if (area && view === "FitR") return `/FitR ${corners(area)}`;
  const left = bigPoints(area?.left ?? place.x);
  const top = bigPoints(area?.top ?? place.y);
  if (view !== "XYZ") return `/${view} ${view.endsWith("H") ? top : left}`;
  const zoom = PdfArea.zoom[node];
  return `/XYZ ${left} ${top} ${zoom === 0 ? "null" : `${Math.trunc(zoom / 1000)}.${Math.abs(zoom % 1000)}`}`;
}

export function placeDestination(node: NodeId, place: Place, isInLeaders: boolean): void {
  const page = currentPage("destinations");
  if (isInLeaders || rejectDuplicate(node)) return;
  const element = PdfArea.objectNumber[node];
  const number = objectFor(tableOf(node), identifierOf(node), element === 0 ? "dest" : "struct dest");
  pdfDocument.placedDestinations.add(number);
  const array = `[ ${reference(element || pdfDocument.pageObject)} ${viewOf(node, place)} ]`;
  page.destinations.push({ number, source: PdfArea.isNamed[node] > 0 && element === 0 ? `<< /D ${array} >>` : array });
}

function writeMissing(table: Map<Identifier, number>, kind: string, target: ByteString): void {
  for (const [identifier, number] of [...table].reverse()) {
    if (pdfDocument.placedDestinations.has(number)) continue;
    warn("pdf backend", `unreferenced ${kind} with ${describeIdentifier(identifier)}`);
    writeObject(number, `[ ${target} /Fit ]`);
  }
}

/** Links to destinations that never came lead to the last page. */
export function writeMissingDestinations(): void {
  writeMissing(pdfDocument.destinations, "destination", reference(pdfDocument.pageObject));
  writeMissing(pdfDocument.structureDestinations, "structure destination", "null");
}

export function namedDestinations(): [ByteString, number][] {
  return [...pdfDocument.destinations].filter((entry): entry is [ByteString, number] => typeof entry[0] === "string");
}

interface NameRange {
  readonly number: number;
  readonly first: ByteString;
  readonly last: ByteString;
}

function writeNameNode(contents: ByteString, kids: readonly NameRange[]): NameRange {
  const { first } = kids[0];
  const { last } = kids[kids.length - 1];
  return { number: addObject(dictionary(contents, `/Limits [ ${first} ${last} ]`)), first, last };
}

function writeNameTree(): number | undefined {
  const names = namedDestinations()
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([name, number]) => ({ number, first: userString(name), last: userString(name) }));
  let level = chunksOf(names, NAMES_PER_NODE).map((leaf) =>
    writeNameNode(`/Names [ ${leaf.map(({ first, number }) => `${first} ${reference(number)}`).join(" ")} ]`, leaf),
  );
  while (level.length > 1) {
    level = chunksOf(level, NAMES_PER_NODE).map((kids) =>
      writeNameNode(`/Kids ${referenceArray(kids.map(({ number }) => number))}`, kids),
    );
  }
  return level[0]?.number;
}

/** The catalog's `/Names`, or 0 if it needs none. */
export function writeNames(): number {
  const tree = writeNameTree();
  const { fromTex, fromLua } = pdfDocument;
  if (tree === undefined && fromTex.names === undefined) return 0;
  return addObject(dictionary(referenceEntry("Dests", tree), fromTex.names, fromLua.names));
}
