/** `\pdfextension` and its keywords. */
import type { ByteString } from "../../core/bytes.js";
import { beginError, finishError, reportError } from "../../core/errors.js";
import { ColorStack, LinkState, Literal, PdfArea, WhatsitType } from "../../core/nodes/index.js";
import { printInt } from "../../core/print.js";
import { fontDescriptor } from "../../fonts/registry.js";
import { NULL_FONT } from "../../fonts/store.js";
import { ColorCommand, colorStacks } from "../../pdf/document/color-stacks.js";
import {
  checkObjectType,
  defineUserObject,
  isObjectInUse,
  newObject,
  writeUserObject,
} from "../../pdf/document/objects.js";
import { useFont } from "../../pdf/document/sheets.js";
import { backendError, pdfDocument } from "../../pdf/document/state.js";
import { defineGlyphToUnicode, includeCharacters, mapFile, mapLine } from "../../pdf/fonts/index.js";
import { scanFont, scanInt, scanKeyword, scanOptionalSpace } from "../scanning/index.js";
import {
  appendEndLink,
  scanAnnotation,
  scanDestination,
  scanOpenAction,
  scanOutline,
  scanStartLink,
  scanThread,
} from "./navigation.js";
import { appendWhatsit, scanChoice, scanField, scanLiteralMode, scanText, scanTextAfter } from "./operands.js";

const COLOR_COMMANDS = ["set", "push", "pop", "current"];
const DEFAULT_STACK_HELP = ["I'll use default color stack 0 here.", "Proceed, with fingers crossed."];

function scanLiteral(): void {
  const node = appendWhatsit(WhatsitType.PdfLiteral);
  Literal.mode[node] = scanLiteralMode();
  scanField(node, "data");
}

function scanObject(isImmediate: boolean): void {
  if (scanKeyword("reserveobjnum")) {
    scanOptionalSpace();
    pdfDocument.lastObject = newObject("obj");
    if (isImmediate) backendError("\\pdfextension obj 'reserveobjnum' cannot be used with \\immediate");
    return;
  }
  const number = scanKeyword("useobjnum") ? scanInt() : newObject("obj");
  if (isObjectInUse(number)) backendError("scheduled object is already used");
  const isUnpacked = scanKeyword("uncompressed");
  const isStream = scanKeyword("stream");
  const attributes = isStream ? scanTextAfter("attr") : undefined;
  const isFile = scanKeyword("file");
  const compressLevel = isUnpacked ? 0 : undefined;
  defineUserObject(number, { data: scanText(), isFile, isStream, attributes, compressLevel, isUnpacked });
  pdfDocument.lastObject = number;
  if (isImmediate) writeUserObject(number);
}

export function appendObjectReference(number: number): void {
  checkObjectType(number, "obj");
  PdfArea.objectNumber[appendWhatsit(WhatsitType.PdfRefObj)] = number;
}

/** What a box display says of the object that a whatsit refers to. */
export function describeObject(number: number): ByteString {
  const object = pdfDocument.userObjects.get(number);
  if (object === undefined) return "";
  const attributes = object.attributes === undefined ? "" : ` attr ${object.attributes}`;
  return `${attributes}${object.isStream ? " stream" : ""}${object.isFile ? " file" : ""} ${object.data}`;
}

function scanColorStackNumber(): number {
  const number = scanInt();
  if (number >= colorStacks().length) {
    beginError("Unknown color stack number ");
    printInt(number);
    finishError("Allocate and initialize a color stack with \\pdfextension colorstackinit.", ...DEFAULT_STACK_HELP);
  } else if (number < 0) reportError("Invalid negative color stack number", ...DEFAULT_STACK_HELP);
  else return number;
  return 0;
}

function scanColorCommand(): void {
  const stack = scanColorStackNumber();
  const command = COLOR_COMMANDS.indexOf(scanChoice(COLOR_COMMANDS) ?? "");
  if (command < 0) {
    reportError(
      "Color stack action is missing",
      "The expected actions for \\pdfextension colorstack:",
      "    set, push, pop, current",
      "I'll ignore the color stack command.",
    );
    return;
  }
  const node = appendWhatsit(WhatsitType.PdfColorStack);
  ColorStack.stack[node] = stack;
  ColorStack.command[node] = command;
  if (command <= ColorCommand.Push) scanField(node, "data");
}

export function scanRealFont(purpose: string): number {
  const font = scanFont();
  return font === NULL_FONT ? backendError(`invalid font identifier${purpose}`) : font;
}

function scanEntries(dictionary: keyof typeof pdfDocument.fromTex): void {
  const text = scanText();
  pdfDocument.fromTex[dictionary] = (pdfDocument.fromTex[dictionary] ?? "") + text;
}

/** In the order in which they are tried. */
const KEYWORDS: Readonly<Record<string, (isImmediate: boolean) => unknown>> = {
  literal: scanLiteral,
  dest: scanDestination,
  annot: scanAnnotation,
  save: () => appendWhatsit(WhatsitType.PdfSave),
  restore: () => appendWhatsit(WhatsitType.PdfRestore),
  linkstate: () => (LinkState.value[appendWhatsit(WhatsitType.PdfLinkState)] = scanInt()),
  setmatrix: () => scanField(appendWhatsit(WhatsitType.PdfSetMatrix), "data"),
  obj: scanObject,
  refobj: () => appendObjectReference(scanInt()),
  colorstack: scanColorCommand,
  startlink: scanStartLink,
  endlink: appendEndLink,
  startthread: () => scanThread(WhatsitType.PdfStartThread),
  endthread: () => appendWhatsit(WhatsitType.PdfEndThread),
  thread: () => scanThread(WhatsitType.PdfThread),
  outline: scanOutline,
  glyphtounicode: () => defineGlyphToUnicode(scanText(), scanText()),
  catalog() {
    scanEntries("catalog");
    if (scanKeyword("openaction")) scanOpenAction();
  },
  fontattr: () => (fontDescriptor(scanRealFont("")).pdfAttributes = scanText()),
  mapfile: () => mapFile(scanText()),
  mapline: () => mapLine(scanText()),
  includechars() {
    const font = scanRealFont(" for 'includechars'");
    useFont(font);
    includeCharacters(pdfDocument.writer, font, scanText());
  },
  info: () => scanEntries("info"),
  names: () => scanEntries("names"),
  trailer: () => scanEntries("trailer"),
};

const KEYWORD_ORDER = Object.keys(KEYWORDS);

export function performPdfExtension(isImmediate: boolean): void {
  const keyword = scanChoice(KEYWORD_ORDER);
  if (keyword === undefined) reportError("unexpected use of \\pdfextension");
  else KEYWORDS[keyword](isImmediate);
}
