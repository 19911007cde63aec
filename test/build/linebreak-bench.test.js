import assert from "node:assert/strict";
import { test } from "node:test";
import { DEFAULT_TEXT } from "#src/build/linebreak/bench/default-text.js";
import { needsTexLive } from "../support/needs.js";
import { project } from "./support.js";

const QUICK = ["bench", "linebreak", "--time=0.001", "--measures=300", "--tolerances=2000", "--threads=1"];

test("a document's paragraphs replay with the demerits that LuaTeX finds", needsTexLive("luatex"), (context) => {
  const text = DEFAULT_TEXT.replace(/ (and|the) /g, (_, word) =>
    word === "and" ? " $a+b\\ c=d$ " : " {\\it the\\/}~",
  );
  const { quoin, runProgram, read } = project(context, {
    "a.tex": `\\hsize280pt\\tolerance9000\\mathsurround1pt\\tracingparagraphs1 ${text}\\bye`,
  });
  runProgram("luatex", ["--interaction=batchmode", "a.tex"]);
  const ends = read("a.log")
    .toString()
    .matchAll(/(?:^@\\par via.*\n)+((?:@@.*\n)+)/gm);
  const totals = [...ends].map(([, lines]) => Math.min(...[...lines.matchAll(/t=(\d+)/g)].map((match) => +match[1])));
  const { output } = quoin([...QUICK, "--measures=own", "--tolerances=own", "--threads=1,2", "--json", "a.tex"]);
  const { paragraphs, results } = JSON.parse(output.slice(0, output.lastIndexOf("}") + 1));
  assert.deepEqual([paragraphs, results.map(({ threads }) => threads)], [totals.length, [1, 2]]);
  assert.equal(
    results[0].quality.demerits,
    totals.reduce((sum, total) => sum + total),
  );
  assert.ok(results[1].paragraphsPerSecond.median > 0);
});

test("breakers in Lua and JavaScript are rated alike, and their names stay text", needsTexLive(), (context) => {
  const { quoin, read } = project(context, {
    "<b>&.lua": `return function(items) local breaks = {}
      for i, item in ipairs(items) do if item.type == "glue" then breaks[#breaks + 1] = i end end return breaks end`,
    "each.mjs": `export default (items) => items.flatMap(({ type }, i) => (type === "glue" ? [i] : []));`,
    "a.txt": "one two three\n\nfour five",
  });
  const { status, output } = quoin([...QUICK, "--breaker=<b>&.lua", "--breaker=each.mjs", "--svg=a.svg", "a.txt"]);
  assert.equal(status, 0, output);
  const qualities = output
    .trim()
    .split("\n")
    .slice(-3)
    .map((row) => row.split(/ +/).slice(6).join(" "));
  assert.deepEqual(qualities, ["2 200 0 0 0", "5 300,040,200 0 3 0", "5 300,040,200 0 3 0"]);
  assert.match(read("a.svg").toString(), />&#60;b&#62;&#38;<\/text>/);
});

test("faults are reported in one line", needsTexLive(), (context) => {
  const { quoin } = project(context, { "box.cjs": "module.exports = () => [0];", "a.tex": "\\typo\\bye" });
  const faults = [
    [["--breaker=box.cjs"], 1, /^quoin: the breaker box failed: paragraph 1: no line can end at item 0, a box\n$/],
    [["a.tex"], 1, /^quoin: a.tex cannot be typeset: .*a.tex:1: Undefined control sequence/],
    [["--measures=wide"], 2, /--measures takes numbers/],
  ];
  for (const [args, expectedStatus, message] of faults) {
    const { status, output } = quoin([...QUICK, ...args]);
    assert.match(output, message);
    assert.equal(status, expectedStatus);
  }
});
