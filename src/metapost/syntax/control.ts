/** Conditions and loops. */
import type { ByteString } from "../../core/bytes.js";
import { describeArgument } from "../display.js";
import { backError, fatalError, insertError, replace, reportError, reportMissing } from "../errors.js";
import { ZEROING } from "../numbers/functions.js";
import { componentsOf, emptyPicture, Picture } from "../picture.js";
import { diagnose, print, trace } from "../printing.js";
import { mp } from "../state.js";
import type { Value } from "../values.js";
import { PRETENDING_EQUALS, readSymbol, scanBody } from "./definitions.js";
import { advance } from "./expansion.js";
import { nextExpression, scanExpression } from "./expressions.js";
import {
  type Argument,
  backUp,
  capsule,
  currentLine,
  frozen,
  isAt,
  popFrame,
  popSpentFrames,
  pushTokens,
  readToken,
  releaseArgument,
  Source,
  stopRunaway,
} from "./input.js";
import { scanSuffix } from "./primaries.js";
import { Command, Token } from "./tokens.js";

/** Which of the words that end a branch may come next. */
const enum Awaiting {
  Colon,
  Fi,
  AnyEnding,
}

export interface Condition {
  awaiting: Awaiting;
  keyword: ByteString;
  line: number;
}

export interface Loop {
  body: Token[];
  variable: Token | undefined;
  /** Gives the next value; `forever` has none. */
  next: (() => Argument | undefined) | undefined;
  /** Listed values that are still to come, last first. */
  pending: Argument[];
  current: Argument | undefined;
}

const SHALL_PRETEND = "I shall pretend that one was there.";

function scanCondition(): boolean {
  const value = nextExpression();
  if (typeof value === "boolean") return value;
  return replace(
    value,
    false,
    "Undefined condition will be treated as `false'",
    "The expression shown above should have had a definite\ntrue-or-false value. I'm changing it to `false'.",
  );
}

/** Skips to the next `fi`, `else` or `elseif` of this level, and gives its name. */
function skipBranch(): ByteString {
  const line = currentLine();
  mp.runaway = (isEndOfFile) =>
    insertError(
      frozen("fi"),
      `Incomplete if; all text was ignored after line ${line}`,
      `${isEndOfFile ? "The file ended while I was skipping conditional text." : "A forbidden `outer' token occurred in skipped text."}
This kind of error happens when you say \`if...' and forget
the matching \`fi'. I've inserted a \`fi'; this might work.`,
    );
  for (let depth = 0; ; ) {
    readToken();
    if (mp.command === Command.If) depth++;
    else if (mp.command !== Command.FiOrElse) continue;
    else if (depth === 0) break;
    else if (mp.token.keyword === "fi") depth--;
  }
  mp.runaway = undefined;
  return mp.token.keyword;
}

export function beginCondition(): void {
  const { conditions } = mp;
  const condition: Condition = { awaiting: Awaiting.Colon, keyword: "if", line: currentLine() };
  conditions.push(condition);
  while (condition.keyword !== "fi") {
    const isLast = condition.keyword === "else";
    if (isLast) advance();
    const holds = isLast || scanCondition();
    if (!isLast && mp.internals.tracingcommands.value > 1) diagnose(() => print(`{${holds}}`));
    if (!isAt(Command.Colon)) reportMissing(":", `There should've been a colon after the condition.\n${SHALL_PRETEND}`);
    if (holds) {
      condition.awaiting = isLast ? Awaiting.Fi : Awaiting.AnyEnding;
      return;
    }
    // Conditions that began inside the test end first.
    let keyword = skipBranch();
    for (; conditions.at(-1) !== condition; keyword = skipBranch()) if (keyword === "fi") conditions.pop();
    condition.keyword = keyword;
    condition.line = currentLine();
  }
  conditions.pop();
}

export function endBranch(): void {
  let { keyword } = mp.token;
  const awaiting = mp.conditions.at(-1)?.awaiting;
  if (awaiting === Awaiting.Colon) {
    backUp();
    popSpentFrames();
    insertError(frozen(":"), "Missing `:' has been inserted", "Something was missing here");
  } else if (awaiting === undefined || (awaiting === Awaiting.Fi && keyword !== "fi"))
    reportError(`Extra ${keyword}`, "I'm ignoring this; it doesn't match any if.");
  else {
    while (keyword !== "fi") keyword = skipBranch();
    mp.conditions.pop();
  }
}

function loopBound(value: Value, role: string): number {
  if (typeof value === "number") return value;
  return replace(
    value,
    0,
    `Improper ${role} has been replaced by 0`,
    `When you say \`for x=a step b until c',
the initial value \`a' and the step size \`b'
and the final value \`c' must have known numeric values.
${ZEROING}`,
  );
}

