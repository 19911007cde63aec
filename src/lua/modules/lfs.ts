/** LuaFileSystem 1.7, with LuaTeX's additions. */

import {
  linkSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  rmdirSync,
  type Stats,
  statSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from "node:fs";
import { fromText, toText } from "../../core/bytes.js";
import { tieToFolder } from "../../core/rewinding.js";
import { entriesOf, examined, fileObservers, statOf } from "../../files/index.js";
import {
  all,
  argumentError,
  asString,
  checkOption,
  checkString,
  checkUserdata,
  first,
  type Hash,
  isTruthy,
  type LuaResult,
  LuaTable,
  type LuaValue,
  NONE,
  optionalNumber,
  registerMetatable,
  runtimeError,
  Userdata,
} from "../runtime/api.js";
import { lock as lockFile, unlock } from "./file-locks.js";
import { checkFile, flushFiles } from "./io/files.js";
import { attempt, explain, permittedPath, succeed, systemError, systemPath } from "./system-errors.js";

const MODES: Record<number, string> = {
  1: "named pipe",
  2: "char device",
  4: "directory",
  6: "block device",
  8: "file",
  10: "link",
  12: "socket",
};

const ATTRIBUTES: Record<string, (stats: Stats) => LuaValue> = {
  mode: (stats) => MODES[stats.mode >> 12] ?? "other",
  dev: (stats) => stats.dev,
  ino: (stats) => (Number.isSafeInteger(stats.ino) ? stats.ino : BigInt.asIntN(64, BigInt(stats.ino))),
  nlink: (stats) => stats.nlink,
  uid: (stats) => stats.uid,
  gid: (stats) => stats.gid,
  rdev: (stats) => stats.rdev,
  access: (stats) => Math.floor(stats.atimeMs / 1000),
  modification: (stats) => Math.floor(stats.mtimeMs / 1000),
  change: (stats) => Math.floor(stats.ctimeMs / 1000),
  size: (stats) => stats.size,
  permissions: (stats) => "rwxrwxrwx".replace(/./g, (letter, i: number) => (stats.mode & (256 >> i) ? letter : "-")),
  blocks: (stats) => stats.blocks,
  blksize: (stats) => stats.blksize,
};

function attributes(stat: typeof statSync, givenName: LuaValue, request: LuaValue): LuaResult {
  const name = checkString(givenName, 1);
  const subject = `cannot obtain information from file '${name}'`;
  flushFiles();
  return attempt(() => {
    const stats = stat(systemPath(name), { throwIfNoEntry: false });
    if (!stats) return [undefined, `${subject}: No such file or directory`, 2];
    const member = asString(request);
    // Files of the same content agree in no more than these.
    if (member !== "size" && member !== "mode" && !name.startsWith("/")) tieToFolder();
    if (member === undefined) {
      const table = request instanceof LuaTable ? request : new LuaTable(undefined, {});
      for (const key in ATTRIBUTES) table.setString(key, ATTRIBUTES[key](stats));
      return table;
    }
    if (!Object.hasOwn(ATTRIBUTES, member)) throw runtimeError(`invalid attribute name '${member}'`);
    return ATTRIBUTES[member](stats);
  }, subject);
}

function linkTarget(name: LuaValue): LuaResult {
  return attempt(() => readlinkSync(systemPath(checkString(name, 1)), "latin1"), "could not obtain link target");
}

function linkAttributes(name: LuaValue, request: LuaValue): LuaResult {
  if (request === "target") return linkTarget(name);
  const result = attributes(lstatSync, name, request);
  if (result instanceof LuaTable && result.getString("mode") === "link")
    result.setString("target", first(linkTarget(name)));
  return result;
}

class Directory extends Userdata {
  position = 0;

  constructor(
    readonly metatable: LuaTable,
    public names: string[] | undefined,
  ) {
    super();
  }
}

class DirectoryLock extends Userdata {
  constructor(
    readonly metatable: LuaTable,
    public path: string | Buffer | undefined,
  ) {
    super();
  }
}

function nextName(value: LuaValue): LuaResult {
  const directory = checkUserdata(value, 1, Directory, "directory metatable");
  if (!directory.names) throw argumentError(1, "closed directory");
  return directory.names[directory.position++] ?? closeDirectory(directory);
}

function closeDirectory(value: LuaValue): LuaResult {
  checkUserdata(value, 1, Directory, "directory metatable").names = undefined;
  return NONE;
}

function freeLock(value: LuaValue): LuaResult {
  const lock = checkUserdata(value, 1, DirectoryLock, "lock metatable");
  const { path } = lock;
  if (path) succeed(() => unlinkSync(path));
  lock.path = undefined;
  return NONE;
}

function directoryFunctions(): Hash {
  const methods = (members: Hash): LuaTable => new LuaTable(undefined, members);
  const directories = registerMetatable("directory metatable", {
    __index: methods({ next: nextName, close: closeDirectory }),
    __gc: closeDirectory,
  });
  const locks = registerMetatable("lock metatable", { __index: methods({ free: freeLock }), __gc: freeLock });
  return {
    dir(given) {
      const folder = checkString(given, 1);
      try {
        return [nextName, new Directory(directories, [".", "..", ...namesIn(folder.split("\0")[0])])];
      } catch (error) {
        throw runtimeError(`cannot open ${folder}: ${explain(error)[0]}`);
      }
    },
    lock_dir(folder) {
      const result = attempt(() => {
        const path = permittedPath(`${checkString(folder, 1)}/lockfile.lfs`, true);
        symlinkSync("lock", path);
        const lock = new DirectoryLock(locks, path);
        process.once("exit", () => freeLock(lock));
        return lock;
      });
      return all(result).slice(0, 2);
    },
  };
}

function changeFolder(given: LuaValue): LuaResult {
  const folder = checkString(given, 1);
  const [done, reason] = all(succeed(() => process.chdir(toText(folder))));
  return done ?? [undefined, `Unable to change working directory to '${folder}'\n${reason}\n`];
}

function touch(name: LuaValue, access: LuaValue, modification: LuaValue): LuaResult {
  const accessTime = optionalNumber(access, 2, Date.now() / 1000);
  const changeTime = optionalNumber(modification, 3, accessTime);
  return succeed(() => {
    if (!Number.isFinite(accessTime + changeTime)) throw systemError("EINVAL", 22, "invalid argument");
    utimesSync(permittedPath(checkString(name, 1), true), accessTime, changeTime);
  });
}

function link(target: LuaValue, name: LuaValue, isSymbolic: LuaValue): LuaResult {
  return attempt(() => {
    (isTruthy(isSymbolic) ? symlinkSync : linkSync)(
      permittedPath(checkString(target, 1), true),
      permittedPath(checkString(name, 2), true),
    );
    return 0;
  });
}

function namesIn(folder: string): string[] {
  fileObservers.listed?.(folder);
  return entriesOf(folder).map((entry) => entry.name);
}

export function fillLfs(library: LuaTable): void {
  library.assign({
    _COPYRIGHT: "Copyright (C) 2003-2017 Kepler Project",
    _DESCRIPTION:
      "LuaFileSystem is a Lua library developed to complement the set of functions related to file systems offered by the standard Lua distribution",
    _VERSION: "LuaFileSystem 1.7.0",
    ...directoryFunctions(),
    attributes: (name, request) => attributes(statSync, name, request),
    symlinkattributes: linkAttributes,
    readlink: (name) => first(linkTarget(name)),
    isfile: (name) => statOf(examined(checkString(name, 1)))?.isFile() ?? false,
    isdir: (name) => statOf(examined(checkString(name, 1)))?.isDirectory() ?? false,
    shortname: (name) => name,
    currentdir() {
      tieToFolder();
      return attempt(() => fromText(process.cwd()), "get_dir getcwd() failed");
    },
    chdir: changeFolder,
    mkdir(given) {
      const name = checkString(given, 1);
      // Code that makes a whole path tries each of its folders, also those that it may not write to.
      return succeed(() => mkdirSync(statOf(name) ? systemPath(name) : permittedPath(name, true), 0o775));
    },
    rmdir: (name) => succeed(() => rmdirSync(permittedPath(checkString(name, 1), true))),
    touch,
    link,
    lock: lockFile,
    unlock,
    setmode(file, mode) {
      checkFile(file, 1);
      checkOption(mode, 2, ["binary", "text"]);
      return [true, "binary"];
    },
  });
}
