import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { FORMAT_VERSION } from "#src/tex/format/file.js";
import { workspace } from "../support/command.js";

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url));

// The stored files are never made again: a change that breaks one needs a new version and a migration.
for (let version = 1; version <= FORMAT_VERSION; version++) {
  test(`a format of version ${version} holds all that one dumped now does`, (context) => {
    const space = workspace(context, {
      "old.fmt": gunzipSync(stored(`version-${version}.fmt.gz`)),
      "new.tex": stored("format-source.tex"),
      "job.tex": stored("job.tex"),
    });
    assert.equal(space.run(["--ini", "new"]).status, 0);
    const [fromOld, fromNew] = ["old", "new"].map((format) => {
      space.run([`--fmt=${format}`, "job"]);
      return space.read("job.log").toString().replace(/^.*\n/, "");
    });
    assert.match(fromOld, /macro:#1\.->\(#1\),tokens,42,.*bytecode,3.*\\discretionary/s);
    assert.equal(fromOld, fromNew);
  });
}
