import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as library from "quoin-tex/linebreak";
import { DEFAULT_TEXT } from "#src/build/linebreak/bench/default-text.js";
import { workspace } from "../support/command.js";
import { needsTexLive } from "../support/needs.js";

const { breakItems, breakText } = library;
const box = (width) => ({ type: "box", width });
const space = { type: "glue", width: 4, stretch: 3, shrink: 1 };
const cmr10 = { name: "cmr10" };
const TEXTS = DEFAULT_TEXT.trim().split("\n\n");

const REPORT_LINES = String.raw`\directlua{for line in node.traverse_id(0, tex.box[0].head) do
  texio.write_nl("log", "set " .. (line.glue_order == 0 and line.glue_set or 0) * (line.glue_sign == 2 and -1 or 1))
end texio.write_nl("log", "END")}`;

/** Follows the cheapest final break of the last pass back to the start. */
function linesOfTrace(log) {
  const pass = log.split(/^@\w+pass/m).at(-1);
  const breaks = new Map();
  let candidates = new Map();
  for (const line of pass.split("\n")) {
    const candidate = /^@(\S*) via @@?(\d+) b=(\S+) p=\S+ d=(\S+)/.exec(line);
    const chosen = /^@@(\d+): line (\d+)\.\d-? t=(-?\d+).* -> @@?(\d+)/.exec(line);
    if (candidate) candidates.set(candidate[2], candidate);
    else if (chosen) {
      const [, kind, from, badness, demerits] = candidates.get(chosen[4]);
      const found = { badness: badness === "*" ? 1000000 : +badness, demerits: demerits === "*" ? 0 : +demerits };
      breaks.set(chosen[1], { kind, from, total: +chosen[3], line: { ...found, hyphenated: /disc/.test(kind) } });
    } else candidates = new Map();
  }
  const [last] = [...breaks.values()].filter(({ kind }) => kind === "\\par").sort((a, b) => a.total - b.total);
  const lines = [];
  for (let found = last; found; found = breaks.get(found.from)) lines.unshift(found.line);
  const ratios = [...log.matchAll(/^set (\S+)/gm)].map((match) => +match[1]);
  return { lines, demerits: last.total, ratios };
}

/** Each case is TeX source, and what the library made of the same paragraph. */
function compareWithLuaTeX(context, cases) {
  const boxes = cases.map(([source]) => `\\setbox0\\vbox{\\noindent ${source}\\par}${REPORT_LINES}`);
  const { runProgram, read } = workspace(context, { "a.tex": `\\tracingparagraphs1 ${boxes.join("\n")}\\bye` });
  assert.equal(runProgram("luatex", ["--interaction=batchmode", "a.tex"]).status, 0);
  const logs = read("a.log").toString().split(/^END/m);
  for (const [i, [source, found]] of cases.entries()) {
    const { lines, demerits, ratios } = linesOfTrace(logs[i]);
    const rated = found.lines.map(({ badness, demerits, hyphenated }) => ({ badness, demerits, hyphenated }));
    assert.deepEqual([rated, found.demerits], [lines, demerits], source);
    for (const [j, { ratio }] of found.lines.entries()) assert.ok(Math.abs(ratio - ratios[j]) < 1e-5, `${j} ${source}`);
  }
}

test("text breaks as in LuaTeX's trace", needsTexLive("luatex"), (context) => {
  const settings = [
    ["", {}],
    ["\\hsize200pt", { hsize: 200 }],
    ["\\hsize120pt\\tolerance9000", { hsize: 120, tolerance: 9000 }],
    [
      "\\hsize250pt\\hangindent30pt\\hangafter-2\\frenchspacing",
      { hsize: 250, hangindent: 30, hangafter: -2, frenchspacing: true },
    ],
    [
      "\\hsize180pt\\rightskip0pt plus20pt\\hyphenpenalty500",
      { hsize: 180, rightskip: { stretch: 20 }, hyphenpenalty: 500 },
    ],
    [
      "\\parshape2 10pt 150pt 0pt 300pt",
      {
        parshape: [
          [10, 150],
          [0, 300],
        ],
      },
    ],
  ];
  const texts = [...TEXTS, `A well-known office---Mr. J. Smith's (really!) pages 3--4. ${TEXTS[4]}`];
  const cases = settings.flatMap(([source, parameters]) =>
    texts.map((text) => [`${source}\\relax ${text}`, breakText(text, cmr10, parameters)]),
  );
  compareWithLuaTeX(context, cases);
});

