// The lint rule that keeps imports pointing down the layers of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const layers = [
  ["cli"],
  ["build"],
  ["lua"],
  ["tex"],
  ["pipeline"],
  ["stages"],
  ["pdf", "fonts", "files", "metapost"],
  ["core"],
];
const source = fileURLToPath(new URL("../src", import.meta.url));
const depthOf = (path) => layers.findIndex((folders) => folders.includes(path.split(sep)[0]));

for (const path of readdirSync(source, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  const text = readFileSync(join(source, path), "utf8");
  for (const [, target] of text.matchAll(/(?:from |import |import\()"(\.[^"]*)"/g)) {
    if (depthOf(path) >= 0 && depthOf(join(dirname(path), target)) >= depthOf(path)) continue;
    console.error(`src/${path}: the import of ${target} points up the layers`);
    process.exitCode = 1;
  }
}
