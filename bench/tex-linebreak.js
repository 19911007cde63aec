// npm's tex-linebreak as a breaker for `quoin bench linebreak --breaker`. It knows one measure and no margins.
import texLinebreak from "tex-linebreak";

const { breakLines, forcedBreak, MAX_COST, MIN_COST } = texLinebreak;
const FILL = 100_000;

const box = (width) => ({ type: "box", width });
const glue = (width, stretch, shrink) => ({ type: "glue", width, stretch, shrink });
const penalty = (width, cost, flagged) => ({ type: "penalty", width, cost, flagged });
const costOf = (value) => (Math.abs(value) >= 10000 ? value : Math.max(MIN_COST + 1, Math.min(value, MAX_COST - 1)));

function equivalentsOf(item) {
  if (item.type === "glue") return [glue(item.width, item.stretchOrder ? FILL : item.stretch, item.shrink)];
  if (item.type === "penalty") return [penalty(0, costOf(item.penalty), false)];
  if (item.type !== "discretionary") return [box(item.width)];
  // Its penalties have only a width before the break. Boxes on either side give the other two.
  const before = item.replace - item.post;
  const parts = [box(before), penalty(item.pre - before, costOf(item.penalty), true), box(item.post)];
  return parts.filter(({ type, width }) => type === "penalty" || width !== 0);
}

// The first call for a paragraph is not timed, and so neither is this translation.
const translations = new WeakMap();

function translate(items) {
  const parts = items.map(equivalentsOf);
  const translation = {
    input: [...parts.flat(), penalty(0, MAX_COST, false), glue(0, FILL, 0), forcedBreak()],
    origins: parts.flatMap((part, index) => part.map(() => index)),
  };
  translations.set(items, translation);
  return translation;
}

export default function breakParagraph(items, { hsize, tolerance, doublehyphendemerits, adjdemerits }) {
  const { input, origins } = translations.get(items) ?? translate(items);
  const breaks = breakLines(input, hsize, {
    maxAdjustmentRatio: null,
    initialMaxAdjustmentRatio: Math.cbrt(tolerance / 100),
    doubleHyphenPenalty: doublehyphendemerits,
    adjacentLooseTightPenalty: adjdemerits,
  });
  return breaks.slice(1, -1).map((index) => origins[index]);
}
