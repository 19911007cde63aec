/** The settings of `mplib.new`, and the files and Lua functions that an instance reaches through them. */
import { closeSync, openSync, writeSync } from "node:fs";
import { fromBuffer, toBuffer, toPath } from "../../../core/bytes.js";
import { clamp } from "../../../core/scaled.js";
import { readBytes } from "../../../files/disk.js";
import { readFixWords } from "../../../fonts/tfm.js";
import type { Host, Options, TextOutput } from "../../../metapost/state.js";
import { parseMapLine } from "../../../pdf/fonts/map-line.js";
import { flushFiles } from "../../modules/index.js";
import {
  asString,
  checkOption,
  first,
  index,
  integerOrZero,
  isTruthy,
  LuaError,
  type LuaTable,
  type LuaValue,
  lua,
  protectedCall,
  runtimeError,
} from "../../runtime/api.js";

const INTERACTIONS = ["unknown", "batch", "nonstop", "scroll", "errorstop"];

/** As in LuaTeX, all instances share the functions that were given last. */
const REGISTRY_KEYS = {
  find_file: "mplib.file_finder",
  run_script: "mplib.run_script",
  make_text: "mplib.make_text",
  script_error: "mplib.script_error",
};

type Hook = keyof typeof REGISTRY_KEYS;

export function readOptions(settings: LuaTable): Options {
  const setting = (name: string): LuaValue => index(settings, name);
  const numberSystem = checkOption(setting("math_mode"), -1, ["scaled", "double", "binary", "decimal"], "scaled");
  if (numberSystem === "binary")
    throw runtimeError('mplib: the binary number system is not available, use "scaled", "double" or "decimal"');
  const errorLine = clamp(integerOrZero(setting("error_line")), 0, 250);
  return {
    numberSystem,
    interaction: INTERACTIONS.indexOf(checkOption(setting("interaction"), -1, INTERACTIONS, "errorstop")) || 4,
    jobName: asString(setting("job_name")),
    randomSeed: integerOrZero(setting("random_seed")) | 0,
    errorLine: Math.max(79, errorLine),
    halfErrorLine: Math.max(50, (errorLine >> 1) + 10),
    printLine: Math.max(79, integerOrZero(setting("print_line"))),
    hasExtensions: integerOrZero(setting("extensions")) !== 0,
    isUtf8: isTruthy(setting("utf8_mode")),
  };
}

const warn = (message: string): void => lua.write(`mplib warning: ${message}\n`);
const hookFor = (hook: Hook): LuaValue => lua.registry.getString(REGISTRY_KEYS[hook]);

function callHook(hook: Hook, args: LuaValue[], report: (message: string) => void): string | undefined {
  const handler = hookFor(hook);
  const outcome = handler === undefined ? [] : protectedCall(handler, args);
  if (!(outcome instanceof LuaError)) return asString(first(outcome));
  report(asString(outcome.value) ?? "(null)");
  return undefined;
}

function reportTextError(message: string): void {
  if (hookFor("script_error") === undefined) warn(message);
  else callHook("script_error", [message], warn);
}

/** Unbuffered, since nothing closes the files of an instance that is never finished. */
function createFile(path: string): TextOutput | undefined {
  try {
    const descriptor = openSync(toPath(path), "w");
    return { write: (text) => void writeSync(descriptor, toBuffer(text)), close: () => closeSync(descriptor) };
  } catch {
    return undefined;
  }
}

export function createHost(settings: LuaTable): Host {
  for (const [hook, key] of Object.entries(REGISTRY_KEYS)) {
    const handler = index(settings, hook);
    if (typeof handler === "function") lua.registry.setString(key, handler);
    else if (handler !== undefined) warn(`function expected for '${hook}'`);
  }
  return {
    findFile: (name, mode, kind) =>
      hookFor("find_file") === undefined
        ? name
        : callHook("find_file", [name, mode, kind], (message) => lua.write(`Error in mp.find_file: ${message}\n`)),
    readFile(path: string): string | undefined {
      flushFiles();
      const bytes = readBytes(path);
      return bytes && fromBuffer(bytes);
    },
    createFile,
    readMetrics: (path) => readFixWords(readBytes(path) ?? new Uint8Array(0)),
    parseMapLine,
    runScript: (code) => callHook("run_script", [code], (message) => warn(`error in script: ${message}`)),
    makeText: (text, isVerbatim) => callHook("make_text", [text, Number(isVerbatim)], reportTextError),
  };
}
