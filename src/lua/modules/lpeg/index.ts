/** LPeg 1.0.1: the functions and operators that Lua sees. */
import {
  argumentError,
  argumentTypeError,
  checkFunction,
  checkInteger,
  checkPresent,
  checkString,
  checkTable,
  type Hash,
  integerOrZero,
  isNumber,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  registerMetatable,
  runtimeError,
  setIndex,
} from "../../runtime/api.js";
import { setOfBytes, setOfRanges } from "./byte-set.js";
import { describeKey, grammar } from "./grammar.js";
import { machine } from "./machine.js";
import { match } from "./matcher.js";
import {
  anyBytes,
  anyOf,
  capture,
  choice,
  Flag,
  fixedLength,
  Kind,
  literal,
  operandsOf,
  optional,
  Pattern,
  patterns,
  sequence,
  without,
} from "./pattern.js";

const LARGEST_INDEX = 0x7fff;

function toPattern(value: LuaValue, position: number): Pattern {
  if (value instanceof Pattern) return value;
  if (typeof value === "string") return literal(value);
  if (isNumber(value)) return anyBytes(integerOrZero(value) | 0);
  if (typeof value === "boolean") return value ? literal("") : new Pattern(Kind.Fail, 0);
  if (typeof value === "function") return capture(Kind.MatchTime, undefined, value);
  if (value instanceof LuaTable) return grammar(value, position);
  throw argumentTypeError(value, position, "lpeg-pattern");
}

function repeat(operand: LuaValue, exponent: LuaValue): Pattern {
  const count = checkInteger(exponent, 2);
  const body = toPattern(operand, 1);
  if (count < 0) return optional(Kind.AtMost, body, -count);
  if (body.flags & Flag.Nullable) throw runtimeError("loop body may accept empty string");
  let pattern = optional(Kind.Star, body);
  for (let i = 0; i < count; i++) pattern = sequence(body, pattern);
  return pattern;
}

function transform(operand: LuaValue, by: LuaValue): Pattern {
  const body = toPattern(operand, 1);
  if (typeof by === "function") return capture(Kind.Function, body, by);
  if (typeof by === "string") return capture(Kind.Template, body, by);
  if (by instanceof LuaTable) return capture(Kind.Query, body, by);
  if (!isNumber(by)) throw argumentError(2, "invalid replacement value");
  const number = integerOrZero(by);
  if (number < 0 || number > LARGEST_INDEX) throw argumentError(1, "invalid number");
  return capture(Kind.Select, body, number);
}

function behind(operand: LuaValue): Pattern {
  const body = toPattern(operand, 1);
  const length = fixedLength(body);
  if (Number.isNaN(length)) throw argumentError(1, "pattern may not have fixed length");
  if (body.flags & Flag.Captures) throw argumentError(1, "pattern have captures");
  if (length > 255) throw argumentError(1, "pattern too long to look behind");
  return optional(Kind.Behind, body, length);
}

function range(...ranges: LuaValue[]): Pattern {
  const checked = ranges.map((each, i) => {
    const ends = checkString(each, i + 1);
    if (ends.length !== 2) throw argumentError(i + 1, "range must have two characters");
    return ends;
  });
  return anyOf(setOfRanges(checked));
}

function locale(given: LuaValue): LuaTable {
  const table = given === undefined ? new LuaTable() : checkTable(given, 1);
  const classes = {
    alnum: ["09", "AZ", "az"],
    alpha: ["AZ", "az"],
    cntrl: ["\0\x1f", "\x7f\x7f"],
    digit: ["09"],
    graph: ["!~"],
    lower: ["az"],
    print: [" ~"],
    punct: ["!/", ":@", "[`", "{~"],
    space: ["\t\r", "  "],
    upper: ["AZ"],
    xdigit: ["09", "AF", "af"],
  };
  for (const [name, ranges] of Object.entries(classes)) setIndex(table, name, anyOf(setOfRanges(ranges)));
  return table;
}

function firstOpenCall(pattern: Pattern): Pattern {
  const inner = operandsOf(pattern).find((operand) => operand.flags & Flag.Open);
  return inner ? firstOpenCall(inner) : pattern;
}

function matchSubject(operand: LuaValue, text: LuaValue, init: LuaValue, ...extras: LuaValue[]): LuaResult {
  const pattern = toPattern(operand, 1);
  const subject = checkString(text, 2);
  if (pattern.flags & Flag.Open) {
    throw runtimeError(`rule '${describeKey(firstOpenCall(pattern).value as LuaValue)}' used outside a grammar`);
  }
  const start = optionalInteger(init, 3, 1);
  return match(
    pattern,
    subject,
    start > 0 ? Math.min(start - 1, subject.length) : Math.max(0, subject.length + start),
    extras,
  );
}

function debugOnly(): never {
  throw runtimeError("function only implemented in debug mode");
}

function captureFunctions(): Hash {
  return {
    C: (body) => capture(Kind.Simple, toPattern(body, 1)),
    Cs: (body) => capture(Kind.Substitution, toPattern(body, 1)),
    Ct: (body) => capture(Kind.Table, toPattern(body, 1)),
    Cg: (body, name) => capture(Kind.Group, toPattern(body, 1), name),
    Cf: (body, combine) => capture(Kind.Fold, toPattern(body, 1), checkFunction(combine, 2)),
    Cmt: (body, decide) => capture(Kind.MatchTime, toPattern(body, 1), checkFunction(decide, 2)),
    Cp: () => capture(Kind.Position, undefined),
    Cc: (...values) => (values.length === 0 ? literal("") : capture(Kind.Constants, undefined, values)),
    Cb(...args) {
      checkPresent(args.length, 1);
      return capture(Kind.BackReference, undefined, args[0]);
    },
    Carg(given) {
      const number = checkInteger(given, 1);
      if (number < 1 || number > LARGEST_INDEX) throw argumentError(1, "invalid argument index");
      return capture(Kind.Argument, undefined, number);
    },
  };
}

export function fillLpeg(library: LuaTable): void {
  machine.stackLimit = 400;
  patterns.metatable = registerMetatable("lpeg-pattern", {
    __index: library,
    __mul: (left, right) => sequence(toPattern(left, 1), toPattern(right, 2)),
    __add: (left, right) => choice(toPattern(left, 1), toPattern(right, 2)),
    __sub: (left, right) => without(toPattern(left, 1), toPattern(right, 2)),
    __unm: (body) => optional(Kind.Not, toPattern(body, 1)),
    __len: (body) => optional(Kind.And, toPattern(body, 1)),
    __pow: repeat,
    __div: transform,
    __gc: () => NONE,
  });
  library.assign({
    ...captureFunctions(),
    P: (value) => toPattern(value, 1),
    S: (bytes) => anyOf(setOfBytes(checkString(bytes, 1))),
    R: range,
    B: behind,
    V(key) {
      if (key === undefined) throw argumentError(1, "non-nil value expected");
      return new Pattern(Kind.OpenCall, Flag.Open, key);
    },
    match: matchSubject,
    locale,
    type: (value) => (value instanceof Pattern ? "pattern" : undefined),
    version: () => "1.0.1",
    setmaxstack(given) {
      const limit = checkInteger(given, 1);
      if (limit < 1 || limit > 21474836) throw argumentError(1, "out of range");
      machine.stackLimit = limit;
      return NONE;
    },
    ptree: debugOnly,
    pcode: debugOnly,
  });
}
