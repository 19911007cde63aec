// @kernel
/**
 * Glyphs in the content stream. A `TJ` array holds one baseline of one font; a glyph's place in it is measured in
 * ten-thousandths of an em from the array's start, so that rounding errors never add up.
 */
import { ascii, type Real, real } from "../../core/kernel.js";
import {
  FontFormat,
  fontEncodingBytes,
  fontExtend,
  fontFormat,
  fontMode,
  fontSize,
  fontSlant,
  fontSqueeze,
  fontStrokeWidth,
  fontUnitsPerEm,
  fontWritingMode,
  glyphIndex,
  glyphSlot,
  glyphUsed,
  Orientation,
} from "../../fonts/store.js";
import { pdfFontOwner, pdfGlyphWidth } from "../fonts/columns.js";
import { roundAway } from "../syntax.js";
import {
  closeString,
  content,
  contentBytes,
  ensureRoom,
  enterText,
  Nesting,
  SP_PER_BP,
  STEP_ROOM,
  storeDigits,
  toUnits,
  writeAscii,
  writeNumber,
  writeText,
  writeUnits,
} from "./content.js";

/** A longer move inside an array, in thousandths of an em, starts a new array. */
export const MAX_ADJUSTMENT = 1000000;

export const text = {
  font: 0,
  /** In thousandths. */
  expansion: 0,
  isVertical: false,
  /** The font's size in the stream, with `sizeDigits` decimals. */
  size: real(0),
  sizeDigits: 5,
  /** The text matrix: the scales are in millionths, the slant in thousandths. */
  scaleX: real(0),
  scaleY: real(0),
  slant: 0,
  /** Where the array starts, in units. */
  startX: real(0),
  startY: real(0),
  /** Ten-thousandths of an em to the unit. */
  advancePerUnit: real(0),
  /** How far a viewer has come in the array. */
  advance: 0,
};

const ZERO = ascii("0 ");
const OPEN_ARRAY = ascii("Tm [");

// LuaTeX computes these in single precision, which shows in the last decimal.
function measureFont(font: number, expansion: number): void {
  const format = fontFormat[font];
  const hasOwnEm = format === FontFormat.OpenType || (format === FontFormat.Type1 && fontEncodingBytes[font] === 2);
  const em = hasOwnEm && fontUnitsPerEm[font] > 0 ? Math.fround(fontUnitsPerEm[font] / 1000) : 1;
  const sizeUnit = real(content.digits < 4 ? 1e5 : 1e6);
  text.font = font;
  text.expansion = expansion;
  text.sizeDigits = content.digits < 4 ? 5 : 6;
  text.size = roundAway((Math.fround(Math.fround(fontSize[font]) / em) / SP_PER_BP) * sizeUnit);
  text.scaleX = roundAway(
    Math.fround(Math.fround(Math.fround(1 + expansion / 1000) * Math.fround(fontExtend[font] / 1000)) * 1e6),
  );
  text.scaleY = roundAway(Math.fround(Math.fround(fontSqueeze[font] / 1000) * 1e6));
  text.slant = fontSlant[font];
  const unitsPerBp = content.digits === 3 ? 1e3 : content.digits === 4 ? 1e4 : 1e5;
  text.advancePerUnit = 1e4 / (unitsPerBp * (text.size / sizeUnit) * (text.scaleX / 1e6));
  content.needsMatrix = true;
}

function selectRendering(font: number): void {
  const width = fontStrokeWidth[font];
  if (width !== 0) writeText(`${((7227 / 7200 / 1000) * width).toFixed(3)} w\n`);
  else if (content.hasStrokeWidth) writeText("0 w\n");
  content.hasStrokeWidth = width !== 0;
  if (fontMode[font] !== 0 || content.hasRenderMode) writeText(`${fontMode[font]} Tr\n`);
  content.hasRenderMode = fontMode[font] !== 0;
}

function selectFont(font: number, expansion: number): void {
  const owner = pdfFontOwner[font];
  if (!content.fonts.includes(owner)) content.fonts.push(owner);
  enterText();
  measureFont(font, expansion);
  selectRendering(font);
  writeText("/F");
  content.length = storeDigits(content.length, owner);
  writeText(content.nameSuffix);
  writeText(" ");
  writeNumber(text.size, text.sizeDigits);
  writeText("Tf\n");
  text.isVertical = fontWritingMode[font] === Orientation.Vertical;
  content.needsFont = false;
}

