import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { commandPath, workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

// The flags are those of Overleaf's compile service and of LaTeX Workshop together.
const FLAGS = "-cd -jobname=output -outdir=out -synctex=1 -interaction=nonstopmode -file-line-error -halt-on-error";

function buildBook(context, engine) {
  const space = workspace(context);
  cpSync(new URL("book", import.meta.url), space.folder, { recursive: true });
  const latexmk = () =>
    space.runProgram("latexmk", ["-norc", "-lualatex", `-pdflualatex=${engine} %O %S`, ...FLAGS.split(" "), "book"]);
  const { status, output } = latexmk();
  assert.equal(status, 0, output);
  assert.match(latexmk().output, /Nothing to do/);
  const place = space.runProgram("synctex", ["view", "-i", "3:0:chapter.tex", "-o", "out/output.pdf"]).output;
  assert.match(place, /^Page:3$/m);
  return {
    passes: output.match(/Run number \d+ of rule '.*'/g),
    files: ["aux", "toc", "bbl", "ind"].map((extension) => String(space.read(`out/output.${extension}`))),
    recorded: String(space.read("out/output.fls")).match(/^\w+ (?!\/).*/gm),
    place: place.match(/^(Page|x|y):.*/gm),
  };
}

test(
  "latexmk builds a book in the same passes as with lualatex, and then finds nothing to do",
  needsTexLive("latexmk", "lualatex", "bibtex", "makeindex", "synctex"),
  (context) => assert.deepEqual(buildBook(context, commandPath("quoinlatex")), buildBook(context, "lualatex")),
);
