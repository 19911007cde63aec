import { runEngineCommand } from "./engine-command.js";

export const main = (): number => runEngineCommand({ command: "quointex", program: "luatex", engine: "LuaTeX" });
