/** The engine's Lua state, which is opened when a document first needs it. */
import type { ByteString } from "../../core/bytes.js";
import { flushTerminal, printer } from "../../core/print.js";
import { identity } from "../../core/version.js";
import { pendingOutput } from "../../tex/io/open.js";
import { closeWriteStreams } from "../../tex/io/write.js";
import { openTexLibraries } from "../libraries/index.js";
import { setArguments } from "../libraries/lua.js";
import { closeModules, flushFiles, openModules, restrictModules } from "../modules/index.js";
import { closeState, openState, saveCompiledCode } from "../runtime/index.js";

export const engineLua = {
  isOpen: false,
  isSafer: false,
  usesKpse: true,
  /** The script of `--lua`. */
  startupFile: undefined as ByteString | undefined,
  /** For `arg`: the command line from the program's name on, and the position of the word that is `arg[0]`. */
  commandLine: [] as ByteString[],
  scriptPosition: 0,
  /** Called when the libraries are in place. */
  onOpen: undefined as (() => void) | undefined,
  /** What a run without errors ends with. */
  exitStatus: 0,
};

function exitFromLua(status: number, closesState: boolean): never {
  if (closesState) closeState();
  else saveCompiledCode();
  closeWriteStreams();
  printer.log?.flush();
  flushTerminal();
  process.exit(status);
}

/** Opens the state without the restrictions, which a `--lua` script runs before. */
export function openUnrestrictedLua(): void {
  engineLua.isOpen = true;
  openState();
  openModules({ hasHarfBuzz: identity.engine === "LuaHBTeX", exit: exitFromLua });
  openTexLibraries();
  setArguments(engineLua.commandLine, engineLua.scriptPosition);
  pendingOutput.flush = flushFiles;
  engineLua.onOpen?.();
}

export function restrictLua(): void {
  restrictModules({ safer: engineLua.isSafer, withoutKpse: !engineLua.usesKpse });
}

export function ensureLua(): void {
  if (engineLua.isOpen) return;
  openUnrestrictedLua();
  restrictLua();
}

export function closeLua(): void {
  if (!engineLua.isOpen) return;
  closeState();
  closeModules();
  flushTerminal();
}
