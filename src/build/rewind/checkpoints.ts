/** Taking checkpoints, and choosing the one that a pass may start from. */

import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { toText } from "../../core/bytes.js";
import { bundlePath } from "../../core/load-on-demand.js";
import { printer } from "../../core/print.js";
import { checkpointHooks, keptAcrossRewinds } from "../../core/rewinding.js";
import { cacheFolder } from "../../files/index.js";
import { Plan } from "../../lua/modules/lpeg/plan.js";
import { random } from "../../lua/runtime/library/math.js";
import { pool } from "../../pipeline/index.js";
import { type FileLines, NO_STOP } from "../../tex/input/file-lines.js";
import { sources } from "../../tex/input/sources.js";
import { line } from "../../tex/input/stack.js";
import { inputObservers } from "../../tex/io/input-files.js";
import { toUtf8 } from "../encodings.js";
import { betweenCommands } from "../engine/between-commands.js";
import type { Observation } from "../engine/observation.js";
import { EXPLANATION_DESCRIPTOR, type PassRequest } from "../engine/protocol.js";
import { isReadInPieces } from "../long-sources.js";
import { changedFiles, contentStamp, readIfPresent } from "../stamps.js";
import { HeapImage, NotRewindable } from "./heap-image.js";
import { ReservedMemory } from "./reserved-memory.js";
import {
  adoptRun,
  followClock,
  mobilityOf,
  obstacleToSharing,
  type Surroundings,
  surroundingsFor,
  watchIndividuality,
} from "./sharing.js";
import { Stops } from "./stops.js";
import { System, type SystemImage } from "./system-image.js";
import { revealName } from "./withheld-name.js";

const MOST_CHECKPOINTS = 3;

interface Image {
  readonly heap: HeapImage;
  readonly system: SystemImage;
}

/** A pass in mid-run, and all that it had seen of the world. */
interface Checkpoint extends Surroundings {
  /** Gone once Lua has asked for a collection. */
  heap: HeapImage | undefined;
  readonly observation: Observation;
  /** When the run began. */
  readonly startedAt: number;
  /** The part of the main file that had been read. */
  readonly prefix: Buffer;
  readonly lineNumber: number;
  /** Whether other documents may start from it. */
  isShared: boolean;
  /** LaTeX seeds Lua's generator from the clock. Documents that draw from it must not all get the same numbers. */
  readonly randomNumbers: { readonly isUsed: boolean } | undefined;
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

/** All that two passes must have in common for one to start from the other's checkpoint. */
function settingsOf({ command, args, environment, inputEncoding }: PassRequest): string {
  return JSON.stringify([command, args, { ...environment, PWD: "" }, inputEncoding, new Date().toDateString()]);
}

const isOwnedBy = ({ owner }: Checkpoint, { source, draftPath }: PassRequest): boolean =>
  owner.source === source && owner.draftPath === draftPath;

export class Checkpoints {
  private readonly memory = new ReservedMemory();
  private readonly system = new System();
  private readonly stops = new Stops();
  private readonly pristine: Image;
  private isPristine = true;
  private settings = "";
  /** Those on the way of the present pass, in order. */
  private taken: Checkpoint[] = [];
  /** The latest of another preamble. */
  private spare: Checkpoint[] = [];
  private startedAt = 0;

