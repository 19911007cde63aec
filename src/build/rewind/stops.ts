/** Where in the main file a pass takes its checkpoints. */
import type { Observation } from "../engine/observation.js";
import type { PassRequest } from "../engine/protocol.js";
import { endOfPreamble } from "../source.js";
import { changedFiles } from "../stamps.js";

/** A checkpoint in the body pays only if it saves at least this much of the main file. */
const SHORTEST_STRIDE = 40_000;
/** One in mid-preamble must save this much time. */
const SMALLEST_GAIN_MS = 200;
/** How far before an edit, and before the end, a checkpoint is taken: the next edit is probably near. */
const LEAD = 4_000;
const LAST_PAGES = 30_000;

/** A pause in a preamble at which the run could have been any document's. */
interface Opening {
  /** Of the line that had just begun, and of the end of all that had been read. */
  readonly lineOffset: number;
  readonly readOffset: number;
  readonly time: number;
}

interface LatestPass {
  readonly source: string;
  readonly text: Buffer;
  /** The stamps of what the author may edit, and the offsets at which it is first used. */
  readonly inputs: Record<string, string>;
  readonly firstUses: ReadonlyMap<string, number>;
}

function commonLength(one: Buffer, other: Buffer): number {
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  return same;
}

export class Stops {
  /** The offsets that are still ahead, in order. */
  ahead: number[] = [];
  /** Where the line with `\begin{document}` starts. */
  preambleEnd: number | undefined;
  private latest: LatestPass | undefined;
  private editedAt: number | undefined;
  /** Of the latest preamble that was read. */
  private openings: Opening[] = [];

  noteOpening(lineOffset: number, readOffset: number): void {
    this.openings.push({ lineOffset, readOffset, time: performance.now() });
  }

  /** The offset in the main file from which on the last pass would have gone differently, by the author's doing. */
  private findEdit(text: Buffer, { text: before, inputs, firstUses }: LatestPass): number | undefined {
    const offsets = changedFiles(inputs).map((path) => firstUses.get(path) ?? 0);
    if (!text.equals(before)) offsets.push(commonLength(text, before) - LEAD);
    return offsets.length > 0 ? Math.min(...offsets) : undefined;
  }

  private stopBeforeEdit(text: Buffer, from: number): number[] {
    const { latest } = this;
    this.editedAt = (latest && this.findEdit(text, latest)) ?? this.editedAt;
    const isAfterEdit = this.editedAt !== undefined;
    // The line before, so that a line with `\include` has not begun.
    const wanted = text.lastIndexOf(10, Math.max(0, (this.editedAt ?? text.length - LAST_PAGES) - 2)) + 1;
    const skipsFiles = [...(latest?.firstUses ?? [])].some(
      ([path, offset]) => path.endsWith(".tex") && latest?.inputs[path] && offset >= from && offset < wanted,
    );
    const base = Math.max(from, this.preambleEnd ?? 0);
    return wanted > base + (isAfterEdit && skipsFiles ? 0 : SHORTEST_STRIDE) ? [wanted] : [];
  }

  /** Two documents whose preambles part halfway are probably followed by a third. */
  private stopBeforeParting(text: Buffer, other: Buffer, from: number): number[] {
    const common = commonLength(text, other);
    const shared = this.openings.filter(({ readOffset }) => readOffset <= common && readOffset >= from);
    const last = shared.at(-1);
    if (last === undefined || last.readOffset === from || last.lineOffset >= (this.preambleEnd ?? 0)) return [];
    return last.time - shared[0].time >= SMALLEST_GAIN_MS ? [last.lineOffset] : [];
  }

  /** `from` is how much of the main file the pass skips. */
  plan(request: PassRequest, text: Buffer, from: number): void {
    const preambleEnd = request.args.includes("--threads=1") ? endOfPreamble(text.toString("latin1")) : undefined;
    const readsPreamble = preambleEnd !== undefined && from <= preambleEnd;
    this.preambleEnd = preambleEnd;
    this.ahead = [];
    if (this.latest !== undefined && this.latest.source !== request.source) {
      if (readsPreamble) this.ahead = this.stopBeforeParting(text, this.latest.text, from);
      this.latest = this.editedAt = undefined;
    }
    if (readsPreamble) {
      this.ahead.push(preambleEnd);
      this.openings = [];
      this.noteOpening(0, from);
    }
    if (request.expectsEdits) this.ahead.push(...this.stopBeforeEdit(text, from));
  }

  endPass({ mainLines, mainPath, inputs, outputs, firstUses }: Observation): void {
    const authored = Object.entries(inputs).filter(([path]) => path !== mainPath && !outputs.has(path));
    const text = Buffer.from(mainLines?.bytes ?? []);
    this.latest = { source: mainPath, text, inputs: Object.fromEntries(authored), firstUses: new Map(firstUses) };
  }
}
