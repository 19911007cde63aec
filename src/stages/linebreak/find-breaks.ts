// @kernel
/** Runs up to three passes over a paragraph and picks the best way to break it (tex.web §863). */
import { fatalError } from "../../core/errors.js";
import { type GlueSpec, glueSpec, Order } from "../../core/glue.js";
import { Glue, type NodeId, NodeType, next, nodeType } from "../../core/nodes/index.js";
import { Skip, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic } from "../../core/print.js";
import { INFINITE_BADNESS } from "../../core/scaled.js";
import { lastSpecialLine, lineWidth } from "./geometry.js";
import type { LineBreakParameters } from "./parameters.js";
import { reportInfiniteShrink, runPass } from "./scan.js";
import { ANCHOR, BEYOND_ALL_LINES, Break, background, breaks, START, search, Total } from "./search.js";
import { tracePass } from "./tracing.js";

/** Where the lines of a paragraph end. */
export interface Breaks {
  /** For each line, the node that it breaks at. The last is null. */
  readonly nodes: NodeId[];
  /** The local_par node in force at the start of each line, and then the one at the paragraph's end. */
  readonly localPars: NodeId[];
  readonly demerits: number;
  /** How many lines more than the best number \looseness got. */
  readonly looseness: number;
  readonly hasDirNodes: boolean;
}

const SHRINK_ORDER_WORD = 4;

/** Adds \leftskip or \rightskip to the background. Infinite shrink is made finite, in the parameter too. */
function addMargin(glue: GlueSpec, slot: Skip): GlueSpec {
  background[Total.Width] += glue.width;
  background[Total.Stretch + glue.stretchOrder] += glue.stretch;
  background[Total.Shrink] += glue.shrink;
  if (glue.shrinkOrder === Order.Normal || glue.shrink === 0) return glue;
  reportInfiniteShrink();
  if (values[slot + SHRINK_ORDER_WORD] === glue.shrinkOrder) values[slot + SHRINK_ORDER_WORD] = Order.Normal;
  return glueSpec(glue.width, glue.stretch, glue.shrink, glue.stretchOrder);
}

function hasInfiniteBackground(): boolean {
  let stretch = 0;
  for (let order = Order.Fi; order <= Order.Filll; order++) stretch |= background[Total.Stretch + order];
  return stretch !== 0;
}

function beginSearch(head: NodeId, tail: NodeId, parameters: LineBreakParameters): void {
  search.parameters = parameters;
  search.linePenalty = parameters.linePenalty;
  search.adjDemerits = parameters.adjDemerits;
  search.doubleHyphenDemerits = parameters.doubleHyphenDemerits;
  search.finalHyphenDemerits = parameters.finalHyphenDemerits;
  search.adjustSpacing = parameters.adjustSpacing;
  search.protrudeChars = parameters.protrudeChars;
  search.tracingParagraphs = parameters.tracingParagraphs;
  search.looseness = parameters.looseness;
  search.prevGraf = parameters.prevGraf;
  search.first = next[head];
  search.last = tail;
  search.hasReportedShrink = search.hasDirNodes = false;
  for (let i = 0; i < Total.Count; i++) background[i] = 0;
  parameters.leftSkip = addMargin(parameters.leftSkip, Skip.LeftSkip);
  parameters.rightSkip = addMargin(parameters.rightSkip, Skip.RightSkip);
  search.easyLine = parameters.looseness === 0 ? lastSpecialLine(parameters) : BEYOND_ALL_LINES;
  search.easyWidth = lineWidth(parameters, lastSpecialLine(parameters) + 1);
  search.direction = parameters.direction;
  if (search.directions.length > 0) search.directions.length = 0;
  search.isMicrotypographic = parameters.protrudeChars > 1 || parameters.adjustSpacing > 1;
  search.expansionStep = search.maxStretch = search.maxShrink = -1;
  const fillsLastLine = nodeType[tail] === NodeType.Glue && Glue.stretch[tail] > 0 && Glue.stretchOrder[tail] > 0;
  search.fitsLastLine = parameters.lastLineFit > 0 && fillsLastLine && !hasInfiniteBackground();
}

