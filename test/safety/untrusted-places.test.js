// Where an untrusted document may read and write, alike for TeX, Lua, MetaPost and images.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { commandPath } from "../support/command.js";
import { makePng, makeSamplePdf } from "../support/sample-images.js";
import { makeTfm } from "./fuzz/sample-fonts.js";
import { layout, metapost } from "./support.js";

const UNTRUSTED = ["--untrusted"];
const PRIMITIVES = '\\directlua{tex.enableprimitives("", tex.extraprimitives())}\\outputmode=1 \\shipout\\hbox{}';
const SPECIMENS = { tex: "text", mp: "", tfm: makeTfm(), png: makePng({}), pdf: makeSamplePdf() };

/** Each place holds `a.tex`, `a.png` and so on. Returns the stems by which a document would name them. */
function furnish(context) {
  const space = layout(context);
  const { at, env } = space;
  for (const folder of ["job/parts", "job/out", "named", "tree/tex", "home/.fonts", "other", "job-2"]) {
    mkdirSync(at(folder), { recursive: true });
    for (const [extension, content] of Object.entries(SPECIMENS)) space.write(`${folder}/a.${extension}`, content);
  }
  for (const extension of Object.keys(SPECIMENS))
    symlinkSync(`../other/a.${extension}`, at(`job/link-out.${extension}`));
  symlinkSync("parts", at("job/link-in"));
  symlinkSync("../job/parts", at("other/link-back"));
  for (const folder of ["tree", "named"]) symlinkSync("../other", at(folder, "door"));
  Object.assign(env, { TEXINPUTS: `.:${at("named")}`, TEXMFHOME: at("tree"), TEXMF: at("tree"), HOME: at("home") });
  const open = {
    "the project": "./parts/a",
    "the output folder": "./out/a",
    "a folder in a variable": at("named/a"),
    "a TeX tree": at("tree/tex/a"),
    "the system's fonts": at("home/.fonts/a"),
    "a link within the project": "./link-in/a",
    "a link into the project": at("other/link-back/a"),
    "a link in a TeX tree": at("tree/door/a"),
  };
  const closed = {
    "an absolute path": at("other/a"),
    "a folder whose name starts like the project's": "../job-2/a",
    "a linked file": "./link-out",
    "a linked folder": "./door/a",
    "a link in a folder in a variable": at("named/door/a"),
    "a way up from a TeX tree": `${at("tree")}/../other/a`,
  };
  return { ...space, open, closed, places: { ...open, ...closed } };
}

const byLua = (condition) => `\\directlua{tex.sprint(${condition} and "\\string\\\\iftrue" or "\\string\\\\iffalse")}`;

/** Each makes a conditional that is true if the file could be read. */
const READERS = {
  "\\openin": (stem) => `\\openin1=${stem}.tex \\unless\\ifeof1 `,
  "\\font": (stem) => `\\font\\tried=${stem} \\relax\\unless\\ifx\\tried\\nullfont`,
  Lua: (stem) => byLua(`io.open("${stem}.tex")`),
  "a test for the file": (stem) => byLua(`lfs.isfile("${stem}.tex")`),
  MetaPost: (stem) => byLua(metapost(`'input "${stem}.mp"'`)),
  "MetaPost's readfrom": (stem) => byLua(metapost(`'if readfrom "${stem}.tex" <> "text": errmessage "" fi;'`)),
};

for (const [reader, conditional] of Object.entries(READERS)) {
  test(`${reader} reads in the open places alone`, (context) => {
    const { run, open, places } = furnish(context);
    const probes = Object.entries(places).map(([name, stem]) => `${conditional(stem)}\\message{<<${name}>>}\\fi`);
    const source = `${PRIMITIVES}\\suppressfontnotfounderror=1 ${probes.join("\n")}`;
    const reached = (flags) => [...run(flags, source).output.matchAll(/<<(.*?)>>/g)].map(([, name]) => name);
    assert.deepEqual(reached(UNTRUSTED), Object.keys(open));
    assert.deepEqual(reached([]), Object.keys(places));
  });
}

/** Where these fail, the run ends. */
const EMBEDDERS = [
  (stem) => `\\saveimageresource{${stem}.png}`,
  (stem) => `\\saveimageresource{${stem}.pdf}`,
  (stem) => `\\directlua{img.scan{filename = "${stem}.png"}}`,
  (stem) => `\\immediate\\pdfextension obj stream file{${stem}.tex}`,
  (stem) => `\\setbox0\\hbox{\\input ${stem}.tex }`,
  (stem) => `\\directlua{assert(pdfe.open("${stem}.pdf"))}`,
];

