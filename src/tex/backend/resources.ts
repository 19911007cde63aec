/** Boxes and images that are stored once in the PDF file and drawn by rules that refer to them. */

import { warn } from "../../core/errors.js";
import { fileInHand } from "../../core/file-reports.js";
import { type NodeId, NodeType, NULL, newNode, Rule, RuleKind } from "../../core/nodes/index.js";
import { values } from "../../core/parameters.js";
import { RUNNING } from "../../core/scaled.js";
import type { Extent } from "../../pdf/document/areas.js";
import { defineForm, type FormOptions, fitForm, formOf, reserveForm } from "../../pdf/document/forms.js";
import {
  imageOfObject,
  registerImage,
  resolveImageSize,
  savedImageSize,
  saveImageSize,
  scanImageFile,
  writeImageNow,
} from "../../pdf/document/images.js";
import { backendError } from "../../pdf/document/state.js";
import { PdfDim, PdfInt } from "../../pdf/document/variables.js";
import { ImageState, newImage, type PageBox } from "../../pdf/images/index.js";
import { boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { appendNode } from "../nest.js";
import { scanInt, scanKeyword, scanRegisterNumber } from "../scanning/index.js";
import { scanChoice, scanExtent, scanIntAfter, scanText, scanTextAfter, setExtent } from "./operands.js";
import { shipForm } from "./ship-out.js";

/** `\pdfvariable pagebox` counts these from 1. */
const PAGE_BOXES: readonly PageBox[] = ["media", "crop", "bleed", "trim", "art"];

export const lastSaved = { box: 0, image: 0, imagePages: 0 };

function isGiven({ width, height, depth }: Extent): boolean {
  return width !== RUNNING || height !== RUNNING || depth !== RUNNING;
}

export function newResourceRule(kind: RuleKind, index: number, extent: Extent): NodeId {
  const rule = newNode(NodeType.Rule, kind);
  Rule.index[rule] = index;
  setExtent(rule, extent);
  return rule;
}

/** Takes a box over as a form, and returns its object number. Lua's `tex.saveboxresource` uses this too. */
export function saveBoxResource(
  box: NodeId,
  options: FormOptions,
  isImmediate: boolean,
  number = reserveForm(),
): number {
  if (box === NULL) backendError("xforms cannot be used with a void box");
  const form = defineForm(number, box, options);
  lastSaved.box = number;
  if (isImmediate) shipForm(form);
  return number;
}

/** An unlinked rule that draws a form. Running dimensions keep the form's proportions. */
export function newBoxResourceRule(number: number, wanted: Extent): NodeId {
  return newResourceRule(RuleKind.Box, number, fitForm(formOf(number), wanted));
}

export function scanSaveBoxResource(isImmediate: boolean): void {
  const number = reserveForm();
  const options = {
    type: scanIntAfter("type", 0),
    attributes: scanTextAfter("attr") ?? "",
    resources: scanTextAfter("resources") ?? "",
    margin: scanIntAfter("margin", values[PdfDim.XFormMargin]),
  };
  const register = scanRegisterNumber();
  const box = boxRegister(register);
  replaceBoxRegister(register, NULL);
  saveBoxResource(box, options, isImmediate, number);
}

export function scanUseBoxResource(): void {
  const extent = scanExtent();
  appendNode(newBoxResourceRule(scanInt(), extent));
}

function scanPage(): number {
  if (scanTextAfter("named") === undefined) return scanIntAfter("page", 1);
  warn("pdf backend", "named pages are not supported, using page 1");
  return 1;
}

function scanPageBox(): PageBox {
  const keyword = scanChoice(PAGE_BOXES.map((name) => `${name}box`));
  return PAGE_BOXES.find((name) => `${name}box` === keyword) ?? PAGE_BOXES[values[PdfInt.PageBox] - 1] ?? "crop";
}

export function scanSaveImageResource(isImmediate: boolean): void {
  const extent = scanExtent();
  const image = newImage({
    attributes: scanTextAfter("attr"),
    page: scanPage(),
    userPassword: scanTextAfter("userpassword"),
    ownerPassword: scanTextAfter("ownerpassword"),
    visibleFileName: scanTextAfter("visiblefilename"),
    colorSpace: scanIntAfter("colorspace", 0),
    pageBox: scanPageBox(),
    fileName: scanText(),
  });
  registerImage(image);
  fileInHand.name = image.fileName;
  scanImageFile(image);
  fileInHand.name = undefined;
  saveImageSize(image, { extent, transform: 0 });
  lastSaved.image = image.objectNumber;
  lastSaved.imagePages = image.pageCount;
  if (isImmediate) writeImageNow(image);
}

export function scanUseImageResource(): void {
  const wanted = scanExtent();
  // Files are never kept open, so this asks for nothing.
  scanKeyword("keepopen");
  const image = imageOfObject(scanInt());
  if (image.state === ImageState.New) {
    warn("image", "don't rely on the image data to be okay");
    appendNode(newResourceRule(RuleKind.Image, 0, { width: 0, height: 0, depth: 0 }));
    return;
  }
  const size = isGiven(wanted) ? resolveImageSize(image, { extent: wanted, transform: 0 }) : savedImageSize(image);
  appendNode(newResourceRule(RuleKind.Image, image.index, size.extent));
}
