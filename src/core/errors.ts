/**
 * How any layer reports trouble. There are four kinds: a mistake that TeX recovers from, a warning, a fatal error,
 * and exhausted capacity. The front end owns the dialogue and the context lines, and installs them in `errorHandlers`.
 */
import type { ByteString } from "./bytes.js";
import { endLine, print, printInt, printOnNewLine, printText } from "./print.js";

/** Thrown to unwind the stack when a run ends early. It is not an `Error`, so that Lua's `pcall` lets it pass. */
export class RunEnded {
  /** `isAbrupt` skips the closing of files and the statistics. */
  constructor(readonly isAbrupt: boolean) {}
}

/** What `fatalError` throws where no front end runs: in tests, under `quoinlua` and on workers. */
export class EngineError extends Error {}

export const errorHandlers = {
  begin(message: ByteString): void {
    printOnNewLine(`! ${message}`);
  },
  finish(_help: readonly ByteString[] | undefined): void {
    printText(".");
  },
  warn(area: string | undefined, message: ByteString): void {
    endLine();
    print(`warning ${area === undefined ? "" : ` (${area})`}: ${message}`);
    endLine();
  },
  fatal(area: string | undefined, message: ByteString): never {
    throw new EngineError(area === undefined ? message : `(${area}): ${message}`);
  },
  capacity(resource: string, size: number, setting: string | undefined): never {
    const remedy = setting === undefined ? "" : `; set ${setting} to a larger number`;
    throw new EngineError(`TeX capacity exceeded, sorry [${resource}=${size}]${remedy}`);
  },
};

/** Starts an error message (`print_err`). Print the rest, then call `finishError`. */
export function beginError(message: ByteString): void {
  errorHandlers.begin(message);
}

/** Shows the context, asks the user if the mode says so, and returns for recovery (`error`). */
export function finishError(...help: ByteString[]): void {
  errorHandlers.finish(help);
}

/** The same for the errors that set no help in LuaTeX, which then repeats the last one. */
export function finishErrorWithLastHelp(): void {
  errorHandlers.finish(undefined);
}

/** The same, after the offending value in parentheses (`int_error`). */
export function finishErrorWithValue(value: number, ...help: ByteString[]): void {
  print(" (");
  printInt(value);
  printText(")");
  errorHandlers.finish(help);
}

export function reportError(message: ByteString, ...help: ByteString[]): void {
  errorHandlers.begin(message);
  errorHandlers.finish(help);
}

/** LuaTeX's `warning (area): message`. */
export function warn(area: string | undefined, message: ByteString): void {
  errorHandlers.warn(area, message);
}

/** LuaTeX's `! error: (area): message`, which ends the run. */
export function fatalError(area: string | undefined, message: ByteString): never {
  return errorHandlers.fatal(area, message);
}

/** Ends the run. `setting` names the variable that raises the limit. */
export function capacityExceeded(resource: string, size: number, setting?: string): never {
  return errorHandlers.capacity(resource, size, setting);
}
