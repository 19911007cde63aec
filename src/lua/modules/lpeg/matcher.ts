/** Matches by walking the pattern, and has the rules, loops and whole patterns that get hot compiled. */
import { type LuaResult, type LuaValue, runtimeError } from "../../runtime/api.js";
import { hasByte } from "./byte-set.js";
import { resultOfMatch, runMatchTimeCapture } from "./captures.js";
import { compile } from "./compiler.js";
import { compileLongLoop } from "./long-loops.js";
import { machine, recordCapture } from "./machine.js";
import { Kind, type Pattern } from "./pattern.js";
import { END, FAILED, type Matcher, type Plan, planOf } from "./plan.js";

const HOT = 600;
/** A loop that has made this many turns and has this many bytes before it is worth WebAssembly. */
const LONG_LOOP_TURNS = 8;
const LONG_SUBJECT = 16_000;
/** With more alternatives than this, a choice looks at the next byte first. */
const FEW_ALTERNATIVES = 3;
/** LPeg starts with a stack of this size, so a lower limit has no effect. */
const SMALLEST_STACK = 400;

function compiled(plan: Plan): Matcher {
  plan.compiled ??= compile(plan, { enter, matchChoice, finishTailCalls, checkStack });
  return plan.compiled;
}

/** The way into every part that may be compiled on its own. */
function enter(plan: Plan, subject: string, position: number): number {
  if (plan.compiled !== undefined) return plan.compiled(subject, position);
  return ++plan.heat > HOT ? compiled(plan).call(plan, subject, position) : walk(plan, subject, position);
}

function finishTailCalls(subject: string, firstResult: number): number {
  let result = firstResult;
  while (result < FAILED) result = enter(machine.nextRule as Plan, subject, -2 - result);
  return result;
}

function checkStack(): void {
  if (machine.stackDepth < SMALLEST_STACK) return;
  throw runtimeError(`backtrack stack overflow (current limit is ${machine.stackLimit})`);
}

function matchCall(plan: Plan, subject: string, position: number): number {
  if (plan.isTailCall) {
    machine.nextRule = plan.rule;
    return -2 - position;
  }
  machine.stackDepth += plan.stackCost;
  if (machine.stackDepth >= machine.stackLimit) checkStack();
  const result = finishTailCalls(subject, enter(plan.rule, subject, position));
  machine.stackDepth -= plan.stackCost;
  return result;
}

function matchChoice(plan: Plan, subject: string, position: number, matchAlternative: typeof enter): number {
  const { top } = machine;
  let alternatives = plan.operands;
  if (alternatives.length > FEW_ALTERNATIVES) {
    alternatives = plan.candidatesFor(position < subject.length ? subject.charCodeAt(position) : END);
  }
  for (let i = 0; i < alternatives.length; i++) {
    const end = matchAlternative(alternatives[i], subject, position);
    if (end !== FAILED) return end;
    machine.top = top;
  }
  return FAILED;
}

function matchSequence({ operands }: Plan, subject: string, start: number): number {
  let position = start;
  for (let i = 0; i < operands.length && position >= 0; i++) position = walk(operands[i], subject, position);
  return position;
}

function matchRepeatedly(plan: Plan, subject: string, start: number): number {
  const body = plan.operands[0];
  const isEndless = plan.kind === Kind.Star;
  let position = start;
  if (isEndless && body.kind === Kind.Set) {
    while (position < subject.length && hasByte(body.set, subject.charCodeAt(position))) position++;
    return position;
  }
  for (let count = 0; isEndless || count < plan.count; count++) {
    if (isEndless && count === LONG_LOOP_TURNS && subject.length - position > LONG_SUBJECT) {
      if (plan.longLoop === undefined) plan.longLoop = compileLongLoop(plan);
      if (plan.longLoop) return plan.longLoop(subject, position);
    }
    // A single long match gets faster here, between two turns of its loop.
    if (isEndless && ++plan.heat > 2 * HOT) return compiled(plan).call(plan, subject, position);
    const { top } = machine;
    const end = walk(body, subject, position);
    if (end === FAILED) {
      machine.top = top;
      break;
    }
    position = end;
  }
  return position;
}

function matchPredicate(plan: Plan, subject: string, position: number): number {
  const { top } = machine;
  const matches = walk(plan.operands[0], subject, position) !== FAILED;
  machine.top = top;
  return matches === (plan.kind === Kind.And) ? position : FAILED;
}

function matchCapture(plan: Plan, subject: string, start: number): number {
  const { top } = machine;
  const end = plan.operands.length === 0 ? start : walk(plan.operands[0], subject, start);
  if (end === FAILED) return end;
  if (plan.kind === Kind.MatchTime) return runMatchTimeCapture(plan.pattern, start, end, top);
  recordCapture(plan.pattern, start, end, top);
  return end;
}

function walk(plan: Plan, subject: string, position: number): number {
  plan.reached = true;
  switch (plan.kind) {
    case Kind.Literal:
      return subject.startsWith(plan.text, position) ? position + plan.text.length : FAILED;
    case Kind.Set:
      return position < subject.length && hasByte(plan.set, subject.charCodeAt(position)) ? position + 1 : FAILED;
    case Kind.AnyBytes:
      return position + plan.count <= subject.length ? position + plan.count : FAILED;
    case Kind.Fail:
      return FAILED;
    case Kind.Sequence:
      return matchSequence(plan, subject, position);
    case Kind.Choice:
      return matchChoice(plan, subject, position, walk);
    case Kind.Star:
    case Kind.AtMost:
      return matchRepeatedly(plan, subject, position);
    case Kind.Not:
    case Kind.And:
      return matchPredicate(plan, subject, position);
    case Kind.Behind:
      return position >= plan.count ? walk(plan.operands[0], subject, position - plan.count) : FAILED;
    case Kind.Call:
      return matchCall(plan, subject, position);
    default:
      return matchCapture(plan, subject, position);
  }
}

export function match(pattern: Pattern, subject: string, start: number, extras: readonly LuaValue[]): LuaResult {
  const { top, base, stackDepth, subject: outerSubject, extras: outerExtras } = machine;
  machine.base = top;
  machine.subject = subject;
  machine.extras = extras;
  machine.stackDepth = 0;
  try {
    const end = enter(planOf(pattern), subject, start);
    if (end === FAILED) return undefined;
    return machine.top === top ? end + 1 : resultOfMatch(end);
  } finally {
    machine.top = top;
    machine.base = base;
    machine.subject = outerSubject;
    machine.extras = outerExtras;
    machine.stackDepth = stackDepth;
  }
}
