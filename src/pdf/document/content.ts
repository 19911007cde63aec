/**
 * The content stream of the page or form being drawn, as bytes in a buffer that is used again and again.
 * Positions come in scaled points from the bottom left corner. Any thread can draw.
 */
import type { ByteString } from "../../core/bytes.js";
import { roundAway } from "../syntax.js";

export const SP_PER_BP = (65536 * 72.27) / 72;
const POWERS_OF_TEN = [1, 10, 100, 1000, 10000, 100000, 1000000];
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

export const content = {
  bytes: new Uint8Array(0),
  length: 0,
  /** The decimals of a coordinate. A *unit* is the last of them. */
  digits: 3,
  unitsPerSp: 1000 / SP_PER_BP,
  nesting: Nesting.Page as Nesting,
  /** Where `cm` has moved the origin, in units. Inside a text object it is back at the corner. */
  originX: 0,
  originY: 0,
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
}

/** The stream's bytes, valid until the next one begins. */
export function endContent(): Uint8Array {
  leaveText();
  return content.bytes.subarray(0, content.length);
}

export function ensureRoom(count: number): void {
  if (content.length + count <= content.bytes.length) return;
  const larger = new Uint8Array(2 * (content.length + count) + 0x8000);
  larger.set(content.bytes);
  content.bytes = larger;
}

export function toUnits(length: number): number {
  return roundAway(length * content.unitsPerSp);
}

export function writeText(text: ByteString): void {
  ensureRoom(text.length + STEP_ROOM);
  const { bytes, length } = content;
  for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
  content.length = length + text.length;
}

/** Stores the digits of a number below 2^31 at `offset`, and returns their end. */
export function storeDigits(bytes: Uint8Array, offset: number, value: number): number {
  let end = offset + 1;
  for (let limit = 10; limit <= value; limit *= 10) end++;
  for (let rest = value | 0, at = end - 1; at >= offset; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = 0x30 + rest - tens * 10;
    rest = tens;
  }
  return end;
}

/** Writes `mantissa` divided by 10^`digits`, and a space. Every `writeText` leaves room for several numbers. */
export function writeNumber(mantissa: number, digits: number): void {
  const { bytes } = content;
  let at = content.length;
  if (mantissa < 0) bytes[at++] = 0x2d;
  const magnitude = Math.abs(mantissa);
  const unit = POWERS_OF_TEN[digits];
  const whole = (magnitude / unit) | 0;
  const fraction = (magnitude - whole * unit) | 0;
  at = storeDigits(bytes, at, whole);
  if (fraction !== 0) {
    // The leading 1 keeps the fraction's zeros, and gives way to the point.
    const point = at;
    at = storeDigits(bytes, at, fraction + unit);
    bytes[point] = 0x2e;
    while (bytes[at - 1] === 0x30) at--;
  }
  bytes[at] = 0x20;
  content.length = at + 1;
}

export function writeUnits(units: number): void {
  writeNumber(units, content.digits);
}

/** Writes the last two operands of `cm`, and the operator, so that the origin comes to this place. */
export function writeTranslation(x: number, y: number): void {
  writeUnits(toUnits(x) - content.originX);
  writeUnits(toUnits(y) - content.originY);
  writeText("cm\n");
}

/** Moves the origin until the next `Q`. */
export function translate(x: number, y: number): void {
  if (toUnits(x) === content.originX && toUnits(y) === content.originY) return;
  writeText("1 0 0 1 ");
  writeTranslation(x, y);
}

function moveOrigin(x: number, y: number): void {
  translate(x, y);
  content.originX = toUnits(x);
  content.originY = toUnits(y);
}

export function closeString(): void {
  content.bytes[content.length++] = content.isHex ? 0x3e : 0x29;
  content.nesting = Nesting.Array;
}

export function closeArray(): void {
  if (content.nesting === Nesting.String) closeString();
  if (content.nesting !== Nesting.Array) return;
  writeText("]TJ\n");
  content.nesting = Nesting.Text;
}

export function enterText(): void {
  closeArray();
  if (content.nesting !== Nesting.Page) return;
  moveOrigin(0, 0);
  writeText("BT\n");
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
export function enterLiteralMode(mode: LiteralMode, x: number, y: number): void {
  if (mode === LiteralMode.Text) enterText();
  else if (mode === LiteralMode.Direct || mode === LiteralMode.Raw) closeArray();
  else leaveText();
  if (mode === LiteralMode.Direct) content.needsMatrix = true;
  else if (mode === LiteralMode.Origin) moveOrigin(x, y);
  else if (mode === LiteralMode.Font) moveOrigin(0, 0);
}
