import { runEngineCommand } from "./engine-command.js";
import { runStandalone } from "./standalone.js";

export const main = (): number =>
  runStandalone(() => runEngineCommand({ command: "quointex", program: "luatex", engine: "LuaTeX" }));
