/** Turns lines into tokens, and opens and ends files. */
import type { ByteString } from "../../core/bytes.js";
import { formatGeneral } from "../../core/float-format.js";
import { fractionFromDigits } from "../../core/scaled.js";
import { fatalError, reportError, STOP, showContext } from "../errors.js";
import { formatNumber, largest, UNITS, warningLimit } from "../numbers/arithmetic.js";
import { newLine, print, printOnNewLine, printProgress } from "../printing.js";
import { type FileKind, Interaction, mp } from "../state.js";
import { type Frame, LineReader, NO_TOKENS, popFrame, popSpentFrames, pushTokens, Source } from "./input.js";
import { CHARACTER_CLASSES, CharacterClass, Command, numberToken, Token } from "./tokens.js";

const SCALED_LITERAL = /\d*(?:\.\d+)?/y;
const DOUBLE_LITERAL = /\d*(?:\.(?!\.)\d*)?(?:[eE](?:[+-]\d*|\d+))?/y;

/** A line ends as if with a comment. */
export function classAt(line: ByteString, column: number): number {
  if (column >= line.length) return CharacterClass.Percent;
  const code = line.charCodeAt(column);
  return code >= 127 && mp.options.isUtf8 ? CharacterClass.Letter : CHARACTER_CLASSES[code];
}

export function symbol(name: ByteString): Token {
  let token = mp.symbols.get(name);
  if (!token) mp.symbols.set(name, (token = new Token(name, Command.Tag, undefined)));
  return token;
}

function warnOfLargeNumber(value: number): void {
  const start = mp.isScaled ? "It is at least 4096. " : "";
  reportError(
    `Number is too large (${mp.isScaled ? formatNumber(value) : formatGeneral(value, 6, false)})`,
    `${start}Continue and I'll try to cope
with that big value; but it might be dangerous.
(Set warningcheck:=0 to suppress this message.)`,
  );
}

function reduceEnormousNumber(): number {
  if (mp.isScaled)
    reportError(
      "Enormous number has been reduced",
      "I can't handle numbers bigger than 32767.99998;\nso I've changed your constant to that maximum amount.",
    );
  else
    reportError(
      "Enormous number has been reduced.",
      "I could not handle this number specification\nprobably because it is out of range. Error:\nNumerical result out of range",
    );
  return largest();
}

function scaledLiteral(text: string): number {
  const point = text.indexOf(".");
  if (point < 0) return Number(text);
  const digits = Array.from(text.slice(point + 1, point + 17), Number);
  return Number(text.slice(0, point)) + fractionFromDigits(digits, digits.length) / UNITS;
}

function readNumber(frame: Frame, start: number): Token {
  const pattern = mp.isScaled ? SCALED_LITERAL : DOUBLE_LITERAL;
  pattern.lastIndex = start;
  pattern.test(frame.line);
  frame.column = pattern.lastIndex;
  const text = frame.line.slice(start, frame.column);
  const value = mp.isScaled ? scaledLiteral(text) : Number.parseFloat(text);
  if (value > largest()) return numberToken(reduceEnormousNumber());
  if (value >= warningLimit() && mp.internals.warningcheck.value > 0) warnOfLargeNumber(value);
  return numberToken(value);
}

function readString(frame: Frame, start: number): Token | undefined {
  const end = frame.line.indexOf('"', start);
  frame.column = end < 0 ? frame.line.length : end + 1;
  if (end >= 0) return new Token("", Command.String, frame.line.slice(start, end));
  reportError(
    "Incomplete string token has been flushed",
    `Strings should finish on the same line as they began.
I've deleted the partial string; you might want to
insert another by typing, e.g., \`I"new string"'.`,
  );
  return undefined;
}

