/** The `texio` library: the terminal, the log and TeX's output files. */
import { flushTerminal, print, printer, printOnNewLine, Target } from "../../core/print.js";
import { endSource, sources } from "../../tex/input/sources.js";
import { ListOrigin, popFrame, topOrigin } from "../../tex/input/stack.js";
import { writeStream } from "../../tex/io/write.js";
import { job } from "../../tex/job.js";
import { asString, type LuaResult, type LuaValue, NONE, registerLibrary, runtimeError } from "../runtime/api.js";

const TARGETS = new Map<LuaValue, Target>([
  ["term and log", Target.Both],
  ["log", Target.Log],
  ["term", Target.Terminal],
]);

/** Before the first line is read, printing goes past TeX's columns, and the log's share waits for the log. */
function writeEarly(texts: string[], target: Target, startsLine: boolean): void {
  const text = texts.map((piece) => (startsLine ? `\n${piece}` : piece)).join("");
  if (target & Target.Terminal) printer.terminal.write(text);
  if (target & Target.Log) job.earlyLogText += text;
}

function write(args: LuaValue[], startsLine: boolean): LuaResult {
  if (asString(args.at(-1)) === undefined) throw runtimeError("no string to print");
  const outer = printer.target;
  const chosen = args.length > 1 ? args[0] : undefined;
  const file = typeof chosen === "number" ? writeStream(chosen) : undefined;
  const isAddressed = TARGETS.has(chosen) || typeof chosen === "number";
  const texts = args.slice(isAddressed ? 1 : 0).map((value) => asString(value) ?? "");
  const target = TARGETS.get(chosen) ?? (file ? Target.File : outer);
  if (job.name === undefined) writeEarly(texts, TARGETS.get(chosen) ?? Target.Both, startsLine);
  else {
    printer.file = file;
    printer.target = target;
    for (const text of texts) (startsLine ? printOnNewLine : print)(text);
    printer.target = outer;
  }
  if (target & Target.Terminal) flushTerminal();
  return NONE;
}

export function openTexio(): void {
  registerLibrary("texio", {
    write: (...args: LuaValue[]) => write(args, false),
    write_nl: (...args: LuaValue[]) => write(args, true),
    setescape(escapes: LuaValue): LuaResult {
      printer.escapesControls = typeof escapes === "boolean" ? escapes : typeof escapes === "number" && escapes !== 0;
      return NONE;
    },
    closeinput(): LuaResult {
      if (sources.open.length <= 1) return NONE;
      while (topOrigin() !== ListOrigin.Lines) popFrame();
      endSource();
      return NONE;
    },
  });
}
