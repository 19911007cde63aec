/** `--lua=FILE`: a script that runs before TeX starts, and configures it through `texconfig`. */

import { type ByteString, fromText } from "../core/bytes.js";
import { fileReports } from "../core/file-reports.js";
import { applyConfigurationLine, isReadableFile, setShellEscape, shellEscape } from "../files/index.js";
import { callFromTeX } from "../lua/engine/calls.js";
import { engineLua, openUnrestrictedLua, restrictLua } from "../lua/engine/state.js";
import { asString, isNumber, LuaError, LuaTable, lua, numberValue, protectedCall } from "../lua/runtime/api.js";
import { loadFile } from "../lua/runtime/index.js";
import { Interaction } from "../tex/input/stop.js";
import { limits } from "../tex/limits.js";
import type { RunOptions } from "../tex/run.js";

const settings = (): LuaTable => {
  const table = lua.globals.getString("texconfig");
  return table instanceof LuaTable ? table : new LuaTable();
};

function textSetting(name: string): ByteString | undefined {
  return asString(settings().getString(name));
}

function numberSetting(name: string): number | undefined {
  const value = settings().getString(name);
  return isNumber(value) ? Math.floor(numberValue(value) + 0.5) : undefined;
}

function switchSetting(name: string): boolean | undefined {
  const value = settings().getString(name);
  return typeof value === "boolean" ? value : isNumber(value) ? numberValue(value) !== 0 : undefined;
}

/** Returns what went wrong, if anything did. */
export function runStartupScript(name: ByteString): ByteString | undefined {
  const candidates = process.env.LUATEXDIR ? [name, `${fromText(process.env.LUATEXDIR)}/${name}`] : [name];
  engineLua.startupFile = candidates.find(isReadableFile);
  if (engineLua.startupFile === undefined) return `Configuration file ${name} not found`;
  openUnrestrictedLua();
  const main = loadFile(engineLua.startupFile);
  if (typeof main === "string") return main;
  const result = protectedCall(main, []);
  return result instanceof LuaError ? (asString(result.value) ?? "(null)") : undefined;
}

export const configuredFormat = (): ByteString | undefined => textSetting("formatname");

function configureShell(): void {
  const mode = textSetting("shell_escape") ?? "";
  const commands = textSetting("shell_escape_commands");
  if (commands !== undefined) applyConfigurationLine(`shell_escape_commands=${commands}`);
  if (/^[ty1p]/.test(mode)) setShellEscape(mode[0] === "p" ? "restricted" : "enabled");
  else if (commands !== undefined) setShellEscape(shellEscape());
}

function runInitFunction(): void {
  const init = settings().getString("init");
  if (typeof init === "function") callFromTeX(init, []);
}

/** Applies `texconfig` over the command line's options, and ends the script's privileges. */
export function applyTexconfig(options: RunOptions): RunOptions {
  configureShell();
  engineLua.usesKpse = switchSetting("kpse_init") ?? true;
  restrictLua();
  // The sizes and the reporting of files are the script's only where it does without texmf.cnf.
  const sizes = engineLua.usesKpse ? [] : Object.keys(limits).map((name) => [name, numberSetting(name)]);
  fileReports.showsNames = engineLua.usesKpse || (switchSetting("trace_file_names") ?? true);
  const startTime = numberSetting("start_time") ?? numberSetting("SOURCE_DATE_EPOCH") ?? -1;
  if (startTime >= 0) process.env.SOURCE_DATE_EPOCH = String(startTime);
  const interaction = numberSetting("interaction") ?? -1;
  return {
    ...options,
    firstLine: options.firstLine || (textSetting("jobname") ?? ""),
    interaction:
      interaction >= Interaction.Batch && interaction <= Interaction.ErrorStop ? interaction : options.interaction,
    haltsOnError: switchSetting("halt_on_error") ?? options.haltsOnError,
    showsFileAndLine: switchSetting("file_line_error") ?? options.showsFileAndLine,
    usesUtc: switchSetting("use_utc_time") ?? options.usesUtc,
    limits: Object.fromEntries(sizes),
    onReady: runInitFunction,
  };
}
