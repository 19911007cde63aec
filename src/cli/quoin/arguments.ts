/** The command line of `quoin`. */
import { existsSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { BuildOptions } from "../../build/api.js";
import { pdfPathOf } from "../../build/document.js";
import { isKnownEncoding } from "../../build/encodings.js";
import { isWholeDocument } from "../../build/source.js";
import { loadPackage } from "../../core/load-on-demand.js";

export class UsageError extends Error {}

export const HELP = `Usage: quoin build [OPTION]... FILE|FOLDER|GLOB...   typeset documents until they are finished
       quoin watch [OPTION]... FILE|FOLDER|GLOB...   the same, again after every change
       quoin worker --redis URL [OPTION]...          build the documents of a queue
       quoin bench linebreak [OPTION]... [FILE]      time line breaking; see quoin bench --help
       quoin doctor                                  show what Quoin finds on this machine

  -j, --jobs=N             build N documents at a time (default: one for each core)
  -o, --out-dir=DIR        write PDFs, logs and auxiliary files in DIR, not beside the source
  -f, --force              build also what is up to date
  -v, --verbose            show every warning, not a count of each kind
  --json                   print the results as JSON
  --format=NAME            lualatex, luatex or another format (default: chosen from the source)
  --input-encoding=NAME    the code page of files that are not Unicode, such as windows-1252
  --timeout=SECONDS        fail a document that takes longer (default: no limit; 600 for a worker)
  --memory=MB              fail a document that needs more (default: 3072)
  --synctex                write SyncTeX data
  --shell-escape           allow system commands (--no-shell-escape: allow none)
  --untrusted              keep each document to its own files (a worker's default; --trusted: do not)
  --redis=URL              build on the workers of this Redis server
  --root=DIR               with --redis, the folder to send (default: each document's own)
  -h, --help, --version

Exit status: 0 if all documents were built, 1 if one failed, 2 for wrong usage.
`;

const OPTIONS = {
  jobs: { type: "string", short: "j" },
  "out-dir": { type: "string", short: "o" },
  force: { type: "boolean", short: "f" },
  verbose: { type: "boolean", short: "v" },
  json: { type: "boolean" },
  format: { type: "string" },
  "input-encoding": { type: "string" },
  timeout: { type: "string" },
  memory: { type: "string" },
  synctex: { type: "boolean" },
  "shell-escape": { type: "boolean" },
  "no-shell-escape": { type: "boolean" },
  untrusted: { type: "boolean" },
  trusted: { type: "boolean" },
  redis: { type: "string" },
  root: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

export interface Invocation {
  readonly command: string | undefined;
  readonly operands: readonly string[];
  readonly options: BuildOptions;
  readonly jobs: number;
  readonly redis: string | undefined;
  readonly root: string | undefined;
  readonly isJson: boolean;
  readonly isVerbose: boolean;
}

function positive(name: string, text: string | undefined, pattern = /^\d+$/): number | undefined {
  if (text === undefined) return undefined;
  if (pattern.test(text) && Number(text) > 0 && Number(text) < 2 ** 31) return Number(text);
  throw new UsageError(`--${name} needs a positive number, not "${text}"`);
}

export function parseArguments(args: string[]): Invocation {
  const { values, positionals } = (() => {
    try {
      return parseArgs({ args, options: OPTIONS, allowPositionals: true });
    } catch (error) {
      throw new UsageError((error as Error).message.replace(/\. To specify.*/s, ""));
    }
  })();
  const inputEncoding = values["input-encoding"];
  if (inputEncoding !== undefined && !isKnownEncoding(inputEncoding))
    throw new UsageError(`"${inputEncoding}" is not a known encoding; try windows-1252, iso-8859-2 or macintosh`);
  if (values.redis !== undefined && !(/^rediss?:\/\//.test(values.redis) && URL.canParse(values.redis)))
    throw new UsageError("--redis needs a URL such as redis://HOST:6379");
  if (values.untrusted && (values.trusted || values["shell-escape"]))
    throw new UsageError("--untrusted does not go with --trusted or --shell-escape");
  return {
    command: values.help ? "help" : values.version ? "version" : positionals[0],
    operands: positionals.slice(1),
    options: {
      outDir: values["out-dir"],
      format: values.format,
      force: values.force,
      timeoutSeconds: positive("timeout", values.timeout, /^\d*\.?\d+$/),
      memoryMegabytes: positive("memory", values.memory),
      inputEncoding,
      shellEscape: values["no-shell-escape"] ? false : values["shell-escape"],
      synctex: values.synctex,
      untrusted: values.untrusted ?? (values.trusted ? false : undefined),
    },
    jobs: Math.min(positive("jobs", values.jobs) ?? availableParallelism(), 1024),
    redis: values.redis,
    root: values.root,
    isJson: values.json ?? false,
    isVerbose: values.verbose ?? false,
  };
}

function wholeDocuments(pattern: string, cwd: string): string[] {
  const { globSync } = loadPackage<typeof import("tinyglobby")>("tinyglobby");
  const paths = globSync(pattern, { cwd, absolute: true, expandDirectories: false, ignore: ["**/node_modules/**"] });
  return paths.filter((path) => /\.(tex|ltx)$/i.test(path) && isWholeDocument(path)).sort();
}

function documentsOf(operand: string): string[] {
  const stats = existsSync(operand) ? statSync(operand) : undefined;
  if (stats?.isFile()) return [resolve(operand)];
  if (existsSync(`${operand}.tex`)) return [resolve(`${operand}.tex`)];
  if (stats === undefined && !/[*?[{]/.test(operand)) throw new UsageError(`there is no file ${operand}`);
  const found = stats === undefined ? wholeDocuments(operand, ".") : wholeDocuments("**/*.{tex,ltx}", resolve(operand));
  if (found.length === 0) throw new UsageError(`no document was found in ${operand}`);
  return found;
}

/** Absolute paths, each once. */
export function findDocuments({ operands, options }: Invocation): string[] {
  if (operands.length === 0) throw new UsageError("name a file, a folder or a glob");
  const documents = [...new Set(operands.flatMap(documentsOf))];
  const owners = new Map<string, string>();
  for (const document of documents) {
    const pdf = pdfPathOf(document, options.outDir);
    if (/\.(pdf|log|aux)$/i.test(document)) throw new UsageError(`${document} is not a TeX source`);
    if (owners.has(pdf)) throw new UsageError(`${owners.get(pdf)} and ${document} would both write ${pdf}`);
    owners.set(pdf, document);
  }
  return documents;
}
