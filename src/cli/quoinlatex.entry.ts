import { runEngineCommand } from "./engine-command.js";

export const main = (): number => runEngineCommand({ command: "quoinlatex", program: "lualatex", engine: "LuaHBTeX" });
