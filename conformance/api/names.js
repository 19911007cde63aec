// The names that LuaTeX gives to documents, as recorded and as an engine reports them.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { typeset } from "../support/engines.js";

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

/** What the Lua scripts of this folder printed, without repeats. */
const reportsIn = (terminal) => [...new Set(terminal.match(/(?<=^@@ ).*/gm))].sort();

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
function documentedNames() {
  const lines = readFileSync(pathOf("documented-names.txt"), "utf8").match(/^[a-z].*(\n .*)*/gm);
  return lines.flatMap((line) => {
    const [kind, prefix, ...names] = line.split(/\s+/);
    return names.map((name) => `${kind} ${prefix === "-" ? "" : prefix}${kind === "key" ? " " : ""}${name}`);
  });
}

/** Of a name in both lists the documented kind counts: LuaTeX lists `svg`, but is built without it. */
export function allNames() {
  const lines = [...recordedNames(), ...documentedNames()].map((line) => /^(\S+) (.*)/.exec(line));
  return [...new Map(lines.map(([, kind, name]) => [name, kind]))].map(([name, kind]) => ({ kind, name }));
}

/** By name, why no case can show its effect. In `without-effect.txt` a reason is followed by indented names. */
export function remarks() {
  const groups = [...readFileSync(pathOf("without-effect.txt"), "utf8").matchAll(/^([A-Z].*)((?:\n .*)+)/gm)];
  return new Map(groups.flatMap(([, reason, names]) => names.split(",").map((name) => [name.trim(), reason])));
}
