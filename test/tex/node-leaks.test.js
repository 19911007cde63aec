import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { checkStore } from "#src/core/nodes/checker.js";
import { Slot, values } from "#src/core/parameters.js";
import { Page, page } from "#src/stages/page-builder/index.js";
import { enablePrimitive } from "#src/tex/initex.js";
import { Interaction } from "#src/tex/input/stop.js";
import { allPrimitives } from "#src/tex/primitives.js";
import { runEngine } from "#src/tex/run.js";
import alignments from "../../conformance/generators/alignments.js";
import pages from "../../conformance/generators/pages.js";
import { Random } from "../../conformance/support/random.js";

// No font is loaded, so that the test needs no TeX Live. The characters are \nullfont's.
const PRELUDE = String.raw`\catcode123=1 \catcode125=2 \catcode36=3 \catcode38=4 \catcode35=6 \catcode94=7 \let\it\relax`;

const MISTAKES = String.raw`\setbox0\hbox{\leaders\hbox{a}b\discretionary{a b}{\kern1pt}{}\hskip1pt\unskip\hbox{}\setbox1\lastbox}
\setbox100\hbox{}\insert100{\hbox{}}\setbox255\hbox{}\setbox2\vsplit0 to 1pt\penalty-10000`;

test("alignments, pages and their errors leave no node behind, and every list well linked", (context) => {
  const home = process.cwd();
  const folder = mkdtempSync(join(tmpdir(), "quoin-leaks-"));
  process.chdir(folder);
  context.after(() => {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });
  const documents = [1, 2, 3, 4].flatMap((seed) => [alignments(new Random(seed)), pages(new Random(seed))]);
  const body = documents.map((text) => text.replace(/\\end\n$/, "\\penalty-10000\n")).join("");
  writeFileSync("leaks.tex", `${PRELUDE}\n${body.replaceAll("$x^2$", "")}${MISTAKES}\\end\n`);
  runEngine({
    firstLine: "./leaks.tex",
    isInitex: true,
    hasChosenFormat: false,
    loadFormat: () => undefined,
    interaction: Interaction.Batch,
    parameters: new Map(),
    onReady() {
      for (const [name, primitive] of allPrimitives()) enablePrimitive(name, primitive);
    },
  });
  assert.match(readFileSync("leaks.log", "latin1"), /Output written on leaks\.dvi \(\d\d+ pages/);
  const registers = values.subarray(Slot.Boxes, Slot.Skips);
  assert.deepEqual(checkStore([...registers, page[Page.Discards], page[Page.SplitDiscards]]), []);
});
