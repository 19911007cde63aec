/** Annotations, and links, which go on in each box of the same level until they end. */
import type { ByteString } from "../../core/bytes.js";
import { capacityExceeded } from "../../core/errors.js";
import { Direction, type NodeId, PdfArea, payloadOf } from "../../core/nodes/index.js";
import { values } from "../../core/parameters.js";
import { RUNNING } from "../../core/scaled.js";
import { type Action, ActionType, actionOf, actionSource } from "./actions.js";
import { corners, type Extent, extentOf, type Place, type Rectangle, rectangleAt, widened } from "./areas.js";
import { hasMatrix, transformRectangle } from "./matrices.js";
import { dictionary } from "./notation.js";
import { isScheduled, newObject, writeObject } from "./objects.js";
import { backendError, currentPage, currentSheet, pdfDocument, type Sheet, textOf } from "./state.js";
import { PdfDim } from "./variables.js";

export interface Annotation {
  readonly number: number;
  /** Absent where Lua writes the object itself. */
  readonly source?: ByteString;
}

interface LinkTarget {
  readonly attributes: ByteString;
  readonly action: Action;
}

export interface Link {
  readonly number: number;
  readonly target: LinkTarget;
  rectangle: Rectangle;
}

export interface OpenLink {
  readonly level: number;
  readonly extent: Extent;
  /** The part in the latest box. */
  part: Link;
}

const MAX_OPEN_LINKS = 10;

/** The node's own object, or a new one if a copy of the node has taken that. */
function claimObject(node: NodeId, type: "annot" | "others"): number {
  const own = PdfArea.objectNumber[node];
  const number = isScheduled(own) ? newObject(type) : own;
  pdfDocument.scheduled.add(number);
  return number;
}

export function placeAnnotation(node: NodeId, place: Place, isInLeaders: boolean): void {
  const page = currentPage("annotations");
  if (isInLeaders) return;
  const rectangle = corners(rectangleAt(place, extentOf(node), 0));
  const source = dictionary("/Type /Annot", textOf(payloadOf(node).data), `/Rect [ ${rectangle} ]`);
  page.annotations.push({ number: claimObject(node, "annot"), source });
}

export function registerAnnotation(number: number): void {
  const { annotations } = currentSheet();
  if (!annotations.some((other) => other.number === number)) annotations.push({ number });
}

function addLinkPart(number: number, target: LinkTarget, place: Place, extent: Extent): Link {
  const part = { number, target, rectangle: rectangleAt(place, extent, values[PdfDim.LinkMargin]) };
  currentSheet().links.push(part);
  return part;
}

export function startLink(node: NodeId, place: Place): void {
  currentPage("link annotations");
  if (pdfDocument.openLinks.length >= MAX_OPEN_LINKS) capacityExceeded("pdf link stack size", MAX_OPEN_LINKS);
  const target = { attributes: textOf(payloadOf(node).link_attr), action: actionOf(PdfArea.action[node]) };
  const extent = extentOf(node);
  const part = addLinkPart(claimObject(node, "others"), target, place, extent);
  pdfDocument.openLinks.push({ level: place.level, extent, part });
}

/** At the start of a horizontal box. */
export function continueLinks(place: Place): void {
  if (pdfDocument.linksArePaused) return;
  for (const link of pdfDocument.openLinks) {
    if (link.level === place.level) link.part = addLinkPart(newObject(), link.part.target, place, link.extent);
  }
}

function cutLink(part: Link, { direction, x, y }: Place): void {
  const margin = values[PdfDim.LinkMargin];
  const { rectangle } = part;
  if (hasMatrix()) {
    part.rectangle = widened(transformRectangle({ ...pdfDocument.lastTransformed, right: x + margin }), margin);
  } else if (direction === Direction.TLT) rectangle.right = x + margin;
  else if (direction !== Direction.TRT) rectangle.bottom = y - margin;
  else if (rectangle.left < rectangle.right) rectangle.left = x - margin;
  else rectangle.right = x - margin;
}

export function endLink(place: Place): void {
  const link = pdfDocument.openLinks.pop() ?? backendError("pdf link_stack empty, 'endlink' used without 'startlink'");
  if (link.level !== place.level) backendError("'endlink' ended up in different nesting level than 'startlink'");
  if (link.extent.width === RUNNING) cutLink(link.part, place);
}

function linkSource({ target: { attributes, action }, rectangle }: Link): ByteString {
  const isOwn = action.type !== ActionType.User;
  const area = `/Rect [ ${corners(rectangle)} ]`;
  return dictionary("/Type /Annot", isOwn && "/Subtype /Link", attributes, area, isOwn && "/A", actionSource(action));
}

export function writeAnnotations(page: Sheet): void {
  for (const { number, source } of page.annotations) if (source !== undefined) writeObject(number, source);
  for (const link of page.links) writeObject(link.number, () => linkSource(link));
}
