/** Lua's `zlib`. Its numbers are floats, as in LuaTeX. */

import type { ZlibOptions } from "node:zlib";
import { toBuffer } from "../../../core/bytes.js";
import { decodeWithinLimit } from "../../../core/decoded-size.js";
import { inflateRawQuickly } from "../../../core/deflate.js";
import { loadPackage } from "../../../core/load-on-demand.js";
import {
  addressOf,
  argumentError,
  checkInteger,
  checkString,
  checkUserdata,
  errorWithValue,
  float,
  type LuaFunction,
  type LuaResult,
  type LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  registerMetatable,
  Userdata,
} from "../../runtime/api.js";

const enum Status {
  StreamEnd = 1,
  StreamError = -2,
  BufferError = -5,
}

export const nodeZlib = (): typeof import("node:zlib") => loadPackage("node:zlib");

function adler32(start: number, bytes: string): number {
  let low = start & 0xffff;
  let high = start >>> 16;
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes.charCodeAt(i)) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

function crc32(start: number, bytes: string): number {
  let remainder = ~start;
  for (let i = 0; i < bytes.length; i++) {
    remainder ^= bytes.charCodeAt(i);
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (0xedb88320 & -(remainder & 1));
  }
  return ~remainder >>> 0;
}

function checksum(update: typeof crc32, initial: number): LuaFunction {
  return (...args) => float(args.length === 0 ? initial : update(checkInteger(args[0], 1), checkString(args[1], 2)));
}

/** zlib's window size also chooses the wrapper: none if negative, gzip from 16 on. */
function deflater(settings: readonly LuaValue[], position: number): ((bytes: string) => string) | undefined {
  const [level, method, window, memLevel, strategy] = [-1, 8, 15, 8, 0].map((fallback, i) =>
    optionalInteger(settings[i], position + i, fallback),
  );
  const windowBits = Math.abs(window) % 16;
  if (
    method !== 8 ||
    level < -1 ||
    level > 9 ||
    windowBits < (window === 8 ? 8 : 9) ||
    memLevel < 1 ||
    memLevel > 9 ||
    strategy < 0 ||
    strategy > 4
  )
    return undefined;
  const { deflateSync, deflateRawSync, gzipSync } = nodeZlib();
  const deflate = window < 0 ? deflateRawSync : window > 15 ? gzipSync : deflateSync;
  return (bytes) => deflate(toBuffer(bytes), { level, windowBits, memLevel, strategy }).toString("latin1");
}

function inflate(bytes: string, window: number, options: ZlibOptions = {}): [output: string, status: number] {
  const quick = window < 0 ? inflateRawQuickly(toBuffer(bytes)) : undefined;
  if (quick !== undefined) return [quick.toString("latin1"), Status.StreamEnd];
  const { inflateSync, inflateRawSync, gunzipSync, unzipSync, constants } = nodeZlib();
  const run = window < 0 ? inflateRawSync : window > 31 ? unzipSync : window > 15 ? gunzipSync : inflateSync;
  try {
    return [
      decodeWithinLimit((limit) => run(toBuffer(bytes), { ...options, ...limit })).toString("latin1"),
      Status.StreamEnd,
    ];
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const status = (error as NodeJS.ErrnoException).errno ?? Status.StreamError;
    const isCutShort = status === Status.BufferError && options.finishFlush === undefined;
    return [isCutShort ? inflate(bytes, window, { finishFlush: constants.Z_SYNC_FLUSH })[0] : "", status];
  }
}

/** Node has no synchronous streams, so this gathers its input. */
class ZlibStream extends Userdata {
  input = "";
  output = "";
  isClosed = false;

  constructor(
    readonly metatable: LuaTable,
    readonly deflate: ((bytes: string) => string) | undefined,
    readonly window: number,
  ) {
    super();
  }

  /** The part of the whole output so far that is new. */
  deliver(output: string): string {
    const delivered = this.output.length;
    this.output = output;
    return output.slice(delivered);
  }
}

function checkStream(value: LuaValue, deflates?: boolean): ZlibStream {
  const stream = checkUserdata(value, 1, ZlibStream, "zlib.zstream");
  if (stream.isClosed || deflates === !stream.deflate) throw argumentError(1, "attempt to use invalid zlib stream");
  return stream;
}

function streamMetatable(): LuaTable {
  const metatable = registerMetatable("zlib.zstream", {
    compress(value, bytes) {
      checkStream(value, true).input += checkString(bytes, 2);
      return "";
    },
    decompress(value, bytes) {
      const stream = checkStream(value, false);
      stream.input += checkString(bytes, 2);
      const [output, status] = inflate(stream.input, stream.window);
      if (status !== Status.StreamEnd && status !== Status.BufferError)
        throw errorWithValue(`failed to decompress [${status}]`);
      return stream.deliver(output);
    },
    flush(value) {
      const stream = checkStream(value);
      return stream.deflate ? stream.deliver(stream.deflate(stream.input)) : "";
    },
    reset(value) {
      Object.assign(checkStream(value), { input: "", output: "" });
      return float(0);
    },
    adler(value) {
      const stream = checkStream(value);
      return float(adler32(1, stream.deflate ? stream.input : stream.output));
    },
    close(value) {
      checkStream(value).isClosed = true;
      return NONE;
    },
    __tostring(value) {
      const stream = checkUserdata(value, 1, ZlibStream, "zlib.zstream");
      return stream.isClosed
        ? "zlib stream (closed)"
        : `zlib ${stream.deflate ? "deflate" : "inflate"} stream (${addressOf(stream)})`;
    },
    __gc: () => NONE,
  });
  return metatable.assign({ __index: metatable });
}

export function fillZlib(library: LuaTable): void {
  const metatable = streamMetatable();
  library.assign({
    version: () => process.versions.zlib,
    adler32: checksum(adler32, 1),
    crc32: checksum(crc32, 0),
    compress(given, ...settings): LuaResult {
      const compressed = deflater(settings, 2)?.(checkString(given, 1));
      return [compressed, float(compressed === undefined ? Status.StreamError : Status.StreamEnd)];
    },
    decompress(bytes, window) {
      const [output, status] = inflate(checkString(bytes, 1), optionalInteger(window, 2, 15));
      return [output, float(status)];
    },
    compressobj(...settings) {
      const deflate = deflater(settings, 1);
      if (!deflate) throw errorWithValue("failed to start decompressing");
      return new ZlibStream(metatable, deflate, 0);
    },
    decompressobj: (window) => new ZlibStream(metatable, undefined, optionalInteger(window, 1, 15)),
  });
}
