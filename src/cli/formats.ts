/** Finds the format that a run asks for. One that Quoin or TeX Live has the sources of is built on first use, and cached. */
import { mkdtempSync, readFileSync, rmSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ByteString, fromText, toPath, toText } from "../core/bytes.js";
import { hooks } from "../core/hooks.js";
import { bundlePath, loadPackage, packageFile } from "../core/load-on-demand.js";
import { flushTerminal, printer } from "../core/print.js";
import { identity, QUOIN_VERSION } from "../core/version.js";
import {
  cacheFolder,
  findCacheFile,
  findFile,
  findInputFile,
  readBytes,
  readCacheFile,
  recordInput,
  statOf,
  variableValue,
  withCacheLock,
  writeAtomically,
  writeCacheFile,
} from "../files/index.js";
import { type Format, readFormat } from "../tex/format/dump.js";
import { FormatFileError, isFormatFile } from "../tex/format/file.js";
import { inputObservers } from "../tex/io/input-files.js";

/** A digest of the sources that decide a format's layout, which the build supplies. */
declare const FORMAT_LAYOUT: string;

/** What a cached format was made from. It is stale once any of it differs. */
interface Provenance {
  readonly engine: string;
  readonly inputs: readonly (readonly [path: ByteString, stamp: string])[];
}

/** A format keeps the interaction mode that it was made in, so that must be the default. */
const BUILD_FLAGS = ["--ini", "--recorder", "--halt-on-error", "--threads=1"];

const OWN_FORMAT = "book";

/** The variables that lead the run that builds Quoin's own format to its sources. */
function sourcesOf(name: ByteString): NodeJS.ProcessEnv {
  if (name !== OWN_FORMAT) return {};
  return {
    TEXINPUTS: join(dirname(bundlePath(name)), "../formats", name),
    QUOIN_PATTERNS: dirname(packageFile("hyphen/patterns/en-us.js") ?? ""),
  };
}

const engineStamp = (name: ByteString): string =>
  `${identity.engine} ${QUOIN_VERSION} ${FORMAT_LAYOUT} ${BUILD_FLAGS} ${Object.values(sourcesOf(name))}`;

function fileStamp(path: ByteString): string {
  const stats = statOf(path);
  return stats === undefined ? "" : `${stats.size} ${stats.mtimeMs}`;
}

function cacheName(name: ByteString): ByteString {
  const tree = (variableValue("TEXMFDIST") ?? "").replace(/\W+/g, "-");
  return `formats/${identity.engine.toLowerCase()}${tree}/${name}`;
}

function readCached(name: ByteString): Format | undefined {
  const path = findCacheFile(`${cacheName(name)}.fmt`);
  try {
    const { engine, inputs }: Provenance = JSON.parse(readCacheFile(`${cacheName(name)}.json`)?.toString() ?? "");
    if (
      path === undefined ||
      engine !== engineStamp(name) ||
      inputs.some(([input, stamp]) => fileStamp(input) !== stamp)
    )
      return undefined;
    const format = readFormat(readFileSync(toPath(path)));
    recordInput(path);
    return format;
  } catch {
    return undefined;
  }
}

// A format that every job will share must not depend on one job's search path.
export function neutralEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(TEX|LUA)INPUTS|^TEXMFOUTPUT$/.test(name)),
  );
}

function announce(text: ByteString): void {
  printer.terminal.write(text);
  flushTerminal();
}

/** A run that builds a format for another has that one's terminal as this descriptor. */
const PROGRESS_DESCRIPTOR = 3;
const PROGRESS_INTERVAL_MS = 250;

/** In the run that builds a format, prints a dot now and then as it goes from file to file. */
export function showProgressIfAsked(): void {
  if (process.env.QUOIN_BUILDING_FORMAT === undefined) return;
  delete process.env.QUOIN_BUILDING_FORMAT;
  let shownAt = performance.now();
  inputObservers.push(() => {
    if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
    shownAt = performance.now();
    try {
      writeSync(PROGRESS_DESCRIPTOR, ".");
    } catch {
      // The format is wanted even if nobody watches.
    }
  });
}

