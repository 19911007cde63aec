/**
 * Lua's call stack, read from V8's when something asks for it. Host functions whose names start with `$` are
 * machinery and do not count as Lua's "C functions"; three of them also mark a boundary.
 */
import { keptAcrossRewinds } from "../../core/rewinding.js";
import { readSite, type Site } from "./annotations.js";
import { shortSource } from "./compiler/syntax.js";
import type { LuaFunction } from "./values.js";

/** Generated code that V8 has loaded. */
export interface Unit {
  readonly code: string;
  readonly chunkName: string;
  readonly isStripped: boolean;
  /** The outermost function of the latest load, which stands in for a running one: V8 does not show those. */
  main?: LuaFunction;
}

export interface LuaLevel {
  readonly unit: Unit;
  readonly id: number;
  readonly site: Site;
  isTailCalled: boolean;
}

export interface HostLevel {
  readonly unit?: undefined;
  readonly site?: undefined;
  readonly isTailCalled?: undefined;
}

export type Level = LuaLevel | HostLevel;

/** By script name. */
export const units = keptAcrossRewinds(new Map<string, Unit>());

const HOST: HostLevel = {};
const MOST_FRAMES = 20000;

/** The id in the name of a compiled Lua function, or NaN for any other name. */
export function functionId(name: string): number {
  return name.length > 1 && name[0] === "$" ? Number(name.slice(1)) : Number.NaN;
}

function $framesOf(error: Error | undefined, limit: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = limit;
  try {
    const frames: unknown = (error ?? new Error()).stack;
    return Array.isArray(frames) ? frames : [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function levelsOf(frames: NodeJS.CallSite[], wanted: number): Level[] {
  const levels: Level[] = [];
  let isInHost = false;
  for (const frame of frames) {
    const name = frame.getFunctionName() ?? "";
    const script = frame.getFileName();
    const unit = units.get(script ?? "");
    if (unit === undefined) {
      const isBoundary = /^\$(raise|protect|resume)/.test(name);
      if (isBoundary && isInHost) levels.push(HOST);
      if (name.startsWith("$resume")) break;
      isInHost = !isBoundary && (isInHost || (Boolean(script) && name[0] !== "$"));
    } else if (functionId(name) >= 0) {
      const site = readSite(unit.code, frame.getPosition());
      if (isInHost && site.isCall) levels.push(HOST);
      isInHost = false;
      const callee = levels.at(-1);
      if (site.isTailCall && callee?.unit !== undefined) callee.isTailCalled = true;
      else levels.push({ unit, id: functionId(name), site, isTailCalled: false });
      if (levels.length >= wanted) break;
    }
  }
  if (isInHost && levels.length === 0) levels.push(HOST);
  return levels;
}

/** At least `wanted` levels if there are so many. Level 0 is the running function. */
function $stackLevels(wanted: number): Level[] {
  for (let limit = 12; ; limit *= 8) {
    const frames = $framesOf(undefined, Math.min(limit, MOST_FRAMES));
    const levels = levelsOf(frames, wanted);
    if (levels.length >= wanted || frames.length < limit) return levels;
  }
}
export const stackLevels = $stackLevels;

/** The innermost Lua level of the stack that a JavaScript error recorded. */
export function levelOfError(error: Error): Level | undefined {
  return levelsOf($framesOf(error, 0), 2).find((level) => level.unit !== undefined);
}

export function currentLine(level: Level): number {
  return level.unit === undefined || level.unit.isStripped ? -1 : level.site.line;
}

/** `luaL_where`. */
export function positionOf(level: Level | undefined): string {
  if (level?.unit === undefined || level.unit.isStripped) return "";
  return `${shortSource(level.unit.chunkName)}:${level.site.line}: `;
}
