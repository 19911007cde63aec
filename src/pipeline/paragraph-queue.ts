/**
 * Paragraphs that are typeset ahead of the front end, oldest first. All were submitted under the same parameters; the
 * front end takes them only while its own are still those, and so it can also work on them itself instead of waiting.
 */
import { freeList, type NodeId } from "../core/nodes/index.js";
import { Int, Slot, values } from "../core/parameters.js";
import type { DetachedLines } from "../stages/linebreak/index.js";
import { ParagraphWord, Phase, paragraphs, paragraphValues, Word } from "./board.js";
import { runLinebreakJob, runTextJob } from "./jobs.js";
import { pool, waitUntil } from "./pool.js";

const queue = { oldest: 0, next: 0 };

export const paragraphsInFlight = (): number => queue.next - queue.oldest;
export const MAX_PARAGRAPHS_IN_FLIGHT: number = paragraphs.capacity;

export function haveParametersChanged(): boolean {
  for (let slot = 0; slot < Slot.FrozenEnd; slot++) {
    if (values[slot] !== paragraphValues[slot] && slot !== Int.OutputPenalty) return true;
  }
  return false;
}

/** Only while no paragraph is in flight. */
export function freezeParameters(): void {
  paragraphValues.set(values.subarray(0, Slot.FrozenEnd));
  paragraphValues[Slot.FrozenEnd]++;
}

/** Takes over the list after the temp node `head`, and that node. */
export function submitParagraph(head: NodeId, tail: NodeId): void {
  const { words } = paragraphs;
  const slot = paragraphs.slotOf(queue.next);
  words[slot + Word.Sequence] = queue.next++;
  words[slot + ParagraphWord.Head] = head;
  words[slot + ParagraphWord.Tail] = tail;
  words[slot + ParagraphWord.HasSpoken] = 0;
  paragraphs.publish(slot, Phase.AwaitsText);
}

function workOn(slot: number): boolean {
  if (paragraphs.tryClaim(slot, Phase.AwaitsText)) runTextJob(slot, true);
  else if (paragraphs.tryClaim(slot, Phase.Awaits)) runLinebreakJob(slot);
  else return false;
  return true;
}

/** The oldest paragraph's lines, or `undefined` if the stages had something to say about it. */
export function takeParagraph(): DetachedLines | undefined {
  const { words } = paragraphs;
  const slot = paragraphs.slotOf(queue.oldest);
  const isDone = (): boolean => paragraphs.phaseOf(slot) === Phase.Done;
  for (let sequence = queue.oldest; sequence < queue.next && !isDone() && !pool.insistsOnWorkers; sequence++) {
    workOn(paragraphs.slotOf(sequence));
  }
  waitUntil("front end needs a paragraph", isDone);
  if (words[slot + ParagraphWord.HasSpoken] !== 0) {
    dropParagraph();
    return undefined;
  }
  queue.oldest++;
  words[slot] = Phase.Empty;
  return {
    head: words[slot + ParagraphWord.Head] as NodeId,
    tail: words[slot + ParagraphWord.Tail] as NodeId,
    firstLine: words[slot + ParagraphWord.FirstLine] as NodeId,
    prevGraf: words[slot + ParagraphWord.PrevGraf],
    prevDepth: words[slot + ParagraphWord.PrevDepth],
    badness: words[slot + ParagraphWord.Badness],
  };
}

/** Throws the oldest paragraph away, once no worker holds it. */
export function dropParagraph(): void {
  const slot = paragraphs.slotOf(queue.oldest++);
  let isOurs = false;
  waitUntil("paragraph thrown away", () => {
    isOurs ||= paragraphs.tryClaim(slot, Phase.AwaitsText) || paragraphs.tryClaim(slot, Phase.Awaits);
    return isOurs || paragraphs.phaseOf(slot) === Phase.Done;
  });
  freeList(paragraphs.words[slot + ParagraphWord.Head] as NodeId);
  paragraphs.words[slot] = Phase.Empty;
}
