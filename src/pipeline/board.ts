/**
 * The jobs that threads hand to each other: fixed rings of slots in shared memory.
 *
 * The front end fills a slot and publishes it by storing its phase. A thread claims it by advancing the phase
 * atomically, and then owns the slot and its nodes until it stores the next phase. Only the front end empties a slot.
 */
import { Slot } from "../core/parameters.js";
import { sharedInt32, sharedUint8 } from "../core/shared-memory.js";

export const enum Phase {
  Empty,
  /** A paragraph waits for hyphenation, ligaturing and kerning. */
  AwaitsText,
  InText,
  /** A job waits for its last, or only, stage. */
  Awaits,
  InProgress,
  Done,
}

/** The words of a slot. Those from `Data` on depend on the kind of job. */
export const enum Word {
  Phase,
  /** Lower numbers are taken first. */
  Sequence,
  Data,
  Size = 16,
}

export const enum ParagraphWord {
  Head = 2,
  Tail,
  FirstLine,
  PrevGraf,
  PrevDepth,
  Badness,
  /** The stages printed something, which must come at its place in the log: the front end does the work again. */
  HasSpoken,
}

export const enum PageWord {
  /** Null for a stream that only needs deflating. */
  Box = 2,
  X,
  Y,
  Digits,
  CompressLevel,
  FontRevision,
  /** Of the bytes in the slot's buffer: first the stream to deflate, then the result. */
  Length,
}

export class Ring {
  readonly words: Int32Array;

  constructor(
    name: string,
    readonly capacity: number,
  ) {
    this.words = sharedInt32(`pipeline.${name}`, capacity * Word.Size);
  }

  /** The slot for a sequence number, as an offset into `words`. */
  slotOf(sequence: number): number {
    return (sequence % this.capacity) * Word.Size;
  }

  phaseOf(slot: number): Phase {
    return Atomics.load(this.words, slot);
  }

  tryClaim(slot: number, awaiting: Phase): boolean {
    return Atomics.compareExchange(this.words, slot, awaiting, awaiting + 1) === awaiting;
  }

  /** Claims the oldest or the newest slot in this phase, or returns -1. */
  claim(awaiting: Phase, prefersNewest = false): number {
    const { words } = this;
    for (;;) {
      let best = -1;
      for (let slot = 0; slot < words.length; slot += Word.Size) {
        if (words[slot] !== awaiting) continue;
        if (best < 0 || words[slot + Word.Sequence] > words[best + Word.Sequence] === prefersNewest) best = slot;
      }
      if (best < 0 || this.tryClaim(best, awaiting)) return best;
    }
  }

  /** Gives up the slot, and wakes whoever can go on with it. */
  publish(slot: number, phase: Phase): void {
    Atomics.store(this.words, slot, phase);
    ring(phase === Phase.Done ? Bell.FrontEnd : Bell.Workers);
  }
}

export const paragraphs = new Ring("paragraphs", 16);
export const pages = new Ring("pages", 16);
export const pageBuilding = new Ring("pageBuilding", 1);

export const STREAM_CAPACITY = 1 << 24;
const streamBuffers = sharedUint8("pipeline.streams", pages.capacity * STREAM_CAPACITY);

export function streamBuffer(slot: number, length: number): Uint8Array {
  const start = (slot / Word.Size) * STREAM_CAPACITY;
  return streamBuffers.subarray(start, start + length);
}

/** The parameters of the paragraphs in flight, and after them a number that changes when they do. */
export const paragraphValues = sharedInt32("pipeline.paragraphValues", Slot.FrozenEnd + 1);
export const pageBuilderValues = sharedInt32("pipeline.pageBuilderValues", Slot.FrozenEnd);

/** Offsets into `signals`, a cache line apart. A bell is a count of rings, followed by a count of sleepers. */
export const enum Bell {
  Workers = 0,
  FrontEnd = 16,
}

export const enum Signal {
  /** One bit for each role that a running worker has. */
  ReadyRoles = 32,
  ReadyWorkers,
  Stop,
  /** The length of `failureText` plus one, once a worker has failed. */
  Failure,
}

export const signals = sharedInt32("pipeline.signals", 48);
export const failureText = sharedUint8("pipeline.failure", 4096);

export function ring(bell: Bell): void {
  Atomics.add(signals, bell, 1);
  if (Atomics.load(signals, bell + 1) > 0) Atomics.notify(signals, bell);
}

// About 20 µs, which is what going to sleep and waking would cost.
const SPINS = 2000;

/** Returns once the bell has rung more than `heard` times, or false after the timeout. */
export function awaitBell(bell: Bell, heard: number, milliseconds: number): boolean {
  for (let i = 0; i < SPINS; i++) if (Atomics.load(signals, bell) !== heard) return true;
  Atomics.add(signals, bell + 1, 1);
  const outcome = Atomics.wait(signals, bell, heard, milliseconds);
  Atomics.sub(signals, bell + 1, 1);
  return outcome !== "timed-out";
}

export const enum Role {
  Text = 1,
  Linebreak = 2,
  PageBuilder = 4,
  Shipout = 8,
}
