import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { deflateNow } from "#src/core/deflate.js";
import { PdfDocument } from "#src/pdf/reader/document.js";
import { decodeStream } from "#src/pdf/reader/filters.js";
import { fixedPoint, hexString, literalString, pdfName, real, userString } from "#src/pdf/syntax.js";
import { PdfWriter } from "#src/pdf/writer.js";
import { needs } from "../support/needs.js";
import { saved, writePdf } from "./support.js";

const byteString = fc.uint8Array({ maxLength: 30 }).map((bytes) => Buffer.from(bytes).toString("latin1"));

function writeMany(writer) {
  const reused = Buffer.alloc(300);
  writer.reserve();
  for (let i = 0; i < 250; i++) {
    writer.addObject(`[ ${i} ]`);
    writer.addStream("", reused.fill(i), i % 3);
  }
}

test("what is written reads back, at every level of compression", () => {
  const levels = fc.record({ compressLevel: fc.nat(9), objectCompressLevel: fc.nat(3) });
  const roundTrip = (settings, text, number) => {
    const source = `[ ${literalString(text)} ${hexString(text)} ${pdfName(text)} ${fixedPoint(number, 3)} ]`;
    const file = writePdf(settings, (writer) => {
      writer.addStream("", text);
      writer.addObject(source);
    });
    const document = new PdfDocument(file, assert.fail);
    const [literal, hex, name, decimal] = document.fetch(2);
    assert.deepEqual([literal.bytes, hex.bytes, name.text], [text, text, text]);
    assert.equal(decimal.value ?? decimal, number / 1000);
    assert.equal(decodeStream(document.fetch(1)).toString("latin1"), text);
  };
  fc.assert(fc.property(levels, byteString, fc.integer(), roundTrip), { seed: 1, numRuns: 60 });
});

test("the file does not depend on when compressed streams arrive", () => {
  const settings = { compressLevel: 9, objectCompressLevel: 2 };
  const expected = writePdf(settings, writeMany);
  for (const patience of [0, 5, Number.POSITIVE_INFINITY]) {
    let outstanding = 0;
    const deflate = (bytes, level) => {
      const result = deflateNow(bytes, level);
      let polls = 0;
      assert.ok(++outstanding < 100);
      const wait = () => {
        outstanding--;
        return result;
      };
      return { wait, poll: () => (polls++ < patience ? undefined : wait()) };
    };
    assert.deepEqual(writePdf({ ...settings, deflate }, writeMany), expected);
  }
});

test("qpdf accepts both kinds of cross-references", needs("qpdf"), () => {
  for (const objectCompressLevel of [0, 2]) {
    const path = saved("checked.pdf", writePdf({ objectCompressLevel }, writeMany));
    assert.match(execFileSync("qpdf", ["--check", path], { encoding: "utf8" }), /No syntax or stream encoding errors/);
  }
});

test("the file is opened by the first write, and a draft is only counted", () => {
  let opened = 0;
  const writer = new PdfWriter({ open: () => void opened++ });
  const root = writer.reserve();
  assert.equal(opened, 0);
  writer.writeObject(root, "null");
  assert.ok(writer.finish({ root }) > 100);
  assert.equal(opened, 1);
});

test("numbers and a document's strings", () => {
  assert.deepEqual([real(1e-7), real(-0.0005, 3), real(-0.0004, 3), real(20)], ["0.0000001", "-0.001", "0", "20"]);
  assert.deepEqual(["a", "(a)", "<4F>", "<x>"].map(userString), ["(a)", "(a)", "<4F>", "(<x>)"]);
});
