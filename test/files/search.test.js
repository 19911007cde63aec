import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import fc from "fast-check";
import * as files from "#src/files/index.js";
import { Listing } from "#src/files/listing.js";
import { needsTexLive } from "../support/needs.js";

const root = realpathSync(mkdtempSync(join(tmpdir(), "quoin-files-")));
after(() => rmSync(root, { recursive: true }));
const tree = {
  "work/Mixed.tex": "",
  "work/a.b": "",
  "work/a.b.tex": "",
  "work/sub/deep/inner.sty": "",
  "tl/texmf-dist/web2c/texmf.cnf": [
    "TEXMF = !!$SELFAUTOPARENT/texmf-dist % the tree",
    "TEXMFDBS = $TEXMF",
    "TEXINPUTS.special = $TEXMF/tex/special//",
    "TEXINPUTS = .;\\\n$TEXMF/tex/{plain,}//",
    "TFMFONTS = $TEXMF/fonts//tfm",
    "TEXFONTMAPS = $TEXMF/",
    "shell_escape = p",
    "shell_escape_commands = echo,true",
  ].join("\n"),
  "tl/texmf-dist/ls-R":
    "./:\ntexfonts.map\n\n./tex/special:\nx.tex\n\n./tex/plain:\nx.tex\ngone.tex\n\n./fonts/a/tfm:\nreal.tfm\n",
  "tl/texmf-dist/aliases": "x.tex y.tex\n",
  "tl/texmf-dist/texfonts.map": "real nick % a comment\n",
  "tl/texmf-dist/tex/special/x.tex": "",
  "tl/texmf-dist/tex/plain/x.tex": "",
  "tl/texmf-dist/tex/plain/unlisted.tex": "",
  "tl/texmf-dist/fonts/a/tfm/real.tfm": "",
};
for (const [name, content] of Object.entries(tree)) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), content);
}
process.chdir(join(root, "work"));
process.env.XDG_CACHE_HOME = join(root, "cache");

function withEnvironment(settings, body) {
  const saved = { ...process.env };
  Object.assign(process.env, settings);
  try {
    files.setProgramName("lualatex", "luahbtex");
    files.setShellEscape(undefined);
    body();
  } finally {
    for (const name of Object.keys(settings)) delete process.env[name];
    Object.assign(process.env, saved);
  }
}
const ownTree = { QUOIN_TEXLIVE: join(root, "tl") };
const kpsewhich = (...flags) =>
  spawnSync("kpsewhich", ["-progname=lualatex", "-engine=luahbtex", ...flags], { encoding: "latin1" }).stdout.trimEnd();

test("paths, variables and files are those of kpsewhich", needsTexLive(), () => {
  withEnvironment({ TEXINPUTS: "./{sub,none}//;~/x:", BIBINPUTS_lualatex: "a::b" }, () => {
    for (const format of ["tex", "tfm", "lua", "bib", "cnf", "ls-R", "fmt", "opentype fonts", "other text files"]) {
      assert.equal(files.currentSearch().pathOf(format).join(":"), kpsewhich(`-show-path=${format}`));
    }
    for (const name of ["TEXMF", "shell_escape_commands", "max_in_open", "SELFAUTOPARENT", "TEXMFHOME"]) {
      assert.equal(files.variableValue(name), kpsewhich(`-var-value=${name}`));
    }
    const wanted = {
      tex: [
        "plain",
        "article.cls",
        "base/article.cls",
        "mixed",
        "./MIXED.tex",
        "a.b",
        "inner.sty",
        "deep/inner.sty",
        "absent",
      ],
      tfm: ["cmr10", "circle10"],
      map: ["pdftex.map"],
      "type1 fonts": ["cmr10"],
      lua: ["lualibs"],
    };
    for (const [format, names] of Object.entries(wanted)) {
      for (const name of names) assert.equal(files.findFile(name, format) ?? "", kpsewhich(`-format=${format}`, name));
    }
  });
});

test("a tree named by QUOIN_TEXLIVE is searched through its ls-R, aliases and font map", () => {
  withEnvironment(ownTree, () => {
    const dist = join(root, "tl/texmf-dist");
    assert.equal(files.findFile("x"), `${dist}/tex/plain/x.tex`);
    assert.equal(files.findFile("y"), `${dist}/tex/plain/x.tex`);
    assert.equal(files.findFile("nick", "tfm"), `${dist}/fonts/a/tfm/real.tfm`);
    assert.equal(files.findFile("unlisted", "tex", true), undefined);
    assert.equal(files.findFile("gone"), undefined);
    assert.equal(new files.PathSearch("special").findFile("x", "tex", false), `${dist}/tex/special/x.tex`);
  });
});

