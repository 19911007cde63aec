import { runEngineCommand } from "./engine-command.js";

process.exit(runEngineCommand({ command: "quoinlatex", program: "lualatex", engine: "LuaHBTeX" }));
