/** Threads, rings and barriers. See docs/architecture.md. */
import { startProfiling } from "./jobs.js";
import { connectShipout } from "./page-queue.js";
import { pool, startWorkers } from "./pool.js";

export { Role } from "./board.js";
export { pageBuilderWait, runPageBuilder } from "./page-building.js";
export { drainPages } from "./page-queue.js";
export * from "./paragraph-queue.js";
export { hasWorkersFor, isWorthWorkers, pool, startWorkers, stopWorkers } from "./pool.js";

/** `threads` counts the front end's; `undefined` means the cores. Workers start once a document proves long enough. */
export function configurePipeline(threads: number | undefined, isProfiled: boolean): void {
  pool.threads = threads;
  if (isProfiled) startProfiling(0);
  if (threads === 1) return;
  connectShipout();
  if (pool.insistsOnWorkers) startWorkers(true);
}
