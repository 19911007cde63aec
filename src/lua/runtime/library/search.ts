/** `find`, `match`, `gmatch` and `gsub`. */
import { argumentError, asString, checkString, optionalInteger } from "../arguments.js";
import { Cell, type HostClosure } from "../closures.js";
import { runtimeError } from "../errors.js";
import { index } from "../operations.js";
import { LuaTable } from "../table.js";
import { first, isTruthy, type LuaResult, type LuaValue, NONE, typeName } from "../values.js";
import { type Match, type Matcher, matcherFor } from "./pattern.js";

const SPECIALS = /[$%(*+\-.?[^]/;

/** A position that may count from the end, as one from the start; 0 if it lies before the start. */
export function absolutePosition(position: number, text: string): number {
  return position >= 0 ? position : Math.max(text.length + position + 1, 0);
}

function startOffset(start: LuaValue, text: string): number {
  return start === undefined ? 0 : Math.max(absolutePosition(optionalInteger(start, 3, 1), text) - 1, 0);
}

function search(matcher: Matcher, text: string, offset: number): Match | null {
  matcher.lastIndex = offset;
  return matcher.exec(text);
}

function endOf(found: Match): number {
  return found.index + (found[0] as string).length;
}

/** The next match that does not end where the last one did. */
function searchAfter(matcher: Matcher, text: string, lastEnd: number): Match | null {
  const found = search(matcher, text, Math.max(lastEnd, 0));
  return found !== null && endOf(found) === lastEnd ? search(matcher, text, lastEnd + 1) : found;
}

function capturesOf(found: Match): LuaResult {
  if (found.length <= 2) return found[found.length - 1];
  return found.length === 3 ? [found[1], found[2]] : found.slice(1);
}

export function find(subject: LuaValue, pattern: LuaValue, start: LuaValue, isPlain: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const wanted = checkString(pattern, 2);
  const offset = startOffset(start, text);
  if (offset > text.length) return undefined;
  if (isTruthy(isPlain) || !SPECIALS.test(wanted)) {
    const position = text.indexOf(wanted, offset);
    return position < 0 ? undefined : [position + 1, position + wanted.length];
  }
  const found = search(matcherFor(wanted), text, offset);
  if (found === null) return undefined;
  const results: LuaValue[] = [found.index + 1, endOf(found)];
  for (let i = 1; i < found.length; i++) results.push(found[i]);
  return results;
}

export function match(subject: LuaValue, pattern: LuaValue, start: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const found = search(matcherFor(checkString(pattern, 2)), text, startOffset(start, text));
  return found === null ? undefined : capturesOf(found);
}

export function gmatch(subject: LuaValue, pattern: LuaValue): LuaValue {
  const text = checkString(subject, 1);
  const wanted = checkString(pattern, 2);
  const matcher = matcherFor(wanted[0] === "^" ? `%${wanted}` : wanted);
  let lastEnd = -1;
  const nextMatch: HostClosure = () => {
    const found = searchAfter(matcher, text, lastEnd);
    if (found === null) return NONE;
    lastEnd = endOf(found);
    return capturesOf(found);
  };
  nextMatch.upvalues = [new Cell(text), new Cell(wanted)];
  return nextMatch;
}

function expand(template: string, found: Match): string {
  let text = "";
  let from = 0;
  for (let at = template.indexOf("%"); at >= 0; at = template.indexOf("%", from)) {
    text += template.slice(from, at);
    from = at + 2;
    const capture = template.charCodeAt(at + 1) - 48;
    if (template[at + 1] === "%") text += "%";
    else if (!(capture >= 0 && capture <= 9)) throw runtimeError("invalid use of '%' in replacement string");
    else if (capture < found.length) text += found[capture];
    else if (capture === 1) text += found[0];
    else throw runtimeError(`invalid capture index %${capture}`);
  }
  return text + template.slice(from);
}

function replacementFor(replacer: LuaValue, found: Match): string {
  const key = found[found.length > 1 ? 1 : 0];
  let value: LuaValue;
  if (typeof replacer !== "function") value = index(replacer, key);
  else value = first(found.length <= 2 ? replacer(key) : replacer(...found.slice(1)));
  const text = isTruthy(value) ? asString(value) : (found[0] as string);
  if (text === undefined) throw runtimeError(`invalid replacement value (a ${typeName(value)})`);
  return text;
}

export function gsub(subject: LuaValue, pattern: LuaValue, replacer: LuaValue, limit: LuaValue): LuaResult {
  const text = checkString(subject, 1);
  const wanted = checkString(pattern, 2);
  const most = Math.min(optionalInteger(limit, 4, text.length + 1), wanted[0] === "^" ? 1 : text.length + 1);
  const template = asString(replacer);
  if (template === undefined && typeof replacer !== "function" && !(replacer instanceof LuaTable)) {
    throw argumentError(3, "string/function/table expected");
  }
  const isLiteral = template !== undefined && !template.includes("%");
  const matcher = matcherFor(wanted);
  let result = "";
  let copied = 0;
  let count = 0;
  for (; count < most; count++) {
    const found = searchAfter(matcher, text, count === 0 ? -1 : copied);
    if (found === null) break;
    result += text.slice(copied, found.index);
    if (template === undefined) result += replacementFor(replacer, found);
    else result += isLiteral ? template : expand(template, found);
    copied = endOf(found);
  }
  return [result + text.slice(copied), count];
}
