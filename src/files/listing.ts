/**
 * One `ls-R` file. A short run asks for a handful of names, which a scan of the raw bytes finds sooner than
 * any index could be built. A run that keeps asking gets a hash index of line offsets.
 */
import type { ByteString } from "../core/bytes.js";
import { isExplicitPath } from "./disk.js";

const SCANS_BEFORE_INDEXING = 24;
const NEWLINE = 10;

interface LineIndex {
  /** For each hash, the first entry, counted from 1. */
  readonly buckets: Int32Array;
  /** Pairs of a line's offset and the next entry with the same hash. */
  readonly entries: Int32Array;
}

function indexLines(bytes: Buffer): LineIndex {
  const buckets = new Int32Array(1 << Math.max(4, 28 - Math.clz32(bytes.length)));
  const entries = new Int32Array(bytes.length + 4);
  const mask = buckets.length - 1;
  let count = 0;
  let hash = 0;
  let end = bytes.length;
  // Backwards, so that each chain lists its lines in the file's order.
  for (let i = bytes.length - 1; i >= 0; i--) {
    const byte = bytes[i];
    if (byte !== NEWLINE) {
      hash = (Math.imul(hash, 31) + byte) | 0;
      continue;
    }
    if (i + 1 < end) {
      entries[2 * ++count] = i;
      entries[2 * count + 1] = buckets[hash & mask];
      buckets[hash & mask] = count;
    }
    hash = 0;
    end = i;
  }
  return { buckets, entries };
}

export class Listing {
  private readonly bytes: Buffer;
  private index: LineIndex | undefined;
  private scans = 0;

  /** `root` ends in a slash. */
  constructor(
    readonly root: ByteString,
    bytes: Buffer,
  ) {
    const isRegular = bytes.at(-1) === NEWLINE && !bytes.subarray(0, 256).includes(13);
    this.bytes = isRegular ? bytes : Buffer.from(`${bytes.toString("latin1").replaceAll("\r\n", "\n")}\n`, "latin1");
  }

  /** The folders that hold `name`, each ending in a slash. */
  foldersOf(name: ByteString): ByteString[] {
    const offsets = ++this.scans > SCANS_BEFORE_INDEXING ? this.lookUp(name) : this.scan(name);
    return offsets.flatMap((offset) => this.folderAbove(offset) ?? []);
  }

  private scan(name: ByteString): number[] {
    // A pattern that began with the newline would stop the search at every line.
    const line = Buffer.from(`${name}\n`, "latin1");
    const offsets: number[] = [];
    for (let at = this.bytes.indexOf(line); at >= 0; at = this.bytes.indexOf(line, at + 1)) {
      if (this.bytes[at - 1] === NEWLINE) offsets.push(at - 1);
    }
    return offsets;
  }

  private lookUp(name: ByteString): number[] {
    this.index ??= indexLines(this.bytes);
    const { buckets, entries } = this.index;
    let hash = 0;
    for (let i = name.length - 1; i >= 0; i--) hash = (Math.imul(hash, 31) + name.charCodeAt(i)) | 0;
    const offsets: number[] = [];
    for (let entry = buckets[hash & (buckets.length - 1)]; entry !== 0; entry = entries[2 * entry + 1]) {
      const start = entries[2 * entry] + 1;
      const end = start + name.length;
      if (this.bytes[end] === NEWLINE && this.bytes.toString("latin1", start, end) === name) offsets.push(start - 1);
    }
    return offsets;
  }

  private folderAbove(offset: number): ByteString | undefined {
    for (let colon = offset; colon > 0; ) {
      colon = this.bytes.lastIndexOf(":\n", colon - 1);
      if (colon < 0) break;
      const heading = this.bytes.toString("latin1", this.bytes.lastIndexOf(NEWLINE, colon) + 1, colon);
      if (!isExplicitPath(heading)) continue;
      if (/\/\.[^/]/.test(heading)) break;
      const folder = heading.startsWith("/") ? heading : this.root + heading.replace(/^\.\//, "");
      return folder.endsWith("/") ? folder : `${folder}/`;
    }
    return undefined;
  }
}
