// evidence.txt: for each case a digest of its text, and the names that it was shown to depend on.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathOf } from "./names.js";

const EVIDENCE = pathOf("evidence.txt");
const read = (path) => (existsSync(path) ? readFileSync(path, "latin1") : "");

/** A case's text and that of the scripts which it names, without comments. */
export function sourceOf(path) {
  const files = new Set([path]);
  let source = "";
  for (const file of files) {
    const text = read(file).replace(file.endsWith(".lua") ? /^\s*--.*/gm : /^%(?!!).*/gm, "");
    for (const [name] of text.matchAll(/[\w-]+\.(?:lua|inc)\b/g)) files.add(join(dirname(path), name));
    for (const [, name] of text.matchAll(/require\("([\w-]+)"\)/g)) files.add(join(dirname(path), `${name}.lua`));
    source += text;
  }
  return source;
}

export const digestOf = (path) => createHash("md5").update(sourceOf(path)).digest("hex").slice(0, 8);

export function recordedEvidence() {
  const rows = (read(EVIDENCE).match(/.+/g) ?? []).map((line) => line.split(","));
  return new Map(rows.map(([name, digest, ...names]) => [name, { digest, names }]));
}

export function writeEvidence(evidence) {
  const lines = [...evidence].map(([name, { digest, names }]) => `${[name, digest, ...names].join(",")}\n`);
  writeFileSync(EVIDENCE, lines.sort().join(""));
}
