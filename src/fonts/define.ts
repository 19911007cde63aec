/** Loading a font by name: from Lua's `define_font`, from its TFM file and the VF file beside it, or natively. */
import type { ByteString } from "../core/bytes.js";
import { fatalError, reportError, warn } from "../core/errors.js";
import { defineFormatSection } from "../core/format-sections.js";
import { hooks } from "../core/hooks.js";
import { Int, values } from "../core/parameters.js";
import { endLine, printOnNewLine } from "../core/print.js";
import { isScalableFixWord, scaleFixWord } from "./fix-word.js";
import { loadFontFile } from "./font-files.js";
import { DamagedFont, damageOf } from "./formats/binary.js";
import { FIRST_LOCAL_FONT, type LocalFont, type VirtualCharacter, VirtualFontFile } from "./formats/vf.js";
import { loadNativeFont } from "./native/load.js";
import { createFont, deleteFont, dumpFonts, fontDescriptor, fonts, restoreFonts, storeFontData } from "./registry.js";
import * as store from "./store.js";
import { FontType, fontSize, fontType, NULL_FONT, Packet } from "./store.js";
import { readTfm } from "./tfm.js";

/** As a size, this asks for the font's design size. Other negative sizes are scales in thousandths, too. */
export const DESIGN_SIZE = -1000;

const MAX_VIRTUAL_DEPTH = 5;
const loading = { virtualDepth: 0 };

defineFormatSection("fonts", {
  dump: dumpFonts,
  restore(dump): void {
    restoreFonts(dump);
    store.fontUsed.fill(0, 0, fonts.descriptors.length);
  },
});

export function readTfmByName(font: number, name: ByteString, size: number): boolean {
  const bytes = loadFontFile("Font", name);
  return bytes !== undefined && readTfm(font, name, bytes, size);
}

function fillFont(font: number, name: ByteString, size: number): number {
  if (hooks.defineFont) return hooks.defineFont(name, size, font) ?? NULL_FONT;
  if (hooks.defineFont === false) return NULL_FONT;
  const metrics = loadFontFile("Font", name);
  if (!(metrics ? readTfm(font, name, metrics, size) : loadNativeFont(font, name, size))) return NULL_FONT;
  store.fontHyphenChar[font] = values[Int.DefaultHyphenChar];
  store.fontSkewChar[font] = values[Int.DefaultSkewChar];
  return font;
}

/** Returns the font, or `NULL_FONT` if it cannot be loaded. `size` is in scaled points, or a negated scale. */
export function defineFont(name: ByteString, size: number): number {
  const font = createFont();
  const result = fillFont(font, name, size);
  if (result !== font) deleteFont(font);
  else if (fontType[font] !== FontType.Virtual) {
    loadVirtualCharacters(font);
    fontDescriptor(font).direction = -1;
  }
  return result;
}

/** The error for a font that `defineFont` did not load. `identifier` has no escape character. */
export function reportUnloadableFont(identifier: ByteString, name: ByteString, size: number): void {
  if (values[Int.SuppressFontNotFoundError] !== 0) return;
  const points = Number((size / 65536).toPrecision(6));
  const request = size >= 0 ? ` at ${points}pt` : size === DESIGN_SIZE ? "" : ` scaled ${-size}`;
  reportError(
    `Font \\${identifier}=${name}${request} not loadable: metric data not found or bad`.slice(0, 254),
    "I wasn't able to read the size data for this font,",
    "so I will ignore the font specification.",
    "[Wizards can fix TFM files using TFtoPL/PLtoTF.]",
    "You might try inserting a different font spec;",
    "e.g., type `I\\font<same font id>=<substitute font name>'.",
  );
}

function scaleVirtualLength(word: number, font: number): number {
  if (!isScalableFixWord(word)) fatalError("vf", "vf scaling");
  return scaleFixWord(word, fontSize[font]);
}

function checksumsDiffer(left: number, right: number): boolean {
  return left !== 0 && right !== 0 && left !== right;
}

