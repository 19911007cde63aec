/** Lua 5.1's patterns over the characters of an encoding. Positions are still bytes, and there is no `%f`. */
import { type LuaValue, runtimeError } from "../../runtime/api.js";
import type { Encoding } from "./encodings.js";

export const NO_MATCH = -1;
const UNFINISHED = -1;
const POSITION = -2;

export class Matcher {
  private readonly pattern: string;
  private readonly captured: { start: number; end: number }[] = [];

  constructor(
    private readonly encoding: Encoding,
    private readonly subject: string,
    pattern: string,
  ) {
    this.pattern = pattern.split("\0", 1)[0];
  }

  /** The end of the match that starts at `start`. */
  matchAt(start: number): number {
    this.captured.length = 0;
    return this.match(start, 0);
  }

  capture(number: number, whole: string): LuaValue {
    if (number === 0 && this.captured.length === 0) return whole;
    if (number >= this.captured.length) throw runtimeError("invalid capture index");
    const { start, end } = this.captured[number];
    if (end === UNFINISHED) throw runtimeError("unfinished capture");
    return end === POSITION ? start + 1 : this.subject.slice(start, end);
  }

  /** All captures; without any, `whole` if it is given. */
  captures(whole?: string): LuaValue[] {
    return this.captured.length === 0 && whole !== undefined
      ? [whole]
      : this.captured.map((_, i) => this.capture(i, ""));
  }

  private itemEnd(item: number): number {
    const { pattern } = this;
    if (pattern[item] === "%") {
      if (item + 1 === pattern.length) throw runtimeError("malformed pattern (ends with '%')");
      return item + 2;
    }
    if (pattern[item] !== "[") return item + this.encoding.width(pattern, item);
    for (let at = item + 1; at < pattern.length; at += pattern[at] === "%" ? 2 : 1) {
      if (pattern[at] === "]") return at + 1;
    }
    throw runtimeError("malformed pattern (missing ']')");
  }

  /** Where the character at `position` ends if the set's members, from `first` to `close`, have it. */
  private matchMembers(position: number, first: number, close: number): number {
    const { encoding, pattern, subject } = this;
    const code = encoding.code(subject, position);
    const end = encoding.advance(subject, position, 1);
    for (let at = first; at < close; ) {
      const member = at;
      at += pattern[at] === "%" ? 2 : encoding.width(pattern, at);
      if (pattern[member] === "%") {
        if (encoding.matchesClass(code, pattern[member + 1])) return end;
      } else if (pattern[at] === "-" && at + 1 < close) {
        const bounds = [encoding.code(pattern, member), encoding.code(pattern, at + 1)];
        if (code >= Math.min(...bounds) && code <= Math.max(...bounds)) return end;
        at += 1 + encoding.width(pattern, at + 1);
      } else {
        const marks = pattern.slice(at, encoding.skipMarks(pattern, at));
        const codeEnd = position + encoding.width(subject, position);
        if (code === encoding.code(pattern, member) && marks === subject.slice(codeEnd, end)) return codeEnd;
        at += marks.length;
      }
    }
    return NO_MATCH;
  }

  private matchOne(position: number, item: number, itemEnd: number): number {
    const { encoding, pattern, subject } = this;
    if (position >= subject.length) return NO_MATCH;
    const code = encoding.code(subject, position);
    const next = position + encoding.width(subject, position);
    if (pattern[item] === "[") {
      if (pattern[item + 1] !== "^") return this.matchMembers(position, item + 1, itemEnd - 1);
      return this.matchMembers(position, item + 2, itemEnd - 1) === NO_MATCH ? next : NO_MATCH;
    }
    if (pattern[item] !== "." && pattern[item] !== "%") return code === encoding.code(pattern, item) ? next : NO_MATCH;
    return pattern[item] === "." || encoding.matchesClass(code, pattern[item + 1])
      ? encoding.skipMarks(subject, next)
      : NO_MATCH;
  }

  private matchRepeated(start: number, item: number, itemEnd: number): number {
    const quantifier = this.pattern[itemEnd];
    const ends = quantifier === "+" ? [] : [start];
    for (let position = start; ; ) {
      const end = quantifier === "-" ? this.match(position, itemEnd + 1) : NO_MATCH;
      if (end !== NO_MATCH) return end;
      position = this.matchOne(position, item, itemEnd);
      if (position === NO_MATCH) break;
      ends.push(position);
      if (quantifier === "?") break;
    }
    for (let i = ends.length - 1; i >= 0 && quantifier !== "-"; i--) {
      const end = this.match(ends[i], itemEnd + 1);
      if (end !== NO_MATCH) return end;
    }
    return NO_MATCH;
  }

  private openCapture(position: number, item: number): number {
    if (this.captured.length >= 32) throw runtimeError("too many captures");
    const isPosition = this.pattern[item + 1] === ")";
    this.captured.push({ start: position, end: isPosition ? POSITION : UNFINISHED });
    const end = this.match(position, item + (isPosition ? 2 : 1));
    if (end === NO_MATCH) this.captured.pop();
    return end;
  }

  private closeCapture(position: number, item: number): number {
    const capture = this.captured.findLast(({ end }) => end === UNFINISHED);
    if (!capture) throw runtimeError("invalid pattern capture");
    capture.end = position;
    const end = this.match(position, item + 1);
    if (end === NO_MATCH) capture.end = UNFINISHED;
    return end;
  }

  private matchBalanced(position: number, item: number): number {
    const [opening, closing] = this.pattern.slice(item + 2, item + 4);
    if (closing === undefined) throw runtimeError("unbalanced pattern");
    if (this.subject[position] !== opening) return NO_MATCH;
    for (let at = position + 1, depth = 1; at < this.subject.length; at++) {
      if (this.subject[at] === closing) depth--;
      else if (this.subject[at] === opening) depth++;
      if (depth === 0) return this.match(at + 1, item + 4);
    }
    return NO_MATCH;
  }

  private matchAgain(position: number, item: number): number {
    const capture = this.captured[Number(this.pattern[item + 1]) - 1];
    if (!capture || capture.end === UNFINISHED) throw runtimeError("invalid capture index");
    const text = this.subject.slice(capture.start, capture.end);
    return capture.end !== POSITION && this.subject.startsWith(text, position)
      ? this.match(position + text.length, item + 2)
      : NO_MATCH;
  }

  private match(start: number, firstItem: number): number {
    const { pattern } = this;
    let position = start;
    for (let item = firstItem; item < pattern.length && position !== NO_MATCH; ) {
      const character = pattern[item];
      if (character === "(") return this.openCapture(position, item);
      if (character === ")") return this.closeCapture(position, item);
      if (character === "$" && item + 1 === pattern.length)
        return position === this.subject.length ? position : NO_MATCH;
      if (character === "%" && pattern[item + 1] === "b") return this.matchBalanced(position, item);
      if (character === "%" && pattern[item + 1] >= "0" && pattern[item + 1] <= "9")
        return this.matchAgain(position, item);
      const itemEnd = this.itemEnd(item);
      if (itemEnd < pattern.length && "?*+-".includes(pattern[itemEnd]))
        return this.matchRepeated(position, item, itemEnd);
      position = this.matchOne(position, item, itemEnd);
      item = itemEnd;
    }
    return position;
  }
}
