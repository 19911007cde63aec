/** `quoin build --redis`: sends documents to the queue, and puts the results in place. */
import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { loadPackage } from "../../core/load-on-demand.js";
import type { BuildOptions, BuildProgress } from "../api.js";
import { type DocumentResult, failure, pdfPathOf } from "../document.js";
import { readRecord, settingsDigest, writeRecord } from "../record.js";
import { changedFiles, digestOf, stampOf } from "../stamps.js";
import {
  type Envelope,
  type JobMessage,
  KEPT_SECONDS,
  loadBullMq,
  QUEUE_NAME,
  QueueError,
  type ResultMessage,
  Store,
} from "./store.js";

const LARGEST_FOLDER_MEGABYTES = 500;
const POLL_MS = 200;
const BY_PRODUCTS = "**/*.{aux,log,toc,lof,lot,out,fls,fdb_latexmk,synctex.gz,blg,ilg}";

function filesUnder(root: string, outDir: string | undefined): string[] {
  const { globSync } = loadPackage<typeof import("tinyglobby")>("tinyglobby");
  const names = new Set(globSync("**", { cwd: root, ignore: ["**/node_modules/**", BY_PRODUCTS] }));
  const output = outDir === undefined || resolve(outDir) === root ? undefined : `${relative(root, outDir)}/`;
  const isResult = (name: string): boolean =>
    (output !== undefined && name.startsWith(output)) ||
    (name.endsWith(".pdf") && !name.includes("/") && names.has(name.replace(/pdf$/, "tex")));
  return [...names].filter((name) => !isResult(name)).sort();
}

function replaceFile(path: string, content: Uint8Array): void {
  const draft = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A command to a server that has gone waits for ever, but the user need not. */
function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => setTimeout(reject, 2 * POLL_MS, signal.reason));
    work.then(resolve, reject);
  });
}

type Options = BuildOptions & { readonly signal: AbortSignal };

export class QueueClient {
  private readonly sentFolders = new Map<string, Promise<JobMessage["files"]>>();

  private constructor(
    private readonly store: Store,
    private readonly queue: Queue<Envelope, Envelope>,
    private readonly root: string | undefined,
  ) {}

  static async connect(url: string, root: string | undefined, notify: (text: string) => void): Promise<QueueClient> {
    const store = await Store.connect(url, notify);
    const queue = new (loadBullMq().Queue)<Envelope, Envelope>(QUEUE_NAME, { connection: store.connection });
    // The store says when the server has gone.
    queue.on("error", () => {});
    if ((await queue.getWorkersCount().catch(() => 1)) === 0) notify("no worker is connected yet; waiting for one");
    return new QueueClient(store, queue, root);
  }

  private async sendFolder(root: string, outDir: string | undefined): Promise<JobMessage["files"]> {
    const names = filesUnder(root, outDir);
    if (names.reduce((sum, name) => sum + statSync(join(root, name)).size, 0) > LARGEST_FOLDER_MEGABYTES * 2 ** 20)
      throw new QueueError(`${root} holds more than ${LARGEST_FOLDER_MEGABYTES} MB; give the document its own folder`);
    const files: [string, string][] = [];
    for (const name of names) files.push([name, await this.store.put(readFileSync(join(root, name)))]);
    return files;
  }

  /** Asking again and again, unlike waiting for an event, misses nothing while the server restarts. */
  private async run(name: string, data: Envelope, { signal, onProgress }: Options): Promise<Envelope> {
    const jobId = randomUUID();
    const kept = { age: KEPT_SECONDS };
    for (let shown = ""; ; await sleep(POLL_MS)) {
      if (signal.aborted) await this.queue.remove(jobId).catch(() => {});
      signal.throwIfAborted();
      const job = await this.queue.getJob(jobId);
      if (job === undefined) await this.queue.add(name, data, { jobId, removeOnComplete: kept, removeOnFail: kept });
      else if (job.returnvalue) return job.returnvalue;
      else if (job.finishedOn) throw new QueueError(`the worker gave up: ${job.failedReason}`);
      else if (typeof job.progress === "object" && shown !== (shown = JSON.stringify(job.progress)))
        onProgress?.(job.progress as BuildProgress);
    }
  }

  private async buildRemotely(source: string, options: Options): Promise<DocumentResult> {
    const { format, inputEncoding, timeoutSeconds, memoryMegabytes, outDir } = options;
    const root = resolve(this.root ?? dirname(source));
    const main = relative(root, source);
    if (main.startsWith("../")) throw new QueueError(`the document is not inside ${root}`);
    const sending = this.sentFolders.get(root) ?? this.sendFolder(root, outDir);
    this.sentFolders.set(root, sending);
    const files = await sending;

    const pdfPath = pdfPathOf(source, outDir);
    const logPath = pdfPath.replace(/pdf$/, "log");
    const settings = settingsDigest([source, format, inputEncoding, digestOf(JSON.stringify(files))]);
    const last = readRecord(pdfPath);
    if (last?.settings === settings && !options.force && changedFiles(last.stamps).length === 0) {
      const { pages, diagnostics } = last;
      return { status: "up-to-date", pdfPath, logPath, pages, passes: 0, seconds: 0, diagnostics, inputs: {} };
    }

    const job = { main, files, options: { format, inputEncoding, timeoutSeconds, memoryMegabytes } };
    const answer = await this.run(main, await this.store.putMessage(job), options);
    const { result, pdf, log } = await this.store.getMessage<ResultMessage>(answer);
    const diagnostics = result.diagnostics.map((found) => ({
      ...found,
      file: found.file && resolve(root, found.file),
    }));
    if (log) replaceFile(logPath, await this.store.get(log));
    if (!pdf) return { ...result, logPath: log && logPath, diagnostics, inputs: {} };
    replaceFile(pdfPath, await this.store.get(pdf));
    const stamps = { [pdfPath]: stampOf(pdfPath, false) };
    const { pages } = result;
    writeRecord(pdfPath, { settings, stamps, generated: [], toolKeys: {}, wasInterrupted: true, pages, diagnostics });
    return { ...result, pdfPath, logPath, diagnostics, inputs: {} };
  }

  /** Rejects only if the signal is aborted. */
  async build(source: string, options: Options): Promise<DocumentResult> {
    try {
      return await unlessAborted(this.buildRemotely(source, options), options.signal);
    } catch (error) {
      options.signal.throwIfAborted();
      return failure({ kind: "build", message: (error as Error).message, file: source });
    }
  }
}
