/** The streams behind Lua's `FILE*`: files on disk, the standard streams and pipes. */
import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeSync } from "node:fs";
import { toBuffer } from "../../../core/bytes.js";
import { flushTerminal, printer } from "../../../core/print.js";
import {
  type CommandResult,
  cacheFolder,
  fileObservers,
  runInShell,
  sealFontCacheEntry,
  statOf,
  temporaryNameFor,
} from "../../../files/index.js";
import { checkUserdata, type LuaResult, type LuaTable, type LuaValue, runtimeError } from "../../runtime/api.js";
import { pause, permittedPath, succeed, systemError, systemPath } from "../system-errors.js";
import { badDescriptor, NO_DATA, Stream, type Whence } from "./stream.js";
import { readWholeFile } from "./whole-files.js";

const BUFFER_SIZE = 1 << 16;
const LARGEST_READ = 1 << 26;
const LARGEST_WHOLE_READ = 1 << 23;

export const files = {
  metatable: undefined as LuaTable | undefined,
  /** The streams that hold bytes which have not reached the system. */
  unflushed: new Set<Stream>(),
  /** Those whose work is done only when they are closed. */
  unfinished: new Set<Stream>(),
};

export class LuaFile extends Stream {
  constructor(data?: Buffer) {
    super(files.metatable, data);
  }
}

export function checkFile(value: LuaValue, position: number): LuaFile {
  const file = value instanceof LuaFile ? value : checkUserdata(value, position, LuaFile, "FILE*");
  if (file.isClosed) throw runtimeError("attempt to use a closed file");
  return file;
}

/** LuaTeX's collector soon closes a file that a script has dropped. Flushing early has the same effect. */
export function flushFiles(): void {
  for (const stream of files.unflushed) succeed(() => stream.flush());
}

export function flushEverything(): void {
  flushFiles();
  flushTerminal();
}

/** Repeats a call while a descriptor that somebody made non-blocking is not ready. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      pause(2);
    }
  }
}

function illegalSeek(): Error {
  return systemError("ESPIPE", 29, "illegal seek");
}

export class DiskFile extends LuaFile {
  /** Where in the file the buffer starts, or the pending output does. Never are both in use. */
  private offset = 0;
  private pending = "";
  private buffering = "full";
  private readonly isSeekable: boolean;
  private readonly sizeAtOpening: number;
  /** Releases the locks on the file. */
  onClose: (() => void) | undefined = undefined;

  constructor(
    readonly descriptor: number,
    readonly mode: string,
  ) {
    super();
    const stats = descriptor > 2 ? fstatSync(descriptor) : undefined;
    this.isSeekable = stats?.isFile() ?? false;
    this.sizeAtOpening = stats?.size ?? 0;
    if (mode === "a") this.offset = this.sizeAtOpening;
  }

  private dropBuffer(position: number): void {
    this.offset = position;
    this.cursor = 0;
    this.limit = 0;
  }

  protected override refill(wanted: number): boolean {
    this.flush();
    this.dropBuffer(this.offset + this.limit);
    const expected = this.isSeekable ? Math.max(this.sizeAtOpening - this.offset, 4096) : BUFFER_SIZE;
    const size = Math.min(Math.max(wanted, BUFFER_SIZE), expected, LARGEST_READ);
    if (this.data.length < size) this.data = Buffer.allocUnsafeSlow(size);
    this.limit = patiently(() => readSync(this.descriptor, this.data, 0, size, this.isSeekable ? this.offset : null));
    return this.limit > 0;
  }

  override readBytes(count: number): string {
    const isLarge = this.sizeAtOpening > BUFFER_SIZE && this.sizeAtOpening <= LARGEST_WHOLE_READ;
    const wantsAll = count === Number.POSITIVE_INFINITY && this.offset + this.cursor === 0;
    if (!(isLarge && wantsAll && this.isSeekable && this.mode === "r")) return super.readBytes(count);
    const text = readWholeFile(this.descriptor);
    this.dropBuffer(text.length);
    return text;
  }

  override write(bytes: string): void {
    if (this.mode === "r") throw badDescriptor();
    if (this.pending === "") {
      this.dropBuffer(this.offset + this.cursor);
      files.unflushed.add(this);
    }
    this.pending += bytes;
    const isDue = this.buffering === "no" || (this.buffering === "line" && bytes.includes("\n"));
    if (isDue || this.pending.length >= BUFFER_SIZE) this.flush();
  }

  override flush(): void {
    if (!files.unflushed.delete(this)) return;
    const bytes = toBuffer(this.pending);
    const appends = this.mode[0] === "a";
    this.pending = "";
    for (let written = 0; written < bytes.length; ) {
      const position = this.isSeekable && !appends ? this.offset + written : null;
      written += patiently(() => writeSync(this.descriptor, bytes, written, bytes.length - written, position));
    }
    this.offset = appends ? fstatSync(this.descriptor).size : this.offset + bytes.length;
  }

  override setBuffering(mode: string): void {
    this.buffering = mode;
  }

  override seek(whence: Whence, distance: number): number {
    this.flush();
    if (!this.isSeekable) {
      if (this.descriptor > 2 && !fstatSync(this.descriptor).isFIFO()) return 0;
      throw illegalSeek();
    }
    const origin =
      whence === "set" ? 0 : whence === "cur" ? this.offset + this.cursor : fstatSync(this.descriptor).size;
    const position = origin + distance;
    if (position < 0) throw systemError("EINVAL", 22, "invalid argument");
    if (position >= this.offset && position <= this.offset + this.limit) this.cursor = position - this.offset;
    else this.dropBuffer(position);
    return position;
  }

  override close(): LuaResult {
    super.close();
    this.data = NO_DATA;
    return succeed(() => {
      try {
        this.flush();
      } finally {
        this.onClose?.();
        closeSync(this.descriptor);
      }
    });
  }
}

