/** The command line of `quointex` and `quoinlatex`: `luatex`'s flags, and Quoin's own. */
import type { ByteString } from "../core/bytes.js";

/** Each flag's help text; a name that ends in `=WORD` takes a value. Those without help are accepted but not listed. */
const FLAGS = {
  "cnf-line=STRING": "read STRING as a line of texmf.cnf",
  credits: "say who made this program, and exit",
  draftmode: "typeset without writing a PDF",
  "file-line-error": "begin error messages with file:line: (--no-file-line-error: do not)",
  "fmt=FORMAT": "load FORMAT instead of the default format",
  "halt-on-error": "stop at the first error",
  help: "show this text, and exit",
  ini: "start without a format, and allow \\dump",
  "interaction=MODE": "batchmode, nonstopmode, scrollmode or errorstopmode",
  "jobname=NAME": "name the job, and so its files, NAME",
  "lua=FILE": "run this Lua script before TeX starts",
  luaconly: "as the first option: store a Lua file as a dump, and exit",
  luaonly: "run the file as a Lua program, and exit",
  "output-comment=STRING": "the comment in a DVI file",
  "output-directory=DIR": "write files in DIR, which must exist",
  "output-format=FORMAT": "pdf or dvi",
  profile: "report each stage's time, ranges and thread, and the barriers",
  "progname=NAME": "the program name for file searches",
  recorder: "list the files read and written in JOB.fls",
  safer: "switch off the Lua functions that are easiest to misuse",
  "shell-escape": "allow system commands (--no-shell-escape: allow none)",
  "shell-restricted": "allow only the system commands that texmf.cnf lists",
  "synctex=NUMBER": "write SyncTeX data; a negative NUMBER leaves it uncompressed",
  "threads=N": "use N threads (default: the number of cores; 1 does everything inline)",
  untrusted: "keep the document to its own files, without system commands or environment",
  utc: "take the date and time in UTC",
  version: "show the version, and exit",
  "no-file-line-error": "",
  "file-line-error-style": "",
  "no-file-line-error-style": "",
  "no-shell-escape": "",
  "enable-write18": "",
  "disable-write18": "",
  "debug-format": "",
  "kpathsea-debug=NUMBER": "",
  "mktex=FORMAT": "",
  "no-mktex=FORMAT": "",
  nosocket: "",
  "no-socket": "",
  socket: "",
  luahashchars: "",
  etex: "",
  "8bit": "",
  "translate-file=NAME": "",
  "default-translate-file=NAME": "",
} as const;

type WithoutValue<Spec> = Spec extends `${infer Name}=${string}` ? Name : Spec;
export type FlagName = WithoutValue<keyof typeof FLAGS>;

export interface CommandLine {
  /** In the order given. A flag without a value has "". */
  readonly flags: readonly (readonly [FlagName, ByteString])[];
  readonly operands: readonly ByteString[];
  readonly complaints: readonly ByteString[];
}

const nameOf = (spec: string): FlagName => spec.split("=")[0] as FlagName;

/** As `getopt_long_only` does: one dash or two, and any unambiguous beginning of a name. */
function findSpec(given: string): string | undefined {
  const candidates = Object.keys(FLAGS).filter((spec) => nameOf(spec).startsWith(given));
  return candidates.find((spec) => nameOf(spec) === given) ?? (candidates.length === 1 ? candidates[0] : undefined);
}

export function parseCommandLine(args: readonly ByteString[]): CommandLine {
  const flags: [FlagName, ByteString][] = [];
  const complaints: ByteString[] = [];
  let index = 0;
  for (; index < args.length && /^-./.test(args[index]); index++) {
    if (args[index] === "--") return { flags, complaints, operands: args.slice(index + 1) };
    const [, given, attached] = /^--?([^=]*)(?:=(.*))?$/s.exec(args[index]) as RegExpExecArray;
    const spec = findSpec(given);
    const takesValue = spec?.includes("=");
    const isWellFormed = takesValue ? attached !== undefined || index + 1 < args.length : attached === undefined;
    if (spec === undefined || !isWellFormed) complaints.push(`unrecognized option '${args[index]}'`);
    else flags.push([nameOf(spec), takesValue ? (attached ?? args[++index]) : ""]);
  }
  return { flags, complaints, operands: args.slice(index) };
}

/** The last of these flags that was given. */
export function lastFlag({ flags }: CommandLine, ...names: FlagName[]): readonly [FlagName, ByteString] | undefined {
  return flags.findLast(([name]) => names.includes(name));
}

export function flagValue(commandLine: CommandLine, ...names: FlagName[]): ByteString | undefined {
  return lastFlag(commandLine, ...names)?.[1];
}

export function helpText(command: string): string {
  const options = Object.entries(FLAGS)
    .filter(([, help]) => help !== "")
    .map(([spec, help]) => `  --${spec.padEnd(24)}${help}\n`);
  return `Usage: ${command} [OPTION]... FILE[.tex] [COMMANDS]
   or: ${command} [OPTION]... \\FIRST-LINE
   or: ${command} [OPTION]... &FORMAT ARGUMENTS

Typesets FILE as LuaTeX does, usually to FILE.pdf. Without arguments it asks for input.

${options.join("")}`;
}
