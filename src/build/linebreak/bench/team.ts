/** The threads that run one breaker. */
import { Worker } from "node:worker_threads";
import { bundlePath } from "../../../core/load-on-demand.js";
import type { BreakParameters } from "../api.js";
import type { CapturedParagraph } from "../capture.js";
import type { Reply, Request, ThreadData } from "./protocol.js";
import { BenchError } from "./report.js";

export class Team {
  private readonly turn = new Int32Array(new SharedArrayBuffer(4));
  private readonly workers: Worker[];
  /** Rejects what is being waited for. */
  private fail: (fault: string) => void = () => {};
  private fault: string | undefined;

  constructor(
    readonly name: string,
    path: string | undefined,
    paragraphs: readonly CapturedParagraph[],
    size: number,
  ) {
    const workerData: ThreadData = { path, paragraphs, turn: this.turn };
    this.workers = Array.from({ length: size }, () => {
      // What a breaker prints must not get into the JSON.
      const worker = new Worker(bundlePath("linebreak-thread"), { workerData, stdout: true });
      worker.stdout.on("data", (output) => process.stderr.write(output));
      worker.on("error", (error) => this.fail((this.fault ??= String(error))));
      worker.on("exit", () => this.fail((this.fault ??= "it ended its thread")));
      return worker;
    });
  }

  private ask(request: Request, threads: number): Promise<Reply[]> {
    return new Promise((resolve, reject) => {
      this.fail = (fault) => reject(new BenchError(`the breaker ${this.name} failed: ${fault}`));
      if (this.fault !== undefined) this.fail(this.fault);
      const replies: Reply[] = [];
      for (const worker of this.workers.slice(0, threads)) {
        worker.once("message", (reply: Reply) => {
          if (reply.fault !== undefined) this.fail(reply.fault);
          else if (replies.push(reply) === threads) resolve(replies);
        });
        worker.postMessage(request);
      }
    });
  }

  /** Returns each paragraph's breaks. */
  async beginCase(changes: BreakParameters): Promise<number[][]> {
    const [{ breaks = [] }] = await this.ask({ type: "case", changes }, this.workers.length);
    return breaks;
  }

  async run(turns: number, threads: number): Promise<void> {
    Atomics.store(this.turn, 0, 0);
    await this.ask({ type: "run", turns }, threads);
  }

  stop(): void {
    for (const worker of this.workers) void worker.terminate();
  }
}
