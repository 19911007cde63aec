/** A buffered stream of bytes, the common part of files, pipes and archive members. Failures throw as in `node:fs`. */
import { type LuaResult, type LuaTable, Userdata } from "../../runtime/api.js";
import { systemError } from "../system-errors.js";

export const END_OF_FILE = -1;
export const NO_DATA: Buffer = Buffer.alloc(0);
export type Whence = "set" | "cur" | "end";

export function badDescriptor(): Error {
  return systemError("EBADF", 9, "bad file descriptor");
}

/** On its own, it reads the bytes that it was given. */
export class Stream extends Userdata {
  /** The unread bytes are those from `cursor` to `limit`. */
  cursor = 0;
  limit: number;
  isClosed = false;

  constructor(
    readonly metatable: LuaTable | undefined,
    public data: Buffer = NO_DATA,
  ) {
    super();
    this.limit = data.length;
  }

  /** Replaces a used-up buffer. False at the end of the file. */
  protected refill(_wanted: number): boolean {
    return false;
  }

  write(_bytes: string): void {
    throw badDescriptor();
  }

  flush(): void {}

  setBuffering(_mode: "no" | "full" | "line"): void {}

  seek(whence: Whence, offset: number): number {
    const position = offset + (whence === "set" ? 0 : whence === "cur" ? this.cursor : this.limit);
    if (position < 0) throw systemError("EINVAL", 22, "invalid argument");
    this.cursor = position;
    return position;
  }

  close(): LuaResult {
    this.isClosed = true;
    this.cursor = this.limit;
    return true;
  }

  peekByte(): number {
    return this.cursor < this.limit || this.refill(1) ? this.data[this.cursor] : END_OF_FILE;
  }

  readByte(): number {
    return this.cursor < this.limit || this.refill(1) ? this.data[this.cursor++] : END_OF_FILE;
  }

  private take(end: number): string {
    const bytes = this.data.toString("latin1", this.cursor, end);
    this.cursor = end;
    return bytes;
  }

  /** Up to `count` bytes, which may be infinite. */
  readBytes(count: number): string {
    let bytes = "";
    while (bytes.length < count && (this.cursor < this.limit || this.refill(count - bytes.length))) {
      bytes += this.take(Math.min(this.limit, this.cursor + count - bytes.length));
    }
    return bytes;
  }

  /** The bytes before the next line feed or `otherEnd`, which stays unread. Undefined at the end of the file. */
  readToLineEnd(otherEnd = 10): string | undefined {
    let line: string | undefined;
    while (this.cursor < this.limit || this.refill(1)) {
      const { data, limit } = this;
      let end = this.cursor;
      while (end < limit && data[end] !== 10 && data[end] !== otherEnd) end++;
      line = (line ?? "") + this.take(end);
      if (end < limit) break;
    }
    return line;
  }

  readLine(keepsEnd: boolean): string | undefined {
    const line = this.readToLineEnd();
    return line !== undefined && this.readByte() === 10 && keepsEnd ? `${line}\n` : line;
  }

  /** A line as TeX sees it: it ends in LF, CR or both. */
  readTextLine(): string | undefined {
    const line = this.readToLineEnd(13);
    if (line !== undefined && this.readByte() === 13 && this.peekByte() === 10) this.cursor++;
    return line;
  }
}
