/** Builds one document on disk: skips it, or runs its passes within its limits and puts the PDF in place. */
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, parse, resolve } from "node:path";
import { hasTexLive } from "../files/index.js";
import type { BuildOptions, BuildResult, Diagnostic } from "./api.js";
import type { Engine, EnginePool } from "./engine/pool.js";
import { Passes, type Plan } from "./passes.js";
import { type BuildRecord, readRecord, settingsDigest, writeRecord } from "./record.js";
import { endOfPreamble, formatOf, skimSource } from "./source.js";
import { ABSENT, changedFiles, stampOf } from "./stamps.js";
import { withScratch } from "./untrusted.js";

export interface DocumentOptions extends BuildOptions {
  /** The folder is about to be deleted, so nothing need be remembered. */
  readonly isTemporary?: boolean;
  readonly environment?: Plan["environment"];
  /** The document is being watched. */
  readonly expectsEdits?: boolean;
}

export interface DocumentResult extends Omit<BuildResult, "pdf"> {
  /** The stamps of the files that the build did not write itself. */
  readonly inputs: Readonly<Record<string, string>>;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const LONGEST_SHARING_MS = 5 * 60_000;
const secondsSince = (start: number): number => Math.round(performance.now() - start) / 1000;

export function failure(diagnostic: Omit<Diagnostic, "severity">): DocumentResult {
  const diagnostics: Diagnostic[] = [{ severity: "error", ...diagnostic }];
  return { status: "failed", pages: 0, passes: 0, seconds: 0, diagnostics, inputs: {} };
}

export const pdfPathOf = (source: string, outDir: string | undefined): string =>
  resolve(outDir ?? dirname(source), `${parse(source).name}.pdf`);

/** Without TeX Live, the book format stands in for plain TeX. */
function availableFormatOf(text: string, path: string): string {
  const format = formatOf(text, path);
  return format === "luatex" && !hasTexLive() ? "book" : format;
}

function lackOfLatex(file: string): DocumentResult {
  const hint =
    "Install TeX Live (Debian: texlive-latex-recommended and texlive-luatex; macOS: MacTeX), or name its folder in " +
    "QUOIN_TEXLIVE. A file whose first line is %&book needs neither.";
  return failure({ kind: "build", message: "This is a LaTeX document, and no TeX Live was found.", file, hint });
}

/** A document that starts from another's checkpoint has that one's `\time`, which must be one that it could have had. */
function earliestStart(askedAt: number, isForced = false): number {
  const now = Date.now();
  return Math.max(now - LONGEST_SHARING_MS, isForced ? askedAt : Math.min(askedAt, now - (now % 60_000)));
}

function makePlan(path: string, text: string, options: DocumentOptions, pool: EnginePool, askedAt: number): Plan {
  const { dir, base, name: jobName } = parse(path);
  const folder = realpathSync(dir);
  mkdirSync(options.outDir ?? folder, { recursive: true });
  const outDir = realpathSync(options.outDir ?? folder);
  const format = options.format ?? availableFormatOf(text, path);
  const spareCores = Math.max(1, Math.floor(availableParallelism() / pool.busyCount));
  return {
    source: join(folder, base),
    folder,
    outDir,
    jobName,
    format,
    pdfPath: pdfPathOf(path, outDir),
    logPath: join(outDir, `${jobName}.log`),
    draftPath: join(outDir, `.${jobName}.${process.pid}.pdf.part`),
    // LaTeX's callbacks keep nearly all work on one thread, and an engine that has started others is not reused.
    threads: format.includes("latex") || endOfPreamble(text) !== undefined || options.expectsEdits ? 1 : spareCores,
    options,
    environment: options.environment,
    expectsEdits: options.expectsEdits ?? false,
    sharesSince: earliestStart(askedAt, options.force),
  };
}

function resultOf(plan: Plan, status: BuildResult["status"], record: BuildRecord, passes: number): DocumentResult {
  const { pages, diagnostics, stamps, generated } = record;
  const inputs = Object.entries(stamps).filter(([path]) => path !== plan.pdfPath && !generated.includes(path));
  const pdfPath = status === "failed" ? undefined : plan.pdfPath;
  const logPath = existsSync(plan.logPath) ? plan.logPath : undefined;
  return { status, pdfPath, logPath, pages, passes, seconds: 0, diagnostics, inputs: Object.fromEntries(inputs) };
}

/** Returns whether the passes came to an end by themselves. */
async function runInTime(passes: Passes, plan: Plan, limit: AbortController, isSuspect: boolean): Promise<boolean> {
  const { signal, timeoutSeconds } = plan.options;
  const stop = (): void => limit.abort(signal?.reason);
  let timer: NodeJS.Timeout | undefined;
  // Building a format on first use is no part of a document's time.
  passes.onReading = () => {
    if (timeoutSeconds) timer ??= setTimeout(stop, Math.min(1000 * timeoutSeconds, LONGEST_TIMER_MS));
  };
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    await passes.run(isSuspect);
    return !passes.diagnostics.some(({ kind }) => kind === "limit" || kind === "build");
  } catch (error) {
    if (signal?.aborted || !limit.signal.aborted) throw error;
    const message = `The document was not finished after ${timeoutSeconds} s.`;
    const hint = "Look for a macro or Lua code that loops without end, or raise --timeout.";
    passes.diagnostics = [{ severity: "error", kind: "limit", message, file: plan.source, hint }];
    return false;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}

/** A build that was killed has left its draft, under the number of a process that has gone. */
function removeAbandonedDrafts({ outDir, jobName }: Plan): void {
  for (const name of readdirSync(outDir)) {
    const [, owner, processId] = /^\.(.*)\.(\d+)\.pdf\.part$/.exec(name) ?? [];
    try {
      if (owner === jobName) process.kill(Number(processId), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ESRCH") rmSync(join(outDir, name), { force: true });
    }
  }
}

async function buildPlanned(plan: Plan, engine: Engine, isTemporary: boolean): Promise<DocumentResult> {
  const { source, format, pdfPath, draftPath, options } = plan;
  const settings = settingsDigest([
    source,
    format,
    options.inputEncoding,
    options.shellEscape,
    options.synctex,
    options.untrusted,
  ]);
  const last = isTemporary ? undefined : readRecord(pdfPath);
  const remember = (record: BuildRecord): unknown => isTemporary || writeRecord(pdfPath, record);
  if (last?.settings === settings && !options.force && changedFiles(last.stamps).length === 0)
    return resultOf(plan, "up-to-date", last, 0);

  if (last?.wasInterrupted ?? true) removeAbandonedDrafts(plan);
  if (last !== undefined) remember({ ...last, settings: "", wasInterrupted: true });
  const sourceStamp = stampOf(source, true);
  const limit = new AbortController();
  const passes = new Passes(plan, engine, limit.signal, { ...last?.toolKeys });
  try {
    const wasInterrupted = !(await runInTime(passes, plan, limit, last?.wasInterrupted ?? true));
    const { hasFailed, isComplete, inputs, generated, toolKeys, pages, diagnostics, count } = passes;
    if (!hasFailed) renameSync(draftPath, pdfPath);
    const record: BuildRecord = {
      settings: isComplete ? settings : "",
      stamps: { [source]: sourceStamp, ...inputs, [pdfPath]: stampOf(pdfPath, false) },
      generated: [...generated],
      toolKeys,
      pages,
      diagnostics,
      wasInterrupted,
    };
    remember(record);
    return resultOf(plan, hasFailed ? "failed" : "built", record, count);
  } finally {
    rmSync(draftPath, { force: true });
  }
}

/** Two builds of one PDF would write the same auxiliary files, so the second waits. */
const underWay = new Map<string, Promise<unknown>>();

function inTurn<Result>(pdfPath: string, work: () => Promise<Result>): Promise<Result> {
  const turn = (underWay.get(pdfPath) ?? Promise.resolve()).then(work, work);
  const forget = (): unknown => underWay.get(pdfPath) === turn && underWay.delete(pdfPath);
  underWay.set(pdfPath, turn);
  turn.then(forget, forget);
  return turn;
}

/** What keeps TeX from opening a file of this name, if anything does. */
function markupIn(name: string): string | undefined {
  if (name.includes("  ")) return "two spaces";
  const variable = [...name.matchAll(/\$\{?(\w+)/g)].find(([, word]) => process.env[word] !== undefined);
  return (/[%~\\"]|\^\^/.exec(name) ?? variable)?.[0];
}

/** Rejects only if the signal is aborted. */
export function buildDocument(path: string, options: DocumentOptions, pool: EnginePool): Promise<DocumentResult> {
  const file = resolve(path);
  const askedAt = Date.now();
  const work = async (engine: Engine): Promise<DocumentResult> => {
    const start = performance.now();
    const text = skimSource(file, options.inputEncoding);
    if (text === undefined)
      return { ...failure({ kind: "build", message: "The file cannot be read.", file }), inputs: { [file]: ABSENT } };
    if ((options.format ?? formatOf(text, file)) === "lualatex" && !hasTexLive()) return lackOfLatex(file);
    const markup = markupIn(parse(file).base);
    if (markup !== undefined)
      return failure({
        kind: "build",
        message: `TeX takes the ${markup} in this name as markup.`,
        file,
        hint: "Rename the file.",
      });
    try {
      const result = await withScratch(makePlan(file, text, options, pool, askedAt), (plan) =>
        buildPlanned(plan, engine, options.isTemporary ?? false),
      );
      return { ...result, seconds: secondsSince(start) };
    } catch (error) {
      const { syscall, message } = error as NodeJS.ErrnoException;
      if (syscall === undefined) throw error;
      return failure({ kind: "build", message, file });
    }
  };
  return inTurn(pdfPathOf(file, options.outDir), () => pool.use(options.signal, work));
}
