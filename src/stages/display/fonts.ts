/** Fonts and characters in diagnostics. */
import { finishErrorWithLastHelp, warn } from "../../core/errors.js";
import { frontEnd } from "../../core/front-end.js";
import { hooks } from "../../core/hooks.js";
import { Glyph, type NodeId } from "../../core/nodes/index.js";
import { Int, values } from "../../core/parameters.js";
import {
  beginDiagnostic,
  endDiagnostic,
  escapeText,
  print,
  printCharacter,
  printEscaped,
  printInt,
  printOnNewLine,
  printText,
} from "../../core/print.js";
import { fontDescriptor, isFont } from "../../fonts/registry.js";
import { fontSize } from "../../fonts/store.js";
import { printHex, printLabelledScaled } from "./parts.js";

function printNameAndSize(font: number, separator: string, alwaysWithSize: boolean): void {
  const { name, designSize } = fontDescriptor(font);
  print(name);
  if (!alwaysWithSize && fontSize[font] === designSize) return;
  printLabelledScaled(separator, fontSize[font]);
  print("pt");
}

/** `\tracingfonts` chooses among the control sequence, the number, the name and the size. */
export function printFontIdentifier(font: number): void {
  const detail = values[Int.TracingFonts];
  if (detail >= 2 && detail <= 6) {
    print("<");
    if (detail >= 4) printInt(font);
    if (detail >= 5) print(": ");
    if (detail !== 4) printNameAndSize(font, " @ ", detail === 3 || detail === 6);
    printText(">");
    return;
  }
  const identifier = frontEnd.fontIdentifier(font);
  if (identifier !== "") printText(escapeText() + identifier);
  else {
    printEscaped("FONT");
    printInt(font);
  }
  if (detail > 0) {
    print(" (");
    printNameAndSize(font, "@", false);
    printText(")");
  }
}

/** The font, then a space. */
export function printFontOfGlyph(glyph: NodeId): void {
  if (isFont(Glyph.font[glyph])) printFontIdentifier(Glyph.font[glyph]);
  else printText("*");
  printText(" ");
}

export function printCharacterOfGlyph(glyph: NodeId): void {
  if (!hooks.glyphInfo) {
    // The boundary glyphs in a ligature have negative codes.
    if (Glyph.char[glyph] < 0) warn("print", "bad string offset");
    else printCharacter(Glyph.char[glyph]);
    return;
  }
  const text = hooks.glyphInfo(glyph);
  if (text === undefined) printHex(Glyph.char[glyph]);
  else print(text);
}

/** `char_warning` (§581). */
export function warnOfMissingCharacter(font: number, char: number): void {
  const severity = values[Int.TracingLostChars];
  if (severity <= 0) return;
  const online = values[Int.TracingOnline];
  if (severity > 1) values[Int.TracingOnline] = 1;
  beginDiagnostic();
  values[Int.TracingOnline] = online;
  printOnNewLine("Missing character: There is no ");
  printCharacter(char);
  print(" (U+");
  printText(char.toString(16).toUpperCase().padStart(4, "0"));
  print(`) in font ${fontDescriptor(font).name}`);
  printText("!");
  endDiagnostic(false);
  if (severity > 2) finishErrorWithLastHelp();
}

/** The same for a glyph that is being shipped out, where `glyph_not_found` can take over. */
export function reportMissingGlyph(font: number, char: number): void {
  if (hooks.glyphNotFound) hooks.glyphNotFound(font, char);
  else if (hooks.glyphNotFound === undefined) warnOfMissingCharacter(font, char);
}
