import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { fuzz, outcomeOf } from "./fuzz/fuzzer.js";
import { TARGETS } from "./fuzz/targets.js";

const CASES = 300;

/** Files that long runs have found faults with, each named after its target. */
const pastFaults = new URL("fuzz/faults/", import.meta.url);

for (const [name, target] of Object.entries(TARGETS)) {
  test(`a mutated ${name} file is read or refused`, () => {
    const { rejected, faults } = fuzz(target, 1, (count) => count < CASES);
    assert.deepEqual(
      faults.map(({ seed, outcome }) => `seed ${seed}: ${outcome}`),
      [],
    );
    assert.ok(rejected > 0);
    for (const file of readdirSync(pastFaults).filter((each) => each.replace(/-\d+$/, "") === name))
      assert.match(outcomeOf(target, readFileSync(new URL(file, pastFaults))), /^(accepted|rejected)$/, file);
  });
}
