// Commands that begin in one source of tokens and end in another: templates, pseudo files, Lua's output, token lists.
const PRELUDE = String.raw`%! ini standalone
\catcode"7B=1 \catcode"7D=2 \catcode"23=6 \catcode"26=4 \catcode"24=3
\directlua{tex.enableprimitives("", tex.extraprimitives())}
\errorcontextlines=9 \hbadness=10000 \hfuzz=1000pt \tracinglostchars=0
\long\def\upto#1\stop{\message{[\unexpanded{#1}]}}
\long\def\pair#1;#2\stop{\message{[\unexpanded{#2|#1}]}}
\long\def\again#1\stop{\upto#1#1\stop}
\long\def\overlap#1aab#2\stop{\message{(\unexpanded{#1|#2})}}
\long\def\grab#1#2\stop{\toks0{#2#1}\message{\the\toks0}}
\def\peeked#1\stop{\message{\meaning\next/\unexpanded{#1}}}
\def\stop{} \def\space{ } \def\empty{} \protected\def\guarded{g}
`;

/** Each opens something that the closer, in a later source, ends. */
const SPANS = [
  ["\\upto ", "\\stop "],
  ["\\pair ", ";z\\stop "],
  ["\\again ", "\\stop "],
  ["\\overlap a", "aaab.\\stop "],
  ["\\grab ", "uv\\stop "],
  ["\\futurelet\\next\\peeked ", "\\stop "],
  ["\\expandafter\\upto\\expandafter ", "\\number12\\stop "],
  ["\\expandafter\\upto\\romannumeral-`0", "\\stop "],
  ["\\expandafter\\upto\\noexpand ", "\\space\\stop "],
  ["\\expandafter\\upto\\string ", "\\space\\stop "],
  ["\\afterassignment\\upto\\count1=1", "2 \\stop "],
  ["\\afterassignment\\upto\\skip1=1pt pl", "us2pt min\\stop "],
  ["\\afterassignment\\upto\\let\\next= ", "b\\stop "],
  ["{\\aftergroup\\upto\\aftergroup a}", "\\stop "],
  ["\\uppercase{\\upto a}", "\\stop "],
  ["\\iffalse ", "\\else\\message{else}\\fi "],
  ["\\ifx ", "aa\\message{same}\\fi "],
  ["\\iftrue\\expandafter\\upto\\fi ", "\\stop "],
  ["\\expandafter\\upto\\the\\numexpr1+2", "\\relax\\stop "],
  ["\\directlua{local t = token.get_next() token.put_next(token.create('upto'), t)}", "b\\stop "],
  ["\\directlua{tex.sprint(token.create('upto'), 'a', token.create('space'))}", "\\stop "],
];

/** A paragraph's end resets the count of errors, at 100 of which TeX gives up. */
const RESET_ERRORS = "\\setbox2\\vbox{\\indent\\par}";

const FILLERS = ["a", "b", "ab", "1", " ", "{x}", "{{y}z}", "{}", "\\empty ", "\\guarded ", "\\relax ", "l".repeat(70)];

function crossing(random, depth) {
  const [open, close] = random.pick(SPANS);
  const filler = () => random.several(0, 3, () => random.pick(FILLERS));
  const nested = () => (depth > 0 && random.chance(0.4) ? crossing(random, depth - 1) : "");
  const [start, middle, end] = [nested() + open + filler(), filler(), filler() + close + nested()];
  const align = (template, entry) => `\\setbox0\\vbox{\\halign{${template}\\cr ${entry}\\cr ${entry}\\cr}}`;
  const plain = [
    () => `\\expanded{\\unexpanded{${start}}}${middle}${end}`,
    () => `\\toks2{${start}}\\the\\toks2 ${middle}${end}`,
    () => `\\everyhbox{${start}}\\setbox0\\hbox{${middle}${end}}\\everyhbox{}`,
    () => `\\scantextokens{${start}${middle}}${end}`,
    () => `\\everyeof{${end}\\everyeof{}}\\scantokens{${start}${middle}}`,
    () => `\\directlua{tex.sprint("\\luaescapestring{\\unexpanded{${start}}}", "${middle.replace(/\\/g, "")}")}${end}`,
  ];
  const aligned = [
    () => align(`${start}#${end}`, middle),
    () => align(`#${end}&${start}#${end}`, `${start}&${middle}`),
    () => align(`&${start}#${end}`, `${middle}\\span ${middle}&${middle}`),
  ];
  return random.pick(depth === 2 ? [...plain, ...aligned, ...aligned] : plain)();
}

export default function generate(random) {
  const tracing = random.chance(0.5) ? "\\tracingmacros=2 \\tracingcommands=3\n" : "";
  return `${PRELUDE}${tracing}${random.several(30, 30, () => `\\setbox2\\hbox{${crossing(random, 2)}}${RESET_ERRORS}\n`)}\\end\n`;
}
