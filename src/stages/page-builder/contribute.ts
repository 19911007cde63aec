// @kernel
/** Moves contributions to the current page until it is full (§994-§1007). */

import { Order } from "../../core/glue.js";
import {
  Box,
  CONTRIBUTIONS_HEAD,
  freeNode,
  Glue,
  Kern,
  link,
  type NodeId,
  NodeType,
  NULL,
  newParameterGlue,
  next,
  nodeType,
  PAGE_INSERTS_HEAD,
  PageInsert,
  Penalty,
  prev,
} from "../../core/nodes/index.js";
import { Dim, Int, Skip, values } from "../../core/parameters.js";
import { enterStage, leaveStage, Stage } from "../../core/profile.js";
import { EJECT_PENALTY, INFINITE_PENALTY, type Scaled } from "../../core/scaled.js";
import { AWFUL_BAD, breakCost, precedesBreak, verticalBadness } from "./cost.js";
import { Page, PageContents, page, pageNode } from "./state.js";
import { traceBreak, traceGoal } from "./trace.js";

/** Why `fillPage` stopped. Except as noted, the node that stopped it is still the first contribution. */
export const enum PageOutcome {
  /** No contribution is left, so the tail of the outermost list is `CONTRIBUTIONS_HEAD`. */
  Exhausted,
  /** Only a kern is left, and whether it is a place to break depends on what comes next. */
  EndsInKern,
  /** The page should be cut at `Page.BestBreak`. */
  Full,
  /** The caller must account for an insertion and then call `moveToPage`. */
  Insertion,
  /** Infinitely shrinkable glue has gone to the page as zero glue. The caller reports it. */
  InfiniteShrink,
  InvalidNode,
}

/** Runs on any thread, as long as `\tracingpages` is off. */
export function fillPage(): PageOutcome {
  enterStage(Stage.PageBuilder);
  const outcome = takeContributions();
  leaveStage();
  return outcome;
}

function takeContributions(): PageOutcome {
  for (let node = next[CONTRIBUTIONS_HEAD]; node !== NULL; node = next[CONTRIBUTIONS_HEAD]) {
    const type = nodeType[node];
    const hasBox = page[Page.Contents] === PageContents.BoxThere;
    if (next[node] === NULL) noteLastContribution(node);
    if (type <= NodeType.Rule) {
      if (hasBox) addBox(node);
      else insertTopSkip(node);
    } else if (type >= NodeType.Glue && type <= NodeType.Penalty) {
      if (!hasBox) {
        discard(node);
        continue;
      }
      if (type === NodeType.Kern && next[node] === NULL) return PageOutcome.EndsInKern;
      const penalty = penaltyAt(node);
      if (penalty < INFINITE_PENALTY && considerBreak(node, penalty)) return PageOutcome.Full;
      if (type === NodeType.Penalty) moveToPage(node);
      else if (!addSpace(node)) return PageOutcome.InfiniteShrink;
    } else if (type === NodeType.Mark || type === NodeType.Whatsit || type === NodeType.Boundary) moveToPage(node);
    else return type === NodeType.Insert ? PageOutcome.Insertion : PageOutcome.InvalidNode;
  }
  return PageOutcome.Exhausted;
}

/** For `\lastskip` and its kin, which can only ever see the final contribution (§996). */
function noteLastContribution(node: NodeId): void {
  const type = nodeType[node];
  page[Page.LastNodeType] = type + 1;
  page[Page.LastPenalty] = type === NodeType.Penalty ? Penalty.value[node] : 0;
  page[Page.LastKern] = type === NodeType.Kern ? Kern.width[node] : 0;
  page[Page.HasLastGlue] = type === NodeType.Glue ? 1 : 0;
  if (type !== NodeType.Glue) return;
  page[Page.LastGlue] = Glue.width[node];
  page[Page.LastGlue + 1] = Glue.stretch[node];
  page[Page.LastGlue + 2] = Glue.shrink[node];
  page[Page.LastGlue + 3] = Glue.stretchOrder[node];
  page[Page.LastGlue + 4] = Glue.shrinkOrder[node];
}

/** Fixes the goal when the first box or insertion arrives (§987). */
export function freezePageSpecs(contents: PageContents): void {
  page.fill(0, Page.Total, Page.Depth + 1);
  page[Page.Contents] = contents;
  page[Page.Goal] = values[Dim.VSize];
  page[Page.MaxDepth] = values[Dim.MaxDepth];
  page[Page.LeastCost] = AWFUL_BAD;
  if (values[Int.TracingPages] > 0) traceGoal();
}

