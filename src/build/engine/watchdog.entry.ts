/** A thread beside an engine, which never yields: it ends the process when it is too large, or its build has gone. */
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { CHANNEL_DESCRIPTOR, type EngineMessage } from "./protocol.js";

const INTERVAL_MS = 50;
const { megabytes, parent } = workerData as { megabytes: Int32Array; parent: number };

while (process.ppid === parent) {
  const limit = Atomics.load(megabytes, 0);
  if (limit > 0 && process.memoryUsage.rss() > limit * 2 ** 20) {
    writeSync(CHANNEL_DESCRIPTOR, `${JSON.stringify({ type: "out-of-memory" } satisfies EngineMessage)}\n`);
    break;
  }
  Atomics.wait(megabytes, 0, limit, limit > 0 ? INTERVAL_MS : 20 * INTERVAL_MS);
}
// The whole group, so that commands which the document started end too.
process.kill(-process.pid, "SIGKILL");
