import { fromText } from "../core/bytes.js";
import { loadCachedBundle } from "../core/load-on-demand.js";
import { runLuaScript } from "./quoinlua.js";
import { runStandalone } from "./standalone.js";

function runWithEngine(): number {
  process.argv.splice(2, 0, "--luaonly");
  return loadCachedBundle<{ quointex(): number }>("engine").quointex();
}

export const main = (): number => runStandalone(() => runLuaScript(process.argv.slice(1).map(fromText), runWithEngine));
