/** The `quoin` command. */
import { setMaxListeners } from "node:events";
import { statSync } from "node:fs";
import { constants } from "node:os";
import type { BuildProgress } from "../../build/api.js";
import { buildDocument, type DocumentOptions, type DocumentResult } from "../../build/document.js";
import { EnginePool } from "../../build/engine/pool.js";
import { QueueClient } from "../../build/queue/client.js";
import { QueueError } from "../../build/queue/store.js";
import { serveQueue } from "../../build/queue/worker.js";
import { watchDocument } from "../../build/watch.js";
import { loadBundle } from "../../core/load-on-demand.js";
import { QUOIN_VERSION } from "../../core/version.js";
import { findDocuments, HELP, type Invocation, parseArguments, UsageError } from "./arguments.js";
import { examine } from "./doctor.js";
import { asData, Reporter } from "./reporter.js";
import { describeTotals } from "./wording.js";

interface Session {
  readonly invocation: Invocation;
  readonly reporter: Reporter;
  readonly pool: EnginePool;
  readonly signal: AbortSignal;
}

function optionsFor(source: string, session: Session): DocumentOptions & { signal: AbortSignal } {
  const onProgress = (event: BuildProgress): void => session.reporter.progress(source, event);
  return { ...session.invocation.options, signal: session.signal, onProgress };
}

/** Like `Promise.all`, but every build has cleared up before it rejects. */
async function allEnded<Result>(builds: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(builds);
  return Promise.all(builds);
}

/** So that no core idles at the end while one long document is built. */
function longestFirst(documents: readonly string[]): string[] {
  const sizes = new Map(documents.map((path) => [path, statSync(path, { throwIfNoEntry: false })?.size ?? 0]));
  return documents.toSorted((one, other) => (sizes.get(other) ?? 0) - (sizes.get(one) ?? 0));
}

async function build(session: Session): Promise<number> {
  const { invocation, reporter, pool } = session;
  const { redis, root, options } = invocation;
  const documents = findDocuments(invocation);
  if (redis !== undefined && (options.shellEscape || options.synctex))
    throw new UsageError("--shell-escape and --synctex do not work with --redis");
  const notify = (text: string): void => void process.stderr.write(`quoin: ${text}\n`);
  const queue = redis === undefined ? undefined : await QueueClient.connect(redis, root, notify);
  const buildOne = async (source: string): Promise<DocumentResult> => {
    const options = optionsFor(source, session);
    const result = await (queue?.build(source, options) ?? buildDocument(source, options, pool));
    reporter.result(source, result);
    return result;
  };
  const builds = new Map((pool.size > 1 ? longestFirst(documents) : documents).map((path) => [path, buildOne(path)]));
  const results = await allEnded(documents.map((path) => builds.get(path) as Promise<DocumentResult>));
  if (results.length > 1) reporter.print(describeTotals(results, performance.now() / 1000));
  if (invocation.isJson) {
    const data = { version: 1, documents: results.map((result, i) => asData(documents[i], result)) };
    process.stdout.write(`${JSON.stringify(data, undefined, 2)}\n`);
  }
  return results.some(({ status }) => status === "failed") ? 1 : 0;
}

async function watch(session: Session): Promise<number> {
  const { invocation, reporter, pool } = session;
  const documents = findDocuments(invocation);
  if (invocation.redis !== undefined) throw new UsageError("watch does not work with --redis");
  reporter.print("Watching for changes. Ctrl-C stops.\n");
  const watchOne = (source: string): Promise<never> =>
    watchDocument(source, optionsFor(source, session), pool, (result) => {
      reporter.result(source, result);
      if (invocation.isJson) process.stdout.write(`${JSON.stringify(asData(source, result))}\n`);
    });
  await allEnded(documents.map(watchOne));
  return 0;
}

async function worker({ invocation, reporter, pool, signal }: Session): Promise<number> {
  if (invocation.redis === undefined || invocation.operands.length > 0)
    throw new UsageError("worker takes --redis URL, and no files");
  await serveQueue(invocation.redis, { ...invocation.options, signal }, pool, (text) => reporter.print(`${text}\n`));
  return 0;
}

function show(text: string): number {
  process.stdout.write(text);
  return 0;
}

function doctor({ invocation }: Session): number {
  const findings = examine();
  if (invocation.isJson) return show(`${JSON.stringify(findings, undefined, 2)}\n`);
  const lines = Object.entries(findings).map(([subject, finding]) => `${subject.padEnd(16)}${finding}\n`);
  return show(lines.join(""));
}

const COMMANDS = new Map<string | undefined, (session: Session) => number | Promise<number>>([
  ["build", build],
  ["watch", watch],
  ["worker", worker],
  ["doctor", doctor],
  ["help", () => show(HELP)],
  ["version", () => show(`quoin ${QUOIN_VERSION}\n`)],
]);

async function run(args: string[], signal: AbortSignal): Promise<number> {
  if (args[0] === "bench")
    return loadBundle<typeof import("./linebreak-bench.entry.js")>("linebreak-bench").bench(args.slice(1), signal);
  const invocation = parseArguments(args);
  const command = COMMANDS.get(invocation.command);
  if (command === undefined)
    throw new UsageError(invocation.command ? `there is no command "${invocation.command}"` : "name a command");
  const session = { invocation, signal, reporter: new Reporter(invocation), pool: new EnginePool(invocation.jobs) };
  try {
    return await command(session);
  } finally {
    await session.pool.close();
    session.reporter.clear();
  }
}

/** Returns the exit status. */
export async function main(): Promise<number> {
  const interruption = new AbortController();
  let interruptedStatus = 0;
  setMaxListeners(0, interruption.signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(name, () => {
      interruptedStatus = 128 + constants.signals[name];
      interruption.abort();
    });
  }
  // A reader that has gone, as after `| head`, is no reason to lose documents.
  process.stdout.on("error", () => {});
  try {
    return await run(process.argv.slice(2), interruption.signal);
  } catch (error) {
    const complain = (text: string, status: number): number => {
      process.stderr.write(`quoin: ${text}\n`);
      return status;
    };
    if (interruption.signal.aborted)
      return complain(process.argv[2] === "bench" ? "stopped" : "stopped; finished PDFs are kept", interruptedStatus);
    if (error instanceof UsageError) return complain(`${error.message}\nTry quoin --help.`, 2);
    if (error instanceof QueueError) return complain(error.message, 1);
    throw error;
  }
}
