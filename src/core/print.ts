/**
 * The terminal and the log (tex.web, part 5).
 *
 * LuaTeX prints its own wording and a document's text by different routes, which wrap log lines at different columns.
 * To get the same log, use `print` for fixed wording, and `printText` for names, numbers and lone characters.
 */
import { type ByteString, encodeCharacter } from "./bytes.js";
import { OutputFile } from "./output-file.js";
import { Int, values } from "./parameters.js";
import { formatScaled, type Scaled } from "./scaled.js";

export const enum Target {
  None = 0,
  Terminal = 1,
  Log = 2,
  Both = 3,
  /** Into `printer.captured`, with no wrapping. */
  Capture = 4,
  /** Into `printer.file`, with no wrapping. */
  File = 8,
}

export const enum History {
  Spotless,
  Warning,
  Error,
  Fatal,
}

export const printer = {
  target: Target.Terminal as Target,
  terminal: new OutputFile(1),
  log: undefined as OutputFile | undefined,
  file: undefined as OutputFile | undefined,
  captured: "",
  /** What a line end becomes in captured text. */
  capturedLineEnd: "",
  terminalColumn: 0,
  logColumn: 0,
  lineWidth: 79,
  escapesControls: true,
  history: History.Spotless as History,
  targetOutsideDiagnostic: Target.Terminal as Target,
};

// A line ends early rather than split a UTF-8 sequence.
function wouldSplitSequence(byte: number, column: number): boolean {
  return byte >= 0xc0 && column + (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) >= printer.lineWidth;
}

function isEscapedControl(byte: number): boolean {
  return byte < 0x20 && printer.escapesControls && byte !== 9 && byte !== 10 && byte !== 13;
}

function writeLog(text: ByteString, wrapColumn: number): void {
  const newLine = values[Int.NewLineChar];
  let column = printer.logColumn;
  let wrapped = "";
  let start = 0;
  for (let i = 0; i < text.length; i++) {
    const byte = text.charCodeAt(i);
    if (byte === newLine || wouldSplitSequence(byte, column)) {
      wrapped += `${text.slice(start, i)}\n`;
      start = byte === newLine ? i + 1 : i;
      column = 0;
    }
    if (byte !== newLine && ++column === wrapColumn) {
      wrapped += `${text.slice(start, i + 1)}\n`;
      start = i + 1;
      column = 0;
    }
  }
  printer.logColumn = column;
  printer.log?.write(start === 0 ? wrapped + text : wrapped + text.slice(start));
}

function writeTerminal(text: ByteString, isWording: boolean): void {
  const newLine = values[Int.NewLineChar];
  let column = printer.terminalColumn;
  let wrapped = "";
  for (let i = 0; i < text.length; i++) {
    const byte = text.charCodeAt(i);
    const isEscaped = isEscapedControl(byte);
    const escapeWouldSplit = isEscaped && !isWording && column + 2 >= printer.lineWidth;
    if (byte === newLine || escapeWouldSplit || wouldSplitSequence(byte, column)) {
      wrapped += "\n";
      column = 0;
      if (byte === newLine) continue;
    }
    wrapped += isEscaped ? `^^${String.fromCharCode(byte + 64)}` : text[i];
    column += isEscaped ? 3 : 1;
    if (column === printer.lineWidth) {
      wrapped += "\n";
      column = 0;
    }
  }
  printer.terminalColumn = column;
  printer.terminal.write(wrapped);
}

function write(text: ByteString, isWording: boolean): void {
  const { target } = printer;
  if (target === Target.Capture) printer.captured += text;
  else if (target === Target.File) {
    const newLine = values[Int.NewLineChar];
    const hasOwnLineEnd = newLine >= 0 && newLine < 256 && newLine !== 10;
    printer.file?.write(hasOwnLineEnd ? text.replaceAll(String.fromCharCode(newLine), "\n") : text);
  } else {
    if (target & Target.Log) writeLog(text, printer.lineWidth + (isWording ? 1 : 0));
    if (target & Target.Terminal) writeTerminal(text, isWording);
  }
}

