/** Ending a run from inside the front end, and the user's say in errors. */
import type { ByteString } from "../../core/bytes.js";
import { beginError, finishError, RunEnded } from "../../core/errors.js";
import { History, printer, Target } from "../../core/print.js";

export const enum Interaction {
  Batch,
  Nonstop,
  Scroll,
  ErrorStop,
}

export const dialogue = {
  interaction: Interaction.ErrorStop as Interaction,
  /** Errors since the last paragraph ended. */
  errorCount: 0,
  allowsDeletions: true,
  usesErrHelp: false,
  haltsOnError: false,
  showsFileAndLine: false,
  /** Opens the log if the job has no name yet. */
  ensureLog: (): void => {},
};

/** Prints to the terminal unless in batch mode, and to the log if it is open. */
export function resetPrintTarget(): void {
  const terminal = dialogue.interaction === Interaction.Batch ? Target.None : Target.Terminal;
  printer.target = terminal | (printer.log === undefined ? Target.None : Target.Log);
}

export function prepareLastMessage(): void {
  resetPrintTarget();
  dialogue.ensureLog();
}

/** Finishes the error message that has begun, and ends the run (§93). */
export function succumb(...help: ByteString[]): never {
  if (dialogue.interaction === Interaction.ErrorStop) dialogue.interaction = Interaction.Scroll;
  if (printer.log !== undefined) finishError(...help);
  printer.history = History.Fatal;
  throw new RunEnded(false);
}

export function emergencyStop(reason: ByteString): never {
  prepareLastMessage();
  beginError("Emergency stop");
  return succumb(reason);
}
