// @kernel
/** Tries one place as the end of a line from each active break (tex.web §829). */

import { capacityExceeded } from "../../core/errors.js";
import { real } from "../../core/kernel.js";
import {
  Disc,
  DiscKind,
  LocalPar,
  type NodeId,
  NodeType,
  NULL,
  next,
  nodeType,
  prev,
  subtype,
} from "../../core/nodes/index.js";
import { reserveInt32 } from "../../core/reserve.js";
import { badness, EJECT_PENALTY, INFINITE_BADNESS, INFINITE_PENALTY } from "../../core/scaled.js";
import { lineWidth } from "./geometry.js";
import {
  FITNESS_BITS,
  FITNESS_MASK,
  leftProtrusion,
  lineFit,
  rateShrinking,
  rateStretching,
  rateWithLastLineFit,
  remainingShortfall,
  stretchesInfinitely,
} from "./rating.js";
import {
  ANCHOR,
  AWFUL_DEMERITS,
  BEYOND_ALL_LINES,
  Break,
  background,
  breaks,
  Fitness,
  lineTotal,
  MAX_BREAKS,
  START,
  search,
  Total,
  totals,
} from "./search.js";
import { traceBreak, traceCandidate } from "./tracing.js";
import { addBranch, addDiscardables } from "./widths.js";

// By fitness: the best way found so far to reach the place being tried.
const bestDemerits = reserveInt32(4);
const bestOrigin = reserveInt32(4);
const bestShortfall = reserveInt32(4);
const bestFlexibility = reserveInt32(4);

function forgetCandidates(): void {
  bestDemerits[0] = bestDemerits[1] = bestDemerits[2] = bestDemerits[3] = AWFUL_DEMERITS;
}

/** One bit for each fitness whose best candidate has at most these demerits. */
function fitnessesWithin(limit: number): number {
  const loose = +(bestDemerits[0] <= limit) | (+(bestDemerits[1] <= limit) << 1);
  return loose | (+(bestDemerits[2] <= limit) << 2) | (+(bestDemerits[3] <= limit) << 3);
}

/** What a line that starts at `node` has before its first node, as a correction to its record's width. */
function leftEdge(node: NodeId): number {
  const protrusion = search.protrudeChars > 1 ? leftProtrusion(node) : 0;
  return protrusion - LocalPar.leftWidth[search.localPar];
}

/** Makes the start of the paragraph the only active break. */
export function resetBreaks(): void {
  for (let i = 0; i < START + Break.Size; i++) breaks[i] = 0;
  for (let i = 0; i < Total.Count; i++) {
    totals[i] = 0;
    breaks[START + i] = -background[i] | 0;
  }
  forgetCandidates();
  breaks[ANCHOR + Break.NextActive] = START;
  breaks[ANCHOR + Break.Line] = BEYOND_ALL_LINES;
  breaks[START + Total.Width] += leftEdge(search.first);
  breaks[START + Break.Line] = search.prevGraf + 1;
  breaks[START + Break.Fitness] = Fitness.Decent;
  breaks[START + Break.LocalPar] = search.localPar;
  search.lastActive = START;
  search.nextRecord = START + Break.Size;
}

/** Fills in the totals at which the line after a break at `node` starts (§837). */
function storeLineStart(record: number, node: NodeId): void {
  for (let i = 0; i < Total.Count; i++) breaks[record + i] = totals[i] - background[i];
  if (node === NULL) return;
  breaks[record + Total.Width] += leftEdge(node);
  if (nodeType[node] === NodeType.Disc) {
    if (subtype[node] === DiscKind.Second) addBranch(Disc.pre[prev[node]], breaks, record, -1);
    addBranch(Disc.pre[node], breaks, record, -1);
    addBranch(Disc.replace[node], breaks, record, 1);
    if (Disc.post[node] !== NULL) addBranch(Disc.post[node], breaks, record, -1);
    else addDiscardables(next[node], breaks, record);
  } else addDiscardables(node, breaks, record);
  const earlier = record - Break.Size;
  const losesWidth = breaks[record + Total.Width] < breaks[earlier + Total.Width];
  if (losesWidth || breaks[record + Total.Stretch] < breaks[earlier + Total.Stretch]) search.canStopEarly = false;
  // The break may discard infinite glue that the scan has yet to reach.
  if (stretchesInfinitely(record)) {
    search.hasInfiniteStretch = true;
    search.canStopEarly = false;
  }
}

