/** One run of the engine, from the first line to the exit status (tex.web, part 51). */

import type { ByteString } from "../core/bytes.js";
import { frontEnd } from "../core/front-end.js";
import { hooks } from "../core/hooks.js";
import { Int, Toks, values } from "../core/parameters.js";
import { endLine, flushTerminal, History, printer, printText } from "../core/print.js";
import { banner } from "../core/version.js";
import { variableValue } from "../files/index.js";
import { startTime } from "../pdf/document/finish.js";
import { configurePipeline, stopWorkers } from "../pipeline/index.js";
import { catcodeOf } from "./codes/catcodes.js";
import { Catcode } from "./commands.js";
import { finishJob, guardRun, shutDown } from "./ending.js";
import { installErrorDialogue } from "./error-dialogue.js";
import { enableReadAhead } from "./read-ahead/index.js";
import "./families.js";
import { output } from "./backend/index.js";
import { type Format, restoreFormat } from "./format/dump.js";
import { groups } from "./groups.js";
import { initializeVirginState } from "./initex.js";
import { lineBuffer, Source, SourceKind, setLine, sources, startLine } from "./input/sources.js";
import { Frame, input, ListOrigin, line } from "./input/stack.js";
import { dialogue, type Interaction, resetPrintTarget } from "./input/stop.js";
import { readTerminalLine } from "./input/terminal.js";
import { pushTokenParameter } from "./input/traced-lists.js";
import { startInput } from "./io/input-files.js";
import { describeShellEscape, job } from "./job.js";
import { LIMIT_CEILINGS, type LimitName, limits } from "./limits.js";
import { runMainLoop } from "./main-loop.js";
import { configureSynctex } from "./synctex/index.js";
import { Frozen, nameOf } from "./tokens/control-sequences.js";
import { Region } from "./tokens/memory.js";
import { showTokens } from "./tokens/text.js";

export interface RunOptions {
  /** What follows the flags on the command line. If it is empty, the user is asked. */
  readonly firstLine: ByteString;
  readonly isInitex: boolean;
  /** Returns the format that `&NAME` asks for, or the default; `undefined` after saying why there is none. */
  loadFormat(name: ByteString | undefined): Format | undefined;
  readonly jobName?: ByteString;
  readonly interaction?: Interaction;
  readonly haltsOnError?: boolean;
  readonly showsFileAndLine?: boolean;
  readonly usesUtc?: boolean;
  /** Including the front end's. By default, as many as there are cores. */
  readonly threads?: number;
  readonly isProfiled?: boolean;
  readonly dviComment?: ByteString;
  readonly synctex?: number;
  /** Parameters that the command line sets, over the format's values. */
  readonly parameters: ReadonlyMap<Int, number>;
  /** Limits that `texconfig` sets, over those of texmf.cnf. */
  readonly limits?: Partial<Record<LimitName, number>>;
  /** Wraps the typesetting, so that a command can have it interrupted. */
  supervise?(typesetting: () => void): void;
  /** Runs when the format is in place, before any input is read. */
  onReady?(): void;
}

function configureLimits(chosen: RunOptions["limits"]): void {
  for (const name of Object.keys(limits) as LimitName[]) {
    const value = chosen?.[name] || Number.parseInt(variableValue(name) ?? "", 10);
    if (value > 0) limits[name] = Math.min(value, LIMIT_CEILINGS[name] ?? 1 << 30);
  }
  printer.lineWidth = limits.max_print_line;
  input.frameLimit = Region.Frames + limits.stack_size * Frame.Size;
}

function setDateAndTime(usesUtc: boolean): void {
  const now = new Date(1000 * startTime());
  const date = usesUtc ? now : new Date(now.getTime() - 60000 * now.getTimezoneOffset());
  values[Int.Time] = 60 * date.getUTCHours() + date.getUTCMinutes();
  values[Int.Day] = date.getUTCDate();
  values[Int.Month] = date.getUTCMonth() + 1;
  values[Int.Year] = date.getUTCFullYear();
}

