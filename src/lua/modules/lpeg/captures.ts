/** Computes the values of recorded captures. A capture is named by its index in `machine.captures`. */

import {
  asString,
  first,
  index,
  integerOrZero,
  isMultiple,
  type LuaFunction,
  type LuaResult,
  LuaTable,
  type LuaValue,
  runtimeError,
  typeName,
} from "../../runtime/api.js";
import { machine, recordCapture, Slot } from "./machine.js";
import { capture, Kind, type Pattern } from "./pattern.js";
import { callWith, extraArgument, isPlainCapture, pushPlainCapture } from "./plain-captures.js";
import { FAILED } from "./plan.js";

const NO_CAPTURE = -1;
const NO_VALUES: LuaValue[] = [undefined].slice(1);

function textAt(at: number): string {
  return machine.subject.slice(machine.captures[at + Slot.Start], machine.captures[at + Slot.End]);
}

/** Chains the outermost captures between two indices, and returns the first. */
function chain(from: number, to: number): number {
  let next = NO_CAPTURE;
  for (let at = to - Slot.Size; at >= from; at = machine.captures[at + Slot.Nested] - Slot.Size) {
    machine.captures[at + Slot.Next] = next;
    next = at;
  }
  return next;
}

function firstNested(at: number): number {
  return chain(machine.captures[at + Slot.Nested], at);
}

function addChain(head: number, values: LuaValue[]): void {
  for (let at = head; at !== NO_CAPTURE; at = machine.captures[at + Slot.Next]) addValues(at, values);
}

/** The values of the nested captures, or the matched text if they have none. */
function nestedValues(at: number): LuaValue[] {
  if (machine.captures[at + Slot.Nested] === at) return [textAt(at)];
  const values = NO_VALUES.slice();
  addChain(firstNested(at), values);
  if (values.length === 0) values.push(textAt(at));
  return values;
}

function firstNestedValue(at: number): LuaValue {
  return machine.captures[at + Slot.Nested] === at ? textAt(at) : nestedValues(at)[0];
}

function addValues(at: number, values: LuaValue[]): void {
  const pattern = machine.patterns[at >> 2];
  if (isPlainCapture(pattern)) {
    const height = pushPlainCapture(at, values, values.length);
    while (values.length > height) values.pop();
  } else if (pattern.kind === Kind.Simple) {
    values.push(textAt(at));
    if (machine.captures[at + Slot.Nested] !== at) addChain(firstNested(at), values);
  } else if (pattern.kind === Kind.Group && pattern.value === undefined) {
    const before = values.length;
    addChain(firstNested(at), values);
    if (values.length === before) values.push(textAt(at));
  } else {
    const result = resultOf(at, pattern);
    if (!isMultiple(result)) values.push(result);
    else for (let i = 0; i < result.length; i++) values.push(result[i]);
  }
}

function resultOf(at: number, { kind, value }: Pattern): LuaResult {
  switch (kind) {
    case Kind.Simple:
      return machine.captures[at + Slot.Nested] === at ? textAt(at) : valuesOf(at);
    case Kind.Position:
      return machine.captures[at + Slot.Start] + 1;
    case Kind.Constants:
      return value as readonly LuaValue[];
    case Kind.Function:
      return machine.captures[at + Slot.Nested] === at
        ? (value as LuaFunction)(textAt(at))
        : (value as LuaFunction)(...nestedValues(at));
    case Kind.Table:
      return tableAt(at);
    case Kind.Substitution:
      return substitute(at);
    case Kind.Template:
      return fillTemplate(at, value as string);
    case Kind.Query:
      return index(value as LuaTable, firstNestedValue(at)) ?? NO_VALUES;
    case Kind.Group:
      return value === undefined ? nestedValues(at) : NO_VALUES;
    case Kind.Fold:
      return fold(at, value as LuaFunction);
    case Kind.BackReference:
      return nestedValues(findGroup(at, value as LuaValue));
    case Kind.Argument:
      return extraArgument(value as number);
    default:
      return select(at, value as number);
  }
}

function valuesOf(at: number): LuaValue[] {
  const values = NO_VALUES.slice();
  addValues(at, values);
  return values;
}

function select(at: number, number: number): LuaResult {
  if (number === 0) return NO_VALUES;
  const values = nestedValues(at);
  if (number > values.length) throw runtimeError(`no capture '${number}'`);
  return values[number - 1];
}

function findGroup(reference: number, name: LuaValue): number {
  for (let at = reference - Slot.Size; at >= machine.base; at = machine.captures[at + Slot.Nested] - Slot.Size) {
    if (machine.patterns[at >> 2].kind === Kind.Group && machine.patterns[at >> 2].value === name) return at;
  }
  throw runtimeError(`back reference '${asString(name) ?? "(null)"}' not found`);
}

