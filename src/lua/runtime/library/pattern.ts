/** Lua's patterns, read into items. Most become regular expressions, which V8 compiles to machine code. */
import { Backtracker } from "./backtracker.js";

export type Item =
  | { readonly kind: "set"; readonly members: Uint8Array; readonly repeat: string }
  | { readonly kind: "frontier"; readonly members: Uint8Array }
  | { readonly kind: "balance"; readonly open: number; readonly close: number }
  | { readonly kind: "open" | "close" | "position" | "reference"; readonly capture: number }
  | { readonly kind: "end" }
  /** Lua finds a mistake only when a match gets as far as it. */
  | { readonly kind: "mistake"; readonly message: string };

/** The whole match and then the captures, as a regular expression gives them. */
export type Match = (string | number)[] & { index: number };

export interface Matcher {
  /** Where `exec` starts. */
  lastIndex: number;
  exec(text: string): Match | null;
}

const MOST_CAPTURES = 32;
const MOST_ITEMS_IN_EXPRESSION = 150;
const MOST_REMEMBERED_PATTERNS = 2000;
/** Pairs of characters that bound the ranges of each class, in the C locale. */
const CLASS_RANGES: Record<string, string | undefined> = {
  a: "AZaz",
  c: "\0\x1f\x7f\x7f",
  d: "09",
  g: "!~",
  l: "az",
  p: "!/:@[`{~",
  s: "\t\r  ",
  u: "AZ",
  w: "09AZaz",
  x: "09AFaf",
  z: "\0\0",
};

function addEscape(members: Uint8Array, letter: string): void {
  const ranges = CLASS_RANGES[letter.toLowerCase()];
  if (ranges === undefined) {
    members[letter.charCodeAt(0)] = 1;
    return;
  }
  const isComplement = letter < "a";
  let from = 0;
  for (let i = 0; i < ranges.length; i += 2) {
    const end = ranges.charCodeAt(i + 1) + 1;
    members.fill(1, isComplement ? from : ranges.charCodeAt(i), isComplement ? ranges.charCodeAt(i) : end);
    from = end;
  }
  if (isComplement) members.fill(1, from);
}

class PatternReader {
  readonly items: Item[] = [];
  private captures = 0;
  private readonly unclosed: number[] = [];

  constructor(
    private readonly text: string,
    private position: number,
  ) {
    while (this.position < text.length && this.items.at(-1)?.kind !== "mistake") this.items.push(this.item());
    if (this.unclosed.length > 0) this.items.push(mistake("unfinished capture"));
  }

  private item(): Item {
    const character = this.text[this.position++];
    const next: string | undefined = this.text[this.position];
    if (character === "(") return this.opening(next === ")");
    if (character === ")") {
      const capture = this.unclosed.pop();
      return capture === undefined ? mistake("invalid pattern capture") : { kind: "close", capture };
    }
    if (character === "$" && next === undefined) return { kind: "end" };
    if (character === "%" && next === undefined) return mistake("malformed pattern (ends with '%')");
    if (character === "%" && /[bf\d]/.test(next)) return this.special(this.text[this.position++]);
    const members = new Uint8Array(256);
    if (character === "%") addEscape(members, this.text[this.position++]);
    else if (character === ".") members.fill(1);
    else if (character !== "[") members[character.charCodeAt(0)] = 1;
    else if (!this.readSet(members)) return mistake("malformed pattern (missing ']')");
    const repeat = "*+-?".includes(this.text[this.position] ?? "none") ? this.text[this.position++] : "";
    return { kind: "set", members, repeat };
  }

  private opening(isPosition: boolean): Item {
    if (this.captures === MOST_CAPTURES) return mistake("too many captures");
    if (isPosition) this.position++;
    else this.unclosed.push(this.captures);
    return { kind: isPosition ? "position" : "open", capture: this.captures++ };
  }

  private special(letter: string): Item {
    const { text } = this;
    if (letter === "b") {
      if (this.position + 2 > text.length) return mistake("malformed pattern (missing arguments to '%b')");
      return { kind: "balance", open: text.charCodeAt(this.position++), close: text.charCodeAt(this.position++) };
    }
    if (letter === "f") {
      if (text[this.position++] !== "[") return mistake("missing '[' after '%f' in pattern");
      const members = new Uint8Array(256);
      return this.readSet(members) ? { kind: "frontier", members } : mistake("malformed pattern (missing ']')");
    }
    const capture = Number(letter) - 1;
    const isClosed = capture >= 0 && capture < this.captures && !this.unclosed.includes(capture);
    return isClosed ? { kind: "reference", capture } : mistake(`invalid capture index %${letter}`);
  }

  /** Reads from after the `[`, and says whether the set is closed. */
  private readSet(members: Uint8Array): boolean {
    const { text } = this;
    const isComplement = text[this.position] === "^";
    const start = this.position + Number(isComplement);
    let end = start;
    do {
      if (end >= text.length) return false;
      end += text[end] === "%" ? 2 : 1;
    } while (text[end] !== "]");
    for (let i = start; i < end; i++) {
      if (text[i] === "%") addEscape(members, text[++i]);
      else if (text[i + 1] === "-" && i + 2 < end) members.fill(1, text.charCodeAt(i), text.charCodeAt((i += 2)) + 1);
      else members[text.charCodeAt(i)] = 1;
    }
    if (isComplement) for (let code = 0; code < 256; code++) members[code] ^= 1;
    this.position = end + 1;
    return true;
  }
}

function mistake(message: string): Item {
  return { kind: "mistake", message };
}

function setExpression(members: Uint8Array): string {
  const escaped = (code: number): string => `\\x${code.toString(16).padStart(2, "0")}`;
  let ranges = "";
  for (let start = members.indexOf(1); start >= 0; ) {
    const end = members.indexOf(0, start);
    ranges += end === start + 1 ? escaped(start) : `${escaped(start)}-${end < 0 ? "\\uffff" : escaped(end - 1)}`;
    start = end < 0 ? -1 : members.indexOf(1, end);
  }
  return ranges.length === 4 ? ranges : `[${ranges}]`;
}

/** Undefined for an item that a regular expression lacks. */
function itemExpression(item: Item): string | undefined {
  switch (item.kind) {
    case "set":
      return setExpression(item.members) + (item.repeat === "-" ? "*?" : item.repeat);
    case "frontier": {
      // Beyond its ends, a subject counts as holding zero bytes.
      const set = setExpression(item.members);
      return item.members[0] === 1 ? `(?<!${set}|^)(?=${set}|$)` : `(?<!${set})(?=${set})`;
    }
    case "open":
      return "(";
    case "close":
      return ")";
    case "reference":
      return `\\${item.capture + 1}`;
    case "end":
      return "$";
    default:
      return undefined;
  }
}

const matchers = new Map<string, Matcher>();

export function matcherFor(pattern: string): Matcher {
  return matchers.get(pattern) ?? compile(pattern);
}

function compile(pattern: string): Matcher {
  const isAnchored = pattern[0] === "^";
  const { items } = new PatternReader(pattern, Number(isAnchored));
  const parts = items.map(itemExpression);
  const matcher =
    parts.includes(undefined) || items.length > MOST_ITEMS_IN_EXPRESSION
      ? new Backtracker(items, isAnchored)
      : (new RegExp(parts.join(""), isAnchored ? "y" : "g") as Matcher);
  if (matchers.size >= MOST_REMEMBERED_PATTERNS) matchers.clear();
  matchers.set(pattern, matcher);
  return matcher;
}