  /** To be called before the engine has run. Throws where the system cannot support checkpoints. */
  constructor() {
    keptAcrossRewinds(Plan.prototype);
    keptAcrossRewinds(this);
    followClock();
    checkpointHooks.release = () => {
      for (const checkpoint of this.taken) checkpoint.heap = undefined;
    };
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

  private take(observation: Observation, mainLines: FileLines, obstacle: string | undefined): void {
    const { mainPath, inputs, request } = observation;
    explain("paused");
    try {
      if (observation.isMainReadTwice) throw new NotRewindable("the main file is read twice");
      if (process.memoryUsage.rss() > (request.memoryMegabytes / 3) * 2 ** 20)
        throw new NotRewindable("it could take the engine past its memory limit");
      const { [mainPath]: _main, ...stamps } = inputs;
      const prefix = Buffer.from(mainLines.bytes.subarray(0, mainLines.offset));
      const lineNumber = (sources.open[2]?.interrupted ?? line).number;
      if (this.taken.length + this.spare.length >= MOST_CHECKPOINTS && !this.spare.pop()) this.taken.splice(1, 1);
      printer.log?.flush();
      const origin = { observation, owner: request, startedAt: this.startedAt };
      const sharing = {
        isShared: obstacle === undefined,
        mobility: mobilityOf(observation),
        randomNumbers: random.numbers,
      };
      this.taken.push({ ...this.captureImage(), ...origin, ...sharing, prefix, lineNumber, stamps });
      explain(`checkpoint at line ${lineNumber}, ${obstacle ? `not shared because of ${obstacle}` : "shared"}`);
    } catch (error) {
      explain(`no checkpoint: ${(error as Error).message}`);
    }
  }

  /** In the preamble, each line has a pause. */
  private aim(mainLines: FileLines): void {
    const { ahead, preambleEnd = 0 } = this.stops;
    const isInPreamble = mainLines.lineOffset < preambleEnd;
    mainLines.stopOffset = isInPreamble ? 0 : (ahead[0] ?? NO_STOP);
    if (!isInPreamble) revealName();
  }

  private pause(observation: Observation, mainLines: FileLines): void {
    if (sources.open[1]?.provider !== mainLines) return;
    if (observation.isStartingUp) return mainLines.onStop?.();
    const { stops } = this;
    const obstacle = obstacleToSharing();
    if (obstacle === undefined) stops.noteOpening(mainLines.lineOffset, mainLines.offset);
    const isDue = stops.ahead[0] <= mainLines.lineOffset;
    stops.ahead = stops.ahead.filter((offset) => offset > mainLines.lineOffset);
    if (isDue) this.take(observation, mainLines, obstacle);
    this.aim(mainLines);
  }

  /** The files as this pass must find them at a checkpoint, if that is provably on its way. */
  private filesAt(checkpoint: Checkpoint, request: PassRequest, text: Buffer): SystemImage | undefined {
    const isOwn = isOwnedBy(checkpoint, request);
    const isOffered = checkpoint.isShared && checkpoint.startedAt >= request.sharesSince;
    if (!(isOffered || (isOwn && request.mayResume)) || !beginsWith(text, checkpoint.prefix)) return undefined;
    const surroundings = isOwn ? checkpoint : surroundingsFor(request, checkpoint);
    const [changed] = surroundings === undefined ? ["the document's place"] : changedFiles(surroundings.stamps);
    if (changed === undefined) return surroundings?.system;
    explain(`the checkpoint at line ${checkpoint.lineNumber} does not hold: ${changed} differs`);
    return undefined;
  }

  private resume(
    checkpoint: Checkpoint,
    system: SystemImage,
    request: PassRequest,
    bytes: Buffer,
    text: Buffer,
  ): boolean {
    try {
      this.restoreImage({ heap: checkpoint.heap as HeapImage, system });
    } catch (error) {
      explain(`clean start: ${(error as Error).message}`);
      return false;
    }
    const { observation } = checkpoint;
    const isOwn = isOwnedBy(checkpoint, request);
    if (isOwn) observation.request = request;
    else if (!adoptRun(observation, request, system.written.get(request.logPath) as Buffer)) return false;
    observation.inputs[request.source] = contentStamp(bytes);
    const mainLines = observation.mainLines as FileLines;
    Object.assign(mainLines, { bytes: text, size: text.length });
    this.aim(mainLines);
    this.startedAt = checkpoint.startedAt;
    explain(`resumed at line ${checkpoint.lineNumber}${isOwn ? "" : ` of ${checkpoint.owner.source}`}`);
    return true;
  }

  /** Rewinds to the latest checkpoint that is provably on this pass's way, or else to an engine that has never run. */
  rewind(request: PassRequest): Observation | undefined {
    const known =
      settingsOf(request) === this.settings ? [...this.spare, ...this.taken].filter(({ heap }) => heap) : [];
    this.settings = settingsOf(request);
    const bytes =
      (isReadInPieces(request.source, request) ? undefined : readIfPresent(request.source)) ?? Buffer.alloc(0);
    const text = toUtf8(bytes, request.inputEncoding);
    const files = new Map(known.map((checkpoint) => [checkpoint, this.filesAt(checkpoint, request, text)]));
    this.taken = known.filter((each) => files.get(each)).sort((one, other) => one.prefix.length - other.prefix.length);
    this.spare = known
      .filter((each) => each.isShared && !beginsWith(text, each.prefix) && !isOwnedBy(each, request))
      .slice(-1);
    const checkpoint = this.taken.at(-1);
    this.stops.plan(request, text, checkpoint?.prefix.length ?? 0);
    if (checkpoint && this.resume(checkpoint, files.get(checkpoint) as SystemImage, request, bytes, text))
      return checkpoint.observation;
    this.taken = [];
    if (!this.isPristine) this.restoreImage(this.pristine);
    this.isPristine = false;
    this.startedAt = Date.now();
    explain("clean start");
    return undefined;
  }

  /** Has a pass that starts cleanly take its checkpoints. */
  attach(observation: Observation): void {
    this.system.cacheFolder = toText(cacheFolder());
    inputObservers.push(({ provider }) => {
      const { mainLines } = observation;
      if (mainLines === undefined || provider !== mainLines) return;
      this.system.beginDocument();
      watchIndividuality(observation);
      this.aim(mainLines);
      mainLines.onStop = () => betweenCommands(this, () => this.pause(observation, mainLines));
    });
  }

  /** Returns whether the pass counts. If not, it is to be run again. */
  endPass(observation: Observation): boolean {
    this.system.closeFiles();
    this.stops.endPass(observation);
    const drawnFrom = this.taken.filter(({ randomNumbers }) => randomNumbers?.isUsed);
    for (const checkpoint of drawnFrom) checkpoint.isShared = false;
    if (drawnFrom.every((checkpoint) => isOwnedBy(checkpoint, observation.request))) return true;
    explain("the pass is void: it drew another document's random numbers");
    this.taken = [];
    return false;
  }
}
