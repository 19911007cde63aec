// A full disk, Ctrl-C and damaged caches lose nothing, and odd names stay text.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { background, project, until } from "../build/support.js";
import { commandPath } from "../support/command.js";
import { needs, needsTexLive } from "../support/needs.js";
import { makeSamplePdf } from "../support/sample-images.js";

const book = (text) => `%&book\n${text}\\bye`;

/** A project that has been built, and whose source has since been changed. */
function edited(context, text) {
  const space = project(context, { "main.tex": book("Good.") });
  assert.equal(space.build("main.tex").status, 0);
  const good = space.read("main.pdf");
  space.write("main.tex", book(text));
  function assertIntact() {
    assert.ok(space.read("main.pdf").equals(good));
    assert.deepEqual(
      readdirSync(space.folder)
        .filter((name) => name !== "main.log")
        .sort(),
      ["main.pdf", "main.tex"],
    );
  }
  return { ...space, assertIntact };
}

test("a build that runs out of room says so, and leaves the last good PDF", (context) => {
  const { runProgram, assertIntact } = edited(context, "Other words.");
  // With room for the log, and with none.
  for (const blocks of [4, 0]) {
    const { status, output } = runProgram("sh", [
      "-c",
      `ulimit -f ${blocks}; "$0" build main.tex`,
      commandPath("quoin"),
    ]);
    assert.equal(status, 1);
    assert.match(output, /file too large/);
    assert.doesNotMatch(output, /^\s+at /m);
    assertIntact();
  }
});

test("Ctrl-C ends a build with a word, and leaves the last good PDF", async (context) => {
  const { folder, assertIntact } = edited(context, "a\\vfill\\eject\\def\\again{\\again}\\again");
  const build = background(context, commandPath("quoin"), ["build", "main.tex"], { cwd: folder });
  await until(() => readdirSync(folder).some((name) => name.endsWith(".part")));
  build.child.kill("SIGINT");
  assert.equal(await build.ended, 130);
  assert.match(build.output, /stopped; finished PDFs are kept/);
  assertIntact();
});

const DAMAGES = {
  "cut short": (bytes) => bytes.subarray(0, bytes.length >> 1),
  zeroed: (bytes) => bytes.fill(0),
  "changed in one bit": (bytes) => bytes.fill(bytes[bytes.length >> 1] ^ 4, bytes.length >> 1, (bytes.length >> 1) + 1),
};

test("every kind of cache entry is rebuilt when it is damaged", needsTexLive(), (context) => {
  const space = project(context, {
    "main.tex": book(
      '\\directlua{dofile("long.lua") kpse.find_file("plain.tex")}\\font\\named={DejaVu Serif}\\named a',
    ),
    "long.lua": 'tex.print("word")\n'.repeat(100),
  });
  const cache = join(space.folder, "cache");
  function rebuilt() {
    const { status, output } = space.quoin(["build", "main.tex"], { XDG_CACHE_HOME: cache, SOURCE_DATE_EPOCH: "0" });
    assert.equal(status, 0, output);
    assert.match(output, /^built/);
    return space.read("main.pdf");
  }
  const expected = rebuilt();
  const entries = readdirSync(cache, { recursive: true })
    .map((name) => join(cache, name))
    .filter((path) => statSync(path).isFile());
  for (const kind of ["formats", "code", "lua", "builds"])
    assert.ok(
      entries.some((path) => path.includes(`/${kind}/`)),
      kind,
    );
  for (const [name, damage] of Object.entries(DAMAGES)) {
    const damaged = entries.map((path) => damage(readFileSync(path)));
    for (const [i, path] of entries.entries()) writeFileSync(path, damaged[i]);
    assert.ok(rebuilt().equals(expected), name);
    // The kernel's machine code is stored only by a run that is long enough.
    const isStillDamaged = (path, i) => !path.includes(".machine-") && readFileSync(path).equals(damaged[i]);
    assert.deepEqual(entries.filter(isStillDamaged), [], name);
  }
});

