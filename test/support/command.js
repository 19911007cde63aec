// Runs Quoin's commands in a temporary folder that the test removes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const commandPath = (command) => fileURLToPath(new URL(`../../bin/${command}.cjs`, import.meta.url));

export function workspace(context, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "quoin-test-"));
  context.after(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, contents) => writeFileSync(join(folder, name), contents);
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  function runProgram(program, args, env = {}) {
    const options = {
      cwd: folder,
      env: { ...process.env, max_print_line: "10000", ...env },
      encoding: "utf8",
      timeout: 200_000,
    };
    const { status, stdout, stderr } = spawnSync(program, args, options);
    return { status, output: stdout + stderr };
  }
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name)),
    runProgram,
    run: (args, env = {}, command = "quointex") =>
      runProgram(commandPath(command), ["--interaction=nonstopmode", ...args], env),
  };
}
