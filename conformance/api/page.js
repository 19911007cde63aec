// Writes docs/api.md, and prints the names that no case covers.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { coverage } from "./coverage.js";
import { pathOf } from "./names.js";

const PAGE = pathOf("../../docs/api.md");
const INTRODUCTION = `# Primitives, callbacks and libraries

Every name that LuaTeX 1.15 gives to a document, beside a case that compares its effect in Quoin and in LuaTeX. LuaTeX's
manual says what each does. A case is listed only if LuaTeX gives another result for it when that one name
[loses its effect](../conformance/README.md#names); reading back what was set does not count. Where no case can show an
effect, the reason stands in its place.

Names marked † are those of LuaTeX 0.9x that 1.15 has dropped. They work in Quoin, and a test that uses them stands in
for the case. \`node conformance/api/record.js\` generates this page.
`;

export const currentPage = () => (existsSync(PAGE) ? readFileSync(PAGE, "utf8") : "");

function sectionOf({ kind, name }) {
  if (kind === "primitive") return "Primitives";
  if (kind === "key") return "Primitives: keys of the back end";
  if (!name.includes(".")) return "Callbacks";
  if (name.startsWith("node.direct.")) return "node.direct";
  return /^node\.\w+\./.test(name) ? "node: fields by type" : name.split(".")[0];
}

function addTo(groups, key, item) {
  groups.set(key, [...(groups.get(key) ?? []), item]);
}

const sortedEntries = (groups) => [...groups].sort(([first], [second]) => (first < second ? -1 : 1));

function renderSection(title, entries) {
  const rows = new Map();
  for (const { kind, name, link, remark = "none" } of entries) {
    const cell = link ? `[${link.replace(/^conformance\/cases\/(.*)\.tex$/, "$1")}](../${link})` : remark;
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
  const rendered = sortedEntries(sections).map(([title, members]) => renderSection(title, members));
  return INTRODUCTION + rendered.join("");
}

export const uncovered = (entries) => entries.filter(({ link, remark }) => !link && !remark).map(({ name }) => name);

export function writePage() {
  const entries = coverage();
  writeFileSync(PAGE, renderPage(entries));
  const missing = uncovered(entries);
  console.log(
    missing.length === 0 ? `All ${entries.length} names are covered.` : `No case covers: ${missing.join(", ")}`,
  );
}

if (process.argv[1] === pathOf("page.js")) writePage();