test("items break as in LuaTeX's trace", needsTexLive("luatex"), (context) => {
  const rule = (width) => `\\vrule width${width}pt `;
  const joints = [
    [[space], "\\hskip4pt plus3pt minus1pt "],
    [[{ type: "penalty", penalty: -70 }, space], "\\penalty-70\\hskip4pt plus3pt minus1pt "],
    [[{ type: "kern", width: 2 }, space], "\\kern2pt\\hskip4pt plus3pt minus1pt "],
    [[{ type: "discretionary", pre: 3, post: 1, replace: 2 }], `\\discretionary{${rule(3)}}{${rule(1)}}{${rule(2)}}`],
  ];
  const word = fc.tuple(fc.integer({ min: 5, max: 30 }), fc.constantFrom(...joints));
  const cases = fc.sample(fc.array(word, { minLength: 30, maxLength: 60 }), { seed: 1, numRuns: 20 }).map((words) => {
    const items = words.flatMap(([width, [joint]]) => [box(width), ...joint]);
    const source = words.map(([width, [, joint]]) => rule(width) + joint).join("");
    return [`\\hsize200pt\\tolerance3000 ${source}`, breakItems(items, { hsize: 200, tolerance: 3000 })];
  });
  compareWithLuaTeX(context, cases);
});

test("breaks are indexes of items", () => {
  const items = [box(20), space, box(23), space, box(30), space, box(5)];
  const { breaks, lines } = breakItems(items, { hsize: 50 });
  assert.deepEqual([breaks, lines[0].ratio, lines[0].badness, lines[0].naturalWidth], [[3, 7], 1, 100, 47]);
  assert.equal(breakItems(items, { hsize: 50, looseness: 1, tolerance: 10000 }).looseness, 1);
  assert.deepEqual(breakItems([]), { breaks: [], lines: [], demerits: 0, looseness: 0 });
  assert.deepEqual(
    Object.keys(library).filter((name) => !/default|module/.test(name)),
    ["breakItems", "breakText"],
  );
});

test("lines have their text, with ties, soft hyphens and the caller's patterns", needsTexLive(), () => {
  const texts = (text, parameters) =>
    breakText(text, cmr10, { hsize: 1, ...parameters }).lines.map((line) => line.text);
  assert.deepEqual(texts("a\u00a0b fi\u00adx hyphenation"), ["a b", "fi-", "x", "hy-", "phen-", "ation"]);
  assert.deepEqual(texts("a hyphenation", { hyphenation: false }), ["a", "hyphenation"]);
  assert.deepEqual(texts("a hyphenation", { hyphenation: { patterns: "p1h" } }), ["a", "hyp-", "henation"]);
  assert.deepEqual(texts(" "), []);
});

test("each line in an OpenType font is as wide as its text alone", needsTexLive(), () => {
  const font = { name: "lmroman10-regular.otf" };
  const widthOf = (text) => breakText(text, font, { hsize: 1000, frenchspacing: true }).lines[0].naturalWidth;
  const { lines } = breakText(`Caf\u00e9 of-fice ${TEXTS[4]}`, font, { hsize: 60, frenchspacing: true });
  assert.ok(lines.some(({ hyphenated }) => hyphenated));
  for (const { text, naturalWidth } of lines) assert.equal(naturalWidth, widthOf(text), text);
  // Latin Modern has Computer Modern's widths, kerns and ligatures.
  assert.ok(Math.abs(widthOf("AVA office") - breakText("AVA office", cmr10).lines[0].naturalWidth) < 0.03);
});

test("wrong arguments are named", needsTexLive(), () => {
  assert.throws(() => breakItems("a"), /items must be an array, not "a"/);
  assert.throws(() => breakItems([box(1), box(Number.NaN)]), /items\[1\]: width must be a length/);
  assert.throws(() => breakItems([{ type: "word" }]), /items\[0\]: type must be/);
  assert.throws(() => breakItems([{ type: "penalty", penalty: 1, width: 2 }]), /use a discretionary/);
  assert.throws(() => breakItems([], { hsize: 300 * 65536 }), { name: "RangeError", message: /hsize .* points/ });
  assert.throws(() => breakItems([], { hSize: 1 }), /"hSize" is not known/);
  assert.throws(() => breakItems([], { parshape: [1, 2] }), /parshape must be/);
  assert.throws(() => breakText("a", { name: "nonesuch" }), /"nonesuch" was not found/);
  assert.throws(() => breakText("\u4e00", cmr10), /no character .*U\+4E00/);
  assert.throws(() => breakText("a", cmr10, { hyphenation: "xx" }), /hyph-xx.pat.txt was not found/);
});
