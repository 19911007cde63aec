/** Error messages with their context, and the ways to go on after one. */
import type { ByteString } from "../core/bytes.js";
import { describeArgument, describeTokens, describeValue, macroName } from "./display.js";
import { newLine, print, printOnNewLine, visible } from "./printing.js";
import { Interaction, mp, Status } from "./state.js";
import { advance } from "./syntax/expansion.js";
import { backUp, currentLine, type Frame, pushTokens, Source } from "./syntax/input.js";
import type { Token } from "./syntax/tokens.js";
import { release, type Value } from "./values.js";

/** Thrown to leave the interpreter, when the chunk has run out or after a fatal error. */
export const STOP = Symbol("stop");

function labelOf(frame: Frame): ByteString {
  switch (frame.source) {
    case Source.Terminal:
      return "<*> ";
    case Source.File:
      return `l.${frame.lineNumber} `;
    case Source.Text:
      return "<scantokens> ";
    case Source.Forever:
      return "<forever> ";
    case Source.Loop:
      return `<for(${describeArgument(frame.parameters[0], 0, 20 - 5)})> `;
    case Source.Argument:
      return "<argument> ";
    case Source.BackedUp:
      return frame.position < frame.tokens.length ? "<to be read again> " : "<recently read> ";
    case Source.Inserted:
      return "<inserted text> ";
    case Source.Macro:
      return `${macroName(frame.name, frame.parameters, 20)}->`;
  }
}

/** What has been read of a frame, and what has not. */
function halvesOf(frame: Frame): [ByteString, ByteString] {
  if (frame.source <= Source.Text) return [frame.line.slice(0, frame.column), frame.line.slice(frame.column)];
  const read = describeTokens(frame.tokens.slice(0, frame.position));
  return [read, describeTokens(frame.tokens.slice(0, frame.position + 300)).slice(read.length)];
}

function showFrame(frame: Frame): void {
  const { errorLine, halfErrorLine } = mp.options;
  const label = labelOf(frame);
  const [read, unread] = halvesOf(frame).map(visible);
  const excess = label.length + read.length - halfErrorLine;
  const indent = excess > 0 ? halfErrorLine : label.length + read.length;
  if (frame.source === Source.Macro) newLine();
  printOnNewLine(label + (excess > 0 ? `...${read.slice(excess + 3)}` : read));
  newLine();
  print(" ".repeat(indent));
  print(indent + unread.length > errorLine ? `${unread.slice(0, errorLine - indent - 3)}...` : unread);
}

export function showContext(): void {
  for (let frame: Frame | undefined = mp.frame; frame; frame = frame.parent) {
    const isSpent = frame.source === Source.BackedUp && frame.position >= frame.tokens.length;
    if (!isSpent || frame === mp.frame) showFrame(frame);
    if (frame.source === Source.File) break;
  }
}

export function stopFatally(): never {
  mp.status = Status.Fatal;
  throw STOP;
}

/** `help` has a line feed between its lines. */
export function reportError(message: ByteString, help: ByteString | (() => void) = ""): void {
  printOnNewLine(`! ${message.slice(0, 255)}.`);
  if (mp.status < Status.Error) mp.status = Status.Error;
  showContext();
  if (++mp.errorCount === 100) {
    printOnNewLine("(That makes 100 errors; please try again.)");
    stopFatally();
  }
  if (typeof help === "function") return help();
  if (help !== "") for (const line of help.split("\n")) printOnNewLine(line);
  newLine();
  newLine();
}

export function fatalError(help: ByteString, message = "Emergency stop"): never {
  if (mp.interaction === Interaction.ErrorStop) mp.interaction = Interaction.Scroll;
  reportError(message, help);
  stopFatally();
}

/** The current token will be read again, as if something had been inserted before it. */
export function backError(message: ByteString, help: ByteString | (() => void)): void {
  backUp();
  reportError(message, help);
}

export function reportMissing(what: ByteString, help: ByteString): void {
  backError(`Missing \`${what}' has been inserted`, help);
}

export function insertError(token: Token, message: ByteString, help: ByteString): void {
  pushTokens([token], Source.Inserted);
  reportError(message, help);
}

export function showValue(value: Value): void {
  printOnNewLine(`>> ${describeValue(value, 1)}`);
}

/** Shows the values at fault, and goes on with the same current token. */
export function complain(message: ByteString, help: ByteString | (() => void), ...shown: Value[]): void {
  shown.forEach(showValue);
  backError(message, help);
  advance();
}

/** Complains of a value, and drops it for `replacement`. */
export function replace<Result>(value: Value, replacement: Result, message: ByteString, help: ByteString): Result {
  complain(message, help, value);
  release(value);
  return replacement;
}

export function checkOverflow(): void {
  if (!mp.hasOverflowed) return;
  reportError(
    "Arithmetic overflow",
    `Uh, oh. A little while ago one of the quantities that I was
computing got too large, so I'm afraid your answers will be
somewhat askew. You'll probably have to adopt different
tactics next time. But I shall try to carry on anyway.`,
  );
  mp.hasOverflowed = false;
}

export function atCurrentLine(subject: ByteString, remark: ByteString): ByteString {
  return `${subject} at line ${currentLine()}${remark}:`;
}