function buildFormat(name: ByteString): Format | undefined {
  announce(`Building the ${name} format, which is then kept for later runs...`);
  const { spawnSync } = loadPackage<typeof import("node:child_process")>("node:child_process");
  const folder = mkdtempSync(`${toText(cacheFolder())}/building-`);
  const file = (extension: string): Buffer | undefined => readBytes(fromText(`${folder}/`) + name + extension);
  try {
    const flags = [...BUILD_FLAGS, `--jobname=${name}`, `--progname=${name}`];
    const run = spawnSync(
      process.execPath,
      [...process.execArgv, process.argv[1], ...[...flags, `${name}.ini`].map(toText)],
      {
        cwd: folder,
        env: { ...neutralEnvironment(), ...sourcesOf(name), QUOIN_BUILDING_FORMAT: "1" },
        stdio: ["ignore", "pipe", "pipe", 1],
        maxBuffer: 1 << 30,
      },
    );
    announce("\n");
    const bytes = file(".fmt");
    if (run.status !== 0 || bytes === undefined) {
      printer.terminal.write(
        `That failed:\n${run.stdout?.toString("latin1").slice(-1500)}${run.stderr?.toString("latin1")}\n`,
      );
      return undefined;
    }
    const paths = new Set(
      [...(file(".fls")?.toString("latin1") ?? "").matchAll(/^INPUT (\/.*)$/gm)].map(([, path]) => path),
    );
    const provenance: Provenance = {
      engine: engineStamp(name),
      inputs: [...paths].map((path) => [path, fileStamp(path)]),
    };
    if (writeAtomically(`${cacheFolder()}/${cacheName(name)}.fmt`, bytes))
      writeCacheFile(`${cacheName(name)}.json`, Buffer.from(JSON.stringify(provenance)));
    return readCached(name) ?? readFormat(bytes);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A format that the user dumped. LuaTeX's own formats, which may lie on the same path, are passed over. */
function readDumped(name: ByteString): Format | undefined {
  const path = hooks.findFormatFile ? hooks.findFormatFile(`${name}.fmt`) : findInputFile(`${name}.fmt`, "fmt");
  const bytes = path === undefined || /\/web2c\/lua\w*tex\//.test(path) ? undefined : readBytes(path);
  if (path === undefined || bytes === undefined) return undefined;
  if (!isFormatFile(bytes) && findFile(`${name}.ini`, "tex", false) !== undefined) return undefined;
  recordInput(path);
  return readFormat(bytes);
}

function buildUnlessAnotherRunDoes(name: ByteString): Format | undefined {
  const sayWhy = (): void => announce(`Waiting for another run, which is building the ${name} format.\n`);
  return withCacheLock(cacheName(name), sayWhy, () => readCached(name) ?? buildFormat(name));
}

function findFormat(name: ByteString, isUntrusted: boolean): Format | undefined {
  // A format is the engine's memory, so an untrusted job gets only those that are built from installed sources.
  if (isUntrusted && !/^\w[\w-]*$/.test(name)) return undefined;
  const hasSources = (): boolean => name === OWN_FORMAT || findFile(`${name}.ini`, "tex", false) !== undefined;
  const dumped = isUntrusted ? undefined : readDumped(name);
  return dumped ?? readCached(name) ?? (hasSources() ? buildUnlessAnotherRunDoes(name) : undefined);
}

/** The format named on the first line, or else the default. Says why if there is none. */
export function loadFormat(
  requested: ByteString | undefined,
  defaultName: ByteString,
  isUntrusted: boolean,
): Format | undefined {
  const name = (requested ?? defaultName).replace(/\.fmt$/, "");
  try {
    const format = findFormat(name, isUntrusted);
    if (format !== undefined) return format;
  } catch (error) {
    if (!(error instanceof FormatFileError)) throw error;
    printer.terminal.write(`(Fatal format file error: I can't load \`${name}.fmt' because ${error.message}.)\n`);
    return undefined;
  }
  if (requested !== undefined) {
    printer.terminal.write(`Sorry, I can't find the format \`${name}.fmt'; will try \`${defaultName}.fmt'.\n`);
    return loadFormat(undefined, defaultName, isUntrusted);
  }
  printer.terminal.write(`I can't find the format file \`${name}.fmt'!\n`);
  if (findFile("plain.tex", "tex", false) === undefined)
    printer.terminal.write("No TeX Live was found. Install one, or name its folder in QUOIN_TEXLIVE.\n");
  return undefined;
}
