// `npm run fuzz -- [--seconds=N] [--seed=N] [TARGET]...` fuzzes each target for that much processor time.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { cpuSeconds, fuzz } from "./fuzzer.js";
import { TARGETS } from "./targets.js";

const options = { seconds: { type: "string", default: "60" }, seed: { type: "string", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
let folder;

if (positionals.some((name) => !(name in TARGETS)))
  throw new Error(`the targets are ${Object.keys(TARGETS).join(", ")}`);

for (const name of Object.keys(TARGETS).filter((each) => positionals.length === 0 || positionals.includes(each))) {
  const end = cpuSeconds() + Number(values.seconds);
  const { accepted, rejected, faults } = fuzz(TARGETS[name], Number(values.seed), () => cpuSeconds() < end);
  console.log(`${name}: ${accepted} accepted, ${rejected} rejected, ${faults.length} faults`);
  for (const { seed, outcome, data } of faults) {
    folder ??= mkdtempSync(join(tmpdir(), "quoin-fuzz-"));
    writeFileSync(join(folder, `${name}-${seed}`), data);
    console.log(`  seed ${seed} (${join(folder, `${name}-${seed}`)}): ${outcome}`);
    process.exitCode = 1;
  }
}
