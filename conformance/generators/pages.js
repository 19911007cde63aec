/** Pages of boxes, glue, marks and insertions under random parameters and output routines, and boxes that are split. */
import { glue, rule, SHOW_EVERYTHING, words } from "../support/material.js";

const CLASSES = [100, 101, 102];

const MACROS = String.raw`\def\report{\message{[\the\pagegoal/\the\pagetotal/\the\pagestretch/\the\pagefilstretch/\the\pageshrink
/\the\pagedepth/\the\insertpenalties/\the\lastskip/\the\lastpenalty/\the\lastkern/\the\lastnodetype/\insertht100]}}
\def\showmarks{\message{[\topmark|\firstmark|\botmark|\topmarks1|\firstmarks1|\botmarks1|\splitfirstmark|\splitbotmarks1]}}
\def\ship{\report\showmarks\message{\the\outputpenalty}\shipout\vbox{\box255\box100\box101\box102\pagediscards}}
\tracingpages1 \tracingoutput1 \hsize70pt \hbadness10000 \hfuzz99pt
`;

const OUTPUT_ROUTINES = [
  String.raw`\ship`,
  String.raw`\showlists\ship`,
  String.raw`\setbox0\vsplit255 to.6\vsize\setbox2\box255 \setbox255\box0 \ship\unvbox2`,
  String.raw`\ifnum\holdinginserts>0 \global\holdinginserts0 \unvbox255\ifnum\outputpenalty<10000 \penalty\outputpenalty\fi
    \else\ship\global\holdinginserts1 \fi`,
];

function item(random, isOnPage) {
  const line = () => `\\hbox{\\vrule height${random.dimen(0, 14)} depth${random.dimen(0, 7)}}`;
  const insertion = () =>
    `\\insert${random.pick(CLASSES)}{\\floatingpenalty${random.pick([0, 100, 20000])} \\splittopskip${glue(random)}` +
    `\\splitmaxdepth${random.dimen(0, 5)}${items(random, 7, false)}}`;
  return random.pick([
    line,
    line,
    line,
    () => `\\vskip${glue(random, 0.1)}`,
    () => `\\kern${random.dimen(-3, 8)}`,
    () => `\\penalty${random.pick([0, 50, -50, 500, -500, 9999, 10000, 10000, -10000])} `,
    () => `\\${random.pick(["mark", "marks1"])}{${random.integer(0, 99)}}`,
    () => random.pick([rule(random, "hrule"), "\\special{s}", `${words(random, 9)}\\par `]),
    () => (isOnPage ? insertion() : line()),
    () => (isOnPage ? random.pick(["\\report ", "\\par\\report ", `\\vsize${random.dimen(40, 120)}`]) : ""),
  ])();
}

function items(random, most, isOnPage) {
  return random.several(most >> 1, most, () => item(random, isOnPage), "%\n");
}

function insertionClass(random, number) {
  const magnification = random.pick([1000, 1000, 500, 1500, 0]);
  return `\\count${number}=${magnification} \\dimen${number}=${random.dimen(15, 90)} \\skip${number}=${glue(random, 0.1)}\n`;
}

function split(random) {
  const piece = () => `\\setbox0\\vsplit1 ${random.pick(["to", "upto"])} ${random.dimen(0, 60)}\\showmarks\\showbox0\n`;
  return `\\setbox1\\vbox{${items(random, 24, false)}}${random.several(1, 3, piece)}\\setbox1\\vbox{\\splitdiscards\\box1}\\showbox1\n`;
}

export default function generate(random) {
  return [
    SHOW_EVERYTHING,
    MACROS,
    `\\vsize${random.dimen(40, 150)} \\maxdepth${random.dimen(0, 6)} \\topskip${glue(random, 0.1)}\n`,
    `\\splittopskip${glue(random)} \\splitmaxdepth${random.dimen(0, 6)} \\savingvdiscards${random.integer(0, 1)}\n`,
    ...CLASSES.map((number) => insertionClass(random, number)),
    `\\output={${random.pick(OUTPUT_ROUTINES)}}\n`,
    split(random),
    split(random),
    items(random, 120, true),
    "\\end\n",
  ].join("");
}
