/** Searching on the disk itself, for the path elements that no `ls-R` covers. */

import { readdirSync } from "node:fs";
import { type ByteString, toPath } from "../core/bytes.js";
import { keptAcrossRewinds, tieToFolder } from "../core/rewinding.js";
import { baseNameOf, entriesOf, folderOf, isFolder, isReadableFile, listFolder, statOf } from "./disk.js";
import { examined } from "./observers.js";

function subfoldersOf(folder: ByteString): ByteString[] {
  try {
    return entriesOf(folder)
      .filter((entry) => !entry.name.startsWith(".") && !entry.isFile())
      .map((entry) => `${folder}${entry.name}/`);
  } catch {
    // An unreadable folder has nothing to find.
    return [];
  }
}

/** `folder` and all below it. `ancestors` keeps symbolic links from leading round in a circle. */
function treeAt(folder: ByteString, ancestors: readonly string[]): ByteString[] {
  const stats = statOf(folder);
  const identity = `${stats?.dev}:${stats?.ino}`;
  if (!stats?.isDirectory() || ancestors.includes(identity)) return [];
  return [folder, ...subfoldersOf(folder).flatMap((subfolder) => treeAt(subfolder, [...ancestors, identity]))];
}

/** The existing folders that a path element stands for, each ending in a slash. */
export function foldersOfPattern(pattern: ByteString): ByteString[] {
  const gap = pattern.indexOf("//");
  if (pattern[0] !== "/" && gap < 0) examined(pattern);
  else if (pattern[0] !== "/") tieToFolder();
  if (gap < 0) return pattern !== "" && isFolder(pattern) ? [pattern.replace(/\/?$/, "/")] : [];
  if (!isFolder(pattern.slice(0, gap + 1))) return [];
  const tree = treeAt(pattern.slice(0, gap + 1), []);
  const rest = pattern.slice(gap).replace(/^\/+/, "");
  return rest === "" ? tree : tree.flatMap((folder) => foldersOfPattern(folder + rest));
}

const PLAIN_FIRST_PART = /^[\w+-][ -.0-~]*(?=\/|$)/;

interface KnownListing {
  readonly stamp: string;
  /** When the folder was first seen with this stamp, in seconds of the process. */
  readonly since: number;
  text: string | undefined;
}

const knownListings = keptAcrossRewinds(new Map<ByteString, KnownListing>());

/** A folder's names in lower case, between slashes. A folder of many documents takes long to list. */
function foldedListing(folder: ByteString): string {
  const { dev, ino, ctimeMs = 0 } = statOf(folder) ?? {};
  const stamp = `${dev} ${ino} ${ctimeMs}`;
  let known = knownListings.get(folder);
  if (known?.stamp !== stamp) knownListings.set(folder, (known = { stamp, since: process.uptime(), text: undefined }));
  if (known.text !== undefined) return known.text;
  // Until the file system's clock has ticked, a change may leave the folder's time as it is.
  const isSettled = process.uptime() - known.since > (ctimeMs % 1000 === 0 ? 2.1 : 0.02);
  const text = `/${readdirSync(toPath(folder), "latin1").join("/").toLowerCase()}/`;
  if (isSettled && ino !== undefined) known.text = text;
  return text;
}

/** Those of `names` that may be in `folder`, in any case. One listing is much cheaper than asking for each name. */
export function namesWorthTrying(folder: ByteString, names: readonly ByteString[]): readonly ByteString[] {
  let listing: string;
  try {
    listing = foldedListing(folder);
  } catch {
    // A folder may let its files be opened although it cannot be listed.
    return names;
  }
  return names.filter((name) => {
    const part = PLAIN_FIRST_PART.exec(name);
    return part === null || listing.includes(`/${part[0].toLowerCase()}/`);
  });
}

function foldCase(name: ByteString): ByteString {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** A readable file whose name differs from `path` only in case. `listings` spares one search repeated reads. */
export function findIgnoringCase(path: ByteString, listings: Map<ByteString, ByteString[]>): ByteString | undefined {
  const folder = folderOf(path);
  let names = listings.get(folder);
  if (!names) {
    names = listFolder(folder);
    listings.set(folder, names);
  }
  const wanted = foldCase(baseNameOf(path));
  return names
    .filter((name) => name.length === wanted.length && foldCase(name) === wanted)
    .map((name) => `${folder}/${name}`)
    .find(isReadableFile);
}
