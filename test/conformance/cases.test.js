import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { before, describe, test } from "node:test";
import { fuzzOnce, generatorNames } from "../../conformance/fuzz.js";
import { checkCase, findCases } from "../../conformance/support/cases.js";
import { needsTexLive } from "../support/needs.js";

function requirementsOf({ standalone, pages, structure, latex }) {
  if (standalone) return {};
  return pages || structure ? needsTexLive(latex ? "lualatex" : "luatex", "mutool", "qpdf") : needsTexLive();
}

const cases = findCases();

describe("conformance", { concurrency: availableParallelism() }, () => {
  // One run of each kind builds its format and font caches, which the others would otherwise all build at once.
  before(async () => {
    if (needsTexLive().skip) return;
    for (const isLatex of [false, true]) {
      const first = cases.find(({ options }) => !options.ini && Boolean(options.latex) === isLatex);
      if (first) await checkCase(first);
    }
  });

  for (const each of cases) {
    test(each.name, requirementsOf(each.options), async () => assert.equal(await checkCase(each), undefined));
  }

  for (const name of generatorNames()) {
    test(`random ${name}`, needsTexLive("luatex", "mutool", "qpdf"), async () => {
      for (let seed = 1; seed <= 4; seed++) assert.equal(await fuzzOnce(name, seed), undefined);
    });
  }
});
