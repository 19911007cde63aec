import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Queue } from "bullmq";
import { MESSAGE_VERSION, QUEUE_NAME, Store } from "#src/build/queue/store.js";
import { commandPath } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";
import { background, freePort, project, startRedis, until } from "./support.js";

/** Each line is a Redis command, in byte strings. Together they restore all that a client had left on a server. */
function storedCommands(version) {
  const lines = readFileSync(new URL(`stored/job-${version}.jsonl`, import.meta.url), "utf8").match(/.+/g);
  return lines.map((line) => JSON.parse(line));
}

// The stored files are never made again: a change that breaks one needs a new version and a migration.
for (let version = 1; version <= MESSAGE_VERSION; version++) {
  test(
    `a worker builds a job queued in version ${version}`,
    needsTexLive("redis-server", "pdftotext"),
    async (context) => {
      const port = await freePort();
      const url = `redis://127.0.0.1:${port}`;
      await startRedis(context, port);
      const store = await Store.connect(url, () => {});
      context.after(() => store.connection.disconnect());
      for (const [command, ...words] of storedCommands(version))
        await store.connection.call(command, ...words.map((word) => Buffer.from(word, "latin1")));

      const { folder, write, text } = project(context, {});
      const worker = background(context, commandPath("quoin"), ["worker", "-j1", `--redis=${url}`], { cwd: folder });
      await until(() => /(built|failed) "main.tex"|could not/.test(worker.output));
      worker.child.kill("SIGTERM");
      await worker.ended;
      const [job] = await new Queue(QUEUE_NAME, { connection: store.connection }).getCompleted();
      assert.ok(job, worker.output);
      const { pdf, log } = await store.getMessage(job.returnvalue);
      write("main.pdf", await store.get(pdf));
      assert.equal(text("main.pdf"), "Stored job");
      // The job named its files' encoding.
      assert.match(`${await store.get(log)}`, /\[café\]/);
    },
  );
}
