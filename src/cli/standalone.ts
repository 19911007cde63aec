import { EngineError } from "../core/errors.js";
import { printer } from "../core/print.js";
import { limitLuaMemory } from "../lua/runtime/memory.js";

/** Runs a command that no build watches over, and returns its exit status. */
export function runStandalone(command: () => number): number {
  limitLuaMemory();
  try {
    return command();
  } catch (error) {
    // A script, or a start-up script, has no TeX to report for it.
    if (!(error instanceof EngineError)) throw error;
    printer.terminal.write(`${error.message}\n`);
    printer.terminal.flush();
    return 1;
  }
}
