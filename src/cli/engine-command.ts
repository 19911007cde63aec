/** What `quointex` and `quoinlatex` do with their command line. */

import { CAPTURE_VARIABLE, captureParagraph } from "../build/linebreak/capture.js";
import { type ByteString, fromText, toBuffer } from "../core/bytes.js";
import { Int } from "../core/parameters.js";
import { printer } from "../core/print.js";
import { profile, profileReport } from "../core/profile.js";
import { banner, identity } from "../core/version.js";
import {
  applyConfigurationLine,
  setOutputDirectory,
  setProgramName,
  setRecorder,
  setShellEscape,
  variableValue,
} from "../files/index.js";
import { runUntilInterrupted } from "./interruption.js";
import { runLuaCompiler } from "./luac.js";
import { applyTexconfig, configuredFormat, runStartupScript } from "./startup-script.js";
import { openForTypesetting } from "./typesetting-script.js";
import "../lua/engine/primitives.js";
import { closeLua, engineLua } from "../lua/engine/state.js";
import { host } from "../lua/modules/host.js";
import type { Interaction } from "../tex/input/stop.js";
import { quoteIfSpaced } from "../tex/job.js";
import { paragraphObserver } from "../tex/paragraphs/breaking.js";
import { type RunOptions, runEngine } from "../tex/run.js";
import { type CommandLine, flagValue, helpText, lastFlag, parseCommandLine } from "./flags.js";
import { loadFormat, showProgressIfAsked } from "./formats.js";
import { runLuaScript } from "./quoinlua.js";
import { confineJob } from "./untrusted.js";

export interface Personality {
  readonly command: string;
  /** The TeX Live command that it stands in for, which is also its default format. */
  readonly program: string;
  readonly engine: typeof identity.engine;
}

const INTERACTION_MODES = ["batchmode", "nonstopmode", "scrollmode", "errorstopmode"];

function complain(message: ByteString): void {
  process.stderr.write(toBuffer(`${message}\n`));
}

function information(commandLine: CommandLine, { command }: Personality): string | undefined {
  const asked = lastFlag(commandLine, "help", "version", "credits")?.[0];
  if (asked === undefined || asked === "help") return asked && helpText(command);
  return `${banner()}

Quoin is an independent implementation of LuaTeX 1.15, under the MIT licence. TeX is by Donald Knuth, and LuaTeX by
Hans Hagen, Hartmut Henkel, Taco Hoekwater and Luigi Scarso, building on e-TeX, pdfTeX, Omega and Lua.
`;
}

