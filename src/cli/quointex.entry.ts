import { runEngineCommand } from "./engine-command.js";

process.exit(runEngineCommand({ command: "quointex", program: "luatex", engine: "LuaTeX" }));
