/**
 * The file level of PDF output: objects, object streams and the cross-reference section. Objects reach the file in
 * the order of the calls, whenever their compressed bytes arrive, so the file never depends on timing.
 */
import { type ByteString, toBuffer } from "../core/bytes.js";
import { deflateNow } from "../core/deflate.js";
import { md5 } from "../core/md5.js";
import { reference } from "./syntax.js";
import { BufferedOutput } from "./writer-output.js";
import { CrossReferences, Placement } from "./writer-xref.js";

/** Bytes that another thread is still making. Neither method is called again once one has given them. */
export interface PendingBytes {
  poll(): Uint8Array | undefined;
  wait(): Uint8Array;
}

/** Must be done with `bytes` when it returns (by copying them, if need be): callers reuse their buffers. */
export type Deflate = (bytes: Uint8Array, level: number) => Uint8Array | PendingBytes;

export interface PdfWriterOptions {
  /** Opens the file, at the first write. Giving `undefined` discards the output, as draft mode does. */
  open: () => number | undefined;
  deflate?: Deflate;
}

export interface Trailer {
  root: number;
  info?: number;
  /** Further dictionary entries, as PDF source. */
  entries?: ByteString;
  /** The value of `/ID`, as PDF source: see `fileIdentifier`. */
  id?: ByteString;
}

/** The lowest `objectCompressLevel` at which an object goes into an object stream. */
export const enum Packing {
  Always = 1,
  Copied = 2,
  Info = 3,
  Never = 4,
}

interface QueuedObject {
  number: number;
  /** The whole object, or for a stream the entries of its dictionary. */
  text: ByteString;
  data: Uint8Array | PendingBytes | undefined;
}

const OBJECTS_PER_STREAM = 100;
const HIGHEST_STRUCTURE_LEVEL = 5;
const MAX_QUEUED_STREAMS = 64;
const MAX_QUEUED_BYTES = 1 << 24;

/** LuaTeX's `/ID`: a digest of the start time (seconds since 1970), the working folder and the file's name. */
export function fileIdentifier(startTime: number, folder: ByteString, fileName: ByteString): ByteString {
  const time = new Date(startTime * 1000).toISOString().replace(/[-:]|\.\d+/g, "");
  const digest = md5(`${time}${folder}/${fileName}`).toString("hex").toUpperCase();
  return `[ <${digest}> <${digest}> ]`;
}

export class PdfWriter {
  /** The version and `objectCompressLevel` must be set before the first write; `compressLevel` may change. */
  majorVersion = 1;
  minorVersion = 5;
  objectCompressLevel = 0;
  compressLevel = 0;
  deflate: Deflate;
  /** For "PDF statistics", with `objectCount`. */
  compressedObjectCount = 0;
  objectStreamCount = 0;
  streamCount = 0;

  private readonly output: BufferedOutput;
  private readonly references = new CrossReferences();
  private readonly queue: QueuedObject[] = [];
  private queuedStreams = 0;
  private queuedBytes = 0;
  private objectStream = { number: 0, count: 0, index: "", body: "" };

  constructor(options: PdfWriterOptions) {
    this.output = new BufferedOutput(options.open);
    this.deflate = options.deflate ?? deflateNow;
  }

  /** The highest object number given out. */
  get objectCount(): number {
    return this.references.placements.length - 1;
  }

  get started(): boolean {
    return this.output.position > 0;
  }

  /** The size of the file so far. Waits for pending streams. */
  get byteCount(): number {
    this.drain(true);
    return this.output.position;
  }

  /** What waits for its object stream to fill up. */
  get unwrittenObjects(): Readonly<{ count: number; body: ByteString }> {
    return this.objectStream;
  }

  reserve(): number {
    return this.references.add();
  }

  isWritten(number: number): boolean {
    return (this.references.placements[number] ?? Placement.Free) !== Placement.Free;
  }

  isObjectStream(number: number): boolean {
    const { placements, positions } = this.references;
    return placements.some(
      (placement, member) => placement === Placement.InObjectStream && positions[member] === number,
    );
  }

  /** Numbers the object stream that the next packed object will go into, ahead of the objects that it refers to. */
  reserveObjectStream(): void {
    if (this.usesObjectStreams) this.objectStream.number ||= this.reserve();
  }

  /** Opens the file and writes the header, unless that has happened. Every write does this by itself. */
  start(): void {
    if (this.started) return;
    this.output.write(`%PDF-${this.majorVersion}.${this.minorVersion}\n%\xcc\xd5\xc1\xd4\xc5\xd8\xd0\xc4\xc6\n`);
  }

  /** Writes `source` as a reserved object. */
  writeObject(number: number, source: ByteString, packing = Packing.Always): void {
    if (this.usesObjectStreams && packing !== Packing.Never && this.objectCompressLevel >= packing) {
      this.pack(number, source);
    } else this.enqueue(number, source, undefined);
  }

  /** Reserves an object, writes it and gives its number. */
  addObject(source: ByteString, packing = Packing.Always): number {
    const number = this.reserve();
    this.writeObject(number, source, packing);
    return number;
  }

  /**
   * Writes a stream, deflated unless `level` is 0. `entries` is the inside of its dictionary without `/Filter` and
   * `/Length`. The caller may reuse `data` afterwards.
   */
  writeStream(number: number, entries: ByteString, data: Uint8Array | ByteString, level = this.compressLevel): void {
    const bytes = typeof data === "string" ? toBuffer(data) : data;
    if (level <= 0) this.enqueue(number, entries, bytes);
    else
      this.enqueue(number, `${entries}${entries && " "}/Filter /FlateDecode`, this.deflate(bytes, Math.min(level, 9)));
  }

