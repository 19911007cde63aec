import { EngineError } from "../core/errors.js";
import { printer } from "../core/print.js";
import { limitLuaMemory } from "../lua/runtime/memory.js";

/** Runs a command that no build watches over, and returns its exit status. */
export function runStandalone(command: () => number): number {
  limitLuaMemory();
  try {
    return command();
  } catch (error) {
    // Under a script, and before the format is loaded, there is no TeX to report these.
    if (!(error instanceof EngineError || (error instanceof Error && "syscall" in error))) throw error;
    printer.terminal.write(`${error.message}\n`);
    printer.terminal.flush();
    return 1;
  }
}
