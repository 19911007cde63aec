// Finds the cases, and checks one.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { firstPageDifference } from "../same-pages.js";
import { LUATEX, optionsOf, QUOIN, typeset } from "./engines.js";
import { structureOf } from "./structure.js";

const root = fileURLToPath(new URL("../cases", import.meta.url));

/** The cases whose name holds one of the filters, or all. Files below an area's own folder are not cases. */
export function findCases(filters = []) {
  return readdirSync(root, { recursive: true })
    .filter(
      (name) =>
        /^[^/]+\/[^/]+\.tex$/.test(name) && (filters.length === 0 || filters.some((filter) => name.includes(filter))),
    )
    .sort()
    .map((name) => ({
      name: name.slice(0, -4),
      path: join(root, name),
      expectedPath: join(root, name.replace(/tex$/, "expected")),
      options: optionsOf(join(root, name)),
    }));
}

export function firstTextDifference(expected, actual) {
  if (expected === actual) return undefined;
  const [wanted, got] = [expected, actual].map((text) => text.split("\n"));
  const differing = wanted.findIndex((line, i) => line !== got[i]);
  const at = differing < 0 ? wanted.length : differing;
  const show = (mark, lines) => lines.map((line) => `${mark} ${line.slice(0, 400)}`);
  return [
    `line ${at + 1} differs (- LuaTeX, + Quoin)`,
    ...show(" ", wanted.slice(Math.max(0, at - 4), at)),
    ...show("-", wanted.slice(at, at + 4)),
    ...show("+", got.slice(at, at + 4)),
  ].join("\n");
}

async function threadDifference(path, options) {
  const outputs = [];
  for (const threads of [1, 2, 7]) {
    const run = await typeset(QUOIN, path, options, [`--threads=${threads}`]);
    outputs.push(run.files());
    run.remove();
    const differing = Object.keys({ ...outputs[0], ...outputs.at(-1) }).find(
      (name) => outputs[0][name] !== outputs.at(-1)[name],
    );
    if (differing !== undefined) return `${differing} differs between 1 and ${threads} threads`;
  }
  return undefined;
}

/** Describes how Quoin departs from the recording or, without one, from a run of LuaTeX. */
export async function checkCase({ path, expectedPath, options }, quoinFlags = []) {
  if (expectedPath !== undefined && !existsSync(expectedPath)) return "it has no recording: run npm run record";
  const needsReference = expectedPath === undefined || options.pages || options.structure;
  const [actual, reference] = await Promise.all([
    typeset(QUOIN, path, options, quoinFlags),
    needsReference ? typeset(LUATEX, path, options) : undefined,
  ]);
  try {
    const expected = expectedPath === undefined ? reference.summary : readFileSync(expectedPath, "latin1");
    const hasOtherStatus = expected.split("\n", 2)[1] !== actual.summary.split("\n", 2)[1];
    if (hasOtherStatus)
      return `${firstTextDifference(expected, actual.summary)}\nThe terminal ended with:\n${actual.terminal.slice(-1200)}`;
    return (
      firstTextDifference(expected, actual.summary) ??
      (options.pages && existsSync(reference.pdf) ? firstPageDifference(reference.pdf, actual.pdf) : undefined) ??
      (options.structure ? firstTextDifference(structureOf(reference), structureOf(actual)) : undefined) ??
      (options.threads ? await threadDifference(path, options) : undefined)
    );
  } finally {
    actual.remove();
    reference?.remove();
  }
}
