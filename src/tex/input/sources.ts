// @kernel
/** Sources of lines: the terminal, files, `\scantokens` and Lua's output. */

import type { ByteString } from "../../core/bytes.js";
import { capacityExceeded } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { reserveUint8 } from "../../core/reserve.js";
import { conditionals } from "../expansion/condition-stack.js";
import { groups } from "../groups.js";
import { limits } from "../limits.js";
import { LineCatcodes, LineState, ListOrigin, line, popFrame, pushFrame } from "./stack.js";

const BUFFER_SIZE = 100_000_000;
export const lineBuffer = reserveUint8(BUFFER_SIZE);

export const enum SourceKind {
  Terminal,
  /** One line for `\read`. */
  Read,
  Scantokens,
  Scantextokens,
  Lua,
  File,
}

export interface LineProvider {
  /** Puts the next line into the buffer from `line.start` to `line.end`, or returns false. */
  nextLine(): boolean;
  isAtEnd(): boolean;
  close(): void;
}

export class Source {
  /** A file's path, or the number of a `\read` stream. */
  name: ByteString = "";
  provider: LineProvider | undefined = undefined;
  hasSeenEof = false;
  /** Whether an opening parenthesis was printed for it. */
  isReported = false;
  synctexTag = 0;
  /** How many groups and conditionals enclose it, for `\tracingnesting`. */
  groupDepth = groups.depth;
  conditionDepth = conditionals.depth;
  /** The line of the source below. Spelled out, since a spread is slow and each call of Lua may make a source. */
  readonly interrupted = {
    start: line.start,
    position: line.position,
    end: line.end,
    state: line.state,
    catcodes: line.catcodes,
    number: line.number,
  };

  constructor(public kind: SourceKind) {}
}

export const sources = {
  /** Outermost first. The first is the terminal. */
  open: [] as Source[],
  openParentheses: 0,
  /** Set by `\endinput`. */
  mustEndFile: false,
};

/** The innermost source's two depths, where the kernel can read them. */
export const enclosing = { groupDepth: 0, conditionDepth: 0 };

export function noteInnermostSource(): void {
  enclosing.groupDepth = innermostSource().groupDepth;
  enclosing.conditionDepth = innermostSource().conditionDepth;
}

export function innermostSource(): Source {
  return sources.open[sources.open.length - 1];
}

/** Pushes a source, with an empty line. */
export function beginSource(kind: SourceKind): Source {
  if (sources.open.length > limits.max_in_open) capacityExceeded("text input levels", limits.max_in_open);
  const source = new Source(kind);
  pushFrame(ListOrigin.Lines, 0, 0);
  sources.open.push(source);
  noteInnermostSource();
  line.start = line.position = line.end;
  line.state = LineState.MidLine;
  line.catcodes = LineCatcodes.Current;
  return source;
}

export function endSource(): void {
  const { provider, interrupted } = sources.open.pop() as Source;
  noteInnermostSource();
  line.start = interrupted.start;
  line.position = interrupted.position;
  line.end = interrupted.end;
  line.state = interrupted.state;
  line.catcodes = interrupted.catcodes;
  line.number = interrupted.number;
  popFrame();
  provider?.close();
}

export function reserveLine(length: number): void {
  if (line.start + length + 16 > BUFFER_SIZE) capacityExceeded("buffer size", BUFFER_SIZE);
}

export function setLine(text: ByteString): void {
  reserveLine(text.length);
  const { start } = line;
  for (let i = 0; i < text.length; i++) lineBuffer[start + i] = text.charCodeAt(i);
  line.end = start + text.length;
}

export function trimLine(): void {
  while (line.end > line.start && lineBuffer[line.end - 1] === 0x20) line.end--;
}

export function lineText(start = line.start, end = line.end): ByteString {
  return Buffer.from(lineBuffer.buffer, lineBuffer.byteOffset + start, Math.max(0, end - start)).toString("latin1");
}

/** Readies the line for the tokenizer. */
export function startLine(withEndLineChar: boolean): void {
  const endLineChar = values[Int.EndLineChar];
  if (withEndLineChar && endLineChar >= 0 && endLineChar < 0x80) lineBuffer[line.end++] = endLineChar;
  line.position = line.start;
}
