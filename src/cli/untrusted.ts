/** `--untrusted`: works out what a job may reach, and closes off the rest before the document is read. */
import { mkdtempSync, rmSync } from "node:fs";
import { type ByteString, fromText, toText } from "../core/bytes.js";
import { bundlePath, loadPackage } from "../core/load-on-demand.js";
import { identity, QUOIN_VERSION } from "../core/version.js";
import { readableFolders } from "../files/cache.js";
import { confineFiles } from "../files/confinement.js";
import { environmentValue, folderOf } from "../files/disk.js";
import { searchVariableNames } from "../files/formats.js";
import {
  cacheFolder,
  currentSearch,
  findCacheFile,
  outputDirectory,
  withCacheLock,
  writeCacheFile,
} from "../files/index.js";
import { unconfined } from "../files/observers.js";
import { CODE_VERSION } from "../lua/runtime/code-cache.js";
import { job } from "../tex/job.js";
import { neutralEnvironment } from "./formats.js";

const SYSTEM_FONTS =
  "{/usr,/usr/local,~/.local}/share/fonts:~/.fonts:{/usr/local,}/etc/fonts:/usr/share/fontconfig:{/System,,~}/Library/Fonts";
/** Besides the variables of texmf.cnf and of searches, those that the engine itself goes on reading. */
const ENGINE_SETTING =
  /^(HOME|PATH|TZ|XDG_CACHE_HOME|SOURCE_DATE_EPOCH|FORCE_SOURCE_DATE|SELFAUTO\w+|progname|engine|QUOIN_(TEXLIVE|MAX_\w+))$/;
const WARMING_DOCUMENT =
  "\\documentclass{article}\\usepackage{fontspec}\\begin{document}\\section{a}a \\emph{a} \\textbf{a} \\texttt{a}\\footnote{a}\\end{document}";

/** An untrusted job cannot fill the shared cache, so a document of our own has luaotfload do that, once. */
function warmSharedCache(): void {
  const marker = `warm-2-${QUOIN_VERSION}-${CODE_VERSION}-${identity.engine}`;
  const warm = (): void => {
    if (findCacheFile(marker) !== undefined) return;
    const { spawnSync } = loadPackage<typeof import("node:child_process")>("node:child_process");
    const cwd = mkdtempSync(`${toText(cacheFolder())}/building-`);
    const flags = ["--fmt=lualatex", "--interaction=batchmode", "--no-shell-escape", WARMING_DOCUMENT];
    const options = { cwd, env: neutralEnvironment(), stdio: "ignore" } as const;
    const { signal } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], ...flags], options);
    rmSync(cwd, { recursive: true, force: true });
    if (signal === null) writeCacheFile(marker, "");
  };
  if (findCacheFile(marker) === undefined) withCacheLock(marker, () => {}, warm);
}

/** The absolute folders of a search path. One that an unset variable has left as `/` does not count. */
function foldersOfPath(path: ByteString): ByteString[] {
  return currentSearch()
    .variables.pathElements(path)
    .map((element) => element.replace(/^!!/, "").replace(/\/\/.*|\/$/, ""))
    .filter((folder) => folder.startsWith("/"));
}

function installedFolders(): ByteString[] {
  const { variables } = currentSearch();
  const trees = ["TEXMF", "TEXMFDBS", "OSFONTDIR"].flatMap((name) => variables.value(name) ?? []);
  const quoin = fromText(folderOf(folderOf(bundlePath("quoin"))));
  const packages = /^.*?\/node_modules(?=\/)/.exec(quoin)?.[0] ?? `${quoin}/node_modules`;
  const own = ["bin", "dist", "formats", "package.json"].map((name) => `${quoin}/${name}`);
  return [...new Set([...trees, SYSTEM_FONTS, variables.configurationPath].flatMap(foldersOfPath)), packages, ...own];
}

function foldersNamedByEnvironment(): ByteString[] {
  const { variables } = currentSearch();
  return searchVariableNames().flatMap((name) => foldersOfPath(variables.fromEnvironment(name) ?? ""));
}

function clearEnvironment(): void {
  const { variables } = currentSearch();
  const searchVariables = searchVariableNames();
  for (const name of Object.keys(process.env)) {
    const base = name.replace(new RegExp(`[._]${variables.program.replace(/\W/g, ".")}$`), "");
    const isSetting = searchVariables.includes(base) || variables.fromConfiguration(base) !== undefined;
    if (!isSetting && !ENGINE_SETTING.test(name)) delete process.env[name];
  }
}

/** A build supplies one folder for all passes of a document, and removes it however they end. */
function scratchFolder(): ByteString {
  const supplied = environmentValue("QUOIN_SCRATCH");
  if (supplied !== undefined) return supplied;
  const folder = mkdtempSync(`${process.env.TMPDIR || "/tmp"}/quoin-job-`);
  process.on("exit", () => unconfined(() => rmSync(folder, { recursive: true, force: true })));
  return fromText(folder);
}

/** Call it when the format is loaded. `document` is the main file as the command line names it. */
export function confineJob(document: ByteString | undefined): void {
  if (job.formatName === "lualatex") warmSharedCache();
  const project = environmentValue("QUOIN_PROJECT") ?? folderOf(document ?? "");
  const bounds = {
    readable: [".", project, ...foldersNamedByEnvironment()],
    installed: installedFolders(),
    output: outputDirectory() ?? ".",
    scratch: scratchFolder(),
    caches: readableFolders(),
  };
  clearEnvironment();
  confineFiles(bounds);
}
