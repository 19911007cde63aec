/** Writing and loading a format (§1302). */
import { closeSync, writeFileSync } from "node:fs";
import type { ByteString } from "../../core/bytes.js";
import { beginError, EngineError } from "../../core/errors.js";
import { formatSections } from "../../core/format-sections.js";
import { hooks } from "../../core/hooks.js";
import { Int, values } from "../../core/parameters.js";
import { print, printOnNewLine, printText } from "../../core/print.js";
import { openOutputFile } from "../../files/index.js";
import { groups } from "../groups.js";
import { dialogue, type Interaction, resetPrintTarget, succumb } from "../input/stop.js";
import { promptForFileName } from "../io/open.js";
import { job, jobName } from "../job.js";
import { decodeFormat, encodeFormat } from "./file.js";
import "./sections.js";

export interface Format {
  readonly name: ByteString;
  readonly identity: ByteString;
  readonly interaction: Interaction;
  readonly sections: Readonly<Record<string, unknown>>;
}

export function dumpFormat(): void {
  if (groups.depth > 0) {
    beginError("You can't dump inside a group");
    succumb("`{...\\dump}' is a no-no.");
  }
  if (hooks.preDump) hooks.preDump();
  const name = jobName();
  const identity = ` (format=${name} ${values[Int.Year]}.${values[Int.Month]}.${values[Int.Day]})`;
  resetPrintTarget();
  let fileName = `${name}.fmt`;
  let file = openOutputFile(fileName);
  while (file === undefined)
    file = openOutputFile((fileName = promptForFileName(fileName, "format file name", ".fmt")));
  printOnNewLine("Beginning to dump on file ");
  print(fileName);
  printOnNewLine("");
  printText(identity);
  const sections = Object.fromEntries([...formatSections].map(([key, section]) => [key, section.dump()]));
  const format: Format = { name, identity, interaction: dialogue.interaction, sections };
  writeFileSync(file.descriptor, encodeFormat({ ...format }));
  closeSync(file.descriptor);
  values[Int.TracingStats] = 0;
}

/** Throws a `FormatFileError` for a file that is not a whole format. */
export function readFormat(file: Buffer): Format {
  return decodeFormat(file) as unknown as Format;
}

/** A section that the format lacks, because it is older, keeps its initial state. */
function restoreSections(sections: Format["sections"]): void {
  // Nodes first: other sections may make some.
  for (const key of new Set(["nodes", ...formatSections.keys()])) {
    if (key in sections) formatSections.get(key)?.restore(sections[key]);
  }
}

export function restoreFormat({ name, identity, interaction, sections }: Format): void {
  try {
    restoreSections(sections);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw new EngineError("(Fatal format file error: its checksum holds, but its contents are not a format's.)");
  }
  job.formatName = name;
  job.formatIdentity = identity;
  dialogue.interaction = interaction;
}
