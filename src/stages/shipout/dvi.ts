/** DVI output (tex.web, part 31). Like LuaTeX, it writes every move in full. */
import type { ByteString } from "../../core/bytes.js";
import { Direction, type NodeId, NULL, RuleKind, subtype, WhatsitType } from "../../core/nodes/index.js";
import { Slot, values } from "../../core/parameters.js";
import type { Scaled } from "../../core/scaled.js";
import { fontDescriptor, maxFontId } from "../../fonts/registry.js";
import { characterWidth, fontSize, fontUsed } from "../../fonts/store.js";
import { LiteralMode } from "../../pdf/document/content.js";
import { BufferedOutput } from "../../pdf/writer-output.js";
import { shipOutermostBox } from "./boxes.js";
import { checkDirection, dataOf, performCommonWhatsit } from "./common-whatsits.js";
import { type Device, type Placement, pen } from "./frame.js";

const enum Opcode {
  Set = 128,
  SetRule = 132,
  Put = 133,
  PutRule = 137,
  BeginPage = 139,
  EndPage = 140,
  Push = 141,
  Pop = 142,
  Right = 143,
  Down = 157,
  FirstFont = 171,
  Font = 235,
  Special = 239,
  LongSpecial = 242,
  DefineFont = 243,
  Preamble = 247,
  Postamble = 248,
  PostPostamble = 249,
}

const FORMAT_VERSION = 2;
const PADDING = 223;
/** TeX cannot take back a `push` that has left its buffer, whose size this is in TeX Live. */
const TEX_BUFFER_SIZE = 16384;

export const dviFile = {
  output: undefined as BufferedOutput | undefined,
  /** The bytes that have not gone to `output`. */
  pending: [] as number[],
  pageCount: 0,
  lastPageOffset: -1,
  deepestLevel: 0,
  tallestPage: 0,
  widestPage: 0,
  /** Where a reader of the file stands, in the pen's coordinates. */
  x: 0,
  y: 0,
  font: 0,
  openBoxes: [] as { x: Scaled; y: Scaled; offset: number }[],
};

export function dviLength(): number {
  return (dviFile.output?.position ?? 0) + dviFile.pending.length;
}

function writeNumber(value: number, size: number): void {
  for (let shift = 8 * size - 8; shift >= 0; shift -= 8) dviFile.pending.push((value >> shift) & 0xff);
}

function writeCommand(opcode: Opcode, ...words: number[]): void {
  dviFile.pending.push(opcode);
  for (const word of words) writeNumber(word, 4);
}

/** One of four commands, by the size of its operand. */
function writeSized(opcode: Opcode, value: number, magnitude = value >>> 0): void {
  const size = magnitude < 0x100 ? 1 : magnitude < 0x10000 ? 2 : magnitude < 0x1000000 ? 3 : 4;
  dviFile.pending.push(opcode + size - 1);
  writeNumber(value, size);
}

function writeString(text: ByteString, lengthSize: number): void {
  writeNumber(text.length, lengthSize);
  for (let i = 0; i < text.length; i++) dviFile.pending.push(text.charCodeAt(i));
}

function flush(): void {
  dviFile.output?.write(Uint8Array.from(dviFile.pending));
  dviFile.pending.length = 0;
}

function moveToPen(): void {
  const right = pen.x - dviFile.x;
  const down = dviFile.y - pen.y;
  if (right !== 0) writeSized(Opcode.Right, right, 2 * Math.abs(right));
  if (down !== 0) writeSized(Opcode.Down, down, 2 * Math.abs(down));
  dviFile.x = pen.x;
  dviFile.y = pen.y;
}

function defineFont(font: number): void {
  const { checksum, designSize, name } = fontDescriptor(font);
  writeSized(Opcode.DefineFont, font - 1);
  for (const word of [checksum, fontSize[font], designSize]) writeNumber(word, 4);
  // The first of the two length bytes is that of the font's folder, which stays empty.
  writeString(name.slice(0, 255), 2);
}

function selectFont(font: number): void {
  if (fontUsed[font] === 0) defineFont(font);
  fontUsed[font] = 1;
  if (font <= 64) dviFile.pending.push(Opcode.FirstFont + font - 1);
  else writeSized(Opcode.Font, font - 1);
  dviFile.font = font;
}

