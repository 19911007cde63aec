import { runEngineCommand } from "./engine-command.js";
import { runStandalone } from "./standalone.js";

export const main = (): number =>
  runStandalone(() => runEngineCommand({ command: "quoinlatex", program: "lualatex", engine: "LuaHBTeX" }));
