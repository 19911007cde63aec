/** Quoin's cache folder. Where it cannot be written, what it holds is still read, and a temporary folder takes the writes. */

import { constants, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { type ByteString, toBuffer, toPath } from "../core/bytes.js";
import { checksumOf } from "../core/checksum.js";
import { borrowFile } from "../core/scratch-file.js";
import { environmentValue, folderOf, hasAccess, isFolder, isReadableFile, readBytes } from "./disk.js";
import { isConfined, unconfined } from "./observers.js";

const CHECKSUM_BYTES = 4;

const cache = { preferred: "", writable: "" };

function preferredFolder(): ByteString {
  const base = environmentValue("XDG_CACHE_HOME") ?? `${environmentValue("HOME") ?? "/nonesuch"}/.cache`;
  return `${base}/quoin`;
}

/** Node's own recursive `mkdir` can spin for ever on a file system that refuses new entries. */
function makeFolders(folder: ByteString, mode = 0o777): void {
  if (isFolder(folder)) return;
  if (folderOf(folder) !== folder) makeFolders(folderOf(folder));
  try {
    mkdirSync(toPath(folder), mode);
  } catch {
    // Either a concurrent run made it, or the write that follows reports the cause.
  }
}

function makeWritable(folder: ByteString, mode?: number): boolean {
  makeFolders(folder, mode);
  return isFolder(folder) && hasAccess(folder, constants.W_OK);
}

/** Caches hold code, so a folder in a shared place counts only if nobody else can have filled it. */
function isPrivate(folder: ByteString): boolean {
  const stats = lstatSync(toPath(folder));
  return stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid) && (stats.mode & 0o022) === 0;
}

function temporaryFolder(): ByteString | undefined {
  const name = `quoin-${process.getuid?.() ?? "cache"}`;
  return [environmentValue("TMPDIR") ?? "/tmp", "/tmp", "/var/tmp", "/dev/shm"]
    .map((parent) => `${parent}/${name}`)
    .find((folder) => makeWritable(folder, 0o700) && isPrivate(folder));
}

/** The folder to write caches into. It exists, unless nothing at all is writable. */
export function cacheFolder(): ByteString {
  const preferred = preferredFolder();
  if (cache.preferred !== preferred) {
    cache.preferred = preferred;
    cache.writable = makeWritable(preferred) ? preferred : (temporaryFolder() ?? preferred);
  }
  return cache.writable;
}

export function readableFolders(): ByteString[] {
  const writable = cacheFolder();
  return writable === cache.preferred ? [writable] : [writable, cache.preferred];
}

/** The path of the cache entry `name` (such as `formats/plain.fmt`), if there is one. */
export function findCacheFile(name: ByteString): ByteString | undefined {
  return readableFolders()
    .map((folder) => `${folder}/${name}`)
    .find(isReadableFile);
}

/** An entry ends in its checksum. V8 would run damaged bytecode, and crash. */
function contentIfSound(file: Buffer | undefined): Buffer | undefined {
  if (file === undefined || file.length < CHECKSUM_BYTES) return undefined;
  const content = file.subarray(0, -CHECKSUM_BYTES);
  return file.readInt32LE(content.length) === ~checksumOf(content) ? content : undefined;
}

/** Undefined also for an entry that is damaged. */
export function readCacheFile(name: ByteString): Buffer | undefined {
  return unconfined(() => {
    const path = findCacheFile(name);
    return path === undefined ? undefined : contentIfSound(readBytes(path));
  });
}

/** Like `readCacheFile`, with bytes that are valid only until the next `borrowFile`. */
export function borrowCacheFile(name: ByteString): Buffer | undefined {
  for (const folder of readableFolders()) {
    try {
      return contentIfSound(unconfined(() => borrowFile(toPath(`${folder}/${name}`))));
    } catch {
      // It may be in the other folder.
    }
  }
  return undefined;
}

/** Stores a cache entry. A failure only costs time later, so it is not an error. */
export function writeCacheFile(name: ByteString, data: Uint8Array | ByteString): boolean {
  if (isConfined()) return false;
  const content = typeof data === "string" ? toBuffer(data) : data;
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  // Inverted, so that a file of zeros is not sound.
  checksum.writeInt32LE(~checksumOf(content));
  return writeAtomically(`${cacheFolder()}/${name}`, Buffer.concat([content, checksum]));
}

/** A name beside `path` that no other process or thread uses. */
export function temporaryNameFor(path: ByteString): ByteString {
  return `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
}

/** Writes a file, with its folders, so that readers see all of it or none. False if that was not possible. */
export function writeAtomically(path: ByteString, data: Uint8Array | ByteString): boolean {
  const temporary = toPath(temporaryNameFor(path));
  if (!makeWritable(folderOf(path))) return false;
  try {
    writeFileSync(temporary, typeof data === "string" ? toBuffer(data) : data);
    renameSync(temporary, toPath(path));
    return true;
  } catch {
    rmSync(temporary, { force: true });
    return false;
  }
}

export function ownTexmfVar(): ByteString {
  const folder = `${cacheFolder()}/texmf-var`;
  makeFolders(folder);
  return folder;
}

export function ownTexmfCache(): ByteString {
  ownTexmfVar();
  return readableFolders()
    .map((folder) => `${folder}/texmf-var`)
    .join(":");
}
