// Compares Quoin with the recordings, or with LuaTeX on any document: check.js [FILTER… | FILE.tex…]
import { resolve } from "node:path";
import { checkCase, findCases } from "./support/cases.js";
import { optionsOf } from "./support/engines.js";

const words = process.argv.slice(2);
const documents = words.filter((word) => word.endsWith(".tex"));
const cases =
  documents.length === 0
    ? findCases(words)
    : documents.map((name) => ({ name, path: resolve(name), options: { pages: true, ...optionsOf(name) } }));

let failures = 0;
for (const each of cases) {
  const difference = await checkCase(each);
  if (difference === undefined) continue;
  failures++;
  process.stdout.write(`${each.name}: ${difference}\n\n`, "latin1");
}
console.log(`${cases.length - failures} passed, ${failures} failed`);
process.exitCode = failures === 0 ? 0 : 1;
