/** One thread of `quoin bench linebreak`, with one breaker. */
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { loadBundle } from "../../../core/load-on-demand.js";
import type { BreakParameters } from "../api.js";
import type { Breaker, Reply, Request, ThreadData } from "./protocol.js";
import { checkBreaks } from "./quality.js";

const { path, paragraphs, turn } = workerData as ThreadData;
const current = { items: [] as unknown[], parameters: [] as unknown[] };

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function loadBreaker(): Promise<Breaker> {
  if (path?.endsWith(".lua"))
    return loadBundle<typeof import("./lua-breaker.entry.js")>("lua-breaker").loadLuaBreaker(path);
  const run =
    path === undefined
      ? loadBundle<typeof import("../api.js")>("linebreak").breakItems
      : (await import(pathToFileURL(path).href)).default;
  if (typeof run !== "function") throw new Error("the default export is no function");
  const indexesOf = (result: unknown): unknown => (result as { breaks?: unknown } | undefined)?.breaks ?? result;
  // Each case gets a copy, and the breaks are checked against the original.
  return { base: 0, convert: structuredClone, run, indexesOf };
}

function beginCase({ base, convert, run, indexesOf }: Breaker, changes: BreakParameters): number[][] {
  current.items = paragraphs.map(({ items }) => convert(items));
  current.parameters = paragraphs.map(({ parameters }) => convert({ ...parameters, ...changes }));
  return paragraphs.map(({ items }, i) => {
    try {
      return checkBreaks(items, indexesOf(run(current.items[i], current.parameters[i])), base);
    } catch (error) {
      throw new Error(`paragraph ${i + 1}: ${messageOf(error)}`);
    }
  });
}

function takeTurns({ run }: Breaker, turns: number): void {
  const { items, parameters } = current;
  for (let taken = Atomics.add(turn, 0, 1); taken < turns; taken = Atomics.add(turn, 0, 1)) {
    run(items[taken % items.length], parameters[taken % items.length]);
  }
}

let loading: Promise<Breaker> | undefined;

async function answer(request: Request): Promise<Reply> {
  try {
    const breaker = await (loading ??= loadBreaker());
    if (request.type === "case") return { breaks: beginCase(breaker, request.changes) };
    takeTurns(breaker, request.turns);
    return {};
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

parentPort?.on("message", async (request: Request) => parentPort?.postMessage(await answer(request)));
