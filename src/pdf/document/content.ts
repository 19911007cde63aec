// @kernel
/**
 * The content stream of the page or form being drawn, as bytes in a buffer that is used again and again.
 * Positions come in scaled points from the bottom left corner. Any thread can draw.
 */

import type { ByteString } from "../../core/bytes.js";
import { ascii, type Real, real } from "../../core/kernel.js";
import { reserveInt32, reserveUint8 } from "../../core/reserve.js";
import { roundAway } from "../syntax.js";

export const SP_PER_BP = (65536 * 72.27) / 72;
const POWERS_OF_TEN = reserveInt32(7);
POWERS_OF_TEN.set([1, 10, 100, 1000, 10000, 100000, 1000000]);
/** Room for the operators and numbers that one glyph or rule needs. */
export const STEP_ROOM = 512;

/** How deep the stream is inside `BT [ (`. */
export const enum Nesting {
  Page,
  Text,
  Array,
  String,
}

/** The numbers are LuaTeX's, because Lua sees them. */
export const enum LiteralMode {
  Origin,
  Page,
  Direct,
  Raw,
  Text,
  Font,
  Special,
}

const BEGIN_TEXT = ascii("BT\n");
const END_ARRAY = ascii("]TJ\n");

/** The end of the stream. When it is full, its bytes move to `content.spilled`. */
export const contentBytes = reserveUint8(1 << 18);

export const content = {
  spilled: [] as Uint8Array[],
  /** Of `contentBytes`. */
  length: 0,
  /** The decimals of a coordinate. A *unit* is the last of them. */
  digits: 3,
  unitsPerSp: real(1000 / SP_PER_BP),
  nesting: Nesting.Page as Nesting,
  /** Where `cm` has moved the origin, in units. Inside a text object it is back at the corner. */
  originX: real(0),
  originY: real(0),
  isHex: false,
  needsFont: false,
  needsMatrix: false,
  hasStrokeWidth: false,
  hasRenderMode: false,
  /** What `\pdfvariable uniqueresname` adds to the name of each resource. */
  nameSuffix: "",
  /** The owners of the fonts that the stream selects, in order of first use. */
  fonts: [] as number[],
};

export function setPrecision(digits: number): void {
  content.digits = digits;
  content.unitsPerSp = POWERS_OF_TEN[digits] / SP_PER_BP;
}

export function beginContent(digits: number, nameSuffix: ByteString): void {
  setPrecision(digits);
  content.length = content.originX = content.originY = 0;
  content.nesting = Nesting.Page;
  content.needsFont = content.needsMatrix = content.hasStrokeWidth = content.hasRenderMode = false;
  content.nameSuffix = nameSuffix;
  content.fonts = [];
  content.spilled = [];
}

/** The stream's bytes, valid until the next one begins. */
export function endContent(): Uint8Array {
  leaveText();
  const end = contentBytes.subarray(0, content.length);
  return content.spilled.length === 0 ? end : Buffer.concat([...content.spilled, end]);
}

function spill(): void {
  content.spilled.push(Buffer.from(contentBytes.subarray(0, content.length)));
  content.length = 0;
}

export function ensureRoom(count: number): void {
  if (content.length + count > contentBytes.length) spill();
}

export function toUnits(length: Real): Real {
  return roundAway(length * content.unitsPerSp);
}

export function writeText(text: ByteString): void {
  if (text.length + STEP_ROOM > contentBytes.length) {
    spill();
    content.spilled.push(Buffer.from(text, "latin1"));
    return;
  }
  ensureRoom(text.length + STEP_ROOM);
  const { length } = content;
  for (let i = 0; i < text.length; i++) contentBytes[length + i] = text.charCodeAt(i);
  content.length = length + text.length;
}

/** `writeText` for a constant from `ascii`. */
export function writeAscii(characters: number): void {
  ensureRoom(STEP_ROOM);
  for (let rest = characters; rest !== 0; rest >>= 8) contentBytes[content.length++] = rest;
}

/** Stores the digits of a number below 2^31 at `offset`, and returns their end. */
export function storeDigits(offset: number, value: number): number {
  let end = offset + 1;
  for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
  for (let rest = value, at = end - 1; at >= offset; at--) {
    const tens = (rest / 10) | 0;
    contentBytes[at] = 0x30 + rest - tens * 10;
    rest = tens;
  }
  return end;
}

/** Writes `mantissa` divided by 10^`digits`, and a space. Every `writeText` leaves room for several numbers. */
export function writeNumber(mantissa: Real, digits: number): void {
  let at = content.length;
  if (mantissa < 0) contentBytes[at++] = 0x2d;
  const magnitude = Math.abs(mantissa);
  const unit = POWERS_OF_TEN[digits];
  const whole = (magnitude / unit) | 0;
  const fraction = (magnitude - whole * unit) | 0;
  at = storeDigits(at, whole);
  if (fraction !== 0) {
    // The leading 1 keeps the fraction's zeros, and gives way to the point.
    const point = at;
    at = storeDigits(at, fraction + unit);
    contentBytes[point] = 0x2e;
    while (contentBytes[at - 1] === 0x30) at--;
  }
  contentBytes[at] = 0x20;
  content.length = at + 1;
}

export function writeUnits(units: Real): void {
  writeNumber(units, content.digits);
}

/** Writes the last two operands of `cm`, and the operator, so that the origin comes to this place. */
export function writeTranslation(x: Real, y: Real): void {
  writeUnits(toUnits(x) - content.originX);
  writeUnits(toUnits(y) - content.originY);
  writeText("cm\n");
}

/** Moves the origin until the next `Q`. */
export function translate(x: Real, y: Real): void {
  if (toUnits(x) === content.originX && toUnits(y) === content.originY) return;
  writeText("1 0 0 1 ");
  writeTranslation(x, y);
}

function moveOrigin(x: Real, y: Real): void {
  translate(x, y);
  content.originX = toUnits(x);
  content.originY = toUnits(y);
}

export function closeString(): void {
  contentBytes[content.length++] = content.isHex ? 0x3e : 0x29;
  content.nesting = Nesting.Array;
}

export function closeArray(): void {
  if (content.nesting === Nesting.String) closeString();
  if (content.nesting !== Nesting.Array) return;
  writeAscii(END_ARRAY);
  content.nesting = Nesting.Text;
}

export function enterText(): void {
  closeArray();
  if (content.nesting !== Nesting.Page) return;
  moveOrigin(0, 0);
  writeAscii(BEGIN_TEXT);
  content.nesting = Nesting.Text;
  content.needsFont = true;
}

export function leaveText(): void {
  if (content.nesting === Nesting.Page) return;
  closeArray();
  if (content.hasStrokeWidth) writeText("0 w\n");
  if (content.hasRenderMode) writeText("0 Tr\n");
  content.hasStrokeWidth = content.hasRenderMode = false;
  writeText("ET\n");
  content.nesting = Nesting.Page;
}

/** Brings the stream into the state that a literal of this mode expects. */
export function enterLiteralMode(mode: LiteralMode, x: Real, y: Real): void {
  if (mode === LiteralMode.Text) enterText();
  else if (mode === LiteralMode.Direct || mode === LiteralMode.Raw) closeArray();
  else leaveText();
  if (mode === LiteralMode.Direct) content.needsMatrix = true;
  else if (mode === LiteralMode.Origin) moveOrigin(x, y);
  else if (mode === LiteralMode.Font) moveOrigin(0, 0);
}
