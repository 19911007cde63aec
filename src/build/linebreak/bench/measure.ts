/** Replays paragraphs through each breaker, for each case and number of threads. */
import type { BreakParameters } from "../api.js";
import type { CapturedParagraph } from "../capture.js";
import { qualityOf } from "./quality.js";
import type { Case, Result, Speed } from "./report.js";
import { Team } from "./team.js";

export interface Plan {
  /** By name, the path of each breaker. Quoin's own has none. */
  readonly breakers: ReadonlyMap<string, string | undefined>;
  readonly cases: readonly Case[];
  readonly threadCounts: readonly number[];
  readonly changes: BreakParameters;
  readonly millisecondsEach: number;
}

/** Long enough for the messages between threads not to count. */
const SAMPLE_MILLISECONDS = 20;
const FEWEST_SAMPLES = 5;

/** A thread's first case also waits for V8 to compile the breaker, for this many times a row's time. */
const FIRST_WARM_UP = 3;

/** Runs the breaker for `time` at least, and returns how many turns make a sample. */
async function warmUp(team: Team, paragraphCount: number, threads: number, time: number): Promise<number> {
  let turns = paragraphCount;
  for (const end = performance.now() + time; ; ) {
    const start = performance.now();
    await team.run(turns, threads);
    if (performance.now() - start < Math.min(SAMPLE_MILLISECONDS, time / 2)) turns *= 2;
    else if (performance.now() > end) return turns;
  }
}

async function speedOf(team: Team, paragraphCount: number, threads: number, time: number): Promise<Speed> {
  const { Bench } = await import("tinybench");
  const turns = await warmUp(team, paragraphCount, threads, time / 2);
  const bench = new Bench({ time, iterations: FEWEST_SAMPLES, warmup: false, throws: true, retainSamples: true });
  const [{ result }] = await bench.add(team.name, () => team.run(turns, threads), { async: true }).run();
  if (result.state !== "completed") throw new Error(`the measurement is ${result.state}`);
  const samples = result.latency.samples ?? [];
  const speedAt = (share: number): number =>
    Math.round((1e5 * turns) / samples[Math.round(share * (samples.length - 1))]) / 100;
  return { median: speedAt(0.5), lowerQuartile: speedAt(0.75), upperQuartile: speedAt(0.25), samples: samples.length };
}

function changesFor({ measure, tolerance }: Case, { changes }: Plan): BreakParameters {
  return {
    ...changes,
    ...(measure === null ? {} : { hsize: measure, parshape: [] }),
    ...(tolerance === null ? {} : { tolerance }),
  };
}

export async function measureAll(
  paragraphs: readonly CapturedParagraph[],
  plan: Plan,
  signal: AbortSignal,
): Promise<Result[]> {
  signal.throwIfAborted();
  const size = Math.max(...plan.threadCounts);
  const teams = [...plan.breakers].map(([name, path]) => new Team(name, path, paragraphs, size));
  const stop = (): void => {
    for (const team of teams) team.stop();
  };
  signal.addEventListener("abort", stop);
  const results: Result[] = [];
  try {
    for (const benchCase of plan.cases) {
      const changes = changesFor(benchCase, plan);
      const changed = paragraphs.map(({ items, parameters }) => ({ items, parameters: { ...parameters, ...changes } }));
      for (const team of teams) {
        const quality = qualityOf(changed, await team.beginCase(changes));
        if (benchCase === plan.cases[0])
          await warmUp(team, paragraphs.length, size, FIRST_WARM_UP * plan.millisecondsEach);
        for (const threads of plan.threadCounts) {
          const paragraphsPerSecond = await speedOf(team, paragraphs.length, threads, plan.millisecondsEach);
          results.push({ breaker: team.name, ...benchCase, threads, paragraphsPerSecond, quality });
        }
      }
    }
    return results;
  } finally {
    stop();
  }
}
