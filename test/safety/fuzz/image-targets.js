import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { checksumOf } from "#src/core/checksum.js";
import { EngineError } from "#src/core/errors.js";
import { hooks } from "#src/core/hooks.js";
import { ImageWriter, newImage, readImage, scaleImage } from "#src/pdf/images/index.js";
import { ContentScanner, contentOf } from "#src/pdf/reader/content.js";
import { PdfDocument } from "#src/pdf/reader/document.js";
import { markedText } from "#src/pdf/reader/marked-text.js";
import { listPages, treeEntries } from "#src/pdf/reader/pages.js";
import { PdfReadError } from "#src/pdf/reader/values.js";
import { PdfWriter } from "#src/pdf/writer.js";
import { saved, writePdf } from "../../pdf/support.js";
import { bytes, makePdf, pdfStream, pngChunk, sampleFiles } from "../../support/sample-images.js";

Object.assign(hooks, { findImageFile: (name) => name, startFile() {}, stopFile() {} });

const RUNNING = -(2 ** 30);
const images = { count: 0 };

function embedImage(data, page = 1) {
  // Open PDF files are remembered by name, so each case spells the one path in its own way.
  const spelling = (images.count++).toString(2).replace(/./g, (bit) => (bit === "0" ? "./" : ".//"));
  const fileName = `${dirname(saved("image", data))}/${spelling}image`;
  const descriptor = openSync("/dev/null", "w");
  try {
    // The settings vary with the case.
    const choice = (bit) => (checksumOf(data) >> bit) % 2 !== 0;
    const minorVersion = choice(0) || !data.includes("PNG") ? 5 : 3;
    const writer = Object.assign(new PdfWriter({ open: () => descriptor }), { minorVersion });
    const image = newImage({ fileName, page, objectNumber: writer.reserve() });
    readImage(image, { majorVersion: 1, minorVersion, inclusionErrorLevel: 0 });
    scaleImage(image, { width: 65536, height: RUNNING, depth: 0 }, 1, 72);
    new ImageWriter(writer).write(image, {
      hiColor: choice(1),
      applyGamma: choice(2),
      gamma: 1000,
      imageGamma: 2200,
      recompress: choice(3),
    });
  } finally {
    closeSync(descriptor);
  }
}

const isImageDamage = (error) => error instanceof EngineError || error instanceof PdfReadError;
const imagesNamed = (pattern) =>
  Object.entries(sampleFiles()).flatMap(([name, data]) => (pattern.test(name) ? [data] : []));
const imageTarget = (samples, read) => ({ samples, read, isRejection: isImageDamage });

/** A PNG file with `change` applied to its pixel data, and with checksums that hold. */
function rebuilt(png, change) {
  const chunks = [];
  let at = 8;
  for (let end; at + 12 <= png.length && (end = at + 8 + png.readUInt32BE(at)) + 4 <= png.length; at = end + 4) {
    const [type, content] = [png.toString("latin1", at + 4, at + 8), png.subarray(at + 8, end)];
    if (type === "IDAT" && chunks.at(-1)?.[0] === type) chunks.push([type, bytes(chunks.pop()[1], content)]);
    else chunks.push([type, content]);
  }
  const written = chunks.map(([type, content]) => pngChunk(type, type === "IDAT" ? change(content) : content));
  return bytes(png.subarray(0, 8), ...written, png.subarray(at));
}

/** Half of the samples have their rows unpacked, so that a mutation reaches the filters and pixels. */
const pngSamples = () => imagesNamed(/png$/).flatMap((png) => [png, rebuilt(png, inflateSync)]);
const packed = (content) => (content[0] === 0x78 ? content : deflateSync(content));

function pdfSamples() {
  const filtered = makePdf({
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: "<< /Type /Pages /Count 1 /Kids [ 3 0 R ] >>",
    3: "<< /Type /Page /Parent 2 0 R /MediaBox [ 0 0 9 9 ] /Contents [ 4 0 R 5 0 R 6 0 R 7 0 R 8 0 R ] >>",
    4: pdfStream(
      "/Filter /LZWDecode /DecodeParms << /Predictor 2 /Columns 2 /Colors 1 >>",
      "\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01",
    ),
    5: pdfStream("/Filter /RunLengthDecode", "\x02q Q\xfe \x80"),
    6: pdfStream("/Filter [ /ASCII85Decode ]", "z87cUR~>"),
    7: pdfStream("/Filter /ASCIIHexDecode", `${Buffer.from(" BI /W 1 /H 1 /BPC 8 /CS /G ID x EI ").toString("hex")}>`),
    8: pdfStream(
      "/Filter /FlateDecode /DecodeParms << /Predictor 12 /Columns 3 >>",
      deflateSync("\0q Q\x04\0\0\0", { level: 0 }).toString("latin1"),
    ),
  });
  // qpdf made these from a page of our own, with an empty password. They have object and cross-reference streams.
  const folder = new URL("encrypted/", import.meta.url);
  const encrypted = readdirSync(folder).map((name) => readFileSync(new URL(name, folder)));
  const compact = writePdf({ compressLevel: 0, objectCompressLevel: 2 }, (writer) => writer.addObject("[ 1 (a) ]"));
  return [...imagesNamed(/pdf$/), filtered, compact, ...encrypted];
}

function readPdf(data) {
  const document = new PdfDocument(data);
  if (document.isEncrypted) document.unlock("", "");
  for (let number = 0; number < 20; number++) document.fetch(number);
  const pages = listPages(document);
  if (pages.length > 0) embedImage(data, 1 + (data.length % pages.length));
  treeEntries(document.catalog?.dictionary("Names")?.get("Dests"), "Names");
  for (const { dictionary } of pages) {
    const scanner = new ContentScanner(contentOf(dictionary.get("Contents")), "standard");
    while (scanner.next() !== undefined);
    markedText(dictionary, 0);
  }
}

export const IMAGE_TARGETS = {
  png: imageTarget(pngSamples, (data) => embedImage(rebuilt(data, packed))),
  jpeg: imageTarget(() => imagesNamed(/(jpg|jp2|jb2)$/), embedImage),
  pdf: imageTarget(pdfSamples, readPdf),
};
