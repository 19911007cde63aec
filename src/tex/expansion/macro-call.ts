// @kernel
/**
 * Calling a macro (§389). Its arguments are collected in the scratch region of token memory, just above what the input
 * stack uses, and belong to the macro's frame. Runs of ordinary tokens are copied from list to list in tight loops.
 */

import { encodeCharacter } from "../../core/bytes.js";
import { beginError, finishError } from "../../core/errors.js";
import { Int, values } from "../../core/parameters.js";
import { beginDiagnostic, endDiagnostic, print, printText } from "../../core/print.js";
import { reserveInt32 } from "../../core/reserve.js";
import { Cmd } from "../commands.js";
import { current } from "../current.js";
import { argumentBounds, getToken, getTokenToCopy, isArgumentToken } from "../input/next-token.js";
import { Scanning, scanner, showRunaway } from "../input/runaway.js";
import {
  backInput,
  Frame,
  input,
  insertToken,
  ListOrigin,
  popFinishedFrames,
  pushFrame,
  scratchTop,
} from "../input/stack.js";
import { startTraceLine } from "../input/traced-lists.js";
import { commandOf, symbols } from "../tokens/control-sequences.js";
import { bodyStart, copyTokens, listEnd, listStart, memory, Region, tokenMemoryExceeded } from "../tokens/memory.js";
import { describeCs, describeCsInList, listToString, showTokens } from "../tokens/text.js";
import { CHARACTER_MASK, Token } from "../tokens/token.js";

/** The start and end of each argument of the call being scanned. */
const bounds = reserveInt32(18);

const FAILED = -1;
const NO_TOKEN = -1;
// A tail call's arguments lie above those of the frames that it ends. They move down once the gap is worth closing.
const TOLERATED_GAP = 256;

const isMatch = (token: number): boolean => token >= Token.Match && token <= Token.EndMatch;

export function callMacro(): void {
  const macro = current.chr;
  const name = current.cs;
  if (values[Int.TracingMacros] > 0) traceCall(name, macro);
  const hasParameters = memory[listStart(macro)] !== Token.EndMatch;
  const count = hasParameters ? scanArguments(macro, name) : 0;
  if (count === FAILED) return;
  popFinishedFrames();
  const frame = pushFrame(ListOrigin.Macro, listStart(macro), listEnd(macro));
  memory[frame + Frame.MacroName] = name;
  memory[frame + Frame.ArgumentReadAt] = 0;
  input.position = bodyStart(macro);
  if (count > 0) adoptArguments(frame, count);
}

/** Call before a run of tokens is copied to `top`. Between two calls the arguments grow by a few tokens at most. */
function reserveRoom(top: number, count: number): void {
  if (top + count > Region.End) tokenMemoryExceeded(Region.End - Region.Scratch);
}

function adoptArguments(frame: number, count: number): void {
  const start = bounds[0];
  const end = scanner.argumentEnd;
  reserveRoom(end, 0);
  let shift = start - memory[frame + Frame.ScratchTop];
  if (shift > TOLERATED_GAP + 2 * (end - start)) copyTokens(start - shift, start, end);
  else shift = 0;
  for (let i = 0; i < 2 * count; i++) memory[frame + Frame.Data + i] = bounds[i] - shift;
  memory[frame + Frame.ScratchTop] = end - shift;
}

/** Returns the number of arguments, or `FAILED` after an error. */
function scanArguments(macro: number, name: number): number {
  const { status, owner } = scanner;
  scanner.status = Scanning.Argument;
  scanner.owner = name;
  scanner.argumentStart = scanner.argumentEnd = scratchTop();
  scanner.isArgumentAbandoned = false;
  const isLong = ((current.cmd - Cmd.Call) & 1) === 1;
  scanner.forbiddenToken = isLong ? NO_TOKEN : symbols.parToken;
  let pattern = listStart(macro);
  if (!isMatch(memory[pattern])) pattern = scanPrefix(pattern);
  let count = 0;
  while (pattern !== FAILED && memory[pattern] !== Token.EndMatch) {
    const match = memory[pattern++];
    bounds[2 * count] = scanner.argumentStart = scanner.argumentEnd;
    if (isMatch(memory[pattern])) pattern = scanUndelimited(count) ? pattern : FAILED;
    else pattern = scanDelimited(pattern, count);
    count++;
    if (values[Int.TracingMacros] > 0 && pattern !== FAILED) traceArgument(match, count);
  }
  scanner.status = status;
  scanner.owner = owner;
  return pattern === FAILED ? FAILED : count;
}