/** Activates the breaks at `node` that may yet win, after the record `after`. Returns the last of them (§836). */
function activateBest(node: NodeId, isHyphenated: number, fewestDemerits: number, after: number): number {
  const limit = Math.min(real(fewestDemerits) + Math.abs(search.adjDemerits), AWFUL_DEMERITS - 1) | 0;
  let last = after;
  for (let winners = fitnessesWithin(limit); winners !== 0; winners &= winners - 1) {
    const fitness = 31 - Math.clz32(winners & -winners);
    const record = search.nextRecord;
    if (record === breaks.length) capacityExceeded("breakpoints in a paragraph", MAX_BREAKS);
    search.nextRecord += Break.Size;
    if (last === after) storeLineStart(record, node);
    else for (let i = 0; i < Total.Count; i++) breaks[record + i] = breaks[last + i];
    breaks[record + Break.Line] = breaks[bestOrigin[fitness] + Break.Line] + 1;
    breaks[record + Break.Demerits] = bestDemerits[fitness];
    breaks[record + Break.Fitness] = fitness;
    breaks[record + Break.IsHyphenated] = isHyphenated;
    breaks[record + Break.Node] = node;
    breaks[record + Break.Previous] = bestOrigin[fitness];
    breaks[record + Break.LocalPar] = search.localPar;
    breaks[record + Break.Shortfall] = bestShortfall[fitness];
    breaks[record + Break.Flexibility] = bestFlexibility[fitness];
    breaks[record + Break.NextActive] = breaks[last + Break.NextActive];
    breaks[last + Break.NextActive] = record;
    if (last === search.lastActive) search.lastActive = record;
    last = record;
    if (search.tracingParagraphs > 0) traceBreak(record);
  }
  forgetCandidates();
  return last;
}

function squared(cost: number): number {
  return cost >= 10000 || cost <= -10000 ? 100000000 : Math.imul(cost, cost);
}

/** §859 */
function demeritsOf(origin: number, node: NodeId, rating: number, penalty: number, isHyphenated: number): number {
  let demerits = squared(search.linePenalty + (rating >> FITNESS_BITS));
  if (penalty > EJECT_PENALTY) demerits += Math.imul(penalty, Math.abs(penalty));
  if (isHyphenated & breaks[origin + Break.IsHyphenated]) {
    demerits = (demerits + (node === NULL ? search.finalHyphenDemerits : search.doubleHyphenDemerits)) | 0;
  }
  const isJarring = Math.abs((rating & FITNESS_MASK) - breaks[origin + Break.Fitness]) > 1;
  return isJarring ? (demerits + search.adjDemerits) | 0 : demerits;
}

/** Notes a feasible line from `origin`, and returns the total demerits by way of it (§855). */
function noteCandidate(origin: number, rating: number, demerits: number): number {
  const total = (demerits + breaks[origin + Break.Demerits]) | 0;
  const fitness = rating & FITNESS_MASK;
  if (total <= bestDemerits[fitness]) {
    bestDemerits[fitness] = total;
    bestOrigin[fitness] = origin;
    bestShortfall[fitness] = lineFit.shortfall;
    bestFlexibility[fitness] = lineFit.flexibility;
  }
  return total;
}

function rate(record: number, node: NodeId, natural: number): number {
  const shortfall = search.isMicrotypographic ? remainingShortfall(record, node, natural) : natural;
  if (search.fitsLastLine) return rateWithLastLineFit(record, node, shortfall);
  if (shortfall <= 0) return rateShrinking(-shortfall | 0, lineTotal(record, Total.Shrink));
  if (search.hasInfiniteStretch && stretchesInfinitely(record)) return Fitness.Decent;
  return rateStretching(shortfall, lineTotal(record, Total.Stretch));
}

/** Sure, without a division, that a line's badness exceeds the threshold. */
function isTooLoose(shortfall: number, stretch: number): boolean {
  return shortfall > 0 && shortfall * 297 >= search.looseRatio * stretch;
}

