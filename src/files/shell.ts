/** Shell escape: whether a document may run a command, and running it. */

import { type ByteString, toText } from "../core/bytes.js";
import { loadPackage } from "../core/load-on-demand.js";
import { isConfined } from "./observers.js";
import { variableValue } from "./program.js";

export type ShellEscape = "disabled" | "restricted" | "enabled";

/** `command` is what to hand to the shell: in restricted mode each argument is quoted. */
export type CommandVerdict =
  | { readonly verdict: "enabled" | "safely allowed"; readonly command: ByteString }
  | { readonly verdict: "disabled" | "not listed" | "quotation error" };

const policy = { chosen: undefined as ShellEscape | undefined, programs: undefined as ByteString[] | undefined };

/** For the command line's flags. Without one, texmf.cnf's `shell_escape` decides. */
export function setShellEscape(mode: ShellEscape | undefined): void {
  policy.chosen = mode;
  policy.programs = undefined;
}

/** Settled at the first call, so that a document cannot widen it by changing the environment. */
export function shellEscape(): ShellEscape {
  if (isConfined()) return "disabled";
  if (policy.chosen === undefined) {
    const setting = variableValue("shell_escape") ?? "";
    policy.chosen = /^[ty1]/.test(setting) ? "enabled" : setting.startsWith("p") ? "restricted" : "disabled";
  }
  policy.programs ??= policy.chosen === "restricted" ? (variableValue("shell_escape_commands")?.split(",") ?? []) : [];
  return policy.chosen;
}

/** Only `"` may quote, and a closing one must end its word. Everything else ends up inside single quotes. */
function quoteArguments(text: ByteString): ByteString | undefined {
  if (text.includes("'")) return undefined;
  const piece = /([ \t]+)|([^ \t"]*)"([^"]*)"(?![^ \t])|([^ \t"]+)(?![^ \t])/y;
  let quoted = "";
  while (piece.lastIndex < text.length) {
    const match = piece.exec(text);
    if (!match) return undefined;
    const [, space, lead, inner, word] = match;
    quoted += space ?? (word ? `'${word}'` : `${lead && `'${lead}'`}'${inner}'`);
  }
  return quoted;
}

export function checkCommand(command: ByteString): CommandVerdict {
  const mode = shellEscape();
  if (mode === "disabled") return { verdict: "disabled" };
  if (mode === "enabled") return { verdict: "enabled", command };
  const [, program, rest] = /^[ \t]*([^ \t]*)(.*)$/s.exec(command) ?? [];
  if (!program || !policy.programs?.includes(program)) return { verdict: "not listed" };
  const quoted = quoteArguments(rest);
  return quoted === undefined
    ? { verdict: "quotation error" }
    : { verdict: "safely allowed", command: program + quoted };
}

export interface CommandResult {
  /** The exit status, or 128 plus the signal's number. */
  readonly status: number;
  readonly signal: number | undefined;
  /** Why it could not be started. */
  readonly failure: Error | undefined;
  readonly output: Buffer;
}

interface Streams {
  readonly input?: Uint8Array;
  readonly capture?: boolean;
}

/** Runs a program without a shell or any check. `args` starts with the name that it is called by. */
export function runProgram(program: ByteString, args: readonly ByteString[], streams: Streams = {}): CommandResult {
  if (isConfined()) throw new Error("a program was about to run under --untrusted");
  const { spawnSync } = loadPackage<typeof import("node:child_process")>("node:child_process");
  const [file, argv0, ...rest] = [program, ...args].map((word) => toText(word).split("\0")[0]);
  const result = spawnSync(file, rest, {
    argv0,
    input: streams.input,
    stdio: [streams.input ? "pipe" : "inherit", streams.capture ? "pipe" : "inherit", "inherit"],
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  const signal = result.signal
    ? loadPackage<typeof import("node:os")>("node:os").constants.signals[result.signal]
    : undefined;
  const failure = result.status === null && !signal ? result.error : undefined;
  return {
    status: result.status ?? (signal ? 128 + signal : 127),
    signal,
    failure,
    output: result.stdout ?? Buffer.alloc(0),
  };
}

/** Runs a command that `checkCommand` has passed. Flush the terminal first: the command shares it. */
export function runInShell(command: ByteString, streams?: Streams): CommandResult {
  return runProgram("/bin/sh", ["sh", "-c", command], streams);
}

/** Checks a command and, if it may, runs it. */
export function runCommand(command: ByteString, streams?: Streams): CommandVerdict & Partial<CommandResult> {
  const checked = checkCommand(command);
  return "command" in checked ? { ...checked, ...runInShell(checked.command, streams) } : checked;
}
