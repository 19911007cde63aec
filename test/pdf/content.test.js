import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { beginContent, endContent, writeNumber, writeText } from "#src/pdf/document/content.js";
import { deflateQuickly, MAX_QUICK_LENGTH } from "#src/pdf/document/deflate.js";
import { Alphabet, buildCode, codeLengths, symbolCounts } from "#src/pdf/document/huffman.js";
import { fixedPoint } from "#src/pdf/syntax.js";

const seeded = { seed: 7, numRuns: 300 };

function assertRoundTrip(bytes) {
  assert.deepEqual(new Uint8Array(inflateSync(deflateQuickly(bytes))), new Uint8Array(bytes));
}

test("numbers in a content stream read like those in dictionaries", () => {
  const property = fc.property(
    fc.integer({ min: -4e9, max: 4e9 }),
    fc.integer({ min: 3, max: 6 }),
    (mantissa, digits) => {
      beginContent(3, "");
      writeText("");
      writeNumber(mantissa, digits);
      assert.equal(Buffer.from(endContent()).toString(), `${fixedPoint(mantissa, digits)} `);
    },
  );
  fc.assert(property, seeded);
});

test("zlib reads back what the quick compressor writes", () => {
  const phrases = fc.array(fc.tuple(fc.uint8Array({ maxLength: 12 }), fc.integer({ min: 1, max: 90 })), {
    maxLength: 30,
  });
  const property = fc.property(phrases, (parts) =>
    assertRoundTrip(Buffer.concat(parts.flatMap(([phrase, count]) => Array(count).fill(phrase)))),
  );
  fc.assert(property, seeded);
});

test("the quick compressor copes with the longest input, be it noise or one byte", () => {
  const [noise] = fc.sample(fc.uint8Array({ minLength: MAX_QUICK_LENGTH, maxLength: MAX_QUICK_LENGTH }), {
    seed: 1,
    numRuns: 1,
  });
  assertRoundTrip(noise);
  assertRoundTrip(Buffer.concat([noise.subarray(0, 9), Buffer.alloc(MAX_QUICK_LENGTH - 18), noise.subarray(0, 9)]));
  assertRoundTrip(Buffer.alloc(MAX_QUICK_LENGTH, 0xff));
  assertRoundTrip(Buffer.alloc(0));
});

test("a prefix code is complete and within its length, however uneven the counts", () => {
  const property = fc.property(fc.array(fc.nat(20), { maxLength: 19, size: "max" }), (exponents) => {
    symbolCounts.set(
      exponents.map((exponent) => 2 ** exponent - 1),
      Alphabet.Header,
    );
    buildCode(Alphabet.Header, 19, 7);
    const found = codeLengths.subarray(Alphabet.Header, Alphabet.Header + 19);
    const lengths = [...found].filter(Boolean);
    assert.ok(Math.max(...lengths) <= 7);
    assert.equal(
      lengths.reduce((sum, length) => sum + 2 ** -length, 0),
      1,
    );
    assert.ok(exponents.every((exponent, symbol) => exponent === 0 || found[symbol] > 0));
  });
  fc.assert(property, seeded);
});

test("compressed bytes do not depend on the stream before", () => {
  const text = Buffer.from("BT [(one)-333(two)-333(one)-333(tw");
  const first = deflateQuickly(text).slice();
  deflateQuickly(Buffer.from(`${text}o)-333(three)]TJ ET`.repeat(20)));
  assert.deepEqual(deflateQuickly(text), first);
});
