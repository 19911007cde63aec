import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzz } from "./fuzz/fuzzer.js";
import { TARGETS } from "./fuzz/targets.js";

const CASES = 300;

for (const [name, target] of Object.entries(TARGETS)) {
  test(`a mutated ${name} file is read or refused`, () => {
    const { rejected, faults } = fuzz(target, 1, (count) => count < CASES);
    assert.deepEqual(
      faults.map(({ seed, outcome }) => `seed ${seed}: ${outcome}`),
      [],
    );
    assert.ok(rejected > 0);
  });
}
