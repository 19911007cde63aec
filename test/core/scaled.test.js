import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import {
  badness,
  formatScaled,
  fractionFromDigits,
  half,
  MAX_DIMEN,
  round,
  scaleRounded,
  scaleTruncated,
} from "#src/core/scaled.js";

const word = fc.integer({ min: -0x7fffffff, max: 0x7fffffff });
const divisor = word.filter((value) => value !== 0);
const holds = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 2000 });

test("a printed dimension reads back as itself", () => {
  holds(fc.integer({ min: 0, max: MAX_DIMEN }), (value) => {
    const [whole, decimals] = formatScaled(value).split(".");
    assert.equal(Number(whole) * 65536 + fractionFromDigits([...decimals].map(Number), decimals.length), value);
    assert.ok(decimals.length <= 5);
  });
});

test("scaling truncates the exact quotient", () => {
  holds(word, word, divisor, (value, numerator, denominator) => {
    const exact = (BigInt(value) * BigInt(numerator)) / BigInt(denominator);
    assert.equal(scaleTruncated(value, numerator, denominator), Number(exact));
  });
});

test("rounded scaling is within half a unit, and halves go away from zero", () => {
  holds(word, fc.integer({ min: -0x7fff, max: 0x7fff }), divisor, (value, numerator, denominator) => {
    const error =
      BigInt(scaleRounded(value, numerator, denominator)) * BigInt(denominator) - BigInt(value) * BigInt(numerator);
    assert.ok(2n * (error < 0n ? -error : error) <= BigInt(Math.abs(denominator)));
  });
  assert.deepEqual([scaleRounded(3, 1, 2), scaleRounded(-3, 1, 2), scaleRounded(0, -1, 2)], [2, -2, 0]);
});

test("badness grows with the excess, up to infinity", () => {
  holds(fc.nat(MAX_DIMEN - 1), fc.integer({ min: 1, max: 1_000_000 }), (excess, flexibility) => {
    assert.ok(badness(excess, flexibility) <= badness(excess + 1, flexibility));
  });
  assert.deepEqual(
    [badness(0, 0), badness(1, 0), badness(65536, 65536), badness(2, 1), badness(5, 1)],
    [0, 10000, 100, 800, 10000],
  );
});

test("halving and rounding follow TeX", () => {
  assert.deepEqual(
    [half(3), half(-3), half(-1), round(2.5), round(-2.5), round(-0.2), round(1e12)],
    [2, -1, 0, 3, -3, 0, 0x7fffffff],
  );
});
