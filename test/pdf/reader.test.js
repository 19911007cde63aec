import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { contentOf } from "#src/pdf/reader/content.js";
import { PdfDocument } from "#src/pdf/reader/document.js";
import { markedText } from "#src/pdf/reader/marked-text.js";
import { inheritedBox, listPages } from "#src/pdf/reader/pages.js";
import { PdfReadError, resolve } from "#src/pdf/reader/values.js";
import { needs } from "../support/needs.js";
import { makePdf, makeSamplePdf, pdfStream } from "../support/sample-images.js";
import { saved } from "./support.js";

const sample = makeSamplePdf();
const decoded = (entries, data) => contentOf(new PdfDocument(makePdf({ 1: pdfStream(entries, data) })).fetch(1));

test("the newest revision of an object counts", () => {
  const document = new PdfDocument(sample, assert.fail);
  assert.equal(document.info.string("Title"), "Second");
  assert.deepEqual(inheritedBox(listPages(document)[2].dictionary, "MediaBox"), [0, 0, 60, 40]);
  assert.deepEqual(markedText(listPages(document)[0].dictionary, 0), ["Hi fi"]);
});

test("filters and predictors", () => {
  const deflated = (...bytes) => deflateSync(Buffer.from(bytes)).toString("latin1");
  assert.equal(decoded("/Filter /ASCII85Decode", "z87cUR\nDZ~>"), "\0\0\0\0Hello");
  assert.equal(decoded("/Filter [ /ASCIIHexDecode /RunLengthDecode ]", "01 6162 fe63 8>"), "abccc");
  assert.equal(decoded("/Filter /LZWDecode", "\x80\x0b\x60\x50\x22\x0c\x0c\x85\x01"), "-----A---B");
  assert.equal(decoded("/Filter /FlateDecode /DecodeParms << /Predictor 2 /Columns 3 >>", deflated(97, 1, 1)), "abc");
  assert.equal(decoded("/Filter /FlateDecode /DecodeParms << /Predictor 12 >>", deflated(0, 97, 2, 2)), "ac");
  assert.throws(() => decoded("/Filter /FlateDecode", "x\x9c\xff\xff"), /compressed data is damaged/);
});

test("LZW codes grow to twelve bits", () => {
  const text = Array.from({ length: 3000 }, (_, i) => String.fromCharCode(i % 251)).join("");
  const widthAfter = (count) => (count + 258).toString(2).length;
  const bits = [...text].map((byte, i) => byte.charCodeAt(0).toString(2).padStart(widthAfter(i), "0")).join("");
  const data = bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
  assert.equal(decoded("/Filter /LZWDecode", String.fromCharCode(...data)), text);
});

test("cycles end", () => {
  const document = new PdfDocument(
    makePdf({
      1: "<< /Pages 2 0 R /Loop 4 0 R >>",
      2: "<< /Kids [ 2 0 R 3 0 R ] /Parent 3 0 R >>",
      3: "<< /Type /Page /Parent 2 0 R >>",
      4: "4 0 R",
      5: "<< /Length 5 0 R >>\nstream\nabc\nendstream",
      6: "[".repeat(100000),
    }),
  );
  assert.equal(listPages(document).length, 1);
  assert.equal(inheritedBox(document.fetch(3), "MediaBox"), undefined);
  assert.equal(document.catalog.get("Loop"), undefined);
  assert.equal(contentOf(document.fetch(5)), "abc");
  assert.equal(resolve(document.fetch(6)), undefined);
  assert.throws(() => new PdfDocument(makePdf({ 1: "null" }, "/Prev 29")), /form a cycle/);
  assert.throws(() => new PdfDocument(sample.subarray(0, 900)), /truncated/);
});

test("damage gives a read error or missing objects, and nothing worse", () => {
  const survives = (changes) => {
    const data = Buffer.from(sample);
    for (const [position, byte] of changes) data[position] = byte;
    try {
      const document = new PdfDocument(data);
      for (let number = 0; number < 20; number++) contentOf(document.fetch(number));
      for (const page of listPages(document)) markedText(page.dictionary, 0);
      return true;
    } catch (error) {
      return error instanceof PdfReadError;
    }
  };
  const changes = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { minLength: 1, maxLength: 8 });
  fc.assert(fc.property(changes, survives), { seed: 2, numRuns: 400 });
});

test("every revision of the standard encryption opens with either password", needs("qpdf"), () => {
  const path = saved("sample.pdf", sample);
  for (const method of ["40", "128 --use-aes=n", "128 --use-aes=y --cleartext-metadata", "256 --force-R5", "256"]) {
    const options = `--allow-weak-crypto --object-streams=generate --encrypt user owner ${method} --`.split(" ");
    const data = execFileSync("qpdf", [...options, path, "-"]);
    for (const passwords of [["user"], [undefined, "owner"]]) {
      const document = new PdfDocument(data, assert.fail);
      assert.equal(document.unlock("wrong", "wrong"), -2);
      assert.equal(document.catalog, undefined);
      assert.equal(document.unlock(...passwords), 1, method);
      assert.equal(document.info.string("Title"), "Second");
      assert.equal(contentOf(document.catalog.raw("Metadata")), "<x/>");
      assert.equal(document.catalog.dictionary("URI").string("Base"), "base:");
      assert.deepEqual(markedText(listPages(document)[0].dictionary, 0), ["Hi fi"]);
    }
  }
});
