/** Ctrl-C. The engine never returns to Node's event loop, where a signal's handler would run, so V8 has to stop it. */
import { runInThisContext } from "node:vm";
import { beginError } from "../core/errors.js";
import { prepareLastMessage, succumb } from "../tex/input/stop.js";
import { text } from "../tex/tokens/text.js";

/** Runs `action`. An interrupt abandons it wherever it is, says where TeX was reading, and ends the run. */
export function runUntilInterrupted(action: () => void): void {
  const scope = globalThis as { quoinInterruptible?: () => void };
  scope.quoinInterruptible = action;
  try {
    runInThisContext("quoinInterruptible()", { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    text.length = 0;
    prepareLastMessage();
    beginError("Interruption");
    succumb("You rang?");
  }
}
