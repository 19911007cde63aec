import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { deflateNow } from "#src/core/deflate.js";
import { md5 } from "#src/core/md5.js";

const bytes = fc.uint8Array({ maxLength: 3000, size: "max" }).map((array) => Buffer.from(array));

test("md5 agrees with Node's at every length of padding", () => {
  const agrees = (data) => assert.deepEqual(md5(data.toString("latin1")), createHash("md5").update(data).digest());
  for (let length = 0; length < 130; length++) agrees(Buffer.alloc(length, length + 100));
  fc.assert(fc.property(bytes, agrees), { seed: 1, numRuns: 30 });
});

test("deflate agrees with Node's", () => {
  const agrees = (data, level) => {
    assert.deepEqual(inflateSync(deflateNow(data, level)), data);
    if (level > 0) assert.deepEqual(deflateNow(data, level), deflateSync(data, { level }));
  };
  agrees(Buffer.alloc(0), 9);
  agrees(createHash("shake128", { outputLength: 300_000 }).digest(), 1);
  fc.assert(fc.property(bytes, fc.integer({ min: 0, max: 9 }), agrees), { seed: 1, numRuns: 30 });
});
