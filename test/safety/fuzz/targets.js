// Each target has sound samples, reads a file as far as the engine would, and knows its parser's own errors.
import assert from "node:assert/strict";
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { EngineError, errorHandlers } from "#src/core/errors.js";
import { hooks } from "#src/core/hooks.js";
import { cacheFolder, readCacheFile, writeCacheFile } from "#src/files/index.js";
import { DamagedFont } from "#src/fonts/formats/binary.js";
import { CffFont } from "#src/fonts/formats/cff.js";
import { Sfnt } from "#src/fonts/formats/sfnt.js";
import { Type1Font } from "#src/fonts/formats/type1.js";
import { VirtualFontFile } from "#src/fonts/formats/vf.js";
import { fontInfo, openFont } from "#src/fonts/loader/fontloader.entry.js";
import { readMathTable } from "#src/fonts/native/math.js";
import { glyphTexts, readLookups } from "#src/fonts/native/substitutions.js";
import { createFont, deleteFont, fonts } from "#src/fonts/registry.js";
import { fontData } from "#src/fonts/store.js";
import { readFixWords, readTfm } from "#src/fonts/tfm.js";
import { dumpFunction, loadChunk, openState } from "#src/lua/runtime/index.js";
import { subsetCff, subsetType1AsCff } from "#src/pdf/fonts/cff-subset.js";
import { sfntBytes, subsetTrueType } from "#src/pdf/fonts/truetype-subset.js";
import { embedType1 } from "#src/pdf/fonts/type1-subset.js";
import { ImageWriter, newImage, readImage } from "#src/pdf/images/index.js";
import { ContentScanner, contentOf } from "#src/pdf/reader/content.js";
import { PdfDocument } from "#src/pdf/reader/document.js";
import { listPages } from "#src/pdf/reader/pages.js";
import { PdfReadError } from "#src/pdf/reader/values.js";
import { PdfWriter } from "#src/pdf/writer.js";
import { decodeFormat, encodeFormat, FormatFileError } from "#src/tex/format/file.js";
import { saved, writePdf } from "../../pdf/support.js";
import { makePdf, pdfStream, pngChunk, sampleFiles } from "../../support/sample-images.js";
import * as sample from "./sample-fonts.js";

Object.assign(hooks, { findImageFile: (name) => name, startFile() {}, stopFile() {} });
errorHandlers.warn = () => {};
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

function readMetrics(data) {
  const { dataEnd } = fonts;
  const font = createFont();
  const isSound = readTfm(font, "sample", data, -1000);
  deleteFont(font);
  fontData.fill(0, dataEnd, fonts.dataEnd);
  fonts.dataEnd = dataEnd;
  readFixWords(data);
  refuseUnless(isSound);
}

function readType1(open) {
  const data = sample.sealType1(open);
  const descriptor = { metrics: {}, nameSubset() {}, addStream() {} };
  useFont(
    ...loaderUses(data),
    () => embedType1(descriptor, new Type1Font(data), ["A", "C"]),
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
    () => readMathTable(new Sfnt(data)),
    () => {
      const font = new Sfnt(data);
      if (font.postScriptOutlines) subsetCff(new CffFont(font.postScriptOutlines), "Subset", GLYPHS);
      else sfntBytes(subsetTrueType(font, [3]));
    },
  );
}

const images = { count: 0 };

function embedImage(data) {
  // Open PDF files are remembered by name, so each case spells the one path in its own way.
  const spelling = (images.count++).toString(2).replace(/./g, (bit) => (bit === "0" ? "./" : ".//"));
  const fileName = `${dirname(saved("image", data))}/${spelling}image`;
  const descriptor = openSync("/dev/null", "w");
  try {
    const writer = new PdfWriter({ open: () => descriptor });
    const image = newImage({ fileName, page: 1, objectNumber: writer.reserve() });
    readImage(image, { majorVersion: 1, minorVersion: 5, inclusionErrorLevel: 0 });
    new ImageWriter(writer).write(image, { hiColor: true });
  } finally {
    closeSync(descriptor);
  }
}

