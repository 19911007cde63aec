/**
 * A pattern is one node that points at its operands, so building one costs one object whatever its size.
 * Its meaning never changes. All that matching learns about it goes into a `Plan`, made at its first match.
 */
import { type LuaTable, type LuaValue, runtimeError, Userdata } from "../../runtime/api.js";
import { ALL_BYTES, type ByteSet, difference, setOfBytes, union } from "./byte-set.js";
import type { Plan } from "./plan.js";

/** The comments say what `value` holds. */
export const enum Kind {
  Literal, // the string, which may be empty
  Set, // a ByteSet
  AnyBytes, // how many
  Fail,
  Sequence,
  Choice,
  Star,
  AtMost, // how many
  Not,
  And,
  Behind, // how far
  OpenCall, // the rule's key
  Call, // the rule's key; `left` is the rule
  MatchTime, // the function
  // The captures.
  Simple,
  Position,
  Constants, // the values
  Argument, // its number
  BackReference, // the group's name
  Group, // its name, if it has one
  Table,
  Substitution,
  Fold, // the function
  Function, // the function
  Query, // the table
  Template, // the string
  Select, // the capture's number
}

export const enum Flag {
  /** It can match without consuming anything. A call counts as one that cannot. */
  Nullable = 1,
  Captures = 2,
  /** It has calls that no grammar has resolved yet. */
  Open = 4,
  /** It is a grammar's own copy of an open pattern. */
  Bound = 8,
  NeverFails = 16,
  /** It may have a capture that does not simply take the values of all that are nested in it, from left to right. */
  Selective = 32,
  /** What a sequence has only if both its operands do. */
  Shared = Nullable | NeverFails,
}

/** Stands for LPeg's table of a pattern's Lua values, whose size is limited. Operands that share one count once. */
interface ValueCount {
  readonly count: number;
}

const MOST_VALUES = 0xffff;

function counted(count: number): ValueCount {
  if (count > MOST_VALUES) throw runtimeError("too many Lua values in pattern");
  return { count };
}

function joined(left: ValueCount | undefined, right: ValueCount | undefined): ValueCount | undefined {
  if (left === undefined || right === undefined || left === right) return left ?? right;
  return counted(left.count + right.count);
}

export const patterns = { metatable: undefined as LuaTable | undefined };

export class Pattern extends Userdata {
  declare readonly kind: Kind;
  declare readonly flags: number;
  declare left: Pattern | undefined;
  declare readonly right: Pattern | undefined;
  /** A bound sequence or choice has all its operands here. */
  declare readonly value: LuaValue | ByteSet | readonly LuaValue[];
  declare plan: Plan | undefined;
  declare values: ValueCount | undefined;

  constructor(kind: Kind, flags: number, value?: Pattern["value"], left?: Pattern, right?: Pattern) {
    super();
    this.kind = kind;
    this.flags = flags;
    this.left = left;
    this.right = right;
    this.value = value;
    this.plan = undefined;
    this.values = right === undefined ? left?.values : joined(left?.values, right.values);
  }

  get metatable(): LuaTable | undefined {
    return patterns.metatable;
  }
}

export function literal(text: string): Pattern {
  return new Pattern(Kind.Literal, text === "" ? Flag.Shared : 0, text);
}

export function anyOf(set: ByteSet): Pattern {
  return new Pattern(Kind.Set, 0, set);
}

export function anyBytes(count: number): Pattern {
  if (count === 0) return literal("");
  if (count < 0) return optional(Kind.Not, anyBytes(-count));
  return count === 1 ? anyOf(ALL_BYTES) : new Pattern(Kind.AnyBytes, 0, count);
}

/** A repetition or a predicate: one of the operators whose result is always nullable. */
export function optional(kind: Kind, body: Pattern, count?: number): Pattern {
  const flags = kind === Kind.Star || kind === Kind.AtMost ? body.flags | Flag.Shared : body.flags | Flag.Nullable;
  return new Pattern(kind, kind === Kind.Not || kind === Kind.Behind ? flags & ~Flag.NeverFails : flags, count, body);
}

