/** The engine's Lua state, which is opened when a document first needs it. */
import { flushTerminal, printer } from "../../core/print.js";
import { identity } from "../../core/version.js";
import { pendingOutput } from "../../tex/io/open.js";
import { closeWriteStreams } from "../../tex/io/write.js";
import { openTexLibraries } from "../libraries/index.js";
import { closeModules, flushFiles, openModules, restrictModules } from "../modules/index.js";
import { closeState, openState, saveCompiledCode } from "../runtime/index.js";

export const engineLua = { isOpen: false, isSafer: false };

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
  pendingOutput.flush = flushFiles;
}

export function ensureLua(): void {
  if (engineLua.isOpen) return;
  openUnrestrictedLua();
  restrictModules({ safer: engineLua.isSafer });
}

export function closeLua(): void {
  if (!engineLua.isOpen) return;
  closeState();
  closeModules();
  flushTerminal();
}
