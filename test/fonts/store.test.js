import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { scaleFixWord } from "#src/fonts/fix-word.js";
import * as registry from "#src/fonts/registry.js";
import * as store from "#src/fonts/store.js";
import { readTfm } from "#src/fonts/tfm.js";
import { needsTexLive } from "../support/needs.js";

const seeded = { seed: 1, numRuns: 200 };
const character = fc.oneof(fc.nat(300), fc.nat(store.MAX_CHARACTER), fc.constant(store.RIGHT_BOUNDARY));

function texLiveFile(name) {
  return readFileSync(execFileSync("kpsewhich", [name], { encoding: "utf8" }).trim());
}

test("a fix_word is scaled exactly, rounding down, at sizes below 128pt", () => {
  const words = fc.integer({ min: -0x1000000, max: 0xffffff });
  fc.assert(
    fc.property(
      words,
      fc.nat(0x7fffff),
      (word, size) => scaleFixWord(word, size) === Number((BigInt(word) * BigInt(size)) >> 20n),
    ),
    seeded,
  );
});

test("a pair table finds the first value of each key, and nothing else", () => {
  const font = registry.createFont();
  const slot = registry.addGlyph(font, store.LEFT_BOUNDARY);
  fc.assert(
    fc.property(fc.array(fc.tuple(character, fc.integer())), character, (pairs, other) => {
      store.glyphKerns[slot] = registry.storePairTable(pairs.flat(), 2 * pairs.length);
      for (const right of [other, ...pairs.map(([key]) => key)]) {
        assert.equal(store.findKern(font, store.LEFT_BOUNDARY, right), pairs.find(([key]) => key === right)?.[1] ?? 0);
      }
    }),
    seeded,
  );
});

test("a copy is independent, and restoring a dump undoes everything since", () => {
  const font = registry.createFont();
  store.glyphWidth[registry.addGlyph(font, 0x1d400)] = 7;
  registry.setFontParameter(font, 30, 5);
  const dump = registry.dumpFonts();
  const copy = registry.copyFont(font);
  store.glyphWidth[store.glyphSlot(copy, 0x1d400)]++;
  registry.setFontParameter(copy, 30, 6);
  assert.deepEqual([store.characterWidth(font, 0x1d400), store.characterWidth(copy, 0x1d400)], [7, 8]);
  assert.deepEqual([store.fontParameter(font, 30), store.fontParameter(copy, 30)], [5, 6]);
  registry.addGlyph(font, 65);
  registry.setFontParameter(font, 30, 9);
  registry.restoreFonts(dump);
  assert.equal(store.characterExists(font, 65), false);
  assert.equal(store.characterExists(registry.createFont(), 0x1d400), false);
  assert.deepEqual([store.characterWidth(font, 0x1d400), store.fontParameter(font, 30)], [7, 5]);
});

test("a TFM file with random damage is loaded or refused, never worse", needsTexLive(), () => {
  const original = texLiveFile("cmex10.tfm");
  const damage = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const verdicts = new Set();
  fc.assert(
    fc.property(damage, fc.boolean(), (changes, isCut) => {
      const bytes = Uint8Array.from(original);
      for (const [position, value] of changes) bytes[position] = value;
      const font = registry.createFont();
      const isLoaded = readTfm(font, "cmex10", isCut ? bytes.subarray(0, changes[0][0]) : bytes, -1000);
      registry.deleteFont(font);
      verdicts.add(isLoaded);
      return !(isCut && isLoaded);
    }),
    seeded,
  );
  assert.equal(verdicts.size, 2);
});
