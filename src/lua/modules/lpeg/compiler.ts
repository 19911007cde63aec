/**
 * Compiles a hot pattern to a JavaScript function. Only numbers go into its source; all else is passed in.
 * The code advances `at`, and runs a `fail` statement, which leaves a labelled block, where it cannot match.
 * Parts that no match has reached, and those past the size that V8 still optimises well, stay calls to the walker.
 */
import { keptAcrossRewinds } from "../../../core/rewinding.js";
import { type ByteSet, hasByte, rangesOf } from "./byte-set.js";
import { runMatchTimeCapture } from "./captures.js";
import { machine, recordCapture } from "./machine.js";
import { Flag, Kind } from "./pattern.js";
import { END, type Matcher, type Plan } from "./plan.js";

type Enter = (plan: Plan, subject: string, position: number) => number;

export interface Walker {
  readonly enter: Enter;
  readonly matchChoice: (plan: Plan, subject: string, position: number, matchAlternative: Enter) => number;
  readonly finishTailCalls: (subject: string, result: number) => number;
  readonly checkStack: () => void;
}

const LARGEST_FUNCTION = 250;
const WIDEST_INLINE_CHOICE = 40;
const NARROWEST_SWITCH = 6;
const LONGEST_INLINE_LITERAL = 8;
const NEXT_BYTE = "subject.charCodeAt(at)";

function byteTable(entryFor: (byte: number) => number): Uint8Array {
  return new Uint8Array(END + 1).map((_, byte) => entryFor(byte));
}

class Generator {
  readonly constants: unknown[] = [];
  private names = 0;
  private size = 0;

  constructor(private readonly root: Plan) {}

  private constant(value: unknown): string {
    const known = this.constants.indexOf(value);
    return `constant${known >= 0 ? known : this.constants.push(value) - 1}`;
  }

  /** An expression that says whether the next byte is in a set. */
  private test(set: ByteSet): string {
    const ranges = rangesOf(set);
    if (ranges.length === 0) return "false";
    const [[first, last], second] = ranges;
    if (ranges.length === 1 && first === 0 && last === 255) return "(at < end)";
    let test: string;
    if (ranges.length === 1)
      test = first === last ? `${NEXT_BYTE} === ${first}` : `(${NEXT_BYTE} - ${first}) >>> 0 <= ${last - first}`;
    else if (first === 0 && second[0] === last + 2 && second[1] === 255) test = `${NEXT_BYTE} !== ${last + 1}`;
    else test = `${this.constant(byteTable((byte) => Number(byte < END && hasByte(set, byte))))}[${NEXT_BYTE}] === 1`;
    return `(at < end && ${test})`;
  }

  private literal(text: string, fail: string): string {
    if (text === "") return "";
    const differences =
      text.length > LONGEST_INLINE_LITERAL
        ? [`${NEXT_BYTE} !== ${text.charCodeAt(0)}`, `!subject.startsWith(${this.constant(text)}, at)`]
        : Array.from(text, (character, i) => `subject.charCodeAt(at + ${i}) !== ${character.charCodeAt(0)}`);
    return `if (at + ${text.length} > end || ${differences.join(" || ")}) ${fail}; at += ${text.length};`;
  }

  /** Code that remembers the state before `plan`, and code that goes back to it. */
  private checkpoint(plan: Plan): [save: string, restore: string, id: number] {
    const id = this.names++;
    if (!plan.mayCapture) return [`const at${id} = at;`, `at = at${id};`, id];
    return [`const at${id} = at, top${id} = machine.top;`, `at = at${id}; machine.top = top${id};`, id];
  }

  /** `plan`, after a test of its first byte where it would not start with such a test anyway. */
  private guarded(plan: Plan, fail: string): string {
    let head = plan;
    while (head.reached && head.operands.length > 0 && (head.kind === Kind.Sequence || head.kind > Kind.MatchTime))
      head = head.operands[0];
    const guard = head.kind > Kind.Fail && plan.guard;
    return (guard ? `if (!${this.test(guard)}) ${fail};` : "") + this.generate(plan, fail);
  }

  private choice(plan: Plan, fail: string): string {
    const { operands } = plan;
    if (operands.length > WIDEST_INLINE_CHOICE)
      return this.callOut(plan, `matchChoice(${this.constant(plan)}, subject, at, enter)`, fail);
    const [save, restore, id] = this.checkpoint(plan);
    const attempts = operands.map((operand, i) => {
      const label = `alternative${id}_${i}`;
      return `${label}: { ${this.guarded(operand, `break ${label}`)} break choice${id}; } ${restore}`;
    });
    let body = attempts.join("\n");
    if (operands.length >= NARROWEST_SWITCH) {
      const firstCandidates = byteTable((byte) => operands.indexOf(plan.candidatesFor(byte)[0]));
      const cases = attempts.map((attempt, i) => `case ${i}: ${attempt}`).join("\n");
      body = `switch (${this.constant(firstCandidates)}[at < end ? ${NEXT_BYTE} : ${END}]) { ${cases} }`;
    }
    return `choice${id}: { ${save} ${body} ${fail}; }`;
  }

