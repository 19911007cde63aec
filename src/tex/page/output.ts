/** Cuts the page at its best break, and runs the output routine (§1012-§1028). */
import { reportError } from "../../core/errors.js";
import {
  CONTRIBUTIONS_HEAD,
  freeList,
  freeNode,
  HOLD_HEAD,
  link,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  PAGE_HEAD,
  Penalty,
} from "../../core/nodes/index.js";
import { Dim, Int, Toks, values } from "../../core/parameters.js";
import { escapeText } from "../../core/print.js";
import { IGNORE_DEPTH, INFINITE_BADNESS, INFINITE_PENALTY, MAX_DIMEN } from "../../core/scaled.js";
import { filteredVpack } from "../../stages/packing/filtered.js";
import { PackMode, packing } from "../../stages/packing/index.js";
import { Page, page, pageNode, startNewPage } from "../../stages/page-builder/index.js";
import { assignWord, boxRegister, replaceBoxRegister } from "../assign/slots.js";
import { shipments, shipOut } from "../backend/index.js";
import { closeGroup, Group, type GroupHandler, openGroup } from "../groups.js";
import { input, ListOrigin, popFrame, topOrigin } from "../input/stack.js";
import { pushTokenParameter } from "../input/traced-lists.js";
import { Mode, nest, popNest, pushNest } from "../nest.js";
import { dropGroupDirection, endParagraph, insertParBeforeBrace, resetParagraphShape } from "../paragraphs/index.js";
import { getToken, scanLeftBrace } from "../scanning/index.js";
import { EMPTY_LIST } from "../tokens/memory.js";
import { buildPage } from "./builder.js";
import { clearInsertRecords, deliverInsertion, discardBoxRegister, prepareInsertBoxes } from "./insertions.js";
import { beginPageMarks, finishPageMarks, MarkKind, noteMark } from "./marks.js";

/** Puts the nodes from `first` to `last` back in front of the contributions. */
function returnToContributions(first: NodeId, last: NodeId): void {
  if (next[CONTRIBUTIONS_HEAD] === NULL) nest.levels[0].tail = last;
  link(last, next[CONTRIBUTIONS_HEAD]);
  link(CONTRIBUTIONS_HEAD, first);
}

/**
 * Goes through the page up to `end`: notes its marks, and takes its insertions out. Returns the last of those that are
 * held over, which follow `HOLD_HEAD`.
 */
function sortOutPage(end: NodeId): NodeId {
  const movesInsertions = values[Int.HoldingInserts] <= 0;
  let lastHeld = HOLD_HEAD;
  let before = PAGE_HEAD;
  next[HOLD_HEAD] = NULL;
  if (movesInsertions) prepareInsertBoxes();
  for (let node = next[before]; node !== end && node !== NULL; node = next[before]) {
    if (nodeType[node] === NodeType.Mark) noteMark(node, MarkKind.First);
    if (nodeType[node] !== NodeType.Insert || !movesInsertions) {
      before = node;
      continue;
    }
    link(before, next[node]);
    next[node] = NULL;
    if (deliverInsertion(node)) {
      link(lastHeld, node);
      lastHeld = node;
      page[Page.InsertPenalties]++;
    } else freeNode(node);
  }
  if (next[before] !== NULL) returnToContributions(next[before], pageNode[Page.Tail]);
  next[before] = NULL;
  return lastHeld;
}

/** The page is packed with no complaint about its glue. */
function packPage(): NodeId {
  const tolerated = values[Int.VBadness];
  const fuzz = values[Dim.VFuzz];
  values[Int.VBadness] = INFINITE_BADNESS;
  values[Dim.VFuzz] = MAX_DIMEN;
  const size = page[Page.BestSize];
  const box = filteredVpack(
    next[PAGE_HEAD],
    size,
    PackMode.Exactly,
    page[Page.MaxDepth],
    "output",
    values[Int.BodyDirection],
  );
  values[Int.VBadness] = tolerated;
  values[Dim.VFuzz] = fuzz;
  return box;
}

