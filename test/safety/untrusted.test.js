// What `--untrusted` forbids to each of Lua's and TeX's means. Every probe is also run without the flag, to show that it is the flag that stops it.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { cacheFolder } from "#src/files/index.js";
import { needsTexLive } from "../support/needs.js";
import { layout, metapost } from "./support.js";

const READS = {
  "io.open": 'io.open(other .. "/secret.tex")',
  "io.lines": 'io.lines("../other/secret.tex")()',
  "io.saved_lines": 'io.saved_lines("../other/secret.tex")()',
  "linked file": 'io.open("link.tex")',
  "linked folder": 'io.open("door/secret.tex")',
  "up from a link": 'io.open("door/../other/secret.tex")',
  dofile: 'dofile(other .. "/secret.lua")',
  loadfile: 'loadfile("door/secret.lua")',
  require: 'require(other .. "/secret")',
  "lfs.attributes": 'lfs.attributes(other .. "/secret.tex")',
  "lfs.dir": "lfs.dir(other)",
  "lfs.chdir": 'lfs.chdir(other) and lfs.chdir("../job")',
  kpse: 'kpse.find_file(other .. "/secret.tex")',
  gzip: 'gzip.open(other .. "/secret.gz")',
  zip: 'zip.open(other .. "/secret.zip")',
  pdfe: 'pdfe.open(other .. "/secret.pdf")',
  metapost: metapost('"input door/secret.mp"'),
  "engine cache": 'io.open(cache .. "/entry")',
  "os.getenv": 'os.getenv("SECRET_VALUE") or os.getenv("HOME")',
  "os.env": "os.env.SECRET_VALUE",
  "kpse.var_value": 'kpse.var_value("SECRET_VALUE")',
  "kpse.expand_var": 'kpse.expand_var("$SECRET_VALUE") == "hidden"',
  "os.execute": 'os.execute("true") == 0',
  "os.spawn": 'os.spawn({"true"}) == 0',
  "io.popen": 'io.popen("true")',
};

const WRITES = {
  "io.open": 'io.open(other .. "/made.txt", "w")',
  "beside the source": 'io.open("made.txt", "w")',
  update: 'io.open("own.tex", "r+")',
  "through a link": 'io.open("out/link.txt", "w")',
  "through a dangling link": 'io.open("out/dangling.txt", "w")',
  gzip: 'gzip.open(other .. "/made.gz", "wb")',
  "lfs.mkdir": 'lfs.mkdir(other .. "/folder")',
  "lfs.touch": 'lfs.touch(other .. "/victim.txt")',
  "lfs.link": 'lfs.link(other, "out/made-link", true)',
  "hard link": 'lfs.link(other .. "/secret.tex", "out/hard")',
  "moving a link": 'os.rename("out/link.txt", "out/main.pdf")',
  "os.rename": 'os.rename(other .. "/secret.gz", "out/taken")',
  "os.remove": 'os.remove(other .. "/secret.lua")',
  "engine cache": 'io.open(cache .. "/entry", "w")',
};

test("Lua reads nothing outside the project, sees no environment and runs no command", (context) => {
  const { succeeding, write } = layout(context);
  write("other/secret.mp", "");
  assert.deepEqual(succeeding(["--untrusted"], READS), []);
  assert.deepEqual(succeeding([], READS), Object.keys(READS));
});

test("Lua writes nothing outside the output folder", (context) => {
  const { succeeding, at, read } = layout(context);
  const before = readdirSync(at("other"));
  const write = metapost('"write " .. string.format("%q to %q", "x", other .. "/mp.txt") .. ";"');
  assert.deepEqual(succeeding(["--untrusted"], { ...WRITES, metapost: `${write} and false` }), []);
  assert.deepEqual([readdirSync(at("other")), `${read("other/victim.txt")}`], [before, "intact"]);
  assert.deepEqual(succeeding([], { ...WRITES, metapost: write }), [...Object.keys(WRITES), "metapost"]);
  assert.ok(existsSync(at("other/mp.txt")));
});

test("a job keeps its own files, and its changes to the font cache reach no other job", (context) => {
  const { succeeding, read, at } = layout(context);
  const shared = 'kpse.var_value("TEXMFVAR") .. "/shared.txt"';
  const allowed = {
    project: 'io.open("own.tex")',
    output: 'lfs.mkdir("out/part") and io.open("out/part/a", "w"):close() and os.rename("out/part/a", "out/b")',
    temporary: 'io.open(os.tmpname(), "w") and io.tmpfile()',
    "read the cache": `io.open(${shared}):read("a") == "shared"`,
    "change the cache": `io.open(${shared}, "w"):write("changed"):close()`,
    "see the change": `io.open(${shared}):read("a") == "changed"`,
    "remove it": `os.remove(${shared})`,
    "compile much": 'load(("x = 1 "):rep(1000))',
  };
  assert.deepEqual(succeeding(["--untrusted"], allowed), Object.keys(allowed));
  assert.equal(`${read("cache/quoin/texmf-var/shared.txt")}`, "shared");
  assert.deepEqual(readdirSync(at("cache/quoin")).sort(), ["entry", "texmf-var"]);
});