/** Gives nothing where the caller must look at the input stack again. */
export function readFromLine(frame: Frame): Token | undefined {
  const { line } = frame;
  let start = frame.column;
  let kind = classAt(line, start);
  while (kind === CharacterClass.Space) kind = classAt(line, ++start);
  frame.column = start + 1;
  switch (kind) {
    case CharacterClass.Digit:
      return readNumber(frame, start);
    case CharacterClass.Period:
      if (classAt(line, start + 1) === CharacterClass.Digit) return readNumber(frame, start);
      if (classAt(line, start + 1) !== CharacterClass.Period) return undefined;
      break;
    case CharacterClass.Percent:
      moveToNextLine(frame);
      return undefined;
    case CharacterClass.Quote:
      return readString(frame, start + 1);
    case CharacterClass.Loner:
      return symbol(line[start]);
    case CharacterClass.Invalid:
      reportError(
        "Text line contains an invalid character",
        "A funny symbol that I can't read has just been input.\nContinue, and I'll forget that it ever happened.",
      );
      return undefined;
  }
  let end = start + 1;
  while (classAt(line, end) === kind) end++;
  frame.column = end;
  return symbol(line.slice(start, end));
}

function nextTerminalLine(frame: Frame): ByteString {
  if (mp.interaction <= Interaction.Nonstop) fatalError("*** (job aborted, no legal end found)");
  if (frame.line === "") printOnNewLine("(Please type a command or say `end')");
  newLine();
  const line = frame.lines?.next();
  if (line === undefined) throw STOP;
  return line;
}

/** Tells whether the frame had another line. If not, it is gone. */
export function moveToNextLine(frame: Frame): boolean {
  let line: ByteString | undefined;
  if (frame.source === Source.Terminal) line = nextTerminalLine(frame);
  else if (frame.source === Source.File && !mp.mustEndFile) line = frame.lines?.next();
  if (line !== undefined) {
    frame.line = line;
    frame.column = 0;
    frame.lineNumber++;
    return true;
  }
  popFrame();
  if (frame.source === Source.File) {
    mp.mustEndFile = false;
    mp.openFiles--;
    print(")");
    mp.runaway?.(true);
  }
  return false;
}

/** A name ends at the first space outside quotes. */
export function parseFileName(text: ByteString): { name: ByteString; length: number } {
  const [written] = /^(?:"[^"]*"?|[^ \t"])*/.exec(text) as RegExpExecArray;
  return { name: written.replaceAll('"', ""), length: written.length };
}

function scanFileName(): ByteString {
  popSpentFrames();
  const { frame } = mp;
  if (frame.source > Source.Text) {
    reportError(
      "File names can't appear within macros",
      `Sorry...I've converted what follows to tokens,
possibly garbaging the name you gave.
Please delete the tokens and insert the name again.`,
    );
    return "";
  }
  while (frame.line[frame.column] === " ") frame.column++;
  const { name, length } = parseFileName(frame.line.slice(frame.column).split(/[;%]/, 1)[0]);
  frame.column += length;
  return name;
}

export function readNamedFile(name: ByteString, kind: FileKind): { path: ByteString; text: ByteString } | undefined {
  const path = mp.host.findFile(name, "r", kind);
  const text = path === undefined ? undefined : mp.host.readFile(path);
  return path === undefined || text === undefined ? undefined : { path, text };
}

export function abortOnFile(name: ByteString, isInput: boolean): never {
  printOnNewLine(`! I can't ${isInput ? "open" : "write on"} file \`${name.includes(" ") ? `"${name}"` : name}'.`);
  showContext();
  printOnNewLine(`Please type another ${isInput ? "input file name" : "file name for write output"}`);
  fatalError("*** (job aborted, file error in nonstop mode)");
}

export function inputFile(): void {
  const name = scanFileName();
  const base = name.slice(name.lastIndexOf("/") + 1);
  for (const extension of base.includes(".") ? [""] : [".mp", "", ".mf"])
    for (const stem of new Set([name, base])) {
      const file = readNamedFile(stem + extension, "mp");
      if (!file) continue;
      printProgress(`(${file.path}`, file.path.length + 2);
      mp.openFiles++;
      const frame = pushTokens(NO_TOKENS, Source.File);
      frame.lines = new LineReader(file.text);
      frame.line = frame.lines.next() ?? "";
      frame.lineNumber = 1;
      return;
    }
  abortOnFile(name, true);
}
