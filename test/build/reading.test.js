import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { readLog } from "#src/build/diagnostics.js";
import { toUtf8 } from "#src/build/encodings.js";
import { formatOf } from "#src/build/source.js";

const context = { places: [], source: "/a.tex", folder: "/", inputEncoding: undefined };
const seeded = { seed: 1, numRuns: 200 };

test("any text comes back from each of its Unicode forms", () => {
  const forms = (text) => [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()];
  const survives = (ending) => {
    const text = `\\def ${ending}`;
    for (const bytes of [...forms(text), ...forms(`\ufeff${text}`)])
      assert.equal(toUtf8(bytes, "cp1252").toString(), text);
  };
  fc.assert(fc.property(fc.string({ unit: "grapheme" }), survives), seeded);
});

test("the format is chosen from code, not from comments", () => {
  const cases = [
    ["\\documentclass{book}", "lualatex"],
    ["% \\documentclass{book}\nText\\bye", "luatex"],
    ["50\\% \\documentclass{book}", "lualatex"],
    ["%&pdflatex\n", "lualatex"],
    ["%&mine\n\\begin{document}", "mine"],
  ];
  for (const [text, format] of cases) assert.equal(formatOf(text, "/none/a.tex"), format, text);
});

test("a log's messages are joined, and their aftermath is left out", () => {
  const log = [
    "Package demo Warning: One",
    "(demo)                two on input line 3.",
    "",
    "(./a.texnot enough memory.",
    "l.1 \\directlua{grow()}",
    "                      ",
    "The lua interpreter ran into a problem, so the",
    "",
    "! Emergency stop.",
  ].join("\n");
  assert.deepEqual(
    readLog(log, context).map(({ severity, message }) => [severity, message]),
    [
      ["warning", "Package demo Warning: One two."],
      ["error", "not enough memory."],
    ],
  );
});

test("any arrangement of a log's lines can be read", () => {
  const pieces = [
    "! Undefined control sequence.",
    "! Emergency stop.",
    "l.1 ",
    "stack traceback:",
    "x:1: ",
    "",
    "\xff",
  ];
  const isRead = (lines) => readLog(lines.join("\n"), context).every(({ message }) => typeof message === "string");
  fc.assert(fc.property(fc.array(fc.constantFrom(...pieces)), isRead), seeded);
});
