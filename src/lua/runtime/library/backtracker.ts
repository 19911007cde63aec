import { runtimeError } from "../errors.js";
import type { Item, Match, Matcher } from "./pattern.js";

const DEEPEST_MATCH = 200;
const FAILED = -1;
/** The end of a position capture. */
const NO_END = -1;

/** Matches the patterns that are no regular expressions: those with `%b`, `()` or a mistake. */
export class Backtracker implements Matcher {
  lastIndex = 0;
  private text = "";
  /** The bytes with which a match can start, if it cannot be empty. */
  private readonly openers: Uint8Array | undefined;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(
    private readonly items: Item[],
    private readonly isAnchored: boolean,
  ) {
    const first = items.find(({ kind }) => kind !== "open" && kind !== "position");
    if (first?.kind === "balance") this.openers = new Uint8Array(256).fill(1, first.open, first.open + 1);
    else if (first?.kind === "set" && (first.repeat === "" || first.repeat === "+")) this.openers = first.members;
  }

  exec(text: string): Match | null {
    this.text = text;
    const last = this.isAnchored ? Math.min(this.lastIndex, text.length) : text.length;
    for (let start = this.lastIndex; start <= last; start++) {
      if (this.openers !== undefined && !this.isIn(this.openers, start)) continue;
      const end = this.matchFrom(0, start, 0);
      if (end === FAILED) continue;
      const match = [text.slice(start, end)] as Match;
      for (let i = 0; i < this.starts.length; i++) match.push(this.captured(i));
      match.index = start;
      return match;
    }
    return null;
  }

  private captured(capture: number): string | number {
    const start = this.starts[capture];
    return this.ends[capture] === NO_END ? start + 1 : this.text.slice(start, this.ends[capture]);
  }

  private isIn(members: Uint8Array, position: number): boolean {
    return position < this.text.length && members[this.text.charCodeAt(position)] === 1;
  }

  /** Where the items from `first` on end if they match at `start`. */
  private matchFrom(first: number, start: number, depth: number): number {
    if (depth >= DEEPEST_MATCH) throw runtimeError("pattern too complex");
    let position = start;
    for (let i = first; i < this.items.length && position !== FAILED; i++) {
      const item = this.items[i];
      if (item.kind !== "set") position = this.step(item, position);
      else if (!this.isIn(item.members, position))
        position = item.repeat === "" || item.repeat === "+" ? FAILED : position;
      else if (item.repeat === "") position++;
      else return this.repeat(item.members, item.repeat, i + 1, position, depth + 1);
    }
    return position;
  }

  private repeat(members: Uint8Array, repeat: string, rest: number, start: number, depth: number): number {
    let position = start;
    if (repeat === "-") {
      for (; ; position++) {
        const end = this.matchFrom(rest, position, depth);
        if (end !== FAILED || !this.isIn(members, position)) return end;
      }
    }
    do position++;
    while (repeat !== "?" && this.isIn(members, position));
    for (const least = repeat === "+" ? start + 1 : start; position >= least; position--) {
      const end = this.matchFrom(rest, position, depth);
      if (end !== FAILED) return end;
    }
    return FAILED;
  }

  private step(item: Exclude<Item, { kind: "set" }>, position: number): number {
    const { text } = this;
    switch (item.kind) {
      case "open":
      case "position":
        this.starts[item.capture] = position;
        this.ends[item.capture] = NO_END;
        return position;
      case "close":
        this.ends[item.capture] = position;
        return position;
      case "reference": {
        const earlier = this.captured(item.capture);
        return typeof earlier === "string" && text.startsWith(earlier, position) ? position + earlier.length : FAILED;
      }
      case "frontier": {
        const isInside = (offset: number): boolean => item.members[text.charCodeAt(offset) || 0] === 1;
        return !isInside(position - 1) && isInside(position) ? position : FAILED;
      }
      case "balance":
        return this.balance(item.open, item.close, position);
      case "end":
        return position === text.length ? position : FAILED;
      case "mistake":
        throw runtimeError(item.message);
    }
  }

  private balance(open: number, close: number, start: number): number {
    const { text } = this;
    if (start >= text.length || text.charCodeAt(start) !== open) return FAILED;
    for (let position = start + 1, level = 1; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code === close && --level === 0) return position + 1;
      if (code === open && code !== close) level++;
    }
    return FAILED;
  }
}
