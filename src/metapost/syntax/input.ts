/** The stack of files, lines and token lists that are being read. */
import type { ByteString } from "../../core/bytes.js";
import { describeTokens } from "../display.js";
import { fatalError, insertError } from "../errors.js";
import { newLine, print, printOnNewLine } from "../printing.js";
import { mp } from "../state.js";
import { copy, isLive, release, type Value } from "../values.js";
import { readFromLine } from "./lexer.js";
import { readTexMaterial } from "./scripts.js";
import { type Action, Command, Token } from "./tokens.js";

const MAX_DEPTH = 5000;

export const enum Source {
  Terminal,
  File,
  Text,
  Argument,
  BackedUp,
  Inserted,
  Forever,
  Loop,
  Macro,
}

/** A capsule, or the tokens of a suffix or a text. */
export type Argument = Token | Token[];

export const NO_TOKENS: Token[] = [];
const NO_ARGUMENTS: Argument[] = [];

export class LineReader {
  private position = 0;
  private readonly ending = /\r\n?|\n|$/g;

  constructor(private readonly text: ByteString) {}

  next(): ByteString | undefined {
    const { text, position, ending } = this;
    if (position >= text.length) return undefined;
    ending.lastIndex = position;
    const { index } = ending.exec(text) as RegExpExecArray;
    this.position = ending.lastIndex;
    return text.slice(position, index);
  }
}

export class Frame {
  position = 0;
  parameters = NO_ARGUMENTS;
  /** The macro's symbol; a `vardef` has its name in its first parameters. */
  name: Token | undefined = undefined;
  lines: LineReader | undefined = undefined;
  line: ByteString = "";
  column = 0;
  lineNumber = 0;
  readonly depth: number;
  /** The innermost file. */
  readonly file: Frame | undefined;

  constructor(
    readonly parent: Frame | undefined,
    readonly source: Source,
    readonly tokens: Token[],
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.file = source === Source.File ? this : parent?.file;
  }
}

/** Text that is being gathered or skipped, which neither the end of a file nor an `outer` token may cut short. */
export type Runaway = (isEndOfFile: boolean) => void;

export function pushTokens(tokens: Token[], source: Source): Frame {
  const frame = new Frame(mp.frame, source, tokens);
  mp.frame = frame;
  if (frame.depth > mp.deepestInput) {
    mp.deepestInput = frame.depth;
    if (frame.depth > MAX_DEPTH) reportEndlessRecursion();
  }
  return frame;
}

export function reportEndlessRecursion(): never {
  // The innermost levels say all there is to say, and there are thousands.
  const shown: Frame[] = [];
  for (let frame: Frame | undefined = mp.frame; frame; frame = frame.parent)
    if (shown.length < 6 || frame.source <= Source.File) shown.push(frame);
  mp.frame = shown.reduceRight((parent, frame) => Object.assign(frame, { parent }));
  fatalError(
    "Recursive macro expansion cannot be unlimited because of runtime\nstack constraints.",
    "Maximum expansion depth reached",
  );
}

export function pushLine(line: ByteString): void {
  pushTokens(NO_TOKENS, Source.Text).line = line;
}

export function capsule(value: Value): Token {
  const token = new Token("", Command.Capsule, value);
  if (isLive(value)) {
    token.isLive = true;
    mp.liveCapsules++;
  }
  return token;
}

export function releaseArgument(argument: Argument): void {
  if (mp.liveCapsules === 0) return;
  if (Array.isArray(argument)) {
    for (const token of argument) if (token.isLive) releaseArgument(token);
  } else if (argument.isLive) {
    argument.isLive = false;
    mp.liveCapsules--;
    release(argument.meaning as Value);
  }
}

export function popFrame(): void {
  const { frame } = mp;
  if (mp.liveCapsules > 0) {
    if (frame.source === Source.BackedUp) releaseArgument(frame.tokens);
    for (let i = frame.parameters.length - 1; i >= 0; i--) releaseArgument(frame.parameters[i]);
  }
  mp.frame = frame.parent as Frame;
}

/** Pops the token lists that have been read to their end, so that tail recursion needs no room. */
export function popSpentFrames(): void {
  while (mp.frame.source > Source.Text && mp.frame.position >= mp.frame.tokens.length) popFrame();
}

/** The current token, fit to be stored. */
export function keepToken(): Token {
  const { token } = mp;
  return token.isLive ? capsule(copy(token.meaning as Value)) : token;
}

export function backUp(): void {
  const token = keepToken();
  popSpentFrames();
  pushTokens(token.alone, Source.BackedUp);
}

export function setToken(token: Token): void {
  mp.token = token;
  mp.command = token.command;
}

export const frozen = (name: ByteString): Token => mp.frozen.get(name) as Token;

export function currentLine(): number {
  return mp.frame.file?.lineNumber ?? 0;
}

/** Gets the next token without any interpretation. */
export function readRawToken(): void {
  for (;;) {
    const { frame } = mp;
    let token: Token | undefined;
    if (frame.position < frame.tokens.length) {
      token = frame.tokens[frame.position++];
      if (token.command === Command.ValueParameter) token = frame.parameters[token.meaning as number] as Token;
      else if (token.command === Command.ListParameter) {
        pushTokens(frame.parameters[token.meaning as number] as Token[], Source.Argument);
        continue;
      }
    } else if (frame.source > Source.Text) {
      popFrame();
      continue;
    } else if (!(token = readFromLine(frame))) continue;
    if (token.isOuter && mp.runaway) {
      pushTokens(token.alone, Source.BackedUp);
      mp.runaway(false);
      continue;
    }
    mp.token = token;
    mp.command = token.command;
    return;
  }
}

/** Gets the next token without expanding it. */
export function readToken(): void {
  readRawToken();
  while (mp.command === Command.TexMarker) {
    readTexMaterial((mp.token.meaning as Action).name);
    readRawToken();
  }
}

/** Reports a runaway, and inserts `ending` to stop it. `gathered` is its kind and its text so far. */
export function stopRunaway(
  isEndOfFile: boolean,
  what: ByteString,
  suspicion: ByteString,
  ending: Token,
  gathered?: [string, Token[]],
): void {
  if (gathered) {
    printOnNewLine(`Runaway ${gathered[0]}?`);
    newLine();
    print(describeTokens(gathered[1], mp.options.errorLine - 10));
  }
  insertError(
    ending,
    `${isEndOfFile ? "File ended" : "Forbidden token found"} while scanning ${what}`,
    `${suspicion}
causing me to read past where you wanted me to stop.
I'll try to recover; but if the error is serious,
you'd better type \`E' or \`X' now and fix your file.`,
  );
}

/** Discards tokens up to the first whose command is `last` or a later one. */
export function skipTo(last: Command): void {
  mp.runaway = (isEndOfFile) =>
    stopRunaway(isEndOfFile, "to the end of the statement", "A previous error seems to have propagated,", frozen(";"));
  do readToken();
  while (mp.command < last);
  mp.runaway = undefined;
}

/** Tests the current command. Unlike a comparison, this leaves the type checker no stale knowledge of it. */
export const isAt = (command: Command): boolean => mp.command === command;
