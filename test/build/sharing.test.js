// Documents with the same preamble share its checkpoint, but only where that provably changes nothing.

import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildAll, compareWithFresh, EXPLAINED, options } from "./rewinding.js";
import { project } from "./support.js";

const source = (preamble, body) => `%&luatex\n\\def\\begin#1{\\relax}${preamble}\n\\begin{document}\n${body}x\\bye`;
const shown = (macro) => String.raw`\immediate\write-1{is \meaning${macro}.}`;
const lua = (code) => String.raw`\directlua{${code}}`;
const callback = (code) =>
  lua(`local seen = {} peek = function() return next(seen) end
    callback.register("process_jobname", function(name) ${code} end)`);

test("a name that was only stored is replaced", options, (context) => {
  const processing = callback('seen[name] = name:find(" ") and "[" .. name .. "]" or name:upper() return seen[name]');
  const preamble = String.raw`${processing}${lua("if tex.jobname then y = 1 end")}
    \edef\a{(\jobname)}\let\b\a \def\keep#1{\edef\c{\unexpanded{#1}\detokenize{x#1\y}}}
    \expandafter\keep\expandafter{\expanded{\a\jobname}}\ifx\a\empty\else\edef\d{\a}\fi \ifx\a\d\def\e{same}\fi`;
  const facts = lua(
    'texio.write("log", table.concat(arg, " "), status.filename, status.log_name, status.callbacks, peek())',
  );
  const text = source(preamble, ["\\a", "\\b", "\\c", "\\e"].map(shown).join("") + facts);
  const space = project(context, { "aa.tex": text, "b.tex": text, "c with ñ.tex": text });
  assert.match(compareWithFresh(space), /resumed at line \d+ of .*aa.tex.*resumed at line \d+ of .*aa.tex/s);
  assert.match(space.read("c with ñ.log").toString(), /is macro:->\(\[c with ñ\]\)\..*--jobname=c with ñ /s);
});

const STORED = String.raw`\edef\n{\jobname}`;
const fromLua = (expression) => String.raw`\edef\a{${lua(`tex.print(-2, tostring(${expression}))`)}}`;

/** By the name of a case: a preamble, and what it makes of `\a` in the document NAME-b. */
const LOOKS = {
  argument: [String.raw`${STORED}\def\cut#1#2;{\def\a{#2}}\expandafter\cut\n;`, "rgument-b"],
  auxiliary: [String.raw`\openin5=\jobname.aux \read5 to\a`, "of b "],
  callback: [callback("last = name return name") + STORED + fromLua("last"), "callback-b"],
  case: [String.raw`${STORED}\uppercase\expandafter{\expanded{\def\noexpand\a{\n}}}`, "CASE-B"],
  clock: [fromLua("os.time() > 0"), "true"],
  command: [fromLua("arg[rawlen(arg)]"), "./command-b.tex"],
  compared: [String.raw`${STORED}\edef\m{\detokenize{compared-b}}\edef\a{\ifx\n\m yes\fi}`, "yes"],
  csname: [String.raw`${STORED}\edef\a{\expandafter\string\csname\n\endcsname}`, "\\csname-b"],
  date: [String.raw`\edef\a{\pdffeedback creationdate}\edef\a{\ifx\a\empty\else known\fi}`, "known"],
  file: [fromLua("status.filename"), "./file-b.tex"],
  grouped: [String.raw`${STORED}\let\a\n \begingroup\let\n\relax\aftergroup\relax`, "grouped-b"],
  log: [fromLua('lfs.isfile("log-b.log")'), "true"],
  lua: [STORED + fromLua('token.get_macro("n")'), "lua-b"],
  meaning: [String.raw`${STORED}\edef\a{\meaning\n}`, "macro:->meaning-b"],
  peeked: [callback("seen[name] = 1 return name") + STORED + fromLua("peek()"), "peeked-b"],
  random: [fromLua("math.random(1, 1)"), "1"],
  register: [String.raw`\toks0\expandafter{\expanded{\jobname}}\edef\a{\the\toks0}`, "register-b"],
  value: [fromLua("tex.jobname"), "value-b"],
};

