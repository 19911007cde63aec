/** Running commands from Lua, under the shell-escape policy. */
import { checkCommand, runInShell, runProgram, shellEscape } from "../../../files/index.js";
import { asString, checkString, type LuaResult, LuaTable, type LuaValue } from "../../runtime/api.js";
import { flushEverything } from "../io/files.js";
import { openPipe } from "../io/index.js";
import { explain } from "../system-errors.js";

const REFUSALS = {
  disabled: "All command execution disabled.",
  "not listed": "Command execution disabled via shell_escape='p'",
  "quotation error": "Quoting error in system command line.",
};
const PERMISSION_REFUSALS = {
  disabled: "all command execution is disabled",
  "not listed": "specific command execution disabled",
  "quotation error": "bad command line quoting",
};

/** Returns the status as `system` does, not as standard Lua does. */
export function execute(given: LuaValue): LuaResult {
  if (given === undefined) return ["disabled", "enabled", "restricted"].indexOf(shellEscape());
  const checked = checkCommand(checkString(given, 1));
  if (!("command" in checked)) return [undefined, REFUSALS[checked.verdict]];
  flushEverything();
  const { status, signal } = runInShell(checked.command);
  return signal ?? status << 8;
}

export function checkPermission(given: LuaValue): [isAllowed: boolean, commandOrReason: string] {
  const checked = checkCommand(checkString(given, 1));
  return "command" in checked ? [true, checked.command] : [false, PERMISSION_REFUSALS[checked.verdict]];
}

export function openCheckedPipe(command: LuaValue, mode: LuaValue): LuaResult {
  const [isAllowed, text] = checkPermission(command);
  return isAllowed ? openPipe(text, mode) : [undefined, text];
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:\\[\\'"]|"(?:\\[\\'"]|[^"])*"?|'(?:\\[\\'"]|[^'])*'?|[^ ])+/g) ?? [];
  return words.map((word) => word.replace(/\\([\\'"])|['"]/g, "$1"));
}

function wordsOf(command: LuaValue): string[] {
  if (!(command instanceof LuaTable)) return typeof command === "string" ? splitWords(command) : [];
  const words: string[] = [];
  for (let word = asString(command.get(1)); word !== undefined; word = asString(command.get(words.length + 1)))
    words.push(word);
  return words;
}

/** The exit status, or nil and the reason. */
export function spawn(...args: LuaValue[]): LuaResult {
  if (args.length !== 1) return [undefined, "invalid arguments passed"];
  const words = wordsOf(args[0]);
  const program = (args[0] instanceof LuaTable ? asString(args[0].get(0)) : undefined) ?? words[0] ?? "";
  const checked = checkCommand(program);
  if (checked.verdict === "disabled" || checked.verdict === "not listed") return [undefined, REFUSALS[checked.verdict]];
  if (!("command" in checked) || words.length === 0 || program === "")
    return [undefined, "invalid command line passed"];
  flushEverything();
  const { status, signal, failure } = runProgram(checked.command, words);
  if (signal) return [undefined, `${program}: execution interrupted`, 149];
  if (!failure) return status;
  const [message, errno] = explain(failure);
  return errno === 2 ? [undefined, `${program}: ${message}`, 144] : [undefined, `${program}: execution failed`, 148];
}
