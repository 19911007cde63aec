/** TFM files (tex.web §539–575) and level-0 OFM files, which are the same with wider fields. */
import type { ByteString } from "../core/bytes.js";
import { partsOfRecipe } from "./descriptor.js";
import { isScalableFixWord, scaleFixWord } from "./fix-word.js";
import { addGlyph, fontDescriptor, growFontParameters, setFontParameter, storePairTable } from "./registry.js";
import * as store from "./store.js";
import { GlyphTag, glyphSlot, LEFT_BOUNDARY, RIGHT_BOUNDARY } from "./store.js";

const STOP = 128;
const KERN = 128;
const NO_CHARACTER = 0x10000;

class DamagedFile extends Error {}

function check(condition: boolean): void {
  if (!condition) throw new DamagedFile();
}

/** A run of the file: its first byte and its number of entries. */
interface Section {
  start: number;
  count: number;
}

type Fields = Uint16Array;

class MetricFile {
  readonly view: DataView;
  /** The bytes in a field of a character, lig/kern or recipe entry: 1 for TFM, 2 for OFM. */
  readonly fieldSize: number;
  readonly firstCharacter: number;
  readonly lastCharacter: number;
  readonly header: Section;
  readonly characters: Fields;
  readonly dimensions: Section[];
  readonly program: Fields;
  readonly kerns: Section;
  readonly recipes: Fields;
  readonly parameters: Section;
  readonly direction: number;

  constructor(readonly bytes: Uint8Array) {
    check(bytes.length >= 24);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const wide = view.getInt16(0) === 0;
    check(!wide || (bytes.length >= 56 && view.getInt32(0) === 0));
    const counts: number[] = [];
    for (let i = 0; i < (wide ? 13 : 12); i++) counts.push(wide ? view.getInt32(4 + 4 * i) : view.getInt16(2 * i));
    const [words, headerWords, first, last] = counts;
    const limit = wide ? 0xffff : 0xff;
    check(counts.every((count) => count >= 0) && first <= last + 1 && last <= limit && headerWords >= 2);
    this.view = view;
    this.fieldSize = wide ? 2 : 1;
    this.firstCharacter = first > limit ? 1 : first;
    this.lastCharacter = first > limit ? 0 : last;
    this.direction = counts[12] ?? 0;
    let end = wide ? 56 : 24;
    const section = (count: number, entryWords = 1): Section => {
      const start = end;
      end += 4 * count * entryWords;
      return { start, count };
    };
    this.header = section(headerWords);
    const characters = section(last - first + 1, this.fieldSize);
    this.dimensions = counts.slice(4, 8).map((count) => section(count));
    const program = section(counts[8], this.fieldSize);
    this.kerns = section(counts[9]);
    const recipes = section(counts[10], this.fieldSize);
    this.parameters = section(counts[11]);
    check(end === 4 * words && end <= bytes.length);
    this.characters = this.fields(characters);
    this.program = this.fields(program);
    this.recipes = this.fields(recipes);
  }

  /** The fields of a section whose entries have four each. */
  private fields({ start, count }: Section): Fields {
    if (this.fieldSize === 1) return new Uint16Array(this.bytes.subarray(start, start + 4 * count));
    return Uint16Array.from({ length: 4 * count }, (_, i) => this.view.getUint16(start + 2 * i));
  }

  scaled(section: Section, size: number, from = 0): Int32Array {
    const values = new Int32Array(section.count);
    for (let i = from; i < section.count; i++) {
      const word = this.view.getInt32(section.start + 4 * i);
      check(isScalableFixWord(word));
      values[i] = scaleFixWord(word, size);
    }
    return values;
  }
}

/** The last two fields of a lig/kern instruction as one number. */
function targetOf(program: Fields, step: number): number {
  return 256 * program[4 * step + 2] + program[4 * step + 3];
}

function checkProgram(file: MetricFile): void {
  const { program } = file;
  const steps = program.length / 4;
  for (let i = 0; i < steps; i++) {
    const skip = program[4 * i];
    if (skip > STOP) check(targetOf(program, i) < steps);
    else check(targetOf(program, i) - 256 * KERN < file.kerns.count && (skip === STOP || i + skip + 1 < steps));
  }
}

