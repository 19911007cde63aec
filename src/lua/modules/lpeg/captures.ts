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
import { FAILED } from "./plan.js";

const NO_CAPTURE = -1;
const NO_VALUES: LuaValue[] = [undefined].slice(1);

const patternAt = (at: number): Pattern => machine.captures[at] as Pattern;
const slot = (at: number, field: Slot): number => machine.captures[at + field] as number;
const textAt = (at: number): string => machine.subject.slice(slot(at, Slot.Start), slot(at, Slot.End));

/** Chains the outermost captures between two indices, and returns the first. */
function chain(from: number, to: number): number {
  let next = NO_CAPTURE;
  for (let at = to - Slot.Size; at >= from; at = slot(at, Slot.Nested) - Slot.Size) {
    machine.captures[at + Slot.Next] = next;
    next = at;
  }
  return next;
}

function firstNested(at: number): number {
  return chain(slot(at, Slot.Nested), at);
}

function addChain(head: number, values: LuaValue[]): void {
  for (let at = head; at !== NO_CAPTURE; at = slot(at, Slot.Next)) addValues(at, values);
}

/** The values of the nested captures, or the matched text if they have none. */
function nestedValues(at: number): LuaValue[] {
  if (slot(at, Slot.Nested) === at) return [textAt(at)];
  const values = NO_VALUES.slice();
  addChain(firstNested(at), values);
  if (values.length === 0) values.push(textAt(at));
  return values;
}

function firstNestedValue(at: number): LuaValue {
  return slot(at, Slot.Nested) === at ? textAt(at) : nestedValues(at)[0];
}

function addResult(result: LuaResult, values: LuaValue[]): void {
  if (!isMultiple(result)) values.push(result);
  else for (let i = 0; i < result.length; i++) values.push(result[i]);
}

function addValues(at: number, values: LuaValue[]): void {
  const pattern = patternAt(at);
  if (pattern.kind !== Kind.Simple) {
    addResult(resultOf(at, pattern), values);
    return;
  }
  values.push(textAt(at));
  addChain(firstNested(at), values);
}

function resultOf(at: number, { kind, value }: Pattern): LuaResult {
  switch (kind) {
    case Kind.Simple:
      return slot(at, Slot.Nested) === at ? textAt(at) : valuesOf(at);
    case Kind.Position:
      return slot(at, Slot.Start) + 1;
    case Kind.Constants:
      return value as readonly LuaValue[];
    case Kind.Function:
      return slot(at, Slot.Nested) === at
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
      if ((value as number) > machine.extras.length) throw runtimeError(`reference to absent extra argument #${value}`);
      return machine.extras[(value as number) - 1];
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
  for (let at = reference - Slot.Size; at >= machine.base; at = slot(at, Slot.Nested) - Slot.Size) {
    if (patternAt(at).kind === Kind.Group && patternAt(at).value === name) return at;
  }
  throw runtimeError(`back reference '${asString(name) ?? "(null)"}' not found`);
}

function tableAt(at: number): LuaTable {
  const list = NO_VALUES.slice();
  let fields: LuaValue[] | undefined;
  for (let nested = firstNested(at); nested !== NO_CAPTURE; nested = slot(nested, Slot.Next)) {
    const { kind, value } = patternAt(nested);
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
  const initial = nested === NO_CAPTURE ? NO_VALUES : valuesOf(nested);
  if (initial.length === 0) throw runtimeError("no initial value for fold capture");
  let result = initial[0];
  for (nested = slot(nested, Slot.Next); nested !== NO_CAPTURE; nested = slot(nested, Slot.Next)) {
    const args: LuaValue[] = [result];
    addValues(nested, args);
    result = first(combine(...args));
  }
  return result;
}

/** A capture's first value as a string, or undefined if it has no value. */
function stringAt(at: number, role: string): string | undefined {
  const result = resultOf(at, patternAt(at));
  if (typeof result === "string") return result;
  if (isMultiple(result) && result.length === 0) return undefined;
  const text = asString(first(result));
  if (text === undefined) throw runtimeError(`invalid ${role} value (a ${typeName(first(result))})`);
  return text;
}

function substitute(at: number): string {
  const { subject } = machine;
  let result = "";
  let copied = slot(at, Slot.Start);
  for (let nested = firstNested(at); nested !== NO_CAPTURE; nested = slot(nested, Slot.Next)) {
    const replacement = stringAt(nested, "replacement");
    if (replacement === undefined) continue;
    result += subject.slice(copied, slot(nested, Slot.Start)) + replacement;
    copied = slot(nested, Slot.End);
  }
  return result + subject.slice(copied, slot(at, Slot.End));
}

/** The captures that `%0` to `%9` stand for. Those nested in a simple capture count too. */
function numberedCaptures(at: number, numbered: number[]): number[] {
  numbered.push(at);
  for (let nested = firstNested(at); nested !== NO_CAPTURE && numbered.length < 10; nested = slot(nested, Slot.Next)) {
    if (patternAt(nested).kind === Kind.Simple) numberedCaptures(nested, numbered);
    else numbered.push(nested);
  }
  return numbered;
}

function fillTemplate(at: number, template: string): string {
  if (!template.includes("%")) return template;
  const numbered = numberedCaptures(at, []);
  return template.replace(/%(.?)/gs, (_, character: string) => {
    if (character < "0" || character > "9") return character || "\0";
    const chosen = numbered[Number(character)];
    if (chosen === undefined) throw runtimeError(`invalid capture index (${character})`);
    const text = chosen === at || patternAt(chosen).kind === Kind.Simple ? textAt(chosen) : stringAt(chosen, "capture");
    if (text === undefined) throw runtimeError(`no values in capture index ${character}`);
    return text;
  });
}

/** What `lpeg.match` returns for a match that ended at `end`. */
export function resultOfMatch(end: number): LuaResult {
  const head = chain(machine.base, machine.top);
  if (slot(head, Slot.Next) === NO_CAPTURE) {
    const result = resultOf(head, patternAt(head));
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
