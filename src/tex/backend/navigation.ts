/** The keywords of `\pdfextension` for links, annotations, destinations, threads and the outline. */
import {
  freeNode,
  type NodeId,
  NodeType,
  NULL,
  newNode,
  next,
  PdfAction,
  PdfArea,
  WhatsitType,
} from "../../core/nodes/index.js";
import { MAX_DIMEN } from "../../core/scaled.js";
import { ActionType, actionOf, actionSource, Named, WindowChoice } from "../../pdf/document/actions.js";
import { rejectDuplicate, VIEWS } from "../../pdf/document/destinations.js";
import { addObject, checkObjectType, newObject } from "../../pdf/document/objects.js";
import { addOutlineItem } from "../../pdf/document/outlines.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { inVerticalMode, nest } from "../nest.js";
import { scanInt, scanKeyword, scanOptionalSpace } from "../scanning/index.js";
import {
  appendWhatsit,
  scanChoice,
  scanExtent,
  scanField,
  scanIntAfter,
  scanPositive,
  scanText,
  scanTextAfter,
  setExtent,
} from "./operands.js";
import { requirePdfOutput } from "./output-file.js";

const ACTION_TYPES = { user: ActionType.User, goto: ActionType.GoTo, thread: ActionType.Thread };
/** A keyword comes before those that it begins with. */
const VIEW_KEYWORDS = ["xyz", "fitbh", "fitbv", "fitb", "fith", "fitv", "fitr", "fit"];

/** `name` and a text for this field, or else `num`, whose number is returned. */
function scanTargetName(action: NodeId, field: string, flag: Named, forbidsNumber: boolean): number {
  if (scanKeyword("name")) {
    scanField(action, field);
    PdfAction.isNamed[action] |= flag;
    return 0;
  }
  if (!scanKeyword("num")) backendError("identifier type missing");
  if (forbidsNumber) backendError("'goto' option cannot be used with both 'file' and 'num'");
  return scanPositive("num identifier");
}

function scanTarget(action: NodeId, isGoTo: boolean, isRemote: boolean): void {
  if (scanKeyword("struct")) {
    if (!isGoTo) backendError("only GoTo action can be used with `struct'");
    if (isRemote) {
      scanField(action, "struct_id");
      PdfAction.isNamed[action] |= Named.Structure;
    } else PdfAction.structureId[action] = scanTargetName(action, "struct_id", Named.Structure, false);
  }
  if (scanKeyword("page")) {
    if (!isGoTo) backendError("only GoTo action can be used with 'page'");
    PdfAction.actionType[action] = ActionType.Page;
    PdfAction.id[action] = scanPositive("page number");
    scanField(action, "data");
  } else PdfAction.id[action] = scanTargetName(action, "action_id", Named.Target, isGoTo && isRemote);
}

function scanAction(): NodeId {
  const action = newNode(NodeType.Whatsit, WhatsitType.PdfAction);
  const type = ACTION_TYPES[scanChoice(["user", "goto", "thread"]) ?? backendError("action type missing")];
  PdfAction.actionType[action] = type;
  if (type === ActionType.User) {
    scanField(action, "data");
    return action;
  }
  const isRemote = scanKeyword("file");
  if (isRemote) scanField(action, "file");
  scanTarget(action, type === ActionType.GoTo, isRemote);
  const window = scanChoice(["newwindow", "nonewwindow"]);
  if (window === undefined) return action;
  PdfAction.newWindow[action] = window === "newwindow" ? WindowChoice.New : WindowChoice.Same;
  scanOptionalSpace();
  if (type !== ActionType.GoTo || !isRemote) {
    backendError("'newwindow' or 'nonewwindow' must be used with 'goto' and 'file' option");
  }
  return action;
}

function writeAction(node: NodeId): number {
  const action = actionOf(node);
  freeNode(node);
  return addObject(() => actionSource(action));
}

export function scanOpenAction(): void {
  if (pdfDocument.openAction !== 0) backendError("duplicate of openaction");
  requirePdfOutput("catalog");
  pdfDocument.openAction = writeAction(scanAction());
}

export function scanOutline(): void {
  const attributes = scanTextAfter("attr") ?? "";
  const hasOwnObject = scanKeyword("useobjnum");
  const ownObject = hasOwnObject ? scanInt() : 0;
  const action = hasOwnObject ? NULL : scanAction();
  const count = scanIntAfter("count", 0);
  const title = scanText();
  addOutlineItem(title, hasOwnObject ? ownObject : writeAction(action), count, attributes);
}

function appendArea(type: WhatsitType, objectNumber = 0): NodeId {
  const node = appendWhatsit(type);
  PdfArea.objectNumber[node] = objectNumber;
  setExtent(node, scanExtent());
  return node;
}

function scanReservedAnnotation(): number {
  const number = scanInt();
  checkObjectType(number, "annot");
  if (pdfDocument.claimedAnnotations.has(number)) backendError("annot object in use");
  return number;
}

export function scanAnnotation(): void {
  if (scanKeyword("reserveobjnum")) {
    const reserved = newObject("annot");
    scanOptionalSpace();
    pdfDocument.lastAnnotation = reserved;
    return;
  }
  const number = scanKeyword("useobjnum") ? scanReservedAnnotation() : newObject("annot");
  pdfDocument.claimedAnnotations.add(number);
  scanField(appendArea(WhatsitType.PdfAnnot, number), "data");
  pdfDocument.lastAnnotation = number;
}

export function scanStartLink(): void {
  if (inVerticalMode()) backendError("startlink cannot be used in vertical mode");
  const number = newObject();
  const node = appendArea(WhatsitType.PdfStartLink, number);
  if (scanKeyword("attr")) scanField(node, "link_attr");
  PdfArea.action[node] = scanAction();
  pdfDocument.lastLink = number;
}

export function appendEndLink(): void {
  if (inVerticalMode()) backendError("\\pdfextension endlink cannot be used in vertical mode");
  appendWhatsit(WhatsitType.PdfEndLink);
}

function limited(value: number): number {
  return value > MAX_DIMEN ? backendError("number too big") : value;
}

function scanIdentifier(node: NodeId, field: string): void {
  if (scanKeyword("num")) PdfArea.id[node] = limited(scanPositive("num identifier"));
  else if (scanKeyword("name")) {
    scanField(node, field);
    PdfArea.isNamed[node] = 1;
  } else backendError("identifier type missing");
}

export function scanThread(type: WhatsitType): void {
  const node = appendArea(type);
  if (scanKeyword("attr")) scanField(node, "thread_attr");
  scanIdentifier(node, "thread_id");
}

export function scanDestination(): void {
  const before = nest.list.tail;
  const node = appendWhatsit(WhatsitType.PdfDest);
  if (scanKeyword("struct")) PdfArea.objectNumber[node] = scanPositive("struct identifier");
  scanIdentifier(node, "dest_id");
  const view = scanChoice(VIEW_KEYWORDS) ?? backendError("destination type missing");
  PdfArea.destinationType[node] = VIEWS.findIndex((name) => name.toLowerCase() === view);
  if (view === "xyz") PdfArea.zoom[node] = limited(scanIntAfter("zoom", 0));
  scanOptionalSpace();
  if (view === "fitr") setExtent(node, scanExtent());
  if (!rejectDuplicate(node)) return;
  freeNode(node);
  next[before] = NULL;
  nest.list.tail = before;
}
