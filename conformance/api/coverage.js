// Which cases cover a name.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findCases } from "../support/cases.js";
import { documentedNames, pathOf, recordedCalls, recordedNames } from "./names.js";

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

function tally(words) {
  const counts = new Map();
  for (const word of words ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** A table-driven case need not spell a name out, if its expectation does. */
function witness(link, source, expected, calls) {
  const primitives = [source.match(/\\(?:[A-Za-z]+|.)/g), expected.match(/^\\[A-Za-z]+(?=:)/gm)];
  return {
    link,
    source,
    calls: new Set(calls),
    words: tally(source.match(/\w+/g)),
    results: new Set(expected.match(/\w+/g)),
    primitives: tally(primitives.flat()),
  };
}

function caseWitnesses() {
  const calls = recordedCalls();
  return findCases().map(({ name, path, expectedPath }) =>
    witness(`conformance/cases/${name}.tex`, sourceOf(path), read(expectedPath), calls.get(name)),
  );
}

/** LuaTeX cannot judge the names that it has dropped, so tests stand in for cases. */
function testWitnesses() {
  const files = readdirSync(pathOf("../../test/lua")).filter((name) => /\.(js|lua)$/.test(name));
  return files.sort().map((name) => witness(`test/lua/${name}`, read(pathOf(`../../test/lua/${name}`)), "", []));
}

const NEVER_CALLED = /_(cidmap|sfd)_file$/;
const WITHOUT_CONTROL_SEQUENCE = /^\\nolocal/;

function fieldWeight({ link, source, words }, name, mentions) {
  const [library, ...path] = name.split(/[.:]/);
  const spelled = source.split(name).length - 1;
  if (library === "node" && path.length === 2) {
    const isAboutNodes = /node\/(?!names)|tex-library\/lists/.test(link);
    return isAboutNodes && mentions(path[0]) > 0 ? mentions(path[1]) : 0;
  }
  if (name.startsWith("img.image.")) return words.has("img") ? mentions(path[1]) : 0;
  // These are often read from a table of names.
  const isListed = ["status", "texconfig", "epdf", "mplib", "tex", "pdf"].includes(library) && words.has(library);
  return 100 * spelled + (isListed ? (words.get(path.at(-1)) ?? 0) : 0);
}

/** How strongly a case is about a name. Zero if it does not cover it. */
function weightOf(candidate, kind, name) {
  const { calls, words, results, primitives } = candidate;
  if (kind === "primitive")
    return (WITHOUT_CONTROL_SEQUENCE.test(name) ? words.get(name.slice(1)) : primitives.get(name)) ?? 0;
  const mentions = (word) => (words.get(word) ?? 0) + Number(results.has(word));
  if (NEVER_CALLED.test(name)) return mentions(name);
  if (kind === "field" || (kind === "old" && !name.startsWith("epdf.Object:")))
    return fieldWeight(candidate, name, mentions);
  // An accessor's name is often put together from that of its field.
  const own = name.split(/[.:]/).at(-1);
  const weight = 2 * mentions(own) + Math.sign(mentions(own.replace(/^([gs]et_?|init|is)/, "")));
  return (kind === "old" ? words.has("epdf") : calls.has(name)) ? weight : 0;
}

/** Every name with its `kind` and the `links` of what covers it, best first. */
export function coverage() {
  const cases = caseWitnesses();
  const tests = testWitnesses();
  // Of a name in both lists the documented kind counts: LuaTeX lists `svg`, but is built without it.
  const lines = [...recordedNames(), ...documentedNames()].map((line) => /^(\S+) (.*)/.exec(line));
  return [...new Map(lines.map(([, kind, name]) => [name, kind]))].map(([name, kind]) => {
    const links = (kind === "old" ? tests : cases)
      .map((each) => ({ link: each.link, weight: weightOf(each, kind, name) }))
      .filter(({ weight }) => weight > 0)
      .sort((first, second) => second.weight - first.weight)
      .map(({ link }) => link);
    return { kind, name, links };
  });
}