function configureFiles(commandLine: CommandLine, programName: ByteString): void {
  // A start-up script may have chosen the name itself.
  if (!host.isSearchReady) setProgramName(programName, identity.engine.toLowerCase());
  for (const [name, value] of commandLine.flags) {
    if (name === "cnf-line" && !applyConfigurationLine(value) && !/^\s*([%#]|$)/.test(value))
      complain(`warning: command line (kpathsea): No cnf value in argument: ${value}.`);
  }
  setOutputDirectory(flagValue(commandLine, "output-directory"));
  if (lastFlag(commandLine, "recorder")) setRecorder(true);
  const shell = lastFlag(
    commandLine,
    "shell-escape",
    "enable-write18",
    "shell-restricted",
    "no-shell-escape",
    "disable-write18",
  )?.[0];
  if (lastFlag(commandLine, "untrusted") || /^no-|^disable/.test(shell ?? "")) setShellEscape("disabled");
  else if (shell !== undefined) setShellEscape(lastFlag(commandLine, "shell-restricted") ? "restricted" : "enabled");
}

function interactionOf(commandLine: CommandLine): Interaction | undefined {
  const name = flagValue(commandLine, "interaction");
  const mode = INTERACTION_MODES.indexOf(name ?? "");
  if (name !== undefined && mode < 0) complain(`warning: Ignoring unknown argument \`${name}' to --interaction.`);
  return mode < 0 ? undefined : mode;
}

function parametersOf(commandLine: CommandLine): Map<Int, number> {
  const parameters = new Map<Int, number>();
  const outputFormat = flagValue(commandLine, "output-format");
  if (outputFormat === "dvi" || outputFormat === "pdf") parameters.set(Int.OutputMode, outputFormat === "pdf" ? 1 : 0);
  else if (outputFormat !== undefined)
    complain(`warning: Ignoring unknown value \`${outputFormat}' for --output-format.`);
  if (lastFlag(commandLine, "draftmode")) parameters.set(Int.DraftMode, 1);
  return parameters;
}

function threadsOf(commandLine: CommandLine): number | undefined {
  const threads = flagValue(commandLine, "threads");
  if (threads === undefined || /^[1-9]\d*$/.test(threads)) return threads === undefined ? undefined : Number(threads);
  complain(`warning: Ignoring \`${threads}' for --threads, which needs a positive number.`);
  return undefined;
}

/** The first operand, if it names the document. */
function documentName({ operands: [first] }: CommandLine): ByteString | undefined {
  return first === undefined || /^[\\&]/.test(first) ? undefined : first.replace(/^\*/, "");
}

function firstLineOf(commandLine: CommandLine): ByteString {
  const name = documentName(commandLine);
  const [first, ...rest] = commandLine.operands;
  return [name === undefined ? first : quoteIfSpaced(name.replaceAll('"', "")), ...rest].join(" ").trimEnd();
}

const LONGEST_COMMENT = 255;

function dviCommentOf(commandLine: CommandLine): ByteString | undefined {
  const comment = flagValue(commandLine, "output-comment");
  if (comment !== undefined && comment.length > LONGEST_COMMENT)
    complain(`warning: Comment truncated to ${LONGEST_COMMENT} characters from ${comment.length}. (${comment}).`);
  return comment?.slice(0, LONGEST_COMMENT);
}

/** The format that the command line or a start-up script asks for. */
function chosenFormat(commandLine: CommandLine): ByteString | undefined {
  const [first] = commandLine.operands;
  if (first?.startsWith("&")) return first.slice(1).split(" ")[0];
  return flagValue(commandLine, "fmt") ?? configuredFormat() ?? flagValue(commandLine, "progname");
}

/** INITEX searches for files as the format that it makes will. */
function programNameOf(commandLine: CommandLine, defaultName: ByteString): ByteString {
  const source = lastFlag(commandLine, "ini") && documentName(commandLine)?.replace(/\.[^./]*$/, "");
  const name = chosenFormat(commandLine) ?? source ?? defaultName;
  return flagValue(commandLine, "progname") ?? name.replace(/^.*\/|\.fmt$/g, "");
}

function runOptionsOf(commandLine: CommandLine, defaultFormat: ByteString): RunOptions {
  const style = lastFlag(
    commandLine,
    "file-line-error",
    "file-line-error-style",
    "no-file-line-error",
    "no-file-line-error-style",
  );
  const synctex = flagValue(commandLine, "synctex");
  const isUntrusted = lastFlag(commandLine, "untrusted") !== undefined;
  return {
    firstLine: firstLineOf(commandLine),
    isInitex: lastFlag(commandLine, "ini") !== undefined,
    loadFormat: (name) => loadFormat(name, defaultFormat, isUntrusted),
    jobName: flagValue(commandLine, "jobname"),
    interaction: interactionOf(commandLine),
    haltsOnError: lastFlag(commandLine, "halt-on-error") !== undefined,
    showsFileAndLine: style ? !style[0].startsWith("no-") : /^[ty1]/.test(variableValue("file_line_error_style") ?? ""),
    usesUtc: lastFlag(commandLine, "utc") !== undefined,
    dviComment: dviCommentOf(commandLine),
    synctex: synctex === undefined ? undefined : Math.trunc(Number(synctex)) || Number.parseInt(synctex, 10) || 0,
    supervise(typesetting) {
      if (isUntrusted) confineJob(documentName(commandLine));
      runUntilInterrupted(typesetting);
    },
    threads: threadsOf(commandLine),
    isProfiled: lastFlag(commandLine, "profile") !== undefined,
    parameters: parametersOf(commandLine),
  };
}

/** Returns the exit status. */
function runTex(commandLine: CommandLine, words: ByteString[], program: ByteString): number {
  const name = documentName(commandLine) ?? "";
  if (name.split('"').length % 2 === 0) {
    complain(`! Unbalanced quotes in argument ${name}`);
    return 1;
  }
  const script = flagValue(commandLine, "lua");
  engineLua.isSafer = lastFlag(commandLine, "safer") !== undefined;
  engineLua.commandLine = words;
  if (script !== undefined) {
    engineLua.scriptPosition = words.findLastIndex((word) => word === script || word.endsWith(`-lua=${script}`));
    const problem = runStartupScript(script);
    if (problem !== undefined) {
      printer.terminal.write(`${problem}\n`);
      printer.terminal.flush();
      return 1;
    }
  }
  configureFiles(commandLine, programNameOf(commandLine, program));
  const options = runOptionsOf(commandLine, chosenFormat(commandLine) ?? program);
  if (options.isInitex) showProgressIfAsked();
  else if (process.env[CAPTURE_VARIABLE]) paragraphObserver.watch = captureParagraph;
  return concludeCommand(runEngine(script === undefined ? options : applyTexconfig(options)));
}

/** From the engine's exit status to the command's. */
export function concludeCommand(status: number): number {
  closeLua();
  if (profile.isOn) complain(`\n${profileReport()}`);
  return status || engineLua.exitStatus;
}

function isScriptRun(commandLine: CommandLine): boolean {
  const namesScript = /^[^\\&*].*\.(lu[ac]|LU[AC])$/.test(commandLine.operands[0] ?? "");
  return lastFlag(commandLine, "luaonly") !== undefined || (namesScript && !lastFlag(commandLine, "lua"));
}

/** Returns the exit status. */
export function runEngineCommand(personality: Personality): number {
  identity.engine = personality.engine;
  const words = process.argv.slice(1).map(fromText);
  if (words[1] === "--luaconly" || words[1] === "--luac") return runLuaCompiler(personality.command, words.slice(2));
  const commandLine = parseCommandLine(words.slice(1));
  if (lastFlag(commandLine, "untrusted") && (isScriptRun(commandLine) || lastFlag(commandLine, "lua"))) {
    complain(`${personality.command}: --untrusted is for documents, and cannot be used with a Lua script`);
    return 1;
  }
  if (isScriptRun(commandLine)) return runLuaScript(words, openForTypesetting);
  for (const complaint of commandLine.complaints) complain(`${personality.command}: ${complaint}`);
  const text = information(commandLine, personality);
  if (text === undefined) return runTex(commandLine, words, personality.program);
  printer.terminal.write(text);
  printer.terminal.flush();
  return 0;
}