/** Reads the tokens that must follow the name. Returns the place of the first parameter. */
function scanPrefix(start: number): number {
  let pattern = start;
  for (; !isMatch(memory[pattern]); pattern++) {
    getToken();
    if (current.token !== memory[pattern]) return reportMismatch();
  }
  if (current.token < Token.RightBrace) input.alignState--;
  return pattern;
}

/** Reads a token, without setting `current` if it is an ordinary one or a left brace. */
function nextArgumentToken(): number {
  const { position } = input;
  const token = memory[position];
  if (position >= input.end || (token >= Token.RightBrace && needsCare(token))) {
    getToken();
    return current.token;
  }
  if (token < Token.RightBrace) input.alignState++;
  input.position = position + 1;
  return token;
}

function scanUndelimited(index: number): boolean {
  for (;;) {
    const token = nextArgumentToken();
    if (token < Token.MathShift) {
      if (token >= Token.RightBrace) {
        reportExtraBrace();
        continue;
      }
      if (!collectGroup(token)) return false;
      bounds[2 * index]++;
      bounds[2 * index + 1] = scanner.argumentEnd - 1;
      return true;
    }
    if (token === Token.Space) continue;
    if (token === symbols.parToken && endsArgument(0)) return false;
    memory[scanner.argumentEnd++] = token;
    bounds[2 * index + 1] = scanner.argumentEnd;
    return true;
  }
}

function needsCare(token: number): boolean {
  if (token < Token.FirstCs) return token < Token.FirstInert;
  const cmd = commandOf[token - Token.FirstCs];
  return cmd >= Cmd.OuterCall || (cmd | 1) === Cmd.CarRet || token === scanner.forbiddenToken;
}

/** Copies the argument that `token` stands for to `target`. Returns the end of the copy, or 0 if it needs care. */
function forwardArgument(token: number, target: number): number {
  const bounds = argumentBounds(token);
  const end = memory[bounds + 1];
  let top = target;
  reserveRoom(top, end - memory[bounds] + input.end - input.position);
  for (let position = memory[bounds]; position < end; position++) {
    const copied = memory[position];
    if (copied >= Token.MathShift && needsCare(copied)) return 0;
    memory[top++] = copied;
  }
  return top;
}

/** Copies a left brace that has been read and all up to its partner. Returns false if a `\par` ends the call. */
function collectGroup(brace: number): boolean {
  memory[scanner.argumentEnd++] = brace;
  let depth = 1;
  for (;;) {
    let { position } = input;
    let top = scanner.argumentEnd;
    const depthBefore = depth;
    reserveRoom(top, input.end - position);
    for (const { end } = input; position < end && depth > 0; position++) {
      const token = memory[position];
      if (token < Token.MathShift) depth += token < Token.RightBrace ? 1 : -1;
      else if (needsCare(token)) {
        const copyEnd = isArgumentToken(token) ? forwardArgument(token, top) : 0;
        if (copyEnd === 0) break;
        top = copyEnd;
        continue;
      }
      memory[top++] = token;
    }
    input.position = position;
    input.alignState += depth - depthBefore;
    scanner.argumentEnd = top;
    if (depth === 0) return true;
    getTokenToCopy();
    const { token } = current;
    if (token === symbols.parToken && endsArgument(depth)) return false;
    memory[scanner.argumentEnd++] = token;
    if (token < Token.MathShift) depth += token < Token.RightBrace ? 1 : -1;
    if (depth === 0) return true;
  }
}

/** Copies the tokens at hand up to a brace, `stopper` or anything unusual. */
function copyUpTo(stopper: number): void {
  let { position } = input;
  let top = scanner.argumentEnd;
  reserveRoom(top, input.end - position);
  for (const { end } = input; position < end; position++) {
    const token = memory[position];
    if (token === stopper || needsCare(token)) break;
    memory[top++] = token;
  }
  input.position = position;
  scanner.argumentEnd = top;
}

