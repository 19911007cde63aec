/**
 * Keeps runs that start together from all building the same cache entry. Entries are written atomically, so the lock
 * only saves time: in any doubt a run goes ahead without it.
 */
import { rmSync, writeFileSync } from "node:fs";
import { type ByteString, toPath } from "../core/bytes.js";
import { loadPackage } from "../core/load-on-demand.js";
import { cacheFolder } from "./cache.js";
import { readBytes, statOf } from "./disk.js";

const POLL_MS = 50;
/** For a lock whose holder cannot be asked: one on another machine, or whose process id has been used again. */
const LONGEST_HOLD_MS = 180_000;
/** A new lock is empty until its holder has signed it. */
const LONGEST_SIGNING_MS = 2000;

const hostName = (): string => loadPackage<typeof import("node:os")>("node:os").hostname();

export function isRunning(processId: number): boolean {
  try {
    process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
  // A killed process stays listed until its parent collects it.
  return processId !== process.pid && !/\) Z /.test(readBytes(`/proc/${processId}/stat`)?.toString() ?? "");
}

function isAbandoned(path: ByteString): boolean {
  const stats = statOf(path);
  if (stats === undefined) return false;
  const age = Math.abs(Date.now() - Number(stats.mtimeMs));
  const [, processId, host] = /^([1-9]\d*) (.*)$/.exec(readBytes(path)?.toString() ?? "") ?? [];
  if (processId === undefined) return age > LONGEST_SIGNING_MS;
  return age > LONGEST_HOLD_MS || (host === hostName() && !isRunning(Number(processId)));
}

/** Returns whether the lock was taken. */
function acquire(path: ByteString, onWait: () => void): boolean {
  const pause = new Int32Array(new SharedArrayBuffer(4));
  for (let polls = 0; polls < LONGEST_HOLD_MS / POLL_MS; polls++) {
    try {
      if (isAbandoned(path)) rmSync(toPath(path), { force: true });
      writeFileSync(toPath(path), `${process.pid} ${hostName()}`, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") return false;
    }
    if (polls === 0) onWait();
    Atomics.wait(pause, 0, 0, POLL_MS);
  }
  return false;
}

/** Runs `action` while no other run holds the lock `name`. `onWait` is called once if this run has to wait. */
export function withCacheLock<Result>(name: ByteString, onWait: () => void, action: () => Result): Result {
  const path = `${cacheFolder()}/${name.replace(/\W+/g, "-")}.lock`;
  const isHeld = acquire(path, onWait);
  try {
    return action();
  } finally {
    if (isHeld) rmSync(toPath(path), { force: true });
  }
}