function isSelective(kind: Kind, value: Pattern["value"]): boolean {
  if (kind === Kind.Group) return value !== undefined;
  if (kind === Kind.Select) return value === 0;
  return kind === Kind.BackReference || kind === Kind.Substitution || kind === Kind.Fold || kind === Kind.Template;
}

export function capture(kind: Kind, body: Pattern | undefined, value?: Pattern["value"]): Pattern {
  const flags = (body?.flags ?? Flag.Shared) | Flag.Captures | (isSelective(kind, value) ? Flag.Selective : 0);
  const pattern = new Pattern(kind, kind === Kind.MatchTime ? flags & ~Flag.NeverFails : flags, value, body);
  const holdsValue = value !== undefined && kind !== Kind.Select && kind !== Kind.Argument;
  if (holdsValue && (kind !== Kind.Constants || (value as LuaValue[])[0] !== undefined)) {
    pattern.values = counted((body?.values?.count ?? 0) + 1);
  }
  return pattern;
}

function matchesOneByte(pattern: Pattern): boolean {
  return pattern.kind === Kind.Set || (pattern.kind === Kind.Literal && (pattern.value as string).length === 1);
}

function bytesOf(pattern: Pattern): ByteSet {
  return pattern.kind === Kind.Set ? (pattern.value as ByteSet) : setOfBytes(pattern.value as string);
}

function isEmpty(pattern: Pattern): boolean {
  return pattern.kind === Kind.Literal && pattern.value === "";
}

export function sequence(left: Pattern, right: Pattern): Pattern {
  if (left.kind === Kind.Fail || isEmpty(right)) return left;
  if (isEmpty(left)) return right;
  const flags = ((left.flags | right.flags) & ~Flag.Shared) | (left.flags & right.flags);
  return new Pattern(Kind.Sequence, flags, undefined, left, right);
}

export function choice(left: Pattern, right: Pattern): Pattern {
  if (matchesOneByte(left) && matchesOneByte(right)) return anyOf(union(bytesOf(left), bytesOf(right)));
  if (right.kind === Kind.Fail || left.flags & Flag.NeverFails) return left;
  if (left.kind === Kind.Fail) return right;
  return new Pattern(Kind.Choice, left.flags | right.flags, undefined, left, right);
}

export function without(left: Pattern, right: Pattern): Pattern {
  if (matchesOneByte(left) && matchesOneByte(right)) return anyOf(difference(bytesOf(left), bytesOf(right)));
  return sequence(optional(Kind.Not, right), left);
}

/** The operands in order. Nested sequences or choices, which can be thousands deep, count as one. */
export function operandsOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.kind !== Kind.Sequence && pattern.kind !== Kind.Choice) return pattern.left ? [pattern.left] : [];
  if (pattern.value !== undefined) return pattern.value as readonly Pattern[];
  const operands: Pattern[] = [];
  const waiting = [pattern];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.kind === pattern.kind) waiting.push(next.right as Pattern, next.left as Pattern);
    else operands.push(next);
  }
  return operands;
}

/** The length of everything that the pattern matches, or NaN if it varies. */
export function fixedLength(pattern: Pattern, calling: readonly Pattern[] = []): number {
  const { kind, value } = pattern;
  if (kind === Kind.Literal) return (value as string).length;
  if (kind === Kind.Set) return 1;
  if (kind === Kind.AnyBytes) return value as number;
  if (kind === Kind.Not || kind === Kind.And || kind === Kind.Behind) return 0;
  const varies = kind === Kind.Star || kind === Kind.AtMost || kind === Kind.MatchTime || kind === Kind.OpenCall;
  if (varies || calling.includes(pattern)) return Number.NaN;
  const inner = kind === Kind.Call ? [...calling, pattern] : calling;
  const lengths = operandsOf(pattern).map((operand) => fixedLength(operand, inner));
  if (kind !== Kind.Choice) return lengths.reduce((sum, length) => sum + length, 0);
  return lengths.every((length) => length === lengths[0]) ? lengths[0] : Number.NaN;
}
