import assert from "node:assert/strict";
import { openSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { FileLines } from "#src/tex/input/file-lines.js";
import { LongFileLines } from "#src/tex/input/long-files.js";
import { lineText } from "#src/tex/input/sources.js";
import { project } from "../build/support.js";
import { workspace } from "../support/command.js";

function allLines(provider) {
  const lines = [];
  while (provider.nextLine()) lines.push(lineText());
  provider.close();
  return lines;
}

test("a file has the same lines in pieces of any size as whole", (context) => {
  const { folder, write } = workspace(context);
  const texts = fc.string({ unit: fc.constantFrom("a", "b", " ", "\r", "\n", "\r\n"), maxLength: 40, size: "max" });
  const hasSameLines = (text, pieceBytes) => {
    write("text", text);
    const inPieces = new LongFileLines(openSync(join(folder, "text"), "r"), text.length, pieceBytes);
    assert.deepEqual(allLines(inPieces), allLines(new FileLines(Buffer.from(text))));
  };
  fc.assert(fc.property(texts, fc.integer({ min: 1, max: 12 }), hasSameLines), { seed: 1, numRuns: 500 });
});

test("a long document has the pages of a short one with the same text", (context) => {
  const paragraphs = Array.from({ length: 90 }, (_, i) => `Paragraph ${i} has\r\ntwo lines.\r\n\r\n`);
  const source = (comment) => `%&book\n${paragraphs.join(comment)}\\bye`;
  const long = source(`%${"x".repeat(99_000)}\r\n\r\n`);
  const versions = { short: source(""), long, "long with a mark": `\ufeff${long}` };
  const space = project(context, {});
  const [expected, ...others] = Object.entries(versions).map(([name, text]) => {
    space.write("main.tex", text);
    const { status, output } = space.quoin(["build", "main.tex"], { SOURCE_DATE_EPOCH: "0" });
    assert.equal(status, 0, `${name}: ${output}`);
    return space.read("main.pdf");
  });
  space.write("main.tex", long);
  space.run(["--fmt=book", "--threads=2", "main"], { SOURCE_DATE_EPOCH: "0", QUOIN_INSIST_ON_WORKERS: "1" });
  for (const pdf of [...others, space.read("main.pdf")]) assert.ok(pdf.equals(expected));
});
