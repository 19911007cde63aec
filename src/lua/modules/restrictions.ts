/** What changes in `io`, `os`, `lfs` and `package` when Lua runs inside a document. */
import { fromText } from "../../core/bytes.js";
import { printOnNewLine } from "../../core/print.js";
import { recordInput, recordOutput, shellEscape } from "../../files/index.js";
import {
  asString,
  call,
  first,
  type LuaFunction,
  type LuaTable,
  type LuaValue,
  lua,
  NONE,
  runtimeError,
} from "../runtime/api.js";
import { host } from "./host.js";
import { checkFile, files, type LuaFile } from "./io/files.js";
import { open } from "./io/index.js";
import { openCheckedPipe } from "./os/commands.js";

const UNSAFE_FUNCTIONS =
  "os.execute os.spawn os.exec os.setenv os.tmpdir os.kpsepopen os.rename os.remove io.popen io.tmpfile io.output " +
  "lfs.chdir lfs.lock lfs.touch lfs.rmdir lfs.mkdir lfs.link";

const library = (name: string): LuaTable => lua.loaded.getString(name) as LuaTable;

/** Unlike the standard function, it gives no reason for a failure. */
function openAndRecord(name: LuaValue, givenMode: LuaValue): LuaValue {
  const mode = givenMode || "r";
  const file = first(open(name, mode));
  if (file) (String(mode).includes("w") ? recordOutput : recordInput)(asString(name) as string);
  return file;
}

function patchIo(): void {
  const io = library("io");
  const standardLines = io.getString("lines");
  files.metatable?.assign({
    saved_lines: files.metatable.getString("lines"),
    lines: (file) => () => checkFile(file, 1).readTextLine(),
  });
  io.assign({
    saved_lines: standardLines,
    open: openAndRecord,
    popen: openCheckedPipe,
    lines(name, mode) {
      if (typeof name !== "string") return call(standardLines);
      const file = first(open(name, mode || "r")) as LuaFile | undefined;
      if (!file) throw runtimeError(`patched 'io.lines' can't open '${name}'`);
      return () => {
        const line = checkFile(file, 1).readTextLine();
        if (line === undefined) file.close();
        return line;
      };
    },
  });
}

function replaceUnsafe(fullName: string, limited?: LuaFunction): void {
  const [libraryName, name] = fullName.split(".");
  let isReported = false;
  library(libraryName).setString(name, (...args) => {
    if (!isReported) printOnNewLine(`safer option set, function "${fullName}" is ${limited ? "limited" : "disabled"}`);
    isReported = true;
    return limited ? limited(...args) : NONE;
  });
}

export interface Restrictions {
  /** `--safer`. */
  readonly safer?: boolean;
  /** `texconfig.kpse_init = false`: the initialisation script looks after files itself. */
  readonly withoutKpse?: boolean;
}

export function restrictModules({ safer = false, withoutKpse = false }: Restrictions): void {
  if (!withoutKpse) {
    host.isSearchReady = true;
    host.checksNames = true;
    host.jobFolder = fromText(process.cwd());
    patchIo();
  }
  if (safer) {
    for (const name of UNSAFE_FUNCTIONS.split(" ")) replaceUnsafe(name);
    replaceUnsafe("io.open", (name, mode) => openAndRecord(name, asString(mode)?.includes("b") ? "rb" : "r"));
    lua.globals.setString("debug", undefined);
  }
  if (safer || shellEscape() !== "enabled") {
    const searchers = library("package").getString("searchers") as LuaTable;
    searchers.set(4, undefined);
    searchers.set(3, undefined);
    library("package").setString("loadlib", () => NONE);
    library("os").setString("setenv", () => NONE);
  }
}