function scanProgression(first: Value): () => Argument | undefined {
  let upcoming = loopBound(first, "initial value");
  const step = loopBound(nextExpression(), "step size");
  if (!isAt(Command.Until))
    reportMissing(
      "until",
      "I assume you meant to say `until' after `step'.\nSo I'll look for the final value and colon next.",
    );
  const last = loopBound(nextExpression(), "final value");
  return () => {
    const value = upcoming;
    upcoming += step;
    return (step > 0 && value > last) || (step < 0 && value < last) ? undefined : capsule(value);
  };
}

function scanComponents(): Argument[] {
  const value = nextExpression();
  const message = "Improper iteration spec has been replaced by nullpicture";
  const help = "When you say `for x in p', p must be a known picture.";
  return componentsOf(value instanceof Picture ? value : replace(value, emptyPicture(), message, help)).map(capsule);
}

function scanLoopValues(loop: Loop, areSuffixes: boolean): void {
  const { pending } = loop;
  loop.next = () => pending.pop();
  if (isAt(Command.Within)) {
    loop.pending = scanComponents().reverse();
    loop.next = () => loop.pending.pop();
    return;
  }
  if (!isAt(Command.Equals) && !isAt(Command.Assignment))
    reportMissing(
      "=",
      `The next thing in this loop should have been \`=' or \`:='.\n${PRETENDING_EQUALS}\nwas present, and I'll look for the values next.`,
    );
  do {
    advance();
    if (areSuffixes) pending.push(scanSuffix());
    else if (!isAt(Command.Colon) && !isAt(Command.Comma)) {
      const value = scanExpression();
      if (isAt(Command.Step) && pending.length === 0) {
        loop.next = scanProgression(value);
        return;
      }
      pending.push(capsule(value));
    }
  } while (isAt(Command.Comma));
  pending.reverse();
}

export function beginLoop(): void {
  const { keyword, name } = mp.token;
  const loop: Loop = { body: [], variable: undefined, next: undefined, pending: [], current: undefined };
  const parameters = new Map<Token, Token>();
  if (keyword !== "forever") loop.variable = readSymbol();
  advance();
  if (loop.variable) {
    const areSuffixes = keyword === "forsuffixes" && !isAt(Command.Within);
    parameters.set(
      loop.variable,
      new Token(areSuffixes ? "(SUFFIX0)" : "(EXPR0)", areSuffixes ? Command.ListParameter : Command.ValueParameter, 0),
    );
    scanLoopValues(loop, areSuffixes);
  }
  if (!isAt(Command.Colon))
    reportMissing(
      ":",
      `The next thing in this loop should have been a \`:'.
So I'll pretend that a colon was present;
everything from here to \`endfor' will be iterated.`,
    );
  mp.runaway = (isEndOfFile) =>
    stopRunaway(
      isEndOfFile,
      `the text of a ${name} loop`,
      "I suspect you have forgotten an `endfor',",
      frozen("endfor"),
      ["loop", loop.body],
    );
  scanBody(loop.body, Command.Iteration, parameters, 0);
  loop.body.push(frozen(" ENDFOR"));
  mp.loops.push(loop);
  iterate(loop);
}

function endLoop(): void {
  const loop = mp.loops.pop() as Loop;
  loop.pending.reverse().forEach(releaseArgument);
  releaseArgument(loop.body);
}

function iterate(loop: Loop): void {
  if (!loop.next) {
    pushTokens(loop.body, Source.Forever);
    return;
  }
  loop.current = loop.next();
  if (!loop.current) return endLoop();
  pushTokens(loop.body, Source.Loop).parameters = [loop.current];
  if (mp.internals.tracingcommands.value > 1) trace(`{loop value=${describeArgument(loop.current, 1, 50)}}`);
}

export function repeatLoop(): void {
  popSpentFrames();
  const loop = mp.loops.at(-1);
  if (loop) return iterate(loop);
  reportError(
    "Lost loop",
    "I'm confused; after exiting from a loop, I still seem\nto want to repeat it. I'll try to forget the problem.",
  );
}

export function reportExtraEndfor(): void {
  reportError("Extra `endfor'", "I'm not currently working on a for loop,\nso I had better not try to end anything.");
}

export function exitIf(): void {
  const holds = scanCondition();
  if (mp.internals.tracingcommands.value > 1) trace(`{${holds}}`);
  const loop = mp.loops.at(-1);
  if (!holds) {
    if (!isAt(Command.Semicolon))
      reportMissing(";", `After \`exitif <boolean exp>' I expect to see a semicolon.\n${SHALL_PRETEND}`);
  } else if (!loop) {
    const report = isAt(Command.Semicolon) ? reportError : backError;
    report("No loop is in progress", "Why say `exitif' when there's nothing to exit from?");
  } else {
    while (mp.frame.parent && mp.frame.source !== Source.Loop && mp.frame.source !== Source.Forever) popFrame();
    if (mp.frame.tokens !== loop.body) fatalError("*** (loop confusion)");
    popFrame();
    endLoop();
  }
}