function printBanner(isInitex: boolean): void {
  if (hooks.startRun) hooks.startRun();
  if (hooks.startRun !== undefined) return;
  printer.terminal.write(`${banner()} `);
  if (isInitex) printText(job.formatIdentity);
  endLine();
  const shellEscape = describeShellEscape();
  if (shellEscape !== undefined) printer.terminal.write(`${shellEscape}\n`);
}

function askForFirstLine(): ByteString | undefined {
  for (;;) {
    printer.terminal.write("**");
    const typed = readTerminalLine();
    if (typed !== "") {
      if (typed === undefined) printer.terminal.write("\n! End of file on the terminal... why?\n");
      return typed;
    }
    printer.terminal.write("Please type the name of your input file.\n");
  }
}

/** Returns false if there is nothing to run. */
function prepare(options: RunOptions): boolean {
  const firstLine = options.firstLine.trim() === "" ? askForFirstLine() : options.firstLine;
  if (firstLine === undefined) return false;
  const [skipped, formatName] = /^ *\*?(?:&(\S*) *)?/.exec(firstLine) as RegExpExecArray;
  if (options.isInitex && formatName === undefined) initializeVirginState();
  else {
    const format = options.loadFormat(formatName);
    if (format === undefined) return false;
    restoreFormat(format);
  }
  dialogue.interaction = options.interaction ?? dialogue.interaction;
  for (const [slot, value] of options.parameters) values[slot] = value;
  configureSynctex(options.synctex);
  output.usesUtc = options.usesUtc ?? false;
  output.dviComment = options.dviComment;
  setDateAndTime(output.usesUtc);
  setLine(firstLine);
  startLine(true);
  line.position += skipped.length;
  resetPrintTarget();
  return true;
}

function connectLowerLayers(): void {
  installErrorDialogue();
  frontEnd.lineNumber = () => line.number;
  frontEnd.groupLevel = () => groups.depth + 1;
  frontEnd.fontIdentifier = (font) => nameOf(Frozen.FirstFont + font);
  frontEnd.showTokens = showTokens;
}

function typeset(options: RunOptions): void {
  const threads = options.isInitex ? 1 : options.threads;
  configurePipeline(threads, options.isProfiled ?? false);
  if (threads !== 1) enableReadAhead();
  options.onReady?.();
  if (line.position < line.end - 1 && catcodeOf(lineBuffer[line.position]) !== Catcode.Escape) startInput();
  pushTokenParameter(Toks.EveryJob, ListOrigin.EveryJob);
  typesetToEnd();
}

function typesetToEnd(): void {
  runMainLoop();
  finishJob();
}

export function concludeRun(): number {
  stopWorkers();
  guardRun(flushTerminal);
  return printer.history <= History.Warning ? 0 : 1;
}

/** Goes on with a run whose state has been put back to a pause of the main loop. */
export function resumeEngine(): number {
  shutDown(guardRun(typesetToEnd));
  return concludeRun();
}

/** Loads the format and reads the first line. Returns false if there is nothing to run. */
export function startEngine(options: RunOptions): boolean {
  connectLowerLayers();
  configureLimits(options.limits);
  sources.open.push(new Source(SourceKind.Terminal));
  job.isInitex = options.isInitex;
  job.chosenName = options.jobName;
  dialogue.haltsOnError = options.haltsOnError ?? false;
  dialogue.showsFileAndLine = options.showsFileAndLine ?? false;
  printBanner(options.isInitex);
  return prepare(options);
}

/** Returns the exit status. The engine runs once, unless its state is rewound. */
export function runEngine(options: RunOptions): number {
  const { supervise = (typesetting) => typesetting() } = options;
  if (startEngine(options)) shutDown(guardRun(() => supervise(() => typeset(options))));
  else printer.history = History.Fatal;
  return concludeRun();
}
