/** Runs a Lua script with no TeX, as `texlua` and `luatex --luaonly` do. */

import type { ByteString } from "../core/bytes.js";
import { printer } from "../core/print.js";
import { identity } from "../core/version.js";
import { isReadableFile, readBytes } from "../files/index.js";
import { setArguments } from "../lua/libraries/lua.js";
import { openScriptLibraries } from "../lua/libraries/script.js";
import { closeModules, openModules } from "../lua/modules/index.js";
import { asString, LuaError, protectedCall } from "../lua/runtime/api.js";
import { closeState, loadFile, openState } from "../lua/runtime/index.js";

const USAGE = `Usage: quoinlua [OPTION]... SCRIPT [ARGUMENT]...
  Runs a Lua script with the libraries of LuaTeX, as texlua does.
  The script finds its arguments in the table "arg".

  --help     display this help and exit
  --version  output version information and exit
`;

function fail(message: ByteString): number {
  printer.terminal.write(`${message}\n`);
  closeModules();
  printer.terminal.flush();
  return 1;
}

function exit(status: number, closesState: boolean): never {
  if (closesState) closeState();
  closeModules();
  process.exit(status);
}

/** The engine is large, so only a script that is seen to start TeX gets it. */
function startsTex(script: ByteString): boolean {
  const source = readBytes(script);
  return source?.includes("tex.initialize") === true && /\btex\.initialize *\(/.test(source.toString("latin1"));
}

/** Opens Lua with the engine's libraries, or else is the exit status of a run of the script by another bundle. */
type Typesetter = (commandLine: ByteString[], scriptPosition: number) => number | undefined;

/** `commandLine` starts with the program's name. Returns the exit status. */
export function runLuaScript(commandLine: ByteString[], openEngine: Typesetter): number {
  const scriptPosition = commandLine.findIndex((word, i) => i > 0 && word[0] !== "-");
  const options = commandLine.slice(1, scriptPosition < 0 ? undefined : scriptPosition);
  const asksFor = (name: string): boolean => options.includes(`--${name}`) || options.includes(`-${name}`);
  if (asksFor("help") || asksFor("version")) {
    process.stdout.write(asksFor("help") ? USAGE : "This is Quoin, with the Lua 5.3.6 of LuaTeX, Version 1.15.0\n");
    return 0;
  }
  if (scriptPosition < 0) return fail("No script file given");
  const script = commandLine[scriptPosition];
  if (!isReadableFile(script)) return fail(`Script file ${script} not found`);

  if (startsTex(script)) {
    const status = openEngine(commandLine, scriptPosition);
    if (typeof status === "number") return status;
  } else {
    openState();
    openModules({ isScript: true, hasHarfBuzz: identity.engine === "LuaHBTeX", exit });
    openScriptLibraries(script);
    setArguments(commandLine, scriptPosition);
  }

  const main = loadFile(script);
  if (typeof main === "string") return fail(main);
  const result = protectedCall(main, []);
  if (result instanceof LuaError) return fail(asString(result.value) ?? "(null)");
  // texlua ends without running finalizers.
  closeModules();
  return 0;
}
