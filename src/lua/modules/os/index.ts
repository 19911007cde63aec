/** Lua's `os`, with LuaTeX's additions. */

import { lstatSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { fromText, toText } from "../../../core/bytes.js";
import { loadPackage } from "../../../core/load-on-demand.js";
import { tieToFolder } from "../../../core/rewinding.js";
import { findInstallation } from "../../../files/index.js";
import { isConfined } from "../../../files/observers.js";
import {
  checkInteger,
  checkNumber,
  checkOption,
  checkString,
  float,
  isTruthy,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalInteger,
  optionalNumber,
  optionalString,
} from "../../runtime/api.js";
import { host } from "../host.js";
import { flushEverything } from "../io/files.js";
import { pause, permittedPath, succeed } from "../system-errors.js";
import { execute, openCheckedPipe, spawn } from "./commands.js";
import { date, time } from "./dates.js";
import { makeTemporaryFile, makeTemporaryFolder } from "./temporary.js";

function remove(given: LuaValue): LuaResult {
  const name = checkString(given, 1);
  return succeed(() => {
    const path = permittedPath(name, true);
    (lstatSync(path).isDirectory() ? rmdirSync : unlinkSync)(path);
  }, name);
}

function setEnvironment(name: LuaValue, value: LuaValue): boolean {
  if (name === undefined) return true;
  const key = toText(checkString(name, 1));
  if (value === undefined) delete process.env[key];
  else process.env[key] = toText(checkString(value, 2));
  return true;
}

/** lualibs does not load without a `PATH`. */
const visibleEnvironment = (): NodeJS.ProcessEnv => (isConfined() ? { PATH: "/nonesuch" } : process.env);

function getEnvironment(name: LuaValue): LuaValue {
  if (name === "PWD") tieToFolder();
  const value = visibleEnvironment()[toText(checkString(name, 1))];
  return typeof value === "string" ? fromText(value) : undefined;
}

function sleep(interval: LuaValue, unitsPerSecond: LuaValue): LuaResult {
  flushEverything();
  pause((1000 * checkNumber(interval, 1)) / optionalNumber(unitsPerSecond, 2, 1) || 0);
  return NONE;
}

function setLocale(name: LuaValue, category: LuaValue): LuaValue {
  checkOption(category, 2, ["all", "collate", "ctype", "monetary", "numeric", "time"], "all");
  return ["C", "POSIX", ""].includes(optionalString(name, 1, "C")) ? "C" : undefined;
}

function uname(): LuaTable {
  const os = loadPackage<typeof import("node:os")>("node:os");
  const names = { sysname: os.type(), machine: os.machine(), release: os.release(), version: os.version() };
  return new LuaTable(undefined, { ...names, nodename: fromText(os.hostname()) });
}

function times(): LuaTable {
  const { user, system } = process.cpuUsage();
  const [utime, stime, none] = [user, system, 0].map((microseconds) => float(Math.floor(microseconds / 1e4) / 100));
  return new LuaTable(undefined, { utime, stime, cutime: none, cstime: none });
}

function exit(status: LuaValue, closesState: LuaValue): never {
  return host.exit(
    typeof status === "boolean" ? Number(!status) : optionalInteger(status, 1, 0) & 255,
    isTruthy(closesState),
  );
}

/** `performance` would take milliseconds to load. */
const PROCESS_START = Date.now() / 1e3 - process.uptime();

export function fillOs(library: LuaTable): void {
  const now = (): LuaValue => float(Math.round((PROCESS_START + process.uptime()) * 1e6) / 1e6);
  const env = LuaTable.lazy((table) => {
    for (const [name, value] of Object.entries(visibleEnvironment()))
      table.setString(fromText(name), fromText(value ?? ""));
  });
  library.assign({
    type: "unix",
    name: process.platform === "darwin" ? "macosx" : process.platform,
    selfdir: findInstallation().programFolder,
    env,
    getenv: getEnvironment,
    setenv(name, value) {
      // `os.env` keeps the environment of the start.
      env.length();
      return setEnvironment(name, value);
    },
    setlocale: setLocale,
    uname,
    clock() {
      const { user, system } = process.cpuUsage();
      return float((user + system) / 1e6);
    },
    date,
    time,
    times,
    difftime: (later, earlier) => float(checkInteger(later, 1) - checkInteger(earlier, 2)),
    gettimeofday: now,
    socketgettime: now,
    sleep,
    socketsleep: (seconds) => sleep(seconds, 1),
    remove,
    rename: (from, to) =>
      succeed(() => renameSync(permittedPath(checkString(from, 1), true), permittedPath(checkString(to, 2), true))),
    tmpname: makeTemporaryFile,
    tmpdir: makeTemporaryFolder,
    execute,
    spawn,
    exec(...args) {
      const result = spawn(...args);
      return typeof result === "number" ? exit(result, false) : result;
    },
    kpsepopen: openCheckedPipe,
    exit,
  });
}
