// Records LuaTeX's names, and for each a case that depends on it, then writes docs/api.md: record.js [FILTER…]
// It probes anew the names of cases that have changed or match a filter. With --explain it prints each difference.
import { writeFileSync } from "node:fs";
import { findCases } from "../support/cases.js";
import { LUATEX } from "../support/engines.js";
import { candidatesFor, isReached } from "./candidates.js";
import { digestOf, recordedEvidence, sourceOf, writeEvidence } from "./evidence.js";
import { allNames, namesOf, pathOf, remarks } from "./names.js";
import { writePage } from "./page.js";
import { startProbing } from "./probe.js";

const MOST_TRIES = 4;
const filters = process.argv.slice(2).filter((word) => word !== "--explain");
const listed = await namesOf(LUATEX);
writeFileSync(pathOf("names.txt"), `${listed.join("\n").replace("\\ \n", "\\u0020\n")}\n`);

// What LaTeX's packages use in passing is not what a case checks.
const cases = findCases()
  .filter(({ options }) => !options.latex)
  .map((each) => ({ ...each, source: sourceOf(each.path), digest: digestOf(each.path) }));
const recorded = recordedEvidence();
const isDue = ({ name, digest }) =>
  recorded.get(name)?.digest !== digest || filters.some((filter) => name.includes(filter));
const evidence = new Map(
  cases.map((each) => [each.name, isDue(each) ? { digest: each.digest, names: [] } : recorded.get(each.name)]),
);

const probings = new Map();
async function probingOf(each) {
  if (!probings.has(each)) probings.set(each, await startProbing(each));
  return probings.get(each);
}

async function findEvidence(entry) {
  let tries = 0;
  for (const each of candidatesFor(entry, cases, isDue)) {
    const { hints, differenceWithout } = await probingOf(each);
    if (!isReached(entry, each.source, hints)) continue;
    let difference = await differenceWithout(entry.name);
    if (entry.kind === "function") difference ??= await differenceWithout(entry.name, "never");
    if (difference !== undefined) {
      if (process.argv.includes("--explain")) console.log(`${each.name} without ${entry.name}: ${difference}`);
      evidence.get(each.name).names.push(entry.name);
    }
    if (difference !== undefined || ++tries === MOST_TRIES) return;
  }
}

const settled = new Set([...remarks().keys(), ...[...evidence.values()].flatMap(({ names }) => names)]);
for (const entry of allNames()) if (entry.kind !== "old" && !settled.has(entry.name)) await findEvidence(entry);
for (const { remove } of probings.values()) remove();
writeEvidence(evidence);
writePage();
