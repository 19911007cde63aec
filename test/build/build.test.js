import assert from "node:assert/strict";
import { mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandPath } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";
import { background, project, until } from "./support.js";

const plain = (text) => `\\nopagenumbers ${text}\n\\bye\n`;
const tex = needsTexLive("pdftotext");

test("a document is skipped until an input changes or appears", tex, (context) => {
  const { build, write, text } = project(context, {
    "main.tex": plain("\\input part \\openin1=extra \\ifeof1\\else\\input extra\\fi"),
    "part.tex": "one",
  });
  const status = () => build(".").documents.map((document) => document.status);
  assert.deepEqual(status(), ["built"]);
  write("part.tex", "one");
  assert.deepEqual(status(), ["up-to-date"]);
  write("part.tex", "two");
  assert.deepEqual(status(), ["built"]);
  write("extra.tex", "three");
  assert.deepEqual(status(), ["built"]);
  assert.equal(text("main.pdf"), "two three");
});

test("a failing document keeps its last PDF, and stops no other", tex, (context) => {
  const { build, write, read, folder } = project(context, { "a.tex": plain("good"), "b.tex": plain("other") });
  build("a");
  const good = read("a.pdf");
  write("a.tex", plain("fine\\vfill\\eject\nsome \\typo here \\directlua{x=}"));
  const { status, documents } = build("-j1", "*.tex");
  assert.equal(status, 1);
  assert.deepEqual(
    documents.map((document) => document.status),
    ["failed", "built"],
  );
  const [{ message, line, excerpt, column }, lua] = documents[0].diagnostics;
  assert.deepEqual([message, line, excerpt.slice(0, column)], ["Undefined control sequence \\typo.", 2, "some \\typo"]);
  assert.match(lua.message, /unexpected symbol/);
  assert.deepEqual(read("a.pdf"), good);
  assert.deepEqual(readdirSync(folder).sort(), ["a.log", "a.pdf", "a.tex", "b.log", "b.pdf", "b.tex"]);
});

test("runaway documents end at their limits", tex, (context) => {
  const { build } = project(context, {
    "loop.tex": plain("\\def\\a{\\a}\\a"),
    "grow.tex": plain("\\directlua{local t while true do t = {t, 1, 2, 3} end}"),
    "exit.tex": plain("\\directlua{os.exit(0)}"),
    "next.tex": plain("next"),
  });
  const messages = (...args) => build(...args).documents.map(({ diagnostics }) => diagnostics[0]?.message);
  assert.deepEqual(messages("-j1", "--memory=300", "grow", "exit", "next"), [
    "The document needs more than 300 MB of memory.",
    "The engine stopped before the end of the document (exit status 0).",
    undefined,
  ]);
  assert.deepEqual(messages("--timeout=0.5", "loop"), ["The document was not finished after 0.5 s."]);
});

test("files as people save them give the same PDF", tex, (context) => {
  const source = "\\directlua{tex.print(\\number`é + \\number`€)} one\n\ntwo\n\\bye";
  const wide = Buffer.from(`\ufeff${source}`, "utf16le");
  const { build, text } = project(context, {
    "marked.tex": `\ufeff${source}`,
    "a ß.tex": source.replaceAll("\n", "\r"),
    "crlf.tex": source.replaceAll("\n", "\r\n"),
    "little.tex": wide,
    "big.tex": Buffer.from(wide).swap16(),
    "legacy.tex": Buffer.from(source.replace("€", "\x80"), "latin1"),
  });
  const [problem] = build("legacy").documents[0].diagnostics;
  assert.deepEqual([problem.kind, problem.line], ["encoding", 1]);
  assert.match(problem.hint, /--input-encoding/);
  const { documents } = build("--input-encoding=windows-1252", ".");
  assert.deepEqual(
    documents.map(({ pdfPath }) => text(pdfPath)),
    Array(6).fill("8597 one two 1"),
  );
});

test(
  "LaTeX gets its passes, bibliography and index, in another folder",
  needsTexLive("bibtex", "makeindex"),
  (context) => {
    const { build, write, text, folder } = project(context, {
      "paper.tex": String.raw`\documentclass{article}\usepackage{makeidx}\makeindex\pagestyle{empty}
\begin{document}See \ref{it}, \cite{key}, \ref{none}.\include{parts/one}
\bibliographystyle{plain}\bibliography{works}\printindex\end{document}`,
      "works.bib": "@misc{key, title={First}}",
    });
    mkdirSync(join(folder, "parts"));
    write("parts/one.tex", "\\section{One}\\label{it}Word\\index{word}");
    const [document] = build("-o", "out", ".").documents;
    assert.match(text("out/paper.pdf"), /^See 1, \[1\], \?\?\..*\[1\] First\..*word, 2/);
    assert.deepEqual(
      document.diagnostics.map(({ kind, line }) => [kind, line]),
      [["reference", 2]],
    );
    assert.equal(build("-o", "out", ".").documents[0].status, "up-to-date");
    write("works.bib", "@misc{key, title={Second}}");
    build("-o", "out", ".");
    assert.match(text("out/paper.pdf"), /\[1\] Second\./);
    assert.deepEqual(readdirSync(folder).sort(), ["out", "paper.tex", "parts", "works.bib"]);
  },
);

test("biblatex gets biber, which runs again only for a changed database", needsTexLive("biber"), (context) => {
  const source = (words) => String.raw`\documentclass{article}\usepackage{biblatex}\addbibresource{works.bib}
\pagestyle{empty}\begin{document}${words} \cite{key}.\printbibliography\end{document}`;
  const space = project(context, { "paper.tex": source("See"), "works.bib": "@misc{key, title={Première}}" });
  const { build, write, text, folder } = space;
  const madeAt = () => statSync(join(folder, "out/paper.bbl")).mtimeMs;
  assert.deepEqual(build("-o", "out", ".").documents[0].diagnostics, []);
  assert.equal(text("out/paper.pdf"), "See [1]. References [1] Première.");
  const before = madeAt();
  write("paper.tex", source("Compare"));
  assert.equal(build("-o", "out", ".").documents[0].passes, 1);
  assert.equal(madeAt(), before);
  write("works.bib", "@misc{key, title={Unclosed");
  assert.match(build("-o", "out", ".").documents[0].diagnostics.at(-1).message, /^biber failed: .*syntax error/);
  assert.match(text("out/paper.pdf"), /^Compare \[1\]/);
});

test("wrong usage gives exit status 2", (context) => {
  const { quoin } = project(context, { "a.tex": "", "a.ltx": "" });
  for (const args of [
    [],
    ["build"],
    ["build", "none"],
    ["build", "-j0", "a"],
    ["build", "a.tex", "a.ltx"],
    ["worker"],
  ]) {
    const { status, output } = quoin(args);
    assert.equal(status, 2, output);
    assert.match(output, /^quoin: /);
  }
  assert.match(quoin(["doctor"], { QUOIN_TEXLIVE: "none" }).output, /TeX Live +not found/);
});

test("watch follows edits through a failure, until it is interrupted", tex, async (context) => {
  const { write, text, folder } = project(context, { "main.tex": plain("\\input part"), "part.tex": "one" });
  const watch = background(context, commandPath("quoin"), ["watch", "main"], { cwd: folder });
  await until(() => /built/.test(watch.output));
  write("part.tex", "\\typo");
  await until(() => /part.tex:1: error/.test(watch.output));
  write("part.tex", "two");
  await until(() => /failed.*built/s.test(watch.output));
  assert.equal(text("main.pdf"), "two");
  watch.child.kill("SIGINT");
  assert.equal(await watch.ended, 130);
});
