// @kernel
/**
 * The input stack (tex.web, parts 22 and 23): one frame in token memory for each token list or source of lines.
 *
 * `input.position` and `input.end` belong to the top frame. They are equal when its list is used up, and always when
 * it is a source of lines, so one comparison tells whether a token is at hand.
 */
import type { ByteString } from "../../core/bytes.js";
import { capacityExceeded, reportError } from "../../core/errors.js";
import { current } from "../current.js";
import { limits } from "../limits.js";
import {
  builder,
  copyTokens,
  listEnd,
  listStart,
  memory,
  Region,
  storeList,
  tokenMemoryExceeded,
} from "../tokens/memory.js";
import { addTextAsTokens, writeString } from "../tokens/text.js";
import { braceBalance, Token } from "../tokens/token.js";
import { Scanning, scanner } from "./runaway.js";
import { emergencyStop } from "./stop.js";

export const enum ListOrigin {
  Lines,
  /** The second half of an alignment's template. It stays on the stack when it is used up. */
  TemplateEnd,
  /** The first half of a template. When it ends, `input.alignState` becomes 0. */
  TemplateStart,
  Argument,
  BackedUp,
  Inserted,
  Macro,
  Output,
  EveryPar,
  EveryMath,
  EveryDisplay,
  EveryHBox,
  EveryVBox,
  EveryJob,
  EveryCr,
  Mark,
  EveryEof,
  Write,
  Local,
}

/** The words of a frame. */
export const enum Frame {
  Position,
  End,
  Origin,
  Start,
  /** The top of the scratch region that this frame and those below it use. */
  ScratchTop,
  /** The position of a token that was backed up by stepping back in this list, which saves a frame. */
  SteppedBackAt,
  MacroName,
  /** In a macro: the position after a parameter whose one-token argument was read without a frame of its own. */
  ArgumentReadAt,
  /** Two tokens of a short list, or the start and end of each argument. */
  Data = 8,
  Size = 32,
}

export const input = {
  position: 0,
  end: 0,
  frame: Region.Frames as number,
  frameLimit: (Region.Frames + limits.stack_size * Frame.Size) | 0,
  /** The balance of braces that tells when an alignment's entry ends (§309). */
  alignState: 1000000,
};
memory[Region.Frames + Frame.ScratchTop] = Region.Scratch;

export const enum LineState {
  MidLine,
  SkipBlanks,
  NewLine,
}

export const enum LineCatcodes {
  Current = -1,
  /** Spaces and other characters only. */
  Verbatim = -2,
}

/** The line that the innermost source of lines is in. Its bytes are in `lineBuffer`. */
export const line = {
  start: 0,
  position: 0,
  end: 0,
  state: LineState.NewLine as LineState,
  /** A catcode table, a `LineCatcodes`, or -255 minus the one catcode of all characters. */
  catcodes: LineCatcodes.Current as number,
  number: 0,
};

export const inputDepth = (): number => (input.frame - Region.Frames) / Frame.Size;
export const topOrigin = (): ListOrigin => memory[input.frame + Frame.Origin];
export const scratchTop = (): number => memory[input.frame + Frame.ScratchTop];

/** Pushes the tokens from `start` to `end`, which must outlive the frame. Returns the frame. */
export function pushFrame(origin: ListOrigin, start: number, end: number): number {
  const below = input.frame;
  if (below >= input.frameLimit) capacityExceeded("input stack size", limits.stack_size);
  const frame = below + Frame.Size;
  memory[below + Frame.Position] = input.position;
  memory[frame + Frame.End] = end;
  memory[frame + Frame.Origin] = origin;
  memory[frame + Frame.Start] = start;
  memory[frame + Frame.ScratchTop] = memory[below + Frame.ScratchTop];
  memory[frame + Frame.SteppedBackAt] = 0;
  input.frame = frame;
  input.position = start;
  input.end = end;
  return frame;
}

export function popFrame(): void {
  if (memory[input.frame + Frame.Origin] === ListOrigin.TemplateStart) endTemplateStart();
  const frame = input.frame - Frame.Size;
  input.frame = frame;
  input.position = memory[frame + Frame.Position];
  input.end = memory[frame + Frame.End];
}

