/** The `ls-R` and `aliases` files of all trees. */
import type { ByteString } from "../core/bytes.js";
import { baseNameOf, folderOf, isReadableFile, readBytes, statOf } from "./disk.js";
import { Listing } from "./listing.js";

const NO_NAMES: readonly ByteString[] = [];

/** Whether `folder`, which ends in a slash, is one that `pattern` with its `//` stands for. */
export function folderMatches(folder: ByteString, pattern: ByteString): boolean {
  const gap = pattern.indexOf("//", 1);
  if (gap < 0) return folder === pattern || folder === `${pattern}/`;
  if (!folder.startsWith(pattern.slice(0, gap + 1))) return false;
  let restStart = gap;
  while (pattern[restStart] === "/") restStart++;
  if (restStart === pattern.length) return true;
  const rest = pattern.slice(restStart);
  for (let slash = gap; slash >= 0; slash = folder.indexOf("/", slash + 1)) {
    if (folderMatches(folder.slice(slash + 1), rest)) return true;
  }
  return false;
}

/** Adds the pairs `real alias` of a file to `aliases`. */
export function addAliases(aliases: Map<ByteString, ByteString[]>, text: ByteString): void {
  for (const [, real, alias] of text.matchAll(/^[ \t]*([^\s%#]\S*)[ \t]+([^\s%]+)/gm)) {
    aliases.set(alias, [...(aliases.get(alias) ?? []), real]);
  }
}

export class Database {
  private readonly listings: Listing[] = [];
  private readonly aliases = new Map<ByteString, ByteString[]>();
  private readonly foldersByName = new Map<ByteString, ByteString[]>();

  constructor(trees: readonly ByteString[]) {
    for (const tree of trees) {
      const root = tree.replace(/\/*$/, "/");
      const file = [`${root}ls-R`, `${root}ls-r`].find(isReadableFile);
      const stats = file && statOf(file);
      const bytes = file && readBytes(file);
      if (!stats || !bytes) continue;
      this.listings.push(new Listing(root, bytes, `${stats.dev} ${stats.ino} ${stats.ctimeMs} ${bytes.length}`));
      if (isReadableFile(`${root}aliases`))
        addAliases(this.aliases, readBytes(`${root}aliases`)?.toString("latin1") ?? "");
    }
  }

  covers(pattern: ByteString): boolean {
    for (const listing of this.listings) if (pattern.startsWith(listing.root)) return true;
    return false;
  }

  private foldersOf(name: ByteString): ByteString[] {
    let folders = this.foldersByName.get(name);
    if (!folders) {
      folders = this.listings.flatMap((listing) => listing.foldersOf(name));
      this.foldersByName.set(name, folders);
    }
    return folders;
  }

  private isAnyIn(folders: readonly ByteString[], pattern: ByteString): boolean {
    for (let i = 0; i < folders.length; i++) if (folderMatches(folders[i], pattern)) return true;
    return false;
  }

  lists(name: ByteString): boolean {
    const base = baseNameOf(name);
    return this.aliases.has(base) || this.foldersOf(base).length > 0;
  }

  /** The listed files called `name`, which may have a folder part, that lie where `pattern` says and exist. */
  find(name: ByteString, pattern: ByteString): ByteString[] {
    const base = baseNameOf(name);
    const place = base === name ? pattern : `${pattern}/${folderOf(name)}`;
    const realNames = this.aliases.get(base) ?? NO_NAMES;
    if (realNames === NO_NAMES && !this.isAnyIn(this.foldersOf(base), place)) return [];
    const found: ByteString[] = [];
    for (const candidate of [base, ...realNames]) {
      for (const folder of this.foldersOf(candidate)) {
        const file =
          folderMatches(folder, place) && [candidate, ...realNames].find((each) => isReadableFile(folder + each));
        if (file) found.push(folder + file);
      }
    }
    return found;
  }
}
