import { fromText } from "../core/bytes.js";
import { runLuaScript } from "./quoinlua.js";

process.exitCode = runLuaScript(process.argv.slice(1).map(fromText));