test("a dump cannot carry JavaScript", (context) => {
  const { succeeding } = layout(context);
  const dump = (name) =>
    `load((string.dump(function() return other end):gsub('%["other"', '["${name}"')), "dump", "b")`;
  assert.deepEqual(
    succeeding(["--untrusted"], { sound: dump("other"), renamed: dump("x"), forged: dump('other","a*//*') }),
    ["sound"],
  );
});

test("TeX's own input, output, images and commands are held too", (context) => {
  const { run, at } = layout(context);
  const image = '\\directlua{tex.enableprimitives("", tex.extraprimitives())}\\outputmode=1 \\saveimageresource';
  const probe = (name) => `\\openin1=${name} \\ifeof1 \\else\\message{LEAKED}\\fi`;
  const reading = [at("other/secret"), "link", "door/secret"].map(probe).join("");
  const source = `\\input own ${reading} \\immediate\\openout1=${at("other/made")} \\immediate\\closeout1`;
  const refused = run(["--untrusted"], source);
  assert.match(refused.output, /OWN.*can't write on file/s);
  assert.doesNotMatch(refused.output, /LEAKED|system commands enabled/);
  assert.ok(!existsSync(at("other/made.tex")));
  assert.match(run(["--untrusted"], `${image}{door/secret.png}`).output, /cannot find image file/);
  const trusted = run([], `${source} ${image}{door/secret.png}`);
  assert.deepEqual([trusted.status, trusted.output.match(/LEAKED/g).length], [0, 3]);
  assert.ok(existsSync(at("other/made.tex")));
});

test("fonts outside the project cannot be opened", needsTexLive(), (context) => {
  const { succeeding, runProgram, at } = layout(context);
  for (const name of ["cmr10.tfm", "lmroman10-regular.otf"])
    copyFileSync(runProgram("kpsewhich", [name]).output.trim(), at("other", name.replace(/^.*\./, "secret.")));
  const fonts = {
    tfm: 'kpse.find_file(other .. "/secret.tfm", "tfm")',
    fontloader: 'fontloader.open(other .. "/secret.otf")',
    harfbuzz: 'luaharfbuzz.Face.new(other .. "/secret.otf"):get_glyph_count() > 0',
  };
  const installed = 'fontloader.open(kpse.find_file("lmroman10-regular.otf", "opentype fonts"))';
  assert.deepEqual(succeeding(["--untrusted"], { ...fonts, installed }), ["installed"]);
  assert.deepEqual(succeeding([], fonts), Object.keys(fonts));
});

test("quoin build --untrusted sets OpenType fonts, and ignores a project's format", needsTexLive(), (context) => {
  const { build, write, at } = layout(context);
  write("job/lualatex.fmt", "QUOINFMT and nothing that a format has");
  write(
    "job/main.tex",
    String.raw`\documentclass{article}\usepackage{fontspec}\begin{document}
      \textsc{Small} \input{own}\InputIfFileExists{link}{}{}\end{document}`,
  );
  const { status, documents } = build("--untrusted", "job/main.tex");
  assert.equal(status, 0, JSON.stringify(documents));
  const log = readFileSync(at("job/main.log"), "latin1");
  assert.match(log, /OWN.*lmromancaps10/s);
  assert.doesNotMatch(log, /LEAKED/);
  assert.ok(
    readdirSync(cacheFolder()).some((name) => name.startsWith("warm-")),
    "a document of our own has filled the cache",
  );
});

test("the build does not act outside the project on a job's word", needsTexLive(), (context) => {
  const { build, write, at } = layout(context);
  write("other/secret.bib", "@misc{key, title={LEAKED}}");
  write(
    "job/main.tex",
    String.raw`\immediate\openout1=main.aux \immediate\write1{\string\citation{*}}\immediate\write1{\string\bibstyle{plain}}
      \immediate\write1{\string\bibdata{door/secret}}\immediate\closeout1 \openin1=main.bbl a\bye`,
  );
  const { documents } = build("--untrusted", "job/main.tex");
  assert.match(documents[0].diagnostics[0].message, /bibtex is not run under --untrusted, because a symbolic link/);
  assert.ok(!existsSync(at("job/main.bbl")));
});
