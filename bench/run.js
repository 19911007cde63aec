// Times whole processes beside LuaTeX's: run.js [--rounds=N] [WORKLOAD…]. docs/benchmarks.md explains the method.

import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { firstPageDifference, pageCount } from "../conformance/same-pages.js";
import { TIMING_ENVIRONMENT as env, median } from "./timing.js";
import { makeWorkloads } from "./workloads.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const WARM_UP_RUNS = 3;
const PAGES_COMPARED = 20;

function documentWorkload(name, { isLatex = false, needsLua = false, extra = {} } = {}) {
  const args = ["--interaction=batchmode", `${name}.tex`];
  const quoin = here(`../bin/${isLatex ? "quoinlatex" : "quointex"}.cjs`);
  const contenders = { LuaTeX: [isLatex ? "lualatex" : "luatex", ...args], Quoin: [quoin, ...args] };
  for (const [label, flag] of Object.entries(extra)) contenders[label] = [quoin, flag, ...args];
  if (!needsLua) contenders.pdfTeX = [isLatex ? "pdflatex" : "pdftex", ...args];
  return {
    name,
    contenders,
    prepare: (folder) => writeFileSync(join(folder, `${name}.tex`), (documents.all ??= makeWorkloads())[`${name}.tex`]),
  };
}

/** The two engines need a preamble each, and their pages are only alike. */
function openTypeWorkload(name) {
  const args = ["--interaction=batchmode", `--jobname=${name}`];
  const files = [`${name}-luaotfload.tex`, `${name}.tex`];
  return {
    name,
    hasLikePages: true,
    contenders: {
      LuaTeX: ["luatex", ...args, files[0]],
      Quoin: [here("../bin/quointex.cjs"), "--fmt=book", ...args, files[1]],
    },
    prepare(folder) {
      for (const file of files) writeFileSync(join(folder, file), (documents.all ??= makeWorkloads())[file]);
    },
  };
}

function luaWorkload(file) {
  const contenders = { LuaTeX: ["texlua", file], Quoin: [here("../bin/quoinlua.cjs"), file] };
  return {
    name: `lua/${file.replace(".lua", "")}`,
    contenders,
    prepare: (folder) => copyFileSync(here(`lua/${file}`), join(folder, file)),
  };
}

const documents = {};
const WORKLOADS = [
  documentWorkload("plain-hello"),
  documentWorkload("plain-book", { extra: { "Quoin, 1 thread": "--threads=1" } }),
  openTypeWorkload("opentype-book"),
  documentWorkload("linebreak"),
  documentWorkload("callbacks", { needsLua: true }),
  documentWorkload("latex-hello", { isLatex: true }),
  documentWorkload("latex-book", { isLatex: true }),
  documentWorkload("macros", { isLatex: true }),
  ...readdirSync(here("lua"))
    .filter((file) => file.endsWith(".lua"))
    .map(luaWorkload),
];

function timeOnce(command, folder) {
  const start = performance.now();
  const run = spawnSync("time", ["-f", "%M", "-o", "memory", ...command], { cwd: folder, env, encoding: "latin1" });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0)
    throw new Error(`${command.join(" ")} failed in ${folder}: ${run.error?.message ?? run.stdout + run.stderr}`);
  return { seconds, megabytes: Number(readFileSync(join(folder, "memory"), "utf8")) / 1024, stdout: run.stdout };
}

function outputDifference({ name, hasLikePages }, [reference, quoin]) {
  if (name.startsWith("lua/"))
    return reference.runs[0].stdout === quoin.runs[0].stdout ? undefined : "the output differs";
  const [expected, actual] = [reference, quoin].map(({ folder }) => join(folder, `${name}.pdf`));
  if (hasLikePages)
    return Math.abs(pageCount(actual) / pageCount(expected) - 1) < 0.05 ? undefined : "the lengths differ";
  return firstPageDifference(expected, actual, Math.ceil(pageCount(expected) / PAGES_COMPARED));
}

function measure(workload, rounds, root) {
  const contenders = Object.entries(workload.contenders).map(([label, command], index) => {
    const folder = join(root, workload.name, String(index));
    mkdirSync(folder, { recursive: true });
    workload.prepare(folder);
    // These settle auxiliary files, formats, font caches and code caches.
    for (let i = 0; i < WARM_UP_RUNS; i++) timeOnce(command, folder);
    return { label, command, folder, runs: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { command, folder, runs } of contenders) runs.push(timeOnce(command, folder));
  }
  const difference = outputDifference(workload, contenders);
  if (difference !== undefined) throw new Error(`${workload.name}: ${difference}`);
  return contenders.map(({ label, runs }) => ({
    label,
    seconds: median(runs.map(({ seconds }) => seconds)),
    ratio: median(runs.map(({ seconds }, round) => seconds / contenders[0].runs[round].seconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  }));
}

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "7" } },
  allowPositionals: true,
});
const root = mkdtempSync(join(tmpdir(), "quoin-bench-"));
const luaRatios = [];
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, medians of ${values.rounds} rounds\n`,
);
console.log("| Workload | Engine | Seconds | Ratio | Peak MB |\n| --- | --- | --- | --- | --- |");
for (const workload of WORKLOADS.filter(
  ({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)),
)) {
  const results = measure(workload, Number(values.rounds), root);
  for (const { label, seconds, ratio, megabytes } of results) {
    console.log(
      `| ${workload.name} | ${label} | ${seconds.toFixed(3)} | ${ratio.toFixed(2)} | ${megabytes.toFixed(0)} |`,
    );
  }
  if (workload.name.startsWith("lua/")) luaRatios.push(results[1].ratio);
}
if (luaRatios.length > 0) {
  console.log(
    `\nGeometric mean of the Lua programs: ${(luaRatios.reduce((product, ratio) => product * ratio) ** (1 / luaRatios.length)).toFixed(2)}`,
  );
}
rmSync(root, { recursive: true });
