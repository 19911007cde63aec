// Documents at two sizes, to see that time and memory grow no faster than they must.
import assert from "node:assert/strict";
import { makeWorkloads } from "../../../bench/workloads.js";
import { commandPath, workspace } from "../../support/command.js";

const MOST_TIMES_THE_TIME = 11;
const WORDS = "the compositor locks a difficult forme with wooden wedges so that no letter can move".split(" ");

export const wordsFrom = (start, count) =>
  Array.from(
    { length: count },
    (_, i) => WORDS[(start + i * i + (i >> 4)) % WORDS.length] + (i % 10 === 9 ? "\n" : " "),
  ).join("");

const rows = (count, end) =>
  Array.from({ length: count }, (_, i) => `${i}&${wordsFrom(i, 3)}&$x_{${i}}$${end}\n`).join("");

/** Builds `sourceAt(1)` and `sourceAt(10)` with each command line. */
const comparing =
  (sourceAt, mostTimesTheMemory, ...commandLines) =>
  (context) => {
    const space = workspace(context, { "1.tex": sourceAt(1), "10.tex": sourceAt(10) });
    for (const [command, ...flags] of commandLines) {
      // The first run fills the caches.
      const [, small, large] = ["1.tex", "1.tex", "10.tex"].map((file) => {
        const { status, output } = space.runProgram("time", [
          "-o",
          "cost",
          "-f",
          "%U %S %M",
          commandPath(command),
          ...flags,
          file,
        ]);
        assert.equal(status, 0, output.slice(-500));
        const [user, system, kilobytes] = `${space.read("cost")}`.split(" ").map(Number);
        return { seconds: user + system, megabytes: kilobytes / 1024 };
      });
      const shown = ({ seconds, megabytes }) => `${seconds.toFixed(1)} s and ${megabytes.toFixed(0)} MB`;
      context.diagnostic(`${[command, ...flags].join(" ")}: ${shown(small)}; ten times as much, ${shown(large)}`);
      assert.ok(large.seconds <= MOST_TIMES_THE_TIME * small.seconds, "the time grows too fast");
      assert.ok(large.megabytes <= mostTimesTheMemory * small.megabytes, "the memory grows too fast");
    }
  };

const paragraph = (size) => `\\tolerance=9999 \\emergencystretch=2em\n${wordsFrom(0, 10_000 * size)}\\bye`;
const alignment = (size) => `\\halign{\\hfil#\\quad&#\\hfil\\quad&#\\hfil\\cr\n${rows(1000 * size, "\\cr")}}\\bye`;
const longTable = (size) => String.raw`\documentclass{article}\usepackage{longtable}\begin{document}
\begin{longtable}{rp{5cm}l}Number&Words&Formula\\\hline\endhead
${rows(1000 * size, "\\\\")}\end{longtable}\end{document}`;

const BUILD = ["quoin", "build", "--force"];

// A paragraph and an alignment are in memory whole, in any TeX.
export const growthChecks = {
  book: comparing(
    (size) => makeWorkloads(size)["plain-book.tex"],
    1.5,
    ["quointex", "--threads=1"],
    ["quointex"],
    BUILD,
  ),
  paragraph: comparing(paragraph, 3, ["quointex"]),
  halign: comparing(alignment, 3, ["quointex"]),
  longtable: comparing(longTable, 1.5, ["quoinlatex"]),
};
