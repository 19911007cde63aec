/** Builds a document whose files are in memory, by way of a temporary folder. */
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { BuildResult, Diagnostic, Sources } from "./api.js";
import { buildDocument, type DocumentOptions } from "./document.js";
import type { EnginePool } from "./engine/pool.js";
import { readIfPresent } from "./stamps.js";

function checkSources({ files, main = Object.keys(files)[0] }: Sources): string {
  const stray = Object.keys(files).find((name) => name.split("/").some((part) => part === "" || part === ".."));
  if (stray !== undefined) throw new TypeError(`"${stray}" is not a relative path inside the document's folder`);
  if (main === undefined || !Object.hasOwn(files, main)) throw new TypeError("the main file is not among the files");
  return main;
}

export async function buildSources(
  sources: Sources,
  options: DocumentOptions,
  pool: EnginePool,
): Promise<BuildResult & { readonly log: Buffer | undefined }> {
  const main = checkSources(sources);
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "quoin-build-")));
  const renamed = (found: Diagnostic): Diagnostic =>
    found.file?.startsWith(`${folder}/`) ? { ...found, file: found.file.slice(folder.length + 1) } : found;
  try {
    for (const [name, content] of Object.entries(sources.files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    const environment = options.untrusted ? { QUOIN_PROJECT: folder } : undefined;
    const built = await buildDocument(join(folder, main), { ...options, environment, isTemporary: true }, pool);
    const { status, pdfPath, logPath, pages, passes, seconds } = built;
    return {
      status,
      pdf: pdfPath === undefined ? undefined : readFileSync(pdfPath),
      ...(options.outDir === undefined ? {} : { pdfPath, logPath }),
      pages,
      passes,
      seconds,
      diagnostics: built.diagnostics.map(renamed),
      log: logPath === undefined ? undefined : readIfPresent(logPath),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