  private repetition(plan: Plan): string {
    const body = plan.operands[0];
    if (plan.kind === Kind.Star && body.kind === Kind.Set) return `while (${this.test(body.set)}) at++;`;
    const [save, restore, id] = this.checkpoint(body);
    const attempt = this.guarded(body, `break turn${id}`);
    if (plan.count === 1) return `loop${id}: { ${save} turn${id}: { ${attempt} break loop${id}; } ${restore} }`;
    const header = plan.kind === Kind.Star ? ";;" : `let count${id} = 0; count${id} < ${plan.count}; count${id}++`;
    return `loop${id}: for (${header}) { ${save} turn${id}: { ${attempt} continue loop${id}; } ${restore} break; }`;
  }

  private predicate(plan: Plan, fail: string): string {
    const body = plan.operands[0];
    if (body.kind === Kind.Set) return `if (${plan.kind === Kind.And ? "!" : ""}${this.test(body.set)}) ${fail};`;
    const [save, restore, id] = this.checkpoint(body);
    if (plan.kind === Kind.And) return `{ ${save} ${this.generate(body, fail)} ${restore} }`;
    return `{ ${save} not${id}: { ${this.guarded(body, `break not${id}`)} ${fail}; } ${restore} }`;
  }

  private capture(plan: Plan, fail: string): string {
    const id = this.names++;
    const body = plan.operands.length > 0 ? this.generate(plan.operands[0], fail) : "";
    const args = `${this.constant(plan.pattern)}, at${id}, at, top${id}`;
    const finish =
      plan.kind === Kind.MatchTime
        ? `at = runMatchTimeCapture(${args}); if (at < 0) ${fail};`
        : `recordCapture(${args});`;
    return `{ const at${id} = at, top${id} = machine.top; ${body} ${finish} }`;
  }

  /** Once the other part is compiled too, this call site sees only that one function. */
  private entry(plan: Plan): string {
    const name = this.constant(plan);
    return `(${name}.compiled !== undefined ? ${name}.compiled(subject, at) : enter(${name}, subject, at))`;
  }

  private call({ rule, isTailCall, stackCost }: Plan, fail: string): string {
    if (!(rule.pattern.flags & Flag.Bound)) return this.generate(rule, fail);
    if (isTailCall)
      return rule === this.root ? "continue again;" : `machine.nextRule = ${this.constant(rule)}; return -2 - at;`;
    return `if ((machine.stackDepth += ${stackCost}) >= machine.stackLimit) checkStack();
      at = ${this.entry(rule)}; if (at < -1) at = finishTailCalls(subject, at);
      machine.stackDepth -= ${stackCost}; if (at < 0) ${fail};`;
  }

  private callOut(plan: Plan, expression: string, fail: string): string {
    const tailCall = plan.pattern.flags & Flag.Bound ? "if (at < -1) return at;" : "";
    return `at = ${expression}; ${tailCall} if (at < 0) ${fail};`;
  }

  generate(plan: Plan, fail: string): string {
    const isLeftOut = this.size++ > 0 && plan.kind > Kind.Fail && (!plan.reached || this.size > LARGEST_FUNCTION);
    if (isLeftOut) return this.callOut(plan, this.entry(plan), fail);
    switch (plan.kind) {
      case Kind.Literal:
        return this.literal(plan.text, fail);
      case Kind.Set:
        return `if (!${this.test(plan.set)}) ${fail}; at++;`;
      case Kind.AnyBytes:
        return `if (at + ${plan.count} > end) ${fail}; at += ${plan.count};`;
      case Kind.Fail:
        return `${fail};`;
      case Kind.Sequence:
        return plan.operands.map((operand) => this.generate(operand, fail)).join("\n");
      case Kind.Choice:
        return this.choice(plan, fail);
      case Kind.Star:
      case Kind.AtMost:
        return this.repetition(plan);
      case Kind.Not:
      case Kind.And:
        return this.predicate(plan, fail);
      case Kind.Behind:
        return `if (at < ${plan.count}) ${fail}; at -= ${plan.count}; ${this.generate(plan.operands[0], fail)}`;
      case Kind.Call:
        return this.call(plan, fail);
      default:
        return this.capture(plan, fail);
    }
  }
}

const compiler = keptAcrossRewinds({ serial: 0 });

export function compile(plan: Plan, walker: Walker): Matcher {
  const generator = new Generator(plan);
  const body = generator.generate(plan, "return -1");
  const helpers = { ...walker, machine, recordCapture, runMatchTimeCapture };
  // The serial number keeps V8 from sharing one function, and its type feedback, between patterns of the same shape.
  const source = `"use strict";
    const { ${Object.keys(helpers).join(", ")} } = helpers;
    ${generator.constants.map((_, i) => `const constant${i} = constants[${i}];`).join(" ")}
    return (function lpeg${compiler.serial++}(subject, at) { const end = subject.length; again: for (;;) { ${body} return at; } });`;
  return new Function("helpers", "constants", source)(helpers, generator.constants) as Matcher;
}
