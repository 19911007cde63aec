/** Turns a log, whose lines are not wrapped, into diagnostics. */
import { resolve } from "node:path";
import { type ByteString, toText } from "../core/bytes.js";
import type { Diagnostic } from "./api.js";
import type { LogPlace } from "./engine/protocol.js";
import { hintFor } from "./hints.js";
import { readSource } from "./source.js";

type Finding = Omit<Diagnostic, "file" | "excerpt" | "column"> & { readonly readText?: string };

/** Consequences of an earlier error. */
const AFTERMATH = /^(Emergency stop| ==> Fatal error)/;
const WARNING = /^(?:(?:LaTeX|Book|Package|Class|Module)(?: \S+)? Warning: |warning +(?=\(|:))/;
const LUA_HELP = "The lua interpreter ran into a problem";
const LONGEST_CONTEXT = 60;

/** The lines that go on with a package's message begin with its name in parentheses. */
function wholeMessage(lines: readonly string[], index: number): string {
  let message = lines[index];
  for (let next = index + 1; /^(\([\w.-]+\) {2,}| {15,}\S)|^\([\w.-]+\)$/.test(lines[next] ?? ""); next++)
    message += ` ${lines[next].replace(/^\(.*?\)/, "").trim()}`;
  return message.replace(/\s+/g, " ").trim();
}

function errorAt(lines: readonly string[], index: number, message: string): Finding {
  const following = lines.slice(index + 1, index + LONGEST_CONTEXT);
  const end = following.findIndex((text) => text.startsWith("! "));
  const block = end < 0 ? following : following.slice(0, end);
  const bottom = block.findIndex((text) => /^l\.\d+ |^<\*> /.test(text));
  const help =
    bottom < 0
      ? ""
      : block
          .slice(bottom + 2)
          .join("\n")
          .split("\n\n")[0]
          .replace(/\s+/g, " ")
          .trim();
  const readText = /^l\.\d+ (?:\.\.\.)?(.*)/.exec(block[bottom] ?? "")?.[1];
  if (/invalid utf-8 sequence/.test(message)) {
    const hint = "Save the file as UTF-8, or name its code page, as in --input-encoding=windows-1252.";
    return { severity: "error", kind: "encoding", message: "This line is not valid UTF-8.", hint };
  }
  if (message.startsWith("Undefined control sequence")) {
    const name = /(\\\S+?) *$/.exec(block[0]?.replace(/.*(?=\\)/, "") ?? "")?.[1];
    if (name !== undefined) message = `Undefined control sequence ${name}.`;
  }
  if (message.startsWith("Emergency stop")) message = /^\*\*\* \((.*)\)/m.exec(block.join("\n"))?.[1] ?? message;
  const kind = message.includes("capacity exceeded") ? "limit" : "tex";
  const remedy = /set \S+ to a larger number/.exec(help)?.[0];
  const hint = [hintFor(message), remedy && `If the document really needs more, ${remedy}.`].join(" ").trim();
  return { severity: "error", kind, message, hint: hint || help || undefined, readText };
}

function warningAt(lines: readonly string[], index: number): Finding | undefined {
  const text = lines[index];
  const severity = "warning";
  if (/^Overfull \\[hv]box/.test(text)) {
    const first = /at lines? (\d+)/.exec(text)?.[1];
    const message = text.replace(/\).*/, ")");
    return { severity, kind: "overfull", message, line: first === undefined ? undefined : Number(first) };
  }
  if (text.startsWith("Missing character: ")) return { severity, kind: "missing-character", message: text };
  if (!WARNING.test(text)) return undefined;
  const message = wholeMessage(lines, index).replace(/ on input line \d+/, "");
  if (/There were undefined (references|citations)/.test(message)) return undefined;
  const kind = /(Reference|Citation|Hyper reference) .* undefined/.test(message) ? "reference" : "tex";
  return { severity, kind, message: message.replace(/^(LaTeX|Book) Warning: /, "") };
}

/** An error in Lua has no mark of its own, only a traceback or a place and the help text. */
function isLuaError(lines: readonly string[], index: number): boolean {
  if (lines[index + 1] === "stack traceback:" || /not enough memory\.$/.test(lines[index])) return true;
  if (!/^\S.*:\d+: /.test(lines[index])) return false;
  const [block] = lines
    .slice(index, index + LONGEST_CONTEXT)
    .join("\n")
    .split("\n\n");
  return block.includes(LUA_HELP);
}

function findingAt(lines: readonly string[], index: number, hasErrors: boolean): Finding | undefined {
  const text = lines[index];
  if (isLuaError(lines, index)) return errorAt(lines, index, text.replace(/^(! |.*?(?=\[\\|not enough memory))/, ""));
  if (!hasErrors && lines[index + 3]?.startsWith(LUA_HELP))
    return errorAt(lines, index, text.replace(/^\(.*\.tex/, ""));
  if (!text.startsWith("! ")) return warningAt(lines, index);
  if (hasErrors && AFTERMATH.test(text.slice(2))) return undefined;
  return errorAt(lines, index, wholeMessage(lines, index).replace(/^! (error: +(?=\(system\)))?/, ""));
}

export interface LogContext {
  readonly places: readonly LogPlace[];
  readonly source: string;
  readonly folder: string;
  readonly inputEncoding: string | undefined;
}

class Locator {
  private readonly files = new Map<string, string[] | undefined>();
  private index = 0;

  constructor(private readonly context: LogContext) {}

  /** Offsets must not decrease from call to call. */
  locate({ readText, ...finding }: Finding, offset: number): Diagnostic {
    const { places, folder, inputEncoding } = this.context;
    while (places[this.index + 1]?.[0] <= offset) this.index++;
    const [, name, current] = places[this.index] ?? [];
    if (!name) return { ...finding, file: this.context.source };
    const file = resolve(folder, toText(name));
    const line = finding.line ?? current;
    if (!this.files.has(file)) this.files.set(file, readSource(file, inputEncoding)?.split(/\r\n?|\n/));
    const excerpt = this.files.get(file)?.[line - 1];
    const start = readText ? (excerpt?.indexOf(readText) ?? -1) : -1;
    return { ...finding, file, line, excerpt, column: start < 0 ? undefined : start + (readText?.length ?? 0) };
  }
}

export function readLog(log: ByteString, context: LogContext): Diagnostic[] {
  const rawLines = log.split("\n");
  const lines = rawLines.map(toText);
  const locator = new Locator(context);
  const found = new Map<string, Diagnostic>();
  let hasErrors = false;
  for (let i = 0, offset = 0; i < lines.length; offset += rawLines[i++].length + 1) {
    const finding = findingAt(lines, i, hasErrors);
    if (finding === undefined) continue;
    hasErrors ||= finding.severity === "error";
    const diagnostic = locator.locate(finding, offset + rawLines[i].length - 1);
    const { kind, file, line, message } = diagnostic;
    // One legacy character is reported for its whole file.
    const key = kind === "encoding" ? `${kind} ${file}` : `${file} ${line} ${message}`;
    if (!found.has(key)) found.set(key, diagnostic);
  }
  return [...found.values()];
}
