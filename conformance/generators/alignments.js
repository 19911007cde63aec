/** Nested alignments of both kinds, with spans, omitted templates, repeated preambles and migrating material. */
import { boxSpec, glue, rule, SHOW_EVERYTHING, words } from "../support/material.js";

function horizontalItem(random, depth) {
  return random.pick([
    () => words(random, 2),
    () => words(random, 1),
    () => `\\hskip${glue(random, 0.4, 0.2)}`,
    () => rule(random, "vrule"),
    () => `\\raise${random.dimen(-4, 4)}\\hbox${boxSpec(random, 20)}{${words(random, 2)}}`,
    () => random.pick(["\\mark{m}", "\\vadjust{\\kern1pt}", "\\vadjust pre{\\penalty2}", "\\insert99{\\hbox{i}}"]),
    () => random.pick(["\\leaders\\hrule\\hfil ", "\\unskip ", "$x^2$", "\\accent18 e", "\\/", "\\-", "\\it "]),
    () => (depth > 0 ? `\\${random.pick(["vbox", "vtop"])}{${alignment(random, true, depth - 1)}}` : ""),
    () => (depth > 0 ? `\\hbox{${alignment(random, false, depth - 1)}}` : ""),
  ])();
}

function verticalItem(random, depth) {
  return random.pick([
    () => `\\hbox{${horizontalItem(random, depth)}}`,
    () => `\\vskip${glue(random, 0.4, 0.2)}`,
    () => rule(random, "hrule"),
    () => `\\noindent ${words(random, 3)}\\par `,
    () => `\\kern${random.dimen(-2, 5)}`,
  ])();
}

function alignment(random, isHorizontal, depth) {
  const item = isHorizontal ? horizontalItem : verticalItem;
  const text = (level) => random.several(0, 2, () => item(random, level));
  const tabSkip = () => (random.chance(0.4) ? `\\tabskip${glue(random, 0.2, 0.1)}` : "");
  const columns = random.integer(1, 4);
  const repeatFrom = random.chance(0.3) ? random.integer(0, columns - 1) : -1;
  const template = (i) => `${i === repeatFrom ? "&" : ""}\\relax ${text(0)}#${text(0)}${tabSkip()}`;
  const entry = (i) =>
    `${i === 0 ? "" : random.pick(["&", "&", "\\span "])}${random.chance(0.2) ? "\\omit " : ""}${text(depth)}`;
  const between = () => `\\noalign{${isHorizontal ? verticalItem(random, 0) : rule(random, "vrule")}}`;
  const row = () =>
    `${random.several(1, columns + (repeatFrom < 0 ? 0 : 4), entry)}\\cr\n${random.chance(0.25) ? between() : ""}`;
  const preamble = random.several(columns, columns, template, "&");
  return `\\${isHorizontal ? "h" : "v"}align${boxSpec(random, 200)}{${preamble}\\cr\n${random.several(0, 4, row)}}`;
}

function box(random) {
  const settings = `\\tabskip${glue(random)}\\hbadness${random.pick([0, 1000, 10000])} \\vbadness${random.pick([0, 10000])} `;
  const contents = random.pick([
    () => `\\vbox{${alignment(random, true, 1)}\\message{\\the\\prevdepth}}`,
    () => `\\hbox{${alignment(random, false, 1)}}`,
    () =>
      `\\vbox{\\hangindent${random.pick([0, 9])}pt\\hangafter0 a$$${alignment(random, true, 0).replace(/}$/, "\\noalign{\\kern0pt}}")}$$b}`,
  ])();
  return `${settings}\\setbox0${contents}\\showbox0\n`;
}

export default function generate(random) {
  return `%! wrap\n${SHOW_EVERYTHING}\\hsize=60pt\n${random.several(8, 12, () => box(random))}\\end\n`;
}
