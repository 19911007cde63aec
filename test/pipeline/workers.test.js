import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const paragraph = "The compositor locks the difficult forme with wooden wedges, AVoiding any movement.\n".repeat(8);
const book = `\\pretolerance=-1 \\tolerance=9000 \\hbadness=10000\n${`${paragraph}\n`.repeat(60)}\\bye\n`;
const onWorkers = { QUOIN_INSIST_ON_WORKERS: "1" };

test("each of the six stages runs on a worker", needsTexLive(), (context) => {
  const { status, output } = workspace(context, { "book.tex": book }).run(
    ["--threads=7", "--profile", "book"],
    onWorkers,
  );
  assert.equal(status, 0);
  for (const stage of ["hyphenate", "ligaturing", "kerning", "linebreak", "page builder", "shipout"]) {
    assert.match(output, new RegExp(`^${stage} +worker \\d +[1-9]`, "m"));
  }
  assert.match(output, /^workers starting +1 /m);
});

const deaths = {
  throws: ['throw new Error("no more type")', /no more type/],
  exits: ["process.exit(3)", /it exited/],
};

for (const [name, [statement, cause]] of Object.entries(deaths)) {
  test(`a worker that ${name} ends the run with an error`, needsTexLive(), (context) => {
    // Workers inherit the preloaded module, which makes them fail at their first claim of a job.
    const fault = `if (!require("node:worker_threads").isMainThread) {
      const exchange = Atomics.compareExchange;
      Atomics.compareExchange = (...args) => { exchange(...args); ${statement}; };
    }`;
    const space = workspace(context, { "book.tex": book, "fault.cjs": fault });
    const { status, output } = space.run(["--threads=2", "book"], {
      ...onWorkers,
      NODE_OPTIONS: `--require ${join(space.folder, "fault.cjs")}`,
    });
    assert.equal(status, 1);
    assert.match(output, /! error: +\(pipeline\): a stage worker died/);
    assert.match(output, cause);
  });
}
