/**
 * Engines, as a build sees them. Each is a child process, not a thread: a document has a working folder and an
 * environment, may change both, may call `os.exit`, and must be stoppable whatever it does to time and memory.
 */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { bundlePath } from "../../core/load-on-demand.js";
import {
  CHANNEL_DESCRIPTOR,
  type EngineMessage,
  type PassEvent,
  type PassReport,
  type PassRequest,
} from "./protocol.js";

const KEPT_OUTPUT = 4000;
const IDLE_MS = 10 * 60_000;

/**
 * A batch keeps every core busy, so optimising in the background is not free. Less of it, and later, saves a fifth of
 * the time of an engine's first documents. The flags are those of one V8, and an unknown one is fatal.
 */
const OPTIMISER_FLAGS = process.version.startsWith("v20.")
  ? ["--max-inlined-bytecode-size-cumulative=120", "--interrupt-budget=400000"]
  : [];

/** `output` is the end of what the engine printed. */
export type PassOutcome = { readonly output: string } & (
  | { readonly end: "done"; readonly report: PassReport }
  | { readonly end: "out-of-memory" }
  | { readonly end: "died"; readonly cause: string }
);

function spawnEngine(isForOnePass: boolean): ChildProcess {
  const bin = join(dirname(bundlePath("engine-process")), "../bin");
  // With the commands' own flags, an engine has their stack and heap.
  const flags = readFileSync(join(bin, "quoinlatex.cjs"), "utf8").split("\n")[0].match(/--\S+/g) ?? [];
  // An engine opens no connection, and loading certificates takes longer than a short document.
  const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...env } = process.env;
  if (isForOnePass) env.QUOIN_FRESH_ENGINES = "1";
  const stdio = ["ignore", "pipe", "pipe", "pipe", env.QUOIN_EXPLAIN_REWINDS ? 2 : "ignore"] as const;
  return spawn(process.execPath, [...flags, ...OPTIMISER_FLAGS, join(bin, "engine-process.cjs")], {
    env,
    stdio: [...stdio],
    detached: true,
  });
}

class EngineProcess {
  isUsable = true;
  private readonly child: ChildProcess;
  private readonly channel: Socket;
  private output = "";
  private isStopped = false;
  private isOutOfMemory = false;
  private idleTimer: NodeJS.Timeout | undefined;
  private pass: { finish(outcome: PassOutcome): void; onEvent(event: PassEvent): void } | undefined;

  constructor(isForOnePass: boolean) {
    const child = (this.child = spawnEngine(isForOnePass));
    this.channel = child.stdio[CHANNEL_DESCRIPTOR] as Socket;
    for (const stream of [child.stdout, child.stderr])
      stream?.setEncoding("utf8").on("data", (text) => this.keep(text));
    // A broken channel means that the process has ended, which `close` reports.
    this.channel.on("error", () => {});
    createInterface(this.channel)
      .on("line", (text) => this.receive(text))
      .on("error", () => {});
    child.on("error", (error) => this.die(error.message));
    child.on("exit", () => this.stop());
    child.on("close", (status, signal) => this.die(signal ?? `exit status ${status}`));
  }

  private keep(text: string): void {
    this.isOutOfMemory ||= /^FATAL ERROR: .*out of memory|^# Fatal .*(size error|out of memory)/m.test(text);
    this.output = (this.output + text).slice(-KEPT_OUTPUT);
  }

  private receive(text: string): void {
    let message: EngineMessage;
    try {
      message = JSON.parse(text);
    } catch {
      // The process was killed as it wrote.
      return;
    }
    if (message.type === "page" || message.type === "reading") this.pass?.onEvent(message);
    else if (message.type === "out-of-memory") this.isOutOfMemory = true;
    else {
      this.isUsable &&= message.report.isReusable;
      // The other pipes may still hold the last words.
      setImmediate(() => this.pass?.finish({ end: "done", report: message.report, output: this.output }));
    }
  }