/** Reads an argument up to the delimiter at `delimiter`. Returns the place after the delimiter. */
function scanDelimited(delimiter: number, index: number): number {
  const start = scanner.argumentEnd;
  let firstGroupEnd = 0;
  let matched = 0;
  for (;;) {
    if (matched === 0) copyUpTo(memory[delimiter]);
    const token = nextArgumentToken();
    if (token === memory[delimiter + matched]) {
      if (isMatch(memory[delimiter + ++matched])) break;
      continue;
    }
    if (matched > 0) {
      matched = releasePartialMatch(delimiter, matched, token);
      if (matched > 0) continue;
    }
    if (token === symbols.parToken && endsArgument(0)) return FAILED;
    if (token >= Token.MathShift) memory[scanner.argumentEnd++] = token;
    else if (token >= Token.RightBrace) reportExtraBrace();
    else {
      const isFirst = scanner.argumentEnd === start;
      if (!collectGroup(token)) return FAILED;
      if (isFirst) firstGroupEnd = scanner.argumentEnd;
    }
  }
  if (memory[delimiter + matched - 1] < Token.RightBrace) input.alignState--;
  // An argument that is exactly one group loses its braces.
  const stripped = firstGroupEnd === scanner.argumentEnd ? 1 : 0;
  bounds[2 * index] = start + stripped;
  bounds[2 * index + 1] = scanner.argumentEnd - stripped;
  return delimiter + matched;
}

/** Moves matched tokens into the argument until the rest, with `token`, begins the delimiter. Returns its length. */
function releasePartialMatch(delimiter: number, matched: number, token: number): number {
  reserveRoom(scanner.argumentEnd, matched);
  for (let released = 1; released <= matched; released++) {
    memory[scanner.argumentEnd++] = memory[delimiter + released - 1];
    const kept = matched - released;
    let same = 0;
    while (same < kept && memory[delimiter + released + same] === memory[delimiter + same]) same++;
    if (same === kept && memory[delimiter + kept] === token) return kept + 1;
  }
  return 0;
}

function reportAboutMacro(before: string, after: string, ...help: string[]): void {
  beginError(before);
  printText(describeCs(scanner.owner));
  print(after);
  finishError(...help);
}

/** Decides whether the current `\par`, inside `depth` braces, ends the call, and reports it if so. */
function endsArgument(depth: number): boolean {
  const isAllowed = scanner.forbiddenToken === NO_TOKEN;
  if (isAllowed || values[Int.SuppressLongError] !== 0) return false;
  if (!scanner.isArgumentAbandoned) {
    showRunaway();
    backInput();
    reportAboutMacro(
      "Paragraph ended before ",
      " was complete",
      "I suspect you've forgotten a `}', causing me to apply this",
      "control sequence to too much text. How can we recover?",
      "My plan is to forget the whole thing and hope for the best.",
    );
  }
  input.alignState -= depth;
  return true;
}

function reportMismatch(): number {
  reportAboutMacro(
    "Use of ",
    " doesn't match its definition",
    "If you say, e.g., `\\def\\a1{...}', then you must always",
    "put `1' after `\\a', since control sequence names are",
    "made up of letters only. The macro here has not been",
    "followed by the required stuff, so I'm ignoring it.",
  );
  return FAILED;
}

function reportExtraBrace(): void {
  backInput();
  input.alignState++;
  scanner.forbiddenToken = symbols.parToken;
  insertToken(symbols.parToken);
  reportAboutMacro(
    "Argument of ",
    " has an extra }",
    "I've run across a `}' that doesn't seem to match anything.",
    "For example, `\\def\\a#1{...}' and `\\a}' would produce",
    "this error. If you simply proceed now, the `\\par' that",
    "I've just inserted will cause me to report a runaway",
    "argument that might be the root of the problem. But if",
    "your `}' was spurious, just type `2' and it will go away.",
  );
}

function traceCall(name: number, macro: number): void {
  beginDiagnostic();
  startTraceLine();
  printText(describeCsInList(name));
  const definition = listToString(macro);
  const arrow = showTokens(memory, definition.length, listStart(macro), bodyStart(macro)).length;
  printText(definition.slice(0, arrow - 2));
  print("->");
  printText(definition.slice(arrow));
  endDiagnostic(false);
}

function traceArgument(match: number, count: number): void {
  beginDiagnostic();
  startTraceLine();
  printText(encodeCharacter(match & CHARACTER_MASK) + count);
  print("<-");
  printText(showTokens(memory, 1000, bounds[2 * count - 2], bounds[2 * count - 1]));
  endDiagnostic(false);
}
