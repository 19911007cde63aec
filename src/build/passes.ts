/** Runs the engine and the tools over one document until nothing that it reads changes any more. */
import { existsSync, rmSync } from "node:fs";
import { basename } from "node:path";
import type { BuildOptions, Diagnostic } from "./api.js";
import { readLog } from "./diagnostics.js";
import type { Engine, PassOutcome } from "./engine/pool.js";
import type { PassEvent, PassReport, PassRequest } from "./engine/protocol.js";
import { ABSENT, changedFiles, readIfPresent } from "./stamps.js";
import { isProductSupplied, runTool, stepsAfter } from "./tools.js";
import { leadsInto, refusalOf, withoutForeignExcerpt } from "./untrusted.js";

const MOST_PASSES = 6;
export const DEFAULT_MEGABYTES = 3072;
/** Of a longer log, only this much is searched for diagnostics. */
const LONGEST_LOG = 1 << 27;
/** Files that LaTeX writes for its next pass, and that it is always safe to delete. */
const AUXILIARY = /\.(aux|toc|lo[aflt]|out|nav|snm)$/;

/** All paths are absolute. */
export interface Plan {
  readonly source: string;
  readonly folder: string;
  readonly outDir: string;
  readonly jobName: string;
  readonly format: string;
  readonly pdfPath: string;
  readonly logPath: string;
  /** Where the PDF is until it is known to be good. */
  readonly draftPath: string;
  readonly threads: number;
  readonly options: BuildOptions;
  /** Over the process's environment. */
  readonly environment?: Readonly<Record<string, string>>;
  readonly expectsEdits: boolean;
  readonly sharesSince: number;
}

function requestFor(plan: Plan, pass: number): PassRequest {
  const { source, folder, outDir, format, pdfPath, draftPath, options } = plan;
  const args = [
    `--fmt=${format}`,
    `--threads=${plan.threads}`,
    "--interaction=batchmode",
    "--no-file-line-error",
    ...(outDir === folder ? [] : [`--output-directory=${outDir}`]),
    ...(options.untrusted ? ["--untrusted"] : []),
    ...(options.synctex ? ["--synctex=1"] : []),
    ...(options.shellEscape === undefined ? [] : [options.shellEscape ? "--shell-escape" : "--no-shell-escape"]),
  ];
  return {
    command: format.includes("latex") ? "quoinlatex" : "quointex",
    args,
    jobName: plan.jobName,
    folder,
    source,
    logPath: plan.logPath,
    environment: { ...process.env, ...plan.environment, PWD: folder, max_print_line: "1000000" },
    pdfPath,
    draftPath,
    inputEncoding: options.inputEncoding,
    memoryMegabytes: options.memoryMegabytes ?? DEFAULT_MEGABYTES,
    mayResume: pass > 1 || !options.force,
    sharesSince: plan.sharesSince,
    expectsEdits: plan.expectsEdits,
  };
}

export const isError = ({ severity }: Diagnostic): boolean => severity === "error";

function explainFailure(outcome: PassOutcome, { source, options }: Plan): Diagnostic {
  const failure = { severity: "error", file: source } as const;
  if (outcome.end === "out-of-memory") {
    const message = `The document needs more than ${options.memoryMegabytes ?? DEFAULT_MEGABYTES} MB of memory.`;
    return {
      ...failure,
      kind: "limit",
      message,
      hint: "Look for something that grows without end, or raise --memory.",
    };
  }
  const cause = outcome.end === "died" ? outcome.cause : `exit status ${outcome.report.status}`;
  const lastWords = outcome.output.replace(/^This is .*|^ .*system commands enabled\./gm, "").trim();
  const hint = lastWords.split("\n").slice(-6).join("\n") || undefined;
  return { ...failure, kind: "build", message: `The engine stopped before the end of the document (${cause}).`, hint };
}

export class Passes {
  onReading = (): void => {};
  count = 0;
  pages = 0;
  /** Of the latest pass and its tools. */
  diagnostics: Diagnostic[] = [];
  inputs: Record<string, string> = {};
  readonly generated = new Set<string>();
  private readonly toolWarnings = new Map<string, Diagnostic>();

  constructor(
    private readonly plan: Plan,
    private readonly engine: Engine,
    private readonly signal: AbortSignal,
    readonly toolKeys: Record<string, string>,
  ) {}

  get hasFailed(): boolean {
    return this.diagnostics.some(isError);
  }

  /** Whether the build would come out the same again, as it would not once a missing tool is installed. */
  get isComplete(): boolean {
    return !this.hasFailed && this.toolWarnings.size === 0;
  }

  /** Lua can claim to have written any file, and the build deletes such files or runs tools on them. */
  private credible(report: PassReport): PassReport {
    if (!this.plan.options.untrusted) return report;
    return { ...report, outputs: report.outputs.filter((path) => leadsInto(path, this.plan.outDir)) };
  }

