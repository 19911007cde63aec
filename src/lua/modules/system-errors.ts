/** Turns Node's system errors into the `nil, message, errno` that C libraries give Lua. */

import { toPath } from "../../core/bytes.js";
import { fileObservers, isDamagedFontCacheEntry } from "../../files/index.js";
import type { LuaResult } from "../runtime/api.js";
import { mayAccess } from "./host.js";

// Where the C library words it differently from libuv.
const MESSAGES: Record<string, string> = {
  EEXIST: "File exists",
  EISDIR: "Is a directory",
  ESPIPE: "Illegal seek",
  EXDEV: "Invalid cross-device link",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
  EBUSY: "Device or resource busy",
  EIO: "Input/output error",
};

export function systemError(code: string, errno: number, message: string): Error {
  return Object.assign(new Error(`${code}: ${message}`), { code, errno: -errno });
}

/** `strerror` and `errno`. Anything that is no system error is thrown again. */
export function explain(error: unknown): [message: string, errno: number] {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === undefined || errno === undefined) throw error;
  if (code === "ENOENT") return ["No such file or directory", 2];
  if (code === "EACCES") return ["Permission denied", 13];
  const wording = /: ([^,]*)/.exec(message)?.[1] ?? code;
  return [MESSAGES[code] ?? wording[0].toUpperCase() + wording.slice(1), Math.abs(errno)];
}

/** The result of `action`, or the three values of its failure, with `subject` before the message. */
export function attempt(action: () => LuaResult, subject?: string): LuaResult {
  try {
    return action();
  } catch (error) {
    const [message, errno] = explain(error);
    return [undefined, subject === undefined ? message : `${subject}: ${message}`, errno];
  }
}

/** The same, with `true` for success. */
export function succeed(action: () => void, subject?: string): LuaResult {
  return attempt(() => {
    action();
    return true;
  }, subject);
}

/** A path for `node:fs`. As in C, it ends at a zero byte. */
export function systemPath(name: string): string | Buffer {
  fileObservers.examined?.(name);
  return toPath(name.includes("\0") ? name.slice(0, name.indexOf("\0")) : name);
}

/** The same, once `openin_any` or `openout_any` has agreed. */
export function permittedPath(name: string, isWriting: boolean): string | Buffer {
  if (!mayAccess(name.split("\0", 1)[0], isWriting)) throw systemError("EACCES", 13, "permission denied");
  if (!isWriting && isDamagedFontCacheEntry(name)) throw systemError("ENOENT", 2, "no such file or directory");
  return systemPath(name);
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
