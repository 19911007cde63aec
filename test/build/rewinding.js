import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { needsTexLive } from "../support/needs.js";

export const options = process.platform === "linux" ? needsTexLive() : { skip: "checkpoints need Linux" };
export const FIXED_TIME = { SOURCE_DATE_EPOCH: "1700000000" };
export const EXPLAINED = { ...FIXED_TIME, QUOIN_EXPLAIN_REWINDS: "1" };

/** Builds from nothing, and returns what was printed and every file that was written. */
export function buildAll({ quoin, folder, read }, env) {
  const products = () => readdirSync(folder).filter((name) => !name.endsWith(".tex"));
  for (const name of products()) rmSync(join(folder, name));
  const { output } = quoin(["build", "-j1", "--force", "."], env);
  return { output, files: Object.fromEntries(products().map((name) => [name, read(name).toString("latin1")])) };
}

export function compareWithFresh(space) {
  const fresh = buildAll(space, { ...FIXED_TIME, QUOIN_FRESH_ENGINES: "1" });
  const warm = buildAll(space, EXPLAINED);
  assert.deepEqual(warm.files, fresh.files);
  return warm.output;
}

// Any document with this line gets a checkpoint there.
export const withPreamble = (preamble, body) => String.raw`%&luatex
\def\begin#1{\relax}${preamble}
\begin{document}
\openin1=\jobname.aux \ifeof1\else\closein1 \input\jobname.aux \fi ${body}
\immediate\openout2=\jobname.aux \immediate\write2{again}\bye`;