/** LuaTeX keeps a character's kerns and ligatures apart, so a pair can have one of each. */
function storeProgram(program: Fields, slot: number, start: number, kerns: Int32Array, boundary: number): void {
  const kernPairs: number[] = [];
  const ligaturePairs: number[] = [];
  for (let i = start, skip = 0; skip < STOP; i += skip + 1) {
    skip = program[4 * i];
    if (skip > STOP) break;
    const right = program[4 * i + 1];
    const operation = program[4 * i + 2];
    const pairs = operation >= KERN ? kernPairs : ligaturePairs;
    const value =
      operation >= KERN ? kerns[targetOf(program, i) - 256 * KERN] : store.packLigature(operation, program[4 * i + 3]);
    if (right === boundary) pairs.push(RIGHT_BOUNDARY, value);
    pairs.push(right, value);
  }
  store.glyphKerns[slot] = storePairTable(kernPairs, kernPairs.length);
  store.glyphLigatures[slot] = storePairTable(ligaturePairs, ligaturePairs.length);
}

function checkChainOfLarger(file: MetricFile, font: number, character: number, larger: number): void {
  check(larger >= file.firstCharacter && larger <= file.lastCharacter);
  let next = larger;
  while (next < character && store.glyphTag[glyphSlot(font, next)] === GlyphTag.NextLarger) {
    next = store.glyphNextLarger[glyphSlot(font, next)];
  }
  check(next !== character);
}

function readCharacters(file: MetricFile, font: number, kerns: Int32Array, boundary: number): void {
  const { characters, program, recipes } = file;
  const [widths, heights, depths, italics] = file.dimensions.map((section) =>
    file.scaled(section, store.fontSize[font]),
  );
  check(widths[0] === 0 && heights[0] === 0 && depths[0] === 0 && italics[0] === 0);
  const wide = file.fieldSize === 2;
  for (let i = 0; i < characters.length / 4; i++) {
    const width = characters[4 * i];
    if (width === 0) continue;
    const height = characters[4 * i + 1] >> (wide ? 8 : 4);
    const depth = characters[4 * i + 1] & (wide ? 0xff : 0xf);
    const italic = characters[4 * i + 2] >> (wide ? 8 : 2);
    const tag: GlyphTag = characters[4 * i + 2] & 3;
    const remainder = characters[4 * i + 3];
    check(width < widths.length && height < heights.length && depth < depths.length && italic < italics.length);
    const character = file.firstCharacter + i;
    const slot = addGlyph(font, character);
    store.glyphWidth[slot] = widths[width];
    store.glyphHeight[slot] = heights[height];
    store.glyphDepth[slot] = depths[depth];
    store.glyphItalic[slot] = italics[italic];
    store.glyphIndex[slot] = character;
    store.glyphTag[slot] = tag;
    if (tag === GlyphTag.LigatureProgram) {
      check(remainder < program.length / 4);
      const start = program[4 * remainder] > STOP ? targetOf(program, remainder) : remainder;
      storeProgram(program, slot, start, kerns, boundary);
    } else if (tag === GlyphTag.NextLarger) {
      checkChainOfLarger(file, font, character, remainder);
      store.glyphNextLarger[slot] = remainder;
    } else if (tag === GlyphTag.Extensible) {
      check(remainder < recipes.length / 4);
      const [top, middle, bottom, repeated] = [0, 1, 2, 3].map((index) => recipes[4 * remainder + index]);
      fontDescriptor(font).glyphMath[character] = { verticalParts: partsOfRecipe(top, middle, bottom, repeated) };
    }
  }
}

