/** What the shaper on any thread knows of a native font. It lies in `fontData`, at the font's `fontShaping`. */

import { type ByteString, fromText } from "../../core/bytes.js";
import { Face } from "../harfbuzz/face.js";
import { Font } from "../harfbuzz/font.js";
import { fonts } from "../registry.js";
import { fontData, fontShaping, packetText } from "../store.js";
import type { ShapingOptions } from "./request.js";

/** A glyph that no character maps to has this code plus its number, which is beyond Unicode. */
export const FIRST_UNENCODED = 0x120000;

export interface ShapingSetup extends ShapingOptions {
  readonly path: ByteString;
  readonly face: number;
  /** Tells one version of the file from another. */
  readonly stamp: string;
}

export const enum ShapingCell {
  /** The offset of the character for each glyph. */
  Characters,
  /** A `ShapingSetup` in JSON, as a packet's text. */
  Setup,
}

export function setupTextOf(font: number): string {
  return packetText(fontShaping[font] + ShapingCell.Setup);
}

export function characterOfGlyph(font: number, glyph: number): number {
  return fontData[fontData[fontShaping[font] + ShapingCell.Characters] + glyph];
}

/** For messages: what a glyph without a character of its own stands for. */
export function textOfUnencoded(font: number, character: number): ByteString | undefined {
  if (character < FIRST_UNENCODED || fontShaping[font] === 0) return undefined;
  // A stage worker has no descriptors, and its messages are made again on the front thread.
  const utf16 = Buffer.from(fonts.descriptors[font]?.glyphUnicodes.get(character) ?? "FFFD", "hex");
  return fromText(utf16.swap16().toString("utf16le"));
}

const openFaces = new Map<string, Font>();

/** HarfBuzz's font, in font units. Each thread reads a file once. */
export function harfBuzzFont({ path, face, stamp }: ShapingSetup, read: () => Uint8Array): Font {
  const key = `${face} ${stamp} ${path}`;
  let font = openFaces.get(key);
  if (!font) {
    const bytes = read();
    font = new Font(new Face(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), face));
    openFaces.set(key, font);
  }
  return font;
}
