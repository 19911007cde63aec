import assert from "node:assert/strict";
import { test } from "node:test";
import { commandPath, workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";
import { background, freePort, project, startRedis, until } from "./support.js";

const slow = (text) => `\\nopagenumbers\\directlua{os.sleep(0.7)}${text} \\input shared \\bye`;

test("no document is lost with a worker or with Redis", needsTexLive("redis-server", "pdftotext"), async (context) => {
  const port = await freePort();
  const storage = workspace(context).folder;
  const startOwnRedis = () =>
    startRedis(context, port, "--appendonly", "yes", "--appendfsync", "always", "--dir", storage);
  const env = { ...process.env, QUOIN_QUEUE_LOCK_MS: "1500" };
  const quoin = (cwd, ...args) =>
    background(context, commandPath("quoin"), [...args, `--redis=redis://127.0.0.1:${port}`], { cwd, env });

  const names = ["a", "b", "c"];
  const sources = Object.fromEntries(names.map((name) => [`${name}.tex`, slow(name)]));
  const { folder, text } = project(context, { ...sources, "shared.tex": "common", "wrong.tex": "\n\\typo\\bye" });
  const redis = await startOwnRedis();
  const [doomed, survivor] = [1, 2].map(() => quoin(storage, "worker", "-j1"));
  await until(() => /waiting/.test(doomed.output) && /waiting/.test(survivor.output));
  const client = quoin(folder, "build", ".");
  await until(() => /building/.test(doomed.output));
  doomed.child.kill("SIGKILL");
  await until(() => /building/.test(survivor.output));
  redis.child.kill("SIGKILL");
  await redis.ended;
  await startOwnRedis();

  await until(() => client.child.exitCode !== null);
  assert.equal(await client.ended, 1, client.output);
  assert.match(client.output, /^wrong.tex:2: error: Undefined/m);
  assert.deepEqual(
    names.map((name) => text(`${name}.pdf`)),
    ["a common", "b common", "c common"],
  );
  const again = quoin(folder, "build", "a");
  await again.ended;
  assert.match(again.output, /up to date a.pdf/);
  survivor.child.kill("SIGTERM");
  assert.equal(await survivor.ended, 0);
});
