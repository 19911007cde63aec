/** The libraries that give Lua the engine. */
import { openLangLibrary } from "./lang.js";
import { openStatus } from "./status.js";
import { openTexLibrary } from "./tex/index.js";
import { openTexio } from "./texio.js";

export function openTexLibraries(): void {
  openTexLibrary();
  openTexio();
  openStatus();
  openLangLibrary();
}