function beginArray(x: number, y: number): void {
  enterText();
  text.startX = toUnits(x);
  text.startY = toUnits(y);
  text.advance = 0;
  writeNumber(text.scaleX, 6);
  writeAscii(ZERO);
  writeNumber(text.slant, 3);
  writeNumber(text.scaleY, 6);
  writeUnits(text.startX);
  writeUnits(text.startY);
  writeAscii(OPEN_ARRAY);
  content.nesting = Nesting.Array;
  content.needsMatrix = false;
}

/** The move along the array that brings a viewer to this place, in thousandths of an em. */
function distanceTo(x: number, y: number): Real {
  const units = text.isVertical ? text.startY - y * content.unitsPerSp : x * content.unitsPerSp - text.startX;
  return Math.trunc((roundAway(units * text.advancePerUnit) - text.advance) / 10);
}

/** Stores the number that makes a viewer move on by `distance`, and returns its end. */
export function storeAdjustment(offset: number, distance: number): number {
  let at = offset;
  if (distance > 0) contentBytes[at++] = 0x2d;
  const value = distance > 0 ? distance : -distance;
  if (value < 10 || value >= 1000) return storeDigits(at, value);
  const tens = (value / 10) | 0;
  const hundreds = (tens / 10) | 0;
  if (hundreds !== 0) contentBytes[at++] = 0x30 + hundreds;
  contentBytes[at] = 0x30 + tens - hundreds * 10;
  contentBytes[at + 1] = 0x30 + value - tens * 10;
  return at + 2;
}

function hexDigit(value: number): number {
  return value + (value < 10 ? 0x30 : 0x37);
}

export function storeGlyphIndex(at: number, index: number): number {
  contentBytes[at] = hexDigit(index >> 12);
  contentBytes[at + 1] = hexDigit((index >> 8) & 15);
  contentBytes[at + 2] = hexDigit((index >> 4) & 15);
  contentBytes[at + 3] = hexDigit(index & 15);
  return at + 4;
}

export function isUnescaped(char: number): boolean {
  return char > 32 && char < 128 && char !== 0x28 && char !== 0x29 && char !== 0x5c;
}

export function storeEscaped(at: number, char: number): number {
  if (char > 255) return at;
  contentBytes[at] = 0x5c;
  contentBytes[at + 1] = 0x30 + (char >> 6);
  contentBytes[at + 2] = 0x30 + ((char >> 3) & 7);
  contentBytes[at + 3] = 0x30 + (char & 7);
  return at + 4;
}

function moveInArray(x: number, y: number): void {
  const isOnLine = text.isVertical ? toUnits(x) === text.startX : toUnits(y) === text.startY;
  const canContinue = !content.needsMatrix && content.nesting >= Nesting.Array && isOnLine;
  if (!canContinue || !(Math.abs(distanceTo(x, y)) < MAX_ADJUSTMENT)) beginArray(x, y);
  // A font of no width has no finite distances.
  const distance = distanceTo(x, y) | 0;
  if (distance === 0) return;
  if (content.nesting === Nesting.String) closeString();
  content.length = storeAdjustment(content.length, distance);
  text.advance = (text.advance + distance * 10) | 0;
}

/** Draws a character of a real font that the document already uses. */
export function drawGlyph(font: number, char: number, expansion: number, x: number, y: number): void {
  ensureRoom(STEP_ROOM);
  if (content.needsFont || font !== text.font || content.nesting === Nesting.Page) selectFont(font, expansion);
  else if (expansion !== text.expansion) measureFont(font, expansion);
  moveInArray(x, y);
  if (content.nesting === Nesting.Array) {
    content.isHex = fontEncodingBytes[font] === 2;
    contentBytes[content.length++] = content.isHex ? 0x3c : 0x28;
    content.nesting = Nesting.String;
  }
  const slot = glyphSlot(font, char);
  glyphUsed[slot] = 1;
  if (content.isHex) content.length = storeGlyphIndex(content.length, glyphIndex[slot]);
  else if (isUnescaped(char)) contentBytes[content.length++] = char;
  else content.length = storeEscaped(content.length, char);
  text.advance += pdfGlyphWidth(pdfFontOwner[font], char);
}
