/** The libraries that give Lua the engine. */

import { engineLua } from "../engine/state.js";
import { LuaTable, lua } from "../runtime/api.js";
import { openCallbackLibrary } from "./callback/index.js";
import { openFontLibrary } from "./font/index.js";
import { TEX_FONT_HOST } from "./font/tex-host.js";
import { openVirtualFontLibrary } from "./font/virtual.js";
import { openFontloaderLibrary } from "./fontloader/index.js";
import { openImageLibrary } from "./img/index.js";
import { openLangLibrary } from "./lang.js";
import { openLuaLibrary } from "./lua.js";
import { openMplib } from "./mplib/index.js";
import { openNodeLibrary } from "./node/index.js";
import { openPdfLibrary } from "./pdf/index.js";
import { openPdfReaders } from "./pdf-readers.js";
import { openStatus } from "./status.js";
import { openTexLibrary } from "./tex/index.js";
import { openTexio } from "./texio.js";
import { openTokenLibrary } from "./token/index.js";

export function openTexLibraries(): void {
  openTexLibrary();
  openTokenLibrary();
  openLuaLibrary(engineLua.startupFile);
  lua.globals.setString("texconfig", new LuaTable());
  openTexio();
  openPdfLibrary();
  openStatus();
  openNodeLibrary();
  openCallbackLibrary();
  openLangLibrary();
  openImageLibrary();
  openPdfReaders();
  openMplib();
  openFontLibrary(TEX_FONT_HOST);
  openVirtualFontLibrary();
  openFontloaderLibrary();
}
