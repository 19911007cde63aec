/** Lua's `io`. */
import { openSync, unlinkSync } from "node:fs";
import { toPath } from "../../../core/bytes.js";
import {
  addressOf,
  argumentError,
  asString,
  checkOption,
  checkPresent,
  checkString,
  checkUserdata,
  type LuaFunction,
  type LuaResult,
  type LuaValue,
  lua,
  NONE,
  optionalString,
  registerLibrary,
  registerMetatable,
  runtimeError,
} from "../../runtime/api.js";
import { temporaryName } from "../os/temporary.js";
import { attempt, explain, succeed } from "../system-errors.js";
import { checkFile, DiskFile, files, LuaFile, openFile, Pipe, StandardFile, StandardOutput } from "./files.js";
import { lines, read, seek, write } from "./methods.js";

type Direction = "input" | "output";
const REGISTRY_KEYS = { input: "_IO_input", output: "_IO_output" };

function defaultFile(direction: Direction): LuaFile {
  const file = lua.registry.getString(REGISTRY_KEYS[direction]) as LuaFile;
  if (file.isClosed) throw runtimeError(`standard ${direction} file is closed`);
  return file;
}

function openOrFail(name: string, mode: string): LuaFile {
  try {
    return openFile(name, mode);
  } catch (error) {
    throw runtimeError(`cannot open file '${name}' (${explain(error)[0]})`);
  }
}

function redirect(direction: Direction): LuaFunction {
  return (target) => {
    const name = asString(target);
    if (target !== undefined) {
      const file = name === undefined ? checkFile(target, 1) : openOrFail(name, direction === "input" ? "r" : "w");
      lua.registry.setString(REGISTRY_KEYS[direction], file);
    }
    return lua.registry.getString(REGISTRY_KEYS[direction]);
  };
}

export function open(givenName: LuaValue, givenMode: LuaValue): LuaResult {
  const name = checkString(givenName, 1);
  const mode = optionalString(givenMode, 2, "r");
  if (!/^[rwa]\+?b*$/.test(mode)) throw argumentError(2, "invalid mode");
  return attempt(() => openFile(name, mode), name);
}

export function openPipe(command: string, givenMode: LuaValue): LuaFile {
  const mode = optionalString(givenMode, 2, "r");
  if (mode !== "r" && mode !== "w") throw argumentError(2, "invalid mode");
  return new Pipe(command, mode === "r");
}

function openNameless(): LuaFile {
  const path = toPath(temporaryName());
  const file = new DiskFile(openSync(path, "wx+", 0o600), "w+");
  unlinkSync(path);
  return file;
}

function registerFileMethods(): void {
  files.metatable = registerMetatable("FILE*", {
    close: (file) => checkFile(file, 1).close(),
    flush: (file) => succeed(() => checkFile(file, 1).flush()),
    lines: (file, ...formats) => lines(checkFile(file, 1), formats, false),
    read: (file, ...formats) => read(checkFile(file, 1), formats, 2),
    write: (file, ...values) => write(checkFile(file, 1), values, 2),
    seek: (file, whence, offset) => seek(checkFile(file, 1), whence, offset),
    setvbuf: (file, mode) =>
      succeed(() => checkFile(file, 1).setBuffering(checkOption(mode, 2, ["no", "full", "line"]))),
    __gc(value) {
      const file = checkUserdata(value, 1, LuaFile, "FILE*");
      if (!file.isClosed) file.close();
      return NONE;
    },
    __tostring(value) {
      const file = checkUserdata(value, 1, LuaFile, "FILE*");
      return `file (${file.isClosed ? "closed" : addressOf(file)})`;
    },
  });
  files.metatable.setString("__index", files.metatable);
}

export function openIo(): void {
  registerFileMethods();
  const stdin = new StandardFile(0, "r");
  const stdout = new StandardOutput();
  lua.registry.assign({ _IO_input: stdin, _IO_output: stdout });
  lua.write = (bytes) => stdout.write(bytes);
  registerLibrary("io", {
    stdin,
    stdout,
    stderr: new StandardFile(2, "w"),
    open,
    popen: (command, mode) => openPipe(checkString(command, 1), mode),
    tmpfile: () => attempt(openNameless),
    close: (...args) => checkFile(args.length > 0 ? args[0] : lua.registry.getString("_IO_output"), 1).close(),
    input: redirect("input"),
    output: redirect("output"),
    read: (...formats) => read(defaultFile("input"), formats, 1),
    write: (...values) => write(defaultFile("output"), values, 1),
    flush: () => succeed(() => defaultFile("output").flush()),
    lines(name, ...formats) {
      if (name !== undefined) return lines(openOrFail(checkString(name, 1), "r"), formats, true);
      return lines(checkFile(lua.registry.getString("_IO_input"), 1), formats, false);
    },
    type(...args) {
      checkPresent(args.length, 1);
      if (!(args[0] instanceof LuaFile)) return undefined;
      return args[0].isClosed ? "closed file" : "file";
    },
  });
}
