/** Fonts of the store, and VF files, as Lua tables. */
import { fromBuffer } from "../../../core/bytes.js";
import type { GlyphMath, GlyphPart } from "../../../fonts/descriptor.js";
import { scaleFixWord } from "../../../fonts/fix-word.js";
import { FIRST_LOCAL_FONT, type VirtualFontFile } from "../../../fonts/formats/vf.js";
import { MathConstant } from "../../../fonts/math-constants.js";
import { fontDescriptor, forEachGlyph, forEachPair } from "../../../fonts/registry.js";
import * as store from "../../../fonts/store.js";
import { GlyphTag, LEFT_BOUNDARY, NO_ACCENT, Packet, RIGHT_BOUNDARY } from "../../../fonts/store.js";
import { LuaTable } from "../../runtime/api.js";
import { COMMAND_NAMES, commandsOfPacket } from "./commands.js";
import {
  EMBEDDINGS,
  FONT_FORMATS,
  FONT_TYPES,
  MATH_KERN_CORNERS,
  ORIENTATIONS,
  PARAMETER_NAMES,
  record,
} from "./fields.js";

/** Where a TFM file repeats a pair, LuaTeX's table has the first kern but the last ligature. */
function pairsTable(table: number, kind: "kern" | "ligature"): LuaTable | undefined {
  if (table === 0) return undefined;
  const pairs = new LuaTable();
  forEachPair(table, (right, value) => {
    const key = right === RIGHT_BOUNDARY ? "right_boundary" : right;
    if (kind === "ligature") pairs.set(key, ligatureTable(value));
    else if (pairs.get(key) === undefined) pairs.set(key, value);
  });
  return pairs;
}

function ligatureTable(ligature: number): LuaTable {
  return new LuaTable(undefined, { type: store.ligatureType(ligature), char: store.ligatureCharacter(ligature) });
}

function partsTable(parts: GlyphPart[] | undefined): LuaTable | undefined {
  if (!parts?.length) return undefined;
  return new LuaTable(
    parts.map(({ glyph, extender, startOverlap, endOverlap, advance }) =>
      record({ glyph, extender, start: startOverlap, end: endOverlap, advance }),
    ),
  );
}

function mathKernsTable({ kerns }: GlyphMath): LuaTable | undefined {
  if (!kerns?.some((steps) => steps.length > 0)) return undefined;
  const corners = new LuaTable();
  for (const [corner, steps] of kerns.entries()) {
    const list = Array.from({ length: steps.length / 2 }, (_, i) =>
      record({ height: steps[2 * i], kern: steps[2 * i + 1] }),
    );
    if (list.length > 0) corners.setString(MATH_KERN_CORNERS[corner], new LuaTable(list));
  }
  return corners;
}

function characterTable(font: number, character: number, slot: number): LuaTable {
  const { glyphNames, glyphUnicodes, glyphMath } = fontDescriptor(font);
  const unless = (usual: number, value: number): number | undefined => (value === usual ? undefined : value);
  const math = glyphMath[character] ?? {};
  const isExtensible = store.glyphTag[slot] === GlyphTag.Extensible;
  const metrics = { width: store.glyphWidth[slot], height: store.glyphHeight[slot], depth: store.glyphDepth[slot] };
  return new LuaTable(undefined, metrics).assign({
    italic: unless(0, store.glyphItalic[slot]),
    vert_italic: unless(0, store.glyphVerticalItalic[slot]),
    top_accent: unless(NO_ACCENT, store.glyphTopAccent[slot] || NO_ACCENT),
    bot_accent: unless(NO_ACCENT, store.glyphBottomAccent[slot] || NO_ACCENT),
    expansion_factor: unless(1000, store.glyphExpansionFactor[slot]),
    left_protruding: unless(0, store.glyphLeftProtrusion[slot]),
    right_protruding: unless(0, store.glyphRightProtrusion[slot]),
    index: store.fontEncodingBytes[font] === 2 ? store.glyphIndex[slot] : undefined,
    name: glyphNames.get(character),
    tounicode: glyphUnicodes.get(character),
    next: store.glyphTag[slot] === GlyphTag.NextLarger ? store.glyphNextLarger[slot] : undefined,
    used: store.glyphUsed[slot] !== 0 || undefined,
    horiz_variants: isExtensible ? partsTable(math.horizontalParts) : undefined,
    vert_variants: isExtensible ? partsTable(math.verticalParts) : undefined,
    kerns: pairsTable(store.glyphKerns[slot], "kern"),
    ligatures: pairsTable(store.glyphLigatures[slot], "ligature"),
    mathkern: mathKernsTable(math),
    commands: store.glyphPacket[slot] === 0 ? undefined : commandsOfPacket(store.glyphPacket[slot]),
  });
}

