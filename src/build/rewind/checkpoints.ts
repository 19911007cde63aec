/** When an engine takes checkpoints, and which one a pass may start from. */
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { toText } from "../../core/bytes.js";
import { bundlePath } from "../../core/load-on-demand.js";
import { keptAcrossRewinds } from "../../core/rewinding.js";
import { cacheFolder } from "../../files/index.js";
import { Plan } from "../../lua/modules/lpeg/plan.js";
import { pool } from "../../pipeline/index.js";
import { NO_STOP } from "../../tex/input/file-lines.js";
import { sources } from "../../tex/input/sources.js";
import { line } from "../../tex/input/stack.js";
import { inputObservers } from "../../tex/io/input-files.js";
import { pauseMainLoop } from "../../tex/main-loop.js";
import { toUtf8 } from "../encodings.js";
import type { Observation } from "../engine/observation.js";
import { EXPLANATION_DESCRIPTOR, type PassRequest } from "../engine/protocol.js";
import { isReadInPieces } from "../long-sources.js";
import { endOfPreamble } from "../source.js";
import { changedFiles, contentStamp, readIfPresent } from "../stamps.js";
import { HeapImage, NotRewindable } from "./heap-image.js";
import { ReservedMemory } from "./reserved-memory.js";
import { System, type SystemImage } from "./system-image.js";

/** A checkpoint in the body pays only if it saves at least this much of the main file. */
const SHORTEST_STRIDE = 40_000;
/** How far before an edit, and before the end, a checkpoint is taken: the next edit is probably near. */
const LEAD = 4_000;
const LAST_PAGES = 30_000;
const MOST_CHECKPOINTS = 3;

interface Image {
  readonly heap: HeapImage;
  readonly system: SystemImage;
}

/** A pass in mid-run, and all that it had seen of the world. */
interface Checkpoint extends Image {
  readonly observation: Observation;
  /** The part of the main file that had been read. */
  readonly prefix: Buffer;
  readonly lineNumber: number;
  /** Of the other inputs. */
  readonly stamps: Record<string, string>;
}

export function explain(text: string): void {
  if (!process.env.QUOIN_EXPLAIN_REWINDS) return;
  const { user, system } = process.cpuUsage();
  const megabytes = Math.round(process.memoryUsage.rss() / 2 ** 20);
  writeSync(EXPLANATION_DESCRIPTOR, `engine at ${Math.round((user + system) / 1000)} ms, ${megabytes} MB: ${text}\n`);
}

/** Bundles that load on demand have state of their own, out of a checkpoint's reach. */
function loadedBundles(): [cache: Record<string, unknown>, paths: string[]] {
  const { cache } = createRequire(import.meta.url);
  return [cache, Object.keys(cache).filter((path) => dirname(path) === dirname(bundlePath("engine-process")))];
}

/** A line that ended with the file, or in CR, may go on in the new text. */
function beginsWith(text: Buffer, prefix: Buffer): boolean {
  const last = prefix.at(-1);
  const isLineComplete = last === 10 || (last === 13 && text[prefix.length] !== 10);
  return prefix.equals(isLineComplete ? text.subarray(0, prefix.length) : text);
}

export class Checkpoints {
  private readonly memory = new ReservedMemory();
  private readonly system = new System();
  private readonly pristine: Image;
  private isPristine = true;
  /** The request and the day that the checkpoints are of. */
  private key = "";
  private taken: Checkpoint[] = [];
  /** The offsets in the main file at which this pass takes checkpoints, in order. */
  private stops: number[] = [];
  private latest: { text: Buffer; inputs: Record<string, string>; firstUses: Map<string, number> } | undefined;
  private editedAt: number | undefined;

  /** To be called before the engine has run. Throws where the system cannot support checkpoints. */
  constructor() {
    keptAcrossRewinds(Plan.prototype);
    keptAcrossRewinds(this);
    this.pristine = this.captureImage();
  }

  /** Stage workers hold on to the engine's memory. */
  get isRewindable(): boolean {
    return !pool.isStarted || pool.threads === 1;
  }

  private captureImage(): Image {
    if (loadedBundles()[1].length > 0) throw new NotRewindable(loadedBundles()[1][0]);
    return { system: this.system.capture(), heap: new HeapImage(this.memory) };
  }

  private restoreImage({ heap, system }: Image): void {
    const [cache, paths] = loadedBundles();
    for (const path of paths) delete cache[path];
    this.system.restore(system);
    heap.restore();
  }

  private take(observation: Observation): void {
    const { mainLines, mainPath, inputs } = observation;
    if (mainLines === undefined || sources.open[1]?.provider !== mainLines) return;
    this.stops = this.stops.filter((offset) => offset > mainLines.lineOffset);
    mainLines.stopOffset = this.stops[0] ?? NO_STOP;
    explain("paused");
    try {
      if (observation.isMainReadTwice) throw new NotRewindable("the main file is read twice");
      if (process.memoryUsage.rss() > (observation.request.memoryMegabytes / 3) * 2 ** 20)
        throw new NotRewindable("it could take the engine past its memory limit");
      const { [mainPath]: _main, ...stamps } = inputs;
      const prefix = Buffer.from(mainLines.bytes.subarray(0, mainLines.offset));
      const lineNumber = (sources.open[2]?.interrupted ?? line).number;
      if (this.taken.length === MOST_CHECKPOINTS) this.taken.splice(1, 1);
      this.taken.push({ ...this.captureImage(), observation, prefix, lineNumber, stamps });
      explain(`checkpoint at line ${lineNumber}`);
    } catch (error) {
      explain(`no checkpoint: ${(error as Error).message}`);
    }
  }

