import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { needsTexLive } from "../support/needs.js";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const root = mkdtempSync(join(tmpdir(), "quoin-modules-"));
after(() => rmSync(root, { recursive: true }));

function run(program, args) {
  const env = { ...process.env, TZ: "Europe/Berlin", XDG_CACHE_HOME: root };
  const cwd = mkdtempSync(join(root, "run-"));
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "latin1",
    maxBuffer: 1 << 26,
    timeout: 60_000,
  });
  assert.equal(status, 0, stderr);
  return { cwd, lines: stdout.split("\n") };
}

for (const name of ["fields", "lpeg", "strings", "files", "system", "harfbuzz"]) {
  test(`${name}.lua prints what it prints under LuaHBTeX`, needsTexLive("luahbtex"), () => {
    const scripts = [pathOf("modules/show.lua"), pathOf(`modules/${name}.lua`)];
    const expected = run("luahbtex", ["--luaonly", ...scripts]).lines;
    assert.deepEqual(
      run(process.execPath, [pathOf("../../bin/quoinlatex.cjs"), "--luaonly", ...scripts]).lines,
      expected,
    );
  });
}

/** Runs Lua inside a document, and returns what it showed. */
function inDocument(source, ...flags) {
  const script = join(root, "document.lua");
  writeFileSync(script, `local function show(...) print("\\n>", ...) end ${source}`);
  const line = `\\catcode123=1 \\catcode125=2 \\directlua{dofile("${script}")}\\end`;
  const { cwd, lines } = run(process.execPath, [
    pathOf("../../bin/quointex.cjs"),
    "-ini",
    "-interaction=nonstopmode",
    ...flags,
    line,
  ]);
  return { cwd, shown: lines.filter((each) => each.startsWith(">")).map((each) => each.slice(2)) };
}

test("a document writes only where openout_any allows", needsTexLive(), () => {
  const { cwd, shown } = inDocument(`
    show(io.type(io.open("kept", "w")), io.type(io.open(lfs.currentdir() .. "/absolute", "w")))
    show(io.open("../escaped", "w"), io.open(".hidden", "w"), (os.rename("kept", "../escaped")))
    show(io.type(io.open(kpse.var_value("TEXMFVAR") .. "/entry", "w")))
    lfs.chdir("..")
    show(io.open("escaped", "w"), io.type(io.open("document.lua")))`);
  assert.deepEqual(shown, ["file\tfile", "nil\tnil\tnil", "file", "nil\tfile"]);
  assert.ok(existsSync(join(cwd, "kept")) && !existsSync(join(root, "escaped")));
});

test("a document runs only the listed commands", needsTexLive(), () => {
  const { shown } = inDocument(`
    show(os.execute("true")) show(io.popen("true")) show(os.spawn{"true"})
    os.setenv("shell_escape", "t") show(os.execute(), os.getenv("shell_escape"))
    show(io.popen("kpsewhich -var-value=max_in_open"):read("n") > 0)`);
  const refusal = "nil\tCommand execution disabled via shell_escape='p'";
  assert.deepEqual(shown, [refusal, "nil\tspecific command execution disabled", refusal, "2\tnil", "true"]);
});

test("--safer disables writing", () => {
  const { cwd, shown } = inDocument(`show(io.open("new", "w"), debug, lfs.mkdir("folder"))`, "--safer");
  assert.deepEqual(shown, ["nil\tnil"]);
  assert.ok(!existsSync(join(cwd, "new")) && !existsSync(join(cwd, "folder")));
});

test("the modules that are left out say so", () => {
  const { shown } = inDocument(`
    for _, name in ipairs{ "ffi", "socket.http" } do show(_G[name], select(2, pcall(require, name)):match("Quoin.*")) end`);
  assert.deepEqual(shown, ["nil\tQuoin leaves out ffi", "nil\tQuoin leaves out LuaSocket"]);
});

test("a cache file appears only when it is whole", () => {
  const { shown } = inDocument(`
    local name = kpse.var_value("TEXMFCACHE") .. "/whole"
    local file = io.open(name, "wb"):write("data")
    show(file:flush(), lfs.isfile(name), file:close(), io.open(name):read("a"))`);
  assert.deepEqual(shown, ["true\tfalse\ttrue\tdata"]);
});
