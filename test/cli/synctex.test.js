import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

function sample(context) {
  const space = workspace(context);
  cpSync(new URL("synctex", import.meta.url), space.folder, { recursive: true });
  return space;
}

// LuaTeX takes a kern's tag and line from the memory after the node, which also moves the next anchor.
const withoutKernStamps = (file) => String(file).replace(/^k-?\d+,-?\d+|^!\d+$/gm, "");
const synctexFiles = (space) => readdirSync(space.folder).filter((name) => name.includes(".synctex"));

for (const flags of [["--synctex=-1"], ["--synctex=-9", "--output-format=dvi"]]) {
  test(`${flags.join(" ")} writes LuaTeX's records`, needsTexLive("luatex"), (context) => {
    const space = sample(context);
    assert.equal(space.runProgram("luatex", ["--interaction=nonstopmode", ...flags, "main"]).status, 0);
    const expected = withoutKernStamps(space.read("main.synctex"));
    assert.match(space.run([...flags, "main"]).output, /SyncTeX written on main.synctex.\n/);
    assert.equal(withoutKernStamps(space.read("main.synctex")), expected);
  });
}

test("the synctex program finds the same places in both directions", needsTexLive("luatex", "synctex"), (context) => {
  const space = sample(context);
  const queries = [
    ...["4:0:main.tex", "14:0:main.tex", "5:0:chapter.tex"].map((place) => ["view", "-i", place, "-o", "main.pdf"]),
    ...["1:150:80", "1:100:250", "2:120:150"].map((place) => ["edit", "-o", `${place}:main.pdf`]),
  ];
  const answers = () => queries.map((query) => space.runProgram("synctex", query).output);
  space.runProgram("luatex", ["--interaction=nonstopmode", "--synctex=1", "main"]);
  const expected = answers();
  for (const answer of expected) assert.match(answer, /^(Page|Line):\d+$/m);
  space.write("main.synctex.gz", "");
  space.run(["--synctex=1", "main"]);
  assert.deepEqual(answers(), expected);
});

test("a document can ask for SyncTeX, unless --synctex=0 forbids it; stale files go", needsTexLive(), (context) => {
  const space = workspace(context, { "job.tex": "\\synctex=1\nSome text.\n\\bye", "job.synctex": "stale" });
  space.run(["job"]);
  assert.deepEqual(synctexFiles(space), ["job.synctex.gz"]);
  assert.match(String(gunzipSync(space.read("job.synctex.gz"))), /^Input:1:.*job.tex$.*^g1,2:/ms);
  assert.match(space.run(["--synctex=0", "job"]).output, /Synchronization was disabled/);
  assert.deepEqual(synctexFiles(space), []);
});

test("a file of several blocks has the anchors and records of a plain one", needsTexLive(), (context) => {
  const page = String.raw`\shipout\hbox{\leaders\hbox to 1sp{\hbox{}\hss}\hskip 30000sp}`;
  const space = workspace(context, { "job.tex": `${page.repeat(3)}\\bye` });
  space.run(["--synctex=-1", "job"]);
  const plain = space.read("job.synctex");
  assert.ok(plain.length > 1 << 22);
  let previous = 0;
  for (const anchor of String(plain).matchAll(/^!(\d+)$/gm)) {
    assert.equal(Number(anchor[1]), anchor.index - previous);
    previous = anchor.index;
  }
  space.run(["--synctex=1", "job"]);
  assert.ok(gunzipSync(space.read("job.synctex.gz")).equals(plain));
});
