/** What is remembered of a document's last build, in the cache folder. */
import { statSync } from "node:fs";
import { bundlePath } from "../core/load-on-demand.js";
import { readCacheFile, writeCacheFile } from "../files/cache.js";
import type { Diagnostic } from "./api.js";
import { digestOf } from "./stamps.js";

const RECORD_VERSION = 1;

export interface BuildRecord {
  /** A digest of all that decides the result besides files. It is empty unless the build was finished and good. */
  readonly settings: string;
  /** Of the inputs and the PDF. */
  readonly stamps: Record<string, string>;
  /** What the passes and tools wrote. */
  readonly generated: readonly string[];
  /** By a tool's product, the key that it was made for. */
  readonly toolKeys: Record<string, string>;
  /** The auxiliary files may be cut short. */
  readonly wasInterrupted: boolean;
  readonly pages: number;
  readonly diagnostics: readonly Diagnostic[];
}

const nameOf = (pdfPath: string): string => `builds/${RECORD_VERSION}-${digestOf(pdfPath).slice(0, 32)}.json`;

export function readRecord(pdfPath: string): BuildRecord | undefined {
  try {
    const { digest, text } = JSON.parse(readCacheFile(nameOf(pdfPath))?.toString() ?? "");
    return digestOf(text) === digest ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export function writeRecord(pdfPath: string, record: BuildRecord): void {
  const text = JSON.stringify(record);
  writeCacheFile(nameOf(pdfPath), Buffer.from(JSON.stringify({ digest: digestOf(text), text })));
}

export function settingsDigest(choices: readonly unknown[]): string {
  const isSetting = /^(TEX|LUA|BIB|BST|OSFONT|QUOIN_TEXLIVE|SOURCE_DATE_EPOCH|FORCE_SOURCE_DATE)/;
  const environment = Object.entries(process.env).filter(([name]) => isSetting.test(name));
  const { size, mtimeMs } = statSync(bundlePath("engine-process"));
  return digestOf(JSON.stringify([choices, environment.sort(), size, mtimeMs]));
}
