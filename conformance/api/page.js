// Writes docs/api.md, and prints the names that no case covers.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { coverage } from "./coverage.js";
import { pathOf } from "./names.js";

const PAGE = pathOf("../../docs/api.md");
const INTRODUCTION = `# Primitives, callbacks and libraries

Every name that LuaTeX 1.15 gives to a document, beside a case that compares its effect in Quoin and in LuaTeX. LuaTeX's
manual says what each does. Names marked † are those of LuaTeX 0.9x that 1.15 has dropped. They work in Quoin, and a test
stands in for the case. Neither engine ever calls the callbacks for CID maps and subfont files.

\`node conformance/api/page.js\` generates this page; see [the conformance suite](../conformance/README.md#names).
`;

export const currentPage = () => (existsSync(PAGE) ? readFileSync(PAGE, "utf8") : "");

function sectionOf({ kind, name }) {
  if (kind === "primitive") return "Primitives";
  if (!name.includes(".")) return "Callbacks";
  if (name.startsWith("node.direct.")) return "node.direct";
  return /^node\.\w+\./.test(name) ? "node: fields by type" : name.split(".")[0];
}

function linksOnPage(page) {
  const rows = [...page.matchAll(/^\| \[.*?\]\(\.\.\/(.*?)\) \| (.*) \|$/gm)];
  return new Map(rows.flatMap(([, link, names]) => [...names.matchAll(/`(.*?)`/g)].map(([, name]) => [name, link])));
}

function addTo(groups, key, item) {
  groups.set(key, [...(groups.get(key) ?? []), item]);
}

const sortedEntries = (groups) => [...groups].sort(([first], [second]) => (first < second ? -1 : 1));

function renderSection(title, entries, earlierLinks) {
  const rows = new Map();
  for (const { kind, name, links } of entries) {
    // A name stays with its case while that covers it, so that a new case does not make the page stale.
    const link = links.includes(earlierLinks.get(name)) ? earlierLinks.get(name) : links[0];
    const cell = link ? `[${link.replace(/^conformance\/cases\/(.*)\.tex$/, "$1")}](../${link})` : "none";
    addTo(rows, cell, `\`${name}\`${kind === "old" ? "†" : ""}`);
  }
  const table = sortedEntries(rows).map(([cell, names]) => `| ${cell} | ${names.join(" ")} |\n`);
  const dropped = entries.filter(({ kind }) => kind === "old").length;
  const counts = [`${entries.length - dropped} in LuaTeX 1.15`, `${dropped} dropped from it`];
  const summary = counts.filter((count) => !count.startsWith("0")).join(", ");
  return `\n## ${title}\n\nNames: ${summary}.\n\n| Case | Names |\n| --- | --- |\n${table.join("")}`;
}

export function renderPage(entries) {
  const sections = new Map();
  for (const entry of entries) addTo(sections, sectionOf(entry), entry);
  const earlierLinks = linksOnPage(currentPage());
  const rendered = sortedEntries(sections).map(([title, members]) => renderSection(title, members, earlierLinks));
  return INTRODUCTION + rendered.join("");
}

export const uncovered = (entries) => entries.filter(({ links }) => links.length === 0).map(({ name }) => name);

export function writePage() {
  const entries = coverage();
  writeFileSync(PAGE, renderPage(entries));
  const missing = uncovered(entries);
  console.log(
    missing.length === 0 ? `All ${entries.length} names have a case.` : `No case covers: ${missing.join(" ")}`,
  );
}

if (process.argv[1] === pathOf("page.js")) writePage();
