/** Opening the text files that a document reads and writes, by way of callbacks, kpathsea or a pipe. */
import { openSync } from "node:fs";
import { type ByteString, toBuffer, toPath } from "../../core/bytes.js";
import { beginError } from "../../core/errors.js";
import { hooks } from "../../core/hooks.js";
import { OutputFile } from "../../core/output-file.js";
import { flushTerminal, print, printOnNewLine } from "../../core/print.js";
import {
  checkCommand,
  fileObservers,
  findFile,
  findInputFile,
  isInputAllowed,
  isLongFile,
  isOutputAllowed,
  openOutputFile,
  readBytes,
  recordInput,
  recordOutput,
  runInShell,
  shellEscape,
  statOf,
} from "../../files/index.js";
import { flushErrorMessage } from "../error-dialogue.js";
import { showContext } from "../input/context.js";
import { CallbackLines, FileLines } from "../input/file-lines.js";
import { openLongFile } from "../input/long-files.js";
import type { LineProvider } from "../input/sources.js";
import { dialogue, emergencyStop, Interaction } from "../input/stop.js";
import { prompt } from "../input/terminal.js";
import { splitFileName } from "../scanning/file-names.js";

export interface OpenedInput {
  readonly path: ByteString;
  readonly lines: LineProvider;
}

/** The Lua layer flushes its files here, since TeX may read what Lua has just written. */
export const pendingOutput = { flush: (): void => {} };

function allowedCommand(command: ByteString): ByteString | undefined {
  const checked = checkCommand(command);
  if ("command" in checked) return checked.command;
  const complaint =
    checked.verdict === "quotation error"
      ? `quotation error in command line: ${command}`
      : `command not allowed: ${command.trim().split(/[ \t]/)[0]}`;
  flushTerminal();
  process.stderr.write(toBuffer(`\nrunpopen ${complaint}\n`));
  return undefined;
}

const isPipe = (name: ByteString): boolean => name.startsWith("|") && shellEscape() !== "disabled";

function readPipe(name: ByteString): OpenedInput | undefined {
  recordInput(name.slice(1));
  const command = allowedCommand(name.slice(1));
  flushTerminal();
  return command === undefined
    ? undefined
    : { path: name, lines: new FileLines(runInShell(command, { capture: true }).output) };
}

function linesOf(path: ByteString): FileLines | undefined {
  const size = statOf(path)?.size ?? 0;
  if (isLongFile(size) && !fileObservers.needsWhole?.(path)) return openLongFile(path, size);
  const bytes = readBytes(path);
  return bytes && new FileLines(fileObservers.decode?.(bytes, path) ?? bytes);
}

/** `stream` is 0 for `\input`, and one more than its number for `\openin`. */
export function openInput(name: ByteString, stream: number): OpenedInput | undefined {
  pendingOutput.flush();
  let path: ByteString | undefined = name;
  if (!name.startsWith("|"))
    path = hooks.findReadFile ? hooks.findReadFile(stream, name) : findInputFile(name, "tex", true);
  if (path === undefined) return undefined;
  if (hooks.openReadFile) {
    const reader = hooks.openReadFile(path);
    return reader && { path, lines: new CallbackLines(reader) };
  }
  if (!isInputAllowed(name)) return undefined;
  if (isPipe(path)) return readPipe(path);
  // LuaTeX searches once more for what it has found, so `out/a.tex` is reported as `./out/a.tex`.
  const found = /^\.{0,2}\//.test(path) ? path : findFile(path, "tex", stream === 0);
  const lines = found === undefined ? undefined : linesOf(found);
  if (found === undefined || lines === undefined) return undefined;
  recordInput(found === `./${path}` ? path : found);
  return { path: found, lines };
}

/** Collects what is written, and hands it to the command when it is closed. */
class PipeOutput extends OutputFile {
  private input = "";

  constructor(private readonly command: ByteString) {
    super(-1);
  }

  override write(text: ByteString): void {
    this.input += text;
  }

  override close(): void {
    flushTerminal();
    runInShell(this.command, { input: toBuffer(this.input) });
  }
}

function createAt(path: ByteString | undefined): OutputFile | undefined {
  try {
    return path ? new OutputFile(openSync(toPath(path), "w")) : undefined;
  } catch {
    return undefined;
  }
}

/** `stream` is 0 for the log, and one more than its number for `\openout`. `announce` runs if the name is allowed. */
export function openOutput(name: ByteString, stream: number, announce?: () => void): OutputFile | undefined {
  if (hooks.findWriteFile) return createAt(hooks.findWriteFile(stream, name));
  if (!isOutputAllowed(name)) return undefined;
  announce?.();
  if (isPipe(name)) {
    // `\openout` has given a bare command the extension of a file.
    const text = name.slice(1).replace(/^([^ >]*)\.tex$/, "$1");
    recordOutput(text);
    const command = allowedCommand(text);
    return command === undefined ? undefined : new PipeOutput(command);
  }
  const file = openOutputFile(name);
  return file && new OutputFile(file.descriptor);
}

/** Reports a file that cannot be opened, and asks for another name (§530). */
export function promptForFileName(name: ByteString, role: string, extension: ByteString): ByteString {
  const isInput = role === "input file name";
  beginError(`I can't ${isInput ? "find" : "write on"} file \`${name}'.`);
  if (hooks.showErrorHook) {
    flushErrorMessage();
    hooks.showErrorHook();
  } else {
    if (extension === ".tex" || extension === "") showContext();
    if (isInput) printOnNewLine("(Press Enter to retry, or Control-D to exit)");
  }
  printOnNewLine("Please type another ");
  print(role);
  if (dialogue.interaction < Interaction.Scroll) emergencyStop("*** (job aborted, file error in nonstop mode)");
  const [typed] = /(?:"[^"]*"?|[^ "])*/.exec(prompt(": ").trimStart()) ?? [""];
  const parts = splitFileName(typed.replaceAll('"', ""));
  return parts.area + (parts.name || splitFileName(name).name) + (parts.extension || extension);
}
