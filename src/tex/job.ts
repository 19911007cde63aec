/** The job's name, its format's name, and the opening of the log (§534). */

import type { ByteString } from "../core/bytes.js";
import { hooks } from "../core/hooks.js";
import { Int, values } from "../core/parameters.js";
import { endLine, printer, printOnNewLine, printText, Target } from "../core/print.js";
import { noteIndividuality } from "../core/rewinding.js";
import { banner } from "../core/version.js";
import { nameRecorderFile, shellEscape } from "../files/index.js";
import { Cmd, Conversion } from "./commands.js";
import { lineBuffer, lineText, sources } from "./input/sources.js";
import { insertText, line } from "./input/stack.js";
import { dialogue } from "./input/stop.js";
import { openOutput, promptForFileName } from "./io/open.js";
import { definePrimitives, onExpand } from "./primitives.js";

definePrimitives("tex", Cmd.Convert, { jobname: Conversion.JobName });
definePrimitives("luatex", Cmd.Convert, { formatname: Conversion.FormatName });

export const job = {
  /** As `\jobname` gives it, with any quotes that `--jobname` had. */
  spelling: "",
  /** Without quotes. */
  name: undefined as ByteString | undefined,
  /** From `--jobname`. */
  chosenName: undefined as ByteString | undefined,
  logName: "",
  isInitex: false,
  formatName: "",
  /** As the banner shows it. */
  formatIdentity: " (INITEX)",
  /** What Lua wrote for the log before there was one. */
  earlyLogText: "",
};

const MONTHS = "   JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
const twoDigits = (value: number): string => String(Math.abs(Math.trunc(value)) % 100).padStart(2, "0");

export const quoteIfSpaced = (name: ByteString): ByteString => (name.includes(" ") ? `"${name}"` : name);

export function describeShellEscape(): string | undefined {
  const mode = shellEscape();
  return mode === "disabled" ? undefined : ` ${mode === "restricted" ? "restricted " : ""}system commands enabled.`;
}

function printLogHeading(): void {
  const { log } = printer;
  const month = values[Int.Month] >= 1 && values[Int.Month] <= 12 ? values[Int.Month] : 0;
  const time = values[Int.Time];
  // What LuaTeX writes past its column count does not count towards wrapping here either.
  log?.write(`${banner()} `);
  printText(`${job.formatIdentity}  ${values[Int.Day]} `);
  log?.write(MONTHS.slice(3 * month, 3 * month + 3));
  printText(` ${values[Int.Year]} ${twoDigits(time / 60)}:${twoDigits(time % 60)}`);
  for (const note of [describeShellEscape(), dialogue.showsFileAndLine && " file:line:error style messages enabled."]) {
    if (note) log?.write(`\n${note}`);
  }
  const { start, end } = sources.open[1]?.interrupted ?? line;
  printOnNewLine("**");
  printText(lineText(start, lineBuffer[end - 1] === values[Int.EndLineChar] ? end - 1 : end));
  endLine();
}

/** Names the job and opens its log, unless it has a name. */
export function nameJob(name: ByteString): void {
  if (job.name !== undefined) return;
  const { target } = printer;
  job.spelling = job.chosenName ?? name;
  job.name = job.spelling.replaceAll('"', "");
  nameRecorderFile(`${job.name}.fls`);
  job.logName = `${job.name}.log`;
  while ((printer.log = openOutput(job.logName, 0)) === undefined) {
    printer.target = Target.Terminal;
    job.logName = promptForFileName(job.logName, "transcript file name", ".log");
  }
  printer.target = Target.Log;
  if (hooks.startRun === undefined) printLogHeading();
  printer.log.write(job.earlyLogText);
  printer.target = target | Target.Log;
}

/** A job is called `texput` if no file has been read before it needs a name. */
export const ensureLog = (): void => nameJob("texput");

export function jobName(): ByteString {
  ensureLog();
  noteIndividuality("the job's name");
  return job.name as ByteString;
}

dialogue.ensureLog = ensureLog;

/** What `\jobname` expands to. */
export function shownJobName(): ByteString {
  jobName();
  const name = job.spelling;
  return (hooks.processJobname ? hooks.processJobname(name) : undefined) ?? name;
}

onExpand(Cmd.Convert, () => insertText(shownJobName()), Conversion.JobName);

onExpand(
  Cmd.Convert,
  () => {
    ensureLog();
    insertText(job.formatName);
  },
  Conversion.FormatName,
);