  private async typeset(): Promise<PassReport | undefined> {
    const { source, folder, logPath, draftPath, options } = this.plan;
    const pass = ++this.count;
    for (const path of [logPath, draftPath]) rmSync(path, { force: true });
    options.onProgress?.({ type: "pass", pass });
    const onEvent = (event: PassEvent): void =>
      event.type === "page" ? options.onProgress?.({ ...event, pass }) : this.onReading();
    const outcome = await this.engine.run(requestFor(this.plan, pass), onEvent, this.signal);
    const report = outcome.end === "done" ? this.credible(outcome.report) : undefined;
    const log = readIfPresent(logPath)?.toString("latin1", 0, LONGEST_LOG) ?? "";
    const found = readLog(log, { places: report?.places ?? [], source, folder, inputEncoding: options.inputEncoding });
    // A document may print lines that look like errors.
    this.diagnostics = report?.status === 0 ? found.filter((diagnostic) => !isError(diagnostic)) : found;
    if (options.untrusted) this.diagnostics = this.diagnostics.map((each) => withoutForeignExcerpt(each, this.plan));
    if (report === undefined || (report.status !== 0 && !this.hasFailed))
      this.diagnostics.push(explainFailure(outcome, this.plan));
    if (report === undefined) return undefined;
    this.pages = report.pages;
    this.inputs = report.inputs;
    for (const path of [logPath, draftPath, this.plan.pdfPath]) delete this.inputs[path];
    // Commands leave temporary files for the document, and delete them again.
    if (options.shellEscape)
      for (const path of changedFiles(this.inputs)) if (!existsSync(path)) this.inputs[path] = ABSENT;
    for (const path of report.outputs) if (path !== draftPath && path !== logPath) this.generated.add(path);
    return report;
  }

  private async runTools(report: PassReport): Promise<void> {
    const { folder, outDir, options } = this.plan;
    for (const step of stepsAfter(report, folder, outDir)) {
      const { product, key, tool } = step;
      const isSupplied = !(product in this.toolKeys) && isProductSupplied(step, this.inputs);
      Object.assign(this.inputs, step.sources);
      if (isSupplied || this.toolWarnings.has(product)) continue;
      this.generated.add(product);
      if (this.toolKeys[product] === key && existsSync(product)) continue;
      options.onProgress?.({ type: "tool", tool });
      const problem =
        (options.untrusted ? refusalOf(step, this.plan) : undefined) ??
        (await runTool(step, folder, this.signal, options.untrusted));
      this.toolKeys[product] = problem === undefined ? key : "";
      if (problem !== undefined && isError(problem)) this.diagnostics.push(problem);
      else if (problem !== undefined) this.toolWarnings.set(product, problem);
    }
  }

  /** Auxiliary files of another version of the document, or of a run that was cut off, can be the cause of errors. */
  private discardSuspects(areAllSuspect: boolean): boolean {
    const isRemade = (path: string): boolean => AUXILIARY.test(path) && this.generated.has(path);
    const isCandidate = (path: string): boolean => isRemade(path) || path in this.toolKeys;
    const isBlamed = this.diagnostics.some((found) => isError(found) && isCandidate(found.file ?? ""));
    const suspects = Object.keys(this.inputs).filter((path) => isCandidate(path) && this.inputs[path] !== ABSENT);
    if (suspects.length === 0 || !(isBlamed || areAllSuspect)) return false;
    for (const path of suspects) rmSync(path, { force: true });
    return true;
  }

  private unsettledFiles(): string[] {
    const remade = Object.entries(this.inputs).filter(
      ([path]) => this.generated.has(path) || /\.(ind|bbl)$/.test(path),
    );
    return changedFiles(Object.fromEntries(remade));
  }

  async run(isAfterInterruption: boolean): Promise<void> {
    const file = this.plan.source;
    let report = await this.typeset();
    if (report && this.hasFailed && this.discardSuspects(isAfterInterruption)) report = await this.typeset();
    while (report && !this.hasFailed) {
      await this.runTools(report);
      const unsettled = this.hasFailed ? [] : this.unsettledFiles();
      if (unsettled.length === 0) break;
      if (this.count >= MOST_PASSES) {
        const message = `${basename(unsettled[0])} still changes after ${MOST_PASSES} passes, so references may be wrong.`;
        this.diagnostics.push({ severity: "warning", kind: "build", message, file });
        break;
      }
      report = await this.typeset();
    }
    this.diagnostics.push(...this.toolWarnings.values());
    if (this.hasFailed || existsSync(this.plan.draftPath)) return;
    const message = this.pages === 0 ? "The document has no pages." : "The document has pages, but wrote no PDF.";
    this.diagnostics.push({ severity: "error", kind: "build", message, file });
  }
}
