/** `quoin bench linebreak`. It is a bundle of its own because it holds the node store. */
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, dirname, parse, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { BreakParameters } from "../../build/linebreak/api.js";
import { DEFAULT_TEXT } from "../../build/linebreak/bench/default-text.js";
import { measureAll, type Plan } from "../../build/linebreak/bench/measure.js";
import { paragraphsOfDocument, paragraphsOfText } from "../../build/linebreak/bench/paragraphs.js";
import { formatPlot } from "../../build/linebreak/bench/plot.js";
import { BenchError, formatTable, printable, type Report } from "../../build/linebreak/bench/report.js";
import type { CapturedParagraph } from "../../build/linebreak/capture.js";
import { checkParameters } from "../../build/linebreak/parameters.js";
import { readSource } from "../../build/source.js";

const HELP = `Usage: quoin bench linebreak [OPTION]... [FILE]

Times line breaking on the paragraphs of a TeX or LaTeX document, a .txt file or a built-in text.

  --measures=LIST      line widths in points, or "own" (default: 200,300,400)
  --tolerances=LIST    values of \\tolerance, or "own" (default: 200,2000)
  --threads=LIST       numbers of threads (default: 1, and one for each core up to 8)
  --set=NAME=NUMBER    change another parameter, such as pretolerance=-1; may be repeated
  --breaker=FILE       also run this breaker, in Lua or JavaScript; may be repeated
  --font=NAME          for text, a TFM font or an OpenType file (default: cmr10)
  --time=SECONDS       how long to time each row (default: 0.3)
  --json               print JSON instead of a table
  --svg=FILE           also write a plot
  -h, --help
`;

