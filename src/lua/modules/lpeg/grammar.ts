/** Turns a table of rules into a pattern: resolves the calls, and refuses what could loop for ever. */
import {
  argumentError,
  asString,
  index,
  type LuaTable,
  type LuaValue,
  runtimeError,
  typeName,
} from "../../runtime/api.js";
import { Flag, Kind, operandsOf, Pattern } from "./pattern.js";

const MOST_RULES = 1000;

export function describeKey(key: LuaValue): string {
  return asString(key) ?? `(a ${typeName(key)})`;
}

function collectRules(table: LuaTable, position: number): Map<LuaValue, Pattern> {
  const start = table.getInteger(1);
  const startKey = asString(start) === undefined ? 1 : start;
  const startRule = startKey === 1 ? start : index(table, startKey);
  if (startRule === undefined) throw runtimeError("grammar has no initial rule");
  if (!(startRule instanceof Pattern)) throw runtimeError(`initial rule '${describeKey(startKey)}' is not a pattern`);
  const rules = new Map([[startKey, startRule]]);
  table.forEach((rule, key) => {
    if (key === 1) return;
    if (!(rule instanceof Pattern)) throw runtimeError(`rule '${describeKey(key)}' is not a pattern`);
    rules.set(key, rule);
  });
  if (rules.size > MOST_RULES) throw argumentError(position, "grammar has too many rules");
  return rules;
}

class GrammarBuilder {
  private readonly calls: Pattern[] = [];
  private readonly loops: [loop: Pattern, rule: LuaValue][] = [];
  private readonly rules = new Map<LuaValue, Pattern>();
  /** `undefined` while a rule is being looked at. */
  private readonly nullableRules = new Map<LuaValue, boolean | undefined>();

  /** Copies the open part of a pattern. The rest is shared with everyone else who uses it. */
  private bind(pattern: Pattern, rule: LuaValue): Pattern {
    if (!(pattern.flags & Flag.Open)) return pattern;
    const flags = (pattern.flags & ~Flag.Open) | Flag.Bound;
    if (pattern.kind === Kind.OpenCall) {
      const call = new Pattern(Kind.Call, flags, pattern.value);
      this.calls.push(call);
      return call;
    }
    const operands = operandsOf(pattern).map((operand) => this.bind(operand, rule));
    if (operands.length > 1) return new Pattern(pattern.kind, flags, operands);
    const copy = new Pattern(pattern.kind, flags, pattern.value, operands[0]);
    if (pattern.kind === Kind.Star) this.loops.push([copy, rule]);
    return copy;
  }

  /** This follows exactly the calls that can happen before any input is consumed, so it meets left recursion. */
  private isNullable(pattern: Pattern): boolean {
    if (!(pattern.flags & Flag.Bound)) return (pattern.flags & Flag.Nullable) !== 0;
    if (pattern.kind === Kind.Call) return this.isRuleNullable(pattern.value as LuaValue);
    const operands = operandsOf(pattern);
    if (pattern.kind === Kind.Sequence) return operands.every((operand) => this.isNullable(operand));
    return operands.map((operand) => this.isNullable(operand)).includes(true) || (pattern.flags & Flag.Nullable) !== 0;
  }

  private isRuleNullable(key: LuaValue): boolean {
    const known = this.nullableRules.get(key);
    if (known !== undefined) return known;
    if (this.nullableRules.has(key)) throw runtimeError(`rule '${describeKey(key)}' may be left recursive`);
    this.nullableRules.set(key, undefined);
    const nullable = this.isNullable(this.rules.get(key) as Pattern);
    this.nullableRules.set(key, nullable);
    return nullable;
  }

  build(openRules: Map<LuaValue, Pattern>): Pattern {
    let flags = 0;
    for (const [key, rule] of openRules) {
      this.rules.set(key, this.bind(rule, key));
      flags |= rule.flags & (Flag.Captures | Flag.Selective);
    }
    for (const call of this.calls) {
      const key = call.value as LuaValue;
      call.left = this.rules.get(key);
      if (!call.left) throw runtimeError(`rule '${describeKey(key)}' undefined in given grammar`);
    }
    const [startKey] = this.rules.keys();
    if (this.isRuleNullable(startKey)) flags |= Flag.Nullable;
    for (const call of this.calls) this.isNullable(call);
    for (const [loop, key] of this.loops) {
      const isUsed = this.nullableRules.has(key);
      if (isUsed && this.isNullable(loop.left as Pattern))
        throw runtimeError(`empty loop in rule '${describeKey(key)}'`);
    }
    return new Pattern(Kind.Call, flags, startKey, this.rules.get(startKey));
  }
}

export function grammar(table: LuaTable, position: number): Pattern {
  return new GrammarBuilder().build(collectRules(table, position));
}
