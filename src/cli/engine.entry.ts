import { runEngineCommand } from "./engine-command.js";
import { runStandalone } from "./standalone.js";

export const quointex = (): number =>
  runStandalone(() => runEngineCommand({ command: "quointex", program: "luatex", engine: "LuaTeX" }));
export const quoinlatex = (): number =>
  runStandalone(() => runEngineCommand({ command: "quoinlatex", program: "lualatex", engine: "LuaHBTeX" }));
