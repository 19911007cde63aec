/** Random paragraphs under random parameters, with their traces and boxes in the log. */
const WORDS = `the of and a to in office official difficult affluent shuffle fifty fluffiest waffle efficient baffling
  hyphenation algorithm representative typesetting paragraph demonstration table project present associate AVATAR Wave
  To Yellow information mother-in-law well-known 1--2 yes---no \`\`quoted'' !\`Hola! ?\`que? (parenthetical) comma, end.
  Extraordinary supercalifragilistic stiff-necked -dash dash- a--b of\\-fice dif\\-f\\-icult ef\\-\\-fi shelf{}ful
  o'clock can't A\\-VA f\\discretionary{f-}{f}{ff}i Zuc\\discretionary{k-}{k}{ck}er backen schiffahrt`.split(/\s+/);

const PREAMBLE = String.raw`\showboxdepth=9 \showboxbreadth=9999 \tracingonline=0
\font\wide=cmr10 at 10.1pt \expandglyphsinfont\wide 30 20 5 \font\greek=cmti10
\lpcode\wide${"`"}T=80 \rpcode\wide${"`"}.=700 \rpcode\wide${"`"},=600 \rpcode\wide${"`"}-=500 \efcode\wide${"`"}e=600
\lpcode\tenrm${"`"}t=100 \lpcode\tenrm${"`"}f=50 \rpcode\tenrm${"`"}-=700 \rpcode\tenrm${"`"}e=60 \rpcode\tenrm${"`"}.=500
\hyphenation{ba{k-}{k}{ck}en schi{v-}{V}{f}[3]{}{}{f}ahrt well=kn-own}
`;

function maker(random) {
  const between = (low, high) => random.integer(low, high);
  const pick = (choices) => random.pick(choices);
  const points = (low, high) => `${random.dimen(low, high)} `;
  const repeat = (count, make) => Array.from({ length: count }, make).join("");
  const number =
    (name, ...choices) =>
    () =>
      `\\${name}=${pick(choices)} `;
  const glue = () => `${points(-2, 8)}plus ${pick([points(-1, 30), points(0, 9), "1fil "])}minus ${points(0, 3)}`;
  const list = (name, makeItem) => () => {
    const count = between(1, 5);
    return `\\${name}=${count} ${repeat(count, makeItem)}`;
  };
  const penalty = () => `${between(-300, 300)} `;
  const word = () => pick(WORDS);

  const settings = [
    number("pretolerance", -1, -1, 0, 50, 400, 10000),
    number("tolerance", 50, 800, 2000, 9999, 10000),
    number("looseness", -2, -1, 1, 2),
    number("linepenalty", 0, 200, -50, 10000),
    number("adjdemerits", 0, 500, -3000, 100000),
    number("hyphenpenalty", -100, 0, 500, 10000),
    number("exhyphenpenalty", -100, 0, 10000),
    number("doublehyphendemerits", 0, -5000, 1000000),
    number("finalhyphendemerits", 0, 1000000),
    number("lastlinefit", 300, 1000, 2000),
    number("lefthyphenmin", 0, 1, 3),
    number("righthyphenmin", 1, 2, 5),
    number("uchyph", 0),
    number("hyphenationmin", -1, 8),
    number("hyphenationbounds", 1, 2, 3),
    number("automatichyphenmode", 1, 2),
    number("compoundhyphenmode", 1),
    number("hyphenpenaltymode", 1, 3, 4, 7, 8),
    number("exceptionpenalty", 100, 20000),
    number("discretionaryligaturemode", 1, 2),
    number("breakafterdirmode", 1),
    number("shapemode", -1, -2, 3),
    number("prehyphenchar", 45, 46, 111),
    number("preexhyphenchar", 0, 111),
    number("exhyphenchar", 111, 97, -1),
    number("posthyphenchar", 0, 65),
    number("postexhyphenchar", 0, 65),
    number("interlinepenalty", 7),
    number("protrudechars", 1, 2, 2),
    () => `\\wide\\adjustspacing=${between(1, 3)} \\protrudechars=${between(0, 2)} `,
    () => `\\emergencystretch=${points(0, 30)}`,
    () => `\\hangindent=${points(-40, 40)}\\hangafter=${between(-3, 3)} `,
    () => `\\leftskip=${glue()}`,
    () => `\\rightskip=${glue()}`,
    () => `\\parfillskip=${glue()}`,
    () => `\\spaceskip=${points(1, 5)}plus ${points(0, 4)}`,
    () => `\\mathsurround=${points(0, 3)}`,
    () => `\\mathsurroundskip=2pt plus 1pt \\mathsurroundmode=${between(0, 7)} `,
    () => `\\pardir TRT \\textdir ${pick(["TRT", "TLT"])} `,
    list("parshape", () => points(0, 30) + points(80, 200)),
    ...["interlinepenalties", "clubpenalties", "widowpenalties"].map((name) => list(name, penalty)),
  ];

  const oddities = [
    () => `\\penalty${pick([-10000, -500, 0, 100, 10000])} `,
    () => `\\hskip ${glue()}\\relax `,
    () => `\\kern${points(-5, 10)}${pick(["", "\\ "])}`,
    // Where a list ends in a discretionary, LuaTeX's ligaturing can run on into another list.
    () => `\\hbox{${pick(["", `${word()}.`, `\\hbox{}${word()}.`])}}`,
    () => `{\\greek ${word()}\\/} `,
    () => `$a+b=${pick(["c", "\\hbox{office}"])}$${pick(["", " "])}`,
    () => `{\\setbox2\\hbox{${word()} ${word()}.}\\${pick(["unhbox", "unhcopy"])}2 }`,
    () => `\\vrule width ${points(0, 20)}`,
    () => `\\discretionary{${pick(["", "f", "a-"])}}{${pick(["", "f", "V"])}}{${pick(["", "f", "A\\kern1pt"])}}`,
    () => `{\\${pick(["textdir", "linedir"])} ${pick(["TRT", "TLT"])} ${word()} ${word()} ${word()} }`,
    // After a break, LuaTeX would free these nodes and then use them.
    () => `x\\${pick(["localleftbox", "localrightbox"])}{${pick(["", "AV", "x"])}}`,
    () => `x{\\localinterlinepenalty=${penalty()}\\localbrokenpenalty=${penalty()}${word()} ${word()} x}`,
    () => pick(["\\mark{m}", "\\vadjust{\\kern1pt}", "\\vadjust pre{\\kern2pt}", "\\special{s}"]),
    () => pick(["\\noboundary ", "\\wordboundary ", "\\protrusionboundary3 ", "\\leftghost A", "\\rightghost V"]),
    () => pick(["~", "\\ \\ ", "\\indent ", "\\hfil\\break ", "\\leaders\\hrule\\hskip9pt\\relax ", "\\-"]),
    () => `{\\language=${pick([1, 255])} ${word()}}`,
  ];

  return () => {
    const oddness = pick([0, 0.05, 0.3]);
    const item = () => (random.chance(oddness) ? pick(oddities)() : word() + pick([" ", " ", "\n", " ", " ", ""]));
    const text = () => `${pick(["\\indent ", "\\noindent "])}${repeat(between(1, 60), item)}${pick([".", " "])}`;
    return String.raw`\setbox0\vbox{\hsize=${points(60, 300)}\tracingparagraphs=${between(0, 1)}
${repeat(between(0, 7), () => pick(settings)())}
${text()}${random.chance(0.15) ? `$$x$$${text()}` : ""}\par\message{\the\prevgraf,\the\badness}}\showbox0
`;
  };
}

export default function generate(random) {
  const paragraph = maker(random);
  return `${PREAMBLE}${Array.from({ length: 12 }, paragraph).join("")}\\end\n`;
}