function charactersTable(font: number): LuaTable {
  const characters = new LuaTable();
  for (const [key, boundary] of [
    ["left_boundary", LEFT_BOUNDARY],
    ["right_boundary", RIGHT_BOUNDARY],
  ] as const) {
    if (store.characterExists(font, boundary))
      characters.setString(key, characterTable(font, boundary, store.glyphSlot(font, boundary)));
  }
  forEachGlyph(font, (character, slot) => characters.setInteger(character, characterTable(font, character, slot)));
  return characters;
}

export function parametersTable(font: number): LuaTable {
  const parameters = new LuaTable();
  for (let i = 1; i <= store.fontParameterCount[font]; i++)
    parameters.set(PARAMETER_NAMES[i - 1] ?? i, store.fontParameter(font, i));
  return parameters;
}

export function fontTable(font: number): LuaTable {
  const descriptor = fontDescriptor(font);
  const constants = new LuaTable();
  for (let i = 1; i < descriptor.mathConstants.length; i++)
    constants.set(MathConstant[i] ?? i, descriptor.mathConstants[i]);
  return record({
    name: descriptor.name,
    area: descriptor.area ?? undefined,
    filename: descriptor.fileName ?? undefined,
    fullname: descriptor.fullName ?? undefined,
    psname: descriptor.postScriptName ?? undefined,
    encodingname: descriptor.encodingName ?? undefined,
    used: store.fontUsed[font] !== 0,
    type: FONT_TYPES[store.fontType[font]],
    format: FONT_FORMATS[store.fontFormat[font]],
    writingmode: ORIENTATIONS[store.fontWritingMode[font]],
    identity: ORIENTATIONS[descriptor.identity],
    embedding: EMBEDDINGS[descriptor.embedding],
    streamprovider: descriptor.streamProvider,
    units_per_em: store.fontUnitsPerEm[font],
    size: store.fontSize[font],
    designsize: descriptor.designSize,
    checksum: descriptor.checksum,
    slant: store.fontSlant[font],
    extend: store.fontExtend[font],
    squeeze: store.fontSqueeze[font],
    mode: store.fontMode[font],
    width: store.fontStrokeWidth[font],
    direction: descriptor.direction,
    encodingbytes: store.fontEncodingBytes[font],
    subfont: descriptor.subfont,
    oldmath: descriptor.oldMath,
    tounicode: descriptor.toUnicode,
    shrink: store.fontMaxShrink[font] || undefined,
    stretch: store.fontMaxStretch[font] || undefined,
    step: store.fontExpansionStep[font] || undefined,
    attributes: descriptor.pdfAttributes || undefined,
    parameters: parametersTable(font),
    MathConstants: constants,
    characters: charactersTable(font),
  });
}

function virtualCommand([instruction, ...operands]: number[], size: number): LuaTable {
  const name = COMMAND_NAMES[instruction];
  if (instruction === Packet.Character) return new LuaTable([name, operands[0]]);
  if (instruction === Packet.Font) return new LuaTable([name, operands[0] === FIRST_LOCAL_FONT ? 1 : operands[0] + 1]);
  if (instruction === Packet.Special) return new LuaTable([name, fromBuffer(Uint8Array.from(operands.slice(1)))]);
  return new LuaTable([name, ...operands.map((length) => scaleFixWord(length, size))]);
}

/** The result of `font.read_vf`. Its widths are unscaled, as in LuaTeX. */
export function virtualFontTable(file: VirtualFontFile, name: string, size: number): LuaTable {
  const fonts = new LuaTable();
  for (const local of file.fonts)
    fonts.setInteger(local.number + 1, record({ name: local.name, size: scaleFixWord(local.scale, size) }));
  const characters = new LuaTable();
  for (let packet = file.nextCharacter(); packet; packet = file.nextCharacter()) {
    const commands = new LuaTable(packet.instructions.map((instruction) => virtualCommand(instruction, size)));
    characters.setInteger(packet.character, record({ width: packet.width, commands }));
  }
  return record({
    header: file.comment,
    checksum: file.checksum | 0,
    designsize: file.designSize,
    name,
    size,
    fonts: file.fonts.length > 0 ? fonts : undefined,
    characters,
  });
}
