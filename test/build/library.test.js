import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import * as library from "quoin-tex";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const { build } = library;

test("build takes files in memory or on disk", needsTexLive(), async (context) => {
  const events = [];
  const files = { "main.tex": "\\input parts/one \\bye", "parts/one.tex": Buffer.from("a\\vfill\\eject b") };
  const result = await build({ files }, { onProgress: (event) => events.push(event) });
  assert.deepEqual([result.status, result.pages, result.pdfPath], ["built", 2, undefined]);
  assert.equal(Buffer.from(result.pdf).toString("latin1", 0, 5), "%PDF-");
  assert.deepEqual(events.slice(0, 2), [
    { type: "pass", pass: 1 },
    { type: "page", pass: 1, page: 1 },
  ]);

  const failed = await build({ files: { ...files, "parts/one.tex": "\n\\typo" } });
  assert.deepEqual(
    [failed.pdf, failed.diagnostics[0].file, failed.diagnostics[0].line],
    [undefined, "parts/one.tex", 2],
  );

  const { folder, read } = workspace(context, { "a.tex": "a\\bye" });
  const [first, second] = await Promise.all([1, 2].map(() => build(join(folder, "a.tex"))));
  assert.deepEqual([first.status, second.status, second.pdf], ["built", "up-to-date", read("a.pdf")]);
});

test("a signal stops a build", needsTexLive(), async () => {
  const building = build({ files: { "loop.tex": "\\def\\a{\\a}\\a" } }, { signal: AbortSignal.timeout(300) });
  await assert.rejects(building, { name: "TimeoutError" });
});

test("wrong arguments are rejected", async () => {
  await assert.rejects(build({ files: { "../a.tex": "" } }), /not a relative path/);
  await assert.rejects(build({ files: { "a.tex": "" }, main: "b.tex" }), /main file/);
  await assert.rejects(build("a.tex", { inputEncoding: "none" }), /not a known encoding/);
});
