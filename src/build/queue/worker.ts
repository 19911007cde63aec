/** `quoin worker`: builds the documents of the queue. */
import { once } from "node:events";
import type { Job } from "bullmq";
import type { BuildOptions, BuildProgress } from "../api.js";
import type { DocumentOptions } from "../document.js";
import type { EnginePool } from "../engine/pool.js";
import { buildSources } from "../in-memory.js";
import { DEFAULT_MEGABYTES } from "../passes.js";
import { type Envelope, type JobMessage, loadBullMq, QUEUE_NAME, Store } from "./store.js";

const DEFAULT_TIMEOUT_SECONDS = 600;
/** A worker that has not been heard of for this long loses its jobs. Its engines are processes, so it is never busy. */
const LOCK_MS = Number(process.env.QUOIN_QUEUE_LOCK_MS) || 15_000;

/** A job can lower the worker's limits, but not raise them. */
function optionsFor({ options }: JobMessage, own: BuildOptions): DocumentOptions {
  const lower = (asked: number | undefined, most: number): number =>
    asked && asked > 0 ? Math.min(asked, most) : most;
  return {
    format: options.format,
    inputEncoding: options.inputEncoding,
    timeoutSeconds: lower(options.timeoutSeconds, own.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS),
    memoryMegabytes: lower(options.memoryMegabytes, own.memoryMegabytes ?? DEFAULT_MEGABYTES),
    shellEscape: own.shellEscape ?? false,
    untrusted: own.untrusted ?? !own.shellEscape,
  };
}

/** Serves until the signal is aborted, and then finishes the jobs in hand. */
export async function serveQueue(
  url: string,
  options: BuildOptions & { readonly signal: AbortSignal },
  pool: EnginePool,
  notify: (text: string) => void,
): Promise<void> {
  const store = await Store.connect(url, notify);

  async function buildJob(job: Job<Envelope>): Promise<Envelope> {
    const message = await store.getMessage<JobMessage>(job.data);
    notify(`building ${JSON.stringify(message.main)}`);
    const files = await Promise.all(message.files.map(async ([name, hash]) => [name, await store.get(hash)] as const));
    const onProgress = (event: BuildProgress): void => void job.updateProgress(event).catch(() => {});
    const sources = { main: message.main, files: Object.fromEntries(files) };
    const { pdf, log, ...result } = await buildSources(sources, { ...optionsFor(message, options), onProgress }, pool);
    notify(`${result.status} ${JSON.stringify(message.main)}`);
    return store.putMessage({ result, pdf: pdf && (await store.put(pdf)), log: log && (await store.put(log)) });
  }

  const worker = new (loadBullMq().Worker)<Envelope, Envelope>(QUEUE_NAME, buildJob, {
    connection: store.connection,
    concurrency: pool.size,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    maxStalledCount: 5,
    runRetryDelay: 1000,
  });
  // The store says when the server has gone, and a job whose lock was lost is handed out again.
  worker.on("error", () => {});
  worker.on("failed", (_job, error) => notify(`could not build a job: ${error.message}`));
  await worker.waitUntilReady();
  notify(`waiting for documents, ${pool.size} at a time`);
  if (!options.signal.aborted) await once(options.signal, "abort");
  notify("stopping after the documents in hand");
  if (store.connection.status === "ready") await worker.close();
}
