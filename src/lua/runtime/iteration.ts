/** `next`, `ipairs` and the loops over them. The order is: the array, other keys, strings; see docs/lua.md. */
import { checkLongInteger, checkTable } from "./arguments.js";
import { add } from "./arithmetic.js";
import { errorWithValue } from "./errors.js";
import { toInteger } from "./numbers.js";
import { index } from "./operations.js";
import { entryKey, LuaTable, NO_ARRAY, NO_HASH } from "./table.js";
import { type LuaFunction, type LuaResult, type LuaValue, WholeFloat } from "./values.js";

export type Entry = [key: LuaValue, value: LuaValue];

export function next(table: LuaValue, key: LuaValue): LuaResult {
  return nextEntry(checkTable(table, 1), key);
}

/**
 * Gives sparse integer keys PUC Lua's order; among strings they have no stable one there. Only `pairs` asks for this:
 * font loaders run `next` over thousands of such tables, and do not care.
 */
export function arrangeKeys(table: LuaValue): void {
  if (table instanceof LuaTable && table.$hash === NO_HASH) table.$others?.arrange(table.$array);
}

export function ipairsStep(table: LuaValue, control: LuaValue): LuaResult {
  const position = add(checkLongInteger(control, 2), 1);
  const value = index(table, position);
  return value === undefined ? undefined : [position, value];
}

/** The entry after `key`, or the first for nil. To visit a whole table, `forEach` is faster. */
export function nextEntry(table: LuaTable, after: LuaValue): Entry | undefined {
  if (table.$rare !== undefined) table.$force();
  if (typeof after === "string") return nextString(table, after);
  const key = after instanceof WholeFloat ? (toInteger(after) ?? after.value) : after;
  const array = table.$array;
  let position = 0;
  if (key === undefined || (Number.isInteger(key) && (key as number) > 0 && (key as number) <= array.length)) {
    for (let i = (key ?? 0) as number; i < array.length; i++) if (array[i] !== undefined) return [i + 1, array[i]];
    if (table.$others !== undefined) table.$others.isArranged = true;
  } else {
    position = (table.$others?.find(key) ?? 0) + 1;
    if (position === 1) throw errorWithValue("invalid key to 'next'");
  }
  const items = table.$others?.items ?? NO_ARRAY;
  for (let i = position; i < items.length; i += 2)
    if (items[i + 1] !== undefined) return [entryKey(items[i]), items[i + 1]];
  return nextString(table, undefined);
}

/** Past this many keys, listing them for every `next(table)` would cost too much. */
const MOST_KEYS_TO_RELIST = 8;

function nextString(table: LuaTable, key: string | undefined): Entry | undefined {
  const hash = table.$hash;
  if (hash === NO_HASH && key === undefined) return undefined;
  const keys = table.$rare?.keys ?? Object.keys(hash);
  const rare = keys.length > MOST_KEYS_TO_RELIST ? table.$rareParts() : undefined;
  let position = rare?.firstLiveKey ?? 0;
  if (key !== undefined) {
    position = (rare !== undefined && keys[rare.keyPosition] === key ? rare.keyPosition : keys.indexOf(key)) + 1;
    if (position === 0) throw errorWithValue("invalid key to 'next'");
  }
  while (position < keys.length && hash[keys[position]] === undefined) position++;
  if (rare !== undefined) {
    // The list must learn of every new key, so stores no longer go straight to the hash.
    table.$open = undefined;
    rare.keys = keys;
    rare.keyPosition = position;
    if (key === undefined) rare.firstLiveKey = position;
  }
  return position < keys.length ? [keys[position], hash[keys[position]]] : undefined;
}

const enum Phase {
  Sequence,
  Array,
  Others,
  Strings,
}

const NO_KEYS: string[] = [];

/** Runs a `for` over `pairs` or `ipairs` without a call and a lookup of the key at each step. */
export class Cursor {
  value: LuaValue = undefined;
  private position = 0;
  private keys = NO_KEYS;

  constructor(
    private readonly table: LuaTable,
    private phase: Phase,
  ) {}

  /** The next key, or nil at the end. */
  advance(): LuaValue {
    const array = this.table.$array;
    if (this.phase <= Phase.Array && this.position < array.length) {
      this.value = array[this.position];
      if (this.value !== undefined) return ++this.position;
    }
    return this.phase === Phase.Strings ? this.advanceInStrings() : this.advanceElsewhere();
  }

  private advanceElsewhere(): LuaValue {
    const { table } = this;
    if (this.phase === Phase.Sequence) {
      this.value = index(table, ++this.position);
      return this.value === undefined ? undefined : this.position;
    }
    if (this.phase === Phase.Array) {
      while (this.position < table.$array.length) {
        this.value = table.$array[this.position++];
        if (this.value !== undefined) return this.position;
      }
      this.position = 0;
      this.phase = Phase.Others;
      if (table.$others !== undefined) table.$others.isArranged = true;
    }
    const items = table.$others?.items ?? NO_ARRAY;
    while (this.position < items.length) {
      this.position += 2;
      this.value = items[this.position - 1];
      if (this.value !== undefined) return entryKey(items[this.position - 2]);
    }
    if (table.$hash !== NO_HASH) this.keys = table.$rare?.keys ?? Object.keys(table.$hash);
    this.phase = Phase.Strings;
    this.position = 0;
    return this.advanceInStrings();
  }

  private advanceInStrings(): LuaValue {
    while (this.position < this.keys.length) {
      const key = this.keys[this.position++];
      this.value = this.table.$hash[key];
      if (this.value !== undefined) return key;
    }
    return undefined;
  }
}

/** What a `for` runs in place of an iterator. The loop's further variables get its fields. */
export interface LoopCursor {
  readonly value: LuaValue;
  readonly third?: LuaValue;
  readonly fourth?: LuaValue;
  advance(): LuaValue;
}

/** A library's iterator, which can spare a loop the call and the array of results at each step. */
export type CursorIterator = LuaFunction & { $cursor?: (state: LuaValue, control: LuaValue) => LoopCursor };

/** A cursor, if the three values of a generic `for` start one of the built-in traversals. */
export function cursorFor(iterator: LuaValue, state: LuaValue, control: LuaValue): LoopCursor | undefined {
  if (!(state instanceof LuaTable)) return (iterator as CursorIterator | undefined)?.$cursor?.(state, control);
  if (iterator === ipairsStep && control === 0) return new Cursor(state, Phase.Sequence);
  if (iterator !== next || control !== undefined) return undefined;
  if (state.$rare !== undefined) state.$force();
  return new Cursor(state, Phase.Array);
}
