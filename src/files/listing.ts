/**
 * One `ls-R` file. A short run asks for a handful of names, which a scan of the raw bytes finds sooner than
 * an index could be read. A run that keeps asking gets a hash index of line offsets, which is kept in the cache.
 */
import type { ByteString } from "../core/bytes.js";
import { readCacheFile, writeCacheFile } from "./cache.js";
import { isExplicitPath } from "./disk.js";

const SCANS_BEFORE_INDEXING = 3;
const INDEX_VERSION = 1;
/** A shorter listing is scanned sooner than its index is read. */
const SHORTEST_INDEXED = 65536;
const STAMP_BYTES = 128;
const NEWLINE = 10;

interface LineIndex {
  /** For each hash, the first entry, counted from 1. */
  readonly buckets: Int32Array;
  /** Pairs of a line's offset and the next entry with the same hash. */
  readonly entries: Int32Array;
}

function bucketCount(bytes: Buffer): number {
  return 1 << Math.max(4, 26 - Math.clz32(bytes.length));
}

function indexLines(bytes: Buffer): LineIndex {
  const buckets = new Int32Array(bucketCount(bytes));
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
  return { buckets, entries: entries.subarray(0, 2 * count + 2) };
}

/** An index file holds the stamp of its listing and its own length, then the buckets and the entries. */
function cachedIndex(root: ByteString, bytes: Buffer, stamp: string): LineIndex {
  const name = `listings/${INDEX_VERSION}${root.replace(/\W+/g, "-").slice(-150)}`;
  const headerFor = (length: number): string => `${stamp} ${length}`.padEnd(STAMP_BYTES);
  const file = readCacheFile(name);
  if (file && file.byteOffset % 4 === 0 && file.toString("latin1", 0, STAMP_BYTES) === headerFor(file.length)) {
    const words = new Int32Array(file.buffer, file.byteOffset + STAMP_BYTES, (file.length - STAMP_BYTES) / 4);
    return { buckets: words.subarray(0, bucketCount(bytes)), entries: words.subarray(bucketCount(bytes)) };
  }
  const index = indexLines(bytes);
  const parts = [index.buckets, index.entries].map((words) => new Uint8Array(words.buffer, 0, words.byteLength));
  const header = headerFor(STAMP_BYTES + parts[0].length + parts[1].length);
  writeCacheFile(name, Buffer.concat([Buffer.from(header), ...parts]));
  return index;
}

export class Listing {
  private readonly bytes: Buffer;
  private readonly shortText: ByteString | undefined;
  private index: LineIndex | undefined;
  private scans = 0;

  /** `root` ends in a slash. `stamp` changes whenever the file does. */
  constructor(
    readonly root: ByteString,
    bytes: Buffer,
    private readonly stamp: string,
  ) {
    const isRegular = bytes.at(-1) === NEWLINE && !bytes.subarray(0, 256).includes(13);
    this.bytes = isRegular ? bytes : Buffer.from(`${bytes.toString("latin1").replaceAll("\r\n", "\n")}\n`, "latin1");
    this.shortText = bytes.length < SHORTEST_INDEXED ? this.bytes.toString("latin1") : undefined;
  }

  /** The folders that hold `name`, each ending in a slash. */
  foldersOf(name: ByteString): ByteString[] {
    const isIndexed = this.shortText === undefined && ++this.scans > SCANS_BEFORE_INDEXING;
    const offsets = isIndexed ? this.lookUp(name) : this.scan(name);
    return offsets.length === 0 ? [] : offsets.flatMap((offset) => this.folderAbove(offset) ?? []);
  }

  private scan(name: ByteString): number[] {
    // A pattern that began with the newline would stop the search at every line.
    const line = `${name}\n`;
    const source = this.shortText ?? this.bytes;
    const offsets: number[] = [];
    const find = (from: number): number =>
      typeof source === "string" ? source.indexOf(line, from) : source.indexOf(line, from, "latin1");
    for (let at = find(0); at >= 0; at = find(at + 1)) {
      if (this.bytes[at - 1] === NEWLINE) offsets.push(at - 1);
    }
    return offsets;
  }

  private lookUp(name: ByteString): number[] {
    this.index ??= cachedIndex(this.root, this.bytes, this.stamp);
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
