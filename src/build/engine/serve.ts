/** The life of an engine process: it takes passes from its build, one at a time. */
import { readSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundlePath, loadPackage } from "../../core/load-on-demand.js";
import { pagesShipped } from "../../tex/backend/ship-out.js";
import { Observation } from "./observation.js";
import { CHANNEL_DESCRIPTOR, type EngineMessage, type PassRequest } from "./protocol.js";

function send(message: EngineMessage): void {
  const bytes = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(CHANNEL_DESCRIPTOR, bytes, sent);
}

function receive(): PassRequest | undefined {
  const parts: Buffer[] = [];
  do {
    const part = Buffer.alloc(1 << 16);
    const size = readSync(CHANNEL_DESCRIPTOR, part);
    if (size === 0) return undefined;
    parts.push(part.subarray(0, size));
  } while (parts.at(-1)?.at(-1) !== 10);
  return JSON.parse(Buffer.concat(parts).toString());
}

/** Returns the function that sets the memory limit; 0 lifts it. */
function startWatchdog(): (megabytes: number) => void {
  const { Worker } = loadPackage<typeof import("node:worker_threads")>("node:worker_threads");
  const megabytes = new Int32Array(new SharedArrayBuffer(4));
  new Worker(bundlePath("watchdog"), { workerData: { megabytes, parent: process.ppid }, execArgv: [] }).unref();
  return (limit) => {
    Atomics.store(megabytes, 0, limit);
    Atomics.notify(megabytes, 0);
  };
}

/** Makes the process look as if the command had been started for this pass. */
function enter({ command, args, folder, environment }: PassRequest): void {
  process.chdir(folder);
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  Object.assign(process.env, environment);
  process.argv = [process.execPath, join(dirname(bundlePath(command)), `../bin/${command}.cjs`), ...args];
}

/** `run` does what the command in `process.argv` would, and returns its exit status. */
export function servePasses(run: (command: PassRequest["command"]) => number, afterPass: () => void): void {
  const limitMemory = startWatchdog();
  const request = receive();
  if (request === undefined) return;
  enter(request);
  limitMemory(request.memoryMegabytes);
  const observation = new Observation(request, (page) => send({ type: "page", page }));
  observation.start();
  const status = run(request.command);
  const { inputs, outputs, places } = observation;
  afterPass();
  send({
    type: "done",
    report: { status, pages: pagesShipped(), inputs, outputs: [...outputs], places, isReusable: false },
  });
}
