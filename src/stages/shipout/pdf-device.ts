import { hooks } from "../../core/hooks.js";
import {
  ColorStack,
  LinkState,
  Literal,
  type NodeId,
  NodeType,
  NULL,
  nodeType,
  PdfArea,
  payloadOf,
  Rule,
  RuleKind,
  subtype,
  WhatsitType,
} from "../../core/nodes/index.js";
import type { Scaled } from "../../core/scaled.js";
import { fontUsed } from "../../fonts/store.js";
import { continueLinks, endLink, placeAnnotation, startLink } from "../../pdf/document/annotations.js";
import { extentOf } from "../../pdf/document/areas.js";
import { performColorCommand } from "../../pdf/document/color-stacks.js";
import { leaveText, translate, writeText } from "../../pdf/document/content.js";
import { placeDestination } from "../../pdf/document/destinations.js";
import { placeForm } from "../../pdf/document/forms.js";
import { setLiteralMode, writeLiteral, writeSpecial } from "../../pdf/document/graphics.js";
import { drawImage, imageAt, savedImageSize } from "../../pdf/document/images.js";
import { restoreGraphics, saveGraphics, setMatrix } from "../../pdf/document/matrices.js";
import { referToObject } from "../../pdf/document/objects.js";
import { useFont } from "../../pdf/document/sheets.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { drawGlyph } from "../../pdf/document/text.js";
import { continueThread, endThread, placeThread } from "../../pdf/document/threads.js";
import { checkDirection, dataOf, performCommonWhatsit } from "./common-whatsits.js";
import { type Device, type Frame, pen } from "./frame.js";
import { drawInertRule } from "./page-job.js";

function drawAnyRule(node: NodeId, width: Scaled, height: Scaled): void {
  const kind = node === NULL ? RuleKind.Normal : subtype[node];
  if (kind === RuleKind.Box) placeForm(node, pen.x, pen.y);
  else if (kind === RuleKind.Image) {
    drawImage(imageAt(Rule.index[node]), extentOf(node), Rule.transform[node], pen.x, pen.y);
  } else if (kind >= RuleKind.User && kind <= RuleKind.Radical && hooks.processRule) {
    leaveText();
    writeText("q\n");
    translate(pen.x, pen.y);
    hooks.processRule(node, width, height);
    writeText("\nQ\n");
  } else drawInertRule(node, width, height);
}

function placeLiteral(node: NodeId): void {
  if (payloadOf(node).data instanceof Int32Array) writeLiteral(dataOf(node), Literal.mode[node], pen.x, pen.y);
  else {
    setLiteralMode(Literal.mode[node], pen.x, pen.y);
    writeText(dataOf(node));
    writeText("\n");
  }
}

function addToThread(node: NodeId, frame: Frame): void {
  if (!pen.isInLeaders) placeThread(node, frame);
}

const WHATSITS: Readonly<Partial<Record<number, (node: NodeId, frame: Frame) => void>>> = {
  [WhatsitType.Special]: (node) => writeSpecial(dataOf(node), pen.x, pen.y, true),
  [WhatsitType.PdfLiteral]: placeLiteral,
  [WhatsitType.PdfRefObj]: (node) => referToObject(PdfArea.objectNumber[node]),
  [WhatsitType.PdfAnnot]: (node, frame) => placeAnnotation(node, frame, pen.isInLeaders),
  [WhatsitType.PdfStartLink](node, frame) {
    if (PdfArea.action[node] === NULL) backendError("a link has no action");
    startLink(node, frame);
  },
  [WhatsitType.PdfEndLink]: (_, frame) => endLink(frame),
  [WhatsitType.PdfDest]: (node, frame) => placeDestination(node, frame, pen.isInLeaders),
  [WhatsitType.PdfThread]: addToThread,
  [WhatsitType.PdfStartThread]: addToThread,
  [WhatsitType.PdfEndThread]: (_, frame) => endThread(frame),
  [WhatsitType.PdfColorStack]: (node) =>
    performColorCommand(ColorStack.stack[node], ColorStack.command[node], dataOf(node), pen.x, pen.y),
  [WhatsitType.PdfSetMatrix]: (node) => setMatrix(dataOf(node), pen.x, pen.y),
  [WhatsitType.PdfSave]: () => saveGraphics(pen.x, pen.y),
  [WhatsitType.PdfRestore]: () => restoreGraphics(pen.x, pen.y),
  [WhatsitType.PdfLinkState](node) {
    const state = LinkState.value[node];
    if (state === 0 || state === 1) pdfDocument.linksArePaused = state === 1;
  },
};

export const pdfDevice: Device = {
  takesTextRuns: true,
  glyph(font, char, expansion) {
    if (fontUsed[font] === 0) useFont(font);
    drawGlyph(font, char, expansion, pen.x, pen.y);
  },
  rule: drawAnyRule,
  whatsit: (node, frame) => (WHATSITS[subtype[node]] ?? performCommonWhatsit)(node, frame),
  literal(text, mode) {
    if (text === undefined) setLiteralMode(mode, pen.x, pen.y);
    else writeLiteral(text, mode, pen.x, pen.y);
  },
  image(index) {
    const { extent, transform } = savedImageSize(imageAt(index));
    drawImage(imageAt(index), extent, transform, pen.x, pen.y);
  },
  enterBox(frame) {
    checkDirection(frame);
    if (nodeType[frame.box] === NodeType.VList) continueThread(frame);
    else if (pdfDocument.openLinks.length > 0) continueLinks(frame);
  },
  leaveBox() {},
};
