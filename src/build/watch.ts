/** Builds a document again whenever one of its inputs changes. */
import { setTimeout as sleep } from "node:timers/promises";
import { buildDocument, type DocumentOptions, type DocumentResult } from "./document.js";
import type { EnginePool } from "./engine/pool.js";
import { ABSENT, changedFiles, isContentStamp, stampOf } from "./stamps.js";

const POLL_MS = 60;
const PATIENCE_MS = 5000;
/** Installed files, and those that might appear, are looked at only this often. */
const ROUNDS_FOR_ALL = 10;

/** Polling sees what notifications miss: editors that replace a file, new folders, network and container mounts. */
async function waitForChange(inputs: Readonly<Record<string, string>>, signal: AbortSignal): Promise<void> {
  const all = Object.keys(inputs);
  const own = all.filter((path) => isContentStamp(inputs[path]));
  const seen = new Map<string, string>();
  const hasChanged = (path: string): boolean => {
    const time = stampOf(path, false);
    if (seen.get(path) === time) return false;
    seen.set(path, time);
    return changedFiles({ [path]: inputs[path] }).length > 0;
  };
  for (let round = 0; ; round++) {
    const changed = (round % ROUNDS_FOR_ALL === 0 ? all : own).find(hasChanged);
    if (changed !== undefined) return waitUntilSaved(changed, signal);
    await sleep(POLL_MS, undefined, { signal });
  }
}

async function waitUntilSaved(path: string, signal: AbortSignal): Promise<void> {
  for (let before: string | undefined; before !== stampOf(path, false); ) {
    before = stampOf(path, false);
    await sleep(before === ABSENT ? 4 * POLL_MS : POLL_MS / 3, undefined, { signal });
  }
}

/** Ends only by rejecting, when the signal is aborted. */
export async function watchDocument(
  source: string,
  options: DocumentOptions & { readonly signal: AbortSignal },
  pool: EnginePool,
  onResult: (result: DocumentResult) => void,
): Promise<never> {
  let known: string[] = [source];
  for (let force = options.force; ; force = false) {
    const before = Object.fromEntries(known.map((path) => [path, stampOf(path, true)]));
    const round = new AbortController();
    const stop = (): void => round.abort(options.signal.reason);
    options.signal.addEventListener("abort", stop);
    // A document that loops is mended by the next edit, which must not wait for it. A short build is left to end.
    sleep(PATIENCE_MS, undefined, { signal: round.signal })
      .then(() => waitForChange(before, round.signal))
      .then(stop, () => {});
    try {
      options.signal.throwIfAborted();
      const result = await buildDocument(
        source,
        { ...options, force, expectsEdits: true, signal: round.signal },
        pool,
      ).finally(stop);
      onResult(result);
      // A failed build may not have come as far as the file that is being edited.
      const inputs = result.status === "failed" ? { ...before, ...result.inputs } : result.inputs;
      known = [...new Set([source, ...Object.keys(inputs).filter((path) => isContentStamp(inputs[path]))])];
      await waitForChange(inputs, options.signal);
    } catch (error) {
      if (options.signal.aborted || error !== round.signal.reason) throw error;
    } finally {
      options.signal.removeEventListener("abort", stop);
    }
  }
}