const OPTIONS = {
  measures: { type: "string", default: "200,300,400" },
  tolerances: { type: "string", default: "200,2000" },
  threads: { type: "string" },
  set: { type: "string", multiple: true },
  breaker: { type: "string", multiple: true },
  font: { type: "string" },
  time: { type: "string", default: "0.3" },
  json: { type: "boolean" },
  svg: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

const MOST_THREADS = 64;
const readArguments = (args: string[]) => parseArgs({ args, options: OPTIONS, allowPositionals: true });
type Options = ReturnType<typeof readArguments>["values"];

function checkNumber(option: string, word: string, pattern: RegExp, most: number): number {
  const value = Number.parseFloat(word);
  if (pattern.test(word) && value > 0 && value <= most) return value;
  throw new Error(
    `--${option} takes ${pattern.test("0.5") ? "" : "whole "}numbers above 0 and up to ${most}, not "${word}"`,
  );
}

const wordsOf = (list: string): string[] => [...new Set(list.split(",").map((word) => word.trim()))];

const numbersOrOwn = (option: string, list: string, pattern: RegExp, most: number): (number | null)[] =>
  wordsOf(list).map((word) => (word === "own" ? null : checkNumber(option, word, pattern, most)));

function changesOf(assignments: readonly string[]): BreakParameters {
  const entries = assignments.map((assignment) => {
    const [, name, value] = /^(\w+)=(-?\d*\.?\d+)(?:pt)?$/.exec(assignment) ?? [];
    if (name === undefined) throw new Error(`--set takes NAME=NUMBER, not "${assignment}"`);
    if (name === "hsize" || name === "tolerance") throw new Error(`${name} is set by --measures and --tolerances`);
    if (name.endsWith("hyphenpenalty")) throw new Error(`${name} is fixed when the paragraphs are captured`);
    return [name, Number(value)];
  });
  const changes = Object.fromEntries(entries);
  checkParameters(changes);
  return changes;
}

function breakersOf(paths: readonly string[]): Plan["breakers"] {
  const breakers = new Map<string, string | undefined>([["quoin", undefined]]);
  for (const path of paths) {
    if (!existsSync(path)) throw new Error(`there is no file ${path}`);
    if (!/\.(lua|[cm]?js)$/.test(path)) throw new Error(`a breaker is a .lua, .js, .mjs or .cjs file, not ${path}`);
    breakers.set(breakers.has(parse(path).name) ? path : parse(path).name, resolve(path));
  }
  return breakers;
}

function planOf(options: Options): Plan {
  const measures = numbersOrOwn("measures", options.measures, /^\d*\.?\d+(pt)?$/, 16383);
  const tolerances = numbersOrOwn("tolerances", options.tolerances, /^\d+$/, 10000);
  const threads = wordsOf(options.threads ?? `1,${Math.min(availableParallelism(), 8)}`);
  return {
    breakers: breakersOf(options.breaker ?? []),
    cases: measures.flatMap((measure) => tolerances.map((tolerance) => ({ measure, tolerance }))),
    threadCounts: threads.map((word) => checkNumber("threads", word, /^\d+$/, MOST_THREADS)),
    changes: changesOf(options.set ?? []),
    millisecondsEach: 1000 * checkNumber("time", options.time, /^\d*\.?\d+$/, 3600),
  };
}

interface Invocation {
  readonly options: Options;
  readonly plan: Plan;
  readonly file: string | undefined;
}

/** Whatever this throws is wrong usage. */
function parseInvocation(args: string[]): Invocation {
  const { values: options, positionals } = readArguments(args);
  const [subject, operand, ...rest] = positionals;
  if (!options.help && subject !== "linebreak") throw new Error('the only benchmark is "linebreak"');
  if (rest.length > 0) throw new Error("name at most one file");
  const file = operand !== undefined && existsSync(`${operand}.tex`) ? `${operand}.tex` : operand;
  if (file !== undefined && !existsSync(file)) throw new Error(`there is no file ${file}`);
  if (options.font !== undefined && file?.endsWith(".txt") === false) throw new Error("--font is for text only");
  if (options.svg !== undefined && !/\.svg$/i.test(options.svg))
    throw new Error("--svg takes a name that ends in .svg");
  if (options.svg !== undefined && !existsSync(dirname(options.svg)))
    throw new Error(`there is no folder ${dirname(options.svg)}`);
  return { options, file, plan: planOf(options) };
}

async function paragraphsOf({ file, options }: Invocation, signal: AbortSignal): Promise<CapturedParagraph[]> {
  const text = file === undefined ? DEFAULT_TEXT : readSource(file);
  if (text === undefined) throw new BenchError(`${file} cannot be read`);
  if (file === undefined || file.endsWith(".txt")) return paragraphsOfText(text, { name: options.font ?? "cmr10" });
  return paragraphsOfDocument(resolve(file), text, signal);
}

async function runBench(invocation: Invocation, signal: AbortSignal): Promise<void> {
  const { file, options, plan } = invocation;
  const paragraphs = await paragraphsOf(invocation, signal);
  if (paragraphs.length === 0) throw new BenchError(`${file} has no paragraphs`);
  const report: Report = {
    version: 1,
    source: file === undefined ? "the built-in text" : basename(file),
    paragraphs: paragraphs.length,
    machine: `${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores, Node ${process.versions.node}`,
    results: await measureAll(paragraphs, plan, signal),
  };
  process.stdout.write(options.json ? `${JSON.stringify(report, undefined, 2)}\n` : formatTable(report));
  if (options.svg !== undefined) writeFileSync(options.svg, formatPlot(report));
}

function complain(error: unknown, advice = ""): void {
  process.stderr.write(`quoin: ${printable((error as Error).message.replace(/\. To specify.*/s, ""))}\n${advice}`);
}

/** `args` are those after `bench`. Returns the exit status. */
export async function bench(args: string[], signal: AbortSignal): Promise<number> {
  let invocation: Invocation;
  try {
    invocation = parseInvocation(args);
  } catch (error) {
    complain(error, "Try quoin bench --help.\n");
    return 2;
  }
  try {
    if (invocation.options.help) process.stdout.write(HELP);
    else await runBench(invocation, signal);
    return 0;
  } catch (error) {
    if (signal.aborted || !(error instanceof BenchError || (error as NodeJS.ErrnoException).syscall)) throw error;
    complain(error);
    return 1;
  }
}
