/** The terminal and log streams. */
import type { ByteString } from "../core/bytes.js";
import { type Channel, mp, Status } from "./state.js";

/** Control characters in the ^^ notation. */
export function visible(text: ByteString): ByteString {
  if (mp.options.isUtf8) return text;
  return text.replace(/[\0-\x1f\x7f]/g, (control) => `^^${String.fromCharCode(control.charCodeAt(0) ^ 64)}`);
}

function endLine(channel: Channel): void {
  if (!channel.isOn) return;
  channel.text += "\n";
  channel.column = 0;
}

function append(channel: Channel, text: ByteString): void {
  if (!channel.isOn) return;
  const width = mp.options.printLine;
  let start = 0;
  while (channel.column + text.length - start >= width) {
    channel.text += text.slice(start, (start += width - channel.column));
    endLine(channel);
  }
  channel.text += text.slice(start);
  channel.column += text.length - start;
}

export function print(text: ByteString): void {
  const shown = visible(text);
  append(mp.terminal, shown);
  append(mp.log, shown);
}

export function newLine(): void {
  endLine(mp.terminal);
  endLine(mp.log);
}

export function printOnNewLine(text: ByteString): void {
  if ((mp.terminal.isOn && mp.terminal.column > 0) || (mp.log.isOn && mp.log.column > 0)) newLine();
  print(text);
}

/** Prints a progress mark after a space, or on a new line if the terminal has less than `room` left. */
export function printProgress(text: ByteString, room: number): void {
  if (mp.terminal.column + room > mp.options.printLine) newLine();
  else if (mp.terminal.column > 0 || mp.log.column > 0) print(" ");
  print(text);
}

export function printWithout(channel: Channel, action: () => void): void {
  const wasOn = channel.isOn;
  channel.isOn = false;
  action();
  channel.isOn = wasOn;
}

export const isTracingOffline = (): boolean => mp.terminal.isOn && mp.internals.tracingonline.value <= 0;

/** Tracing goes to the log alone unless `tracingonline` is positive. */
export function diagnose(action: () => void, endsWithBlankLine = false): void {
  const run = (): void => {
    action();
    printOnNewLine("");
    if (endsWithBlankLine) newLine();
  };
  if (!isTracingOffline()) return run();
  if (mp.status === Status.Good) mp.status = Status.Warning;
  printWithout(mp.terminal, run);
}

export function trace(line: ByteString): void {
  diagnose(() => printOnNewLine(line));
}

export function warn(message: ByteString): void {
  printOnNewLine(`Warning: ${message}`);
  newLine();
}
