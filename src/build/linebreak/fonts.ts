/** The fonts of `breakText`, each loaded once. */
import { fromText } from "../../core/bytes.js";
import { type Scaled, UNITY } from "../../core/scaled.js";
import { DESIGN_SIZE, readTfmByName } from "../../fonts/define.js";
import { loadFontFile } from "../../fonts/font-files.js";
import { ShapingBuffer } from "../../fonts/harfbuzz/buffer.js";
import { Face } from "../../fonts/harfbuzz/face.js";
import { Font as ShapingFont } from "../../fonts/harfbuzz/font.js";
import { addGlyph, createFont, deleteFont, setFontParameter } from "../../fonts/registry.js";
import { characterExists, FontParameter } from "../../fonts/store.js";
import type { Font } from "./api.js";
import { checkKeys, checkLength, reject } from "./checks.js";

export interface TextFont {
  readonly id: number;
  readonly has: (character: number) => boolean;
  /** For an OpenType font, whose characters in the font store have no widths, ligatures or kerns. */
  readonly shapedWidth?: (text: string) => Scaled;
}

const LARGEST_SIZE = 2048;
const loaded = new Map<string, TextFont>();
const faces = new Map<string, Face>();

function loadTfm(name: string, size: number): TextFont {
  const id = createFont();
  if (readTfmByName(id, fromText(name), size)) return { id, has: (character) => characterExists(id, character) };
  deleteFont(id);
  throw new Error(`the font "${name}" was not found, or is no TFM file`);
}

function loadFace(name: string): Face {
  const bytes = loadFontFile("Opentype", fromText(name));
  if (bytes === undefined) throw new Error(`the font "${name}" was not found`);
  const face = new Face(Buffer.from(bytes), 0);
  if (face.codePoints().length === 0) throw new Error(`"${name}" is no OpenType font`);
  faces.set(name, face);
  return face;
}

function loadOpenType(name: string, size: Scaled): TextFont {
  const font = new ShapingFont(faces.get(name) ?? loadFace(name));
  font.setScale(size, size);
  const shapedWidth = (text: string): Scaled => {
    const buffer = new ShapingBuffer();
    const codes = Array.from(text, (character) => character.codePointAt(0) as number);
    buffer.addCodePoints(codes.length, (i) => codes[i], 0, codes.length);
    buffer.shape(font, []);
    return buffer.contents().reduce((sum, { xAdvance }) => sum + xAdvance, 0);
  };
  const id = createFont();
  addGlyph(id, 0x2d);
  // The proportions are those that luaotfload gives a space.
  const space = shapedWidth(" ");
  setFontParameter(id, FontParameter.Space, space);
  setFontParameter(id, FontParameter.SpaceStretch, Math.round(space / 2));
  setFontParameter(id, FontParameter.SpaceShrink, Math.round(space / 3));
  setFontParameter(id, FontParameter.ExtraSpace, Math.round(space / 3));
  return { id, has: (character) => font.nominalGlyph(character) !== undefined, shapedWidth };
}

export function loadFont(font: Font): TextFont {
  checkKeys(font, "the font", ["name", "size"]);
  const { name } = font;
  if (typeof name !== "string" || name === "") reject("the font's name", "a name or a path", name);
  const size = font.size === undefined ? undefined : checkLength(font.size, "the font's size");
  if (size !== undefined && !(size > 0 && size < LARGEST_SIZE * UNITY))
    reject("the font's size", `above 0 and below ${LARGEST_SIZE}`, font.size);
  const key = `${size} ${name}`;
  const isOpenType = /\.(otf|tt[fc])$/i.test(name);
  const result =
    loaded.get(key) ?? (isOpenType ? loadOpenType(name, size ?? 10 * UNITY) : loadTfm(name, size ?? DESIGN_SIZE));
  loaded.set(key, result);
  return result;
}