test("to luaotfload, a damaged entry of its cache is absent", (context) => {
  const space = project(context, {
    "main.tex": '\\catcode123=1 \\catcode125=2 \\directlua{dofile("main.lua")}\\end',
    "main.lua": `local path = kpse.var_value("TEXMFVAR") .. "/luatex-cache/generic/names/index.lua"
      print("[" .. (io.open(path) and loadfile(path)() or "absent") .. "]")
      io.open(path, "w"):write("return 'stored'"):close()`,
  });
  const entry = "cache/quoin/texmf-var/luatex-cache/generic/names/index.lua";
  mkdirSync(dirname(join(space.folder, entry)), { recursive: true });
  const found = (...flags) =>
    /\[(\w+)\]/.exec(
      space.run(["--ini", ...flags, "main"], { XDG_CACHE_HOME: join(space.folder, "cache") }).output,
    )?.[1];
  assert.deepEqual([found(), found(), found("--untrusted")], ["absent", "stored", "stored"]);
  space.write(entry, "return 'stoned'");
  assert.deepEqual([found("--untrusted"), found(), found()], ["absent", "absent", "stored"]);
});

test(
  "odd names of folders and files reach bibtex and makeindex as text",
  needsTexLive("bibtex", "makeindex"),
  (context) => {
    const space = project(context, {});
    const folder = 'é $HOME; `touch made`: {a, "b" ~#&';
    const names = ["-s", "$(touch made)", "it's;`touch made`", "a&b)(*"];
    mkdirSync(join(space.folder, folder));
    space.write(`${folder}/own.bib`, "@misc{key, title={Found}}");
    const source = String.raw`\def\put#1#2{\immediate\openout1="\jobname.#1" \immediate\write1{#2}\immediate\closeout1 }
    \put{aux}{\string\citation{*}^^J\string\bibstyle{plain}^^J\string\bibdata{own}}
    \put{idx}{\string\indexentry{found}{1}}
    \openin1="\jobname.bbl" \openin2="\jobname.ind" a\bye`;
    for (const name of names) space.write(`${folder}/${name}.tex`, `\\newlinechar=10 ${source}`);
    const { status, documents } = space.build("-j1", "-o", "out", ...names.map((name) => `${folder}/${name}.tex`));
    assert.equal(status, 0, JSON.stringify(documents));
    for (const name of names)
      assert.match(`${space.read(`out/${name}.bbl`)}${space.read(`out/${name}.ind`)}`, /Found.*found/s);
    for (const place of [".", "out", folder]) assert.ok(!existsSync(join(space.folder, place, "made")));
  },
);

test("a name that TeX cannot open is explained", (context) => {
  const names = ["a  b.tex", "a$HOME.tex", "50%.tex"];
  const space = project(context, Object.fromEntries(names.map((name) => [name, book("a")])));
  for (const { diagnostics } of space.build(...names).documents) assert.match(diagnostics[0].message, /as markup/);
});

test("a document's text stays text in JSON and in PDF strings", needs("qpdf"), (context) => {
  const image = "a) (b((é.pdf";
  const message = '"}],<b>é';
  const space = project(context, {
    [image]: makeSamplePdf(),
    "main.tex": book(
      `\\pdfvariable imageaddfilename=1 \\saveimageresource{${image}}\\useimageresource\\lastsavedimageresourceindex`,
    ),
    "wrong.tex": book(`\\errmessage{${message.replace("}", "\\csstring\\}")}}`),
  });
  const [, wrong] = space.build("main.tex", "wrong.tex").documents;
  assert.ok(wrong.diagnostics[0].message.includes(message), wrong.diagnostics[0].message);
  const { status, output } = space.runProgram("qpdf", ["--json=2", "--json-key=qpdf", "main.pdf"]);
  assert.equal(status, 0, output);
  assert.match(output, /"\/PTEX\.FileName": "u:[^"]*a\) \(b\(\(/);
});

test("a label stays text in MetaPost's SVG", needsTexLive(), (context) => {
  const space = project(context, {
    "main.tex": '\\catcode123=1 \\catcode125=2 \\directlua{dofile("main.lua")}\\end',
    "main.lua": `local function find(name, _, kind) return kpse.find_file(name, kind == "tfm" and "tfm" or "tex") end
      local result = mplib.new{ini_version = true, find_file = find}:execute('shipout "</text>&" infont "cmtt10";')
      print(result.fig[1]:svg())`,
  });
  assert.match(space.run(["--ini", "main"]).output, /<text [^>]*>&#?\w+;\/text&#?\w+;&#?\w+;<\/text>/);
});
