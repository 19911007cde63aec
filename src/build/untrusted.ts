/** A build reads, deletes and runs things on a document's behalf. These checks keep that inside an untrusted job. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromText } from "../core/bytes.js";
import { isWithin, realPathOf } from "../files/confinement.js";
import type { Diagnostic } from "./api.js";
import type { Plan } from "./passes.js";
import { citationLines, type ToolStep } from "./tools.js";

/** Whether a path, with its links followed, lies in one of these real folders. */
export function leadsInto(path: string, ...folders: string[]): boolean {
  const real = realPathOf(fromText(path));
  return real !== undefined && folders.some((folder) => isWithin(real, fromText(folder)));
}

const ownFolders = ({ folder, outDir, environment }: Plan): string[] => [environment?.QUOIN_PROJECT ?? folder, outDir];

/** Lua can give any name to what TeX reads, and the build would quote a line of that file. */
export function withoutForeignExcerpt(found: Diagnostic, plan: Plan): Diagnostic {
  if (found.file === undefined || leadsInto(found.file, ...ownFolders(plan))) return found;
  return { ...found, excerpt: undefined, column: undefined };
}

function holdsLinkOut(folder: string, own: string[]): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) => {
    const path = join(folder, entry.name);
    return entry.isSymbolicLink() ? !leadsInto(path, ...own) : entry.isDirectory() && holdsLinkOut(path, own);
  });
}

function objection({ tool, input }: ToolStep, plan: Plan): string | undefined {
  if (tool === "biber") return "it cannot be kept to the project's files";
  const names = citationLines(input, plan.outDir).filter((line) => !line.startsWith("\\citation"));
  if (tool === "bibtex" && names.some((line) => /[$~]|\.\.|[{,]\s*\//.test(line)))
    return "a database or style is named outside the document's folder";
  const own = ownFolders(plan);
  return own.some((folder) => holdsLinkOut(folder, own)) ? "a symbolic link leads out of the project" : undefined;
}

/** Why a tool, which is not bound by the engine's rules, will not be run. */
export function refusalOf(step: ToolStep, plan: Plan): Diagnostic | undefined {
  const reason = objection(step, plan);
  if (reason === undefined) return undefined;
  const message = `${step.tool} is not run under --untrusted, because ${reason}.`;
  return { severity: "warning", kind: "tool", message, hint: "Supply its result with the document." };
}

/** Gives an untrusted job its temporary folder for as long as `work` takes. */
export async function withScratch<Result>(plan: Plan, work: (plan: Plan) => Promise<Result>): Promise<Result> {
  if (!plan.options.untrusted) return work(plan);
  const scratch = mkdtempSync(join(tmpdir(), "quoin-job-"));
  try {
    return await work({ ...plan, environment: { ...plan.environment, QUOIN_SCRATCH: scratch } });
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
