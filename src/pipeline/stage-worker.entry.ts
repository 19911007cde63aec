/** A stage worker: one long piscina task that takes jobs from the rings until the run ends. */
import { Slot, values } from "../core/parameters.js";
import {
  awaitBell,
  Bell,
  failureText,
  Phase,
  pageBuilderValues,
  pageBuilding,
  pages,
  paragraphs,
  paragraphValues,
  Role,
  ring,
  Signal,
  signals,
} from "./board.js";
import { runLinebreakJob, runPageBuilderJob, runShipoutJob, runTextJob, startProfiling } from "./jobs.js";
import type { WorkerTask } from "./pool.js";

const NO_EPOCH = -1;
const worker = { epoch: NO_EPOCH };

function loadParagraphValues(): void {
  if (worker.epoch === paragraphValues[Slot.FrozenEnd]) return;
  worker.epoch = paragraphValues[Slot.FrozenEnd];
  values.set(paragraphValues.subarray(0, Slot.FrozenEnd));
}

/** Later stages come first, since they free memory and the front end may be waiting for them. */
function takeJob(roles: Role): boolean {
  if (roles & Role.PageBuilder && pageBuilding.tryClaim(0, Phase.Awaits)) {
    values.set(pageBuilderValues);
    worker.epoch = NO_EPOCH;
    runPageBuilderJob();
    return true;
  }
  const page = roles & Role.Shipout ? pages.claim(Phase.Awaits) : -1;
  if (page >= 0) {
    runShipoutJob(page);
    return true;
  }
  const prepared = roles & Role.Linebreak ? paragraphs.claim(Phase.Awaits) : -1;
  // A worker that also ships out is often away, so it leaves the front end the paragraphs that are needed first.
  const paragraph =
    prepared < 0 && roles & Role.Text ? paragraphs.claim(Phase.AwaitsText, (roles & Role.Shipout) !== 0) : prepared;
  if (paragraph < 0) return false;
  loadParagraphValues();
  if (prepared >= 0) runLinebreakJob(paragraph);
  else runTextJob(paragraph, (roles & Role.Linebreak) !== 0);
  return true;
}

function reportFailure(cause: string): void {
  const { written } = new TextEncoder().encodeInto(cause, failureText);
  Atomics.store(signals, Signal.Failure, written + 1);
  ring(Bell.FrontEnd);
}

export function serve({ thread, roles, isProfiled }: WorkerTask): void {
  const reportExit = (): void => reportFailure("it exited");
  process.once("exit", reportExit);
  try {
    if (isProfiled) startProfiling(thread);
    Atomics.or(signals, Signal.ReadyRoles, roles);
    Atomics.add(signals, Signal.ReadyWorkers, 1);
    ring(Bell.FrontEnd);
    for (;;) {
      const heard = Atomics.load(signals, Bell.Workers);
      if (Atomics.load(signals, Signal.Stop) !== 0) break;
      if (!takeJob(roles)) awaitBell(Bell.Workers, heard, Number.POSITIVE_INFINITY);
    }
  } catch (error) {
    reportFailure(error instanceof Error ? error.message : String(error));
  }
  process.off("exit", reportExit);
}
