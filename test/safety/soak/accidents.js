// Runs that meet each other, are killed, or compete for the cores must still write the same bytes.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { background } from "../../build/support.js";
import { commandPath, workspace } from "../../support/command.js";
import { randomSource } from "../fuzz/fuzzer.js";
import { wordsFrom } from "./growth.js";

const prose = (paragraphs) => Array.from({ length: paragraphs }, (_, i) => wordsFrom(i, 120)).join("\n\n");
const LATEX = `\\documentclass{article}\\usepackage{fontspec}\\begin{document}\\textbf{A} ${prose(9)}\\end{document}`;

/** A source and a command line. Between them they fill every kind of cache. */
const RUNS = {
  plain: [`${prose(40)}\\bye`, "quointex"],
  book: [`${prose(40)}\\bye`, "quointex", "--fmt=book"],
  build: [`${prose(40)}\\bye`, "quoin", "build"],
  latex: [LATEX, "quoinlatex"],
};

/** Starts a run in a folder of its own, as the leader of its own process group. */
function start(context, folder, cache, [source, command, ...flags], variables) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "main.tex"), source);
  const env = { ...process.env, XDG_CACHE_HOME: cache, SOURCE_DATE_EPOCH: "0", ...variables };
  const run = background(context, commandPath(command), [...flags, "main.tex"], { cwd: folder, env, detached: true });
  async function pdf() {
    assert.equal(await run.ended, 0, run.output.slice(-2000));
    // The trailer's identifier depends on the folder.
    return readFileSync(join(folder, "main.pdf"), "latin1").replace(/\/ID \[.*?\]/, "");
  }
  return { ...run, pdf };
}

export async function coldStarts(context, { count = 8 }) {
  for (const [name, run] of Object.entries(RUNS)) {
    const { folder } = workspace(context);
    const runs = Array.from({ length: count }, (_, i) =>
      start(context, join(folder, `${i}`), join(folder, "cache"), run),
    );
    assert.equal(new Set(await Promise.all(runs.map(({ pdf }) => pdf()))).size, 1, `the PDFs of ${name} differ`);
    context.diagnostic(`${count} runs of ${name} on one empty cache wrote the same PDF`);
  }
}

/** Every tenth is LaTeX, whose cold start takes ten times as long. */
const kindOf = (round) => (round % 10 === 9 ? "latex" : Object.keys(RUNS)[round % 3]);

export async function kills(context, { count = 50, seed }) {
  const below = randomSource(seed);
  const [work, cache] = ["work", "cache"].map((name) => join(workspace(context).folder, name));
  const again = (kind) => start(context, work, cache, RUNS[kind]);
  function afresh(kind) {
    for (const path of [work, cache]) rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    return again(kind);
  }
  const undisturbed = {};
  for (let round = 0; round < count; ) {
    const kind = kindOf(round);
    const begun = Date.now();
    undisturbed[kind] ??= { pdf: await afresh(kind).pdf(), milliseconds: Date.now() - begun };
    const moment = below(undisturbed[kind].milliseconds);
    const { child, ended } = afresh(kind);
    await Promise.race([sleep(moment), ended]);
    // A moment after the end does not count.
    if (child.exitCode !== null) {
      undisturbed[kind].milliseconds = moment;
      continue;
    }
    process.kill(-child.pid, "SIGKILL");
    await ended;
    assert.ok((await again(kind).pdf()) === undisturbed[kind].pdf, `${kind} differs after a kill at ${moment} ms`);
    round++;
  }
  context.diagnostic(`the run after each of ${count} kills wrote the same PDF`);
}

export async function threads(context, { count = 200, seed }) {
  const below = randomSource(seed);
  const { folder } = workspace(context);
  const source = `\\tolerance=9999 \\emergencystretch=2em ${prose(600)}\\bye`;
  const results = new Set();
  let started = 0;
  // More runs than cores, so that they are each other's load.
  const lanes = Array.from({ length: availableParallelism() + 1 }, async (_, lane) => {
    while (started++ < count) {
      const run = [source, "quointex", `--threads=${1 + below(7)}`];
      const variables = below(4) > 0 ? { QUOIN_INSIST_ON_WORKERS: "1" } : {};
      const pdf = await start(context, join(folder, `${lane}`), join(folder, "cache"), run, variables).pdf();
      results.add(pdf + readFileSync(join(folder, `${lane}/main.log`), "latin1"));
    }
  });
  await Promise.all(lanes);
  assert.equal(results.size, 1, "the runs differ");
  context.diagnostic(`${count} runs wrote the same PDF and log`);
}
