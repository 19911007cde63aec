import { closeSync, writeSync } from "node:fs";
import type { ByteString } from "../core/bytes.js";

const BUFFER_SIZE = 1 << 17;

/** A buffered file that is opened by its first write. Without a descriptor (draft mode) bytes are only counted. */
export class BufferedOutput {
  /** The number of bytes written so far, buffered ones included. */
  position = 0;
  private descriptor: number | undefined;
  private buffer: Buffer | undefined;
  private used = 0;

  constructor(private readonly open: () => number | undefined) {}

  ensureOpen(): Buffer {
    if (this.buffer === undefined) {
      this.descriptor = this.open();
      this.buffer = Buffer.allocUnsafe(BUFFER_SIZE);
    }
    return this.buffer;
  }

  write(data: ByteString | Uint8Array): void {
    const buffer = this.ensureOpen();
    if (this.used + data.length > BUFFER_SIZE) this.flush();
    this.position += data.length;
    if (data.length > BUFFER_SIZE) {
      this.writeThrough(typeof data === "string" ? Buffer.from(data, "latin1") : data, data.length);
      return;
    }
    if (typeof data === "string") buffer.write(data, this.used, "latin1");
    else buffer.set(data, this.used);
    this.used += data.length;
  }

  flush(): void {
    if (this.buffer !== undefined) this.writeThrough(this.buffer, this.used);
    this.used = 0;
  }

  /** Closes the file without flushing it. */
  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private writeThrough(data: Uint8Array, length: number): void {
    if (this.descriptor === undefined) return;
    for (let done = 0; done < length; ) done += writeSync(this.descriptor, data, done, length - done);
  }
}
