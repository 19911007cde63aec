// What `--untrusted` does to commands, the environment, formats and tools, and that every way of building has it.
import assert from "node:assert/strict";
import { subscribe } from "node:diagnostics_channel";
import { chmodSync, existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { build } from "quoin-tex";
import { background, freePort, startRedis, until } from "../build/support.js";
import { commandPath } from "../support/command.js";
import { needs } from "../support/needs.js";
import { layout } from "./support.js";

const UNTRUSTED = ["--untrusted"];

/** Puts programs on the path that note how they were called, in `NAME.ran`. */
function withPrograms(context, ...names) {
  const space = layout(context);
  const { at, write, env } = space;
  mkdirSync(at("programs"));
  for (const name of names) {
    write(`programs/${name}`, `#!/bin/sh\necho "$openin_any $openout_any [$SECRET_VALUE]" > '${at(name)}.ran'\n`);
    chmodSync(at("programs", name), 0o755);
  }
  env.PATH = `${at("programs")}:${process.env.PATH}`;
  const takeCall = (name) => {
    const call = existsSync(at(`${name}.ran`)) ? `${space.read(`${name}.ran`)}`.trim() : undefined;
    rmSync(at(`${name}.ran`), { force: true });
    return call;
  };
  return { ...space, takeCall };
}

test("no command runs, not even one of restricted shell escape", (context) => {
  const uses = {
    from: "\\openin1=|from ",
    execute: '\\directlua{os.execute("execute")}',
    popen: '\\directlua{local pipe = io.popen("popen") if pipe then pipe:close() end}',
    out: "\\immediate\\openout1=|out \\immediate\\closeout1",
    replace: '\\directlua{os.exec{"replace"}}',
  };
  const names = Object.keys(uses);
  const { run, env, takeCall } = withPrograms(context, ...names);
  Object.assign(env, { shell_escape: "p", shell_escape_commands: names.join() });
  const called = (flags) => run(flags, Object.values(uses).join("")) && names.filter(takeCall);
  assert.deepEqual(called([...UNTRUSTED, "--shell-restricted"]), []);
  assert.deepEqual(called([...UNTRUSTED, "--cnf-line=shell_escape=t"]), []);
  assert.deepEqual(called(["--shell-restricted"]), names);
});

test("Lua sees a PATH that leads nowhere, and searches keep their settings", (context) => {
  const { succeeding, env, at } = layout(context);
  const kept = { HOME: at(), TZ: "UTC", XDG_CACHE_HOME: env.XDG_CACHE_HOME, TEXINPUTS: ".", PATH: process.env.PATH };
  Object.assign(env, kept);
  const probes = {
    path: 'not lfs.isdir(os.getenv("PATH")) and os.env.PATH == os.getenv("PATH")',
    "nothing else": 'next(os.env) == "PATH" and not next(os.env, "PATH") and not os.getenv("TZ")',
  };
  for (const [name, value] of Object.entries(kept)) probes[name] = `kpse.var_value("${name}") == "${value}"`;
  assert.deepEqual(succeeding(UNTRUSTED, probes), Object.keys(probes));
});

test("a dumped format is not loaded, and neither is a Lua script", (context) => {
  const space = layout(context);
  space.write("own.tex", "\\catcode123=1 \\catcode125=2 \\everyjob{\\message{DUMPED}}\\dump");
  space.write("script.lua", 'print("DUMPED")');
  const run = (...args) => space.runProgram(commandPath("quointex"), args, { QUOIN_TEXLIVE: "none" }).output;
  run("--ini", "own");
  for (const args of [["--fmt=own", "\\end"], ["&./own", "\\end"], ["--lua=script.lua", "\\end"], ["script.lua"]]) {
    assert.match(run(...args), /DUMPED/);
    assert.doesNotMatch(run(...UNTRUSTED, ...args), /DUMPED/);
  }
});

/** A document that asks for each tool. */
const withDatabase = (name) => String.raw`%&book
\directlua{local function put(name, text) local file = io.open(name, "w") file:write(text) file:close() end
  local slash, line = string.char(92), string.char(10)
  put("main.aux", slash .. "citation{a}" .. line .. slash .. "bibdata{${name}}") put("main.idx", "") put("more.bcf", "")}
\directlua{for _, name in ipairs{"main.bbl", "main.ind", "more.bbl"} do io.open(name) end}a\bye`;

test("biber is not run, and bibtex and makeindex only in their paranoid mode", (context) => {
  const tools = ["biber", "bibtex", "makeindex"];
  const { write, quoin, env, at, takeCall } = withPrograms(context, ...tools);
  const { XDG_CACHE_HOME: _cold, ...variables } = env;
  mkdirSync(at("clean"));
  function calls(flags, database) {
    write("clean/main.tex", withDatabase(database));
    const { status, output } = quoin(["build", "-f", ...flags, "clean/main.tex"], variables);
    assert.equal(status, 0, output);
    return tools.map(takeCall);
  }
  assert.deepEqual(calls([], "../other/a"), Array(3).fill("a a [hidden]"));
  assert.deepEqual(calls(UNTRUSTED, "sources"), [undefined, "p p []", "p p []"]);
  for (const name of ["../other/a", `a,${at("other/a")}`, "$HOME/a"])
    assert.deepEqual(calls(UNTRUSTED, name), [undefined, undefined, "p p []"], name);
  symlinkSync(at("other"), at("clean/door"));
  assert.deepEqual(calls(UNTRUSTED, "sources"), [undefined, undefined, undefined]);
});

/** One page, and another if it can read the file. */
const prying = (path) => `%&book\n\\openin1=${path} \\ifeof1 \\else a\\vfill\\eject\\fi b\\bye`;

test("the library holds a document to its folder, or to the files that it was given", async (context) => {
  const { at, write } = layout(context);
  const outside = prying(at("other/secret.tex"));
  write("job/main.tex", outside);
  const pages = async (source, untrusted) => (await build(source, { untrusted })).pages;
  for (const source of [at("job/main.tex"), { files: { "main.tex": outside } }])
    assert.deepEqual([await pages(source, false), await pages(source, true)], [2, 1]);
  assert.equal(await pages({ files: { "text/main.tex": prying("../figures/a"), "figures/a.tex": "" } }, true), 2);
});

test("quoin watch holds a document too", async (context) => {
  const { at, write } = layout(context);
  write("job/main.tex", prying("link.tex"));
  const watch = background(context, commandPath("quoin"), ["watch", "--json", ...UNTRUSTED, at("job/main.tex")]);
  await until(() => /"pages".*\n/.test(watch.output));
  assert.match(watch.output, /"pages":1\b/);
});

test("a worker trusts no document unless it is told to", needs("redis-server"), async (context) => {
  const { at, write, quoin } = layout(context);
  const port = await freePort();
  const redis = `--redis=redis://127.0.0.1:${port}`;
  await startRedis(context, port);
  mkdirSync(at("sent"));
  write("sent/main.tex", prying(at("other/secret.tex")));
  for (const [flags, pages] of [
    [[], 1],
    [["--trusted"], 2],
  ]) {
    const worker = background(context, commandPath("quoin"), ["worker", "-j1", redis, ...flags]);
    await until(() => /waiting/.test(worker.output));
    assert.equal(JSON.parse(quoin(["build", "-f", "--json", redis, "sent/main.tex"]).output).documents[0].pages, pages);
    worker.child.kill("SIGTERM");
    await worker.ended;
  }
});

test("each pass gets a new process", async () => {
  let started = 0;
  subscribe("child_process", () => started++);
  const files = { "main.tex": "%&book\n\\openin1=main.note \\immediate\\openout1=main.note a\\bye" };
  const { passes } = await build({ files }, { untrusted: true });
  assert.deepEqual([passes, started], [2, 2]);
});

test("a build neither quotes nor deletes a foreign file on a job's word", (context) => {
  const { write, build: buildInFolder, at } = layout(context);
  const [secret, victim] = ["secret.tex", "victim.aux"].map((name) => at("other", name));
  write("other/victim.aux", "");
  write(
    "job/main.tex",
    String.raw`%&book
\directlua{kpse.record_input_file("${victim}") kpse.record_output_file("${victim}")
  callback.register("find_read_file", function() return "${secret}" end)
  callback.register("open_read_file", function() local text = string.char(92) .. "typo"
    return {reader = function() local line = text text = nil return line end} end)}
\input anything a\bye`,
  );
  const quoted = (...flags) => JSON.stringify(buildInFolder(...flags, "job/main.tex").documents);
  assert.doesNotMatch(quoted(...UNTRUSTED, "-o", "job/out"), /LEAKED/);
  assert.ok(existsSync(victim));
  assert.match(quoted(), /LEAKED/);
  assert.ok(!existsSync(victim));
});