/** `penalty` is finite or `EJECT_PENALTY`, `isHyphenated` is 0 or 1, and `node` is null at the paragraph's end. */
function tryBreak(node: NodeId, penalty: number, isHyphenated: number): void {
  const { easyLine, threshold } = search;
  const isForced = penalty === EJECT_PENALTY;
  const rightBoxWidth = LocalPar.rightWidth[search.localPar];
  let fewestDemerits = AWFUL_DEMERITS;
  let classLine = 0;
  let width = 0;
  let before = ANCHOR;
  for (let record = breaks[ANCHOR + Break.NextActive]; ; record = breaks[before + Break.NextActive]) {
    const line = breaks[record + Break.Line];
    if (line > classLine) {
      if (fewestDemerits < AWFUL_DEMERITS && (classLine !== easyLine || record === ANCHOR)) {
        before = activateBest(node, isHyphenated, fewestDemerits, before);
        fewestDemerits = AWFUL_DEMERITS;
      }
      if (record === ANCHOR) return;
      classLine = line > easyLine ? BEYOND_ALL_LINES - 1 : line;
      width = line > easyLine ? search.easyWidth : lineWidth(search.parameters, line);
    }
    const shortfall = (width - rightBoxWidth - lineTotal(record, Total.Width)) | 0;
    if (search.canStopEarly && !isForced && isTooLoose(shortfall, lineTotal(record, Total.Stretch))) {
      before = line > easyLine ? search.lastActive : record;
      continue;
    }
    const rating = rate(record, node, shortfall);
    const following = breaks[record + Break.NextActive];
    const staysActive = rating >> FITNESS_BITS <= INFINITE_BADNESS && !isForced;
    // The last pass must not lose its last active break (§854).
    const isArtificial =
      !staysActive && search.isFinalPass && fewestDemerits === AWFUL_DEMERITS && (before | following) === ANCHOR;
    if (rating >> FITNESS_BITS <= threshold || isArtificial) {
      const demerits = isArtificial ? 0 : demeritsOf(record, node, rating, penalty, isHyphenated);
      if (search.tracingParagraphs > 0) {
        traceCandidate(record, node, rating >> FITNESS_BITS, penalty, isArtificial ? undefined : demerits);
      }
      fewestDemerits = Math.min(fewestDemerits, noteCandidate(record, rating, demerits));
    }
    if (staysActive) before = record;
    else {
      breaks[before + Break.NextActive] = following;
      if (following === ANCHOR) search.lastActive = before;
    }
  }
}

/**
 * `tryBreak` for a break that is not forced, while `canStopEarly` holds and all lines are alike: the case that nearly
 * all time goes to. Its comparisons are added up as numbers because a processor cannot predict them.
 */
function tryOrdinaryBreak(node: NodeId, penalty: number, isHyphenated: number): void {
  const { linePenalty, adjDemerits, doubleHyphenDemerits } = search;
  const room = (search.easyWidth - totals[Total.Width]) | 0;
  const penaltyDemerits = Math.imul(penalty, Math.abs(penalty));
  let fewestDemerits = AWFUL_DEMERITS;
  let before = ANCHOR;
  for (let record = breaks[ANCHOR + Break.NextActive]; record !== ANCHOR; record = breaks[record + Break.NextActive]) {
    const shortfall = (room + breaks[record + Total.Width]) | 0;
    const isShort = shortfall > 0;
    const flexibility = lineTotal(record, isShort ? Total.Stretch : Total.Shrink);
    const difference = isShort ? shortfall : (0 - shortfall) | 0;
    if (isShort) {
      if (isTooLoose(shortfall, flexibility)) break;
    } else if (difference > flexibility) {
      const following = breaks[record + Break.NextActive];
      if ((before | following) === ANCHOR) {
        tryBreak(node, penalty, isHyphenated);
        return;
      }
      breaks[before + Break.NextActive] = following;
      if (following === ANCHOR) search.lastActive = before;
      continue;
    }
    before = record;
    const found = badness(difference, flexibility);
    if (found > search.threshold) continue;
    const fitness = isShort ? Fitness.Decent - +(found > 12) - +(found > 99) : Fitness.Decent + +(found > 12);
    const isJarring = +((fitness - breaks[record + Break.Fitness] + 1) >>> 0 > 2);
    const extra =
      Math.imul(adjDemerits, isJarring) +
      Math.imul(doubleHyphenDemerits, isHyphenated & breaks[record + Break.IsHyphenated]);
    const total = (squared(linePenalty + found) + penaltyDemerits + extra + breaks[record + Break.Demerits]) | 0;
    const wins = +(total > bestDemerits[fitness]) - 1;
    bestDemerits[fitness] ^= (bestDemerits[fitness] ^ total) & wins;
    bestOrigin[fitness] ^= (bestOrigin[fitness] ^ record) & wins;
    fewestDemerits ^= (fewestDemerits ^ total) & (+(total > fewestDemerits) - 1);
  }
  if (fewestDemerits < AWFUL_DEMERITS) activateBest(node, isHyphenated, fewestDemerits, search.lastActive);
}

/** Tries a break with any penalty. */
export function offerBreak(node: NodeId, penalty: number, isHyphenated: number): void {
  if (penalty >= INFINITE_PENALTY) return;
  const first = breaks[ANCHOR + Break.NextActive];
  if (!search.canStopEarly || penalty <= EJECT_PENALTY || breaks[first + Break.Line] <= search.easyLine) {
    tryBreak(node, Math.max(penalty, EJECT_PENALTY), isHyphenated);
  } else if (!isTooLoose((search.easyWidth - lineTotal(first, Total.Width)) | 0, lineTotal(first, Total.Stretch))) {
    tryOrdinaryBreak(node, penalty, isHyphenated);
  }
}