test("without TeX Live the working folder and TEXINPUTS remain, also with a circle of links", () => {
  symlinkSync("..", "sub/deep/up");
  withEnvironment({ QUOIN_TEXLIVE: "none", TEXINPUTS: "sub//:" }, () => {
    assert.equal(files.findFile("Mixed"), "./Mixed.tex");
    assert.equal(files.findFile("inner.sty"), "sub/deep/inner.sty");
    assert.equal(files.findFile("plain"), undefined);
  });
});

test("scanning and the index find the same folders", () => {
  const folders = fc.array(fc.uniqueArray(fc.stringMatching(/^[ab]{1,3}$/)), { maxLength: 6 });
  let revision = 0;
  const agree = (contents, isLong) => {
    const lines = contents.map((names, i) => `./d${i}:\n${names.join("\n")}`);
    const bytes = Buffer.from([...lines, `./long:\n${"filler\n".repeat(isLong ? 10_000 : 0)}`].join("\n\n"));
    // The second listing reads the index that the first has stored.
    const listings = [0, 1].map(() => new Listing("/r/", bytes, `${process.pid} ${revision}`));
    revision++;
    for (let i = 0; i < 30; i++) {
      const name = ["a", "ab", "bba"][i % 3];
      assert.deepEqual(
        listings[i % 2].foldersOf(name),
        contents.flatMap((names, at) => (names.includes(name) ? `/r/d${at}/` : [])),
      );
    }
  };
  fc.assert(fc.property(folders, fc.boolean(), agree), { seed: 1, numRuns: 40 });
});

test("paranoid output refuses hidden files and other folders", () => {
  withEnvironment({ ...ownTree, TEXMFOUTPUT: "/out" }, () => {
    for (const name of ["a.log", "./d/a", ".tex", "/out/a", "a..b"]) assert.ok(files.isOutputAllowed(name, true), name);
    for (const name of [".rc", "d/.rc", "../a", "d/../../a", "/outer/a", "/out/../a"])
      assert.ok(!files.isOutputAllowed(name, true), name);
    assert.ok(files.isInputAllowed("../.rc"));
  });
});

test("restricted shell escape quotes every argument", () => {
  withEnvironment(ownTree, () => {
    assert.equal(files.checkCommand('echo a;b --x="c d"').command, "echo 'a;b' '--x=''c d'");
    assert.equal(files.runCommand("echo $HOME `x`", { capture: true }).output.toString(), "$HOME `x`\n");
    for (const command of ["echo 'a'", 'echo "a', 'echo "a"b'])
      assert.equal(files.checkCommand(command).verdict, "quotation error");
    assert.equal(files.checkCommand("echo;ls").verdict, "not listed");
    files.setShellEscape("disabled");
    assert.deepEqual(files.runCommand("true"), { verdict: "disabled" });
  });
});

test("caches go to Quoin's folder, or to a temporary one", () => {
  withEnvironment(ownTree, () => {
    assert.equal(files.variableValue("TEXMFCACHE"), `${root}/cache/quoin/texmf-var`);
  });
  withEnvironment({ ...ownTree, XDG_CACHE_HOME: join(root, "work/a.b"), TMPDIR: root }, () => {
    assert.ok(files.writeCacheFile("some/entry", "data"));
    assert.equal(files.readCacheFile("some/entry").toString(), "data");
    assert.ok(files.cacheFolder().startsWith(`${root}/quoin-`));
  });
});

test("the recorder logs into the output directory", () => {
  files.setOutputDirectory("sub");
  files.setRecorder(true);
  files.recordInput("in.tex");
  files.nameRecorderFile("job.fls");
  assert.equal(files.openOutputFile("job.aux").path, "sub/job.aux");
  assert.equal(files.findInputFile("job.aux"), "sub/job.aux");
  assert.equal(readFileSync("sub/job.fls", "utf8"), `PWD ${root}/work\nINPUT in.tex\nOUTPUT sub/job.aux\n`);
});
