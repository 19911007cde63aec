/** Runs the stages on a claimed slot, on whichever thread claimed it. */
import { publishReleasedNodes } from "../core/nodes/allocator.js";
import { freeNode, type NodeId, NULL } from "../core/nodes/index.js";
import { printer, Target } from "../core/print.js";
import { enterStage, leaveStage, profile, Stage } from "../core/profile.js";
import { breakDetached } from "../stages/linebreak/index.js";
import { fillPage } from "../stages/page-builder/index.js";
import { deflateContent, renderPage } from "../stages/shipout/page-job.js";
import { prepareText } from "../stages/text/index.js";
import {
  PageWord,
  ParagraphWord,
  Phase,
  pageBuilding,
  pages,
  paragraphs,
  type Ring,
  STREAM_CAPACITY,
  streamBuffer,
  Word,
} from "./board.js";

function finish(ring: Ring, slot: number, phase: Phase): void {
  publishReleasedNodes();
  ring.publish(slot, phase);
}

/** Runs a stage on a paragraph that may never be used, so nothing that it prints may be seen. */
function runUnheard(stage: (slot: number) => void, slot: number): void {
  const { target } = printer;
  printer.target = Target.Capture;
  printer.captured = "";
  stage(slot);
  if (printer.captured !== "") paragraphs.words[slot + ParagraphWord.HasSpoken] = 1;
  printer.target = target;
}

function prepareSlot(slot: number): void {
  const { words } = paragraphs;
  words[slot + ParagraphWord.Tail] = prepareText(
    words[slot + ParagraphWord.Head] as NodeId,
    words[slot + ParagraphWord.Tail] as NodeId,
  );
}

function breakSlot(slot: number): void {
  const { words } = paragraphs;
  const head = words[slot + ParagraphWord.Head] as NodeId;
  const lines = breakDetached(head, words[slot + ParagraphWord.Tail] as NodeId, 0);
  freeNode(head);
  words[slot + ParagraphWord.Head] = lines.head;
  words[slot + ParagraphWord.Tail] = lines.tail;
  words[slot + ParagraphWord.FirstLine] = lines.firstLine;
  words[slot + ParagraphWord.PrevGraf] = lines.prevGraf;
  words[slot + ParagraphWord.PrevDepth] = lines.prevDepth;
  words[slot + ParagraphWord.Badness] = lines.badness;
}

export function runLinebreakJob(slot: number): void {
  runUnheard(breakSlot, slot);
  finish(paragraphs, slot, Phase.Done);
}

/** A thread that also breaks lines keeps the paragraph, since its nodes are in that core's cache. */
export function runTextJob(slot: number, alsoBreaks: boolean): void {
  runUnheard(prepareSlot, slot);
  if (alsoBreaks) runLinebreakJob(slot);
  else finish(paragraphs, slot, Phase.Awaits);
}

export function runPageBuilderJob(): void {
  pageBuilding.words[Word.Data] = fillPage();
  finish(pageBuilding, 0, Phase.Done);
}

export function runShipoutJob(slot: number): void {
  const [box, x, y, digits, compressLevel, fontRevision, length] = pages.words.subarray(slot + PageWord.Box);
  enterStage(Stage.Shipout);
  const bytes =
    box === NULL
      ? deflateContent(streamBuffer(slot, length), compressLevel)
      : renderPage({ box: box as NodeId, x, y, digits, compressLevel, fontRevision });
  leaveStage();
  if (bytes.length > STREAM_CAPACITY) throw new Error("a page is too large for a worker; use --threads=1");
  streamBuffer(slot, bytes.length).set(bytes);
  pages.words[slot + PageWord.Length] = bytes.length;
  finish(pages, slot, Phase.Done);
}

/** Turns profiling on for this thread. */
export function startProfiling(thread: number): void {
  profile.isOn = true;
  profile.thread = thread;
}
