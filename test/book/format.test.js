import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { needs } from "../support/needs.js";
import { withoutTexLive } from "./support.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const example = (name) => readFileSync(here(`../../examples/${name}`));

test("the example book builds without a warning, and its text can be extracted", needs("pdftotext", "mutool"), (t) => {
  const space = withoutTexLive(t, { "book.tex": example("book.tex") });
  const { status, output } = space.build("book.tex");
  assert.equal(status, 0, output);
  assert.match(output, /^built book\.pdf \(9 pages, 2 passes, [^\n]*\n$/);
  const text = space.textOf("book.pdf");
  for (const words of ["In office and difficult", "its finest effects", "section 1.2, on page 2.", "λόγος and книга"])
    assert.ok(text.includes(words), words);
  assert.doesNotMatch(text, /[\ue000-\uf8ff\ufb00-\ufb06\ufffd]/);
  assert.match(space.read("book.ref").toString(), /^entry\{2\}\{2\.1\}\{Measure and leading\}\{\d+\}\{4\}$/m);
  const outline = space.runProgram("mutool", ["show", "book.pdf", "outline"]).output;
  assert.match(outline, /"1 The Line".*\n\|\t\t"1\.1 Spaces that give"/);
});

test("plain TeX uses the book format where there is no TeX Live", needs("pdftotext"), (t) => {
  const space = withoutTexLive(t, { "everyday.tex": readFileSync(here("everyday.tex")) });
  const { status, output } = space.build("everyday.tex");
  assert.equal(status, 0, output);
  assert.match(output, /'cmbx12' is not installed, so 'STIX Two Text' stands in/);
  assert.doesNotMatch(space.read("everyday.log").toString(), /Missing character|Overfull/);
  const text = space.textOf("everyday.pdf");
  for (const words of [
    "“quotes”—dashes 1–2",
    "éàôüñçšőḥ",
    "Then 1,2,3,4,5.",
    "Small Caps",
    "typed--`x'",
    "∈ ℝ",
    "→ both ←",
  ])
    assert.ok(text.includes(words), words);
});

test("LaTeX without TeX Live is told what to install", (t) => {
  const { status, output } = withoutTexLive(t, { "paper.tex": "\\documentclass{article}\n" }).build("paper.tex");
  assert.equal(status, 1);
  assert.match(output, /no TeX Live was found[\s\S]*Install TeX Live/);
});

test("an unknown paper or language is an error at its line", (t) => {
  const source = "%&book\nSee \\ref{nowhere}.\n\\paper{napkin}\n\\uselanguage{klingon}\n\\bye\n";
  const { output } = withoutTexLive(t, { "wrong.tex": source }).build("wrong.tex");
  assert.match(output, /wrong\.tex:3: error: Unknown paper `napkin'/);
  assert.match(output, /wrong\.tex:4: error: There are no hyphenation patterns for the language `klingon'/);
});

test("references are read from the output folder, and an undefined one is reported", needs("pdftotext"), (t) => {
  const source = "%&book\n\\section{A}\\label{a}Is \\ref{a}.\nNot \\ref{b}.\n\\bye\n";
  const space = withoutTexLive(t, { "refs.tex": source });
  assert.match(space.build("--out-dir=out", "refs.tex").output, /refs\.tex:3.*Reference `b' undefined/);
  assert.match(space.textOf("out/refs.pdf"), /Is 1\. Not \?\?\./);
});

test("a long title is shortened in the running head", needs("pdftotext"), (t) => {
  const title = `Alpha\\label{a} ${"and so on ".repeat(9)}omega`;
  const space = withoutTexLive(t, { "long.tex": `\\chapter{${title}}One\\newpage Two\\bye\n` });
  assert.doesNotMatch(space.typeset(["long.tex"]), /Overfull/);
  const [, head] = space.textOf("long.pdf").replaceAll(" ", "").split("One");
  assert.match(head, /alphaandsoon[a-z]+…Two/i);
});

test("words divide as the package of the patterns divides them", (t) => {
  const samples = {
    "en-us": "hyphenation unbelievable antidisestablishment acknowledgements",
    fr: "désorganisation anticonstitutionnellement évidemment",
    ru: "достопримечательность переносить",
  };
  const checks = [...Object.entries(samples), ["en", "associate declination"]].map(
    ([language, words]) =>
      String.raw`{\uselanguage{${language}}\lefthyphenmin2 \righthyphenmin2
      \directlua{callback.register("ligaturing", false)}\setbox0\hbox{${words}}\directlua{
        local text = ""
        for n in node.traverse(tex.box[0].head) do
          text = text .. (node.is_glyph(n) and utf8.char(n.char) or n.id == node.id("disc") and "-" or " ")
        end
        texio.write_nl(text) texio.write_nl("")}}`,
  );
  const output = withoutTexLive(t, { "words.tex": `${checks.join("\n")}\\bye` }).typeset(["words.tex"]);
  assert.match(output, /^as-so-ciate dec-li-na-tion$/m);
  for (const [language, words] of Object.entries(samples)) {
    const { hyphenateSync } = createRequire(import.meta.url)(`hyphen/${language}`);
    const expected = hyphenateSync(words, { hyphenChar: "-" });
    assert.ok(output.includes(expected), `${expected} in ${output}`);
  }
});

test("the examples of a callback and of the library run", (t) => {
  const space = withoutTexLive(t, { "callback.tex": example("callback.tex") });
  assert.match(space.build("callback.tex").output, /^built callback\.pdf \(1 page/);
  const { output } = space.runProgram(process.execPath, [here("../../examples/library.js")], { QUOIN_TEXLIVE: "none" });
  assert.equal(output, "Wrote almanac.pdf, 7 pages.\n");
});