/** A ratio from which on `badness` exceeds `threshold`. Rounding it up only makes the shortcut rarer. */
function looseRatioFor(threshold: number): number {
  return Math.min((Math.cbrt(Math.max(threshold + 0.5, 0) * 0x40000) + 1.001) | 0, 1291);
}

function runNamedPass(name: string | undefined, head: NodeId, threshold: number, isFinal: boolean): boolean {
  if (search.tracingParagraphs > 0) tracePass(name, head);
  search.threshold = Math.min(threshold, INFINITE_BADNESS);
  search.isFinalPass = isFinal;
  search.looseRatio = looseRatioFor(search.threshold);
  search.hasInfiniteStretch = hasInfiniteBackground();
  const isOrdinary = !search.isMicrotypographic && !search.fitsLastLine && search.tracingParagraphs <= 0;
  search.canStopEarly = isOrdinary && threshold < INFINITE_BADNESS && !search.hasInfiniteStretch;
  return runPass();
}

/** Of the breaks at the paragraph's end, the first with the fewest demerits (§874). */
function cheapestEnd(): number {
  let best = breaks[ANCHOR + Break.NextActive];
  for (let record = best; record !== ANCHOR; record = breaks[record + Break.NextActive]) {
    if (breaks[record + Break.Demerits] < breaks[best + Break.Demerits]) best = record;
  }
  return best;
}

const extraLines = (record: number, base: number): number => breaks[record + Break.Line] - breaks[base + Break.Line];

/** The end that comes nearest to \looseness (§875). */
export function bestEnd(): number {
  const { looseness } = search;
  const cheapest = cheapestEnd();
  let best = cheapest;
  if (looseness === 0) return best;
  for (let record = breaks[ANCHOR + Break.NextActive]; record !== ANCHOR; record = breaks[record + Break.NextActive]) {
    const extra = extraLines(record, cheapest);
    const gain = extraLines(record, best);
    const isNearer = gain < 0 ? looseness <= extra : gain > 0 && looseness >= extra;
    if (isNearer || (gain === 0 && breaks[record + Break.Demerits] < breaks[best + Break.Demerits])) best = record;
  }
  return best;
}

const meetsLooseness = (): boolean => extraLines(bestEnd(), cheapestEnd()) === search.looseness;

function runPasses(head: NodeId): void {
  const { pretolerance, tolerance, emergencyStretch } = search.parameters;
  search.triesHyphens = false;
  if (pretolerance >= 0 && runNamedPass("@firstpass", head, pretolerance, false) && meetsLooseness()) return;
  search.triesHyphens = true;
  const isLast = emergencyStretch <= 0;
  const name = pretolerance >= 0 ? "@secondpass" : undefined;
  if (runNamedPass(name, head, tolerance, isLast) && (isLast || meetsLooseness())) return;
  background[Total.Stretch] += emergencyStretch;
  // Only demerits beyond what TeX can count make a final pass fail. TeX then tries for ever.
  if (!runNamedPass("@emergencypass", head, tolerance, true)) {
    fatalError("linebreak", "the demerits of this paragraph are too large for any way of breaking it");
  }
}

/** Chooses the breaks of the list from after the temp node `head` to `tail`, whose `prev` links must be right. */
export function findBreaks(head: NodeId, tail: NodeId, parameters: LineBreakParameters): Breaks {
  beginSearch(head, tail, parameters);
  if (parameters.tracingParagraphs > 0) beginDiagnostic();
  runPasses(head);
  if (parameters.tracingParagraphs > 0) endDiagnostic(true);
  const best = bestEnd();
  if (search.fitsLastLine && breaks[best + Break.Shortfall] !== 0) {
    Glue.width[tail] += breaks[best + Break.Shortfall] - breaks[best + Break.Flexibility];
    Glue.stretch[tail] = 0;
  }
  const nodes: NodeId[] = [];
  const localPars: NodeId[] = [];
  for (let record = best; record !== ANCHOR; record = breaks[record + Break.Previous]) {
    if (record !== START) nodes.push(breaks[record + Break.Node] as NodeId);
    localPars.push(breaks[record + Break.LocalPar] as NodeId);
  }
  return {
    nodes: nodes.reverse(),
    localPars: localPars.reverse(),
    demerits: breaks[best + Break.Demerits],
    looseness: extraLines(best, cheapestEnd()),
    hasDirNodes: search.hasDirNodes,
  };
}