/** A file in Quoin's cache, such as one of luaotfload's. Concurrent runs see it only once it is whole. */
class CacheFile extends DiskFile {
  constructor(
    private readonly path: string | Buffer,
    private readonly temporary: string,
  ) {
    super(openSync(systemPath(temporary), "w"), "w");
    files.unfinished.add(this);
  }

  override close(): LuaResult {
    files.unfinished.delete(this);
    const closed = super.close();
    const temporary = systemPath(this.temporary);
    if (closed === true) sealFontCacheEntry(this.temporary);
    const result = closed === true ? succeed(() => renameSync(temporary, this.path)) : closed;
    if (result !== true) rmSync(temporary, { force: true });
    return result;
  }
}

/** `mode` is C's, already checked. */
export function openFile(name: string, mode: string): DiskFile {
  const flags = mode.replaceAll("b", "");
  flushFiles();
  // What such a file held before cannot matter.
  if (flags[0] === "w" || flags === "a") fileObservers.written?.(name);
  const path = permittedPath(name, flags !== "r");
  const isCacheEntry = flags === "w" && name.includes("/texmf-var/") && name.startsWith(`${cacheFolder()}/`);
  return isCacheEntry ? new CacheFile(path, temporaryNameFor(name)) : new DiskFile(openSync(path, flags), flags);
}

const CANNOT_CLOSE: LuaResult = [undefined, "cannot close standard file"];

/** Standard input or error. What was printed before must be out before either is used. */
export class StandardFile extends DiskFile {
  protected override refill(wanted: number): boolean {
    flushTerminal();
    return super.refill(wanted);
  }

  override write(bytes: string): void {
    flushTerminal();
    super.write(bytes);
    this.flush();
  }

  override close(): LuaResult {
    return CANNOT_CLOSE;
  }
}

/** It shares TeX's terminal buffer, so that both appear in order. */
export class StandardOutput extends LuaFile {
  private isWatched: boolean | undefined = undefined;

  protected override refill(): boolean {
    throw badDescriptor();
  }

  override write(bytes: string): void {
    printer.terminal.write(bytes);
    this.isWatched ??= fstatSync(1).isCharacterDevice() && fstatSync(1).rdev !== statOf("/dev/null")?.rdev;
    if (this.isWatched) flushTerminal();
  }

  override flush(): void {
    flushTerminal();
  }

  override setBuffering(mode: string): void {
    this.isWatched = mode !== "full";
  }

  override seek(): number {
    throw illegalSeek();
  }

  override close(): LuaResult {
    return CANNOT_CLOSE;
  }
}

/** A command runs to its end in one go: when a pipe from it is opened, or when a pipe to it is closed. */
export class Pipe extends LuaFile {
  private input = "";
  private readonly result: CommandResult | undefined;

  constructor(
    private readonly command: string,
    isReading: boolean,
  ) {
    flushEverything();
    const result = isReading ? runInShell(command, { capture: true }) : undefined;
    super(result?.output);
    this.result = result;
    if (!isReading) files.unfinished.add(this);
  }

  override write(bytes: string): void {
    if (this.result) throw badDescriptor();
    this.input += bytes;
  }

  override seek(): number {
    throw illegalSeek();
  }

  override close(): LuaResult {
    super.close();
    if (files.unfinished.delete(this)) flushEverything();
    const { status, signal } = this.result ?? runInShell(this.command, { input: toBuffer(this.input) });
    return [status === 0 || undefined, signal ? "signal" : "exit", signal ?? status];
  }
}
