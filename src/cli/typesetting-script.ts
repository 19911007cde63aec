/** A script that starts TeX itself, with `tex.initialize`, `tex.run` and `tex.finish`. */

import type { ByteString } from "../core/bytes.js";
import { RunEnded } from "../core/errors.js";
import { Toks } from "../core/parameters.js";
import { identity } from "../core/version.js";
import { setProgramName, setShellEscape } from "../files/index.js";
import { closeLua, engineLua, openUnrestrictedLua } from "../lua/engine/state.js";
import { host } from "../lua/modules/host.js";
import { checkString, type LuaTable, type LuaValue, lua, NONE, runtimeError } from "../lua/runtime/api.js";
import { finishJob, guardRun, shutDown } from "../tex/ending.js";
import { ListOrigin } from "../tex/input/stack.js";
import { pushTokenParameter } from "../tex/input/traced-lists.js";
import { runMainLoop } from "../tex/main-loop.js";
import { concludeRun, startEngine } from "../tex/run.js";
import { loadFormat } from "./formats.js";

const started = { isTried: false, isReady: false };

/** Without a format it starts INITEX. */
function initialize(...args: LuaValue[]): boolean {
  const format = args.length === 0 ? undefined : checkString(args[0], 1);
  if (started.isTried) throw runtimeError("TeX can be initialized only once");
  started.isTried = true;
  if (!host.isSearchReady) setProgramName("luatex", identity.engine.toLowerCase());
  host.isSearchReady = true;
  started.isReady = startEngine({
    firstLine: "\\relax",
    isInitex: format === undefined,
    loadFormat: () => loadFormat(undefined, format ?? "", false),
    parameters: new Map(),
  });
  return started.isReady;
}

function exit(ending: RunEnded): never {
  shutDown(ending);
  const status = concludeRun();
  closeLua();
  process.exit(status || engineLua.exitStatus);
}

function guarded(action: () => void): void {
  if (!started.isReady) throw runtimeError("TeX has not been initialized");
  const ending = guardRun(action);
  if (ending !== undefined) exit(ending);
}

function run(): typeof NONE {
  guarded(() => {
    pushTokenParameter(Toks.EveryJob, ListOrigin.EveryJob);
    runMainLoop();
  });
  return NONE;
}

function finish(): never {
  guarded(finishJob);
  return exit(new RunEnded(false));
}

/** Opens Lua with all of the engine's libraries. */
export function openForTypesetting(commandLine: ByteString[], scriptPosition: number): undefined {
  Object.assign(engineLua, { commandLine, scriptPosition, startupFile: commandLine[scriptPosition] });
  setShellEscape("enabled");
  openUnrestrictedLua();
  (lua.globals.getString("tex") as LuaTable).assign({ initialize, run, finish });
}
