import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzz } from "./fuzz/fuzzer.js";
import { TARGETS } from "./fuzz/targets.js";

const CASES = 300;

/** Seeds that long runs have found faults with. */
const PAST_FAULTS = { cff: [1060, 1797, 6491, 111774], sfnt: [1149, 1384, 1999, 2003, 3590, 3998, 506777] };

for (const [name, target] of Object.entries(TARGETS)) {
  test(`a mutated ${name} file is read or refused`, () => {
    const { rejected, faults } = fuzz(target, 1, (count) => count < CASES);
    for (const seed of PAST_FAULTS[name] ?? []) faults.push(...fuzz(target, seed, (count) => count < 1).faults);
    assert.deepEqual(
      faults.map(({ seed, outcome }) => `seed ${seed}: ${outcome}`),
      [],
    );
    assert.ok(rejected > 0);
  });
}
