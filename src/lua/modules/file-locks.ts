/**
 * `lfs.lock` and `lfs.unlock`. Node has no `fcntl`, so a lock is an empty file in the cache whose name says who holds
 * which bytes. A run first makes its own and then looks for others', so that two never both succeed.
 */
import { fstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { toText } from "../../core/bytes.js";
import { cacheFolder } from "../../files/index.js";
import { isRunning } from "../../files/lock.js";
import { all, checkString, type LuaResult, type LuaValue, optionalInteger, runtimeError } from "../runtime/api.js";
import { checkFile, DiskFile } from "./io/files.js";
import { badDescriptor } from "./io/stream.js";
import { succeed, systemError } from "./system-errors.js";

interface Lock {
  readonly holder: number;
  readonly mode: string;
  readonly start: number;
  readonly end: number;
}

const overlap = (one: Lock, other: Lock): boolean => one.start < other.end && other.start < one.end;

/** The locks on one file. */
class Locks {
  private readonly folder = `${toText(cacheFolder())}/locks`;
  private readonly prefix: string;

  constructor(descriptor: number) {
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    this.prefix = `${dev}-${ino}_`;
    mkdirSync(this.folder, { recursive: true });
  }

  private pathOf({ holder, mode, start, end }: Lock): string {
    return `${this.folder}/${this.prefix}${[holder, mode, start, end].join("_")}`;
  }

  private add(lock: Lock): void {
    if (lock.start < lock.end && lock.mode !== "u") writeFileSync(this.pathOf(lock), "");
  }

  private remove(lock: Lock): void {
    rmSync(this.pathOf(lock), { force: true });
  }

  private overlapping(range: Lock): Lock[] {
    return readdirSync(this.folder)
      .filter((name) => name.startsWith(this.prefix))
      .map((name) => name.split("_"))
      .map(([, holder, mode, start, end]) => ({ holder: Number(holder), mode, start: Number(start), end: Number(end) }))
      .filter((lock) => overlap(lock, range));
  }

  /** Gives these bytes the wanted mode, which is `u` for none. */
  set(wanted: Lock): void {
    const earlier = this.overlapping(wanted).filter(({ holder }) => holder === process.pid);
    const isHeld = earlier.some((lock) => this.pathOf(lock) === this.pathOf(wanted));
    if (isHeld) return;
    this.add(wanted);
    for (const other of wanted.mode === "u" ? [] : this.overlapping(wanted)) {
      if (other.holder === process.pid) continue;
      if (!isRunning(other.holder)) this.remove(other);
      else if (other.mode === "w" || wanted.mode === "w") {
        this.remove(wanted);
        throw systemError("EAGAIN", 11, "resource temporarily unavailable");
      }
    }
    for (const lock of earlier) {
      this.add({ ...lock, end: wanted.start });
      this.add({ ...lock, start: wanted.end });
      this.remove(lock);
    }
  }
}

/** A length of zero reaches past the end of the file, and a negative one backwards. */
function change(file: object, mode: string, offset: number, length: number): LuaResult {
  const result = succeed(() => {
    if (!(file instanceof DiskFile)) throw badDescriptor();
    if (mode !== "u" && !file.mode.includes("+") && (mode === "r") !== (file.mode === "r")) throw badDescriptor();
    const start = offset + Math.min(length, 0);
    if (start < 0) throw systemError("EINVAL", 22, "invalid argument");
    const locks = new Locks(file.descriptor);
    const holder = process.pid;
    locks.set({ holder, mode, start, end: length === 0 ? Infinity : start + Math.abs(length) });
    file.onClose = () => succeed(() => locks.set({ holder, mode: "u", start: 0, end: Infinity }));
  });
  return all(result).slice(0, 2);
}

export function lock(handle: LuaValue, givenMode: LuaValue, start: LuaValue, length: LuaValue): LuaResult {
  const file = checkFile(handle, 1);
  const mode = checkString(givenMode, 2).slice(0, 1);
  if (!/[rwu]/.test(mode)) throw runtimeError("lock: invalid mode");
  return change(file, mode, optionalInteger(start, 3, 0), optionalInteger(length, 4, 0));
}

export function unlock(handle: LuaValue, start: LuaValue, length: LuaValue): LuaResult {
  return change(checkFile(handle, 1), "u", optionalInteger(start, 2, 0), optionalInteger(length, 3, 0));
}