function endTemplateStart(): void {
  if (input.alignState <= 500000) emergencyStop("(interwoven alignment preambles are not allowed)");
  input.alignState = 0;
}

/** Drops used-up lists, so that tail recursion needs no room. */
export function popFinishedFrames(): void {
  while (input.position === input.end && memory[input.frame + Frame.Origin] > ListOrigin.TemplateEnd) popFrame();
  memory[input.frame + Frame.ArgumentReadAt] = 0;
}

/** Pushes one token in a list of its own, with no effect on the brace balance. */
export function pushToken(token: number, origin: ListOrigin): void {
  const start = input.frame + Frame.Size + Frame.Data + 1;
  pushFrame(origin, start, start + 1);
  memory[start] = token;
}

/** Puts a second token before the one that `pushToken` has just pushed. */
export function prependToken(token: number): void {
  memory[--input.position] = token;
  memory[input.frame + Frame.Start] = input.position;
}

/** Makes `token` the next to be read (§325). */
export function backUp(token: number): void {
  const { position, frame } = input;
  const canStepBack =
    position < input.end &&
    memory[position - 1] === token &&
    position > memory[frame + Frame.Start] &&
    position !== memory[frame + Frame.SteppedBackAt];
  if (canStepBack) {
    input.position = memory[frame + Frame.SteppedBackAt] = position - 1;
    if (token < Token.MathShift) input.alignState -= braceBalance(token);
  } else backUpAs(token, ListOrigin.BackedUp);
}

export function backUpAs(token: number, origin: ListOrigin): void {
  popFinishedFrames();
  pushToken(token, origin);
  if (token < Token.MathShift) input.alignState -= braceBalance(token);
}

/** Makes the current token the next to be read. */
export function backInput(): void {
  backUp(current.token);
}

/** Backs up a token that TeX supplies itself, so that errors show it as `<inserted text>`. */
export function insertToken(token: number): void {
  backUpAs(token, ListOrigin.Inserted);
}

function pushScratch(length: number, origin: ListOrigin): number {
  const start = scratchTop();
  if (start + length > Region.End) tokenMemoryExceeded(Region.End - Region.Scratch);
  memory[pushFrame(origin, start, start + length) + Frame.ScratchTop] = start + length;
  return start;
}

/** Pushes a copy of some tokens, with no effect on the brace balance. */
export function pushTokens(tokens: ArrayLike<number>, origin: ListOrigin): void {
  // An argument that is being collected, as when it runs on into a template's end, is growing in the scratch region.
  if (scanner.status === Scanning.Argument) pushList(storeList(tokens), origin);
  else {
    const start = pushScratch(tokens.length, origin);
    for (let i = 0; i < tokens.length; i++) memory[start + i] = tokens[i];
  }
}

/** Ends the text that began at `start` in the builder, and pushes it. */
export function pushBuilt(start: number, origin: ListOrigin): void {
  const end = builder.top;
  builder.top = start;
  copyTokens(pushScratch(end - start, origin), start, end);
}

/** Pushes a stored list, without tracing. */
export function pushList(list: number, origin: ListOrigin): void {
  pushFrame(origin, listStart(list), listEnd(list));
}

/** Pushes the contents of the text buffer as other characters and spaces. */
export function insertBufferedText(): void {
  const start = builder.top;
  addTextAsTokens();
  pushBuilt(start, ListOrigin.Inserted);
}

/** Pushes text as other characters and spaces, as `\the` does. */
export function insertText(text: ByteString): void {
  writeString(text);
  insertBufferedText();
}

/** Reports an error after backing up the current token. */
export function backError(message: ByteString, ...help: ByteString[]): void {
  backInput();
  reportError(message, ...help);
}

/** Whether the innermost list that is not used up, or is a template's end, is a used-up template's end (§1131). */
export function isAtTemplateEnd(): boolean {
  memory[input.frame + Frame.Position] = input.position;
  for (let frame = input.frame; ; frame -= Frame.Size) {
    const origin = memory[frame + Frame.Origin];
    const isUsedUp = memory[frame + Frame.Position] === memory[frame + Frame.End];
    if (origin === ListOrigin.Lines || !isUsedUp) return false;
    if (origin === ListOrigin.TemplateEnd) return true;
  }
}
