/** Where the benchmark's paragraphs come from. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { bundlePath } from "../../../core/load-on-demand.js";
import { formatOf, readSource } from "../../source.js";
import type { Font } from "../api.js";
import { CAPTURE_VARIABLE, type CapturedParagraph } from "../capture.js";
import { itemsOf } from "../items.js";
import { withList } from "../paragraph.js";
import { checkParameters, describeParameters } from "../parameters.js";
import { appendText } from "../text.js";
import { BenchError } from "./report.js";

/** Blank lines part the paragraphs. */
export function paragraphsOfText(text: string, font: Font): CapturedParagraph[] {
  const settings = checkParameters({});
  const parameters = describeParameters(settings.breaker, settings.parFillSkip);
  const itemsOfText = (part: string): CapturedParagraph["items"] =>
    withList((head) => itemsOf(head, appendText(head, part, font, { parindent: 20 }, settings)));
  try {
    const parts = text.split(/\n\s*\n/).filter((part) => part.trim() !== "");
    return parts.map((part) => ({ items: itemsOfText(part), parameters }));
  } catch (error) {
    throw new BenchError((error as Error).message);
  }
}

/** Typesets a document once, in a temporary folder. */
export async function paragraphsOfDocument(
  path: string,
  text: string,
  signal: AbortSignal,
): Promise<CapturedParagraph[]> {
  const format = formatOf(text, path);
  const command = join(bundlePath("quoin"), "../../bin", format.includes("latex") ? "quoinlatex.cjs" : "quointex.cjs");
  const folder = mkdtempSync(join(tmpdir(), "quoin-bench-"));
  const captured = join(folder, "paragraphs.jsonl");
  const flags = [`--fmt=${format}`, "--threads=1", "--interaction=batchmode", "--halt-on-error", "--file-line-error"];
  try {
    // \include writes beside the included file.
    for (const entry of readdirSync(dirname(path), { withFileTypes: true }))
      if (entry.isDirectory()) mkdirSync(join(folder, entry.name));
    const args = [...flags, "--jobname=bench", `--output-directory=${folder}`, `./${basename(path)}`];
    const env = { ...process.env, [CAPTURE_VARIABLE]: captured, max_print_line: "10000" };
    const engine = spawn(command, args, {
      cwd: dirname(path),
      env,
      stdio: ["ignore", "ignore", "inherit"],
      signal,
      killSignal: "SIGKILL",
    });
    const [status] = await once(engine, "close");
    if (status !== 0) {
      const cause = /^(?:! |[^:\n]+:\d+: ).*/m.exec(readSource(join(folder, "bench.log")) ?? "")?.[0];
      throw new BenchError(`${basename(path)} cannot be typeset: ${cause ?? `the engine's exit status was ${status}`}`);
    }
    const lines = (readSource(captured) ?? "").split("\n");
    return lines.filter((line) => line !== "").map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
