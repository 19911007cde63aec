/** The libraries that give Lua the engine. */

import { openFontLibrary } from "./font/index.js";
import { TEX_FONT_HOST } from "./font/tex-host.js";
import { openVirtualFontLibrary } from "./font/virtual.js";
import { openFontloaderLibrary } from "./fontloader/index.js";
import { openImageLibrary } from "./img/index.js";
import { openLangLibrary } from "./lang.js";
import { openPdfLibrary } from "./pdf/index.js";
import { openPdfReaders } from "./pdf-readers.js";
import { openStatus } from "./status.js";
import { openTexLibrary } from "./tex/index.js";
import { openTexio } from "./texio.js";

export function openTexLibraries(): void {
  openTexLibrary();
  openTexio();
  openPdfLibrary();
  openStatus();
  openLangLibrary();
  openImageLibrary();
  openPdfReaders();
  openFontLibrary(TEX_FONT_HOST);
  openVirtualFontLibrary();
  openFontloaderLibrary();
}
