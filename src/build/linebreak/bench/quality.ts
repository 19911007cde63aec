/** Rates any breaker's breaks by the same rules. */
import { Disc, type NodeId, NodeType, NULL, nodeType, Penalty } from "../../../core/nodes/index.js";
import { EJECT_PENALTY, INFINITE_PENALTY } from "../../../core/scaled.js";
import type { Item, Line } from "../api.js";
import type { CapturedParagraph } from "../capture.js";
import { appendItems } from "../items.js";
import { endParagraph, FITNESS_NAMES, measureLine, OVERFULL_BADNESS, withList } from "../paragraph.js";
import { checkParameters, type Settings } from "../parameters.js";
import type { Quality } from "./report.js";

const WORST_COST = 10000;

function isLegalBreak(items: readonly Item[], index: number): boolean {
  const item = items[index];
  const before = items[index - 1]?.type;
  if (item.type === "glue") return index < items.length - 1 && (before === "box" || before === "discretionary");
  if (item.type === "kern") return items[index + 1]?.type === "glue";
  return item.type !== "box" && (item.penalty ?? 0) < INFINITE_PENALTY;
}

/** Returns the breaks before the paragraph's end. A fault names items as the breaker counts them, from `base`. */
export function checkBreaks(items: readonly Item[], breaks: unknown, base: number): number[] {
  if (!Array.isArray(breaks) || !breaks.every(Number.isInteger)) throw new Error("the result is no list of indexes");
  const inner: number[] = breaks.map((index) => index - base);
  if (inner.at(-1) === items.length) inner.pop();
  for (const [i, index] of inner.entries()) {
    if (index < 0 || index >= items.length) throw new Error(`there is no item ${index + base} to break at`);
    if (index <= inner[i - 1]) throw new Error(`the break at item ${index + base} is out of order`);
    if (!isLegalBreak(items, index)) throw new Error(`no line can end at item ${index + base}, a ${items[index].type}`);
  }
  const isForced = (item: Item): boolean => item.type === "penalty" && item.penalty <= EJECT_PENALTY;
  const missed = items.findIndex((item, index) => isForced(item) && !inner.includes(index));
  if (missed >= 0) throw new Error(`the forced break at item ${missed + base} is missing`);
  return inner;
}

/** tex.web §859, but an overfull line is never free. */
function demeritsOf(line: Line, before: Line | undefined, end: NodeId, { breaker }: Settings): number {
  const penalty = line.hyphenated ? Disc.penalty[end] : nodeType[end] === NodeType.Penalty ? Penalty.value[end] : 0;
  let demerits = Math.min(Math.abs(breaker.linePenalty + line.badness), WORST_COST) ** 2;
  if (penalty > EJECT_PENALTY) demerits += penalty * Math.abs(penalty);
  if (before?.hyphenated && end === NULL) demerits += breaker.finalHyphenDemerits;
  if (before?.hyphenated && line.hyphenated) demerits += breaker.doubleHyphenDemerits;
  const step = FITNESS_NAMES.indexOf(line.fitness) - FITNESS_NAMES.indexOf(before?.fitness ?? "decent");
  return Math.abs(step) > 1 ? demerits + breaker.adjDemerits : demerits;
}

function rateLines({ items, parameters }: CapturedParagraph, breaks: readonly number[]): Line[] {
  return withList((head) => {
    const settings = checkParameters(parameters);
    const nodes = appendItems(head, items, settings);
    endParagraph(nodes.at(-1) ?? head, settings);
    const ends = [...breaks.map((index) => nodes[index]), NULL];
    const lines = ends.map((end, i) => measureLine(i === 0 ? head : ends[i - 1], end, i + 1, settings, 0));
    return lines.map((line, i) => ({ ...line, demerits: demeritsOf(line, lines[i - 1], ends[i], settings) }));
  });
}

export function qualityOf(paragraphs: readonly CapturedParagraph[], breaks: readonly (readonly number[])[]): Quality {
  const lines = paragraphs.flatMap((paragraph, i) => rateLines(paragraph, breaks[i]));
  return {
    lines: lines.length,
    demerits: lines.reduce((sum, { demerits }) => sum + demerits, 0),
    hyphens: lines.filter(({ hyphenated }) => hyphenated).length,
    looseLines: lines.filter(({ fitness }) => fitness === "very loose").length,
    overfullLines: lines.filter(({ badness }) => badness === OVERFULL_BADNESS).length,
  };
}
