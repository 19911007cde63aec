/** What matching knows about a pattern. It is worked out only for the parts that a match reaches. */
import { ALL_BYTES, type ByteSet, difference, hasByte, NO_BYTES, overlap, union } from "./byte-set.js";
import { Flag, Kind, operandsOf, type Pattern } from "./pattern.js";

/** Returns the position after the match, FAILED, or less than that for a tail call (see `machine.nextRule`). */
export type Matcher = (this: Plan, subject: string, position: number) => number;
export const FAILED = -1;
/** Stands for the next byte at the end of the subject. */
export const END = 256;

const enum Start {
  Unknown,
  /** It fails, unseen by Lua, unless the next byte is one of `firstBytes`. */
  Guarded,
  /** With another byte it may succeed, but consumes nothing. */
  Passable,
  /** A match-time capture may run whatever comes next. */
  Opaque,
}

export class Plan {
  readonly kind: Kind;
  readonly text: string;
  readonly count: number;
  readonly set: ByteSet;
  /** Whether backtracking over it has captures to drop. */
  readonly mayCapture: boolean;
  /** Set once the pattern is hot. */
  compiled: Matcher | undefined = undefined;
  /** For a loop that has met a long subject. Null if it has no such form. */
  longLoop: Matcher | null | undefined = undefined;
  heat = 0;
  reached = false;
  /** For a call: whether nothing of its rule is left to do after it, and otherwise what LPeg's stack would hold for it. */
  isTailCall = false;
  stackCost = 1;
  private callsMarked = false;
  private start = Start.Unknown;
  private startBytes = NO_BYTES;
  private knownOperands: readonly Plan[] | undefined = undefined;
  private candidates: (readonly Plan[] | undefined)[] | undefined = undefined;

  constructor(readonly pattern: Pattern) {
    const { kind, value } = pattern;
    this.kind = kind;
    this.text = kind === Kind.Literal ? (value as string) : "";
    this.count = kind === Kind.AnyBytes || kind === Kind.AtMost || kind === Kind.Behind ? (value as number) : 0;
    this.set = kind === Kind.Set ? (value as ByteSet) : NO_BYTES;
    this.mayCapture = (pattern.flags & (Flag.Captures | Flag.Bound)) !== 0;
  }

  get operands(): readonly Plan[] {
    this.knownOperands ??= operandsOf(this.pattern).map(planOf);
    return this.knownOperands;
  }

  /** The rule that a call runs. */
  get rule(): Plan {
    const rule = this.operands[0];
    if (!rule.callsMarked) {
      rule.callsMarked = true;
      rule.markCalls(true, true, 0);
    }
    return rule;
  }

  /** The bytes that a match must start with, if it must start with one. */
  get guard(): ByteSet | undefined {
    return this.analyseStart() === Start.Guarded ? this.startBytes : undefined;
  }

  /** The alternatives of a choice that are worth trying before `byte`. */
  candidatesFor(byte: number): readonly Plan[] {
    this.candidates ??= new Array(END + 1);
    this.candidates[byte] ??= this.operands.filter(({ guard }) => !guard || (byte !== END && hasByte(guard, byte)));
    return this.candidates[byte];
  }

  private analyseStart(): Start {
    if (this.start === Start.Unknown) this.start = this.findStart();
    return this.start;
  }

  private findStart(): Start {
    const { kind, text } = this;
    if (kind === Kind.Literal && text !== "") {
      const first = text.charCodeAt(0);
      this.startBytes = NO_BYTES.with(first >> 4, 1 << (first & 15));
      return Start.Guarded;
    }
    if (kind === Kind.Set || kind === Kind.Fail || kind === Kind.AnyBytes) {
      this.startBytes = kind === Kind.AnyBytes ? ALL_BYTES : this.set;
      return Start.Guarded;
    }
    if (kind === Kind.Not || kind === Kind.Behind || this.operands.length === 0) return Start.Passable;
    const start = this.combineOperands();
    if (start === Start.Guarded) return kind === Kind.Star || kind === Kind.AtMost ? Start.Passable : start;
    return kind === Kind.MatchTime ? Start.Opaque : start;
  }

  private combineOperands(): Start {
    let combined = Start.Guarded;
    for (const operand of this.operands) {
      const start = operand.analyseStart();
      this.startBytes = this.startBytes === NO_BYTES ? operand.startBytes : union(this.startBytes, operand.startBytes);
      if (start === Start.Opaque || (start === Start.Guarded && this.kind === Kind.Sequence)) return start;
      if (start === Start.Passable) combined = start;
    }
    return combined;
  }

  /** The bytes before which it can succeed. */
  private get possibleBytes(): ByteSet {
    const head = this.kind === Kind.Sequence ? this.operands[0] : this;
    return this.guard ?? (head.kind === Kind.Not ? difference(ALL_BYTES, head.operands[0].set) : ALL_BYTES);
  }

  /**
   * Finds the tail calls of a rule. Where it is unsure whether LPeg would keep a stack entry, it counts none,
   * so that no match overflows here that works there.
   */
  private markCalls(isLast: boolean, isCommitted: boolean, pendingChoices: number): void {
    if (!(this.pattern.flags & Flag.Bound)) return;
    if (this.kind === Kind.Call) {
      this.isTailCall = isLast && isCommitted;
      this.stackCost = isLast && pendingChoices === 0 ? 0 : pendingChoices + 1;
      return;
    }
    let laterPossible = NO_BYTES;
    let laterGuards = NO_BYTES;
    for (let i = this.operands.length - 1; i >= 0; i--) {
      const operand = this.operands[i];
      const isFinal = i === this.operands.length - 1;
      if (this.kind !== Kind.Choice) {
        const endsRule = isLast && (this.kind === Kind.Sequence ? isFinal : this.kind === Kind.AtMost);
        operand.markCalls(endsRule, isCommitted && this.kind === Kind.Sequence, pendingChoices);
        continue;
      }
      const { guard } = operand;
      const isAlone = isFinal || (guard !== undefined && !overlap(guard, laterPossible));
      operand.markCalls(
        isLast,
        isCommitted && isAlone,
        pendingChoices + Number(overlap(guard ?? NO_BYTES, laterGuards)),
      );
      laterPossible = union(laterPossible, operand.possibleBytes);
      laterGuards = union(laterGuards, guard ?? NO_BYTES);
    }
  }
}

export function planOf(pattern: Pattern): Plan {
  pattern.plan ??= new Plan(pattern);
  return pattern.plan;
}
