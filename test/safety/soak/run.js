// `npm run soak -- [--count=N] [--seed=N] [CHECK]...` runs the long checks that docs/safety.md describes.
import { parseArgs } from "node:util";
import { coldStarts, kills, threads } from "./accidents.js";
import { growthChecks } from "./growth.js";
import { jobsThrough } from "./jobs.js";

const CHECKS = {
  ...growthChecks,
  worker: jobsThrough([]),
  "warm-worker": jobsThrough(["--trusted"]),
  cold: coldStarts,
  kills,
  threads,
};

const options = { count: { type: "string" }, seed: { type: "string", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const settings = { count: values.count && Number(values.count), seed: Number(values.seed) };
if (positionals.some((name) => !(name in CHECKS))) throw new Error(`the checks are ${Object.keys(CHECKS).join(", ")}`);

for (const name of positionals.length > 0 ? positionals : Object.keys(CHECKS)) {
  // Enough of a test's context for the tests' own helpers.
  const cleanUps = [];
  const context = { after: (step) => cleanUps.unshift(step), diagnostic: (text) => console.log(`${name}: ${text}`) };
  try {
    await CHECKS[name](context, settings);
    console.log(`${name}: passed`);
  } catch (error) {
    console.log(`${name}: FAILED: ${error.message}`);
    process.exitCode = 1;
  }
  for (const step of cleanUps) step();
}
