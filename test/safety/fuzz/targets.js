// Each target has sound samples, reads a file as far as the engine would, and knows its parser's own errors.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { EngineError, errorHandlers } from "#src/core/errors.js";
import { hooks } from "#src/core/hooks.js";
import { cacheFolder, readCacheFile, writeCacheFile } from "#src/files/index.js";
import { DamagedFont } from "#src/fonts/formats/binary.js";
import { CffFont } from "#src/fonts/formats/cff.js";
import { readPk } from "#src/fonts/formats/pk.js";
import { findFace, readCharacterMap, Sfnt } from "#src/fonts/formats/sfnt.js";
import { Type1Font } from "#src/fonts/formats/type1.js";
import { fontInfo, openFont } from "#src/fonts/loader/fontloader.entry.js";
import { readMathTable } from "#src/fonts/native/math.js";
import { glyphTexts, readLookups } from "#src/fonts/native/substitutions.js";
import { dumpFonts, fonts, restoreFonts } from "#src/fonts/registry.js";
import { readFixWords } from "#src/fonts/tfm.js";
import { isStackOverflow } from "#src/lua/runtime/errors.js";
import { dumpFunction, loadChunk, openState } from "#src/lua/runtime/index.js";
import { subsetCff, subsetType1AsCff } from "#src/pdf/fonts/cff-subset.js";
import { sfntBytes, subsetTrueType } from "#src/pdf/fonts/truetype-subset.js";
import { embedType1 } from "#src/pdf/fonts/type1-subset.js";
import { decodeFormat, encodeFormat, FormatFileError } from "#src/tex/format/file.js";
import { saved } from "../../pdf/support.js";
import "#src/tex/families.js";
import "#src/lua/engine/registers.js";
import { Script } from "node:vm";
import { gunzipSync } from "node:zlib";
import { checksumOf } from "#src/core/checksum.js";
import { printer, Target } from "#src/core/print.js";
import { defineFont } from "#src/fonts/define.js";
import { generate, generateResumable } from "#src/lua/runtime/compiler/generate.js";
import { SyntaxProblem } from "#src/lua/runtime/compiler/lexer.js";
import { parse } from "#src/lua/runtime/compiler/parser.js";
import { readFormat, restoreFormat } from "#src/tex/format/dump.js";
import { IMAGE_TARGETS } from "./image-targets.js";
import * as sample from "./sample-fonts.js";

errorHandlers.warn = () => {};
printer.target = Target.None;
process.env.XDG_CACHE_HOME = dirname(saved("cache"));

/** What a parser that reports damage by its result is made to throw. */
class Refusal {}
const isRefusal = (error) => error instanceof Refusal;
function refuseUnless(isAccepted) {
  if (!isAccepted) throw new Refusal();
}

/** The callers of font parsers report a read past the end as damage. Any other RangeError is a fault. */
const isFontDamage = (error) =>
  error instanceof DamagedFont || (error instanceof RangeError && /^$|bounds/.test(error.message));

/** Tries each use, since one that rejects a file must not hide the others. */
function useFont(...uses) {
  let damage;
  for (const use of uses) {
    try {
      use();
    } catch (error) {
      if (!isFontDamage(error)) throw error;
      damage = error;
    }
  }
  if (damage) throw damage;
}

const GLYPHS = [0, 1, 2, 3];
const NO_FILES = { read: () => undefined, glyphList: () => "", modificationTime: () => 0 };
const fontTarget = (samples, read) => ({ samples, read, isRejection: isFontDamage });
const loaderUses = (data) => [
  () => openFont(data, "font", undefined, NO_FILES).describe(),
  () => fontInfo(data, "font"),
];

const NO_FONTS = dumpFonts();

/** As `\font` does. Every name has these metrics, and the font itself is the only virtual one. */
function defineFrom(metrics, virtual) {
  Object.assign(hooks, {
    findFontFile: (name) => name,
    findVfFile: (name) => (name === "sample" && virtual ? name : ""),
    readFontFile: () => metrics,
    readVfFile: () => virtual,
  });
  readFixWords(metrics);
  try {
    refuseUnless(defineFont("sample", -1000) > 0);
  } finally {
    restoreFonts(NO_FONTS);
  }
}

function readType1(open) {
  const data = sample.sealType1(open);
  const descriptor = { metrics: {}, nameSubset() {}, addStream() {} };
  useFont(
    ...loaderUses(data),
    () => embedType1(descriptor, new Type1Font(data), ["A", "C", "D"]),
    () => embedType1(descriptor, new Type1Font(data), undefined),
    () => subsetType1AsCff(new Type1Font(data), "Subset", GLYPHS),
  );
}

function readSfnt(data) {
  const readLayout = () =>
    glyphTexts(
      new Map([
        [65, 1],
        [66, 2],
      ]),
      readLookups(new Sfnt(data)),
    );
  useFont(
    ...loaderUses(data),
    readLayout,
    () => findFace(data, "Other"),
    () => new Sfnt(data).characterMaps().map(readCharacterMap),
    () => readMathTable(new Sfnt(data)),
    () => {
      const font = new Sfnt(data);
      if (font.postScriptOutlines) subsetCff(new CffFont(font.postScriptOutlines), "Subset", GLYPHS);
      else sfntBytes(subsetTrueType(font, [3]));
    },
  );
}

