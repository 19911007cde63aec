import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseCommandLine } from "#src/cli/flags.js";
import { workspace } from "../support/command.js";

test("flags take one dash or two, abbreviations, and values in either form", () => {
  assert.deepEqual(parseCommandLine(["-ini", "--job", "name", "-interaction=batchmode", "--bogus", "file", "--utc"]), {
    flags: [
      ["ini", ""],
      ["jobname", "name"],
      ["interaction", "batchmode"],
    ],
    operands: ["file", "--utc"],
    complaints: ["unrecognized option '--bogus'"],
  });
});

test("the job's files go to the output directory, and the recorder lists them", (context) => {
  const space = workspace(context, { "a file.tex": "\\immediate\\openout1=notes \\end" });
  mkdirSync(join(space.folder, "out"));
  assert.equal(space.run(["--ini", "--recorder", "--output-directory=out", "--jobname=job", "a file.tex"]).status, 0);
  assert.match(space.read("out/job.fls").toString(), /^PWD .*INPUT \.\/a file.tex\n.*OUTPUT out\/notes.tex\n/s);
  assert.match(space.read("out/job.log").toString(), /^This is LuaTeX, Version 1.15.0 \(TeX Live 2022\/Quoin /);
});

test("endless recursion in expansion ends with TeX's message", (context) => {
  const document = String.raw`\catcode123=1 \catcode125=2 \def\a{\number\a}\a`;
  const { status, output } = workspace(context, { "job.tex": document }).run(["--ini", "job"]);
  assert.equal(status, 1);
  assert.match(output, /TeX capacity exceeded, sorry \[expansion depth=10000\]/);
});

test("token lists that are no longer reachable are reclaimed", (context) => {
  // 60 million tokens are defined in all, which is more than token memory holds.
  const document = String.raw`\catcode123=1 \catcode125=2 \def\a{xxxxxxxxxx}\edef\a{\a\a\a\a\a\a\a\a\a\a}\edef\a{\a\a\a\a\a\a\a\a\a\a}
    \toks0={kept}{\toks0={}\def\b{\edef\c{\a\a\a\a\a\a}\advance\count0 1 \ifnum\count0<10000 \expandafter\b\fi}\b}\message{<\the\toks0>}\end`;
  assert.match(workspace(context, { "job.tex": document }).run(["--ini", "job"]).output, /<kept>/);
});
