import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const command = fileURLToPath(new URL("../../bin/quoinlua.cjs", import.meta.url));
const cases = fileURLToPath(new URL("runtime-cases", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "quoin-lua-"));
after(() => rmSync(scratch, { recursive: true }));

function run(args, cwd = scratch, cache = "cache") {
  const env = { ...process.env, XDG_CACHE_HOME: join(scratch, cache) };
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], { cwd, env, encoding: "latin1" });
  return { status, stdout, stderr };
}

function runText(text, args = [], cache = "cache") {
  writeFileSync(join(scratch, "script.lua"), text);
  return run(["script.lua", ...args], scratch, cache);
}

for (const name of readdirSync(cases).filter((file) => file.endsWith(".lua"))) {
  test(`${name} prints what texlua prints, compiled afresh and from the cache`, () => {
    const stdout = readFileSync(join(cases, name.replace(/lua$/, "expected")), "latin1");
    assert.deepEqual(run([name], cases), { status: 0, stdout, stderr: "" });
    assert.deepEqual(run([name], cases), { status: 0, stdout, stderr: "" });
  });
}

test("a script gets its arguments, and a failure is reported with status 1", () => {
  assert.equal(
    runText("#!/usr/bin/env texlua\nprint(arg[0], #arg, arg[2])", ["a", "-b"]).stdout,
    "script.lua\t2\t-b\n",
  );
  assert.deepEqual(runText("print(1)\nerror('stop')"), { status: 1, stdout: "1\nscript.lua:2: stop\n", stderr: "" });
  assert.deepEqual(run(["absent.lua"]), { status: 1, stdout: "Script file absent.lua not found\n", stderr: "" });
  assert.equal(runText("os.exit(3)").status, 3);
});

test("a full cache is cut to half, and keeps the newest entry", () => {
  const program = (text) => `print(${text})${" ".repeat(2000)}`;
  runText(program(1), [], "full");
  const folder = join(scratch, "full/quoin/lua", readdirSync(join(scratch, "full/quoin/lua"))[0]);
  for (let i = 0; i < 2000; i++) writeFileSync(join(folder, `old${i}`), "");
  runText(program(22), [], "full");
  const kept = readdirSync(folder);
  assert.equal(kept.length, 1000);
  assert.ok(kept.some((name) => !name.startsWith("old")));
});

test("the cache notices an edit of any one byte, and survives a damaged entry", () => {
  const program = (digit) => `print(${digit})${" ".repeat(9000)}`;
  assert.equal(runText(program(1), [], "own").stdout, "1\n");
  assert.equal(runText(program(2), [], "own").stdout, "2\n");
  const entries = readdirSync(join(scratch, "own/quoin/lua"), { recursive: true }).filter((path) => path.includes("/"));
  assert.equal(entries.length, 1);
  truncateSync(join(scratch, "own/quoin/lua", entries[0]), 9500);
  assert.equal(runText(program(2), [], "own").stdout, "2\n");
});
