import { fromText } from "../core/bytes.js";
import { runLuaScript } from "./quoinlua.js";

export const main = (): number => runLuaScript(process.argv.slice(1).map(fromText));
