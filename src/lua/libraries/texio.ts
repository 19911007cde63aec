/** The `texio` library: the terminal, the log and TeX's output files. */

import type { ByteString } from "../../core/bytes.js";
import { flushTerminal, print, printer, printOnNewLine, Target } from "../../core/print.js";
import { endSource, sources } from "../../tex/input/sources.js";
import { ListOrigin, popFrame, topOrigin } from "../../tex/input/stack.js";
import { resetPrintTarget } from "../../tex/input/stop.js";
import { writeStream } from "../../tex/io/write.js";
import { job } from "../../tex/job.js";
import { asString, integerOrZero, isNumber, type LuaValue, registerLibrary, runtimeError } from "../runtime/api.js";
import { procedure } from "./tex/arguments.js";

/** The first of several arguments always chooses the target, whatever it says. */
function chosenTarget(choice: LuaValue): Target {
  if (typeof choice === "string")
    return choice === "log" ? Target.Log : choice === "term" ? Target.Terminal : Target.Both;
  if (!isNumber(choice)) throw runtimeError("first argument is not 'term and log', 'term', 'log' or a number");
  return writeStream(integerOrZero(choice)) === undefined ? Target.Both : Target.File;
}

function upToNull(value: LuaValue): ByteString {
  const bytes = asString(value);
  if (bytes === undefined) throw runtimeError("argument is not a string");
  return bytes.includes("\0") ? bytes.slice(0, bytes.indexOf("\0")) : bytes;
}

/** Before the job has a name, printing goes past TeX's columns, and the log's share waits for the log. */
function writeEarly(args: LuaValue[], separator: string): void {
  const target = args.length > 1 ? chosenTarget(args.shift()) : Target.Both;
  for (const piece of args.filter((value) => asString(value) !== undefined).map(upToNull)) {
    if (target & Target.Terminal) printer.terminal.write(separator + piece);
    if (target & Target.Log) job.earlyLogText = `${job.earlyLogText.replace(/\n$/, separator)}${piece}\n`;
  }
  flushTerminal();
}

function write(args: LuaValue[], printPiece: (piece: ByteString) => void): void {
  if (asString(args.at(-1)) === undefined) throw runtimeError("no string to print");
  const { target, file } = printer;
  const choice = args.length > 1 ? args[0] : undefined;
  const chosen = args.length > 1 ? chosenTarget(args.shift()) : target;
  const pieces = args.map(upToNull);
  printer.target = chosen;
  if (chosen === Target.None || chosen === Target.Capture) resetPrintTarget();
  if (isNumber(choice)) printer.file = writeStream(integerOrZero(choice));
  for (const piece of pieces) printPiece(piece);
  if (printer.target & Target.Terminal) flushTerminal();
  printer.target = target;
  printer.file = file;
}

function setEscape(escapes: LuaValue): void {
  printer.escapesControls = typeof escapes === "boolean" ? escapes : integerOrZero(escapes) !== 0;
}

function closeInput(): void {
  if (sources.open.length <= 1) return;
  while (topOrigin() !== ListOrigin.Lines) popFrame();
  endSource();
}

export function openTexio(): void {
  registerLibrary("texio", {
    write: procedure((...args) => (job.name === undefined ? writeEarly(args, "") : write(args, print))),
    write_nl: procedure((...args) => (job.name === undefined ? writeEarly(args, "\n") : write(args, printOnNewLine))),
    setescape: procedure(setEscape),
    closeinput: procedure(closeInput),
  });
}
