import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { FORMAT_VERSION } from "#src/tex/format/file.js";
import { workspace } from "../support/command.js";

const folder = new URL("stored/", import.meta.url);
const stored = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder))]));

/** `shown` is what the job's log must hold, so that two formats cannot agree in having lost something. */
const SAMPLES = {
  version: {
    source: "format-source",
    job: "job",
    products: ["log"],
    shown: [/macro:#1\.->\(#1\),tokens,42,.*bytecode,3.*\\discretionary/s],
  },
  wide: {
    source: "wide-source",
    job: "wide-job",
    products: ["log", "pdf"],
    shown: [
      /^bytecode 2nil {3}3\.0 chunk name\ncatcodes 12 11 13\nfont 1 .*AxisHeight=5/m,
      /^language 3 46 47 48 49 3 99\nglyph 0 12 -3$/m,
      /^hsize: \\hsize=0\.00\d+pt$/m,
      /^-7,1\.5pt,1\.0pt plus 2\.0fill minus 3\.0fi,.*\n2,3,4,5,3\.0pt\n11,945,913,1300,/m,
      /\\metric C \(ligature AB\).*\\marks9\{a ~####.*\\pdfdest name\{here\}.*\\localleftbox/s,
      /Output written on wide-job\.pdf \(1 page/,
    ],
  },
};

// The stored files are never made again: a change that breaks one needs a new version and a migration.
for (let version = 1; version <= FORMAT_VERSION; version++) {
  for (const [name, { source, job, products, shown }] of Object.entries(SAMPLES)) {
    test(`the stored format ${name}-${version} holds all that one dumped now does`, (context) => {
      const space = workspace(context, { ...stored, "old.fmt": gunzipSync(stored[`${name}-${version}.fmt.gz`]) });
      assert.equal(space.run(["--ini", "--jobname=new", source]).status, 0);
      const [fromOld, fromNew] = ["old", "new"].map((format) => {
        space.run([`--fmt=${format}`, job], { SOURCE_DATE_EPOCH: "0" });
        // The first line of a log names the format.
        return products.map((kind) => space.read(`${job}.${kind}`).toString("latin1").replace(/^.*\n/, ""));
      });
      for (const expected of shown) assert.match(fromOld[0], expected);
      assert.deepEqual(fromOld, fromNew);
    });
  }
}
