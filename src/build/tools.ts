/** bibtex, biber and makeindex: when a document needs them, and running them. */
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, extname, join, resolve } from "node:path";
import type { Diagnostic } from "./api.js";
import { digestOf, readIfPresent, stampOf } from "./stamps.js";

export interface ToolStep {
  readonly tool: "bibtex" | "biber" | "makeindex";
  /** The absolute path of the file that the pass wrote for the tool, and of the one that the tool writes. */
  readonly input: string;
  readonly product: string;
  readonly args: readonly string[];
  /** The stamps of the document's databases and styles. */
  readonly sources: Record<string, string>;
  /** Changes when the tool would write something else. */
  readonly key: string;
}

const textOf = (path: string): string => readIfPresent(path)?.toString() ?? "";
const withExtension = (path: string, extension: string): string => path.slice(0, -extname(path).length) + extension;
const matchesOf = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]);

function newStep(
  step: Pick<ToolStep, "tool" | "input" | "product">,
  flags: string[],
  request: string,
  paths: string[],
): ToolStep {
  const sources = Object.fromEntries(paths.map((path) => [path, stampOf(path, true)]));
  // The leading `./` keeps a name that begins with a dash from being a flag.
  const args = [...flags, `./${basename(step.input)}`];
  return { ...step, args, sources, key: digestOf(request + JSON.stringify(sources)) };
}

export function citationLines(aux: string, outDir: string, seen = new Set<string>()): string[] {
  if (seen.has(aux)) return [];
  seen.add(aux);
  return matchesOf(textOf(aux), /^(\\(?:citation|bibdata|bibstyle|@input)\{.*)/gm).flatMap((line) =>
    line.startsWith("\\@input") ? citationLines(join(outDir, line.slice(8, -1)), outDir, seen) : [line],
  );
}

function bibtexStep(input: string, folder: string, outDir: string): ToolStep | undefined {
  const request = citationLines(input, outDir).join("\n");
  const databases = matchesOf(request, /\\bibdata\{(.*)\}/g).flatMap((list) => list.split(","));
  if (databases.length === 0 || !request.includes("\\citation")) return undefined;
  const styles = matchesOf(request, /\\bibstyle\{(.*)\}/g).map((name) => `${name}.bst`);
  const names = [...databases.map((name) => name.replace(/(\.bib)?$/, ".bib")), ...styles];
  const paths = names.flatMap((name) => [resolve(folder, name), resolve(outDir, name)]);
  return newStep({ tool: "bibtex", input, product: withExtension(input, ".bbl") }, [], request, paths);
}

function biberStep(input: string, folder: string): ToolStep {
  const request = textOf(input);
  const paths = matchesOf(request, /<bcf:datasource[^>]*>([^<]*)</g).map((name) => resolve(folder, name));
  const product = withExtension(input, ".bbl");
  return newStep({ tool: "biber", input, product }, [`--input-directory=${folder}`], request, paths);
}

/** A style with the name of the document is used, as there is nowhere else to name one. */
function indexStep(input: string, folder: string): ToolStep {
  const style = join(folder, withExtension(basename(input), ".ist"));
  const flags = existsSync(style) ? ["-s", basename(style)] : [];
  return newStep({ tool: "makeindex", input, product: withExtension(input, ".ind") }, flags, textOf(input), [style]);
}

/** The steps whose product the pass looked for. */
export function stepsAfter(
  { inputs, outputs }: { inputs: Record<string, string>; outputs: readonly string[] },
  folder: string,
  outDir: string,
): ToolStep[] {
  return outputs
    .map((path) => {
      if (path.endsWith(".aux")) return bibtexStep(path, folder, outDir);
      if (path.endsWith(".bcf")) return biberStep(path, folder);
      return path.endsWith(".idx") ? indexStep(path, folder) : undefined;
    })
    .filter((step): step is ToolStep => step !== undefined && step.product in inputs);
}

/** A `.bbl` that came with a manuscript, without its database, is kept. */
export function isProductSupplied({ tool, product, sources }: ToolStep, inputs: Record<string, string>): boolean {
  const hasDatabase = Object.keys(sources).some((path) => path.endsWith(".bib") && sources[path] !== "");
  const isRead = Object.keys(inputs).some((path) => basename(path) === basename(product) && inputs[path] !== "");
  return tool !== "makeindex" && !hasDatabase && isRead;
}

/** A search path has no quoting, so a folder whose name holds its signs is reached by way of a link. */
export async function runTool(
  step: ToolStep,
  folder: string,
  signal: AbortSignal,
  isUntrusted = false,
): Promise<Diagnostic | undefined> {
  if (!/[${},:;]/.test(folder)) return runWithPath(step, folder, signal, isUntrusted);
  const link = join(mkdtempSync(join(tmpdir(), "quoin-tool-")), "project");
  try {
    symlinkSync(folder, link);
    return await runWithPath(step, link, signal, isUntrusted);
  } finally {
    rmSync(dirname(link), { recursive: true, force: true });
  }
}

function runWithPath(
  step: ToolStep,
  folder: string,
  signal: AbortSignal,
  isUntrusted: boolean,
): Promise<Diagnostic | undefined> {
  const { tool, input, args } = step;
  const { PATH, HOME } = process.env;
  const env: NodeJS.ProcessEnv = isUntrusted ? { PATH, HOME, openin_any: "p", openout_any: "p" } : { ...process.env };
  for (const name of ["BIBINPUTS", "BSTINPUTS", "INDEXSTYLE"]) env[name] = folder + delimiter + (env[name] ?? "");
  return new Promise((finish, reject) => {
    execFile(tool, args, { cwd: dirname(input), env, signal, maxBuffer: 1 << 28 }, (error, stdout, stderr) => {
      if (signal.aborted) return reject(signal.reason);
      if (error === null) return finish(undefined);
      if (error.code === "ENOENT") {
        const message = `${tool} is not installed, so ${basename(step.product)} was not made.`;
        return finish({ severity: "warning", kind: "tool", message, hint: `Install ${tool}, and build again.` });
      }
      const lines = `${stdout}${stderr}`.trim().split("\n");
      const complaints = lines.filter((text) => /---|ERROR|I couldn't|I found no|!!/.test(text));
      const message = `${tool} failed: ${(complaints.length > 0 ? complaints : lines).slice(0, 4).join(" ")}`;
      finish({ severity: "error", kind: "tool", message });
    });
  });
}
