import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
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
