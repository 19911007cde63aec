/**
 * One document going on from another's checkpoint. That is sound if the run has not looked at anything that tells the
 * two apart (`noteIndividuality`), so that the name lies only in the few places that are rewritten here.
 */

import { basename, dirname, join } from "node:path";
import { type ByteString, fromText, toText } from "../../core/bytes.js";
import { printer } from "../../core/print.js";
import { individuality, noteIndividuality } from "../../core/rewinding.js";
import { listFolder } from "../../files/disk.js";
import { host } from "../../lua/modules/host.js";
import { random } from "../../lua/runtime/library/math.js";
import { lineBuffer, sources } from "../../tex/input/sources.js";
import { line } from "../../tex/input/stack.js";
import { job, quoteIfSpaced } from "../../tex/job.js";
import { mainFileName, startClock } from "../engine/command-line.js";
import { type Observation, relocated } from "../engine/observation.js";
import type { PassRequest } from "../engine/protocol.js";
import { ABSENT, stampOf } from "../stamps.js";
import type { SystemImage } from "./system-image.js";
import { isNameReplaceable, replaceName, withholdName } from "./withheld-name.js";

/** Far below the width at which a build's log would wrap, so that no line's length matters. */
const LONGEST_LOG = 500_000;

const watch = { observation: undefined as Observation | undefined };

const firstLineOf = (request: PassRequest): ByteString => quoteIfSpaced(mainFileName(request));
const logHeadingOf = (request: PassRequest): ByteString => `\n**${firstLineOf(request)}\n(${firstLineOf(request)}`;

/** Other names are changed on their way through TeX's first line. */
const hasPlainName = ({ source }: PassRequest): boolean => /^[^\p{C}\s]+( [^\p{C}\s]+)*\.\w+$/u.test(basename(source));

/** To be called once. Lua's dates and TeX's random numbers both come from this function. */
export function followClock(): void {
  const { now } = Date;
  Date.now = function $followed(): number {
    if (watch.observation?.isStartingUp === false) noteIndividuality("the clock");
    return now();
  };
}

/** To be called when the main file has been opened. */
export function watchIndividuality(observation: Observation): void {
  const { request } = observation;
  watch.observation = observation;
  if (!hasPlainName(request) || sources.open[1].name !== mainFileName(request)) noteIndividuality("its file's name");
  else if (request.args.includes("--synctex=1")) noteIndividuality("SyncTeX");
  else withholdName(fromText(request.jobName));
}

/** Between two commands: what a checkpoint would have that is this document's alone. */
export function obstacleToSharing(): string | undefined {
  if (random.numbers?.isUsed) noteIndividuality("random numbers");
  if ((printer.log?.length ?? 0) > LONGEST_LOG) noteIndividuality("a long log");
  return individuality.cause ?? (isNameReplaceable() ? undefined : "a macro in use that holds the job's name");
}

/** Which other folders could have had the same run, given the same files. */
export type Mobility = "none" | "siblings" | "any";

export const mobilityOf = ({ hasLeftFolder }: Observation): Mobility =>
  individuality.isTiedToFolder ? "none" : hasLeftFolder ? "siblings" : "any";

/** What a checkpoint's run had to do with the world. */
export interface Surroundings {
  readonly owner: PassRequest;
  readonly system: SystemImage;
  /** Of the inputs, apart from the main file. */
  readonly stamps: Readonly<Record<string, string>>;
  readonly mobility: Mobility;
}

function canMove({ owner, system, mobility }: Surroundings, { folder }: PassRequest): boolean {
  const paths = [...system.written.keys(), ...[...system.open.values()].map(({ path }) => path)];
  const isInReach = mobility === "any" || (mobility === "siblings" && dirname(folder) === dirname(owner.folder));
  const isUnchanged = system.folder === owner.folder && system.environment.PWD === owner.folder;
  return isInReach && isUnchanged && paths.every((path) => path === owner.logPath);
}

