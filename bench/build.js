// Times `quoin build` beside latexmk, and `quoin watch` beside one lualatex pass: build.js [--rounds=N] [batch] [watch].
import { execFile, spawn } from "node:child_process";
import { on } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { firstPageDifference } from "../conformance/same-pages.js";
import { median, TIMING_ENVIRONMENT } from "./timing.js";
import { makeWorkloads } from "./workloads.js";

const QUOIN = fileURLToPath(new URL("../bin/quoin.cjs", import.meta.url));
const AT_A_TIME = 2;
const EDITED_PAGES = 10;
/** An author does not save twice within the time that V8 goes on compiling. */
const PAUSE_MS = 1000;

const root = mkdtempSync(join(tmpdir(), "quoin-bench-"));
const workloads = makeWorkloads();

const run = (program, args, cwd, more) =>
  promisify(execFile)(program, args, { cwd, env: { ...TIMING_ENVIRONMENT, ...more } });

async function secondsOf(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

function freshFolder(name, files) {
  const folder = join(root, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [file, text] of files) writeFileSync(join(folder, file), text);
  return folder;
}

function report(name, reference, seconds, ratio) {
  console.log(`| ${name} | ${reference.toFixed(2)} | ${seconds.toFixed(2)} | ${ratio.toFixed(3)} |`);
}

async function timeBatch(books) {
  const names = books.map(([name]) => name);
  const [theirs, ours] = ["latexmk", "quoin"].map((name) => freshFolder(name, books));
  const waiting = [...names];
  async function serve() {
    while (waiting.length > 0) await run("latexmk", ["-lualatex", "-interaction=batchmode", waiting.shift()], theirs);
  }
  const reference = await secondsOf(() => Promise.all(Array.from({ length: AT_A_TIME }, serve)));
  const seconds = await secondsOf(() => run(QUOIN, ["build", `--jobs=${AT_A_TIME}`, ...names], ours));
  return { reference, seconds, theirs, ours };
}

async function batch(rounds) {
  const books = Object.entries(workloads)
    .filter(([path]) => path.startsWith("batch/"))
    .map(([path, text]) => [basename(path), text]);
  // This settles formats, font caches and code caches.
  await timeBatch(books.slice(-AT_A_TIME - 2, -2));
  const results = [];
  while (results.length < rounds) results.push(await timeBatch(books));
  for (const [name] of books) {
    const pdfs = [results[0].theirs, results[0].ours].map((folder) => join(folder, name.replace(/tex$/, "pdf")));
    const difference = firstPageDifference(...pdfs, 4);
    if (difference !== undefined) throw new Error(`${name}: ${difference}`);
  }
  const medianOf = (figure) => median(results.map(figure));
  report(
    "batch",
    medianOf(({ reference }) => reference),
    medianOf(({ seconds }) => seconds),
    medianOf(({ reference, seconds }) => seconds / reference),
  );
}

/** Changes one word, about so many pages before the end. */
function edited(text, pagesBack, pages) {
  const place = text.indexOf(" the ", text.length - Math.floor((pagesBack * text.length) / pages));
  return `${text.slice(0, place)} that ${text.slice(place + " the ".length)}`;
}

/** From each saving of the file to the report of the finished PDF. The edits go backwards, which is the harder way. */
async function timeEdits(path) {
  const child = spawn(QUOIN, ["watch", "--json", path], {
    env: TIMING_ENVIRONMENT,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const lines = on(createInterface(child.stdout), "line", { close: ["close"] });
  async function built() {
    const result = JSON.parse((await lines.next()).value?.[0] ?? "{}");
    if (result.status !== "built") throw new Error(`quoin watch did not build ${path}`);
    return result;
  }
  try {
    const { pages } = await built();
    const times = [];
    for (let pagesBack = 1; pagesBack <= EDITED_PAGES; pagesBack++) {
      await sleep(PAUSE_MS);
      writeFileSync(path, edited(readFileSync(path, "latin1"), pagesBack - 0.5, pages), "latin1");
      times.push(await secondsOf(built));
    }
    return times;
  } finally {
    child.kill();
  }
}

async function watch(rounds) {
  const book = [["latex-book.tex", workloads["latex-book.tex"]]];
  const [theirs, ours] = ["lualatex", "watched"].map((name) => freshFolder(name, book));
  const passes = [];
  // The first pass has no table of contents.
  while (passes.length <= rounds)
    passes.push(await secondsOf(() => run("lualatex", ["-interaction=batchmode", "latex-book"], theirs)));
  const pass = median(passes.slice(1));
  const times = await timeEdits(join(ours, "latex-book.tex"));
  const fresh = freshFolder("fresh", [["latex-book.tex", readFileSync(join(ours, "latex-book.tex"))]]);
  await run(QUOIN, ["build", "latex-book.tex"], fresh, { QUOIN_FRESH_ENGINES: "1" });
  const [rewound, expected] = [ours, fresh].map((folder) => readFileSync(join(folder, "latex-book.pdf")));
  if (!rewound.equals(expected)) throw new Error("the PDF of quoin watch differs from that of a fresh build");
  report("watch, median edit", pass, median(times), median(times) / pass);
  report("watch, slowest edit", pass, Math.max(...times), Math.max(...times) / pass);
}

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
console.log(`${availableParallelism()} cores, Node ${process.version}, medians of ${values.rounds} rounds\n`);
console.log("| Workload | TeX Live, seconds | Quoin, seconds | Ratio |\n| --- | --- | --- | --- |");
for (const measure of [batch, watch])
  if (positionals.length === 0 || positionals.includes(measure.name)) await measure(Number(values.rounds));
rmSync(root, { recursive: true });
