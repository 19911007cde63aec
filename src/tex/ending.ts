/** The end of a run, orderly or not (§1333, §1335). */

import { fromText } from "../core/bytes.js";
import { capacityExceeded, EngineError, fatalError, RunEnded } from "../core/errors.js";
import { reportFileEnd } from "../core/file-reports.js";
import { FileCategory, hooks } from "../core/hooks.js";
import { nodeObservers } from "../core/nodes/observers.js";
import { Int, values } from "../core/parameters.js";
import { endLine, History, printer, printOnNewLine, printText, Target } from "../core/print.js";
import { writeToStandardError } from "../files/disk.js";
import { maxFontId } from "../fonts/registry.js";
import { Cmd } from "./commands.js";
import { conditionals, conditionLines, innermostTest, Test } from "./expansion/condition-stack.js";
import { expansion } from "./expansion/expand.js";
import { dumpFormat } from "./format/dump.js";
import { groups, showGroups } from "./groups.js";
import { endSource, sources } from "./input/sources.js";
import { inputDepth, ListOrigin, popFrame, topOrigin } from "./input/stack.js";
import { dialogue, Interaction } from "./input/stop.js";
import { closeWriteStreams } from "./io/write.js";
import { job, jobName, quoteIfSpaced } from "./job.js";
import { control } from "./main-loop.js";
import { describeCommand } from "./meaning.js";
import { finishSynctex } from "./synctex/index.js";
import { Frozen, symbols } from "./tokens/control-sequences.js";
import { text } from "./tokens/text.js";

/** What other parts do when a run ends, after the output file is closed and before the log is. */
export const closingTasks: (() => void)[] = [];

function reportUnfinishedNesting(): void {
  if (groups.depth > 0) {
    printOnNewLine(`(\\end occurred inside a group at level ${groups.depth})`);
    showGroups();
  }
  // LuaTeX calls all but the innermost `\if`.
  for (let test = innermostTest(); conditionals.depth > 0; conditionals.depth--, test = Test.Char) {
    const entry = conditionLines[conditionals.depth];
    printOnNewLine(
      `(\\end occurred when ${describeCommand(Cmd.IfTest, test)}${entry === 0 ? "" : ` on line ${entry}`} was incomplete)`,
    );
  }
}

/** Follows `\end` or `\dump`. */
export function finishJob(): void {
  jobName();
  while (inputDepth() > 0) {
    if (topOrigin() === ListOrigin.Lines) endSource();
    else popFrame();
  }
  for (; sources.openParentheses > 0; sources.openParentheses--) reportFileEnd(FileCategory.Input);
  reportUnfinishedNesting();
  const { history } = printer;
  const hasUnseenMessages =
    history === History.Warning || (history > History.Warning && dialogue.interaction < Interaction.ErrorStop);
  if (hasUnseenMessages && printer.target === Target.Both && hooks.stopRun === undefined) {
    printer.target = Target.Terminal;
    printOnNewLine("(see the transcript file for additional information)");
    printer.target = Target.Both;
  }
  if (control.ending !== "dump") return;
  if (job.isInitex) dumpFormat();
  else printOnNewLine("(\\dump is performed only by INITEX)");
}

function reportFailure(error: unknown): never {
  text.length = 0;
  const isTooDeep = error instanceof RangeError && error.message.includes("call stack");
  const damage = isTooDeep || error instanceof TypeError ? nodeObservers.findDamage?.() : undefined;
  if (damage !== undefined) fatalError("node lib", damage);
  if (isTooDeep) capacityExceeded("recursion depth", expansion.depth);
  if (error instanceof EngineError) fatalError(undefined, error.message);
  const { message, stack, syscall } = error as NodeJS.ErrnoException;
  // The log and the terminal may be what cannot be written.
  if (syscall === "write") writeToStandardError(`\nA file cannot be written: ${fromText(message)}\n`);
  if (syscall !== undefined) fatalError("system", fromText(message));
  // Whatever else is thrown is a fault of the engine, and its report should say where.
  return fatalError("internal", fromText(`this is a bug in Quoin, please report it\n${stack ?? String(error)}`));
}

/** Runs a part of the job, and returns how it ended early, if it did. */
export function guardRun(action: () => void): RunEnded | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof RunEnded) return error;
    printer.history = History.Fatal;
    try {
      return reportFailure(error);
    } catch (ending) {
      return ending instanceof RunEnded ? ending : new RunEnded(true);
    }
  }
}

function logStatistics(): void {
  if (values[Int.TracingStats] <= 0 || hooks.stopRun !== undefined || printer.log === undefined) return;
  const fontCount = maxFontId();
  printer.log.write(
    `\n\nHere is how much of LuaTeX's memory you used:\n ${symbols.count - Frozen.FirstNamed} multiletter control sequences\n ${fontCount} font${fontCount === 1 ? "" : "s"}`,
  );
  endLine();
}

function closeLog(isAbrupt: boolean): void {
  const { log } = printer;
  if (log === undefined) return;
  printer.log = undefined;
  printer.target &= Target.Terminal;
  if (!isAbrupt) log.write("\n");
  log.close();
  if (isAbrupt || hooks.stopRun !== undefined) return;
  printOnNewLine("Transcript written on ");
  printText(`${quoteIfSpaced(job.logName)}.`);
  endLine();
}

/** Closes every file. Each step is guarded, so that a failure in one loses nothing of the others. */
export function shutDown(ending: RunEnded | undefined): void {
  let isAbrupt = ending?.isAbrupt ?? false;
  const attempt = (step: () => void): void => {
    isAbrupt = (guardRun(step)?.isAbrupt ?? false) || isAbrupt;
  };
  attempt(closeWriteStreams);
  if (!isAbrupt) logStatistics();
  for (const task of closingTasks) attempt(task);
  if (!isAbrupt) attempt(finishSynctex);
  attempt(() => closeLog(isAbrupt));
  if (!isAbrupt && hooks.wrapupRun) attempt(hooks.wrapupRun);
}
