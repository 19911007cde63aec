// Checks that a warm or rewound engine writes the same bytes as a fresh one: rewinding.js [--root=DIR] [--seed=N] LIST.
// docs/build.md explains it.
import { spawnSync } from "node:child_process";
import { createHash, randomInt } from "node:crypto";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const QUOIN = fileURLToPath(new URL("../bin/quoin.cjs", import.meta.url));
const FIXED_TIME = { SOURCE_DATE_EPOCH: "1700000000", FORCE_SOURCE_DATE: "1", TZ: "UTC" };
const MOST_ATTEMPTS = 8;
const SIBLING = "a-sibling.tex";

const digestOf = (data) => createHash("sha256").update(data).digest("hex");

/** Copies a document with its folder. Returns what to build: a sibling with its preamble, if it has one, and itself. */
function setUp({ source, folder }) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(dirname(source), folder, { recursive: true, dereference: true, preserveTimestamps: true });
  spawnSync("gunzip", ["-rfq", folder]);
  const main = join(folder, basename(source));
  rmSync(main.replace(/\.\w+$/, ".pdf"), { force: true });
  const [preamble] = /^.*?^[^%\n]*?\\begin\s*\{document\}[^\n]*\n/ms.exec(readFileSync(main, "latin1")) ?? [];
  if (preamble === undefined) return [main];
  writeFileSync(join(folder, SIBLING), `${preamble}\\end{document}\n`, "latin1");
  return [join(folder, SIBLING), main];
}

function digestsIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const files = paths.filter((path) => statSync(path).isFile());
  return new Map(files.map((path) => [relative(folder, path), digestOf(readFileSync(path))]));
}

/** Builds the documents in this order, one at a time. */
function buildAll(documents, variable) {
  const args = [
    "build",
    "--jobs=1",
    "--force",
    "--json",
    "--no-shell-escape",
    "--timeout=600",
    ...documents.flatMap(setUp),
  ];
  const env = { ...process.env, ...FIXED_TIME, [variable]: "1" };
  const { stdout, stderr } = spawnSync(QUOIN, args, { env, encoding: "utf8", maxBuffer: 1 << 30 });
  if (stdout === "") throw new Error(`quoin build failed: ${stderr}`);
  const results = JSON.parse(stdout).documents;
  const outcomes = documents.map(({ source, folder }) => {
    const { status, passes, diagnostics } = results.find((result) => result.source === join(folder, basename(source)));
    return { status, facts: digestsIn(folder).set("(its report)", JSON.stringify([status, passes, diagnostics])) };
  });
  return { outcomes, explanations: stderr };
}

const differences = ({ facts: one }, { facts: other }) =>
  [...new Set([...one.keys(), ...other.keys()])].filter((name) => one.get(name) !== other.get(name));

/** Which differences from a fresh engine there are, and which of them fresh engines do not have among themselves. */
function reexamine(document, fresh, warm) {
  const varying = new Set();
  for (let attempt = 1; ; attempt++) {
    const [again] = buildAll([document], "QUOIN_FRESH_ENGINES").outcomes;
    for (const name of differences(again, fresh)) varying.add(name);
    const different = differences(again, warm);
    const wrong = different.filter((name) => !varying.has(name));
    // A document that draws random numbers may have the same log twice.
    if (wrong.length === 0 || varying.size === 0 || attempt === MOST_ATTEMPTS) return { different, wrong };
  }
}

const { values, positionals } = parseArgs({
  options: { root: { type: "string" }, seed: { type: "string", default: String(randomInt(1e6)) } },
  allowPositionals: true,
});
if (positionals.length !== 1) {
  console.error("usage: rewinding.js [--root=DIR] [--seed=N] LIST");
  process.exit(2);
}
const work = mkdtempSync(join(tmpdir(), "quoin-rewinding-"));
const rank = (name) => digestOf(`${values.seed} ${name}`);
const documents = readFileSync(positionals[0], "utf8")
  .split("\n")
  .filter((name) => name !== "" && !name.startsWith("#"))
  .sort((one, other) => rank(one).localeCompare(rank(other)))
  .map((name, i) => ({
    name,
    source: resolve(values.root ?? dirname(positionals[0]), name),
    folder: join(work, `${i}`),
  }));

// Fresh engines go first, because a run that fills a font cache says so in its log.
const fresh = buildAll(documents, "QUOIN_FRESH_ENGINES").outcomes;
const { outcomes: warm, explanations } = buildAll(documents, "QUOIN_EXPLAIN_REWINDS");
let faults = 0;
let unsteady = 0;
for (const [i, document] of documents.entries()) {
  if (differences(fresh[i], warm[i]).length === 0) continue;
  cpSync(document.folder, `${document.folder}-warm`, { recursive: true });
  const { different, wrong } = reexamine(document, fresh[i], warm[i]);
  if (wrong.length > 0) faults++;
  else if (different.length > 0) unsteady++;
  if (wrong.length > 0) console.log(`DIFFERS ${document.name}: ${wrong.join(", ")} (in ${document.folder} and -warm)`);
  else if (different.length > 0)
    console.log(`varies even between fresh engines ${document.name}: ${different.join(", ")}`);
}
const count = (pattern) => explanations.match(pattern)?.length ?? 0;
const failed = documents.filter((_, i) => fresh[i].status === "failed").map(({ name }) => name);
if (failed.length > 0) console.log(`fails in any engine: ${failed.join(" ")}`);
console.log(
  `Seed ${values.seed}: ${documents.length - faults - unsteady} of ${documents.length} documents have the same bytes.`,
);
console.log(
  `${count(/pass 1 ended/g)} engines ran ${count(/pass \d+ ended/g)} passes: ${count(/resumed at/g)} from a checkpoint, ${count(/resumed at line \d+ of /g)} from a sibling's.`,
);
if (faults + unsteady === 0) rmSync(work, { recursive: true });
process.exitCode = faults > 0 ? 1 : 0;
