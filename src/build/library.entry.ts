/** What `import … from "quoin-tex"` gives. */
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import type * as Api from "./api.js";
import { buildDocument } from "./document.js";
import { isKnownEncoding } from "./encodings.js";
import { EnginePool } from "./engine/pool.js";
import { buildSources } from "./in-memory.js";

const pool = new EnginePool(availableParallelism());

function checkOptions(options: Api.BuildOptions): void {
  for (const name of ["timeoutSeconds", "memoryMegabytes"] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0)) throw new RangeError(`${name} must be a positive number`);
  }
  if (options.inputEncoding !== undefined && !isKnownEncoding(options.inputEncoding))
    throw new RangeError(`"${options.inputEncoding}" is not a known encoding`);
}

export const build: typeof Api.build = async (document, options = {}) => {
  checkOptions(options);
  if (typeof document === "string") {
    const { inputs: _inputs, ...result } = await buildDocument(document, options, pool);
    return { ...result, pdf: result.pdfPath === undefined ? undefined : readFileSync(result.pdfPath) };
  }
  if (typeof document?.files !== "object") throw new TypeError("the document must be a path, or an object with files");
  const { log: _log, ...result } = await buildSources(document, options, pool);
  return result;
};
