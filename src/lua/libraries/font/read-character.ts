/** One entry of a font table's `characters`, into the font store. */
import { warn } from "../../../core/errors.js";
import { type GlyphMath, type GlyphPart, partsOfRecipe } from "../../../fonts/descriptor.js";
import { addGlyph, fontDescriptor, storePairTable } from "../../../fonts/registry.js";
import * as store from "../../../fonts/store.js";
import { GlyphTag, NO_ACCENT, NO_BOUNDARY, RIGHT_BOUNDARY } from "../../../fonts/store.js";
import { textOfCodePoint } from "../../../pdf/fonts/to-unicode.js";
import { asString, type Hash, integerOrZero, isNumber, LuaTable, type LuaValue } from "../../runtime/api.js";
import { type CommandContext, packetFromCommands } from "./commands.js";
import {
  asTable,
  choiceField,
  leadingTables,
  MATH_KERN_CORNERS,
  numberField,
  numberOr,
  rounded,
  tableField,
} from "./fields.js";

const LIGATURE_TYPES = ["=:", "=:|", "|=:", "|=:|", "", "=:|>", "|=:>", "|=:|>", "", "", "", "|=:|>>"];
const ABSENT = -0x7fffffff;

function complain(font: number, character: number, field: string): void {
  const code = (character >>> 0).toString(16).toUpperCase();
  warn("font", `lua-loaded font ${fontDescriptor(font).name} char U+${code} has an invalid ${field} field`);
}

/** Most columns stay zero for most fonts, and a page that is never written costs no memory. */
function put(column: Int32Array | Uint16Array | Uint8Array, slot: number, value: number): void {
  if (column[slot] !== value) column[slot] = value;
}

function textOf(value: LuaValue): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  const codes =
    value instanceof LuaTable ? Array.from({ length: value.length() }, (_, i) => value.getInteger(i + 1)) : [value];
  const isValid = codes.length > 0 && codes.every((code) => isNumber(code) && integerOrZero(code) >= 0);
  return isValid ? codes.map((code) => textOfCodePoint(integerOrZero(code))).join("") : undefined;
}

function rightCharacter(font: number, key: LuaValue): number {
  if (key !== "right_boundary") return isNumber(key) && integerOrZero(key) >= 0 ? integerOrZero(key) : NO_BOUNDARY;
  addGlyph(font, RIGHT_BOUNDARY);
  return RIGHT_BOUNDARY;
}

function ligatureOf(value: LuaValue): number | undefined {
  if (!(value instanceof LuaTable)) return undefined;
  const character = numberField(value, "char", -1);
  return character === -1 ? undefined : store.packLigature(choiceField(value, "type", LIGATURE_TYPES), character);
}

function readPairs(font: number, character: number, entries: LuaTable, kind: "kern" | "ligature"): number {
  const pairs: number[] = [];
  let isEmpty = true;
  entries.forEach((entry, key) => {
    const right = rightCharacter(font, key);
    const value = kind === "kern" ? rounded(entry) : ligatureOf(entry);
    if (right === NO_BOUNDARY || value === undefined) complain(font, character, kind);
    else pairs.push(right, value);
    isEmpty = false;
  });
  if (pairs.length === 0 && !isEmpty) complain(font, character, `${kind}s`);
  return storePairTable(pairs, pairs.length);
}

function readParts(variants: LuaTable): GlyphPart[] {
  return leadingTables(variants).map((part) => ({
    glyph: numberField(part, "glyph"),
    extender: numberField(part, "extender"),
    startOverlap: numberField(part, "start"),
    endOverlap: numberField(part, "end"),
    advance: numberField(part, "advance"),
  }));
}

function readMathKerns(corners: LuaTable): number[][] {
  return MATH_KERN_CORNERS.map((corner) =>
    leadingTables(tableField(corners, corner) ?? new LuaTable())
      .map((step) => [numberField(step, "height", ABSENT), numberField(step, "kern", ABSENT)])
      .filter(([height, kern]) => height > ABSENT && kern > ABSENT)
      .flat(),
  );
}

function readMath(font: number, character: number, slot: number, fields: Hash): void {
  store.glyphTopAccent[slot] = numberOr(fields.top_accent, NO_ACCENT);
  store.glyphBottomAccent[slot] = numberOr(fields.bot_accent, NO_ACCENT);
  const next = numberOr(fields.next, -1);
  if (next >= 0) {
    store.glyphTag[slot] = GlyphTag.NextLarger;
    store.glyphNextLarger[slot] = next;
  }
  const recipe = asTable(fields.extensible);
  const horizontal = asTable(fields.horiz_variants);
  const vertical = asTable(fields.vert_variants);
  const kerns = asTable(fields.mathkern);
  if (!recipe && !horizontal && !vertical && !kerns) return;
  const math: GlyphMath = {};
  if (recipe) {
    const [top, middle, bottom, repeated] = ["top", "mid", "bot", "rep"].map((key) => numberField(recipe, key));
    if (top || middle || bottom || repeated) math.verticalParts = partsOfRecipe(top, middle, bottom, repeated);
    else complain(font, character, "extensible");
  }
  if (horizontal) math.horizontalParts = readParts(horizontal);
  if (vertical) math.verticalParts = readParts(vertical);
  if (kerns) math.kerns = readMathKerns(kerns);
  if (math.horizontalParts || math.verticalParts) store.glyphTag[slot] = GlyphTag.Extensible;
  fontDescriptor(font).glyphMath[character] = math;
}

function setText(texts: Map<number, string>, character: number, text: string | undefined): void {
  if (text !== undefined) texts.set(character, text);
  else if (texts.size > 0) texts.delete(character);
}

export function readCharacter(context: CommandContext, character: number, table: LuaTable, hasMath: boolean): void {
  const { font } = context;
  // A font has thousands of characters of a few shapes, and V8 learns those only where each field is named.
  table.$force();
  const fields = table.$hash;
  const descriptor = fontDescriptor(font);
  if (store.characterExists(font, character)) descriptor.glyphMath[character] = undefined;
  const slot = addGlyph(font, character);
  store.glyphWidth[slot] = numberOr(fields.width);
  store.glyphHeight[slot] = numberOr(fields.height);
  store.glyphDepth[slot] = numberOr(fields.depth);
  store.glyphIndex[slot] = numberOr(fields.index);
  store.glyphExpansionFactor[slot] = numberOr(fields.expansion_factor, 1000);
  put(store.glyphTag, slot, GlyphTag.None);
  put(store.glyphItalic, slot, numberOr(fields.italic));
  put(store.glyphVerticalItalic, slot, numberOr(fields.vert_italic));
  put(store.glyphLeftProtrusion, slot, numberOr(fields.left_protruding));
  put(store.glyphRightProtrusion, slot, numberOr(fields.right_protruding));
  if (fields.used === true) store.glyphUsed[slot] = 1;
  setText(descriptor.glyphNames, character, asString(fields.name));
  setText(descriptor.glyphUnicodes, character, textOf(fields.tounicode));
  if (hasMath) readMath(font, character, slot, fields);
  const kerns = asTable(fields.kerns);
  const commands = asTable(fields.commands);
  const ligatures = asTable(fields.ligatures);
  put(store.glyphKerns, slot, kerns ? readPairs(font, character, kerns, "kern") : 0);
  put(store.glyphPacket, slot, commands ? packetFromCommands(commands, context) : 0);
  put(store.glyphLigatures, slot, ligatures ? readPairs(font, character, ligatures, "ligature") : 0);
}
