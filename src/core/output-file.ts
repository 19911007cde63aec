import { closeSync, writeSync } from "node:fs";
import type { ByteString } from "./bytes.js";

const FLUSH_THRESHOLD = 1 << 15;

/** A buffered text file or stream. */
export class OutputFile {
  private pending = "";
  /** How many bytes have been written. */
  length = 0;
  /** Sees each text before it is counted. */
  observer: ((text: ByteString) => void) | undefined = undefined;

  constructor(private readonly descriptor: number) {}

  write(text: ByteString): void {
    this.observer?.(text);
    this.length += text.length;
    this.pending += text;
    if (this.pending.length >= FLUSH_THRESHOLD) this.flush();
  }

  flush(): void {
    if (this.pending === "") return;
    const bytes = Buffer.from(this.pending, "latin1");
    this.pending = "";
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // A reader that has gone, as after `| head`, is no reason to lose the document.
        if (code === "EPIPE") return;
        if (code !== "EAGAIN") throw error;
      }
    }
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}
