/**
 * The values of captures that take all values nested in them. Those are recorded in postfix order, so one loop over a
 * stack computes them. A large file has half a million, and V8 optimises this loop far sooner than a recursion.
 */
import {
  index,
  isMultiple,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  runtimeError,
} from "../../runtime/api.js";
import { machine, Slot } from "./machine.js";
import { Flag, Kind, type Pattern } from "./pattern.js";

export const isPlainCapture = ({ flags }: Pattern): boolean => (flags & (Flag.Selective | Flag.Bound)) === 0;

export function extraArgument(number: number): LuaValue {
  if (number > machine.extras.length) throw runtimeError(`reference to absent extra argument #${number}`);
  return machine.extras[number - 1];
}

/** Calls a function with the values from `base` up to `height`. */
export function callWith(callee: LuaFunction, stack: readonly LuaValue[], base: number, height: number): LuaResult {
  if (height - base === 1) return callee(stack[base]);
  return height - base === 3
    ? callee(stack[base], stack[base + 1], stack[base + 2])
    : callee(...stack.slice(base, height));
}

function pushAll(stack: LuaValue[], height: number, values: readonly LuaValue[]): number {
  for (let i = 0; i < values.length; i++) stack[height + i] = values[i];
  return height + values.length;
}

/** Replaces the values of the nested captures, of which there is at least one. Returns the new height. */
function applyOther({ kind, value }: Pattern, stack: LuaValue[], base: number, height: number): number {
  if (kind === Kind.Select && (value as number) > height - base) throw runtimeError(`no capture '${value}'`);
  stack[base] = kind === Kind.Select ? stack[base + (value as number) - 1] : index(value as LuaTable, stack[base]);
  return kind === Kind.Query && stack[base] === undefined ? base : base + 1;
}

/** Puts the values of the capture `last` on a stack whose height is `first`, and returns its new height. */
export function pushPlainCapture(last: number, stack: LuaValue[], first: number): number {
  const { captures, patterns, subject } = machine;
  let height = first;
  for (let at = captures[last + Slot.Nested]; at <= last; at += Slot.Size) {
    const pattern = patterns[at >> 2];
    const { kind } = pattern;
    // A nested capture needs no link to its neighbour, so that slot keeps the height at which its values begin.
    if (at !== last) captures[at + Slot.Next] = height;
    if (kind === Kind.Constants) {
      height = pushAll(stack, height, pattern.value as readonly LuaValue[]);
      continue;
    }
    const nested = captures[at + Slot.Nested];
    const base = nested === at ? height : captures[nested + Slot.Next];
    if (kind === Kind.Table) {
      stack[base] = height > base ? new LuaTable(stack.slice(base, height)) : new LuaTable();
      height = base + 1;
    } else if (kind === Kind.Position) stack[height++] = captures[at + Slot.Start] + 1;
    else if (kind === Kind.Argument) stack[height++] = extraArgument(pattern.value as number);
    else {
      if (height === base || kind === Kind.Simple) {
        for (let i = height++; i > base; i--) stack[i] = stack[i - 1];
        stack[base] = subject.slice(captures[at + Slot.Start], captures[at + Slot.End]);
      }
      if (kind === Kind.Function) {
        const result = callWith(pattern.value as LuaFunction, stack, base, height);
        if (isMultiple(result)) height = pushAll(stack, base, result);
        else {
          stack[base] = result;
          height = base + 1;
        }
      } else if (kind >= Kind.Query) height = applyOther(pattern, stack, base, height);
    }
  }
  return height;
}