test("a preamble that looks at its name, the clock or its own files is not shared", options, (context) => {
  const files = Object.entries(LOOKS).flatMap(([name, [preamble]]) =>
    ["a", "b"].map((sibling) => [`${name}-${sibling}.tex`, source(`%${name}\n${preamble}`, shown("\\a"))]),
  );
  const space = project(context, {
    ...Object.fromEntries(files),
    "auxiliary-a.aux": "of a",
    "auxiliary-b.aux": "of b",
  });
  const { output } = space.quoin(["build", "-j1", "."], EXPLAINED);
  assert.deepEqual(output.match(/.*(resumed|failed).*/g), null);
  for (const [name, [, expected]] of Object.entries(LOOKS))
    assert.equal(/^is macro:->(.*)\.$/m.exec(space.read(`${name}-b.log`))?.[1], expected, name);
});

test("documents in other folders share only what is the same there", options, (context) => {
  const space = project(context, { "common.tex": "" });
  const asks = (expression) => `\\input local ${fromLua(expression)}`;
  const preambles = {
    same: [String.raw`\input local \input ../common \edef\a{\a\jobname}`, "twomain"],
    changed: ["%\n\\input local ", "other", { "local.tex": "\\def\\a{other}" }],
    shadowed: [asks('kpse.find_file("cmr10", "tfm"):sub(1, 2)'), "./", { "cmr10.tfm": "" }],
    folded: [asks('kpse.find_file("extra")'), "./Extra.tex", { "Extra.tex": "" }],
    asked: [asks("lfs.currentdir():sub(-2)"), "-b"],
    variable: [asks('os.getenv("PWD"):sub(-2)'), "-b"],
    table: [asks("os.env.PWD:sub(-2)"), "-b"],
    dated: [asks('lfs.attributes("local.tex").nlink'), "1"],
  };
  const mains = Object.entries(preambles).flatMap(([name, [preamble, , own]]) =>
    ["a", "b"].map((sibling) => {
      const folder = `${name}-${sibling}`;
      const files = {
        "main.tex": source(preamble, shown("\\a")),
        "local.tex": "\\def\\a{two}",
        ...(sibling === "b" && own),
      };
      mkdirSync(join(space.folder, folder));
      for (const [file, text] of Object.entries(files)) space.write(`${folder}/${file}`, text);
      return `${folder}/main.tex`;
    }),
  );
  const { output } = space.quoin(["build", "-j1", ...mains], EXPLAINED);
  assert.deepEqual(output.match(/(?<=resumed at.*)[\w-]+\/main.tex|failed/g), ["same-a/main.tex"]);
  for (const [name, [, expected]] of Object.entries(preambles))
    assert.equal(/^is macro:->(.*)\.$/m.exec(space.read(`${name}-b/main.log`))?.[1], expected, name);
  space.write("same-b/local.tex", "");
  const statuses = space.build("same-a/main.tex", "same-b/main.tex").documents.map(({ status }) => status);
  assert.deepEqual(statuses, ["up-to-date", "failed"]);
});

test("documents do not share a sequence of random numbers", options, (context) => {
  const seed = lua("math.randomseed(os.gettimeofday() * 1e6 // 1 & 0xffffff)");
  const drawing = source(seed, lua("tex.print(math.random(1 << 30))"));
  const space = project(context, { "a.tex": source(seed, ""), "b.tex": drawing, "c.tex": drawing });
  assert.match(buildAll(space, EXPLAINED).output, /^(?=.*the pass is void).*3 built/s);
  assert.notEqual(space.text("b.pdf"), space.text("c.pdf"));
});

test("preambles that part halfway share what comes before", options, (context) => {
  const preamble = (name) => `${lua("os.sleep(0.25)")}\n${STORED}\n\\relax\n\\def\\title{${name}}`;
  const files = ["a", "b", "c"].map((name) => [`${name}.tex`, source(preamble(name), "\\title\\n")]);
  assert.match(compareWithFresh(project(context, Object.fromEntries(files))), /resumed at line 4 of .*b.tex/);
});