  /** Reserves a stream, writes it and gives its number. */
  addStream(entries: ByteString, data: Uint8Array | ByteString, level = this.compressLevel): number {
    const number = this.reserve();
    this.writeStream(number, entries, data, level);
    return number;
  }

  /** Writes a stream whose bytes are, or will be, encoded already: `entries` names the filter, but has no `/Length`. */
  writeEncodedStream(number: number, entries: ByteString, data: Uint8Array | PendingBytes): void {
    this.enqueue(number, entries, data);
  }

  /** Writes the cross-references and the trailer, closes the file and gives its size. */
  finish(trailer: Trailer): number {
    this.start();
    this.flushObjectStream();
    const start = this.byteCount;
    const entries = [
      `/Root ${reference(trailer.root)}`,
      trailer.info && `/Info ${reference(trailer.info)}`,
      trailer.entries,
      trailer.id && `/ID ${trailer.id}`,
    ]
      .filter(Boolean)
      .join(" ");
    if (this.usesObjectStreams) this.writeCrossReferenceStream(start, entries);
    else this.output.write(`${this.references.table()}trailer\n<< /Size ${this.objectCount + 1} ${entries} >>\n`);
    this.drain(true);
    this.output.write(`startxref\n${start}\n%%EOF\n`);
    this.output.flush();
    this.output.close();
    return this.output.position;
  }

  /** Closes an unfinished file, which the owner then removes. */
  abandon(): void {
    this.queue.length = 0;
    this.output.close();
  }

  /** Objects and cross-references repeat so much that zlib's higher levels take far longer for almost nothing. */
  private get structureLevel(): number {
    return Math.min(this.compressLevel, HIGHEST_STRUCTURE_LEVEL);
  }

  private get usesObjectStreams(): boolean {
    return this.objectCompressLevel > 0 && (this.majorVersion > 1 || this.minorVersion >= 5);
  }

  private writeCrossReferenceStream(start: number, entries: ByteString): void {
    const number = this.reserve();
    this.references.placements[number] = Placement.InFile;
    this.references.positions[number] = start;
    let width = 2;
    while (Math.max(start, number) >= 256 ** width) width++;
    const layout = `/Type /XRef /Index [ 0 ${number + 1} ] /Size ${number + 1} /W [ 1 ${width} 1 ]`;
    this.writeStream(number, `${layout} ${entries}`, this.references.rows(width), this.structureLevel);
  }

  private pack(number: number, source: ByteString): void {
    this.start();
    const stream = this.objectStream;
    if (stream.count === 0) this.objectStreamCount++;
    stream.number ||= this.reserve();
    this.references.placements[number] = Placement.InObjectStream;
    this.references.positions[number] = stream.number;
    this.references.indexes[number] = stream.count++;
    if (this.compressLevel === 0) stream.body += `% ${number} 0 obj\n`;
    stream.index += `${number} ${stream.body.length}${stream.count % 10 === 0 ? "\n" : " "}`;
    stream.body += `${source}\n`;
    this.compressedObjectCount++;
    if (stream.count === OBJECTS_PER_STREAM) this.flushObjectStream();
  }

  private flushObjectStream(): void {
    const { number, count, index, body } = this.objectStream;
    if (count === 0) return;
    this.objectStream = { number: 0, count: 0, index: "", body: "" };
    this.writeStream(number, `/Type /ObjStm /N ${count} /First ${index.length}`, index + body, this.structureLevel);
  }

  private enqueue(number: number, text: ByteString, data: QueuedObject["data"]): void {
    this.start();
    this.references.placements[number] = Placement.InFile;
    this.references.indexes[number] = 0;
    if (data !== undefined) this.streamCount++;
    const ready = data === undefined || data instanceof Uint8Array;
    if (ready && this.queue.length === 0) {
      this.emit(number, text, data);
      return;
    }
    this.queue.push({ number, text, data: data instanceof Uint8Array ? new Uint8Array(data) : data });
    if (ready) this.queuedBytes += text.length + (data?.length ?? 0);
    else this.queuedStreams++;
    this.drain(false);
  }

  /** Emits the objects at the head of the queue that are ready, waiting if told to or if the queue is too long. */
  private drain(everything: boolean): void {
    while (this.queue.length > 0) {
      const { number, text, data } = this.queue[0];
      if (data === undefined || data instanceof Uint8Array) {
        this.queuedBytes -= text.length + (data?.length ?? 0);
        this.emit(number, text, data);
      } else {
        const mustWait = everything || this.queuedStreams > MAX_QUEUED_STREAMS || this.queuedBytes > MAX_QUEUED_BYTES;
        const bytes = mustWait ? data.wait() : data.poll();
        if (bytes === undefined) return;
        this.queuedStreams--;
        this.emit(number, text, bytes);
      }
      this.queue.shift();
    }
  }

  private emit(number: number, text: ByteString, data: Uint8Array | undefined): void {
    this.references.positions[number] = this.output.position;
    if (data === undefined) {
      this.output.write(`${number} 0 obj\n${text}\nendobj\n`);
      return;
    }
    this.output.write(`${number} 0 obj\n<< ${text}${text && " "}/Length ${data.length} >>\nstream\n`);
    this.output.write(data);
    this.output.write("\nendstream\nendobj\n");
  }
}