/** Prints the engine's own wording (LuaTeX's `tprint`). */
export function print(wording: ByteString): void {
  write(wording, true);
}

/** Prints a document's text, a name or a lone character (LuaTeX's `print` and `print_char`). */
export function printText(text: ByteString): void {
  write(text.includes("\xf4\x90") ? withRawBytes(text) : text, false);
}

// Codes from 0x110000 stand for single bytes, also when they come encoded in a string.
function withRawBytes(text: ByteString): ByteString {
  return text.replace(/\xf4\x90([\x80-\x83])([\x80-\xbf])(?=.)/gs, (_, high: string, low: string) =>
    String.fromCharCode(((high.charCodeAt(0) & 3) << 6) | (low.charCodeAt(0) & 0x3f)),
  );
}

export function printCharacter(code: number): void {
  if (code === values[Int.NewLineChar] && printer.target !== Target.Capture) endLine();
  else write(encodeCharacter(code), false);
}

export function printInt(value: number): void {
  write(String(value), false);
}

export function printScaled(value: Scaled): void {
  const text = formatScaled(value);
  const point = text.indexOf(".");
  write(text.slice(0, point), false);
  write(text.slice(point), true);
}

/** The current `\escapechar` as text. */
export function escapeText(): ByteString {
  const code = values[Int.EscapeChar];
  return code >= 0 && code < 0x110000 ? encodeCharacter(code) : "";
}

/** Prints the name of a primitive after the escape character. */
export function printEscaped(name: ByteString): void {
  write(escapeText(), false);
  write(name, true);
}

/** Ends the line (`print_ln`). */
export function endLine(): void {
  const { target } = printer;
  if (target === Target.Capture) printer.captured += printer.capturedLineEnd;
  else if (target === Target.File) printer.file?.write("\n");
  if (target & Target.Terminal) {
    printer.terminal.write("\n");
    printer.terminalColumn = 0;
  }
  if (target & Target.Log) {
    printer.log?.write("\n");
    printer.logColumn = 0;
  }
}

/** Prints wording at the start of a line (`print_nl`). */
export function printOnNewLine(wording: ByteString): void {
  const { target } = printer;
  const isMidLine =
    (target & Target.Terminal && printer.terminalColumn > 0) || (target & Target.Log && printer.logColumn > 0);
  if (isMidLine || target > Target.Both) endLine();
  if (wording !== "") write(wording, true);
}

/** Makes room for a short item such as a page number or file name: a space, or a new line if it would not fit. */
export function separateItem(length: number): void {
  if (printer.terminalColumn + length > printer.lineWidth - 2) endLine();
  else if (printer.terminalColumn > 0 || printer.logColumn > 0) write(" ", false);
}

export function flushTerminal(): void {
  printer.terminal.flush();
}

/** Sends what follows to the log alone, unless `\tracingonline` is positive (§245). */
export function beginDiagnostic(): void {
  printer.targetOutsideDiagnostic = printer.target;
  if (values[Int.TracingOnline] > 0 || printer.target !== Target.Both) return;
  printer.target = Target.Log;
  noteWarning();
}

export function endDiagnostic(withBlankLine: boolean): void {
  printOnNewLine("");
  if (withBlankLine) endLine();
  printer.target = printer.targetOutsideDiagnostic;
}

export function noteWarning(): void {
  if (printer.history === History.Spotless) printer.history = History.Warning;
}

/** What `action` prints, as a string. */
export function capturePrinted(action: () => void, lineEnd = ""): ByteString {
  const { target, captured, capturedLineEnd } = printer;
  printer.target = Target.Capture;
  printer.captured = "";
  printer.capturedLineEnd = lineEnd;
  try {
    action();
    return printer.captured;
  } finally {
    printer.target = target;
    printer.captured = captured;
    printer.capturedLineEnd = capturedLineEnd;
  }
}
