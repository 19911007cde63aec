import assert from "node:assert/strict";
import { test } from "node:test";
import { coverage } from "../../conformance/api/coverage.js";
import { namesOf, recordedNames } from "../../conformance/api/names.js";
import { currentPage, renderPage, uncovered } from "../../conformance/api/page.js";
import { QUOIN } from "../../conformance/support/engines.js";
import { needsTexLive } from "../support/needs.js";

const entries = coverage();

test("Quoin has every name of LuaTeX", needsTexLive(), async () => {
  const present = new Set(await namesOf(QUOIN));
  assert.deepEqual(
    recordedNames().filter((name) => !present.has(name)),
    [],
  );
});

test("every name has a case that depends on it", () => {
  assert.deepEqual(uncovered(entries), [], "after a change to a case, run: node conformance/api/record.js");
});

test("docs/api.md is up to date", () => {
  assert.ok(currentPage() === renderPage(entries), "run: node conformance/api/page.js");
});
