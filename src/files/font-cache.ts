/**
 * Checksums for what luaotfload stores. It fails for good on a damaged index, but rebuilds a file that it cannot open.
 * The files stay as they are: each sound content has an empty file that is named after its checksum.
 */
import { existsSync } from "node:fs";
import { type ByteString, toPath } from "../core/bytes.js";
import { checksumOf } from "../core/checksum.js";
import { borrowFile } from "../core/scratch-file.js";
import { readableFolders, writeAtomically } from "./cache.js";

const ENTRY = /^(.*)\/texmf-var\/+luatex-cache\/+generic\/+(?:names|fonts)\/./;

/** Undefined for a file that is no such entry, or cannot be read. */
function sealOf(path: ByteString): ByteString | undefined {
  const folder = ENTRY.exec(path)?.[1];
  if (folder === undefined || !readableFolders().includes(folder)) return undefined;
  try {
    const content = borrowFile(toPath(path));
    return `${folder}/texmf-var/seals/${content.length.toString(36)}-${checksumOf(content).toString(36)}`;
  } catch {
    return undefined;
  }
}

/** Call it for a file that has been written whole, before it gets its name. */
export function sealFontCacheEntry(path: ByteString): void {
  const seal = sealOf(path);
  if (seal !== undefined) writeAtomically(seal, "");
}

export function isDamagedFontCacheEntry(path: ByteString): boolean {
  const seal = sealOf(path);
  return seal !== undefined && !existsSync(toPath(seal));
}