test("images, embedded files and \\input come from the open places alone", (context) => {
  const { run, open, closed, places } = furnish(context);
  const embedAll = (stems) => PRIMITIVES + EMBEDDERS.flatMap((embed) => Object.values(stems).map(embed)).join("\n");
  assert.equal(run(UNTRUSTED, embedAll(open)).status, 0);
  assert.equal(run([], embedAll(places)).status, 0);
  for (const [i, stem] of Object.values(closed).entries())
    for (const embed of new Set([EMBEDDERS[0], EMBEDDERS[i]]))
      assert.equal(run(UNTRUSTED, PRIMITIVES + embed(stem)).status, 1, embed(stem));
});

test("Quoin's own files can be read, and a refused file looks like one without permission", (context) => {
  const probes = {
    own: `io.open("${commandPath("quoin")}")`,
    refused: 'select(2, loadfile(other .. "/secret.tex")):find("Permission denied")',
    "the same if it is absent": 'select(2, loadfile(other .. "/absent")):find("Permission denied")',
  };
  assert.deepEqual(layout(context).succeeding(UNTRUSTED, probes), Object.keys(probes));
});

test("TeX and MetaPost write in the output folder, and in no other place that they can read", (context) => {
  const { run, at, places } = furnish(context);
  const { "the output folder": output, "a linked file": _file, ...others } = places;
  const byMetaPost = (stem) => `\\directlua{local _ = ${metapost(`'write "x" to "${stem}-mp.txt"; end'`)}}`;
  const byTex = (stem) => `\\immediate\\openout1=${stem.replace(/^\./, `${at("job")}/.`)}-tex.txt `;
  const written = () => readdirSync(at(), { recursive: true }).filter((path) => /-(mp|tex)\.txt$/.test(path));
  run(UNTRUSTED, [...Object.values(others), output].map(byMetaPost).join("") + byTex(output));
  for (const stem of Object.values(others)) run(UNTRUSTED, byTex(stem));
  assert.deepEqual(written().sort(), ["job/out/a-mp.txt", "job/out/a-tex.txt"]);
  assert.equal(
    run(
      [],
      Object.values(others)
        .map((stem) => byMetaPost(stem) + byTex(stem))
        .join(""),
    ).status,
    0,
  );
  assert.ok(existsSync(at("other/a-mp.txt")) && existsSync(at("other/a-tex.txt")));
});

test("a link in place of the log or the PDF is not followed", (context) => {
  for (const name of ["main.log", "main.pdf"]) {
    const { run, at, read } = layout(context);
    symlinkSync(at("other/victim.txt"), at("job/out", name));
    assert.equal(run(UNTRUSTED, PRIMITIVES).status, 1);
    assert.equal(`${read("other/victim.txt")}`, "intact");
  }
});

test("no folder is renamed, and no link is made even within the output folder", (context) => {
  const { succeeding, at, write } = layout(context);
  mkdirSync(at("job/out/part"));
  write("job/out/file", "");
  const probes = { folder: 'os.rename("out/part", "out/moved")', link: 'lfs.link("file", "out/made", true)' };
  assert.deepEqual(succeeding(UNTRUSTED, probes), []);
  assert.deepEqual(succeeding([], probes), Object.keys(probes));
});

test("the temporary folder is the job's own, and goes with it", (context) => {
  const { succeeding, at, env, write } = layout(context);
  mkdirSync(at("temporary"));
  write("temporary/another job's", "");
  env.TMPDIR = at("temporary");
  const probes = { own: 'io.open(os.tmpname(), "w")', foreign: `io.open("${at("temporary")}/another job's")` };
  assert.deepEqual(succeeding(UNTRUSTED, probes), ["own"]);
  assert.deepEqual(readdirSync(at("temporary")), ["another job's"]);
});

test("the project is the working folder with the main file's, or QUOIN_PROJECT", (context) => {
  const { succeeding, env, at, write, runProgram } = layout(context);
  write("other/main.tex", "\\catcode123=1 \\catcode125=2 \\input ../other/secret \\input own \\end");
  const fromJob = ["-c", 'cd job && exec "$@"', "sh", commandPath("quointex"), "--ini", ...UNTRUSTED, "../other/main"];
  assert.match(runProgram("sh", fromJob, env).output, /LEAKED.*OWN/s);
  env.QUOIN_PROJECT = at();
  const probes = { read: 'io.open("../other/secret.tex")', write: 'io.open("../other/made", "w")' };
  assert.deepEqual(succeeding(UNTRUSTED, probes), ["read"]);
});