/** Fills the output box and the insertion boxes, and starts a new page with the insertions that are held over. */
function cutPage(lastContribution: NodeId): void {
  const bestBreak = pageNode[Page.BestBreak];
  const isAtPenalty = nodeType[bestBreak] === NodeType.Penalty;
  assignWord(Int.OutputPenalty, isAtPenalty ? Penalty.value[bestBreak] : INFINITE_PENALTY, true);
  if (isAtPenalty) Penalty.value[bestBreak] = INFINITE_PENALTY;
  if (bestBreak === lastContribution) pageNode[Page.BestBreak] = NULL;
  beginPageMarks();
  if (boxRegister(values[Int.OutputBox]) !== NULL) {
    reportError(
      `\\box${values[Int.OutputBox]} is not void`,
      "You shouldn't use \\box\\outputbox except in \\output routines.",
      "Proceed, and I'll discard its present contents.",
    );
    discardBoxRegister(values[Int.OutputBox]);
  }
  page[Page.InsertPenalties] = 0;
  const lastHeld = sortOutPage(pageNode[Page.BestBreak]);
  replaceBoxRegister(values[Int.OutputBox], packPage());
  startNewPage();
  if (lastHeld !== HOLD_HEAD) {
    link(PAGE_HEAD, next[HOLD_HEAD]);
    pageNode[Page.Tail] = lastHeld;
    next[HOLD_HEAD] = NULL;
  }
  clearInsertRecords();
  finishPageMarks();
}

/** What was held over, and what the output routine left, is contributed anew. */
function recyclePage(): void {
  if (next[PAGE_HEAD] !== NULL) returnToContributions(next[PAGE_HEAD], pageNode[Page.Tail]);
  next[PAGE_HEAD] = NULL;
  pageNode[Page.Tail] = PAGE_HEAD;
  freeList(pageNode[Page.Discards]);
  pageNode[Page.Discards] = NULL;
}

/** `lastContribution` is the node at which the page was found to be full. */
export function fireOutput(lastContribution: NodeId): void {
  cutPage(lastContribution);
  if (values[Toks.Output] !== EMPTY_LIST) {
    if (shipments.deadCycles < values[Int.MaxDeadCycles]) {
      beginOutputRoutine();
      return;
    }
    reportError(
      `Output loop---${shipments.deadCycles} consecutive dead cycles`,
      "I've concluded that your \\output is awry; it never does a",
      "\\shipout, so I'm shipping \\box\\outputbox out myself. Next time",
      "increase \\maxdeadcycles if you want me to be more patient!",
    );
  }
  recyclePage();
  shipOut(boxRegister(values[Int.OutputBox]));
  replaceBoxRegister(values[Int.OutputBox], NULL);
}

const OUTPUT_GROUP: GroupHandler = { onRightBrace: finishOutputRoutine, describe: () => `${escapeText()}output` };

function beginOutputRoutine(): void {
  packing.isOutputActive = true;
  shipments.deadCycles++;
  const list = pushNest(Mode.InternalVertical);
  list.prevDepth = IGNORE_DEPTH;
  list.line = -list.line | 0;
  pushTokenParameter(Toks.Output, ListOrigin.Output);
  openGroup(Group.Output, OUTPUT_GROUP);
  resetParagraphShape();
  scanLeftBrace();
}

function leaveOutputText(): void {
  const origin = topOrigin();
  if (input.position < input.end || (origin !== ListOrigin.Output && origin !== ListOrigin.BackedUp)) {
    reportError(
      "Unbalanced output routine",
      "Your sneaky output routine has problematic {'s and/or }'s.",
      "I can't handle that very well; good luck.",
    );
    do getToken();
    while (input.position < input.end || topOrigin() === ListOrigin.Lines);
  }
  popFrame();
}

function finishOutputRoutine(): void {
  if (insertParBeforeBrace(2)) return;
  dropGroupDirection();
  leaveOutputText();
  endParagraph(Group.Bottom);
  closeGroup();
  packing.isOutputActive = false;
  page[Page.InsertPenalties] = 0;
  if (boxRegister(values[Int.OutputBox]) !== NULL) {
    reportError(
      `Output routine didn't use all of \\box${values[Int.OutputBox]}`,
      "Your \\output commands should empty \\box\\outputbox,",
      "e.g., by saying `\\shipout\\box\\outputbox'.",
      "Proceed; I'll discard its present contents.",
    );
    discardBoxRegister(values[Int.OutputBox]);
  }
  const { head, tail } = nest.list;
  if (tail !== head) {
    link(pageNode[Page.Tail], next[head]);
    pageNode[Page.Tail] = tail;
  }
  recyclePage();
  popNest();
  buildPage("after_output");
}
