/** From a source to a function, through the caches. */

import { Script } from "node:vm";
import { keptAcrossRewinds } from "../../core/rewinding.js";
import type { Chunk, Closure, Factory } from "./closures.js";
import {
  type Companion,
  cacheKey,
  identityOf,
  pruneCachedCode,
  readCachedCode,
  writeCachedCode,
} from "./code-cache.js";
import { type Generated, generate, generateResumable } from "./compiler/generate.js";
import { parse } from "./compiler/parser.js";
import type { Constant, Source } from "./compiler/syntax.js";
import { allHelpers } from "./helpers.js";
import { type Resumable, resumables } from "./resumable.js";
import { type Unit, units } from "./stack.js";
import { lua } from "./state.js";
import type { LuaFunction, LuaResult, LuaValue } from "./values.js";

/** A shorter source is compiled sooner than its entry is read, and is likely to be made on the fly. */
const SHORTEST_CACHED_SOURCE = 1024;
const MOST_COMPANIONS = 300;
const MOST_REMEMBERED_SOURCES = 4096;

interface LoadedUnit extends Unit {
  readonly script: Script;
  readonly instantiate: (chunk: Chunk, data: readonly Constant[], factories: Factory[]) => Factory[];
}

const chunks = keptAcrossRewinds({
  helpers: undefined as ReturnType<typeof allHelpers> | undefined,
  /** By the text of a short source, or the key of a long one. */
  recent: new Map<string, Chunk>(),
  /** Short sources that differ only in their literals have the same code. */
  unitsByCode: new Map<string, LoadedUnit>(),
  /** By the text of a short source. Libraries make hundreds of them at every start, and always the same. */
  shortCode: new Map<string, Generated>(),
  /** Collects the companions of the latest long source, if its entry is yet to be written. */
  companions: undefined as Companion[] | undefined,
  unsaved: [] as (() => void)[],
  isSavedAtExit: false,
});
const postponed = new WeakMap<LuaFunction, Source>();

function loadUnit(
  { chunkName, isStripped }: Source,
  generated: Generated,
  name: string,
  cachedData?: Buffer,
): LoadedUnit {
  const { code } = generated;
  let filename = `lua:${name}`;
  while ((units.get(filename)?.code ?? code) !== code) filename += "+";
  const script = new Script(code, { filename, cachedData });
  const run = script.runInThisContext({ displayErrors: false });
  const helpers = (chunks.helpers ??= allHelpers());
  const used = generated.helpers.map((helper) => helpers[helper]);
  const unit: LoadedUnit = { code, chunkName, isStripped, script, instantiate: (...args) => run(...args, ...used) };
  units.set(filename, unit);
  return unit;
}

function newChunk(source: Source, unit: LoadedUnit, data: readonly Constant[]): Chunk {
  const chunk: Chunk = { source, unit, data, factories: [], resumable: undefined };
  chunk.factories = unit.instantiate(chunk, data, chunk.factories);
  return chunk;
}

function shortCode(source: Source): Generated {
  if (source.inner !== undefined) return generate(source, true);
  let generated = chunks.shortCode.get(source.text);
  if (generated === undefined) {
    generated = generate(source, true);
    chunks.shortCode.set(source.text, generated);
    const survivesJson = generated.data.every((item) => typeof item === "string" || Number.isFinite(item));
    const { companions } = chunks;
    if (survivesJson && companions && companions.length < MOST_COMPANIONS) companions.push([source.text, generated]);
  }
  return generated;
}

function compileShort(source: Source): Chunk {
  const generated = shortCode(source);
  const identity = `${identityOf(source)}${generated.code}`;
  let unit = chunks.unitsByCode.get(identity);
  if (unit === undefined) {
    unit = loadUnit(source, generated, `${units.size}`);
    chunks.unitsByCode.set(identity, unit);
  }
  return newChunk(source, unit, generated.data);
}

function compileLong(source: Source, key: string): Chunk {
  const cached = readCachedCode(key, source);
  const generated = cached ?? { ...generate(source, false), companions: [], bytecode: undefined };
  for (const [text, code] of generated.companions) chunks.shortCode.set(text, code);
  chunks.companions = cached === undefined ? generated.companions : undefined;
  const unit = loadUnit(source, generated, key, generated.bytecode);
  if (cached === undefined || unit.script.cachedDataRejected) {
    if (!chunks.isSavedAtExit) process.once("exit", saveCompiledCode);
    chunks.isSavedAtExit = true;
    chunks.unsaved.push(() => writeCachedCode(key, source, generated, unit.script));
  }
  return newChunk(source, unit, generated.data);
}

/** Writes new code to the disk cache. It waits for the end of a run, when V8 has compiled the functions in use. */
export function saveCompiledCode(): void {
  if (chunks.unsaved.length === 0) return;
  for (const save of chunks.unsaved.splice(0)) save();
  pruneCachedCode();
}

function isSame(one: Source, other: Source): boolean {
  if (one.text !== other.text || one.chunkName !== other.chunkName || one.isStripped !== other.isStripped) return false;
  return one.inner === other.inner || identityOf(one) === identityOf(other);
}

/** The source of a function that `instantiate` has put off. */
export function postponedSource(callee: LuaFunction): Source | undefined {
  return postponed.get(callee);
}

/** Throws a `SyntaxProblem`. `environment` becomes the first upvalue. */
export function instantiate(source: Source, environment: LuaValue): LuaFunction {
  // Code that is made on the fly and has no name is often loaded only to be dumped, which needs no script.
  if (source.chunkName !== source.text || !chunks.shortCode.has(source.text))
    return instantiateNow(source, environment);
  let main: LuaFunction | undefined;
  function $0(this: unknown, ...args: LuaValue[]): LuaResult {
    main ??= instantiateNow(source, environment);
    return main.apply(this, args);
  }
  postponed.set($0, source);
  return $0;
}

function instantiateNow(source: Source, environment: LuaValue): LuaFunction {
  const isShort = source.text.length < SHORTEST_CACHED_SOURCE;
  const key = isShort ? source.text : cacheKey(source);
  resumables.compile = compileResumable;
  let chunk = chunks.recent.get(key);
  if (chunk === undefined || !isSame(chunk.source, source)) {
    chunk = isShort ? compileShort(source) : compileLong(source, key);
    if (chunks.recent.size >= MOST_REMEMBERED_SOURCES)
      for (const known of [chunks.recent, chunks.shortCode]) known.clear();
    chunks.recent.set(key, chunk);
  }
  if (source.chunkName[0] !== "@") lua.pieces.add(chunk.unit.code);
  chunk.unit.main = chunk.factories[0](environment);
  return chunk.unit.main;
}

function compileResumable({ id, chunk, upvalues }: Closure): Resumable {
  chunk.resumable ??= { syntax: parse(chunk.source), factories: new Map() };
  const { syntax, factories } = chunk.resumable;
  let factory = factories.get(id);
  if (factory === undefined) {
    const generated = generateResumable(chunk.source, syntax[id]);
    [factory] = loadUnit(chunk.source, generated, `${units.size}`).instantiate(chunk, generated.data, chunk.factories);
    factories.set(id, factory);
  }
  return factory(...upvalues) as unknown as Resumable;
}
