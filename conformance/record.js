// Records what LuaTeX does with each case: record.js [FILTER…]
import { writeFileSync } from "node:fs";
import { findCases } from "./support/cases.js";
import { LUATEX, typeset } from "./support/engines.js";

for (const { name, path, expectedPath, options } of findCases(process.argv.slice(2))) {
  const run = await typeset(LUATEX, path, options);
  writeFileSync(expectedPath, run.summary, "latin1");
  run.remove();
  console.log(`recorded ${name}`);
}
