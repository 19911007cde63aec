/** The part of the engine's libraries that a script has when no TeX runs. */

import { checkString, LuaTable, lua, registerLibrary, runtimeError } from "../runtime/api.js";
import { HOST_WITHOUT_TEX, openFontLibrary } from "./font/index.js";
import { openFontloaderLibrary } from "./fontloader/index.js";
import { openLuaLibrary } from "./lua.js";
import { openMplib } from "./mplib/index.js";
import { openPdfReaders } from "./pdf-readers.js";
import { openStatus } from "./status.js";
import { openTexio } from "./texio.js";

function cannotTypeset(): never {
  throw runtimeError("to start TeX, the main script must itself spell out the call tex.initialize(...)");
}

/** Without TeX no callback ever runs, so they are only kept. */
function openIdleCallbacks(): void {
  const registered = new LuaTable();
  registerLibrary("callback", {
    register(name, handler) {
      registered.setString(checkString(name, 1), handler);
      return 1;
    },
    find: (name) => registered.get(name),
  });
}

export function openScriptLibraries(script: string): void {
  openTexio();
  openStatus();
  openFontLibrary(HOST_WITHOUT_TEX);
  openFontloaderLibrary();
  openPdfReaders();
  openMplib();
  openIdleCallbacks();
  openLuaLibrary(script);
  lua.globals.assign({
    texconfig: new LuaTable(),
    // Libraries tell a script from a document by `tex.initialize`.
    tex: new LuaTable(undefined, { initialize: cannotTypeset, run: cannotTypeset, finish: cannotTypeset }),
  });
}
