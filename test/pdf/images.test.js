import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { EngineError, errorHandlers } from "#src/core/errors.js";
import { hooks } from "#src/core/hooks.js";
import { ImageWriter, newImage, readImage } from "#src/pdf/images/index.js";
import { PdfDocument } from "#src/pdf/reader/document.js";
import { decodeStream } from "#src/pdf/reader/filters.js";
import { getSample } from "#src/pdf/reader/predictors.js";
import { makePng, pngChannels, pngSample, sampleFiles } from "../support/sample-images.js";
import { saved, writePdf } from "./support.js";

Object.assign(hooks, { findImageFile: (name) => name, startFile() {}, stopFile() {} });
errorHandlers.warn = () => {};
const files = sampleFiles();
let fileCount = 0;

/** The written file, in which the pages of the image are objects 1, 2, … */
function embed(name, data, { compressLevel = 9, hiColor = true, pages = [1] } = {}) {
  const fileName = saved(`${fileCount++}${name}`, data);
  const file = writePdf({ compressLevel }, (writer) => {
    const images = new ImageWriter(writer);
    for (const image of pages.map((page) => newImage({ fileName, page, objectNumber: writer.reserve() }))) {
      readImage(image, { majorVersion: 1, minorVersion: 5, inclusionErrorLevel: 0 });
      images.write(image, { hiColor });
    }
  });
  return new PdfDocument(file);
}

function samplesOf(stream, width, height, channels) {
  const data = decodeStream(stream);
  const depth = stream.dictionary.integer("BitsPerComponent");
  const count = width * channels;
  return Array.from({ length: height * count }, (_, i) =>
    getSample(data, Math.floor(i / count) * (data.length / height), i % count, depth),
  );
}

test("every kind of PNG keeps its samples, by whichever route it is written", () => {
  const depths = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
  const kinds = Object.entries(depths).flatMap(([type, list]) =>
    list.map((depth) => ({ colorType: Number(type), depth })),
  );
  const side = fc.integer({ min: 1, max: 11 });
  const choices = fc.record({
    width: side,
    height: side,
    interlaced: fc.boolean(),
    hiColor: fc.boolean(),
    compressLevel: fc.nat(1),
  });
  const keepsSamples = (kind, choice) => {
    const { width, height, depth, colorType, hiColor } = { ...kind, ...choice };
    const image = embed("a.png", makePng({ ...kind, ...choice }), choice).fetch(1);
    const expected = (first, count, bits) =>
      Array.from({ length: width * height * count }, (_, i) =>
        pngSample(Math.floor(i / count) % width, Math.floor(i / count / width), first + (i % count), bits),
      );
    const colors = pngChannels[colorType] - (colorType >> 2);
    assert.deepEqual(
      samplesOf(image, width, height, colors),
      expected(0, colors, hiColor ? depth : Math.min(depth, 8)),
    );
    if (colorType >= 4)
      assert.deepEqual(samplesOf(image.dictionary.stream("SMask"), width, height, 1), expected(colors, 1, 8));
  };
  fc.assert(fc.property(fc.constantFrom(...kinds), choices, keepsSamples), { seed: 3, numRuns: 200 });
});

test("pages of one file share what they have in common", () => {
  const pdf = embed("a.pdf", files["sample.pdf"], { pages: [1, 2] });
  const formOf = (number) => pdf.fetch(number).dictionary.dictionary("Resources").dictionary("XObject").stream("Fm");
  assert.ok(formOf(1) !== undefined && formOf(1) === formOf(2));
  const jbig2 = embed("a.jb2", files["pages.jb2"], { pages: [1, 2] });
  const globalsOf = (number) => jbig2.fetch(number).dictionary.array("DecodeParms")[0].stream("JBIG2Globals");
  assert.ok(globalsOf(1) !== undefined && globalsOf(1) === globalsOf(2));
});

test("errors name what is wrong with a file", () => {
  assert.throws(() => embed("a.png", files["alpha.png"].subarray(0, 90)), /readpng.*not enough image data/);
  assert.throws(() => embed("a.png", Buffer.from(files["rgb.png"]).fill(1, 18, 19)), /IHDR: CRC error/);
  assert.throws(() => embed("a.jpg", files["rgb.jpg"].subarray(0, 12)), /readjpg.*premature file end/);
  assert.throws(() => embed("a.pdf", files["sample.pdf"].subarray(0, 999)), /pdf inclusion.*truncated/);
  assert.throws(() => embed("a.pdf", files["sample.pdf"], { pages: [4] }), /required page '4' does not exist/);
  assert.throws(() => embed("a.gif", "GIF89a and so on"), /unknown image type/);
});

test("a damaged image is embedded or gives an error of the run, and nothing worse", () => {
  const survives = (name, place, byte, isCut) => {
    const data = Buffer.from(files[name]);
    data[place % data.length] = byte;
    try {
      return embed(name, isCut ? data.subarray(0, place % data.length) : data).catalog !== undefined;
    } catch (error) {
      if (error instanceof EngineError) return true;
      throw error;
    }
  };
  const damage = fc.property(fc.constantFrom(...Object.keys(files)), fc.nat(4000), fc.nat(255), fc.boolean(), survives);
  fc.assert(damage, { seed: 4, numRuns: 400 });
});