/** The glue that puts the first baseline at the parameter's distance from the top (§969, §1001). */
export function newTopGlue(parameter: Skip, box: NodeId): NodeId {
  const glue = newParameterGlue(parameter);
  Glue.width[glue] = Math.max(0, Glue.width[glue] - Box.height[box]);
  link(glue, box);
  return glue;
}

function insertTopSkip(box: NodeId): void {
  if (page[Page.Contents] === PageContents.Empty) freezePageSpecs(PageContents.BoxThere);
  page[Page.Contents] = PageContents.BoxThere;
  link(CONTRIBUTIONS_HEAD, newTopGlue(Skip.TopSkip, box));
}

function addBox(box: NodeId): void {
  page[Page.Total] += page[Page.Depth] + Box.height[box];
  page[Page.Depth] = Box.depth[box];
  moveToPage(box);
}

/** `fi` counts as `fil` on a page. */
export function addPageFlexibility(stretch: Scaled, stretchOrder: Order, shrink: Scaled): void {
  page[Page.Stretch + (stretchOrder > Order.Fi ? stretchOrder - 1 : stretchOrder)] += stretch;
  page[Page.Shrink] += shrink;
}

/** Adds glue or a kern. Returns false for glue that had to be made finite. */
function addSpace(node: NodeId): boolean {
  let wasFinite = true;
  if (nodeType[node] === NodeType.Glue) {
    addPageFlexibility(Glue.stretch[node], Glue.stretchOrder[node], Glue.shrink[node]);
    if (Glue.shrinkOrder[node] !== Order.Normal && Glue.shrink[node] !== 0) {
      Glue.width[node] = Glue.stretch[node] = Glue.shrink[node] = Glue.stretchOrder[node] = Glue.shrinkOrder[node] = 0;
      wasFinite = false;
    }
  }
  page[Page.Total] += page[Page.Depth] + Glue.width[node];
  page[Page.Depth] = 0;
  moveToPage(node);
  return wasFinite;
}

function takeContribution(node: NodeId): void {
  link(CONTRIBUTIONS_HEAD, next[node]);
  next[node] = NULL;
}

/** Links the first contribution into the page (§998). */
export function moveToPage(node: NodeId): void {
  if (page[Page.Depth] > page[Page.MaxDepth]) {
    page[Page.Total] += page[Page.Depth] - page[Page.MaxDepth];
    page[Page.Depth] = page[Page.MaxDepth];
  }
  takeContribution(node);
  link(pageNode[Page.Tail], node);
  pageNode[Page.Tail] = node;
}

function discard(node: NodeId): void {
  takeContribution(node);
  if (values[Int.SavingVDiscards] <= 0) {
    freeNode(node);
    return;
  }
  prev[node] = NULL;
  if (pageNode[Page.Discards] === NULL) pageNode[Page.Discards] = node;
  else link(pageNode[Page.DiscardsTail], node);
  pageNode[Page.DiscardsTail] = node;
}

function penaltyAt(node: NodeId): number {
  const type = nodeType[node];
  if (type === NodeType.Penalty) return Penalty.value[node];
  const isBreak = type === NodeType.Glue ? precedesBreak(pageNode[Page.Tail]) : nodeType[next[node]] === NodeType.Glue;
  return isBreak ? 0 : INFINITE_PENALTY;
}

/** Remembers the break if it is the best so far, and returns whether the page must end (§1005). */
function considerBreak(node: NodeId, penalty: number): boolean {
  const isInfinite = (page[Page.FilStretch] | page[Page.FillStretch] | page[Page.FilllStretch]) !== 0;
  const badness = verticalBadness(page[Page.Total], page[Page.Goal], page[Page.Stretch], isInfinite, page[Page.Shrink]);
  const insertPenalties = page[Page.InsertPenalties];
  const cost = insertPenalties >= INFINITE_PENALTY ? AWFUL_BAD : breakCost(badness, penalty, insertPenalties);
  if (values[Int.TracingPages] > 0) traceBreak(badness, penalty, cost);
  if (cost <= page[Page.LeastCost]) {
    pageNode[Page.BestBreak] = node;
    page[Page.BestSize] = page[Page.Goal];
    page[Page.LeastCost] = cost;
    for (let record = next[PAGE_INSERTS_HEAD]; record !== NULL; record = next[record]) {
      PageInsert.best[record] = PageInsert.last[record];
    }
  }
  return cost === AWFUL_BAD || penalty <= EJECT_PENALTY;
}