  /** The offset in the main file from which on the last pass would have gone differently, by the author's doing. */
  private findEdit(text: Buffer): number | undefined {
    if (this.latest === undefined) return undefined;
    const { text: before, inputs, firstUses } = this.latest;
    const offsets = changedFiles(inputs).map((path) => firstUses.get(path) ?? 0);
    let same = 0;
    while (same < text.length && text[same] === before[same]) same++;
    if (!text.equals(before)) offsets.push(same - LEAD);
    return offsets.length > 0 ? Math.min(...offsets) : undefined;
  }

  private planStops(request: PassRequest, text: Buffer, from: number): void {
    const preamble = endOfPreamble(text.toString("latin1"));
    this.stops = preamble !== undefined && from === 0 && request.args.includes("--threads=1") ? [preamble] : [];
    if (!request.expectsEdits) return;
    this.editedAt = this.findEdit(text) ?? this.editedAt;
    const isAfterEdit = this.editedAt !== undefined;
    // The line before, so that a line with `\include` has not begun.
    const wanted = text.lastIndexOf(10, Math.max(0, (this.editedAt ?? text.length - LAST_PAGES) - 2)) + 1;
    const skipsFiles = [...(this.latest?.firstUses ?? [])].some(
      ([path, offset]) => path.endsWith(".tex") && this.latest?.inputs[path] && offset >= from && offset < wanted,
    );
    const base = Math.max(from, preamble ?? 0);
    if (wanted > base + (isAfterEdit && skipsFiles ? 0 : SHORTEST_STRIDE)) this.stops.push(wanted);
  }

  private resume(checkpoint: Checkpoint, text: Buffer, stamp: string): boolean {
    try {
      this.restoreImage(checkpoint);
    } catch (error) {
      explain(`clean start: ${(error as Error).message}`);
      return false;
    }
    const { mainLines, inputs, mainPath } = checkpoint.observation;
    inputs[mainPath] = stamp;
    if (mainLines !== undefined) Object.assign(mainLines, { bytes: text, stopOffset: this.stops[0] ?? NO_STOP });
    return true;
  }

  /** Rewinds to the latest checkpoint that is provably on this pass's way, or else to an engine that has never run. */
  rewind(request: PassRequest): Observation | undefined {
    const key = JSON.stringify([{ ...request, mayResume: undefined }, new Date().toDateString()]);
    if (key !== this.key || !request.mayResume) this.taken = [];
    if (key !== this.key) this.latest = this.editedAt = undefined;
    this.key = key;
    const bytes =
      (isReadInPieces(request.source, request) ? undefined : readIfPresent(request.source)) ?? Buffer.alloc(0);
    const text = toUtf8(bytes, request.inputEncoding);
    const holds = ({ prefix, stamps, lineNumber }: Checkpoint): boolean => {
      const [changed] = beginsWith(text, prefix) ? changedFiles(stamps) : [request.source];
      if (changed !== undefined) explain(`the checkpoint at line ${lineNumber} is stale: ${changed} has changed`);
      return changed === undefined;
    };
    this.taken = this.taken.filter(holds).sort((one, other) => one.prefix.length - other.prefix.length);
    const checkpoint = this.taken.at(-1);
    this.planStops(request, text, checkpoint?.prefix.length ?? 0);
    if (checkpoint !== undefined && this.resume(checkpoint, text, contentStamp(bytes))) {
      explain(`resumed at line ${checkpoint.lineNumber}`);
      return checkpoint.observation;
    }
    this.taken = [];
    if (!this.isPristine) this.restoreImage(this.pristine);
    this.isPristine = false;
    explain("clean start");
    return undefined;
  }

  /** Has a pass that starts cleanly take its checkpoints. */
  attach(observation: Observation): void {
    this.system.cacheFolder = toText(cacheFolder());
    inputObservers.push(({ provider }) => {
      const { mainLines } = observation;
      if (mainLines === undefined || provider !== mainLines) return;
      mainLines.stopOffset = this.stops[0] ?? NO_STOP;
      mainLines.onStop = () => pauseMainLoop(() => this.take(observation));
    });
  }

  endPass({ mainLines, mainPath, inputs, outputs, firstUses }: Observation): void {
    this.system.closeFiles();
    const authored = Object.entries(inputs).filter(([path]) => path !== mainPath && !outputs.has(path));
    const text = Buffer.from(mainLines?.bytes ?? []);
    this.latest = { text, inputs: Object.fromEntries(authored), firstUses: new Map(firstUses) };
  }
}