  private die(cause: string): void {
    this.isUsable = false;
    const { output } = this;
    setImmediate(() =>
      this.pass?.finish(this.isOutOfMemory ? { end: "out-of-memory", output } : { end: "died", cause, output }),
    );
  }

  /** An idle engine does not keep the program alive, and ends with it. */
  private setBusy(isBusy: boolean): void {
    clearTimeout(this.idleTimer);
    if (!isBusy) this.idleTimer = setTimeout(() => this.stop(), IDLE_MS).unref();
    for (const handle of [this.child, ...(this.child.stdio as unknown as (Socket | null)[])])
      handle?.[isBusy ? "ref" : "unref"]();
  }

  async run(request: PassRequest, onEvent: (event: PassEvent) => void, signal: AbortSignal): Promise<PassOutcome> {
    const stop = (): void => this.stop();
    this.output = "";
    this.setBusy(true);
    signal.addEventListener("abort", stop);
    const outcome = await new Promise<PassOutcome>((finish) => {
      this.pass = { finish, onEvent };
      this.channel.write(`${JSON.stringify(request)}\n`);
    });
    this.pass = undefined;
    signal.removeEventListener("abort", stop);
    this.setBusy(false);
    return outcome;
  }

  /** Once it has been waited for, its time counts as this process's. */
  async end(): Promise<void> {
    const { child } = this;
    child.ref();
    this.stop();
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) await once(child, "exit");
  }

  stop(): void {
    this.isUsable = false;
    clearTimeout(this.idleTimer);
    if (this.isStopped || this.child.pid === undefined) return;
    this.isStopped = true;
    try {
      process.kill(-this.child.pid, "SIGKILL");
    } catch {
      // Nothing of its group is left.
    }
  }
}

/** A place in the pool, which one document holds for all its passes. */
export class Engine {
  private process: EngineProcess | undefined;
  private memoryMegabytes = 0;

  async run(request: PassRequest, onEvent: (event: PassEvent) => void, signal: AbortSignal): Promise<PassOutcome> {
    signal.throwIfAborted();
    // What an engine has kept under a higher limit must not count against a lower one.
    if (request.memoryMegabytes < this.memoryMegabytes) this.process?.stop();
    this.memoryMegabytes = request.memoryMegabytes;
    // An untrusted pass must neither find what another has left in memory, nor leave anything there.
    const isUntrusted = request.args.includes("--untrusted");
    if (isUntrusted) this.process?.stop();
    if (!this.process?.isUsable) this.process = new EngineProcess(isUntrusted);
    const outcome = await this.process.run(request, onEvent, signal);
    signal.throwIfAborted();
    return outcome;
  }

  async end(): Promise<void> {
    await this.process?.end();
  }
}

export class EnginePool {
  private readonly idle: Engine[];
  private readonly waiting = new Set<(engine: Engine) => void>();

  constructor(readonly size: number) {
    this.idle = Array.from({ length: size }, () => new Engine());
  }

  /** How many documents are being built. */
  get busyCount(): number {
    return this.size - this.idle.length;
  }

  private take(signal: AbortSignal | undefined): Promise<Engine> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.waiting.delete(accept);
        reject(signal?.reason);
      };
      const accept = (engine: Engine): void => {
        this.waiting.delete(accept);
        signal?.removeEventListener("abort", giveUp);
        resolve(engine);
      };
      signal?.throwIfAborted();
      // The one that was used last is the warmest.
      const engine = this.idle.pop();
      if (engine !== undefined) return resolve(engine);
      this.waiting.add(accept);
      signal?.addEventListener("abort", giveUp);
    });
  }

  async use<Result>(signal: AbortSignal | undefined, work: (engine: Engine) => Promise<Result>): Promise<Result> {
    const engine = await this.take(signal);
    try {
      return await work(engine);
    } finally {
      const [next] = this.waiting;
      if (next === undefined) this.idle.push(engine);
      else next(engine);
    }
  }

  /** Ends the idle engines. */
  async close(): Promise<void> {
    await Promise.all(this.idle.map((engine) => engine.end()));
  }
}
