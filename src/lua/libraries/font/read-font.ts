/** A Lua font table, into the font store. */
import { fatalError, warn } from "../../../core/errors.js";
import { Int, values } from "../../../core/parameters.js";
import { noteTypesettingChange } from "../../../core/revision.js";
import { clamp } from "../../../core/scaled.js";
import { setFontExpansion } from "../../../fonts/adjust.js";
import { DESIGN_SIZE, defineFont } from "../../../fonts/define.js";
import { MathConstant, UNDEFINED_MATH_CONSTANT } from "../../../fonts/math-constants.js";
import { fontDescriptor, setFontParameter } from "../../../fonts/registry.js";
import * as store from "../../../fonts/store.js";
import { FontFormat, FontType, LEFT_BOUNDARY, MAX_CHARACTER, RIGHT_BOUNDARY } from "../../../fonts/store.js";
import { asString, integerOrZero, isNumber, LuaTable, type LuaValue, toNumber } from "../../runtime/api.js";
import {
  choiceField,
  EMBEDDINGS,
  FONT_FORMATS,
  FONT_TYPES,
  numberField,
  ORIENTATIONS,
  PARAMETER_NAMES,
  rounded,
  stringField,
  tableField,
} from "./fields.js";
import type { FontHost } from "./host.js";
import { readCharacter } from "./read-character.js";

const TEN_POINTS = 655360;
const MAX_MATH_CONSTANT = 0xffff;

/** The tables that fonts were defined from. `font.getfont` returns these, unless they say `cache = "no"`. */
export const fontTables = new Map<number, LuaTable>();

function readDescriptor(font: number, table: LuaTable): void {
  const descriptor = fontDescriptor(font);
  const name = stringField(table, "name");
  const fullName =
    stringField(table, "fullname") ?? name ?? fatalError("font", `lua-loaded font '${font}' has no name!`);
  descriptor.name = name ?? "";
  descriptor.fullName = fullName;
  descriptor.area = stringField(table, "area") ?? "";
  descriptor.fileName = stringField(table, "filename");
  descriptor.encodingName = stringField(table, "encodingname");
  descriptor.postScriptName = stringField(table, "psname");
  descriptor.designSize = numberField(table, "designsize", TEN_POINTS);
  descriptor.checksum = numberField(table, "checksum") >>> 0;
  descriptor.direction = numberField(table, "direction");
  descriptor.streamProvider = numberField(table, "streamprovider");
  descriptor.toUnicode = numberField(table, "tounicode");
  descriptor.subfont = numberField(table, "subfont");
  descriptor.identity = choiceField(table, "identity", ORIENTATIONS);
  descriptor.embedding = choiceField(table, "embedding", EMBEDDINGS);
  descriptor.pdfAttributes = stringField(table, "attributes") || descriptor.pdfAttributes;
  descriptor.touched ||= table.getString("used") === true;
  const cidInfo = tableField(table, "cidinfo");
  if (!cidInfo) return;
  descriptor.cidInfo = {
    registry: stringField(cidInfo, "registry") ?? "Adobe",
    ordering: stringField(cidInfo, "ordering") ?? "Identity",
    version: numberField(cidInfo, "version"),
    supplement: numberField(cidInfo, "supplement"),
  };
}

function readColumns(font: number, table: LuaTable): void {
  const format: FontFormat = choiceField(table, "format", FONT_FORMATS);
  const isWide = format === FontFormat.OpenType || format === FontFormat.TrueType;
  store.fontFormat[font] = format;
  store.fontType[font] = choiceField(table, "type", FONT_TYPES);
  store.fontWritingMode[font] = choiceField(table, "writingmode", ORIENTATIONS);
  store.fontEncodingBytes[font] = numberField(table, "encodingbytes") || (isWide ? 2 : 0);
  store.fontSize[font] = numberField(table, "size", fontDescriptor(font).designSize);
  store.fontUnitsPerEm[font] = numberField(table, "units_per_em");
  store.fontSlant[font] = clamp(numberField(table, "slant"), -2000, 2000);
  store.fontExtend[font] = clamp(numberField(table, "extend", 1000), -5000, 5000);
  store.fontSqueeze[font] = clamp(numberField(table, "squeeze", 1000), -5000, 5000);
  store.fontStrokeWidth[font] = clamp(numberField(table, "width"), 0, 5000);
  store.fontMode[font] = clamp(numberField(table, "mode"), 0, 3);
  store.fontHyphenChar[font] = numberField(table, "hyphenchar", values[Int.DefaultHyphenChar]);
  store.fontSkewChar[font] = numberField(table, "skewchar", values[Int.DefaultSkewChar]);
}

function localFont(font: number, entry: LuaValue): number | undefined {
  if (!(entry instanceof LuaTable)) return undefined;
  const id = entry.getString("id");
  if (toNumber(id) !== undefined) return integerOrZero(id) || font;
  const name = asString(entry.getString("name"));
  if (name === undefined) return undefined;
  return name === fontDescriptor(font).name ? font : defineFont(name, numberField(entry, "size", DESIGN_SIZE));
}

