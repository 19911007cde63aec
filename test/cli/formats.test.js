import assert from "node:assert/strict";
import { readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { decodeFormat, encodeFormat } from "#src/tex/format/file.js";
import { commandPath, workspace } from "../support/command.js";

const macros = (word) => String.raw`\catcode123=1 \catcode125=2 \def\word{${word}}\dump`;
const job = String.raw`\message{<\word>}\end`;

test("plain data survives a format file", () => {
  const value = fc.record(
    {
      words: fc.int32Array(),
      bytes: fc.uint8Array(),
      text: fc.string(),
      list: fc.array(fc.float64Array({ noNaN: true })),
    },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(value, (data) => {
      const contents = { data, map: new Map([[1, data]]) };
      assert.deepEqual(decodeFormat(encodeFormat(contents)), contents);
    }),
    { seed: 2 },
  );
});

test("a dumped format is loaded by --fmt and by &, and a damaged one is refused", (context) => {
  const space = workspace(context, { "mine.tex": macros("dumped"), "job.tex": job });
  assert.equal(space.run(["--ini", "mine"]).status, 0);
  assert.match(space.run(["--fmt=mine", "job"]).output, /<dumped>/);
  assert.match(space.run(["&mine", "job"]).output, /<dumped>/);
  truncateSync(join(space.folder, "mine.fmt"), 1000);
  const { status, output } = space.run(["--fmt=mine", "job"]);
  assert.equal(status, 1);
  assert.match(output, /can't load `mine.fmt' because it is incomplete/);
});

test("a missing format is reported, with the remedy where there is no TeX Live", (context) => {
  const { status, output } = workspace(context, { "job.tex": job }).run(["job"], { QUOIN_TEXLIVE: "none" });
  assert.equal(status, 1);
  assert.match(output, /I can't find the format file `luatex.fmt'!\nNo TeX Live was found/);
});

test("a format is built on first use, and again when it is stale or damaged", (context) => {
  const space = workspace(context, { "mine.ini": macros("first"), "job.tex": job, "texmf.cnf": "" });
  space.write("texmf.cnf", `TEXINPUTS = ${space.folder}\n`);
  const cache = join(space.folder, "cache");
  const run = () => space.run(["--fmt=mine", "job"], { XDG_CACHE_HOME: cache, TEXMFCNF: space.folder }).output;
  assert.match(run(), /Building the mine format.*<first>/s);
  assert.doesNotMatch(run(), /Building/);
  space.write("mine.ini", macros("second!"));
  assert.match(run(), /Building.*<second!>/s);
  truncateSync(
    join(
      cache,
      readdirSync(cache, { recursive: true }).find((name) => name.endsWith("mine.fmt")),
    ),
    100,
  );
  assert.match(run(), /Building.*<second!>/s);
});

function ownFormat(context, source) {
  const space = workspace(context, { "mine.ini": source, "job.tex": job });
  space.write("texmf.cnf", `TEXINPUTS = ${space.folder}\n`);
  const env = { XDG_CACHE_HOME: join(space.folder, "cache"), TEXMFCNF: space.folder, TEX: commandPath("quointex") };
  return { ...space, env, shell: (script) => space.runProgram("sh", ["-c", script], env) };
}

const occurrences = (text, pattern) => text.match(pattern)?.length ?? 0;

test("eight runs that start together on an empty cache build the format once", (context) => {
  const { shell } = ownFormat(context, macros("shared"));
  const { output } = shell(
    "for i in 1 2 3 4 5 6 7 8; do $TEX --fmt=mine --jobname=job$i job >$i.out & done; wait; cat *.out",
  );
  assert.equal(occurrences(output, /<shared>/g), 8);
  assert.equal(occurrences(output, /Building/g), 1);
});

test("a run that is killed while it builds a format does not hold up the next", (context) => {
  const { shell, write } = ownFormat(context, "");
  // The build waits for its source, which is a named pipe, until the run that started it is dead.
  shell(`rm mine.ini; mkfifo mine.ini; $TEX --fmt=mine job >first.out &
    exec 3>mine.ini; kill -9 $!; wait; rm mine.ini`);
  write("mine.ini", macros("again"));
  assert.equal(shell("ls cache/quoin/*.lock").status, 0);
  const { output } = shell("$TEX --fmt=mine job");
  assert.match(output, /Building.*<again>/s);
  assert.doesNotMatch(output, /Waiting/);
});

test("a run works where the cache folder cannot be made", (context) => {
  const space = ownFormat(context, macros("homeless"));
  const env = { ...space.env, XDG_CACHE_HOME: join(space.folder, "job.tex"), TMPDIR: space.folder };
  assert.match(space.run(["--fmt=mine", "job"], env).output, /Building.*<homeless>/s);
  assert.doesNotMatch(space.run(["--fmt=mine", "job"], env).output, /Building/);
});