const isImageDamage = (error) => error instanceof EngineError || error instanceof PdfReadError;
const imagesNamed = (pattern) =>
  Object.entries(sampleFiles()).flatMap(([name, data]) => (pattern.test(name) ? [data] : []));
const imageTarget = (pattern, read) => ({ samples: () => imagesNamed(pattern), read, isRejection: isImageDamage });

/** Without this, nearly every mutation would stop at a checksum. */
function withSoundChecksums(png) {
  const data = Buffer.from(png);
  for (
    let at = 8, end;
    at + 12 <= data.length && (end = at + 8 + data.readUInt32BE(at)) + 4 <= data.length;
    at = end + 4
  )
    pngChunk(data.subarray(at + 4, at + 8), data.subarray(at + 8, end)).copy(data, at);
  return data;
}

function pdfSamples() {
  const filtered = makePdf({
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: "<< /Type /Pages /Count 1 /Kids [ 3 0 R ] >>",
    3: "<< /Type /Page /Parent 2 0 R /MediaBox [ 0 0 9 9 ] /Contents [ 4 0 R 5 0 R 6 0 R ] >>",
    4: pdfStream(
      "/Filter /LZWDecode /DecodeParms << /Predictor 2 /Columns 2 /Colors 1 >>",
      "\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01",
    ),
    5: pdfStream("/Filter /RunLengthDecode", "\x02q Q\xfe \x80"),
    6: pdfStream("/Filter [ /ASCII85Decode ]", "z87cUR~>"),
  });
  const packed = writePdf({ compressLevel: 0, objectCompressLevel: 2 }, (writer) => writer.addObject("[ 1 (a) ]"));
  return [...imagesNamed(/pdf$/), filtered, packed];
}

function readPdf(data) {
  const document = new PdfDocument(data);
  for (let number = 0; number < 20; number++) document.fetch(number);
  const pages = listPages(document);
  if (pages.length > 0) embedImage(data);
  for (const { dictionary } of pages) {
    const scanner = new ContentScanner(contentOf(dictionary.get("Contents")), "standard");
    while (scanner.next() !== undefined);
  }
}

/** Pieces of the runtime's own test programs, short enough that they are not cached. */
function luaSamples() {
  openState();
  const folder = join(import.meta.dirname, "../../lua/runtime-cases");
  const programs = readdirSync(folder).filter((name) => name.endsWith(".lua"));
  const pieces = programs.flatMap((name) => readFileSync(join(folder, name), "latin1").match(/(.*\n){1,8}/g));
  const sound = pieces.filter((text) => text.length < 900 && typeof loadChunk(text, "=piece") === "function");
  const dump = dumpFunction(loadChunk("local a = 1 return function(b) return a + b, c end", "=dump")());
  return [...sound, ...Array(10).fill(dump)].map((text) => Buffer.from(text, "latin1"));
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
  tfm: { samples: () => [sample.makeTfm()], read: readMetrics, isRejection: isRefusal },
  vf: fontTarget(
    () => [sample.makeVf()],
    (data) => {
      for (const file = new VirtualFontFile(data); file.nextCharacter(); );
    },
  ),
  type1: fontTarget(() => [sample.makeOpenType1()], readType1),
  cff: fontTarget(
    () => [sample.makeCff()],
    (data) => useFont(...loaderUses(data), () => subsetCff(new CffFont(data), "Subset", GLYPHS)),
  ),
  sfnt: fontTarget(() => [sample.makeTrueType(), sample.makeOpenType()], readSfnt),
  png: imageTarget(/png$/, (data) => embedImage(withSoundChecksums(data))),
  jpeg: imageTarget(/(jpg|jp2|jb2)$/, embedImage),
  pdf: { samples: pdfSamples, read: readPdf, isRejection: isImageDamage },
  format: {
    samples: () => [encodeFormat(FORMAT)],
    read: (data) => assert.deepEqual(decodeFormat(data), FORMAT),
    isRejection: (error) => error instanceof FormatFileError,
  },
  lua: {
    samples: luaSamples,
    read: (data) => refuseUnless(typeof loadChunk(data.toString("latin1"), "=fuzz") === "function"),
    isRejection: isRefusal,
  },
  cache: { samples: cacheSamples, read: readCacheEntry, isRejection: isRefusal },
};
