import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openPdfReaders } from "#src/lua/libraries/pdf-readers.js";
import { protectedCall } from "#src/lua/runtime/api.js";
import { loadChunk, openState } from "#src/lua/runtime/index.js";
import { saved } from "../pdf/support.js";
import { makeSamplePdf } from "../support/sample-images.js";

test("every class of epdf reads the sample file", () => {
  openState();
  openPdfReaders();
  const sample = makeSamplePdf();
  const script = loadChunk(readFileSync(new URL("epdf.lua", import.meta.url), "latin1"), "@epdf.lua");
  assert.equal(protectedCall(script, [saved("sample.pdf", sample), sample.toString("latin1")]), "done");
});
