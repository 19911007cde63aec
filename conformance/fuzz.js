// Compares both engines on random documents: fuzz.js GENERATOR|all COUNT [FIRST-SEED]
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { checkCase } from "./support/cases.js";
import { optionsOf } from "./support/engines.js";
import { Random } from "./support/random.js";

export const generatorNames = () =>
  readdirSync(new URL("generators", import.meta.url))
    .filter((name) => name.endsWith(".js"))
    .map((name) => basename(name, ".js"));

/** Describes the first difference. The document stays on disk if there is one. */
export async function fuzzOnce(generatorName, seed) {
  const { default: generate } = await import(`./generators/${generatorName}.js`);
  const folder = mkdtempSync(join(tmpdir(), "quoin-fuzz-"));
  const path = join(folder, `${generatorName}-${seed}.tex`);
  writeFileSync(path, generate(new Random(seed)));
  const difference = await checkCase({ path, options: optionsOf(path) });
  if (difference !== undefined) return `${path}: ${difference}`;
  rmSync(folder, { recursive: true });
  return undefined;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [chosen = "all", count = "100", firstSeed = "1"] = process.argv.slice(2);
  const names = chosen === "all" ? generatorNames() : [chosen];
  let failures = 0;
  let done = 0;
  for (; done < Number(count) && failures < 3; done++) {
    const difference = await fuzzOnce(names[done % names.length], Number(firstSeed) + done);
    if (difference === undefined) continue;
    failures++;
    process.stdout.write(`${difference}\n\n`, "latin1");
  }
  console.log(`${done - failures} passed, ${failures} failed`);
  process.exitCode = failures === 0 ? 0 : 1;
}
