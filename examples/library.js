// Builds a book from text in memory. Run it with: node examples/library.js
import { writeFile } from "node:fs/promises";
import { build } from "quoin-tex";

const seasons = { Spring: "The ice goes out.", Summer: "The well runs low.", Autumn: "The geese leave first." };
const chapters = Object.entries(seasons).map(([title, text]) => `\\chapter{${title}}\n${text}\n`);
const source = `%&book\n\\paper{a5}\n\\contents\n${chapters.join("\n")}\\bye\n`;

const { pdf, pages, diagnostics } = await build({ files: { "almanac.tex": source } });
for (const { severity, line, message } of diagnostics) console.error(`${severity} on line ${line}: ${message}`);
if (pdf) {
  await writeFile("almanac.pdf", pdf);
  console.log(`Wrote almanac.pdf, ${pages} pages.`);
} else process.exitCode = 1;
