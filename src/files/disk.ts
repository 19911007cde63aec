/** The few questions that path search asks the system, on byte strings. */

import {
  accessSync,
  constants,
  type Dirent,
  existsSync,
  opendirSync,
  readdirSync,
  readFileSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { type ByteString, fromText, toBuffer, toPath } from "../core/bytes.js";
import { tieToFolder } from "../core/rewinding.js";
import { fileObservers } from "./observers.js";

const QUIET = { throwIfNoEntry: false } as const;

export function statOf(path: ByteString): Stats | undefined {
  try {
    return statSync(toPath(path), QUIET);
  } catch {
    return undefined;
  }
}

export function hasAccess(path: ByteString, mode: number): boolean {
  try {
    accessSync(toPath(path), mode);
    return true;
  } catch {
    return false;
  }
}

export function isFolder(path: ByteString): boolean {
  // Most paths that are asked about do not exist, and `existsSync` builds no objects.
  return path !== "" && existsSync(toPath(`${path}/`));
}

export function isReadableFile(path: ByteString): boolean {
  return existsSync(toPath(path)) && !isFolder(path) && hasAccess(path, constants.R_OK);
}

export function listFolder(path: ByteString): ByteString[] {
  try {
    return readdirSync(toPath(path), "latin1");
  } catch {
    return [];
  }
}

/** In the order of the file system, as C programs see them; `readdirSync` sorts. Throws as `node:fs` does. */
export function entriesOf(folder: ByteString): Dirent[] {
  const entries: Dirent[] = [];
  const reader = opendirSync(toPath(folder), { encoding: "latin1", bufferSize: 256 });
  for (let entry = reader.readSync(); entry; entry = reader.readSync()) entries.push(entry);
  reader.closeSync();
  return entries;
}

/** A file's content, or undefined where it cannot be read. */
export function readBytes(path: ByteString): Buffer | undefined {
  fileObservers.examined?.(path);
  try {
    return readFileSync(toPath(path));
  } catch {
    return undefined;
  }
}

/** Whether a source of this size is read in pieces. */
export const isLongFile = (size: number): boolean => size > 1 << 23;

/** An environment variable. As in Kpathsea, an empty one counts as unset. */
export function environmentValue(name: ByteString): ByteString | undefined {
  if (name === "PWD") tieToFolder();
  const value = process.env[name];
  return value ? fromText(value) : undefined;
}

export function writeToStandardError(message: ByteString): void {
  try {
    writeSync(2, toBuffer(message));
  } catch {
    // A closed stream has no reader to tell.
  }
}

export function warn(message: ByteString): void {
  writeToStandardError(`warning: kpathsea: ${message}.\n`);
}

export function folderOf(path: ByteString): ByteString {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "." : path.slice(0, slash) || "/";
}

export function baseNameOf(path: ByteString): ByteString {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** True for names that are opened as they stand, without a search: `/…`, `./…` and `../…`. */
export function isExplicitPath(name: ByteString): boolean {
  return name.startsWith("/") || name.startsWith("./") || name.startsWith("../");
}