/** The right boundary is a copy of the character that stands for it. */
function addRightBoundary(font: number, character: number): void {
  const slot = addGlyph(font, RIGHT_BOUNDARY);
  const original = glyphSlot(font, character);
  const { glyphWidth, glyphHeight, glyphDepth, glyphItalic, glyphExpansionFactor, glyphKerns, glyphLigatures } = store;
  for (const column of [
    glyphWidth,
    glyphHeight,
    glyphDepth,
    glyphItalic,
    glyphExpansionFactor,
    glyphKerns,
    glyphLigatures,
  ]) {
    column[slot] = column[original];
  }
  if (store.glyphExists[original] === 0) fontDescriptor(font).glyphNames.set(RIGHT_BOUNDARY, ".notdef");
}

function readGlyphs(file: MetricFile, font: number): void {
  const { program } = file;
  const steps = program.length / 4;
  checkProgram(file);
  const kerns = file.scaled(file.kerns, store.fontSize[font]);
  const marksBoundary = (entry: number): boolean => steps > 0 && program[4 * entry] === 255;
  const boundary = marksBoundary(0) ? program[1] : NO_CHARACTER;
  readCharacters(file, font, kerns, boundary);
  const leftProgram = marksBoundary(steps - 1) ? targetOf(program, steps - 1) : -1;
  if (leftProgram >= 0 && program[4 * leftProgram] <= STOP) {
    storeProgram(program, addGlyph(font, LEFT_BOUNDARY), leftProgram, kerns, NO_CHARACTER);
  }
  if (boundary !== NO_CHARACTER) addRightBoundary(font, boundary);
}

function readFont(file: MetricFile, font: number, requestedSize: number): void {
  const descriptor = fontDescriptor(font);
  const designSize = file.view.getInt32(file.header.start + 4) >> 4;
  const size = requestedSize >= 0 ? requestedSize : Math.floor((designSize * -requestedSize) / 1000);
  check(designSize >= 0x10000 && size < 0x8000000);
  descriptor.checksum = file.view.getUint32(file.header.start);
  descriptor.designSize = designSize;
  descriptor.direction = file.direction;
  descriptor.firstCharacter = file.firstCharacter;
  descriptor.lastCharacter = file.lastCharacter;
  store.fontSize[font] = size;
  readGlyphs(file, font);
  const parameters = file.scaled(file.parameters, size, 1);
  // The slant is a pure number.
  if (parameters.length > 0) parameters[0] = file.view.getInt32(file.parameters.start) >> 4;
  growFontParameters(font, parameters.length);
  for (let i = 0; i < parameters.length; i++) setFontParameter(font, i + 1, parameters[i]);
}

/**
 * Fills a new font from a metric file. `size` is an at-size in scaled points or, if negative, a scale in thousandths.
 * Returns false for a damaged file, and the caller then deletes the font.
 */
export function readTfm(font: number, name: ByteString, bytes: Uint8Array, size: number): boolean {
  fontDescriptor(font).name = name.slice(name.lastIndexOf("/") + 1).replace(/\.[to]fm$/, "");
  try {
    readFont(new MetricFile(bytes), font, size);
    return true;
  } catch (error) {
    if (error instanceof DamagedFile) return false;
    throw error;
  }
}

type FixWords = [width: number, height: number, depth: number];

/** The design size and the dimensions of a TFM file as they are written, for MetaPost, which scales them its own way. */
export function readFixWords(
  bytes: Uint8Array,
): { designSize: number; characters: (FixWords | undefined)[] } | undefined {
  try {
    const { view, header, dimensions, characters: fields, firstCharacter, fieldSize } = new MetricFile(bytes);
    check(fieldSize === 1);
    const word = ({ start, count }: Section, index: number): number => {
      check(index < count);
      return view.getInt32(start + 4 * index);
    };
    const characters: (FixWords | undefined)[] = [];
    for (let i = 0; i < fields.length; i += 4) {
      const indices = [fields[i], fields[i + 1] >> 4, fields[i + 1] & 0xf];
      if (fields[i] > 0)
        characters[firstCharacter + i / 4] = indices.map((index, k) => word(dimensions[k], index)) as FixWords;
    }
    return { designSize: word(header, 1), characters };
  } catch (error) {
    if (error instanceof DamagedFile) return undefined;
    throw error;
  }
}
