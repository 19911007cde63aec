/** Lua's `gzip`. A file is unpacked whole when it is opened, and packed when it is flushed. */

import { readFileSync } from "node:fs";
import { toBuffer } from "../../../core/bytes.js";
import { decodeWithinLimit } from "../../../core/decoded-size.js";
import {
  addressOf,
  all,
  argumentError,
  checkString,
  checkUserdata,
  first,
  type LuaResult,
  type LuaTable,
  type LuaValue,
  NONE,
  optionalString,
  registerMetatable,
  runtimeError,
} from "../../runtime/api.js";
import { files, flushFiles, openFile } from "../io/files.js";
import { lines, read, seek, write } from "../io/methods.js";
import { Stream, type Whence } from "../io/stream.js";
import { attempt, permittedPath, succeed, systemError } from "../system-errors.js";
import { nodeZlib } from "./zlib.js";

class GzipFile extends Stream {}

class GzipWriter extends GzipFile {
  private pending: string | undefined = "";
  private size = 0;

  constructor(
    metatable: LuaTable,
    private readonly file: Stream,
    private readonly level: number,
  ) {
    super(metatable);
    files.unfinished.add(this);
  }

  override write(bytes: string): void {
    this.pending = (this.pending ?? "") + bytes;
    this.size += bytes.length;
  }

  override seek(whence: Whence, offset: number): number {
    const gap = whence === "set" ? offset - this.size : offset;
    if (gap < 0) throw systemError("EINVAL", 22, "invalid argument");
    if (gap > 0) this.write("\0".repeat(gap));
    return this.size;
  }

  override flush(): void {
    if (this.pending === undefined) return;
    this.file.write(nodeZlib().gzipSync(toBuffer(this.pending), { level: this.level }).toString("latin1"));
    this.pending = undefined;
    this.file.flush();
  }

  override close(): LuaResult {
    super.close();
    files.unfinished.delete(this);
    const flushed = succeed(() => this.flush());
    const closed = this.file.close();
    return flushed === true ? closed : flushed;
  }
}

/** A file that is not compressed is read as it is. */
function unpack(data: Buffer): Buffer {
  if (data[0] !== 0x1f || data[1] !== 0x8b) return data;
  const { gunzipSync, constants } = nodeZlib();
  return decodeWithinLimit((limit) => gunzipSync(data, { ...limit, finishFlush: constants.Z_SYNC_FLUSH }));
}

function checkGzipFile(value: LuaValue): GzipFile {
  const file = checkUserdata(value, 1, GzipFile, "zlib.gzFile");
  if (file.isClosed) throw runtimeError("attempt to use a closed file");
  return file;
}

export function fillGzip(library: LuaTable): void {
  const close = (file: LuaValue): LuaResult => checkGzipFile(file).close();
  const metatable = registerMetatable("zlib.gzFile", {
    read: (file, ...formats) => read(checkGzipFile(file), formats, 2),
    lines: (file) => lines(checkGzipFile(file), NONE, false),
    seek: (file, whence, offset) => seek(checkGzipFile(file), whence, offset),
    flush: (file) => succeed(() => checkGzipFile(file).flush()),
    write(file, ...values) {
      const result = write(checkGzipFile(file), values, 2);
      return first(result) === undefined ? result : true;
    },
    close,
    __gc: () => NONE,
    __tostring: (file) => `gzip file (${(file as GzipFile).isClosed ? "closed" : addressOf(file as GzipFile)})`,
  });
  metatable.setString("__index", metatable);

  function open(name: string, mode: string): GzipFile {
    const direction = /[wa]/.exec(mode)?.[0];
    if (direction) return new GzipWriter(metatable, openFile(name, direction), Number(/\d/.exec(mode)?.[0] ?? -1));
    flushFiles();
    return new GzipFile(metatable, unpack(readFileSync(permittedPath(name, false))));
  }

  library.assign({
    open: (name, mode) =>
      attempt(() => open(checkString(name, 1), optionalString(mode, 2, "rb")), checkString(name, 1)),
    lines(name) {
      const [file, problem] = all(attempt(() => open(checkString(name, 1), "rb")));
      if (!(file instanceof GzipFile)) throw argumentError(1, problem as string);
      return lines(file, NONE, true);
    },
    close,
  });
}
