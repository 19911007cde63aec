import { servePasses } from "../../build/engine/serve.js";
import { runEngineCommand } from "../engine-command.js";

export function main(saveCache: () => void): number {
  const run = (command: string): number =>
    command === "quoinlatex"
      ? runEngineCommand({ command, program: "lualatex", engine: "LuaHBTeX" })
      : runEngineCommand({ command, program: "luatex", engine: "LuaTeX" });
  servePasses(run, saveCache);
  return 0;
}