function readLocalFonts(font: number, table: LuaTable, describeFault: (index: number) => string): number[] | undefined {
  const entries = tableField(table, "fonts");
  let count = 0;
  entries?.forEach(() => {
    count++;
  });
  if (!entries || count === 0) return store.fontType[font] === FontType.Virtual ? undefined : [font];
  return Array.from(
    { length: count },
    (_, i) => localFont(font, entries.getInteger(i + 1)) ?? fatalError("font", describeFault(i + 1)),
  );
}

/** A parameter's name wins over its number. */
function readParameters(font: number, parameters: LuaTable): void {
  parameters.forEach((value, key) => {
    const index = isNumber(key) ? integerOrZero(key) : 0;
    if (index > PARAMETER_NAMES.length || (index > 0 && isNumber(value))) {
      setFontParameter(font, index, isNumber(value) ? rounded(value) : 0);
    }
  });
  for (const [i, name] of PARAMETER_NAMES.entries()) {
    if (parameters.getString(name) !== undefined) setFontParameter(font, i + 1, numberField(parameters, name));
  }
}

function readMathConstants(constants: number[], table: LuaTable): void {
  table.forEach((value, key) => {
    const index = typeof key === "string" ? MathConstant[key as keyof typeof MathConstant] : integerOrZero(key);
    if (typeof index !== "number" || index <= 0 || index > MAX_MATH_CONSTANT) return;
    while (constants.length < index) constants.push(UNDEFINED_MATH_CONSTANT);
    constants[index] = rounded(value);
  });
}

/** Returns how many characters the table has. */
function readCharacters(host: FontHost, font: number, table: LuaTable, localFonts: number[] | undefined): number {
  const context = { host, font, localFonts };
  const descriptor = fontDescriptor(font);
  const hasMath = table.getString("nomath") !== true;
  let count = 0;
  tableField(table, "characters")?.forEach((entry, key) => {
    if (!(entry instanceof LuaTable)) return;
    if (key === "left_boundary" || key === "right_boundary") {
      readCharacter(context, key === "left_boundary" ? LEFT_BOUNDARY : RIGHT_BOUNDARY, entry, hasMath);
      return;
    }
    const character = isNumber(key) ? integerOrZero(key) : -1;
    if (character < 0 || character > MAX_CHARACTER) return;
    const isFirst = descriptor.firstCharacter > descriptor.lastCharacter;
    if (isFirst || character < descriptor.firstCharacter) descriptor.firstCharacter = character;
    if (isFirst || character > descriptor.lastCharacter) descriptor.lastCharacter = character;
    readCharacter(context, character, entry, hasMath);
    count++;
  });
  return count;
}

/** Fills a font from a table, as `font.define` and the `define_font` callback do. */
export function fillFontFromTable(host: FontHost, font: number, table: LuaTable): void {
  const descriptor = fontDescriptor(font);
  if (descriptor.pageStarts.length > 0) noteTypesettingChange();
  readDescriptor(font, table);
  readColumns(font, table);
  const { name } = descriptor;
  const localFonts = readLocalFonts(
    font,
    table,
    (index) => `invalid local font at index ${index} in lua-loaded font '${name}' (1)`,
  );
  const parameters = tableField(table, "parameters");
  if (parameters) readParameters(font, parameters);
  const constants = table.getString("nomath") === true ? undefined : tableField(table, "MathConstants");
  if (constants) readMathConstants(descriptor.mathConstants, constants);
  descriptor.oldMath = !constants || table.getString("oldmath") === true;
  if (!tableField(table, "characters")) {
    warn("font", `lua-loaded font '${font}' with name '${name}' has no character table`);
    return;
  }
  const step = clamp(numberField(table, "step"), 0, 100);
  if (readCharacters(host, font, table, localFonts) === 0)
    warn("font", `lua-loaded font '${font}' with name '${name}' has no characters`);
  else if (step !== 0) {
    setFontExpansion(
      font,
      clamp(numberField(table, "stretch"), 0, 1000),
      clamp(numberField(table, "shrink"), 0, 500),
      step,
    );
  }
  const cache = table.getString("cache");
  if (cache === "no" || cache === "renew") fontTables.delete(font);
  else fontTables.set(font, table);
}

export function addCharactersFromTable(host: FontHost, font: number, table: LuaTable): void {
  const { name } = fontDescriptor(font);
  noteTypesettingChange();
  store.fontType[font] = choiceField(table, "type", FONT_TYPES, store.fontType[font]);
  const localFonts = readLocalFonts(font, table, () => `invalid local font in lua-loaded font '${name}' (3)`);
  readCharacters(
    host,
    font,
    table,
    localFonts ?? fatalError("font", `invalid local fonts in lua-loaded font '${name}' (4)`),
  );
}
