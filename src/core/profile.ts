// @kernel
/** What `--profile` reports: the time and ranges of each stage on each thread, and the front end's waits by cause. */
import { sharedFloat64 } from "./shared-memory.js";

export const enum Stage {
  Hyphenate,
  Ligaturing,
  Kerning,
  Linebreak,
  PageBuilder,
  Shipout,
  /** Not a stage: the time of a barrier counts towards none. */
  Waiting,
}

export const STAGE_NAMES: readonly string[] = [
  "hyphenate",
  "ligaturing",
  "kerning",
  "linebreak",
  "page builder",
  "shipout",
];
export const MAX_THREADS = 7;
// Each thread writes whole cache lines of its own.
const ROW_LENGTH = 16;

const totals = sharedFloat64("profile.totals", MAX_THREADS * ROW_LENGTH);

export const profile = {
  isOn: false,
  /** 0 is the front end's. */
  thread: 0,
  running: [] as Stage[],
  since: 0,
  barriers: new Map<string, { count: number; milliseconds: number }>(),
};

function charge(): void {
  const now = performance.now();
  const stage = profile.running.at(-1);
  if (stage !== undefined) totals[profile.thread * ROW_LENGTH + 2 * stage] += now - profile.since;
  profile.since = now;
}

/** Time counts towards the innermost stage alone. */
export function enterStage(stage: Stage): void {
  if (!profile.isOn) return;
  charge();
  profile.running.push(stage);
  totals[profile.thread * ROW_LENGTH + 2 * stage + 1]++;
}

export function leaveStage(): void {
  if (!profile.isOn) return;
  charge();
  profile.running.pop();
}

export function noteBarrier(cause: string, milliseconds = 0): void {
  if (!profile.isOn) return;
  const before = profile.barriers.get(cause) ?? { count: 0, milliseconds: 0 };
  profile.barriers.set(cause, { count: before.count + 1, milliseconds: before.milliseconds + milliseconds });
}

const row = (name: string, where: string, count: number | string, time: number | string): string =>
  `${name.padEnd(15)}${where.padEnd(19)}${String(count).padStart(8)}${(typeof time === "number" ? time.toFixed(1) : time).padStart(10)}\n`;

export function profileReport(): string {
  let report = row("stage", "thread", "ranges", "ms");
  STAGE_NAMES.forEach((name, stage) => {
    for (let thread = 0; thread < MAX_THREADS; thread++) {
      const [milliseconds, ranges] = totals.subarray(thread * ROW_LENGTH + 2 * stage);
      if (ranges > 0) report += row(name, thread === 0 ? "front end" : `worker ${thread}`, ranges, milliseconds);
    }
  });
  report += `\n${row("barrier", "", "count", "ms")}`;
  for (const [cause, { count, milliseconds }] of profile.barriers)
    report += row(cause.padEnd(34), "", count, milliseconds).replace(" ".repeat(19), "");
  return `${report}\nwhole process: ${performance.now().toFixed(0)} ms\n`;
}