function findOrDefine(name: ByteString, size: number): number {
  const loaded = fonts.descriptors.findIndex(
    (other, font) => font > 0 && other?.name === name && fontSize[font] === size,
  );
  if (loaded > 0) return loaded;
  loading.virtualDepth++;
  try {
    const font = defineFont(name, size);
    if (font === NULL_FONT) reportUnloadableFont("", name, size);
    return font;
  } finally {
    loading.virtualDepth--;
  }
}

function defineLocalFont(parent: number, local: LocalFont): number {
  const size = scaleVirtualLength(local.scale, parent);
  const isTooDeep = loading.virtualDepth > MAX_VIRTUAL_DEPTH;
  if (isTooDeep || (loading.virtualDepth > 1 && size > 65536 * 1024)) {
    warn("vf", isTooDeep ? "quitting at recurse depth > 5" : "quitting when recursing at size > 65536*1024");
    return parent;
  }
  const font = findOrDefine(local.name, size);
  if (font === NULL_FONT) return font;
  const { name, checksum, designSize } = fontDescriptor(font);
  const report = (what: string, found: number, expected: number): void => {
    const place = `in virtual font ${fontDescriptor(parent).name}.vf ignored.`;
    printOnNewLine(`${what} mismatch in local font ${name} (${found | 0} != ${expected | 0}) ${place}`);
  };
  if (checksumsDiffer(local.checksum, checksum)) report("checksum", checksum, local.checksum);
  if (local.designSize !== designSize) report("design size", designSize, local.designSize);
  return font;
}

function storeVirtualCharacter(font: number, packet: VirtualCharacter, localFonts: Map<number, number>): void {
  const slot = store.glyphSlot(font, packet.character);
  if (store.glyphExists[slot] === 0) throw new DamagedFont("invalid character code");
  if (scaleVirtualLength(packet.width, font) !== store.glyphWidth[slot]) {
    printOnNewLine(`character width mismatch in font ${fontDescriptor(font).name}.vf ignored`);
  }
  const cells: number[] = [];
  for (const instruction of packet.instructions) {
    if (instruction[0] === Packet.Font) {
      const local = localFonts.get(instruction[1]);
      if (local === undefined) throw new DamagedFont("undefined local font");
      instruction[1] = local;
    }
    for (const cell of instruction) cells.push(cell);
  }
  cells.push(Packet.End);
  store.glyphPacket[slot] = storeFontData(cells);
}

function readVirtualFont(font: number, file: VirtualFontFile): void {
  const { name, checksum, designSize } = fontDescriptor(font);
  if (checksumsDiffer(file.checksum, checksum)) printOnNewLine(`checksum mismatch in font ${name}.vf ignored `);
  if (file.designSize !== designSize) printOnNewLine(`design size mismatch in font ${name}.vf ignored`);
  const localFonts = new Map<number, number>();
  for (const local of file.fonts) {
    const defined = defineLocalFont(font, local);
    for (const number of [FIRST_LOCAL_FONT, local.number]) if (!localFonts.has(number)) localFonts.set(number, defined);
  }
  for (let packet = file.nextCharacter(); packet; packet = file.nextCharacter()) {
    storeVirtualCharacter(font, packet, localFonts);
  }
}

/** Decides whether a font of unknown type is real or virtual, by looking for a VF file of its name. */
export function loadVirtualCharacters(font: number): void {
  if (fontType[font] !== FontType.Unknown) return;
  const { name } = fontDescriptor(font);
  fontType[font] = FontType.Real;
  const bytes = loadFontFile("Vf", name);
  if (!bytes?.length) return;
  fontType[font] = FontType.Virtual;
  try {
    readVirtualFont(font, new VirtualFontFile(bytes));
  } catch (error) {
    if (error instanceof RangeError) fatalError("virtual font", "unexpected eof");
    const damage = damageOf(error);
    printOnNewLine("");
    warn("virtual font", `file '${name}', ${damage}, font will be ignored`);
    endLine();
  }
}
