/** `openin_any` and `openout_any`: which file names a document may use. */
import type { ByteString } from "../core/bytes.js";
import { writeToStandardError } from "./disk.js";
import { invocationName, variableValue } from "./program.js";

const HIDDEN_NAME = /(?:^|\/)\.(?!\/|\.\/|tex$)/;
const PARENT_FOLDER = /(?:^|\/)\.\.\//;

function permits(level: ByteString, name: ByteString): boolean {
  if (/^[ay1]/.test(level)) return true;
  if (HIDDEN_NAME.test(name)) return false;
  if (/^[rn0]/.test(level)) return true;
  if (PARENT_FOLDER.test(name)) return false;
  if (!name.startsWith("/")) return true;
  const outputTree = variableValue("TEXMFOUTPUT");
  return outputTree !== undefined && outputTree !== "" && name.startsWith(`${outputTree}/`);
}

function check(name: ByteString, variable: string, fallback: string, action: string, silent: boolean): boolean {
  const level = variableValue(variable) ?? fallback;
  if (permits(level, name)) return true;
  if (!silent) writeToStandardError(`\n${invocationName()}: Not ${action} ${name} (${variable} = ${level}).\n`);
  return false;
}

/** A refusal is explained on standard error, unless `silent`. */
export function isInputAllowed(name: ByteString, silent = false): boolean {
  return check(name, "openin_any", "a", "reading from", silent);
}

export function isOutputAllowed(name: ByteString, silent = false): boolean {
  return check(name, "openout_any", "p", "writing to", silent);
}
