/** Hands finished pages to the shipout workers. When the ring is full, the front end does the page itself. */
import { NULL } from "../core/nodes/index.js";
import type { PendingBytes } from "../pdf/writer.js";
import { deflateContent, type PageJob, pageExecutor } from "../stages/shipout/index.js";
import { PageWord, Phase, pages, Role, STREAM_CAPACITY, streamBuffer, Word } from "./board.js";
import { hasWorkersFor, isWorthWorkers, pool, startWorkers, waitUntil } from "./pool.js";

// Starting a worker costs about as much as shipping out this many pages.
const PAGES_BEFORE_STARTING = 100;
const SHORTEST_STREAM_WORTH_SENDING = 1024;

class PageResult implements PendingBytes {
  private bytes: Uint8Array | undefined = undefined;

  constructor(private readonly slot: number) {}

  poll(): Uint8Array | undefined {
    if (this.bytes !== undefined || pages.phaseOf(this.slot) !== Phase.Done) return this.bytes;
    this.bytes = Buffer.from(streamBuffer(this.slot, pages.words[this.slot + PageWord.Length]));
    pages.words[this.slot] = Phase.Empty;
    return this.bytes;
  }

  wait(cause = "output needs a page"): Uint8Array {
    waitUntil(cause, () => this.poll() !== undefined);
    return this.bytes as Uint8Array;
  }
}

const queue = { sequence: 0, pagesSeen: 0, /** By slot: the last job that it held. */ results: [] as PageResult[] };

function hasRoom(): boolean {
  if (!hasWorkersFor(Role.Shipout)) return false;
  const previous = queue.results[queue.sequence % pages.capacity];
  if (pool.insistsOnWorkers) previous?.wait();
  return previous === undefined || previous.poll() !== undefined;
}

function submit(fields: readonly number[]): PageResult {
  const slot = pages.slotOf(queue.sequence);
  pages.words.set(fields, slot + PageWord.Box);
  pages.words[slot + Word.Sequence] = queue.sequence;
  pages.publish(slot, Phase.Awaits);
  return (queue.results[queue.sequence++ % pages.capacity] = new PageResult(slot));
}

/** Waits for every page in flight. */
export function drainPages(cause: string): void {
  for (const result of queue.results) result.wait(cause);
}

export function connectShipout(): void {
  pageExecutor.wantsPages = () => {
    if (isWorthWorkers(++queue.pagesSeen / PAGES_BEFORE_STARTING)) startWorkers(false);
    return hasRoom();
  };
  pageExecutor.render = ({ box, x, y, digits, compressLevel, fontRevision }: PageJob) =>
    submit([box, x, y, digits, compressLevel, fontRevision]);
  pageExecutor.deflate = (bytes, level) => {
    const isWorthSending = bytes.length >= SHORTEST_STREAM_WORTH_SENDING && bytes.length <= STREAM_CAPACITY / 2;
    if (!isWorthSending || !hasRoom()) return deflateContent(bytes, level);
    streamBuffer(pages.slotOf(queue.sequence), bytes.length).set(bytes);
    return submit([NULL, 0, 0, 0, level, 0, bytes.length]);
  };
}
