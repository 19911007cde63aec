import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const paragraph =
  "The compositor's difficult affine forme, $x^2$ and \\the\\dimexpr 1.25in/7\\relax\\ wide, waffles on.\n".repeat(9);
const book = `\\adjustspacing2 \\expandglyphsinfont\\font 20 20 5 \\tracingparagraphs1 ${`${paragraph}\n`.repeat(30)}\\bye\n`;
const fixedTime = { SOURCE_DATE_EPOCH: "1700000000", FORCE_SOURCE_DATE: "1" };

test("the engine writes the same files without its kernel", needsTexLive(), (context) => {
  const space = workspace(context, { "book.tex": book });
  const [withKernel, ...others] = [{}, { QUOIN_KERNEL: "0" }, { QUOIN_MAX_NODES: "20000000" }].map((settings) => {
    assert.equal(space.run(["book"], { ...fixedTime, ...settings }).status, 0);
    return ["book.pdf", "book.log"].map((name) => space.read(name).toString("latin1"));
  });
  for (const files of others) assert.deepEqual(files, withKernel);
});

test("the kernel's machine code is stored after a long run, and rebuilt if it is damaged", (context) => {
  const wait = String.raw`\catcode123=1 \catcode125=2 \catcode35=6 \directlua{local start = os.gettimeofday() repeat until os.gettimeofday() > start + 0.5}`;
  const space = workspace(context, { "job.tex": String.raw`${wait}\def\a#1{<#1#1>}\message{\a{ha}}\end` });
  const run = () => assert.match(space.run(["--ini", "job"], { XDG_CACHE_HOME: space.folder }).output, /<haha>/);
  const folder = join(space.folder, "quoin/code");
  mkdirSync(folder, { recursive: true });
  run();
  const path = join(
    folder,
    readdirSync(folder).find((name) => name.startsWith("engine.machine")),
  );
  const stored = readFileSync(path);
  run();
  assert.deepEqual(readFileSync(path), stored);
  const damaged = Buffer.from(stored).fill(0xcc, 5000, 90000);
  writeFileSync(path, damaged);
  run();
  assert.notDeepEqual(readFileSync(path), damaged);
});
