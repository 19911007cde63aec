/** The life of an engine process: it takes passes from its build, one at a time. */
import { readSync, writeSync } from "node:fs";
import { bundlePath, loadPackage } from "../../core/load-on-demand.js";
import { pagesShipped } from "../../tex/backend/ship-out.js";
import { Checkpoints, explain } from "../rewind/checkpoints.js";
import { setEnvironment } from "../rewind/system-image.js";
import { setCommandLine, startClock } from "./command-line.js";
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
function enter(observation: Observation): void {
  process.chdir(observation.request.folder);
  setEnvironment(observation.request.environment);
  startClock();
  setCommandLine(observation);
}

/** Each returns the exit status. */
export interface Commands {
  /** Does what the command in `process.argv` would. */
  start(command: PassRequest["command"]): number;
  resume(): number;
  afterPass(): void;
}

/** Caches of compiled code grow with every new document, so an engine retires in the end. */
const MOST_PASSES = 300;

function createCheckpoints(): Checkpoints | undefined {
  try {
    return process.env.QUOIN_FRESH_ENGINES ? undefined : new Checkpoints();
  } catch {
    // Without them, an engine takes one pass.
    return undefined;
  }
}

function runPass(
  request: PassRequest,
  commands: Commands,
  checkpoints: Checkpoints | undefined,
): [number, Observation] {
  const resumed = checkpoints?.rewind(request);
  if (resumed !== undefined) {
    send({ type: "reading" });
    return [commands.resume(), resumed];
  }
  const observation = new Observation(request, send);
  enter(observation);
  observation.start();
  checkpoints?.attach(observation);
  return [commands.start(request.command), observation];
}

export function servePasses(commands: Commands): void {
  const limitMemory = startWatchdog();
  const checkpoints = createCheckpoints();
  for (let count = 1, request = receive(); request !== undefined; count++, request = receive()) {
    limitMemory(request.memoryMegabytes);
    let [status, observation] = runPass(request, commands, checkpoints);
    while (checkpoints?.endPass(observation) === false) [status, observation] = runPass(request, commands, checkpoints);
    limitMemory(0);
    explain(`pass ${count} ended`);
    if (count === 1) commands.afterPass();
    const { inputs, outputs, places } = observation;
    // What one document has left behind must not count against the limit of the next.
    const hasRoom = process.memoryUsage.rss() < (request.memoryMegabytes / 2) * 2 ** 20;
    const isReusable = (checkpoints?.isRewindable ?? false) && hasRoom && count < MOST_PASSES;
    send({
      type: "done",
      report: { status, pages: pagesShipped(), inputs, outputs: [...outputs], places, isReusable },
    });
    if (!isReusable) return;
  }
}
