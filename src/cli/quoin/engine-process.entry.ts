import { servePasses } from "../../build/engine/serve.js";
import { resumeEngine } from "../../tex/run.js";
import { concludeCommand, runEngineCommand } from "../engine-command.js";

export function main(saveCache: () => void): number {
  const start = (command: string): number =>
    command === "quoinlatex"
      ? runEngineCommand({ command, program: "lualatex", engine: "LuaHBTeX" })
      : runEngineCommand({ command, program: "luatex", engine: "LuaTeX" });
  servePasses({ start, resume: () => concludeCommand(resumeEngine()), afterPass: saveCache });
  return 0;
}