function tableAt(at: number): LuaTable {
  const list = NO_VALUES.slice();
  let fields: LuaValue[] | undefined;
  for (let nested = firstNested(at); nested !== NO_CAPTURE; nested = machine.captures[nested + Slot.Next]) {
    const { kind, value } = machine.patterns[nested >> 2];
    if (kind === Kind.Group && value !== undefined) {
      fields ??= [];
      fields.push(value as LuaValue, firstNestedValue(nested));
    } else {
      addValues(nested, list);
    }
  }
  const table = list.length > 0 ? new LuaTable(list) : new LuaTable();
  for (let i = 0; fields !== undefined && i < fields.length; i += 2) table.set(fields[i], fields[i + 1]);
  return table;
}

function fold(at: number, combine: LuaFunction): LuaValue {
  let nested = firstNested(at);
  const stack = nested === NO_CAPTURE ? NO_VALUES : valuesOf(nested);
  if (stack.length === 0) throw runtimeError("no initial value for fold capture");
  const { captures, patterns } = machine;
  for (nested = captures[nested + Slot.Next]; nested !== NO_CAPTURE; nested = captures[nested + Slot.Next]) {
    let height = 1;
    if (isPlainCapture(patterns[nested >> 2])) height = pushPlainCapture(nested, stack, height);
    else for (const value of valuesOf(nested)) stack[height++] = value;
    stack[0] = first(callWith(combine, stack, 0, height));
  }
  return stack[0];
}

/** A capture's first value as a string, or undefined if it has no value. */
function stringAt(at: number, role: string): string | undefined {
  const result = resultOf(at, machine.patterns[at >> 2]);
  if (typeof result === "string") return result;
  if (isMultiple(result) && result.length === 0) return undefined;
  const text = asString(first(result));
  if (text === undefined) throw runtimeError(`invalid ${role} value (a ${typeName(first(result))})`);
  return text;
}

function substitute(at: number): string {
  const { subject } = machine;
  let result = "";
  let copied = machine.captures[at + Slot.Start];
  for (let nested = firstNested(at); nested !== NO_CAPTURE; nested = machine.captures[nested + Slot.Next]) {
    const replacement = stringAt(nested, "replacement");
    if (replacement === undefined) continue;
    result += subject.slice(copied, machine.captures[nested + Slot.Start]) + replacement;
    copied = machine.captures[nested + Slot.End];
  }
  return result + subject.slice(copied, machine.captures[at + Slot.End]);
}

/** The captures that `%0` to `%9` stand for. Those nested in a simple capture count too. */
function numberedCaptures(at: number, numbered: number[]): number[] {
  numbered.push(at);
  for (
    let nested = firstNested(at);
    nested !== NO_CAPTURE && numbered.length < 10;
    nested = machine.captures[nested + Slot.Next]
  ) {
    if (machine.patterns[nested >> 2].kind === Kind.Simple) numberedCaptures(nested, numbered);
    else numbered.push(nested);
  }
  return numbered;
}

function fillTemplate(at: number, template: string): string {
  if (!template.includes("%")) return template;
  const numbered = numberedCaptures(at, []);
  let result = "";
  let copied = 0;
  for (let mark = template.indexOf("%"); mark >= 0; mark = template.indexOf("%", copied)) {
    const character = template[mark + 1] ?? "\0";
    result += template.slice(copied, mark);
    result += character < "0" || character > "9" ? character : numberedText(at, numbered, Number(character));
    copied = mark + 2;
  }
  return result + template.slice(copied);
}

function numberedText(whole: number, numbered: readonly number[], number: number): string {
  if (number >= numbered.length) throw runtimeError(`invalid capture index (${number})`);
  const at = numbered[number];
  const text = at === whole || machine.patterns[at >> 2].kind === Kind.Simple ? textAt(at) : stringAt(at, "capture");
  if (text === undefined) throw runtimeError(`no values in capture index ${number}`);
  return text;
}

/** What `lpeg.match` returns for a match that ended at `end`. */
export function resultOfMatch(end: number): LuaResult {
  const head = chain(machine.base, machine.top);
  if (machine.captures[head + Slot.Next] === NO_CAPTURE) {
    const result = resultOf(head, machine.patterns[head >> 2]);
    return isMultiple(result) && result.length === 0 ? end + 1 : result;
  }
  const values = NO_VALUES.slice();
  addChain(head, values);
  return values.length === 0 ? end + 1 : values;
}

/** Calls the function of a match-time capture, whose values replace the captures from `nested` on. */
export function runMatchTimeCapture(pattern: Pattern, start: number, end: number, nested: number): number {
  const { subject } = machine;
  recordCapture(pattern, start, end, nested);
  const result = (pattern.value as LuaFunction)(subject, end + 1, ...nestedValues(machine.top - Slot.Size));
  machine.top = nested;
  const verdict = first(result);
  if (verdict === undefined || verdict === false) return FAILED;
  const position = verdict === true ? end : integerOrZero(verdict) - 1;
  if (position < end || position > subject.length)
    throw runtimeError("invalid position returned by match-time capture");
  if (isMultiple(result) && result.length > 1) {
    if (result.length > 0x7fff) throw runtimeError("too many results in match-time capture");
    recordCapture(capture(Kind.Constants, undefined, result.slice(1)), start, position, nested);
  }
  return position;
}
