/** Rules, literals and external objects in the content stream. */
import type { ByteString } from "../../core/bytes.js";
import { fatalError } from "../../core/errors.js";
import { printOnNewLine } from "../../core/print.js";
import {
  content,
  enterLiteralMode,
  LiteralMode,
  leaveText,
  toUnits,
  translate,
  writeText,
  writeTranslation,
  writeUnits,
} from "./content.js";

const ONE_BP = 65781;
const SOLID_LINE = "[] 0 d 0 J ";

/** Stands for the stroke width of a rule that is filled. */
export const FILLED = -1;

export const LITERAL_MODES: ReadonlyMap<string, LiteralMode> = new Map([
  ["direct", LiteralMode.Direct],
  ["page", LiteralMode.Page],
  ["text", LiteralMode.Text],
  ["raw", LiteralMode.Raw],
  ["origin", LiteralMode.Origin],
]);

function strokeLine(x: number, y: number, thickness: number, width: number, height: number): void {
  translate(x, y);
  writeText(SOLID_LINE);
  writeUnits(toUnits(thickness));
  writeText("w 0 0 m ");
  writeUnits(toUnits(width));
  writeUnits(toUnits(height));
  writeText("l S\n");
}

function drawRectangle(width: number, height: number, strokeWidth: number): void {
  if (strokeWidth !== FILLED) writeText(SOLID_LINE);
  if (strokeWidth > 0) {
    writeUnits(toUnits(strokeWidth));
    writeText("w ");
  }
  writeText("0 0 ");
  writeUnits(toUnits(width));
  writeUnits(toUnits(height));
  writeText(strokeWidth === FILLED ? "re f\n" : "re S\n");
}

/** Thin rules are stroked, because viewers draw lines more evenly than slivers. */
export function drawRule(x: number, y: number, width: number, height: number, strokeWidth: number): void {
  leaveText();
  writeText("q\n");
  if (height <= ONE_BP) strokeLine(x, y + ((height + 1) >> 1), height, width, 0);
  else if (width <= ONE_BP) strokeLine(x + ((width + 1) >> 1), y, width, 0, height);
  else {
    translate(x, y);
    drawRectangle(width, height, strokeWidth);
  }
  writeText("Q\n");
}

/** `matrix` is the first four operands of `cm`, and `name` the resource's without its slash. */
export function drawExternalObject(name: ByteString, matrix: ByteString, x: number, y: number): void {
  leaveText();
  writeText(`q\n${matrix} `);
  writeTranslation(x, y);
  writeText(`/${name}${content.nameSuffix} Do\nQ\n`);
}

export function setLiteralMode(mode: LiteralMode, x: number, y: number): void {
  if (mode < LiteralMode.Origin || mode > LiteralMode.Font) fatalError("pdf backend", "bad literal mode");
  enterLiteralMode(mode, x, y);
}

/** A literal from TeX or a font. Unlike one from Lua, its `text` mode lies outside any text object. */
export function writeLiteral(literal: ByteString, mode: LiteralMode, x: number, y: number): void {
  if (mode === LiteralMode.Special) writeSpecial(literal, x, y, false);
  else {
    setLiteralMode(mode === LiteralMode.Text ? LiteralMode.Font : mode, x, y);
    writeText(literal);
    writeText("\n");
  }
}

export function writeSpecial(special: ByteString, x: number, y: number, warns: boolean): void {
  const prefix = /^(?:pdf|PDF):(?:(direct|page|text|raw|origin):)?/.exec(special);
  if (prefix) writeLiteral(special.slice(prefix[0].length), LITERAL_MODES.get(prefix[1]) ?? LiteralMode.Origin, x, y);
  else if (warns && !/^(src|SRC):/.test(special)) printOnNewLine("Non-PDF special ignored!");
}
