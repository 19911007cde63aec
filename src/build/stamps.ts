/** A stamp is a short text that changes when a file does. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { loadPackage } from "../core/load-on-demand.js";
import { isLongFile } from "../files/index.js";
import { piecesOf } from "./long-sources.js";

export const ABSENT = "";
const BY_CONTENT = "#";

function digestOfAll(pieces: Iterable<Uint8Array | string>): string {
  const hash = loadPackage<typeof import("node:crypto")>("node:crypto").createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return hash.digest("hex");
}

export const digestOf = (data: Uint8Array | string): string => digestOfAll([data]);

export const contentStamp = (content: Uint8Array): string => BY_CONTENT + digestOf(content);

export function readIfPresent(path: string): Buffer | undefined {
  try {
    // A document may name a device, which has no end.
    return statSync(path).isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

const visibleNames = (folder: string): string[] => readdirSync(folder).filter((name) => !name.startsWith("."));

/**
 * A document's own files are rewritten with the same text all the time. Installed ones are many, and are not.
 * A path that ends in a slash stands for the names in a folder.
 */
export function stampOf(path: string, isByContent: boolean): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return path.endsWith("/") ? digestOf(visibleNames(path).join("/")) : "folder";
    if (!stats?.isFile()) return ABSENT;
    if (!isByContent) return `${stats.size} ${stats.mtimeMs}`;
    return BY_CONTENT + digestOfAll(isLongFile(stats.size) ? piecesOf(path) : [readFileSync(path)]);
  } catch {
    return ABSENT;
  }
}

export const isContentStamp = (stamp: string): boolean => stamp.startsWith(BY_CONTENT);

export function changedFiles(stamps: Readonly<Record<string, string>>): string[] {
  return Object.keys(stamps).filter((path) => stampOf(path, isContentStamp(stamps[path])) !== stamps[path]);
}
