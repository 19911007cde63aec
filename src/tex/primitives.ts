/**
 * Where families of primitives declare their names and behaviour. It imports nothing of the front end, so a family
 * can call it while it loads. A handler that is given for one modifier takes precedence over the command's own.
 */
import type { ByteString } from "../core/bytes.js";
import type { Cmd } from "./commands.js";

/** Which group of `tex.extraprimitives` a name is in. INITEX defines only `tex` and `core`; `none` has no user. */
export type Origin = "tex" | "core" | "etex" | "luatex" | "none";

export interface Primitive {
  readonly name: string;
  readonly origin: Origin;
  readonly cmd: Cmd;
  readonly modifier: number;
}

type Names = Readonly<Record<string, number>>;
const declarations: [Origin, Cmd, Names | (() => Names)][] = [];

/** Names primitives of one command, each with its modifier. A function is called only if the names are needed. */
export function definePrimitives(origin: Origin, cmd: Cmd, names: Names | (() => Names)): void {
  declarations.push([origin, cmd, names]);
}

const index = { byName: new Map<string, Primitive>(), byMeaning: new Map<number, string>() };
const meaningKey = (cmd: Cmd, modifier: number): number => modifier * 256 + cmd;

export function allPrimitives(): ReadonlyMap<string, Primitive> {
  for (const [origin, cmd, names] of declarations.splice(0)) {
    for (const [name, modifier] of Object.entries(typeof names === "function" ? names() : names)) {
      index.byName.set(name, { name, origin, cmd, modifier });
      // Of two names for one meaning, the later is the one that is shown.
      index.byMeaning.set(meaningKey(cmd, modifier), name);
    }
  }
  return index.byName;
}

export function primitiveName(cmd: Cmd, modifier: number): string | undefined {
  allPrimitives();
  return index.byMeaning.get(meaningKey(cmd, modifier));
}

export const enum Modes {
  Vertical = 1,
  Horizontal = 2,
  Math = 4,
  NonMath = 3,
  Any = 7,
}

/** The kinds of internal quantity, in the order in which one is coerced to another. */
export const enum Level {
  Int,
  Attribute,
  Dimen,
  Glue,
  MuGlue,
  Direction,
  FontIdentifier,
  Tokens,
}

export const enum Prefix {
  Long = 1,
  Outer = 2,
  Global = 4,
  Protected = 8,
}

export type Handler = (modifier: number) => void;
export type Assigner = (modifier: number, isGlobal: boolean, prefixes: Prefix) => void;
/** Returns through `intValue`, `dimenValue`, `glueValue` and their kin in `scanning/quantities.ts`. */
export type Reader = (modifier: number, wanted: Level) => number;
export type Describer = (modifier: number) => ByteString | undefined;

export const COMMAND_COUNT = 256;

class HandlerTable<Callback> {
  private readonly general: (Callback | undefined)[];
  private readonly byModifier: ((Callback | undefined)[] | undefined)[];

  constructor(size: number) {
    this.general = new Array(size).fill(undefined);
    this.byModifier = new Array(size).fill(undefined);
  }

  set(key: number, callback: Callback, modifier: number | undefined): void {
    if (modifier === undefined) this.general[key] = callback;
    else (this.byModifier[key] ??= [])[modifier] = callback;
  }

  get(key: number, modifier: number): Callback | undefined {
    return this.byModifier[key]?.[modifier] ?? this.general[key];
  }
}

/** Keyed by the mode's magnitude times `COMMAND_COUNT`, plus the command. */
export const executors = new HandlerTable<Handler>(4 * COMMAND_COUNT);
export const expanders = new HandlerTable<Handler>(COMMAND_COUNT);
export const assigners = new HandlerTable<Assigner>(COMMAND_COUNT);
export const readers = new HandlerTable<Reader>(COMMAND_COUNT);
export const describers = new HandlerTable<Describer>(COMMAND_COUNT);

/** What a command does in these modes. Where it has no handler, TeX says that you can't use it there. */
export function onExecute(cmds: Cmd | readonly Cmd[], modes: Modes, handler: Handler, modifier?: number): void {
  for (const cmd of typeof cmds === "number" ? [cmds] : cmds) {
    for (let mode = 1; mode <= 3; mode++) {
      if (modes & (1 << (mode - 1))) executors.set(mode * COMMAND_COUNT + cmd, handler, modifier);
    }
  }
}

export function onExpand(cmd: Cmd, handler: Handler, modifier?: number): void {
  expanders.set(cmd, handler, modifier);
}

/** An assignment, which works in any mode, after prefixes, and before `\afterassignment`'s token. */
export function onAssign(cmd: Cmd, assigner: Assigner, modifier?: number): void {
  assigners.set(cmd, assigner, modifier);
}

/** The value of a command after `\the` or where a number is wanted. */
export function onRead(cmd: Cmd, reader: Reader, modifier?: number): void {
  readers.set(cmd, reader, modifier);
}

/** What `\meaning` says of a command that is not simply a primitive's name. */
export function onDescribe(cmd: Cmd, describer: Describer): void {
  describers.set(cmd, describer, undefined);
}
