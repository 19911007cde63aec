/**
 * Generated code on disk, with V8's bytecode for the functions that a run used. An entry is found by a quick hash and
 * holds the whole source, which is compared, so a hash collision costs only a recompilation.
 */
import { readdirSync, rmSync, statSync } from "node:fs";
import type { Script } from "node:vm";
import { toBuffer, toPath } from "../../core/bytes.js";
import { borrowCacheFile, cacheFolder, writeCacheFile } from "../../files/index.js";
import type { Generated } from "./compiler/generate.js";
import type { Source } from "./compiler/syntax.js";
import type { HelperName } from "./helpers.js";

/** Raise it with every change to the generated code or to what its helpers expect. */
export const CODE_VERSION = 12;
const MOST_ENTRIES = 2000;
const SAMPLES = 256;

/** A short source and its code, which travel in the entry of the long source that was loaded before them. */
export type Companion = [text: string, generated: Generated];

export interface CachedCode extends Generated {
  readonly companions: Companion[];
  /** Borrowed: valid until the next file is read. */
  readonly bytecode: Buffer | undefined;
}

interface Header {
  readonly identity: string;
  readonly helpers: HelperName[];
  readonly companions: Companion[];
  /** Of the source, the code and each piece of data. The bytecode takes the rest. */
  readonly lengths: number[];
}

/** All that shapes the code, apart from the text. */
export function identityOf({ chunkName, isStripped, inner }: Source): string {
  return JSON.stringify([chunkName, isStripped, inner]);
}

function sampledHash(text: string): string {
  const step = Math.ceil(text.length / SAMPLES);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i += step) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

export function cacheKey(source: Source): string {
  return `${source.text.length.toString(36)}-${sampledHash(source.text)}-${sampledHash(identityOf(source))}`;
}

/** V8 accepts bytecode only from the same version with the same flags. */
function entryName(key: string): string {
  return `lua/${CODE_VERSION}-${sampledHash(`${process.versions.v8} ${process.execArgv}`)}/${key}`;
}

export function readCachedCode(key: string, source: Source): CachedCode | undefined {
  const file = borrowCacheFile(entryName(key));
  if (file === undefined) return undefined;
  let end = file.indexOf(10) + 1;
  let header: Header & { size: number };
  try {
    header = JSON.parse(file.toString("latin1", 0, end));
  } catch {
    return undefined;
  }
  if (header?.identity !== identityOf(source) || file.length !== end + header.size) return undefined;
  const [text, code, ...data] = header.lengths.map((length) => file.toString("latin1", end, (end += length)));
  const { helpers, companions } = header;
  return text === source.text ? { code, data, helpers, companions, bytecode: file.subarray(end) } : undefined;
}

/** The data of a cached chunk holds only strings. */
export function writeCachedCode(key: string, source: Source, generated: CachedCode, script: Script): void {
  const texts = [source.text, generated.code, ...(generated.data as string[])];
  const parts = [...texts.map(toBuffer), script.createCachedData()];
  const header: Header = {
    identity: identityOf(source),
    helpers: generated.helpers,
    companions: generated.companions,
    lengths: texts.map(({ length }) => length),
  };
  const size = parts.reduce((sum, part) => sum + part.length, 0);
  writeCacheFile(entryName(key), Buffer.concat([toBuffer(`${JSON.stringify({ ...header, size })}\n`), ...parts]));
}

/** Every edit of a source leaves an entry behind, so a full folder loses the half that was used longest ago. */
export function pruneCachedCode(): void {
  const folder = `${cacheFolder()}/${entryName("")}`;
  try {
    const names = readdirSync(toPath(folder));
    if (names.length <= MOST_ENTRIES) return;
    const entries = names.map((name) => toPath(folder + name)).map((path) => ({ path, used: statSync(path).atimeMs }));
    entries.sort((one, other) => other.used - one.used);
    for (const { path } of entries.slice(MOST_ENTRIES / 2)) rmSync(path, { force: true });
  } catch {
    // The folder is read-only, or another run is pruning it.
  }
}