/** Path search falls back on a name in another case, so the folder must not have one for a file that was missing. */
function hasNearMiss(folder: string, stamps: Readonly<Record<string, string>>): boolean {
  const names = new Set(listFolder(fromText(folder)).map((name) => `${folder}/${toText(name)}`.toLowerCase()));
  return Object.keys(stamps).some((path) => stamps[path] === ABSENT && names.has(path.toLowerCase()));
}

function withLogOf(request: PassRequest, { owner, system }: Surroundings): SystemImage | undefined {
  const log = system.written.get(owner.logPath)?.toString("latin1");
  if (!log?.includes(logHeadingOf(owner))) return undefined;
  const renamed = (path: string): string => (path === owner.logPath ? request.logPath : path);
  const written = new Map([...system.written].map(([path, content]) => [renamed(path), content]));
  const newLog = log.replace(logHeadingOf(owner), () => logHeadingOf(request));
  written.set(request.logPath, Buffer.from(newLog, "latin1"));
  const open = new Map([...system.open].map(([number, file]) => [number, { ...file, path: renamed(file.path) }]));
  return { ...system, written, open };
}

/** What the run would have had to do with the world if it had been of this document, where that can be told. */
export function surroundingsFor(request: PassRequest, original: Surroundings): Surroundings | undefined {
  const { owner } = original;
  const entries = Object.entries(original.stamps).map(([path, stamp]) => [relocated(path, owner, request), stamp]);
  const stamps = Object.fromEntries(entries);
  const outDir = dirname(request.logPath);
  const isTouched = (path: string): boolean =>
    path in stamps || (path !== owner.logPath && original.system.written.has(path));
  if (!hasPlainName(request) || [request.source, request.logPath, request.pdfPath, `${outDir}/`].some(isTouched))
    return undefined;
  // A file in the output directory would be read in place of the source.
  const rival = join(outDir, basename(request.source));
  if (rival !== request.source && stampOf(rival, false) !== ABSENT) return undefined;
  const system = withLogOf(request, original);
  const { folder } = request;
  if (system === undefined || folder === owner.folder) return system && { ...original, system };
  if (!canMove(original, request) || hasNearMiss(folder, stamps)) return undefined;
  return { ...original, stamps, system: { ...system, folder, environment: { ...system.environment, PWD: folder } } };
}

/** The first line lies at the bottom of the buffer, under the lines of all open files. */
function replaceFirstLine(old: ByteString, text: ByteString): void {
  const growth = text.length - old.length;
  lineBuffer.copyWithin(text.length, old.length, line.end);
  lineBuffer.set(Buffer.from(text, "latin1"));
  for (const place of [line, ...sources.open.slice(1).map(({ interrupted }) => interrupted)])
    for (const field of ["start", "position", "end"] as const) if (place[field] >= old.length) place[field] += growth;
}

/** After a rewind, makes the run that of this document, if it can. `log` is what its log holds. */
export function adoptRun(observation: Observation, request: PassRequest, log: Buffer): boolean {
  const name = fromText(request.jobName);
  if (!replaceName(name)) return false;
  Object.assign(job, { spelling: name, name, chosenName: name, logName: `${name}.log` });
  if (host.jobFolder === fromText(observation.request.folder)) host.jobFolder = fromText(request.folder);
  sources.open[1].name = mainFileName(request);
  replaceFirstLine(firstLineOf(observation.request), firstLineOf(request));
  const growth = log.length - (printer.log?.length ?? 0);
  if (printer.log !== undefined) printer.log.length = log.length;
  if (log.lastIndexOf(10) < log.indexOf(logHeadingOf(request), 0, "latin1") + logHeadingOf(request).length)
    printer.logColumn += growth / 2;
  observation.transfer(request, growth);
  watch.observation = undefined;
  startClock();
  watch.observation = observation;
  return true;
}
