/** The libraries that give Lua the engine. */
import { openTexLibrary } from "./tex/index.js";
import { openTexio } from "./texio.js";

export function openTexLibraries(): void {
  openTexLibrary();
  openTexio();
}
