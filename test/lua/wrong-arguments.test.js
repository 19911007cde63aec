import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

function sweep(context, calls, filter) {
  const samples = ["sample.pdf", "rgb.png"].map((name) => [
    name,
    readFileSync(pathOf(`../../conformance/cases/images/${name}`)),
  ]);
  const { runProgram } = workspace(context, { ...Object.fromEntries(samples), "sample.txt": "some text" });
  const { output } = runProgram(process.execPath, [pathOf("sweep/run.js"), calls, filter], {
    QUOIN_MAX_NODES: "2000000",
  });
  assert.deepEqual(output.match(/^@@ FAILED.*/gm) ?? [], []);
  assert.match(output.slice(-2000), /@@ finished/);
  return output.match(/^@@ calling/gm).length;
}

test("no wrong argument to a library function gives an internal error or a hang", needsTexLive(), (context) => {
  // With the nodes that the sweep leaves behind, counting them for status.list is slow.
  assert.ok(sweep(context, "30", "^(?!field|status.list)") > 1200);
});

test("nor does a wrong value in a node or a font, when the engine uses it", needsTexLive(), (context) => {
  assert.ok(sweep(context, "0", "^field(?!.*(vbox|paragraph|setting))") > 600);
});

test("a number that the engine would use as an index is refused when it is set", (context) => {
  const calls = [
    'node.new("glue").stretch_order = -1',
    'node.setglue(node.new("glue"), 0, 0, 0, 0, 5)',
    "tex.setglue(0, 0, 1, 0, 70000)",
    'node.new("glyph").font = -1',
    'node.direct.setfont(node.direct.new("glyph"), 70000)',
  ];
  const chunks = calls.map((call) => String.raw`\directlua{${call}}`).join("\n");
  const { run } = workspace(context, { "job.tex": `\\catcode123=1 \\catcode125=2 ${chunks}\\end` });
  assert.equal(
    run(["--ini", "job.tex"]).output.match(/\d is not (an order of glue|a valid font)/g).length,
    calls.length,
  );
});

test("ligatures that never end are an error", (context) => {
  const { run } = workspace(context, {
    "job.tex": String.raw`\catcode123=1 \catcode125=2 \directlua{font.current(font.define { name = "loop", size = 1,
      characters = { [65] = { ligatures = { [65] = { char = 65, type = 1 } } } } })}\hbox{AA}\end`,
  });
  assert.match(run(["--ini", "job.tex"]).output, /the ligatures of character 65 in font 1 never end/);
});