function writeSpecial(text: ByteString): void {
  moveToPen();
  writeCommand(text.length < 256 ? Opcode.Special : Opcode.LongSpecial);
  writeString(text, text.length < 256 ? 1 : 4);
}

function closeBox(): void {
  const { x, y, offset } = dviFile.openBoxes.pop() as (typeof dviFile.openBoxes)[number];
  if (offset === dviLength() && offset % TEX_BUFFER_SIZE !== 0) dviFile.pending.pop();
  else writeCommand(Opcode.Pop);
  dviFile.x = x;
  dviFile.y = y;
}

const dviDevice: Device = {
  takesTextRuns: false,
  glyph(font, char) {
    moveToPen();
    if (font !== dviFile.font) selectFont(font);
    const advances = pen.direction === Direction.TLT;
    if (advances && char < 128) dviFile.pending.push(char);
    else writeSized(advances ? Opcode.Set : Opcode.Put, char);
    if (advances) dviFile.x += characterWidth(font, char);
  },
  rule(node, width, height) {
    if (node !== NULL && subtype[node] >= RuleKind.Box && subtype[node] <= RuleKind.User) return;
    moveToPen();
    const advances = pen.direction === Direction.TLT;
    writeCommand(advances ? Opcode.SetRule : Opcode.PutRule, height, width);
    if (advances) dviFile.x += width;
  },
  whatsit(node) {
    if (subtype[node] === WhatsitType.Special) writeSpecial(dataOf(node));
    else performCommonWhatsit(node);
  },
  literal(text, mode) {
    if (text !== undefined && mode === LiteralMode.Special) writeSpecial(text);
  },
  image() {},
  enterBox(frame) {
    checkDirection(frame);
    dviFile.deepestLevel = Math.max(dviFile.deepestLevel, frame.level);
    if (frame.level === 0) return;
    writeCommand(Opcode.Push);
    dviFile.openBoxes.push({ x: dviFile.x, y: dviFile.y, offset: dviLength() });
  },
  leaveBox(frame) {
    if (frame.level > 0) closeBox();
  },
};

function writeUnits(magnification: number): void {
  for (const word of [25400000, 473628672, magnification]) writeNumber(word, 4);
}

export function startDviFile(descriptor: number, magnification: number, comment: ByteString): void {
  dviFile.output = new BufferedOutput(() => descriptor);
  dviFile.pending.push(Opcode.Preamble, FORMAT_VERSION);
  writeUnits(magnification);
  writeString(comment.slice(0, 255), 1);
}

function endPage(): void {
  writeCommand(Opcode.EndPage);
  dviFile.pageCount++;
  flush();
}

/** `margin` is the distance of DVI's origin from the top and the left edge. */
export function shipDviPage(box: NodeId, { x, y, height }: Placement, margin: Scaled): void {
  const offset = dviLength();
  writeCommand(Opcode.BeginPage, ...values.subarray(Slot.Counts, Slot.Counts + 10), dviFile.lastPageOffset);
  dviFile.lastPageOffset = offset;
  dviFile.x = margin;
  dviFile.y = height - margin;
  dviFile.font = 0;
  pen.device = dviDevice;
  shipOutermostBox(box, x, y);
  endPage();
}

/** Closes a page that a fatal error has interrupted. */
export function closeDviPage(): void {
  if (pen.level < 0) return;
  while (dviFile.openBoxes.length > 0) closeBox();
  endPage();
}

export function finishDviFile(magnification: number): void {
  const offset = dviLength();
  writeCommand(Opcode.Postamble, dviFile.lastPageOffset);
  writeUnits(magnification);
  writeNumber(dviFile.tallestPage, 4);
  writeNumber(dviFile.widestPage, 4);
  writeNumber(dviFile.deepestLevel, 2);
  writeNumber(dviFile.pageCount, 2);
  for (let font = maxFontId(); font > 0; font--) if (fontUsed[font] !== 0) defineFont(font);
  writeCommand(Opcode.PostPostamble, offset);
  dviFile.pending.push(FORMAT_VERSION, PADDING, PADDING, PADDING, PADDING);
  while (dviLength() % 4 !== 0) dviFile.pending.push(PADDING);
  flush();
  dviFile.output?.flush();
  dviFile.output?.close();
}
