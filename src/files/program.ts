/** The search of the running engine. */
import { type ByteString, toText } from "../core/bytes.js";
import { parseSetting } from "./configuration.js";
import type { FileFormat } from "./formats.js";
import { fileObservers } from "./observers.js";
import { PathSearch } from "./search.js";

const current = { search: undefined as PathSearch | undefined, invocationName: "luatex" };

/**
 * Starts searching as `program` (`luatex`, `lualatex`, …), which selects the `.program` settings of texmf.cnf.
 * `engine` becomes `$engine`, and `invocationName` opens messages. It reads no file yet.
 */
export function setProgramName(program: ByteString, engine?: ByteString, invocationName: ByteString = program): void {
  if (engine !== undefined) process.env.engine = toText(engine);
  current.search = new PathSearch(program);
  current.invocationName = invocationName;
}

export function currentSearch(): PathSearch {
  current.search ??= new PathSearch("luatex");
  return current.search;
}

export function programName(): ByteString {
  return current.search?.program ?? "luatex";
}

export function invocationName(): ByteString {
  return current.invocationName;
}

/** Applies `--cnf-line`. False if the line is no setting. */
export function applyConfigurationLine(line: ByteString): boolean {
  const setting = parseSetting(line);
  if (!setting) return false;
  process.env[setting.variable] = toText(setting.value);
  process.env[`${setting.variable}_${setting.program ?? programName()}`] = toText(setting.value);
  return true;
}

/** The path of a file, as `kpse_find_file` gives it: one in the working folder is `./NAME`. */
export function findFile(name: ByteString, format: FileFormat = "tex", mustExist = false): ByteString | undefined {
  const found = currentSearch().findFile(name, format, mustExist);
  fileObservers.searched?.(name, found);
  return found;
}

export function variableValue(name: ByteString): ByteString | undefined {
  return currentSearch().variables.value(name);
}
