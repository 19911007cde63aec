// The names that LuaTeX gives to documents, as recorded and as an engine reports them.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { typeset } from "../support/engines.js";

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** What the Lua scripts of this folder printed, without repeats. */
export const reportsIn = (terminal) => [...new Set(terminal.match(/(?<=^@@ ).*/gm))].sort();

/** Each of the engine's names, as `KIND NAME`. */
export async function namesOf(engine) {
  const run = await typeset(engine, pathOf("list-names.tex"), { flags: [] });
  run.remove();
  if (!run.summary.startsWith("=== status\n0\n")) throw new Error(`Listing the names failed:\n${run.summary}`);
  return reportsIn(run.terminal);
}

/** The lines of `names.txt`, in which a control space ends with `\u0020` so that no editor trims it. */
export const recordedNames = () =>
  readFileSync(pathOf("names.txt"), "utf8").trimEnd().replace("\\u0020", "\\ ").split("\n");

/** The lines of `documented-names.txt`, which hold `KIND PREFIX NAME…`, as `KIND NAME`. */
export function documentedNames() {
  const lines = readFileSync(pathOf("documented-names.txt"), "utf8").match(/^[a-z].*(\n .*)*/gm);
  return lines.flatMap((line) => {
    const [kind, prefix, ...names] = line.split(/\s+/);
    return names.map((name) => `${kind} ${prefix === "-" ? "" : prefix}${name}`);
  });
}

/** For each case, the functions that it calls and the callbacks that it gets called in LuaTeX. */
export function recordedCalls() {
  const lines = readFileSync(pathOf("calls.txt"), "utf8").match(/.+/g) ?? [];
  return new Map(lines.map((line) => line.split(" ")).map(([name, ...calls]) => [name, calls]));
}
