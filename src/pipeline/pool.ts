/** Starting the stage workers, and waiting for them. The front end works inline until they are ready. */

import { fromBuffer } from "../core/bytes.js";
import { fatalError } from "../core/errors.js";
import { kernelMemory } from "../core/kernel.js";
import { bundlePath, loadPackage } from "../core/load-on-demand.js";
import { enterStage, leaveStage, MAX_THREADS, noteBarrier, profile, Stage } from "../core/profile.js";
import { type SharedBuffers, sharedBuffers } from "../core/shared-memory.js";
import { awaitBell, Bell, failureText, Role, ring, Signal, signals } from "./board.js";

export interface WorkerTask {
  readonly buffers: SharedBuffers;
  readonly memory: unknown;
  readonly thread: number;
  readonly roles: Role;
  readonly isProfiled: boolean;
}

const PARAGRAPH = Role.Text | Role.Linebreak;

/** By the number of workers: the roles of each. With few, neighbouring stages share one. */
const ROLES: readonly (readonly Role[])[] = [
  [],
  [PARAGRAPH | Role.Shipout],
  [Role.Shipout, PARAGRAPH],
  [Role.Shipout, PARAGRAPH, PARAGRAPH],
  [Role.Shipout, PARAGRAPH, PARAGRAPH, Role.Shipout],
  [Role.Shipout, Role.Text, Role.Linebreak, Role.Linebreak, Role.Shipout],
  [Role.Shipout, Role.Text, Role.Linebreak, Role.Linebreak, Role.Shipout, Role.PageBuilder],
];

// A worker that runs out of memory is stopped without a word. No job takes nearly this long.
const SILENCE_SECONDS = 60;

export const pool = {
  /** Including the front end's; `undefined` for as many as there are cores. */
  threads: 1 as number | undefined,
  isStarted: false,
  /** Leaves every job that a worker can do to a worker, however small the document. For tests and profiles. */
  insistsOnWorkers: process.env.QUOIN_INSIST_ON_WORKERS === "1",
  hasFailed: false,
};

function threadCount(): number {
  pool.threads ??= loadPackage<typeof import("node:os")>("node:os").availableParallelism();
  return Math.min(pool.threads, MAX_THREADS);
}

/**
 * Whether so much work, in multiples of what starting a worker costs, is worth it. For a run's first second V8's
 * optimiser fills a core by itself, so a lone worker has none and needs twenty times as much to pay.
 */
export function isWorthWorkers(work: number): boolean {
  return !pool.isStarted && work >= 1 && (work >= 20 || threadCount() > 2);
}

/** A lone worker takes paragraphs only if much text is known to lie ahead: it must compile those stages again. */
export function startWorkers(isTextAhead: boolean): void {
  if (pool.isStarted) return;
  pool.isStarted = true;
  const roles = threadCount() === 2 && !isTextAhead ? [Role.Shipout] : ROLES[threadCount() - 1];
  if (roles.length === 0) return;
  const { Piscina } = loadPackage<typeof import("piscina")>("piscina");
  const filename = bundlePath("stage-worker").replace(/dist(.)stage-worker/, "bin$1stage-worker");
  const workers = new Piscina({
    filename,
    minThreads: roles.length,
    maxThreads: roles.length,
    recordTiming: false,
    trackUnmanagedFds: false,
    resourceLimits: { stackSizeMb: 16 },
  });
  roles.forEach((role, index) => {
    const task: WorkerTask = {
      buffers: sharedBuffers,
      memory: kernelMemory(),
      thread: index + 1,
      roles: role,
      isProfiled: profile.isOn,
    };
    workers.run(task).catch(() => {});
  });
  if (pool.insistsOnWorkers)
    waitUntil("workers starting", () => Atomics.load(signals, Signal.ReadyWorkers) === roles.length);
}

export function stopWorkers(): void {
  Atomics.store(signals, Signal.Stop, 1);
  ring(Bell.Workers);
}

/** Whether running workers have all these roles. */
export function hasWorkersFor(roles: Role): boolean {
  return (signals[Signal.ReadyRoles] & roles) === roles && !pool.hasFailed;
}

function failRun(cause: string): never {
  pool.hasFailed = true;
  return fatalError("pipeline", `a stage worker died: ${cause}`);
}

/** A barrier: blocks the front end until a worker makes `isOver` true. */
export function waitUntil(cause: string, isOver: () => boolean): void {
  if (isOver()) return;
  const start = profile.isOn ? performance.now() : 0;
  enterStage(Stage.Waiting);
  for (;;) {
    const heard = Atomics.load(signals, Bell.FrontEnd);
    if (isOver()) break;
    const failure = Atomics.load(signals, Signal.Failure);
    if (failure > 0) failRun(fromBuffer(failureText, 0, failure - 1));
    if (pool.hasFailed || !awaitBell(Bell.FrontEnd, heard, 1000 * SILENCE_SECONDS)) failRun("it stopped answering");
  }
  leaveStage();
  if (profile.isOn) noteBarrier(cause, performance.now() - start);
}