/** Each construct of the language, and tables that are compiled as data. */
const LUA_PROGRAMS = [
  "local i = 0 ::top:: repeat local j = i i = i + 1 if j > 3 then goto done end until j == 9 goto top ::done::",
  "while true do for i = 1.0, 0x1p4, -.5e1 do for k, v in next, {...} do if k then break else goto on end ::on:: end end end",
  "local a, b = ~1 & 2 | 3 ~ 4 << 5 >> 6, not -#'x' ^ 2 // 3 % 4 .. [==[\n]]]==] --[[ c ]] return a and b or a ~= b",
  'function a.b.c:d(e, ...) return self[e]"\\x41\\u{10FFFF}\\065\\z  \\\n"{f = ..., [g] = 1; h()}:i(...) end',
  `return {${'{name = "a", [1.5] = -2, list = {1, 2.0, true, "x"}, [70000] = {}}, '.repeat(12)}}`,
];

/** Those, and pieces of the runtime's own test programs. */
function luaSamples() {
  openState();
  const folder = join(import.meta.dirname, "../../lua/runtime-cases");
  const programs = readdirSync(folder).filter((name) => name.endsWith(".lua"));
  const pieces = programs.flatMap((name) => readFileSync(join(folder, name), "latin1").match(/(.*\n){1,8}/g));
  const sound = pieces.filter((text) => typeof loadChunk(text, "=piece") === "function");
  const dump = dumpFunction(loadChunk("local a = 1 return function(b) return a + b, c end", "=dump")());
  const stressed = Array(5)
    .fill([...LUA_PROGRAMS, dump])
    .flat();
  return [...sound, ...stressed].map((text) => Buffer.from(text, "latin1"));
}

/** V8 must accept every form of the code: with literals lifted or not, and as generators for coroutines. */
function compileLua(data) {
  const source = { text: data.toString("latin1"), chunkName: "=fuzz", isStripped: false };
  if (source.text.startsWith("\x1b")) return refuseUnless(typeof loadChunk(source.text, "=fuzz") === "function");
  const resumables = parse(source).map((syntax) => generateResumable(source, syntax));
  for (const { code } of [generate(source, true), generate(source, false), ...resumables]) new Script(code);
}

const storedFormat = gunzipSync(readFileSync(new URL("../../cli/stored/wide-1.fmt.gz", import.meta.url)));
const FORMAT_HEADER_BYTES = 24;
const alignedTo8 = (offset) => 8 * Math.ceil(offset / 8);
const documentEnd = FORMAT_HEADER_BYTES + storedFormat.readUInt32LE(12);

/** Only the document is mutated, since the arrays are copied as they are. It gets a header that fits. */
function loadFormat(document) {
  const head = Buffer.concat(
    [storedFormat.subarray(0, FORMAT_HEADER_BYTES), document],
    alignedTo8(FORMAT_HEADER_BYTES + document.length),
  );
  const file = Buffer.concat([head, storedFormat.subarray(alignedTo8(documentEnd))]);
  const fields = [document.length, file.length, checksumOf(file.subarray(FORMAT_HEADER_BYTES))];
  for (const [i, field] of fields.entries()) file.writeUInt32LE(field, 12 + 4 * i);
  // Fonts are replaced by way of their old counts, and nonsense in those would spoil every later case.
  const counts = { ...fonts };
  try {
    restoreFormat(readFormat(file));
  } finally {
    Object.assign(fonts, counts);
  }
}

const FORMAT = { name: "sample", table: new Map([[1, new Set([2])]]), cells: Int32Array.of(1, 2, 3) };
const ENTRY = Buffer.from("the bytes of a cache entry");

function cacheSamples() {
  writeCacheFile("entry", ENTRY);
  return [readFileSync(`${cacheFolder()}/entry`)];
}

function readCacheEntry(data) {
  writeFileSync(`${cacheFolder()}/entry`, data);
  const entry = readCacheFile("entry");
  refuseUnless(entry);
  assert.deepEqual(entry, ENTRY);
}

export const TARGETS = {
  tfm: {
    samples: () => [sample.makeTfm(), sample.makeTfmWithBoundaries()],
    read: (data) => defineFrom(data),
    isRejection: isRefusal,
  },
  vf: {
    samples: () => [sample.makeVf()],
    read: (data) => defineFrom(sample.makeTfm(), data),
    isRejection: (error) => error instanceof EngineError,
  },
  pk: fontTarget(
    () => [sample.makePk()],
    (data) => readPk(data, () => true),
  ),
  type1: fontTarget(() => [sample.makeOpenType1()], readType1),
  cff: fontTarget(
    () => [sample.makeCff(), ...["names", "cid"].map(sample.makeWideCff)],
    (data) => useFont(...loaderUses(data), () => subsetCff(new CffFont(data), "Subset", GLYPHS)),
  ),
  sfnt: fontTarget(sample.makeSfntFonts, readSfnt),
  ...IMAGE_TARGETS,
  lua: {
    samples: luaSamples,
    read: compileLua,
    isRejection: (error) => isRefusal(error) || error instanceof SyntaxProblem || isStackOverflow(error),
  },
  cache: { samples: cacheSamples, read: readCacheEntry, isRejection: isRefusal },
  checksum: {
    samples: () => [encodeFormat(FORMAT)],
    read: (data) => assert.deepEqual(decodeFormat(data), FORMAT),
    isRejection: (error) => error instanceof FormatFileError,
  },
  // Last, since it leaves nonsense in the engine's state.
  format: {
    samples: () => [storedFormat.subarray(FORMAT_HEADER_BYTES, documentEnd)],
    read: loadFormat,
    isRejection: (error) => error instanceof FormatFileError || error instanceof EngineError,
  },
};
