// Records LuaTeX's names, and which of them the cases reach, then writes docs/api.md: record.js [FILTER…]
import { writeFileSync } from "node:fs";
import { findCases } from "../support/cases.js";
import { LUATEX, typeset } from "../support/engines.js";
import { sourceOf } from "./coverage.js";
import { namesOf, pathOf, recordedCalls, reportsIn } from "./names.js";
import { writePage } from "./page.js";

const names = await namesOf(LUATEX);
writeFileSync(pathOf("names.txt"), `${names.join("\n").replace("\\ \n", "\\u0020\n")}\n`);

const calls = recordedCalls();
for (const { name, path, options } of findCases(process.argv.slice(2))) {
  // What LaTeX's packages call in passing is not what a case checks.
  if (options.latex || !/\\directlua|\\latelua|--lua=/.test(sourceOf(path))) continue;
  const run = await typeset(LUATEX, path, options, [`--lua=${pathOf("watch-calls.lua")}`]);
  run.remove();
  calls.set(
    name,
    reportsIn(run.terminal).map((report) => report.replace("called ", "")),
  );
}
const lines = findCases().flatMap(({ name }) =>
  calls.get(name)?.length ? [`${name} ${calls.get(name).join(" ")}\n`] : [],
);
writeFileSync(pathOf("calls.txt"), lines.join(""));
writePage();
