/** The `font` library, and the result of the `define_font` callback. */
import { fatalError } from "../../../core/errors.js";
import { Slot, values } from "../../../core/parameters.js";
import { noteTypesettingChange } from "../../../core/revision.js";
import { readTfmByName } from "../../../fonts/define.js";
import { loadFontFile } from "../../../fonts/font-files.js";
import { damageOf } from "../../../fonts/formats/binary.js";
import { VirtualFontFile } from "../../../fonts/formats/vf.js";
import { createFont, deleteFont, fontDescriptor, isFont, maxFontId, nextFontId } from "../../../fonts/registry.js";
import { fontExpansionStep, fontMaxShrink, fontMaxStretch, fontUsed } from "../../../fonts/store.js";
import {
  checkInteger,
  checkTable,
  type Hash,
  integerOrZero,
  isNumber,
  isTruthy,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  registerLibrary,
  registerMetatable,
  runtimeError,
} from "../../runtime/api.js";
import { rounded } from "./fields.js";
import type { FontHost } from "./host.js";
import { addCharactersFromTable, fillFontFromTable, fontTables } from "./read-font.js";
import { fontTable, parametersTable, virtualFontTable } from "./write-font.js";

export { type FontHost, HOST_WITHOUT_TEX } from "./host.js";

/** Turns what the `define_font` callback returned into what the hook returns. */
export function fontFromCallback(host: FontHost, result: LuaValue, font: number): number | undefined {
  if (isNumber(result)) return isFont(integerOrZero(result)) ? integerOrZero(result) : undefined;
  if (!(result instanceof LuaTable)) return undefined;
  fillFontFromTable(host, font, result);
  return font;
}

function checkFileArguments(kind: string, name: LuaValue, size: LuaValue): [string, number] {
  if (typeof name !== "string" || name === "") throw runtimeError(`expected ${kind} name as first argument`);
  if (!isNumber(size)) throw runtimeError("expected an integer size as second argument");
  return [name, rounded(size)];
}

function readTfm(name: LuaValue, size: LuaValue): LuaResult {
  const request = checkFileArguments("tfm", name, size);
  const font = createFont();
  const table = readTfmByName(font, ...request) ? fontTable(font) : undefined;
  deleteFont(font);
  if (!table) throw runtimeError("font loading failed");
  return table;
}

function readVf(name: LuaValue, size: LuaValue): LuaResult {
  const request = checkFileArguments("vf", name, size);
  const bytes = loadFontFile("Vf", request[0]);
  try {
    return bytes?.length ? virtualFontTable(new VirtualFontFile(bytes), ...request) : undefined;
  } catch (error) {
    if (error instanceof RangeError) fatalError("virtual font", "unexpected eof");
    return [undefined, damageOf(error)];
  }
}

function isFrozen(font: number): boolean {
  return fontDescriptor(font).touched || fontUsed[font] !== 0;
}

function sharedTable(font: number): LuaTable {
  return fontTables.get(font) ?? fontTable(font);
}

/** Looks at the last argument, so that it also serves as `__index`. */
function getter(describe: (font: number) => LuaTable, otherwise?: LuaResult): (...args: LuaValue[]) => LuaResult {
  return (...args) => {
    const font = checkInteger(args.at(-1), -1);
    return font !== 0 && isFont(font) ? describe(font) : otherwise;
  };
}

/** Does nothing for \nullfont. */
function setter(change: (font: number, args: LuaValue[]) => void): (...args: LuaValue[]) => LuaResult {
  return (...args) => {
    const font = checkInteger(args[0], 1);
    if (!isFont(font)) throw runtimeError("that integer id is not a valid font");
    if (font !== 0) change(font, args);
    return NONE;
  };
}

function nextFont(last: LuaValue, previous: LuaValue): LuaResult {
  for (let font = integerOrZero(previous) + 1; font <= integerOrZero(last); font++) {
    if (isFont(font)) return [font, sharedTable(font)];
  }
  return undefined;
}

const FUNCTIONS: Hash = {
  read_tfm: readTfm,
  read_vf: readVf,
  max: () => maxFontId(),
  each: () => [nextFont, maxFontId(), 0],
  getfont: getter(sharedTable),
  getcopy: getter(fontTable),
  getparameters: getter(parametersTable, NONE),
  nextid: (...args) => (args.length === 1 && isTruthy(args[0]) ? createFont() : nextFontId()),
  frozen(id) {
    const font = checkInteger(id, 1);
    if (font === 0) throw runtimeError("expected an integer argument");
    return isFont(font) ? isFrozen(font) : undefined;
  },
  setexpansion: setter((font, args) => {
    noteTypesettingChange();
    [fontMaxStretch[font], fontMaxShrink[font], fontExpansionStep[font]] = [2, 3, 4].map((at) =>
      checkInteger(args[at - 1], at),
    );
  }),
};

export function openFontLibrary(host: FontHost): void {
  const setFont = setter((font, args) => {
    const table = checkTable(args.at(-1), args.length);
    if (isFrozen(font)) throw runtimeError("that font has been accessed already, changing it is forbidden");
    fillFontFromTable(host, font, table);
  });
  const metatable = registerMetatable("tex.fonts", {
    __index: FUNCTIONS.getfont,
    __newindex: (_, font, table) => setFont(font, table),
  });
  fontTables.clear();
  registerLibrary("font", {
    ...FUNCTIONS,
    fonts: new LuaTable().setMetatable(metatable),
    setfont: setFont,
    addcharacters: setter((font, args) => addCharactersFromTable(host, font, checkTable(args.at(-1), args.length))),
    define(...args) {
      if (args.length !== 1 && args.length !== 2) throw runtimeError("font creation failed, no table passed");
      const given = args.length === 2 ? integerOrZero(args[0]) : undefined;
      if (given !== undefined && (given <= 0 || !isFont(given)))
        throw runtimeError("font creation failed, invalid id passed");
      const table = checkTable(args.at(-1), -1);
      const font = given ?? createFont();
      fillFontFromTable(host, font, table);
      return font;
    },
    current(id) {
      const font = optionalInteger(id, 1, 0);
      if (font <= 0) return values[Slot.CurrentFont];
      if (!isFont(font)) throw runtimeError("expected a valid font id");
      host.selectFont(font);
      return NONE;
    },
    id(name) {
      if (typeof name !== "string") throw runtimeError("expected font csname string as argument");
      return host.fontOfIdentifier(name);
    },
  });
}
